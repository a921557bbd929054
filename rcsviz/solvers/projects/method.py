"""The exact method for projects. Branch and price raises the bound, while two searches lower the value.

They take turns by the work that they have done, not by the clock, so a run that is not stopped repeats exactly.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from rcsviz.compiled.stop import stopping_after
from rcsviz.model import Result
from rcsviz.oracles.catalog import pricer
from rcsviz.problem.program import Problem
from rcsviz.problem.project import rows_with_steps, with_steps
from rcsviz.proofs.bounds import Bound, simple_bound
from rcsviz.proofs.project_bounds import keeps_order, longest_chain, opening_bound
from rcsviz.schedule import serial
from rcsviz.schedule.spans import Span, value_of
from rcsviz.schedule.steps import as_slots, as_spans
from rcsviz.solvers.exact.column_generation import Generation
from rcsviz.solvers.exact.warm_start import configurations_of, warm_start
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.outcome import Outcome
from rcsviz.solvers.projects import evolution, tree
from rcsviz.solvers.projects.evolution import Evolution, list_of
from rcsviz.solvers.projects.tree import CLOSED, Tree
from rcsviz.solvers.projects.windows import Windows, slots_in

KERNELS = (serial.serial_pieces, *evolution.KERNELS, *tree.KERNELS)
USUAL_SECONDS = 60
_MOST_FOR_A_TREE, _MOST_FOR_A_PROGRAM, _MOST_FOR_WINDOWS = 260, 3_000, 4_000  # rows
_MOST_WITHIN_REACH = 100  # rows; beyond, a proof is unlikely, and schedules matter more
_FIRST_TURN, _LONGEST_TURN = 4e6, 3e8  # in the unit of `Tree.work`


class ProjectSearch:
    def __init__(
        self, problem: Problem, monitor: Monitor, seed: int, on_schedule: Callable[[list[Span]], None] | None = None
    ) -> None:
        self._on_schedule = on_schedule
        self._problem, self._monitor, self._seed, self._stop = problem, monitor, seed, monitor.stop
        self.bound = opening_bound(problem, self._stop)
        self.lower = max(self.bound.value, problem.idle_bound)
        self.spans: list[Span] = []
        self.value = math.inf
        self._lists = [Evolution(problem, preemptive=way, seed=seed, stop=self._stop) for way in (False, True)]
        self._rows = rows_with_steps(problem)
        self._project = with_steps(problem) if self._rows <= _MOST_FOR_WINDOWS else None
        self._tree: Tree | None = None
        self._allowance = 0.0  # the tree's work so far, as planned
        self._windows: Windows | None = None

    @property
    def is_over(self) -> bool:
        return self.value <= self.lower * CLOSED or self._stop.is_set()

    def solve(self, start: Result | None) -> Outcome:
        if start:
            earlier = warm_start(self._problem, start)
            if earlier.spans and keeps_order(self._problem, earlier.spans):
                self._offer(earlier.spans)
            self.learn_from(earlier.sketch)
        self.breed(_FIRST_TURN)
        self._report()
        if self._rows > _MOST_FOR_A_TREE and not self.is_over:
            self._bound_without_a_tree()
        turn = _FIRST_TURN
        while not self.is_over:
            self._branch(turn * (2 if self._rows <= _MOST_WITHIN_REACH else 0.7))
            self._report()
            self.breed(turn / 2)
            self.polish(1.5 * turn)
            self._report()
            turn = min(2 * turn, _LONGEST_TURN)
            if self._tree and self._tree.is_exhausted:
                break
        return self._outcome()

    def learn_from(self, spans: Sequence[Span]) -> None:
        """Take the order of a schedule that need not be valid."""
        for lists in self._lists if spans else ():
            lists.add(list_of(self._problem, spans))

    def breed(self, work: float) -> None:
        """A schedule without preemptions goes first, and stays unless one with them is shorter."""
        for lists, share in zip(self._lists, (0.2, 0.8), strict=True):
            lists.grow_to(1)
            if lists.value > self.lower * CLOSED and not self.is_over:
                lists.breed(share * work, self.lower * CLOSED)
            if lists.value * CLOSED < self.value:
                self._offer(lists.spans())
            if self.is_over:
                return

    def polish(self, work: float) -> None:
        if self._project is None or self.is_over:
            return
        if self._windows is None or self._windows.value > self.value * CLOSED:
            self._windows = Windows(
                self._project, as_slots(self._problem, self.spans), self._seed + self._monitor.iterations, self._stop
            )
        self._windows.search(self._windows.work + work, self.lower * CLOSED)
        self._offer(as_spans(self._problem, self._windows.slots))

    def _branch(self, work: float) -> None:
        if self._project is None or self._rows > _MOST_FOR_A_TREE:
            return
        if self._tree is None:
            self._tree = Tree(self._project, self.value, self._stop)
            known = longest_chain(self._problem).better(simple_bound(self._undated, self._stop))
            prices = np.pad(known.prices, (0, self._rows - self._problem.rows))
            self._tree.start(Bound(float(prices @ self._project.work), prices))
            if not self._problem.has_dates:
                self.bound = self.bound.better(self._tree.root.bound)
        self._tree.cutoff = min(self._tree.cutoff, self.value)
        self._allowance += work
        self._tree.search(self._allowance)
        if self._tree.plan:
            self._offer(as_spans(self._problem, slots_in(self._tree.plan, np.arange(self._rows))))
        self.lower = max(self.lower, min(self._tree.bound, self.value))

    @property
    def _undated(self) -> Problem:
        return replace(self._problem, release=0 * self._problem.release, delivery=0 * self._problem.delivery)

    def _bound_without_a_tree(self) -> None:
        """Column generation on the antichain program, for a quarter of the time at most."""
        if self._problem.rows > _MOST_FOR_A_PROGRAM:
            return
        stop = self._stop.child()
        with stopping_after(self._monitor.seconds_left / 4, stop):
            generation = Generation(self._undated, pricer(self._problem, stop, self._seed), self.bound, stop)
            columns = [(items, 0) for items in configurations_of(self.spans)]
            generation.run(columns, lambda _, lower: self._monitor.round(self.value, lower))
        self.bound = generation.bound
        self.lower = max(self.lower, self.bound.value)

    def _offer(self, spans: Sequence[Span]) -> None:
        value = value_of(self._problem, spans)
        if value * CLOSED < self.value:
            self.spans, self.value = list(spans), value
            if self._on_schedule:
                self._on_schedule(self.spans)

    def _report(self) -> None:
        self._monitor.round(max(self.value, self._problem.idle_bound), self.lower)

    def _outcome(self) -> Outcome:
        outcome = Outcome(self.spans, self.bound, finished=not self._stop.is_set())
        if self._tree is None or self.lower <= max(self.bound.value, self._problem.idle_bound) * CLOSED:
            return outcome
        branching, proved = self._tree.proof(self.lower)
        checked = max(proved, self.bound.value, self._problem.idle_bound)
        return replace(
            outcome,
            bound=Bound(self.lower, self.bound.prices),
            branching=branching if proved > self.bound.value else (),
            checked_bound=None if checked * CLOSED**2 >= self.lower else checked,
        )
