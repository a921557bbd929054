"""A problem as max-min resource sharing: f_j is the share of task j that gets done within a trial length."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model.trace import TraceRow
from rcsviz.oracles.protocol import Oracle
from rcsviz.problem.program import Problem
from rcsviz.problem.time_blocks import Blocks
from rcsviz.schedule.spans import Slot
from rcsviz.solvers.master_lp import Column
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.paper.improve import Batch, Improve, Point, Reply, Rule


class Coverage:
    """One run of Improve, for schedules that end by `trial`."""

    def __init__(self, problem: Problem, trial: float, oracles: Sequence[Oracle], rule: Rule, monitor: Monitor) -> None:
        self.problem, self.trial = problem, trial
        self.blocks = Blocks.within(problem, trial)
        self._rule, self._monitor = rule, monitor
        replies = [partial(self._reply, oracle) for oracle in oracles]
        # For the prices e_j, running task j alone whenever it may is a best answer.
        ends = np.append(0.0, np.cumsum(self.blocks.lengths))
        windows = ends[self.blocks.last + 1] - ends[self.blocks.first]
        self.search = Improve(windows / problem.work / problem.rows, len(self.blocks), replies, rule, monitor.stop)

    @property
    def raw_objective(self) -> float:
        """Stretching time by 1/λ completes every task. Shrinking it would break releases."""
        return self.trial / (min(self.search.lam, 1.0) if self.problem.has_dates else self.search.lam)

    def run(self, on_batch: Callable[["Coverage", Batch], None]) -> None:
        first_phase = self._monitor.trace[-1].phase + 1 if self._monitor.trace else 0
        for batch in self.search.run():
            self._record(batch, first_phase + batch.phase)
            on_batch(self, batch)

    def slots(self) -> list[Slot]:
        """The iterate, stretched so that the least covered task is complete."""
        lengths = (self.blocks.lengths / self.search.lam).tolist()
        total = {column: weight * lengths[column[1]] for column, weight in self.search.weights.items() if weight}
        share = self.search.start_weight / self.problem.rows
        for item, first, last in zip(self.problem.fastest.tolist(), self.blocks.first, self.blocks.last, strict=True):
            for block in range(first, last + 1):
                total[(item,), block] = total.get(((item,), block), 0.0) + share * lengths[block]
        return [Slot(items, length, block) for (items, block), length in total.items()]

    def _reply(self, oracle: Oracle, prices: Floats) -> Reply[Column]:
        problem, points, bound = self.problem, [], 0.0
        for block, available in self.blocks.each(prices / problem.work):
            if self._monitor.stop.is_set():
                return Reply([], np.inf)
            self._monitor.oracle_calls += 1
            found, length = oracle(problem.profits(available)), self.blocks.lengths[block]
            items = list(found.items)
            rows = problem.row[items]
            points.append(Point((found.items, block), block, rows, length * problem.speed[items] / problem.work[rows]))
            bound += length * found.bound
        return Reply(points, float(bound))

    def _record(self, batch: Batch, phase: int) -> None:
        monitor, first = self._monitor, self._monitor.iterations + 1
        monitor.iterations += len(batch.log)
        if not self.problem.has_dates:
            monitor.tighten(lower=self.trial / self.search.bound)
        spacing, seconds = monitor.spacing(first), monitor.seconds
        for k in sorted({0, *range(-first % spacing, len(batch.log), spacing), len(batch.log) - 1}):
            potential, v, theta, lam, tau = batch.log[k].tolist()
            monitor.tighten(self.trial / (min(lam, 1.0) if self.problem.has_dates else lam))
            monitor.record(
                TraceRow(
                    first + k, seconds, monitor.upper, monitor.lower, phase, potential, v, batch.t, theta, lam, tau
                )
            )

    def share_done(self, batch: Batch) -> float:
        """A guess: the work so far grows about as 1/v², and the run ends at the last phase's t."""
        return min(1.0, self._rule.epsilon / 5 / max(float(batch.log[:, 1].mean()), batch.t)) ** 2
