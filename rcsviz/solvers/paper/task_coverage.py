"""A problem as max-min resource sharing: f_j is the share of task j that gets done within a trial length."""

import heapq
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model.tolerances import LP_NOISE
from rcsviz.model.trace import TraceRow
from rcsviz.oracles.protocol import FULL_EFFORT, Oracle, Pricer
from rcsviz.problem.program import Configuration, Problem
from rcsviz.problem.time_blocks import Blocks
from rcsviz.schedule.spans import Slot
from rcsviz.solvers.master_lp import Column
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.paper.frames import Framer
from rcsviz.solvers.paper.improve import Batch, Improve, Point, Reply, Rule
from rcsviz.solvers.recorder import next_kept


class Coverage:
    """One run of Improve, for schedules that end by `trial`."""

    def __init__(
        self,
        problem: Problem,
        trial: float,
        oracles: Sequence[Oracle],
        rule: Rule,
        monitor: Monitor,
        pricer: Pricer | None = None,
    ) -> None:
        """An exact `pricer` stands in for the last oracle. It is asked only whether some configuration gives v > t,
        which on a large instance is far easier to settle than which one is best."""
        self.problem = problem
        self.trial = trial
        self.blocks = Blocks.within(problem, trial)
        self._rule = rule
        self._monitor = monitor
        replies = [partial(self._reply, oracle) for oracle in oracles]
        if pricer and len(self.blocks) == 1:
            replies[-1] = partial(self._harvest, pricer)
        # For the prices e_j, running task j alone whenever it may is a best answer.
        ends = np.append(0.0, np.cumsum(self.blocks.lengths))
        windows = ends[self.blocks.last + 1] - ends[self.blocks.first]
        self.search = Improve(windows / problem.work / problem.rows, len(self.blocks), replies, rule, monitor.stop)

    @property
    def raw_objective(self) -> float:
        return self._stretched(self.search.lam)

    def _stretched(self, lam: float) -> float:
        """Stretching time by 1/λ completes every task. Shrinking it would break releases."""
        if self.problem.has_dates:
            lam = min(lam, 1.0)
        return self.trial / lam

    def run(self, on_batch: Callable[["Coverage", Batch], None]) -> None:
        monitor = self._monitor
        first_phase = monitor.trace[-1].phase + 1 if monitor.trace else 0
        earlier = monitor.iterations  # of other trials
        frames = monitor.frames
        framer = None if frames is None else Framer(self.problem, self.blocks, self.trial, self.search)

        def next_watched(iteration: int) -> int:
            return next_kept(earlier + iteration) - earlier

        for batch in self.search.run(next_watched if framer else None):
            row = self._record(batch, first_phase + batch.phase)
            ends_a_phase = row.v <= row.t
            if framer and frames is not None and (ends_a_phase or next_kept(row.iteration) == row.iteration):
                frames.append(framer.frame(row, batch, self.raw_objective))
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

    def _reply(self, oracle: Oracle, prices: Floats, needed: float) -> Reply[Column]:
        problem = self.problem
        points = []
        bound = 0.0
        for block, available in self.blocks.each(prices / problem.work):
            if self._monitor.stop.is_set():
                return Reply([], np.inf)
            self._monitor.oracle_calls += 1
            found = oracle(problem.profits(available))
            points.append(self._point(found.items, block))
            bound += self.blocks.lengths[block] * found.bound
        return Reply(points, float(bound))

    def _harvest(self, pricer: Pricer, prices: Floats, needed: float) -> Reply[Column]:
        profits = self.problem.profits(prices / self.problem.work) * self.blocks.lengths[0] / needed
        self._monitor.oracle_calls += 1
        most = max(1, self.problem.rows // self._rule.tuning.rows_per_point)
        for effort in range(FULL_EFFORT + 1):
            harvest = pricer.harvest(profits, 1.0, effort)
            earnings = {items: profits[list(items)].sum() for items in harvest.configurations}
            best = heapq.nlargest(most, earnings, key=earnings.__getitem__)
            found = [items for items in best if earnings[items] > 1]
            if found or harvest.bound <= 1 + LP_NOISE or self._monitor.stop.is_set():
                break
        return Reply([self._point(items, 0) for items in found], harvest.bound * needed)

    def _point(self, items: Configuration, block: int) -> Point[Column]:
        listed = list(items)
        rows = self.problem.row[listed]
        shares = self.blocks.lengths[block] * self.problem.speed[listed] / self.problem.work[rows]
        return Point((items, block), block, rows, shares)

    def _record(self, batch: Batch, phase: int) -> TraceRow:
        """The batch's first and last iteration, and those on the trace's grid. Returns the last."""
        monitor = self._monitor
        first = monitor.iterations + 1
        monitor.iterations += len(batch.log)
        if not self.problem.has_dates:
            monitor.tighten(lower=self.trial / self.search.bound)
        spacing = monitor.spacing(first)
        seconds = monitor.seconds
        for k in sorted({0, *range(-first % spacing, len(batch.log), spacing), len(batch.log) - 1}):
            potential, v, theta, lam, tau = batch.log[k].tolist()
            monitor.tighten(self._stretched(lam))
            row = TraceRow(
                first + k, seconds, monitor.upper, monitor.lower, phase, potential, v, batch.t, theta, lam, tau
            )
            monitor.record(row)
        return row

    def share_done(self, batch: Batch) -> float:
        """A guess: the work so far grows about as 1/v², and the run ends at the last phase's t."""
        return min(1.0, self._rule.epsilon / 5 / max(float(batch.log[:, 1].mean()), batch.t)) ** 2
