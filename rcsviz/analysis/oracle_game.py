"""Improve with somebody else as its oracle, on an instance whose configurations can be listed."""

from collections.abc import Sequence

import numpy as np

from rcsviz.analysis.small import all_configurations
from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.model import InputError, ResourceInstance
from rcsviz.model.numbers import show
from rcsviz.model.recording import Frame, Source
from rcsviz.model.tolerances import ROUNDING
from rcsviz.model.trace import TraceRow
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Configuration
from rcsviz.solvers import recorder
from rcsviz.solvers.paper.improve import Rule
from rcsviz.solvers.paper.potential import LOG_COLUMNS, Mix, Phase, advance, evaluate


class OracleGame:
    """One phase with line search, for tasks that all have work and neither dates nor links.

    Each step goes towards the set that is given, even where the solver would remember a better one.
    """

    def __init__(self, instance: ResourceInstance, trial: float, epsilon: float) -> None:
        self._instance = instance
        self._problem = formulate(instance)
        self._sets = all_configurations(self._problem)
        self._trial = trial
        self._alone = trial / self._problem.work  # each task's coverage if it ran all the time
        (self.t,) = Rule(epsilon=epsilon, scaling=False).phases(self._problem.rows)
        self.coverage = self._alone / self._problem.rows  # Lemma 2.2: the tasks take turns
        self.frames: list[Frame] = []
        self.shares: list[float] = []
        """Of the best pay, for each set that was given."""
        self.best_sets: list[Configuration] = []

    @property
    def length(self) -> float:
        """Of the mix, stretched until every task is complete."""
        return self._trial / float(self.coverage.min())

    @property
    def is_over(self) -> bool:
        return bool(self.frames) and self.frames[-1].row.v <= self.t

    @property
    def prices(self) -> Floats:
        return evaluate(self.coverage, self.t)[2]

    def pay(self, tasks: Sequence[int]) -> float:
        return float((self.prices * self._alone)[list(tasks)].sum())

    def best(self) -> Configuration:
        paid = self._paid()
        return max(paid, key=paid.__getitem__)

    def poorest(self, share: float) -> Configuration:
        """The worst choice of an oracle that always gets this share of the best pay: its ratio c is 1/share."""
        paid = self._paid()
        least = share * max(paid.values()) * (1 - ROUNDING)
        return min((tasks for tasks in paid if paid[tasks] >= least), key=paid.__getitem__)

    def refusal(self, tasks: Sequence[int]) -> str | None:
        """Why these tasks cannot run together, if so."""
        for supply in self._instance.supplies:
            needs = [supply.held_by(self._instance.names[task], None) for task in tasks]
            if sum(needs) > supply.capacity:
                needed = f"{' + '.join(map(show, needs))} = {show(sum(needs))}"
                return f"They need {needed} of {supply.name}, which has only {show(supply.capacity)}."
        return None

    def preview(self, tasks: Sequence[int]) -> Frame:
        """The next iteration with these tasks, whether they fit or not. No step is taken."""
        return self._iteration(tasks, self.coverage.copy())

    def play(self, tasks: Sequence[int]) -> None:
        if refusal := self.refusal(tasks):
            raise InputError(refusal)
        self.best_sets.append(self.best())
        self.shares.append(self.pay(tasks) / self.pay(self.best_sets[-1]))
        self.frames.append(self._iteration(tasks, self.coverage))

    def play_on(self, share: float) -> None:
        """To the end, which comes since each step raises the potential by a fixed amount (Lemma 2.3)."""
        while not self.is_over:
            self.play(self.poorest(share))

    def _paid(self) -> dict[Configuration, float]:
        pays = (self.prices * self._alone).tolist()
        return {tasks: sum(pays[task] for task in tasks) for tasks in self._sets}

    def _iteration(self, tasks: Sequence[int], coverage: Floats) -> Frame:
        """The solver's own kernel moves `coverage`, with the mix so far and this set as its only points."""
        prices, before, offered = self.prices, coverage.copy(), self.pay(tasks)
        upper, lower = self.length, self._trial / self.pay(self.best())
        if self.frames:
            upper = min(upper, self.frames[-1].row.upper_bound)
            lower = max(lower, self.frames[-1].row.lower_bound)
        rows = np.array(tasks, dtype=np.int64)
        mix = Mix(
            f=coverage,
            weights=np.array([1.0, 0.0]),
            block=np.zeros(2, np.int64),
            starts=np.array([0, 0, len(rows)], np.int64),
            rows=rows,
            values=self._alone[rows],
            chosen=np.zeros(1, np.int64),
            target=np.zeros(len(coverage)),
        )
        log = np.empty((1, LOG_COLUMNS))
        advance(mix, Phase(self.t, line_search=True, goal=np.inf, is_asked=True, theta=np.inf), log, Stop().flag)
        potential, v, theta, lam, tau = log[0].tolist()
        row = TraceRow(len(self.frames) + 1, 0.0, upper, lower, 0, potential, v, self.t, theta, lam, tau)
        return Frame(
            row=row,
            source=Source.VISITOR,
            priced=recorder.priced(self._problem, prices, prices * self._alone, before),
            choice=recorder.choice(self._problem, tuple(tasks), offered),
            trial=self._trial,
            offered=offered,
            current=float(prices @ before),
        )
