"""The linear program over the configurations found so far, kept warm in HiGHS."""

from collections.abc import Iterable, Sequence
from itertools import chain, compress
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.highs import PRIMAL_SIMPLEX, is_optimal, new_highs
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import LP_NOISE, ROUNDING, WORK_NOISE
from rcsviz.problem.order import Bools
from rcsviz.problem.program import Configuration, Problem
from rcsviz.problem.time_blocks import Blocks
from rcsviz.schedule.checks import can_run
from rcsviz.schedule.spans import Slot

Column = tuple[Configuration, int]  # with its block
_INTERRUPTIBLE_FROM = 250  # rows: a smaller program is solved sooner than listening for a stop would pay
_MOST_COPIES = 5_000  # of the first configurations, which are offered in many blocks each
_STALE_COST = 100 * LP_NOISE  # a column with a lower reduced cost may be in the basis
_NO_LENGTH = 10 * ROUNDING  # of the longest task: a shorter slot is left over from pivoting


class Cover(NamedTuple):
    value: float
    prices: Floats
    floors: Floats
    """Per block, what a configuration must earn to shorten the schedule."""


class Master:
    """Without `blocks`: the least total length that covers all work. With them: the least factor by which
    all blocks must be stretched to hold it."""

    def __init__(self, problem: Problem, blocks: Blocks | None, stop: Stop) -> None:
        self._problem = problem
        self._blocks = blocks
        self._columns: dict[Column, None] = {}
        self._solved: list[Column] = []
        self._lengths: list[float] = []
        self._first_column = 0  # of the configurations
        # A power of two scales exactly, and puts HiGHS's absolute tolerances far below the work.
        self._scale = 2.0 ** (8 - int(np.log2(problem.work.max())))
        self._rows = rows = problem.rows + (len(blocks) if blocks else 0)
        self._highs = new_highs(PRIMAL_SIMPLEX, stop if rows >= _INTERRUPTIBLE_FROM else None)
        lower, upper = np.full(rows, -np.inf), np.zeros(rows)
        lower[: problem.rows] = problem.work * self._scale
        upper[: problem.rows] = np.inf
        self._highs.addRows(rows, lower, upper, 0, np.zeros(rows, np.int32), np.zeros(0, np.int32), np.zeros(0))
        if blocks is not None:
            block_rows = np.arange(problem.rows, rows, dtype=np.int32)
            self._highs.addCol(1.0, 0.0, np.inf, len(blocks), block_rows, -blocks.lengths / blocks.lengths.sum())
            self._first_column = 1

    def __len__(self) -> int:
        return len(self._columns)

    @property
    def unsolved(self) -> list[Column]:
        """Those added since the last solution."""
        solved = set(self._solved)
        return [column for column in self._columns if column not in solved]

    def add(self, columns: Iterable[Column]) -> int:
        """Returns how many were new. Whoever made a column, it is left out if it cannot run in its block."""
        new = [column for column in dict.fromkeys(columns) if column[0] and column not in self._columns]
        if new:
            new = list(compress(new, self._are_valid(new)))
        if not new:
            return 0
        self._columns.update(dict.fromkeys(new))
        count = len(new)
        owner, items = _entries(new)
        cells = owner * self._rows + self._problem.row[items]
        values = self._problem.speed[items]
        costs = np.ones(count)
        if self._blocks is not None:
            block_rows = self._problem.rows + np.array([block for _, block in new])
            cells = np.append(cells, np.arange(count) * self._rows + block_rows)
            order = np.argsort(cells, kind="stable")
            cells = cells[order]
            values = np.append(values, np.ones(count))[order]
            costs = np.zeros(count)
        distinct = np.flatnonzero(np.diff(cells, prepend=-1))
        values = np.add.reduceat(values, distinct)  # copies of an item add up
        owner, rows = np.divmod(cells[distinct], self._rows)
        starts = np.searchsorted(owner, np.arange(count)).astype(np.int32)
        lower, upper = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(count, costs, lower, upper, len(rows), starts, rows.astype(np.int32), values)
        return count

    def _are_valid(self, columns: Sequence[Column]) -> Bools:
        is_valid = can_run(self._problem, [items for items, _ in columns])
        if self._blocks is not None:
            owner, items = _entries(columns)
            rows = self._problem.row[items]
            block = np.array([block for _, block in columns])[owner]
            is_absent = (block < self._blocks.first[rows]) | (block > self._blocks.last[rows])
            is_valid[owner[is_absent]] = False
        return is_valid

    def solve(self, seconds: float = np.inf) -> Cover | None:
        """None if it was interrupted. `slots` then still gives the last solution."""
        highs = self._highs
        highs.setOptionValue("time_limit", highs.getRunTime() + seconds)
        highs.run()
        if not is_optimal(highs) and highs.getModelStatus().name not in ("kInterrupt", "kTimeLimit"):
            highs.clearSolver()  # numerical trouble with the warm basis
            highs.run()
        if not is_optimal(highs):
            return None
        solution = highs.getSolution()
        self._solved = list(self._columns)
        self._lengths = solution.col_value[self._first_column :]
        duals = np.array(solution.row_dual)
        of_tasks, of_blocks = duals[: self._problem.rows], duals[self._problem.rows :]
        prices = np.where(of_tasks > ROUNDING, of_tasks, 0.0)
        value = highs.getObjectiveValue() / self._scale
        if self._blocks is None:
            return Cover(value, prices, np.ones(1))
        return Cover(value / float(self._blocks.lengths.sum()), prices, np.maximum(-of_blocks, 0.0))

    def drop_stale(self, keep: int) -> None:
        """Keep about `keep` configurations: the basis, and those nearest to entering it. Call after `solve`."""
        costs = np.array(self._highs.getSolution().col_dual[self._first_column :])
        stale = np.argsort(costs)[keep:]
        stale = np.sort(stale[costs[stale] > _STALE_COST])
        self._highs.deleteCols(len(stale), (stale + self._first_column).astype(np.int32))
        for number in stale.tolist():
            del self._columns[self._solved[number]]

    def slots(self) -> list[Slot]:
        """The last solution: a basic one, so with at most as many slots as the program has rows."""
        work = self._problem.work
        noise = min(_NO_LENGTH * work.max(), WORK_NOISE * work.min()) * self._scale
        used = zip(self._solved, self._lengths, strict=True)
        return [Slot(items, length / self._scale, block) for (items, block), length in used if length > noise]


def _entries(columns: Sequence[Column]) -> tuple[Ints, Ints]:
    """The columns' items in one line, after the number of the column that each is in."""
    owner = np.repeat(np.arange(len(columns)), [len(items) for items, _ in columns])
    return owner, np.fromiter(chain.from_iterable(items for items, _ in columns), np.int64)


def singles(problem: Problem, blocks: Blocks | None) -> list[Column]:
    """Each task by itself, which makes the program feasible."""
    alone = [(item,) for item in problem.fastest.tolist()]
    if blocks is None:
        return [(items, 0) for items in alone]
    return in_blocks(problem, blocks, alone)


def in_blocks(problem: Problem, blocks: Blocks, configurations: Sequence[Configuration]) -> list[Column]:
    """Each configuration in the blocks that all its tasks may run in. Where those are many, in every few."""
    step = 1 + len(configurations) * len(blocks) // _MOST_COPIES
    first, last = blocks.first[problem.row].tolist(), blocks.last[problem.row].tolist()
    columns = []
    for items in filter(None, dict.fromkeys(configurations)):
        opening, closing = max(first[item] for item in items), min(last[item] for item in items)
        columns += [(items, block) for block in range(opening, closing + 1, step)]
    return columns
