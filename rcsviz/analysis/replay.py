"""Records a run of Improve step by step, so that it can be replayed."""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.model import Instance, Result
from rcsviz.model.trace import TraceRow
from rcsviz.problem.program import Configuration, Problem
from rcsviz.schedule.spans import Slot
from rcsviz.solvers.paper.improve import Batch
from rcsviz.solvers.paper.potential import evaluate
from rcsviz.solvers.paper.task_coverage import Coverage
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import Audience, run

MOST_STEPS = 240
_FIRST_STEPS = 80  # always kept, since they change the most
_HALVINGS = 30  # in the search for the best τ


class Step(NamedTuple):
    row: TraceRow
    trial: float  # the length r in which f is covered
    f: Floats
    prices: Floats
    target: Floats  # f̂
    chosen: list[Configuration]  # one per block of time
    slots: list[Slot]  # the schedule after the step

    @property
    def offered(self) -> float:
        return float(self.prices @ self.target)

    @property
    def current(self) -> float:
        return float(self.prices @ self.f)

    @property
    def is_last_of_phase(self) -> bool:
        return self.row.v <= self.row.t

    @property
    def paper_tau(self) -> float:
        return self.row.t * self.row.theta * self.row.v / (2 * len(self.f) * (self.offered + self.current))

    def potential_at(self, theta: Floats) -> Floats:
        """Φ_t(θ, f)."""
        return np.asarray(np.log(theta) + self.row.t * np.log(self.f - theta[:, None]).mean(axis=1))

    def potential_along(self, tau: float) -> float:
        return evaluate((1 - tau) * self.f + tau * self.target, self.row.t)[1]

    def best_tau(self) -> float:
        """Where φ_t peaks on the way to f̂: where the prices stop favouring it."""
        low, high = 0.0, 1.0
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            prices = evaluate((1 - middle) * self.f + middle * self.target, self.row.t)[2]
            if prices @ (self.target - self.f) > 0:
                low = middle
            else:
                high = middle
        return low


@dataclass(frozen=True)
class Replay:
    result: Result
    problem: Problem | None  # None if there was no work to do. It has a row for each lag, as Improve covers those too.
    steps: list[Step]


def record(instance: Instance, settings: Settings, stop: Stop | None = None) -> Replay:
    """Run Improve, asking the oracle at every step."""
    recorder = _Recorder()
    to_the_end = replace(settings, method="paper", stop_on_gap=False)
    result = run(instance, to_the_end, stop=stop, audience=Audience(watcher=recorder.watch))
    return Replay(result, recorder.problem, recorder.steps)


class _Recorder:
    """Of a long run it keeps the first steps, both ends of each phase and an even sample of the rest."""

    def __init__(self) -> None:
        self.problem: Problem | None = None
        self.steps: list[Step] = []
        self._iteration = 0
        self._phase = 0
        self._stride = 1

    def watch(self, coverage: Coverage, batch: Batch) -> None:
        self.problem = coverage.problem
        self._iteration += 1
        potential, v, theta, lam, tau = batch.log[0].tolist()
        length = coverage.trial / lam
        row = TraceRow(self._iteration, 0.0, length, 0.0, self._phase, potential, v, batch.t, theta, lam, tau)
        if v <= batch.t:
            self._phase += 1
        if not self.steps or self._is_kept(row, self.steps[-1].row):
            chosen = [items for items, _ in coverage.search.chosen]
            target = coverage.search.target.copy()
            self.steps.append(Step(row, coverage.trial, batch.before, batch.prices, target, chosen, coverage.slots()))
        if len(self.steps) > MOST_STEPS and self._stride < self._iteration:
            self._stride *= 2
            self.steps[1:] = [step for before, step in pairwise(self.steps) if self._is_kept(step.row, before.row)]

    def _is_kept(self, row: TraceRow, before: TraceRow) -> bool:
        begins_or_ends_a_phase = before.phase != row.phase or row.v <= row.t
        return begins_or_ends_a_phase or row.iteration <= _FIRST_STEPS or row.iteration % self._stride == 0
