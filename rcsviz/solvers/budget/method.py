"""The shortest schedule that can be found with a budget of preemptions, or with tasks that must stay whole.

The problem without these limits gives the bound. Four searches then take turns: fills, a genetic search over lists,
a walk over bases, and CP-SAT. Their turns go by work, not by the clock. Only the time for the bound is a share of the
time limit, so a run can differ from the last where the bound does not get done in it.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import stopping_after
from rcsviz.model import Result
from rcsviz.model.tolerances import SHORTEST_SHARE
from rcsviz.problem.program import Problem
from rcsviz.problem.project import Project, rows_with_steps, with_steps
from rcsviz.proofs.bounds import Bound
from rcsviz.proofs.budget_bounds import rounded_up, usable_budget
from rcsviz.proofs.project_bounds import keeps_order
from rcsviz.schedule import serial
from rcsviz.schedule.finish import tidied
from rcsviz.schedule.lists import good_list_schedules
from rcsviz.schedule.spans import Span, joined, pauses_of, value_of
from rcsviz.schedule.steps import as_slots, as_spans
from rcsviz.solvers.budget.fill import fill
from rcsviz.solvers.budget.filler import Filler
from rcsviz.solvers.budget.tuning import MODEL, SEARCH
from rcsviz.solvers.budget.walk import walker
from rcsviz.solvers.budget.walk.walker import Walker
from rcsviz.solvers.exact.warm_start import warm_start
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.outcome import Outcome
from rcsviz.solvers.projects import evolution
from rcsviz.solvers.projects.evolution import Evolution, list_of
from rcsviz.solvers.projects.plan import SAME_LENGTH, Plan, plan_of, slots_in

KERNELS = (serial.serial_pieces, *evolution.KERNELS, fill, *walker.KERNELS)


class BudgetSearch:
    def __init__(
        self,
        problem: Problem,
        budget: int | None,
        monitor: Monitor,
        seed: int,
        on_schedule: Callable[[list[Span]], None] | None = None,
    ) -> None:
        self.spans: list[Span] = []
        self.value = math.inf
        self.lower = problem.idle_bound
        self._problem = problem
        self._monitor = monitor
        self._stop = monitor.stop
        self._seed = seed
        self._on_schedule = on_schedule
        self._whole = problem.whole
        self._budget = usable_budget(problem.instance, budget)
        self._most_pauses = SEARCH.most_pauses_per_row * problem.rows
        if self._budget is not None:
            self._most_pauses = min(self._budget, self._most_pauses)
        self._lists = Evolution(problem, preemptive=False, seed=seed, stop=self._stop)
        self._rows = rows_with_steps(problem)
        self._project: Project | None = None
        self._filler: Filler | None = None
        if self._rows <= SEARCH.most_rows_for_fills:
            self._project = with_steps(problem)
            self._filler = Filler(problem, self._project, self._whole, self._most_pauses, seed, self._stop)

    @property
    def _enough(self) -> float:
        return self.lower * SAME_LENGTH

    @property
    def _is_over(self) -> bool:
        return self.value <= self._enough or self._stop.is_set()

    def solve(self, relax: Callable[[Monitor], Outcome], start: Result | None) -> Outcome:
        """`relax` solves the problem without the limits."""
        self._begin(start)
        free = self._relaxed(relax)
        checked = self._rounded(free.bound.value if free.checked_bound is None else free.checked_bound)
        self.lower = self._rounded(free.bound.value)
        self._offer(free.spans)
        free_spans = self._with_fewer_pauses(free.spans)
        self._offer(free_spans)
        self._report()
        if not self._is_over:
            self._take_turns(free_spans, free.bound.prices)
        lower = min(self.lower, max(self.value, self._problem.idle_bound))
        return replace(
            free,
            spans=self.spans,
            bound=Bound(lower, free.bound.prices),
            finished=not self._stop.is_set(),
            checked_bound=None if checked * SAME_LENGTH >= lower else checked,
        )

    def _begin(self, start: Result | None) -> None:
        """Have a schedule at hand, since finding the bound can take long."""
        problem = self._problem
        if problem.order is None:
            self._offer(good_list_schedules(problem, 0.0, self._stop)[0])
        else:
            self._lists.grow_to(1)
            self._offer(self._lists.spans())
        if start:
            earlier = warm_start(problem, start).spans
            if earlier and keeps_order(problem, earlier):
                self._offer(earlier)
        if self._filler:
            self._offer_plan(self._filler.search(SEARCH.first_turn, 0.0))

    def _relaxed(self, relax: Callable[[Monitor], Outcome]) -> Outcome:
        def report(progress: object) -> None:
            self.lower = self._rounded(inner.lower)
            self._report()

        inner = Monitor(self._stop.child(), self._monitor.seconds_left * SEARCH.share_for_the_bound, report)
        with stopping_after(inner.seconds_left, inner.stop):
            return relax(inner)

    def _rounded(self, bound: float) -> float:
        return rounded_up(self._problem.instance, self._budget, max(bound, self._problem.idle_bound))

    def _with_fewer_pauses(self, spans: Sequence[Span]) -> Sequence[Span]:
        if self._most_pauses == 0 or self._is_over:
            return spans
        if pauses_of(spans, self._problem.rows).sum() <= self._most_pauses / 2:
            return spans
        return tidied(self._problem, spans, 1.0, self._stop)

    def _take_turns(self, free_spans: Sequence[Span], prices: Floats) -> None:
        """It gives up once the last gain lies far back, which for a few tasks is soon."""
        walk = self._walker(prices)
        least_patience = MODEL.least_patience if self._has_model else SEARCH.least_patience
        patience = max(least_patience, SEARCH.patience_per_cubed_row * self._problem.rows**3)
        turn = SEARCH.first_turn
        spent = spent_at_last_gain = 0.0
        for number in count(1):
            if self._is_over or spent >= max(patience, SEARCH.patience_after_a_gain * spent_at_last_gain):
                return
            before = self.value
            if self._filler:
                self._offer_plan(self._filler.search(turn, self._enough))
            self._breed(turn * SEARCH.breeding_beside_a_walk if walk else turn, is_first=number == 1)
            if walk:
                for origin in (free_spans, self.spans):
                    self._walk(walk, origin, turn)
            spent += turn
            if self._has_model and number >= MODEL.first_turn and number % 2 == 1:
                self._ask_cp_sat(spent)
            if self.value < before:
                spent_at_last_gain = spent
            turn = min(2 * turn, SEARCH.longest_turn, patience / SEARCH.least_turns)
            self._report()

    def _walker(self, prices: Floats) -> Walker | None:
        project = self._project
        if project is None or self._most_pauses == 0 or project.rows > SEARCH.most_rows_for_walks:
            return None
        if project.work.min() <= SHORTEST_SHARE * self.value:
            return None
        return Walker(project, self._whole, prices, self._most_pauses, self._seed, self._stop)

    @property
    def _has_model(self) -> bool:
        if self._budget is None or self._most_pauses >= len(MODEL.most_tasks):
            return False
        return self._problem.rows <= MODEL.most_tasks[self._most_pauses]

    def _breed(self, work: float, *, is_first: bool) -> None:
        if self._is_over:
            return
        if is_first or self.value < self._lists.value:
            self._lists.add(list_of(self._problem, self.spans, by_start=True))
        self._lists.breed(work, self._enough)
        if self._lists.value * SAME_LENGTH < self.value:
            self._offer(self._lists.spans())

    def _walk(self, walk: Walker, origin: Sequence[Span], work: float) -> None:
        if not self._is_over:
            plan = plan_of(as_slots(self._problem, origin), np.arange(self._rows))
            self._offer_plan(walk.cooled(plan, work))

    def _ask_cp_sat(self, work_so_far: float) -> None:
        if self._is_over:
            return
        from rcsviz.solvers.budget.piece_model import improved

        may_prove = self._problem.rows <= MODEL.most_tasks_for_a_proof
        effort = work_so_far * (MODEL.effort_for_a_proof if may_prove else MODEL.effort_otherwise)
        spans, bound = improved(
            self._problem, self._whole, self._most_pauses, self.spans, self.lower, effort, self._seed, self._stop
        )
        self.lower = max(self.lower, self._rounded(bound))
        if spans:
            self._offer(spans)

    def _offer_plan(self, plan: Plan | None) -> None:
        if plan:
            self._offer(as_spans(self._problem, slots_in(plan, np.arange(self._rows))))

    def _offer(self, spans: Sequence[Span]) -> None:
        """Keep the schedule if it is shorter and within the limits."""
        if value_of(self._problem, spans) * SAME_LENGTH >= self.value:
            return
        runs = joined(spans)
        pauses = pauses_of(runs, self._problem.rows)
        if pauses.sum() > self._most_pauses or pauses[self._whole].any():
            return
        self.spans = runs
        self.value = value_of(self._problem, runs)
        if self._on_schedule:
            self._on_schedule(runs)
        self._report()

    def _report(self) -> None:
        self._monitor.round(max(self.value, self._problem.idle_bound), self.lower)
