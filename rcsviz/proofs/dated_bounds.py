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
from rcsviz.model.tolerances import LP_NOISE, PROOF_MARGIN, ROUNDING
from rcsviz.problem.program import Problem
from rcsviz.problem.time_blocks import Blocks
from rcsviz.proofs.bounds import Bound, area_prices, longest_task, simple_bound

_MOST_DIMENSIONS_TRIED = 8  # with more resources, only the best simple bound is applied to late work
_DELIVERY_TIMES_TRIED = 30


class Earnings:
    """G for fixed prices. `best` bounds what a configuration earns, given the prices of the available rows."""

    def __init__(self, problem: Problem, prices: Floats, best: Callable[[Floats], float], stop: Stop) -> None:
        self._problem = problem
        self._prices = prices
        self._best = best
        self._stop = stop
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
        return self(value) < self.price_of_work * (1 - ROUNDING)

    def push(self, known: Bound, high: float) -> Bound:
        """The highest bound that these prices prove, if it is above `known`. A schedule of value `high` exists."""
        if not self._falls_short(known.value):
            return known
        low, high = self._linear_stretch(known.value, high)
        at_low, at_high = self(low), self(high)
        if self._stop.is_set() or not at_high > at_low:
            return known.better(Bound(low, self._prices))
        slope = (at_high - at_low) / (high - low)
        root = min(high, low + (self.price_of_work - at_low) / slope)
        proved = root if self.rules_out(root * (1 - PROOF_MARGIN)) else low
        # Scaled like this, a price is what a unit of work adds to the bound.
        return known.better(Bound(proved, self._prices / slope))

    def _falls_short(self, value: float) -> bool:
        return self(value) < self.price_of_work * (1 - LP_NOISE)

    def _linear_stretch(self, low: float, high: float) -> tuple[float, float]:
        """The two neighbouring corners between which G reaches the price of all work, by bisection."""
        is_priced = self._prices > 0
        releases = np.unique(self._problem.release[is_priced])
        deliveries = np.unique(self._problem.delivery[is_priced])
        while not self._stop.is_set():
            corner = _corner_between(releases, deliveries, low, high)
            if corner is None:
                break
            if self._falls_short(corner):
                low = corner
            else:
                high = corner
        return low, high


def _corner_between(release: Floats, delivery: Floats, low: float, high: float) -> float | None:
    """The sum r_i + q_j strictly between the two that is nearest to their middle."""
    middle = (low + high) / 2
    after = np.searchsorted(release, middle - delivery)
    sums = (release[np.clip([after - 1, after], 0, len(release) - 1)] + delivery).ravel()
    inside = sums[(sums > low * (1 + ROUNDING)) & (sums < high * (1 - ROUNDING))]
    return float(inside[np.abs(inside - middle).argmin()]) if len(inside) else None


def opening_bound(problem: Problem, high: float, stop: Stop) -> Bound:
    """The simple bounds, each applied to the tasks that are released late and delivered long enough."""
    best = longest_task(problem)
    undated = replace(problem, release=np.zeros(problem.rows), delivery=np.zeros(problem.rows))
    families = [simple_bound(undated, stop).prices]
    if problem.knapsack.dimensions <= _MOST_DIMENSIONS_TRIED:
        families += list(area_prices(problem).T)
    for prices in families:
        late = late_bound(problem, prices)
        best = best.better(Bound(min(high, late.value), late.prices))
    return best


def late_bound(problem: Problem, prices: Floats) -> Bound:
    """Prices at which no configuration earns more than 1, applied to the work that is released after some moment
    and has some delivery time or more."""
    best = Bound(0.0, prices)
    latest_first = np.argsort(-problem.release, kind="stable")
    for tail in np.unique(np.quantile(problem.delivery, np.linspace(0, 1, _DELIVERY_TIMES_TRIED), method="lower")):
        kept = np.where(problem.delivery >= tail, prices, 0.0)[latest_first]
        work = np.cumsum(kept * problem.work[latest_first])
        values = np.where(work > 0, problem.release[latest_first] + work + tail, 0.0)
        kept[values.argmax() + 1 :] = 0.0
        best = best.better(Bound(float(values.max()), kept[np.argsort(latest_first)]))
    return best
