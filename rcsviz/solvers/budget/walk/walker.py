"""Cools the walk once, from a schedule that need not keep the budget."""

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.helpers import random_state
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import LP_NOISE
from rcsviz.problem.order import Bools, unpacked
from rcsviz.problem.project import Project
from rcsviz.solvers.budget.tuning import COOLING
from rcsviz.solvers.budget.walk.anneal import Best, no_best, walk
from rcsviz.solvers.budget.walk.basis import basis_from, reduce_to_basis, step_by_step
from rcsviz.solvers.budget.walk.energy import Pace
from rcsviz.solvers.budget.walk.rules import rules_for
from rcsviz.solvers.projects.plan import Plan

KERNELS = (reduce_to_basis, walk)
_LEAST_SQUARES_NOISE = 1e-13  # of the schedule's length


class Walker:
    def __init__(self, project: Project, whole: Bools, prices: Floats, budget: int, seed: int, stop: Stop) -> None:
        self._work = project.work
        self._rules = rules_for(project, whole, prices, budget)
        self._usual_duration = float(np.median(project.work[: len(whole)]))
        self._random = np.random.default_rng(seed)
        self._stop = stop

    def cooled(self, plan: Plan, work: float) -> Plan | None:
        """The shortest plan within the budget that the walk came across."""
        size = len(self._work)
        work_per_move = 50 + size + size**2 / 100  # a reorder, a proposal, and now and then a pivot
        moves = int(work / work_per_move)
        stages = moves // (COOLING.moves_per_stage_and_row * size)
        stages = min(max(stages, COOLING.fewest_stages), COOLING.most_stages)
        drift = min(COOLING.most_drift_per_move, COOLING.drift / (moves + 1))
        first_heat = self._usual_duration * np.exp(self._random.uniform(*np.log(COOLING.heats)))
        tolls = np.full(2, COOLING.first_toll * first_heat)

        best = no_best(self._rules)
        slots, lengths = step_by_step(plan)
        for heat in np.geomspace(first_heat, first_heat / COOLING.cooling, stages):
            basis = basis_from(slots, lengths, self._work, self._stop)  # afresh, to shed the inverse's rounding
            if basis is None:
                break
            tie_breakers = LP_NOISE * self._work.min() * self._random.random(size)
            basis.lengths[:] = np.maximum(basis.lengths, 0) + tie_breakers
            pace = Pace(moves // stages + 1, heat, drift, tolls)
            walk(basis, self._rules, pace, best, random_state(self._random), self._stop.flag)
            columns = basis.order[1:-1]
            slots, lengths = basis.sets[columns], basis.lengths[columns]
        return self._exact_plan(best) if best.length[0] < np.inf else None

    def _exact_plan(self, best: Best) -> Plan | None:
        """With lengths that are computed afresh. None if rounding has misled the walk."""
        running = unpacked(best.sets, len(self._work))
        lengths = np.linalg.lstsq(running.T.astype(float), self._work)[0]
        used = lengths > max(2 * LP_NOISE * self._work.min(), _LEAST_SQUARES_NOISE * best.length[0])
        plan = Plan(running[used], lengths[used])
        return plan if plan.does(self._work) else None
