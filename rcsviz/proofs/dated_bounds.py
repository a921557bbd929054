"""Lower bounds with release and delivery times (Theorem 4.8).

At given prices, a schedule that ends by L can earn at most G(L): each block's length times its best
configuration. If that is less than the price of all work, the optimum is above L. G is piecewise linear,
with corners only where some L − q_j passes some r_i.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.problem.program import Problem
from rcsviz.problem.time_blocks import Blocks
from rcsviz.proofs.bounds import Bound, area_prices, longest_task, simple_bound

PROOF_MARGIN = 5e-7  # G is tested this far below a bound: at the bound itself, earning and price are equal


class Earnings:
    """G for fixed prices. `best` bounds what a configuration earns, given the prices of the available rows."""

    def __init__(self, problem: Problem, prices: Floats, best: Callable[[Floats], float], stop: Stop) -> None:
        self._problem, self._prices, self._best, self._stop = problem, prices, best, stop
        self._known: dict[bytes, float] = {}
        self.price_of_work = float(prices @ problem.work)

    def __call__(self, value: float) -> float:
        blocks = Blocks.within(self._problem, value, self._prices > 0)
        total = 0.0
        for low, high, earning in blocks.runs(self._earning):
            if self._stop.is_set():
                return math.inf
            total += earning * blocks.lengths[low : high + 1].sum()
        return float(total)

    def _earning(self, available: NDArray[np.bool_]) -> float:
        prices = np.where(available, self._prices, 0.0)
        key = np.packbits(prices > 0).tobytes()
        if key not in self._known:
            self._known[key] = self._best(prices) if prices.any() else 0.0
        return self._known[key]

    def rules_out(self, value: float) -> bool:
        return self(value) < self.price_of_work * (1 - 1e-12)

    def push(self, known: Bound, high: float) -> Bound:
        """The highest bound that these prices prove, if it is above `known`. A schedule of value `high` exists."""
        low, short = known.value, self.price_of_work * (1 - 1e-9)
        if not self(low) < short:
            return known
        priced = self._prices > 0
        release, delivery = np.unique(self._problem.release[priced]), np.unique(self._problem.delivery[priced])
        while (corner := _corner_between(release, delivery, low, high)) and not self._stop.is_set():
            low, high = (corner, high) if self(corner) < short else (low, corner)
        at_low, at_high = self(low), self(high)
        if self._stop.is_set() or not at_high > at_low:
            return known.better(Bound(low, self._prices))
        slope = (at_high - at_low) / (high - low)
        root = min(high, low + (self.price_of_work - at_low) / slope)
        # Scaled like this, a price is what a unit of work adds to the bound.
        return known.better(Bound(root if self.rules_out(root * (1 - PROOF_MARGIN)) else low, self._prices / slope))


def _corner_between(release: Floats, delivery: Floats, low: float, high: float) -> float | None:
    """The sum r_i + q_j strictly between the two that is nearest to their middle."""
    middle = (low + high) / 2
    after = np.searchsorted(release, middle - delivery)
    sums = (release[np.clip([after - 1, after], 0, len(release) - 1)] + delivery).ravel()
    inside = sums[(sums > low * (1 + 1e-12)) & (sums < high * (1 - 1e-12))]
    return float(inside[np.abs(inside - middle).argmin()]) if len(inside) else None


def opening_bound(problem: Problem, high: float, stop: Stop) -> Bound:
    """The simple bounds, each applied to the tasks that are released late and delivered long enough."""
    best = longest_task(problem)
    families = [simple_bound(replace(problem, release=0 * problem.release, delivery=0 * problem.delivery), stop).prices]
    if problem.knapsack.dimensions <= 8:
        families += list(area_prices(problem).T)
    for prices in families:
        late = late_bound(problem, prices)
        best = best.better(Bound(min(high, late.value), late.prices))
    return best


def late_bound(problem: Problem, prices: Floats) -> Bound:
    """Prices at which no configuration earns more than 1, applied to the work that is released after some moment
    and has some delivery time or more."""
    best, late = Bound(0.0, prices), np.argsort(-problem.release, kind="stable")
    for tail in np.unique(np.quantile(problem.delivery, np.linspace(0, 1, 30), method="lower")):
        kept = np.where(problem.delivery >= tail, prices, 0.0)[late]
        work = np.cumsum(kept * problem.work[late])
        values = np.where(work > 0, problem.release[late] + work + tail, 0.0)
        kept[values.argmax() + 1 :] = 0.0
        best = best.better(Bound(float(values.max()), kept[np.argsort(late)]))
    return best
