"""An approximate master for thousands of rows, where one run of the simplex method takes many seconds."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain, compress
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.kernels import kernel
from rcsviz.compiled.stop import Stop, halted
from rcsviz.problem.program import Configuration, Problem
from rcsviz.schedule.spans import Slot

_ENTRIES_PER_ROUND = 60_000_000
_COLUMNS_PER_ROW = 8
_NEAR = 1.05  # a slot is lengthened by this much if that completes a task
_SLIVER = 0.01  # of its shortest task and of the usual slot: a shorter slot is left out


class RoughMaster:
    """The primal-dual hybrid gradient method, restarted from its average in every round."""

    def __init__(self, problem: Problem, prices: Floats, stop: Stop) -> None:
        self.prices = prices.copy()
        self._problem, self._stop = problem, stop
        self._columns: dict[Configuration, None] = {}
        self._lengths = np.zeros(0)

    def add(self, configurations: Iterable[Configuration]) -> int:
        before = len(self._columns)
        self._columns.update(dict.fromkeys(filter(None, configurations)))
        self._lengths = np.append(self._lengths, np.zeros(len(self._columns) - before))
        return len(self._columns) - before

    def solve(self) -> float:
        """One round. Returns the length of a cover: the iterate, with what it leaves undone run alone."""
        problem = self._problem
        items = np.fromiter(chain.from_iterable(self._columns), np.int64)
        sizes = np.array([len(column) for column in self._columns])
        starts, rows, speeds = np.append(0, np.cumsum(sizes)), problem.row[items], problem.speed[items]
        balance = 3 * float((problem.work / problem.knapsack.copies).mean() / max(self.prices.mean(), 1e-9))
        primal_steps = balance / np.add.reduceat(speeds, starts[:-1])
        dual_steps = 1 / balance / np.bincount(rows, speeds, problem.rows)
        program = Program(starts, rows, speeds, problem.work, primal_steps, dual_steps)
        iterations = min(400, 20 + _ENTRIES_PER_ROUND // 2 // len(items))
        for _ in range(2):
            self._lengths, self.prices = hybrid_gradient(
                program, self._lengths, self.prices, iterations, self._stop.flag
            )
        undone = problem.work - np.bincount(rows, speeds * np.repeat(self._lengths, sizes), problem.rows)
        length = float(self._lengths.sum() + np.maximum(undone, 0.0).sum())

        earning = np.add.reduceat(self.prices[rows] * speeds, starts[:-1])
        kept = (self._lengths > 1e-4 * problem.work.min()) | (sizes == 1)
        kept[np.argsort(-earning)[: _COLUMNS_PER_ROW * problem.rows]] = True
        self._columns, self._lengths = dict.fromkeys(compress(self._columns, kept)), self._lengths[kept]
        return length

    def promising(self) -> list[Configuration]:
        """The configurations that the iterate uses most."""
        columns = list(self._columns)
        return [columns[number] for number in np.argsort(-self._lengths)[: 3 * self._problem.rows]]

    def slots(self) -> list[Slot]:
        """The iterate rounded: longest first, each slot runs until one of its tasks is done if that is near."""
        problem = self._problem
        left, row, speed = problem.work.tolist(), problem.row.tolist(), problem.speed.tolist()
        usual = float(self._lengths @ self._lengths / max(self._lengths.sum(), 1e-300))
        columns, slots = list(self._columns), []
        for number in np.argsort(-self._lengths)[: np.count_nonzero(self._lengths)].tolist():
            items, length = columns[number], float(self._lengths[number])
            room = min(left[row[item]] / speed[item] / copies for item, copies in Counter(items).items())
            length = room if room < _NEAR * length else length
            if length > _SLIVER * min(usual, *(problem.work[row[item]] for item in items)):
                slots.append(Slot(items, length))
                for item in items:
                    left[row[item]] -= length * speed[item]
        return slots


class Program(NamedTuple):
    starts: Ints  # of each column's entries in the next two
    rows: Ints
    speeds: Floats
    work: Floats
    primal_steps: Floats
    dual_steps: Floats


@kernel
def hybrid_gradient(
    program: Program, lengths: Floats, prices: Floats, iterations: int, halt: Flag
) -> tuple[Floats, Floats]:
    """The mean lengths and prices of so many iterations."""
    starts, rows, speeds, work, primal_steps, dual_steps = program
    x, y = lengths.copy(), prices.copy()
    mean_x, mean_y, done = lengths.copy(), prices.copy(), np.zeros(len(y))
    for iteration in range(iterations):
        if halted(halt):
            break
        share = 2 / (iteration + 2)  # later iterates weigh more
        for column in range(len(x)):
            earning = 0.0
            for e in range(starts[column], starts[column + 1]):
                earning += y[rows[e]] * speeds[e]
            moved = max(0.0, x[column] + primal_steps[column] * (earning - 1))
            if moved > 0 or x[column] > 0:
                for e in range(starts[column], starts[column + 1]):
                    done[rows[e]] += (2 * moved - x[column]) * speeds[e]
            x[column] = moved
            mean_x[column] += share * (moved - mean_x[column])
        for row in range(len(y)):
            y[row] = max(0.0, y[row] + dual_steps[row] * (work[row] - done[row]))
            mean_y[row] += share * (y[row] - mean_y[row])
            done[row] = 0.0
    return mean_x, mean_y
