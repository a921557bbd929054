"""The shortest schedule that can be found for a plan whose links allow overlaps.

The strategies further down solve its relaxation, which gives the bound, an order of the tasks, and often a schedule
that keeps the links as it is. Lists and CP-SAT then take turns, by work and not by the clock. Where no task may
pause, CP-SAT raises the bound too.
"""

import math
import random
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from rcsviz.compiled.stop import stopping_after
from rcsviz.model import InputError, Piece
from rcsviz.model.checker import Attempt, violations
from rcsviz.model.link_graph import named
from rcsviz.model.recording import Frame
from rcsviz.model.result import finish_times, placed_spans
from rcsviz.model.tolerances import OPTIMALITY_TOLERANCE, SAME
from rcsviz.model.trace import TraceRow
from rcsviz.problem.task_parts import relaxed
from rcsviz.proofs.bounds import Bound
from rcsviz.proofs.budget_bounds import usable_budget
from rcsviz.proofs.project_bounds import opening_bound
from rcsviz.schedule import finish
from rcsviz.schedule.lag_results import on_lanes, with_lag_pieces
from rcsviz.schedule.spans import Span
from rcsviz.solvers import recorder
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.outcome import Outcome
from rcsviz.solvers.overlaps import tuning
from rcsviz.solvers.overlaps.lists import Lists, shifted_left
from rcsviz.solvers.overlaps.ticks import TickPlan
from rcsviz.solvers.projects.plan import SAME_LENGTH
from rcsviz.solvers.search import Search


