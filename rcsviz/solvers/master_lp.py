"""The linear program over the configurations found so far, kept warm in HiGHS."""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.highs import PRIMAL_SIMPLEX, is_optimal, new_highs
from rcsviz.compiled.stop import Stop
from rcsviz.problem.program import Configuration, Problem
from rcsviz.problem.time_blocks import Blocks
from rcsviz.schedule.spans import Slot

Column = tuple[Configuration, int]  # with its block
_INTERRUPTIBLE_FROM = 250


class Cover(NamedTuple):
    value: float
    prices: Floats
    floors: Floats
    """Per block, what a configuration must earn to shorten the schedule."""


class Master:
    """Without `blocks`: the least total length that covers all work. With them: the least factor by which
    all blocks must be stretched to hold it."""

    def __init__(self, problem: Problem, blocks: Blocks | None, stop: Stop) -> None:
        self._problem, self._blocks = problem, blocks
        self._columns: dict[Column, None] = {}
        self._solved: list[Column] = []
        self._lengths: list[float] = []
        self._own = 0 if blocks is None else 1  # columns before the configurations
        # A power of two scales exactly, and puts HiGHS's absolute tolerances far below the work.
        self._scale = 2.0 ** (8 - int(np.log2(problem.work.max())))
        rows = problem.rows + (len(blocks) if blocks else 0)
        self._highs = new_highs(PRIMAL_SIMPLEX, stop if rows >= _INTERRUPTIBLE_FROM else None)
        lower, upper = np.full(rows, -np.inf), np.zeros(rows)
        lower[: problem.rows], upper[: problem.rows] = problem.work * self._scale, np.inf
        self._highs.addRows(rows, lower, upper, 0, np.zeros(rows, np.int32), np.zeros(0, np.int32), np.zeros(0))
        if blocks is not None:
            own = np.arange(problem.rows, rows, dtype=np.int32)
            self._highs.addCol(1.0, 0.0, np.inf, len(own), own, -blocks.lengths / blocks.lengths.sum())

    def __len__(self) -> int:
        return len(self._columns)

    def add(self, columns: Iterable[Column]) -> int:
        new = [column for column in dict.fromkeys(columns) if column[0] and column not in self._columns]
        if not new:
            return 0
        problem, size = self._problem, self._problem.rows + (len(self._blocks) if self._blocks else 0)
        self._columns.update(dict.fromkeys(new))
        items = np.fromiter(chain.from_iterable(items for items, _ in new), np.int64)
        owner = np.repeat(np.arange(len(new)), [len(items) for items, _ in new])
        cells, values = owner * size + problem.row[items], problem.speed[items]
        if self._blocks is not None:
            cells = np.append(cells, np.arange(len(new)) * size + problem.rows + [block for _, block in new])
            order = np.argsort(cells, kind="stable")
            cells, values = cells[order], np.append(values, np.ones(len(new)))[order]
        distinct = np.flatnonzero(np.diff(cells, prepend=-1))  # copies of an item add up
        owner, rows = np.divmod(cells[distinct], size)
        self._highs.addCols(
            len(new), np.full(len(new), 1.0 - self._own), np.zeros(len(new)), np.full(len(new), np.inf), len(rows),
            np.searchsorted(owner, np.arange(len(new))).astype(np.int32), rows.astype(np.int32),
            np.add.reduceat(values, distinct),
        )  # fmt: skip
        return len(new)

    def solve(self, seconds: float = np.inf) -> Cover | None:
        """None if it was interrupted. `slots` then still gives the last solution."""
        highs, rows = self._highs, self._problem.rows
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        highs.run()
        if not is_optimal(highs) and highs.getModelStatus().name not in ("kInterrupt", "kTimeLimit"):
            highs.clearSolver()  # numerical trouble with the warm basis
            highs.run()
        if not is_optimal(highs):
            return None
        solution = highs.getSolution()
        self._solved, self._lengths = list(self._columns), solution.col_value[self._own :]
        duals = np.array(solution.row_dual)
        prices = np.where(duals[:rows] > 1e-12, duals[:rows], 0.0)
        value = highs.getObjectiveValue() / self._scale
        if self._blocks is None:
            return Cover(value, prices, np.ones(1))
        return Cover(value / float(self._blocks.lengths.sum()), prices, np.maximum(-duals[rows:], 0.0))

    def drop_stale(self, keep: int) -> None:
        """Keep about `keep` configurations: the basis, and those nearest to entering it. Call after `solve`."""
        costs = np.array(self._highs.getSolution().col_dual[self._own :])
        stale = np.argsort(costs)[keep:]
        stale = np.sort(stale[costs[stale] > 1e-7])
        self._highs.deleteCols(len(stale), (stale + self._own).astype(np.int32))
        for number in stale.tolist():
            del self._columns[self._solved[number]]

    def slots(self) -> list[Slot]:
        """The last solution: a basic one, so with at most as many slots as the program has rows."""
        noise = min(1e-11 * self._problem.work.max(), 1e-9 * self._problem.work.min()) * self._scale
        used = zip(self._solved, self._lengths, strict=True)
        return [Slot(items, length / self._scale, block) for (items, block), length in used if length > noise]


def singles(problem: Problem, blocks: Blocks | None) -> list[Column]:
    """Each task by itself, which makes the program feasible: in all its blocks if those are few."""
    if blocks is None:
        return [((item,), 0) for item in problem.fastest.tolist()]
    step = 1 + problem.rows * len(blocks) // 5_000
    spans = zip(problem.fastest.tolist(), blocks.first.tolist(), blocks.last.tolist(), strict=True)
    return [((item,), block) for item, first, last in spans for block in range(first, last + 1, step)]
