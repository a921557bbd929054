"""Where the strategies meet: the best schedule and the best bound, each checked when it is handed in."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from rcsviz.model.tolerances import LP_NOISE, SAME
from rcsviz.problem.program import Problem
from rcsviz.proofs.bounds import Bound
from rcsviz.schedule.checks import fault_in
from rcsviz.schedule.spans import Span, value_of

NO_GAP = 1 + 2 * LP_NOISE
"""A value within this ratio of a bound meets it: each may be off by a linear program's noise."""

_MOST_KEPT = 4  # schedules, since a long search finds hundreds


class Best:
    def __init__(self, problem: Problem, on_fault: Callable[[str], None], bound: Bound | None = None) -> None:
        """`on_fault` is told why something was refused. A `bound` given here is taken on trust: it may be that of a
        larger problem, of which this is a part."""
        self._problem = problem
        self._on_fault = on_fault
        self._bounds = [bound or Bound(0.0, np.zeros(problem.rows))]
        self.value = math.inf
        self.schedules: list[list[Span]] = []
        """The best first. The others are there to fall back on, and the last is the first that was found."""

    @property
    def spans(self) -> list[Span]:
        return self.schedules[0]

    @property
    def bound(self) -> Bound:
        return self._bounds[-1]

    @property
    def gap(self) -> float:
        return self.value / self.bound.value - 1 if self.bound.value else math.inf

    @property
    def is_optimal(self) -> bool:
        return self.value <= self.bound.value * NO_GAP

    def offer(self, spans: Sequence[Span] | None) -> None:
        """Keep the schedule if it is valid and shorter. Of two equally long ones the earlier stays."""
        if not spans or value_of(self._problem, spans) * NO_GAP >= self.value:
            return
        if fault := fault_in(self._problem, spans):
            self._on_fault(fault)
        else:
            self.adopt(spans)

    def adopt(self, spans: Sequence[Span]) -> None:
        """Make it the best without a check: for a part of a schedule that has had one."""
        self.value = value_of(self._problem, spans)
        self.schedules.insert(0, list(spans))
        if len(self.schedules) > _MOST_KEPT:
            del self.schedules[-2]

    def offer_bound(self, bound: Bound) -> None:
        """Keep the bound if it is higher and plausible. To replay its proof would take as long as to find it."""
        if self.bound.better(bound) is self.bound:
            return
        if not (math.isfinite(bound.value) and np.isfinite(bound.prices).all()):
            self._on_fault("A bound or its prices are no numbers.")
        elif bound.value > self.value * SAME and bound.value > self._problem.idle_bound * SAME:
            self._on_fault(f"The bound {bound.value:g} is above a schedule's value.")
        else:
            self._bounds.append(bound)

    def bound_up_to(self, value: float) -> Bound:
        """The best bound that a schedule of this value does not refute."""
        return next(bound for bound in reversed(self._bounds) if bound.value <= value * SAME)
