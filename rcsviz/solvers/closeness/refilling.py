"""The schedule of a given value that leaves the most work at its earlier time, by column generation.

Time is cut wherever the earlier schedule changed. Within such a stretch, a configuration earns 1 for each of its tasks
that ran there. The program starts from a schedule of that value, so it is feasible at every step.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.highs import PRIMAL_SIMPLEX, is_optimal, new_highs
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import LP_NOISE, TIME_NOISE
from rcsviz.oracles.protocol import Pricer
from rcsviz.problem.order import Bools
from rcsviz.problem.program import Configuration, Problem
from rcsviz.schedule.checks import runnable_parts
from rcsviz.schedule.spans import Span, columns_of, snapped
from rcsviz.solvers.closeness import tuning
from rcsviz.solvers.master_lp import Column


class Windows(NamedTuple):
    """Per row, when it may run."""

    opens: Floats
    closes: Floats


def refilled(
    problem: Problem, spans: Sequence[Span], earlier: Sequence[Span], windows: Windows, pricer: Pricer, stop: Stop
) -> list[Span] | None:
    """`spans` keep the windows."""
    _, *old_times = columns_of(earlier)
    cuts = _distinct(np.concatenate([*old_times, *windows]).clip(0, windows.closes.max()))
    if len(cuts) * len(problem.row) > tuning.MOST_CELLS:
        return None
    program = _Program(problem, cuts, _running(problem, earlier, cuts), windows, stop)
    program.add(_columns_of(problem, spans, cuts))
    old = runnable_parts(problem, [tuple(np.flatnonzero(ran).tolist()) for ran in program.ran & program.allowed])
    program.add([(items, block) for block, items in enumerate(old)])
    stretches = len(cuts) - 1
    asked = 0
    kept: list[float] = []
    while program.solve() and asked < tuning.MOST_QUESTIONS:
        kept.append(program.kept)
        if len(kept) > tuning.PATIENCE and kept[-1] - kept[-1 - tuning.PATIENCE] < tuning.LEAST_PROGRESS:
            break
        found: list[Column] = []
        for block in range(asked, asked + stretches):
            found += program.better_columns(block % stretches, pricer)
            asked += 1
            if stop.is_set() or len(found) > tuning.COLUMNS_A_ROUND:
                break
        if not program.add(found):
            break
    return program.spans()


def _distinct(times: Floats) -> Floats:
    times = np.unique(times)
    return np.asarray(times[np.append(np.diff(times) > TIME_NOISE * times[-1] / 10, True)])


def _running(problem: Problem, spans: Sequence[Span], cuts: Floats) -> Bools:
    """Per stretch and item, whether it runs in the middle of it."""
    middles = (cuts[:-1] + cuts[1:]) / 2
    running = np.zeros((len(middles), len(problem.row)), dtype=bool)
    for item, start, end in spans:
        running[np.searchsorted(middles, start) : np.searchsorted(middles, end), item] = True
    return running


def _columns_of(problem: Problem, spans: Sequence[Span], cuts: Floats) -> list[Column]:
    _, *times = columns_of(spans)
    finer = _distinct(np.concatenate([cuts, *times]).clip(cuts[0], cuts[-1]))
    blocks = np.searchsorted(cuts, (finer[:-1] + finer[1:]) / 2) - 1
    sets = (tuple(np.flatnonzero(running).tolist()) for running in _running(problem, spans, finer))
    return list(zip(sets, blocks.tolist(), strict=True))


class _Program:
    def __init__(self, problem: Problem, cuts: Floats, ran: Bools, windows: Windows, stop: Stop) -> None:
        self._problem, self._cuts = problem, cuts
        middles = ((cuts[:-1] + cuts[1:]) / 2)[:, None]
        self.ran = ran
        self.allowed = (windows.opens[problem.row] < middles) & (middles < windows.closes[problem.row])
        self._columns: dict[Column, None] = {}
        self._lengths: list[float] = []
        self._duals = np.zeros(0)
        self._scale = 2.0 ** (8 - int(np.log2(cuts[-1])))
        self._highs = new_highs(PRIMAL_SIMPLEX, stop)
        lower = np.concatenate([problem.work, np.zeros(len(cuts) - 1)]) * self._scale
        upper = np.concatenate([problem.work, np.diff(cuts)]) * self._scale
        nothing = np.zeros(0, np.int32)
        self._highs.addRows(len(lower), lower, upper, 0, np.zeros(len(lower), np.int32), nothing, np.zeros(0))

    def add(self, columns: Sequence[Column]) -> bool:
        """Whether any was new."""
        problem = self._problem
        new = [column for column in dict.fromkeys(columns) if column[0] and column not in self._columns]
        if not new:
            return False
        self._columns.update(dict.fromkeys(new))
        costs = [-float(self.ran[block, list(items)].sum()) for items, block in new]
        rows = np.concatenate([[*problem.row[list(items)], problem.rows + block] for items, block in new])
        values = np.concatenate([[*problem.speed[list(items)], 1.0] for items, _ in new])
        starts = np.cumsum([0, *(len(items) + 1 for items, _ in new[:-1])], dtype=np.int32)
        bounds = np.zeros(len(new)), np.full(len(new), np.inf)
        self._highs.addCols(len(new), np.array(costs), *bounds, len(rows), starts, rows.astype(np.int32), values)
        return True

    def solve(self) -> bool:
        self._highs.run()
        if not is_optimal(self._highs):
            return False
        solution = self._highs.getSolution()
        self._lengths, self._duals = solution.col_value, np.array(solution.row_dual)
        return True

    @property
    def kept(self) -> float:
        """The share of the earlier schedule's work that stays."""
        earlier_work = float(np.diff(self._cuts) @ self.ran.sum(axis=1))
        return -float(self._highs.getObjectiveValue()) / self._scale / (earlier_work or 1)

    def better_columns(self, block: int, pricer: Pricer) -> list[Column]:
        problem = self._problem
        profits = (self.ran[block] + problem.profits(self._duals[: problem.rows])) * self.allowed[block]
        profits = np.where(profits > LP_NOISE, profits, 0.0)
        floor = max(0.0, -self._duals[problem.rows + block]) + tuning.LEAST_GAIN
        if profits.sum() <= floor:
            return []
        found = pricer.harvest(profits, floor, tuning.EFFORT).configurations
        trimmed = [tuple(item for item in items if profits[item]) for items in found]
        trimmed.sort(key=lambda items: -profits[list(items)].sum())
        return [(items, block) for items in trimmed[: tuning.COLUMNS_A_STRETCH]]

    def spans(self) -> list[Span] | None:
        """Within a stretch, what continues from the one before goes first."""
        slots: list[dict[Configuration, float]] = [{} for _ in self._cuts[1:]]
        for (items, block), length in zip(self._columns, self._lengths, strict=False):
            if length > 10 * LP_NOISE:
                slots[block][items] = length / self._scale
        spans: list[Span] = []
        running: set[int] = set()
        for block, left in enumerate(slots):
            now, closes = self._cuts[block : block + 2].tolist()
            coming = {item for later in slots[block + 1 : block + 2] for items in later for item in items}
            while left:
                items = max(left, key=lambda items: 2 * len(running & {*items}) - len(coming & {*items}))
                start, now = now, min(closes, now + left.pop(items))
                spans += [Span(item, start, now) for item in items]
                running = set(items)
        return snapped(self._problem, spans) if spans else None
