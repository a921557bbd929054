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
from rcsviz.solvers.solve import run

MOST_STEPS = 240
_FIRST_STEPS = 80  # always kept, since they change the most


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
        for _ in range(30):
            middle = (low + high) / 2
            prices = evaluate((1 - middle) * self.f + middle * self.target, self.row.t)[2]
            low, high = (middle, high) if prices @ (self.target - self.f) > 0 else (low, middle)
        return low


@dataclass(frozen=True)
class Replay:
    result: Result
    problem: Problem | None  # None if there was no work to do
    steps: list[Step]


def record(instance: Instance, settings: Settings, stop: Stop | None = None) -> Replay:
    """Run Improve, asking the oracle at every step. A long run keeps its first steps, the ends of each phase
    and an even sample of the rest."""
    steps: list[Step] = []
    problems: list[Problem] = []
    iteration, phase, stride = 0, 0, 1

    def is_kept(row: TraceRow, before: TraceRow | None) -> bool:
        ends = row.v <= row.t or before is None or before.phase != row.phase
        return ends or row.iteration <= _FIRST_STEPS or row.iteration % stride == 0

    def watch(sharing: Coverage, batch: Batch) -> None:
        nonlocal iteration, phase, stride
        iteration += 1
        potential, v, theta, lam, tau = batch.log[0].tolist()
        row = TraceRow(iteration, 0.0, sharing.trial / lam, 0.0, phase, potential, v, batch.t, theta, lam, tau)
        phase += v <= batch.t
        problems[:] = [sharing.problem]
        if is_kept(row, steps[-1].row if steps else None):
            search = sharing.search
            chosen = [items for items, _ in search.chosen]
            steps.append(
                Step(row, sharing.trial, batch.before, batch.prices, search.target.copy(), chosen, sharing.slots())
            )
        if len(steps) > MOST_STEPS and stride < iteration:
            stride *= 2
            steps[1:] = [step for before, step in pairwise(steps) if is_kept(step.row, before.row)]

    result = run(instance, replace(settings, method="paper", stop_on_gap=False), stop=stop, watcher=watch)
    return Replay(result, problems[0] if problems else None, steps)
