"""An approximate master for thousands of rows, where one run of the simplex method takes many seconds."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain, compress
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.kernels import kernel
from rcsviz.compiled.stop import Stop, halted
from rcsviz.model.tolerances import LP_NOISE, NOT_ZERO
from rcsviz.problem.program import Configuration, Problem
from rcsviz.schedule.checks import can_run
from rcsviz.schedule.spans import Slot
from rcsviz.solvers.exact.tuning import RoughMasterTuning


class RoughMaster:
    """The primal-dual hybrid gradient method, restarted from its average twice in every round."""

    def __init__(self, problem: Problem, prices: Floats, tuning: RoughMasterTuning, stop: Stop) -> None:
        self.prices = prices.copy()
        self._problem = problem
        self._tuning = tuning
        self._stop = stop
        self._columns: dict[Configuration, None] = {}
        self._lengths = np.zeros(0)

    def add(self, configurations: Iterable[Configuration]) -> None:
        """Whoever made a configuration, it is left out if it cannot run."""
        new = [items for items in configurations if items and items not in self._columns]
        self._columns.update(dict.fromkeys(compress(new, can_run(self._problem, new))))
        self._lengths = np.pad(self._lengths, (0, len(self._columns) - len(self._lengths)))

    def solve(self) -> float:
        """One round. Returns the length of a cover: the iterate, with what it leaves undone run alone."""
        problem, tuning = self._problem, self._tuning
        program = self._program()
        iterations = min(tuning.most_iterations, 20 + tuning.entries_per_restart // len(program.rows))
        for _ in range(2):
            self._lengths, self.prices = hybrid_gradient(
                program, self._lengths, self.prices, iterations, self._stop.flag
            )
        sizes = np.diff(program.starts)
        done = np.bincount(program.rows, program.speeds * np.repeat(self._lengths, sizes), problem.rows)
        length = float(self._lengths.sum() + np.maximum(problem.work - done, 0.0).sum())

        earning = np.add.reduceat(self.prices[program.rows] * program.speeds, program.starts[:-1])
        is_kept = (self._lengths > tuning.unused * problem.work.min()) | (sizes == 1)
        is_kept[np.argsort(-earning)[: tuning.columns_per_row * problem.rows]] = True
        self._columns = dict.fromkeys(compress(self._columns, is_kept))
        self._lengths = self._lengths[is_kept]
        return length

    def _program(self) -> "Program":
        problem = self._problem
        items = np.fromiter(chain.from_iterable(self._columns), np.int64)
        starts = np.cumsum([0, *map(len, self._columns)])
        rows, speeds = problem.row[items], problem.speed[items]
        # Lengths and prices differ in scale, and so must their steps.
        balance = 3 * float((problem.work / problem.knapsack.copies).mean() / max(self.prices.mean(), LP_NOISE))
        primal_steps = balance / np.add.reduceat(speeds, starts[:-1])
        dual_steps = 1 / balance / np.bincount(rows, speeds, problem.rows)
        return Program(starts, rows, speeds, problem.work, primal_steps, dual_steps)

    def promising(self) -> list[Configuration]:
        """The configurations that the iterate uses most."""
        columns = list(self._columns)
        most_used = np.argsort(-self._lengths)[: self._tuning.handed_over_per_row * self._problem.rows]
        return [columns[number] for number in most_used]

    def slots(self) -> list[Slot]:
        """The iterate rounded: longest first, each slot runs until one of its tasks is done if that is near."""
        problem, tuning = self._problem, self._tuning
        left = problem.work.tolist()
        row = problem.row.tolist()
        speed = problem.speed.tolist()
        usual = float(self._lengths @ self._lengths / max(self._lengths.sum(), NOT_ZERO))
        columns = list(self._columns)
        slots = []
        for number in np.argsort(-self._lengths)[: np.count_nonzero(self._lengths)].tolist():
            items = columns[number]
            length = float(self._lengths[number])
            until_done = min(left[row[item]] / speed[item] / copies for item, copies in Counter(items).items())
            if until_done < tuning.rounding_up * length:
                length = until_done
            if length > tuning.sliver * min(usual, *(problem.work[row[item]] for item in items)):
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
    program: Program, first_lengths: Floats, first_prices: Floats, iterations: int, halt: Flag
) -> tuple[Floats, Floats]:
    """The mean lengths and prices of so many iterations."""
    starts, rows, speeds, work, primal_steps, dual_steps = program
    lengths, prices = first_lengths.copy(), first_prices.copy()
    mean_lengths, mean_prices = lengths.copy(), prices.copy()
    done = np.zeros(len(prices))
    for iteration in range(iterations):
        if halted(halt):
            break
        share = 2 / (iteration + 2)  # later iterates weigh more
        for column in range(len(lengths)):
            earning = 0.0
            for entry in range(starts[column], starts[column + 1]):
                earning += prices[rows[entry]] * speeds[entry]
            moved = max(0.0, lengths[column] + primal_steps[column] * (earning - 1))
            if moved > 0 or lengths[column] > 0:
                for entry in range(starts[column], starts[column + 1]):
                    done[rows[entry]] += (2 * moved - lengths[column]) * speeds[entry]
            lengths[column] = moved
            mean_lengths[column] += share * (moved - mean_lengths[column])
        for row in range(len(prices)):
            prices[row] = max(0.0, prices[row] + dual_steps[row] * (work[row] - done[row]))
            mean_prices[row] += share * (prices[row] - mean_prices[row])
            done[row] = 0.0
    return mean_lengths, mean_prices