class OverlapSearch:
    def __init__(self, search: Search) -> None:
        assert search.problem.relaxes is not None
        self._search = search
        self._instance = search.problem.relaxes
        self._plan = TickPlan.of(self._instance)
        budget = usable_budget(self._instance, search.settings.max_preemptions)
        self._most_pauses = 10**9 if budget is None else budget
        self._random = random.Random(search.seed)
        self._lists = self._all_lists()
        self._settled: set[int] = set()  # the numbers of pauses with which CP-SAT can do no better
        self._bound = opening_bound(search.problem, search.stop)
        self.lower = max(self._bound.value, search.problem.idle_bound)
        self.value = math.inf
        self.pieces: tuple[Piece, ...] = ()

    @property
    def _is_over(self) -> bool:
        return self.value <= self.lower * SAME_LENGTH or self._search.stop.is_set()

    def solve(self) -> Outcome:
        search = self._search
        self._begin()
        free = self._relaxation()
        checked = max(search.problem.idle_bound, free.bound.value if free.checked_bound is None else free.checked_bound)
        self._bound, self.lower = free.bound, max(search.problem.idle_bound, free.bound.value)
        loose = [] if self._is_over and self.pieces else self._as_pieces(free.spans)
        self._follow(loose)
        for effort in tuning.EFFORTS:
            self._take_a_turn(effort, loose)
        self._offer(loose)
        if self.value == math.inf:
            raise InputError(self._why_none())
        self._report()
        lower = min(self.lower, self.value)
        has_finished = free.finished and not search.stop.is_set()
        return replace(
            free,
            spans=(),
            pieces=self.pieces,
            bound=Bound(lower, free.bound.prices),
            finished=has_finished,
            guarantee=free.guarantee if has_finished else None,
            checked_bound=None if checked * SAME_LENGTH >= lower else checked,
        )

    def _all_lists(self) -> list[tuple[Lists, Lists]]:
        """Forwards and backwards in time: without pauses, with them, and with tasks of one tick cut in two."""
        kinds = [(self._plan, 0)]
        if self._most_pauses:
            kinds.append((self._plan, self._most_pauses))
            if 1 in self._plan.durations:
                kinds.append((TickPlan.of(self._instance, finer=2), self._most_pauses))
        lists = []
        for plan, pauses in kinds:
            with suppress(InputError):  # a cycle of links may need a pause
                lists.append((Lists(plan, pauses), Lists(plan.mirrored, pauses)))
        return lists

    def _begin(self) -> None:
        """Have a schedule at hand, since finding the bound can take long."""
        for forwards, backwards in self._lists:
            if self.value == math.inf or not self._is_over:
                self._try_list(forwards, backwards, [-tail for _, tail in backwards.heads])
                self._shuffle(forwards, backwards, tuning.FIRST_LISTS)
        if self._search.start:
            self._follow(self._search.start.pieces)
        self._report()

    def _relaxation(self) -> Outcome:
        search = self._search
        if search.settings.method == "paper":  # its trace is the run's
            return search.below().run()
        if self._is_over:
            return Outcome((), self._bound, finished=True)

        def report(progress: object) -> None:
            self.lower = max(self.lower, inner.lower)
            self._report()

        inner = Monitor(search.stop.child(), search.monitor.seconds_left * tuning.SHARE_FOR_THE_BOUND, report)
        with stopping_after(inner.seconds_left, inner.stop):
            free = search.below(monitor=inner).run()
        if free.bound.value < self._bound.value:
            return Outcome(free.spans, self._bound, free.finished)
        return free

    def _as_pieces(self, spans: Sequence[Span]) -> list[Piece]:
        """A schedule of the relaxation with its parts joined again. It need not keep the links."""
        if not spans:
            return []
        search = self._search
        task_of = {part.name: name for name, parts in relaxed(self._instance).parts.items() for part in parts}
        cut = finish.finished(search.problem, spans, float(search.settings.polish), search.monitor.deadline)
        pieces: list[Piece] = []
        for task, start, end in sorted((task_of[name], start, end) for name, start, end, _ in cut if name in task_of):
            if pieces and (pieces[-1].task, pieces[-1].end) == (task, start):
                start = pieces.pop().start
            pieces.append(Piece(task, start, end))
        return pieces

    def _take_a_turn(self, effort: float, loose: list[Piece]) -> None:
        """With ever more pauses, so that a schedule has no more than it needs to be shorter."""
        for pauses in sorted({min(pauses, self._most_pauses) for pauses in tuning.PAUSES}):
            self._ask_cp_sat(pauses, effort)
            if not pauses:
                self._offer(loose)
        for forwards, backwards in self._lists:
            self._shuffle(forwards, backwards, tuning.LATER_LISTS)
        self._report()

    def _follow(self, pieces: Sequence[Piece]) -> None:
        """Take the order of a schedule that need not be valid."""
        spans = placed_spans(pieces)
        starts = [spans[name][0] if name in spans else 0.0 for name in self._plan.names]
        for forwards, backwards in self._lists:
            if pieces and not self._is_over:
                self._try_list(forwards, backwards, starts)

    def _shuffle(self, forwards: Lists, backwards: Lists, placements: int) -> None:
        """Lists near the best schedule's, or near that by the longest path to the end."""
        plan = forwards.plan
        usual = sum(plan.durations) / len(plan.names)
        for attempt in range(placements // (3 * len(plan.names))):
            if self._is_over:
                return
            near: Sequence[float] = [-tail for _, tail in backwards.heads]
            if attempt % 2 and self.pieces:
                spans = placed_spans(self.pieces)
                near = [spans[name][0] * plan.ticks_per_unit if name in spans else 0.0 for name in plan.names]
            spread = 3 * usual * self._random.random()
            self._try_list(forwards, backwards, [time + self._random.gauss(0, spread) for time in near])

    def _try_list(self, forwards: Lists, backwards: Lists, priorities: Sequence[float]) -> None:
        """Packing its schedule to the right and back to the left often shortens it."""
        for lists in (forwards, backwards, forwards):
            runs = lists.schedule(priorities)
            if runs is None:
                return
            if lists is forwards and lists.plan.value(runs) / lists.plan.ticks_per_unit * SAME_LENGTH < self.value:
                self._offer(lists.plan.pieces(runs))
            if self._is_over:
                return
            priorities = [-pieces[-1][1] for pieces in runs]

    def _ask_cp_sat(self, pauses: int, effort: float) -> None:
        most_tasks = tuning.MOST_TASKS_WITH_PAUSES if pauses else tuning.MOST_TASKS_FOR_A_MODEL
        if self._is_over or pauses in self._settled or len(self._plan.names) > most_tasks:
            return
        from rcsviz.solvers.overlaps.model import shortest

        finer = 1
        if pauses:
            ticks = Fraction(self.lower * self._plan.ticks_per_unit)
            finer = ticks.limit_denominator(tuning.LARGEST_DENOMINATOR).denominator if self.pieces else 2
        plan = TickPlan.of(self._instance, finer)
        lower = math.ceil(self.lower * plan.ticks_per_unit * (1 - OPTIMALITY_TOLERANCE))
        upper = None if self.value == math.inf else math.ceil(self.value * plan.ticks_per_unit / SAME_LENGTH) - 1
        runs, bound = shortest(plan, pauses, lower, upper, effort, self._search.seed, self._search.stop)
        if runs:
            self._offer(plan.pieces(shifted_left(plan, runs)))
        reached = min(self.value, bound / plan.ticks_per_unit)
        if reached * SAME >= self.value:
            self._settled.add(pauses)
        if not self._most_pauses:
            self.lower = max(self.lower, reached)
        self._report()

    def _offer(self, pieces: list[Piece]) -> None:
        """Keep the schedule if it is shorter, valid and within the budget."""
        value = max(finish_times(self._instance, pieces).values())
        pauses = len(pieces) - len({piece.task for piece in pieces})
        if value * SAME_LENGTH >= self.value or pauses > self._most_pauses:
            return
        by_start = on_lanes(self._instance, sorted(pieces, key=lambda piece: piece.start))
        if not any(violations(Attempt(self._instance, by_start))):
            self.pieces, self.value = tuple(by_start), value

    def _why_none(self) -> str:
        pairs = {link.pair for link in self._plan.on_cycles}
        links = named([link for link in self._instance.all_links if link.pair in pairs])
        finding = "No schedule without pauses keeps" if self.lower == math.inf else "No schedule was found that keeps"
        return (
            f"{finding} these links, which form a cycle, with the resources and the pauses that are allowed: {links}. "
            "Remove one of them, make its lag smaller, or raise a capacity."
        )

    def _report(self) -> None:
        if self._search.settings.method == "paper" or self.value == math.inf:
            self._search.heartbeat()
        else:
            self._search.report_round(self.value, min(self.lower, self.value), self._frame)

    def _frame(self, row: TraceRow) -> Frame:
        problem = self._search.problem
        rows = {problem.instance.names[task]: number for number, task in enumerate(problem.task.tolist())}
        spans = [Span(rows[name], start, end) for name, start, end, _ in with_lag_pieces(self._instance, self.pieces)]
        return recorder.standing(problem, spans, self._bound, "lists and CP-SAT", row)
