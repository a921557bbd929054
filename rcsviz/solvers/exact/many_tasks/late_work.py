"""Bounds for many rigid tasks from the work that is left over at some moment, by classes of rounded demands."""

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model.tolerances import WORK_TOLERANCE
from rcsviz.oracles.catalog import pricer
from rcsviz.proofs.bounds import simple_bound
from rcsviz.proofs.dated_bounds import Earnings, late_bound
from rcsviz.solvers.exact.many_tasks.classes import ClassSolver
from rcsviz.solvers.exact.many_tasks.rounding import rounded_down
from rcsviz.solvers.search import Search


class LateWork:
    def __init__(self, search: Search) -> None:
        self._search = search
        self._tuning = search.tuning.dispatching
        self.coarse = rounded_down(search.problem, self._tuning)
        self._problem = self.coarse or search.problem
        self._oracle = pricer(self._problem, search.stop, search.seed)

    def raise_the_bound(self) -> None:
        """Price the work that cannot be done before ever later moments. Then do the same from the end."""
        problem = self._problem
        for dates in (problem.release, problem.delivery):
            latest_first = np.sort(dates)[::-1]
            still_to_come = np.count_nonzero(dates) / self._tuning.thinning
            while still_to_come >= 1 and not self._search.is_over:
                moment = float(latest_first[int(still_to_come)])
                self.price(moment, np.clip(dates + problem.work - moment, 0.0, problem.work))
                still_to_come /= self._tuning.thinning

    def price(self, moment: float, left: Floats) -> Floats:
        """The prices of this much work. They raise the search's bound if they can."""
        search, problem = self._search, self._problem
        rows = np.flatnonzero(left > WORK_TOLERANCE * problem.work)
        rest = problem.part(rows, left)
        rest_bound = simple_bound(rest, search.stop)
        if self.coarse:
            solver = ClassSolver(search.tuning, search.seed, search.stop)
            rest_bound = solver.solve(rest, rest_bound, self._tuning.price_gap, search.heartbeat).bound
        prices = np.zeros(problem.rows)
        prices[rows] = rest_bound.prices

        best = search.best
        best.offer_bound(late_bound(problem, prices))
        if problem.has_dates and moment + rest_bound.value > self._tuning.promising * best.bound.value:
            earnings = Earnings(problem, prices, lambda profits: self._oracle(profits).bound, search.stop)
            best.offer_bound(earnings.push(best.bound, best.value))
        return prices
