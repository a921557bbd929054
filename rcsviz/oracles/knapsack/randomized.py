"""Randomised rounding for any number of resources (Theorem 4.1) and for large capacities (Theorem 4.2).

Both scale the relaxation's solution down, draw each item with that probability, and draw again until the
value reaches the relaxation's ÷ c. So each answer certifies its own ratio.
"""

import math

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.knapsack.relaxation import Relaxation
from rcsviz.oracles.protocol import EMPTY, Answer, answer
from rcsviz.oracles.tuning import SCHEME
from rcsviz.problem.packing import Packing


def smallest_capacity(packing: Packing) -> float:
    """c_min: the least capacity once each resource's largest demand is scaled to 1."""
    return float((packing.capacity / np.maximum(packing.weights.max(axis=0, initial=0), 1)).min(initial=math.inf))


def damping(packing: Packing) -> float:
    """γ such that, drawing with x/γ, an item survives the repair with probability at least 1/2.

    The repair drops an item if it overfills a resource together with the drawn items at least as large.
    With B = c_min and b = ⌊B⌋, those others then sum to over b − 1 + 1/(b + 1), so the sum of all products
    of b of their sizes is at least 1/(b + 1). Its mean is at most (B/γ)^b / b!. Markov's inequality and a
    union bound over the s resources do the rest. So c = 2γ = O(s^(1/b)).
    """
    capacity = smallest_capacity(packing)
    if math.isinf(capacity):
        return 1.0
    b = math.floor(capacity)
    # A resource with a larger capacity is no worse: its sizes, scaled to capacity B, are still at most 1.
    return capacity * math.exp((math.log(2 * packing.dimensions * (b + 1)) - math.lgamma(b + 1)) / b)


def capacity_needed(packing: Packing, accuracy: float) -> float:
    return 12 / accuracy**2 * math.log(2 * max(packing.dimensions, 1))


class RandomRounding:
    def __init__(self, packing: Packing, scale: float, ratio: float, seed: int, stop: Stop) -> None:
        self._packing = packing
        self._scale = scale
        self._ratio = ratio
        self._stop = stop
        self._relaxation = Relaxation(packing, stop)
        self._random = np.random.default_rng(seed)

    @classmethod
    def for_any_capacity(cls, packing: Packing, seed: int, stop: Stop) -> "RandomRounding":
        return cls(packing, 1 / damping(packing), 2 * damping(packing), seed, stop)

    @classmethod
    def for_large_capacities(cls, packing: Packing, accuracy: float, seed: int, stop: Stop) -> "RandomRounding":
        """Scaled by 1 − δ/2, a resource overflows with probability under 1/(2s), by Chernoff's bound."""
        return cls(packing, 1 - accuracy / 2, 1 / (1 - accuracy), seed, stop)

    def __call__(self, profits: Floats) -> Answer:
        relaxed = self._relaxation.solve(profits)
        support = np.flatnonzero(relaxed.taken > 0)
        best = EMPTY._replace(bound=relaxed.bound)
        for draw in range(SCHEME.most_draws):
            keeps_ratio = best.value * self._ratio >= relaxed.bound
            if self._stop.is_set() or (keeps_ratio and draw >= SCHEME.fewest_draws):
                break
            drawn = support[self._random.random(len(support)) < self._scale * relaxed.taken[support]]
            if profits[drawn].sum() > best.value:
                best = max(best, answer(self._repaired(drawn), profits, relaxed.bound), key=lambda found: found.value)
        return best

    def _repaired(self, drawn: Ints) -> Ints:
        kept = np.ones(len(drawn), dtype=bool)
        for weights, capacity in zip(self._packing.weights[drawn].T, self._packing.capacity, strict=True):
            order = np.argsort(-weights, kind="stable")
            overflowing = np.cumsum(weights[order].astype(object)) > capacity
            kept[order[overflowing & (weights[order] > 0)]] = False
        return drawn[kept]
