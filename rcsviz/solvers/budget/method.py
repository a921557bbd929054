"""The shortest schedule that can be found with a budget of preemptions, or with tasks that must stay whole.

The problem without these limits gives the bound. Four searches then take turns by their work, so that a run that is
not stopped repeats exactly.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import stopping_after
from rcsviz.model import Result
from rcsviz.problem.program import Problem
from rcsviz.problem.project import rows_with_steps, with_steps
from rcsviz.proofs.bounds import Bound
from rcsviz.proofs.budget_bounds import rounded_up, usable_budget
from rcsviz.proofs.project_bounds import keeps_order
from rcsviz.schedule import serial
from rcsviz.schedule.finish import tidied
from rcsviz.schedule.lists import good_list_schedules
from rcsviz.schedule.spans import Span, joined, pauses_of, value_of
from rcsviz.schedule.steps import as_slots, as_spans
from rcsviz.solvers.budget import walker
from rcsviz.solvers.budget.fill import fill
from rcsviz.solvers.budget.filler import Filler
from rcsviz.solvers.budget.walker import Walker
from rcsviz.solvers.exact.warm_start import warm_start
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.outcome import Outcome
from rcsviz.solvers.projects import evolution
from rcsviz.solvers.projects.evolution import Evolution, list_of
from rcsviz.solvers.projects.tree import CLOSED, Plan
from rcsviz.solvers.projects.windows import plan_of, slots_in

KERNELS = (serial.serial_pieces, *evolution.KERNELS, fill, *walker.KERNELS)
_SHARE_FOR_THE_BOUND = 0.35  # of the time
_MOST_FOR_FILLS, _MOST_FOR_WALKS = 4_000, 400  # rows
_MOST_FOR_A_MODEL = (130, 30, 16)  # tasks, by the budget
_FIRST_TURN, _LONGEST_TURN = 4e6, 6e8  # in about nanoseconds


class BudgetSearch:
    def __init__(
        self,
        problem: Problem,
        budget: int | None,
        monitor: Monitor,
        seed: int,
        on_schedule: Callable[[list[Span]], None] | None = None,
    ) -> None:
        self._on_schedule = on_schedule
        self._problem, self._monitor, self._seed, self._stop = problem, monitor, seed, monitor.stop
        self._budget, self._whole = usable_budget(problem.instance, budget), problem.whole
        self._most = 50 * problem.rows if self._budget is None else min(self._budget, 50 * problem.rows)
        self._lists = Evolution(problem, preemptive=False, seed=seed, stop=self._stop)
        self._rows = rows_with_steps(problem)
        self._project = project = with_steps(problem) if self._rows <= _MOST_FOR_FILLS else None
        self._filler = project and Filler(problem, project, self._whole, self._most, seed, self._stop)
        self.spans: list[Span] = []
        self.value, self.lower = math.inf, problem.idle_bound

    @property
    def _is_over(self) -> bool:
        return self.value <= self.lower * CLOSED or self._stop.is_set()

    def solve(self, relax: Callable[[Monitor], Outcome], start: Result | None) -> Outcome:
        """`relax` solves the problem without the limits."""
        self._begin(start)
        free = self._relaxed(relax)
        checked = self._rounded(free.bound.value if free.checked_bound is None else free.checked_bound)
        self.lower = self._rounded(free.bound.value)
        self._offer(free.spans)
        is_tidy = not self._most or self._is_over or pauses_of(free.spans, self._problem.rows).sum() <= self._most / 2
        loose = free.spans if is_tidy else tidied(self._problem, free.spans, 1.0, self._stop)
        self._offer(loose)
        self._report()
        if not self._is_over:
            self._take_turns(loose, free.bound.prices)
        lower = min(self.lower, max(self.value, self._problem.idle_bound))
        return replace(
            free,
            spans=self.spans,
            bound=Bound(lower, free.bound.prices),
            finished=not self._stop.is_set(),
            checked_bound=None if checked * CLOSED >= lower else checked,
        )

    def _begin(self, start: Result | None) -> None:
        problem = self._problem
        if problem.order is None:
            self._offer(good_list_schedules(problem, 0.0, self._stop)[0])
        else:
            self._lists.grow_to(1)
            self._offer(self._lists.spans())
        if start and (earlier := warm_start(problem, start).spans) and keeps_order(problem, earlier):
            self._offer(earlier)
        if self._filler:  # finding the bound can take long
            self._offer_plan(self._filler.search(_FIRST_TURN, 0.0))

    def _relaxed(self, relax: Callable[[Monitor], Outcome]) -> Outcome:
        def report(progress: object) -> None:
            self.lower = self._rounded(inner.lower)
            self._report()

        inner = Monitor(self._stop.child(), self._monitor.seconds_left * _SHARE_FOR_THE_BOUND, report)
        with stopping_after(inner.seconds_left, inner.stop):
            return relax(inner)

    def _rounded(self, bound: float) -> float:
        return rounded_up(self._problem.instance, self._budget, max(bound, self._problem.idle_bound))

    def _take_turns(self, loose: Sequence[Span], prices: Floats) -> None:
        """It gives up once the last improvement lies far back, which for a few tasks is soon."""
        problem, project, most = self._problem, self._project, self._most
        walk = None
        if project and most and project.rows <= _MOST_FOR_WALKS and project.work.min() > 1e-7 * self.value:
            walk = Walker(project, self._whole, prices, most, self._seed, self._stop)
        has_model = (
            self._budget is not None and most < len(_MOST_FOR_A_MODEL) and problem.rows <= _MOST_FOR_A_MODEL[most]
        )
        patience = max(3e8 if has_model else 5e7, 1e5 * problem.rows**3)
        turn, spent, improved, number = _FIRST_TURN, 0.0, 0.0, 0
        while not self._is_over and spent < max(patience, 4 * improved):
            before = self.value
            if self._filler:
                self._offer_plan(self._filler.search(turn, self.lower * CLOSED))
            self._breed(turn * (0.25 if walk else 1), is_first=not number)
            for origin in (loose, self.spans):
                if walk and not self._is_over:
                    self._offer_plan(walk.cooled(plan_of(as_slots(problem, origin), np.arange(self._rows)), turn))
            spent, number = spent + turn, number + 1
            if has_model and number >= 3 and number % 2 and not self._is_over:
                self._ask_cp_sat(spent * (4e-9 if problem.rows <= 35 else 1e-9) / 2)
            improved = spent if self.value < before else improved
            turn = min(2 * turn, _LONGEST_TURN, patience / 8)
            self._report()

    def _breed(self, work: float, *, is_first: bool) -> None:
        if self._is_over:
            return
        if is_first or self.value < self._lists.value:
            self._lists.add(list_of(self._problem, self.spans, by_start=True))
        self._lists.breed(work, self.lower * CLOSED)
        if self._lists.value * CLOSED < self.value:
            self._offer(self._lists.spans())

    def _ask_cp_sat(self, effort: float) -> None:
        from rcsviz.solvers.budget.piece_model import improved

        spans, bound = improved(
            self._problem, self._whole, self._most, self.spans, self.lower, effort, self._seed, self._stop
        )
        self.lower = max(self.lower, self._rounded(bound))
        if spans:
            self._offer(spans)

    def _offer_plan(self, plan: Plan | None) -> None:
        if plan:
            self._offer(as_spans(self._problem, slots_in(plan, np.arange(plan.running.shape[1]))))

    def _offer(self, spans: Sequence[Span]) -> None:
        if value_of(self._problem, spans) * CLOSED < self.value:
            spans = joined(spans)
            pauses = pauses_of(spans, self._problem.rows)
            if pauses.sum() <= self._most and not pauses[self._whole].any():
                self.spans, self.value = spans, value_of(self._problem, spans)
                if self._on_schedule:
                    self._on_schedule(spans)
                self._report()

    def _report(self) -> None:
        self._monitor.round(max(self.value, self._problem.idle_bound), self.lower)
