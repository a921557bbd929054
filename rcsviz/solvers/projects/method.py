"""The exact method for projects. Branch and price raises the bound, while two searches lower the value.

They take turns by the work that they have done, not by the clock, so a run that is not stopped repeats exactly.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from rcsviz.compiled.stop import stopping_after
from rcsviz.model import Result
from rcsviz.oracles.catalog import pricer
from rcsviz.problem.program import Problem
from rcsviz.problem.project import Project, rows_with_steps, with_steps
from rcsviz.proofs.bounds import Bound, simple_bound
from rcsviz.proofs.project_bounds import keeps_order, longest_chain, opening_bound
from rcsviz.schedule import serial
from rcsviz.schedule.spans import Span, value_of
from rcsviz.schedule.steps import as_slots, as_spans
from rcsviz.solvers import recorder
from rcsviz.solvers.best import Best
from rcsviz.solvers.exact.column_generation import Generation
from rcsviz.solvers.exact.warm_start import configurations_of, warm_start
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.outcome import Outcome
from rcsviz.solvers.projects import evolution, tree
from rcsviz.solvers.projects.evolution import Evolution, list_of
from rcsviz.solvers.projects.plan import SAME_LENGTH, slots_in
from rcsviz.solvers.projects.tree import Tree
from rcsviz.solvers.projects.tuning import SEARCH
from rcsviz.solvers.projects.windows import Windows

KERNELS = (serial.serial_pieces, *evolution.KERNELS, *tree.KERNELS)
USUAL_SECONDS = 60  # for a project or a budget without a time limit, whose search might never end


class ProjectSearch:
    def __init__(self, problem: Problem, monitor: Monitor, seed: int, best: Best | None = None) -> None:
        """`best` is told of each better schedule and bound."""
        self._problem = problem
        self._monitor = monitor
        self._stop = monitor.stop
        self._seed = seed
        self._best = best
        self.bound = opening_bound(problem, self._stop)
        self.lower = max(self.bound.value, problem.idle_bound)
        self.spans: list[Span] = []
        self.value = math.inf
        self._evolutions = [
            Evolution(problem, preemptive=preemptive, seed=seed, stop=self._stop) for preemptive in (False, True)
        ]
        self._rows = rows_with_steps(problem)
        self._project = with_steps(problem) if self._rows <= SEARCH.most_for_windows else None
        self._tree: Tree | None = None
        self._allowance = 0.0  # the tree's work so far, as planned
        self._windows: Windows | None = None

    @property
    def _enough(self) -> float:
        return self.lower * SAME_LENGTH

    @property
    def is_over(self) -> bool:
        return self.value <= self._enough or self._stop.is_set()

    def solve(self, start: Result | None) -> Outcome:
        if start:
            earlier = warm_start(self._problem, start)
            if earlier.spans and keeps_order(self._problem, earlier.spans):
                self._offer(earlier.spans)
            self.learn_from(earlier.sketch)
        self.breed(SEARCH.first_turn)
        self._report("genetic search")
        if SEARCH.most_for_a_tree < self._rows and self._problem.rows <= SEARCH.most_for_a_program and not self.is_over:
            self._bound_without_a_tree()
        is_within_reach = self._rows <= SEARCH.most_within_reach
        branching = SEARCH.branching_within_reach if is_within_reach else SEARCH.branching_beyond
        turn = SEARCH.first_turn
        while not self.is_over:
            self._branch(branching * turn)
            self._report("branch and price")
            self.breed(SEARCH.breeding * turn)
            self.polish(SEARCH.polishing * turn)
            self._report("genetic search and windows")
            turn = min(2 * turn, SEARCH.longest_turn)
            if self._tree and self._tree.is_exhausted:
                break
        return self._outcome()

    def learn_from(self, spans: Sequence[Span]) -> None:
        """Take the order of a schedule that need not be valid."""
        if spans:
            for lists in self._evolutions:
                lists.add(list_of(self._problem, spans))

    def breed(self, work: float) -> None:
        """A schedule without preemptions goes first, and stays unless one with them is shorter."""
        for lists, share in zip(self._evolutions, SEARCH.shares_of_breeding, strict=True):
            lists.grow_to(1)
            if lists.value > self._enough and not self.is_over:
                lists.breed(share * work, self._enough)
            if lists.value * SAME_LENGTH < self.value:
                self._offer(lists.spans())
            if self.is_over:
                return

    def polish(self, work: float) -> None:
        if self._project is None or self.is_over:
            return
        if self._windows is None or self._windows.value > self.value * SAME_LENGTH:
            seed = self._seed + self._monitor.iterations
            self._windows = Windows(self._project, as_slots(self._problem, self.spans), seed, self._stop)
        self._windows.search(self._windows.work + work, self._enough)
        self._offer(as_spans(self._problem, self._windows.slots))

    def _branch(self, work: float) -> None:
        if self._project is None or self._rows > SEARCH.most_for_a_tree:
            return
        if self._tree is None:
            self._tree = self._plant_tree(self._project)
        self._tree.cutoff = min(self._tree.cutoff, self.value)
        self._allowance += work
        self._tree.search(self._allowance)
        if self._tree.plan:
            self._offer(as_spans(self._problem, slots_in(self._tree.plan, np.arange(self._rows))))
        self.lower = max(self.lower, min(self._tree.bound, self.value))

    def _plant_tree(self, project: Project) -> Tree:
        known = longest_chain(self._problem).better(simple_bound(self._undated, self._stop))
        prices = np.pad(known.prices, (0, self._rows - self._problem.rows))
        planted = Tree(project, self.value, self._stop)
        planted.start(Bound(float(prices @ project.work), prices))
        if not self._problem.has_dates:
            self.bound = self.bound.better(planted.root.bound)
        return planted

    @property
    def _undated(self) -> Problem:
        problem = self._problem
        return replace(problem, release=np.zeros_like(problem.release), delivery=np.zeros_like(problem.delivery))

    def _bound_without_a_tree(self) -> None:
        """Column generation on the antichain program."""
        stop = self._stop.child()
        with stopping_after(self._monitor.seconds_left * SEARCH.share_for_a_program, stop):
            generation = Generation(self._undated, pricer(self._problem, stop, self._seed), self.bound, stop)
            columns = [(items, 0) for items in configurations_of(self.spans)]
            generation.run(columns, lambda _, lower, scene: self._report("column generation", lower))
        self.bound = generation.bound
        self.lower = max(self.lower, self.bound.value)

    def _offer(self, spans: Sequence[Span]) -> None:
        value = value_of(self._problem, spans)
        if value * SAME_LENGTH < self.value:
            self.spans = list(spans)
            self.value = value
            if self._best:
                self._best.offer(self.spans)
                self._best.offer_bound(self.bound)

    def _report(self, doing: str, lower: float = 0.0) -> None:
        scene = partial(recorder.standing, self._problem, self.spans, self.bound, doing)
        self._monitor.round(max(self.value, self._problem.idle_bound), max(self.lower, lower), scene)

    def _outcome(self) -> Outcome:
        outcome = Outcome(self.spans, self.bound, finished=not self._stop.is_set())
        if self._tree is None or self.lower <= max(self.bound.value, self._problem.idle_bound) * SAME_LENGTH:
            return outcome
        branching, proved = self._tree.proof(self.lower)
        checked = max(proved, self.bound.value, self._problem.idle_bound)
        return replace(
            outcome,
            bound=Bound(self.lower, self.bound.prices),
            branching=branching if proved > self.bound.value else (),
            checked_bound=None if checked * SAME_LENGTH**2 >= self.lower else checked,
        )
