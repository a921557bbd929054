"""Bounds for many rigid tasks from the work that is left over at some moment, by classes of rounded demands."""

from collections.abc import Callable, Iterator

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.catalog import pricer
from rcsviz.problem.program import Problem
from rcsviz.proofs.bounds import Bound, simple_bound
from rcsviz.proofs.dated_bounds import Earnings, late_bound
from rcsviz.solvers.exact.classes import by_classes
from rcsviz.solvers.exact.rounding import rounded_down

_CLOSE_ENOUGH = 1.002
_PROMISING = 0.9  # of the best bound: the idle time before the first releases may make up the rest
_THINNING = 1.6  # each moment tried leaves this many times fewer tasks to come


class LateWork:
    def __init__(self, problem: Problem, bound: Bound, on_round: Callable[[], None], seed: int, stop: Stop) -> None:
        self.bound, self.coarse = bound, rounded_down(problem)
        self._problem, self._on_round, self._seed, self._stop = self.coarse or problem, on_round, seed, stop
        self._oracle = pricer(self._problem, stop, seed)

    def cuts(self) -> Iterator[tuple[float, Floats]]:
        """Ever later moments, with the work that cannot be done before them. Then the same from the end."""
        problem = self._problem
        for dates in (problem.release, problem.delivery):
            latest_first = np.sort(dates)[::-1]
            count = float(np.count_nonzero(dates))
            while (count := count / _THINNING) >= 1:
                moment = float(latest_first[int(count)])
                yield moment, np.clip(dates + problem.work - moment, 0.0, problem.work)

    def price(self, moment: float, left: Floats, high: float) -> Floats:
        """The prices of this much work. They raise the bound if they can. A schedule of value `high` exists."""
        problem, stop = self._problem, self._stop
        rows, prices = np.flatnonzero(left > 1e-6 * problem.work), np.zeros(problem.rows)
        rest = problem.part(rows, left)
        own = simple_bound(rest, stop)
        if self.coarse:
            own = by_classes(rest, own, _CLOSE_ENOUGH, lambda *_: self._on_round(), self._seed, stop).bound
        prices[rows] = own.prices
        self.bound = self.bound.better(late_bound(problem, prices))
        if problem.has_dates and moment + own.value > _PROMISING * self.bound.value:
            self.bound = Earnings(problem, prices, lambda own: self._oracle(own).bound, stop).push(self.bound, high)
        return prices
