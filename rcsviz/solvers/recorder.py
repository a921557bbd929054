"""Keeps frames of a run for the player. Recording changes nothing that the run does."""

from collections.abc import Collection, Sequence

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.model import Result
from rcsviz.model.recording import MOST_IN_FULL, MOST_OUTLINED, Choice, Frame, Outline, Priced, Slice
from rcsviz.model.trace import TraceRow
from rcsviz.problem.program import Configuration, Problem
from rcsviz.problem.time_blocks import Blocks
from rcsviz.proofs.bounds import Bound
from rcsviz.schedule.lag_results import as_solved
from rcsviz.schedule.spans import Span, value_of
from rcsviz.solvers.master_lp import Column

ALL_UP_TO = 256  # iterations
_KEPT_PER_DOUBLING = 32  # of later ones; so a billion iterations leave fewer than a thousand frames
_MOST_SLICES = 100
_SPREAD_RANKS = 150
_DEAREST_KEPT = 8


def next_kept(iteration: int) -> int:
    """The first iteration from this one on that gets a frame."""
    if iteration <= ALL_UP_TO:
        return iteration
    stride = (1 << (iteration.bit_length() - 1)) // _KEPT_PER_DOUBLING
    return -(-iteration // stride) * stride


def priced(problem: Problem, prices: Floats, pays: Floats, coverage: Floats | None = None) -> Priced:
    """From arrays with an entry for each row."""
    rows = np.arange(problem.rows)
    if len(problem.instance.names) > MOST_IN_FULL:
        rows = np.argsort(-prices, kind="stable")[:_DEAREST_KEPT]
    ranked = -np.sort(-prices) if coverage is None else np.sort(coverage)
    ranks = np.linspace(0, problem.rows - 1, min(problem.rows, _SPREAD_RANKS)).round().astype(int)
    kept_coverage = None if coverage is None else coverage[rows]
    return Priced(problem.task[rows], prices[rows], pays[rows], kept_coverage, ranked[ranks], problem.rows)


def priced_by_unit(problem: Problem, unit_prices: Floats) -> Priced:
    """The exact method prices a unit of work."""
    return priced(problem, unit_prices * problem.work, unit_prices)


def choice(problem: Problem, items: Configuration, pay: float, stretch: tuple[float, float] | None = None) -> Choice:
    listed = np.array(items, dtype=np.int64)
    return Choice(problem.task[problem.row[listed]], problem.width[listed], pay, stretch)


def block_starts(problem: Problem, blocks: Blocks) -> Floats:
    return float(problem.release.min()) + np.cumsum(blocks.lengths) - blocks.lengths


def stretch_of(problem: Problem, blocks: Blocks, block: int) -> tuple[float, float] | None:
    """Its start and end, unless it is the only one."""
    if len(blocks) == 1:
        return None
    start = float(block_starts(problem, blocks)[block])
    return start, start + float(blocks.lengths[block])


def mix_outline(
    problem: Problem,
    columns: Sequence[Column],
    block: Ints,
    lengths: Floats,
    value: float,
    opens: Floats,
    chosen: Collection[Column] = (),
) -> Outline:
    """`block` has each column's. A block's columns run one after another, from the time at which it `opens`."""
    places = np.argsort(block, kind="stable")
    places = places[lengths[places] > 0]
    block, lengths = block[places], lengths[places]
    before = np.cumsum(lengths) - lengths
    starts = opens[block] + before - before[np.searchsorted(block, block)]
    used = len(places)
    if used > _MOST_SLICES:
        cuts, widths = _evenly_cut(float(starts[-1] + lengths[-1]))
        middles = cuts + widths / 2
        running = np.searchsorted(starts + lengths, middles)
        is_busy = starts[running] <= middles
        places, starts, lengths = places[running][is_busy], cuts[is_busy], widths[is_busy]
    is_in_full = len(problem.instance.names) <= MOST_OUTLINED
    task_of = problem.task[problem.row].tolist() if is_in_full else []
    slices = []
    for place, start, length in zip(places.tolist(), starts.tolist(), lengths.tolist(), strict=True):
        items = columns[place][0]
        tasks = tuple(task_of[item] for item in items) if is_in_full else ()
        slices.append(Slice(start, length, len(items), tasks, columns[place] in chosen))
    return Outline(slices, value, used)


def standing(problem: Problem, spans: Sequence[Span], bound: Bound, strategy: str, row: TraceRow) -> Frame:
    """A round without a new column: the best schedule and the best prices so far, where there are any."""
    outline = _schedule_outline(problem, spans) if spans else None
    prices = priced_by_unit(problem, bound.prices) if bound.prices.any() else None
    return Frame(row=row, priced=prices, outline=outline, strategy=strategy)


def _schedule_outline(problem: Problem, spans: Sequence[Span]) -> Outline:
    items, starts, ends = np.array(spans, dtype=float).T
    tasks = problem.task[problem.row[items.astype(np.int64)]]
    return _pieces_outline(tasks, starts, ends, value_of(problem, spans), len(problem.instance.names))


def answer_frame(result: Result, frames: Sequence[Frame]) -> Frame:
    """The result's schedule, beside the prices with which the run ended."""
    solved = as_solved(result)
    number = {name: task for task, name in enumerate(solved.instance.names)}
    tasks = np.array([number[piece.task] for piece in solved.pieces], dtype=np.int64)
    starts = np.array([piece.start for piece in solved.pieces])
    ends = np.array([piece.end for piece in solved.pieces])
    outline = _pieces_outline(tasks, starts, ends, result.objective, len(number))
    if not frames:
        row = TraceRow(0, result.seconds, result.objective, result.lower_bound)
        return Frame(row=row, outline=outline)
    row = frames[-1].row._replace(iteration=max(result.iterations, frames[-1].row.iteration))
    return Frame(row=row, priced=frames[-1].priced, outline=outline)


def _pieces_outline(tasks: Ints, starts: Floats, ends: Floats, value: float, task_count: int) -> Outline:
    events = np.union1d(starts, ends)
    opens, lengths = events[:-1], np.diff(events)
    stretches = len(lengths)
    if stretches > _MOST_SLICES:
        opens, lengths = _evenly_cut(float(events[-1]))
    slices = []
    for start, length in zip(opens.tolist(), lengths.tolist(), strict=True):
        middle = start + length / 2
        running = tasks[(starts <= middle) & (middle < ends)]
        listed = tuple(running.tolist()) if task_count <= MOST_OUTLINED else ()
        slices.append(Slice(start, length, len(running), listed))
    return Outline(slices, value, stretches)


def _evenly_cut(end: float) -> tuple[Floats, Floats]:
    lengths = np.full(_MOST_SLICES, end / _MOST_SLICES)
    return np.cumsum(lengths) - lengths, lengths
