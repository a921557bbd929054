"""Cuts preemptions without lengthening the schedule, by annealing its sequence of slots."""

from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints, IntTable
from rcsviz.problem.program import Problem
from rcsviz.schedule.anneal import EMPTY, FIRST_SLOT, Cooling, Rules, Slots, anneal
from rcsviz.schedule.spans import Span, snapped, value_of

_MOVES_PER_PREEMPTION = 1_500
_COLOURING_EFFORT = 0.2  # a vertex in several intervals costs nothing; it only looks less tidy
_MOST_WORK = 150_000_000  # moves × slots: about a quarter of a second
_MOST_BITS = 150_000_000
_HOT, _COLD = 0.75, 0.25


def polished(problem: Problem, spans: Sequence[Span], effort: float = 1.0) -> list[Span]:
    spans = snapped(problem, spans)
    if not effort:
        return list(spans)
    item, start, end = (np.array(column) for column in zip(*spans, strict=True))
    items, local = np.unique(item, return_inverse=True)
    times, cuts = _cut_time(problem, spans, np.union1d(start, end))
    count, preemptions = len(times) - 1, len(spans) - len(items)
    effort *= _COLOURING_EFFORT if problem.packing is None else 1
    moves = int(min(effort * _MOVES_PER_PREEMPTION * preemptions, _MOST_WORK / (count + len(items) // 4 + 100)))
    if not moves or 3 * count * len(items) > _MOST_BITS:
        return list(spans)

    rows = FIRST_SLOT + 2 * count + 16
    changes = np.zeros((rows, (len(items) + 63) // 64), np.int64)
    for edge in (start, end):
        np.bitwise_xor.at(
            changes, (FIRST_SLOT + np.searchsorted(times, edge), local >> 6), np.left_shift(1, local & 63)
        )
    sets = np.bitwise_xor.accumulate(changes)
    lengths, block = np.zeros(rows), np.zeros(rows, np.int64)
    lengths[FIRST_SLOT : FIRST_SLOT + count] = np.diff(times)
    block[FIRST_SLOT : FIRST_SLOT + count] = np.searchsorted(cuts, times[:-1], side="right") - 1
    order = np.insert(np.arange(FIRST_SLOT, rows), [0, count], EMPTY)
    # Cutting a slot makes another colour class, and a colouring reads best with few.
    shortest = np.inf if problem.packing is None else 0.02 * float(np.median(np.diff(times)))
    windows = _windows(problem, items, cuts, value_of(problem, spans))
    rules = Rules(problem.knapsack.words.of(items), _conflicts(problem, items), windows, shortest)
    count = anneal(Slots(sets, lengths, block, order), count, rules, Cooling(moves, _HOT, _COLD), 1)
    used = order[1 : count + 1]
    changed = np.diff(sets[order[: count + 2]].view(np.uint8), axis=0).astype(bool)
    place, byte = np.nonzero(changed)
    flips = sets[order[place]].view(np.uint8)[np.arange(len(place)), byte]
    flips ^= sets[order[place + 1]].view(np.uint8)[np.arange(len(place)), byte]
    which, bit = np.nonzero(np.unpackbits(flips[:, None], axis=1, bitorder="little"))
    owner, place = 8 * byte[which] + bit, place[which]
    by_item = np.lexsort((place, owner))
    edges = _slot_times(lengths[used], block[used], cuts)[place[by_item]].tolist()
    better = list(map(Span, items[owner[by_item][::2]].tolist(), edges[::2], edges[1::2]))
    return snapped(problem, better) if len(better) < len(spans) else list(spans)


def _cut_time(problem: Problem, spans: Sequence[Span], events: Floats) -> tuple[Floats, Floats]:
    """All times between slots, and those between blocks, inside which slots may change places."""
    if not problem.has_dates:
        return events, events[[0, -1]]
    # A date that is an event but for rounding moves to it; a release never to an earlier one.
    noise, deadlines = 1e-12 * events[-1], value_of(problem, spans) - problem.delivery
    dates = np.concatenate([problem.release, deadlines])
    earliest = np.concatenate([problem.release * (1 - 1e-13), deadlines - noise])
    inside = (dates > events[0]) & (dates < events[-1])
    dates, nearest = dates[inside], events[np.searchsorted(events, earliest[inside])]
    dates = np.where(nearest - dates <= noise, nearest, dates)
    cuts = np.union1d(dates, events[[0, -1]])
    return np.union1d(events, cuts), cuts


def _windows(problem: Problem, items: Ints, cuts: Floats, value: float) -> IntTable:
    rows = problem.row[items]
    first = np.searchsorted(cuts, problem.release[rows] * (1 - 1e-13))
    last = np.searchsorted(cuts, value - problem.delivery[rows] + 2e-12 * value, side="right") - 2
    return np.ascontiguousarray(np.column_stack([first, last]))


def _conflicts(problem: Problem, items: Ints) -> IntTable:
    if problem.graph is not None:
        return problem.graph.masks if len(items) == problem.graph.size else problem.graph.induced(items).masks
    masks = np.zeros((len(items), (len(items) + 63) // 64), np.int64)
    rows = problem.row[items]
    for gap in range(1, int(np.bincount(rows).max())):
        twins = np.flatnonzero(rows[gap:] == rows[:-gap])
        for a, b in ((twins, twins + gap), (twins + gap, twins)):
            masks[a, b >> 6] |= np.left_shift(1, b & 63)
    return masks


def _slot_times(lengths: Floats, block: Ints, cuts: Floats) -> Floats:
    """Sums of the lengths, with each block starting and ending exactly where it did."""
    sums = np.append(0.0, np.cumsum(lengths))
    first = np.searchsorted(block, block)
    return np.append(np.minimum(cuts[block] + (sums[:-1] - sums[first]), cuts[block + 1]), cuts[-1])
