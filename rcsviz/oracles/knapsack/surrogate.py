"""Folds a knapsack's dimensions into one, for upper bounds and for ranking items."""

import numpy as np

from rcsviz.compiled.arrays import Floats, FloatTable, Ints
from rcsviz.compiled.helpers import descending, set_all
from rcsviz.compiled.kernels import kernel, step
from rcsviz.model.tolerances import NOT_ZERO, ROUNDING
from rcsviz.oracles.tuning import KNAPSACK


@kernel
def surrogate(profits: Floats, shares: FloatTable, repeats: Ints) -> tuple[Floats, Ints, float]:
    """Sizes in a knapsack of capacity 1 that every configuration fits, the items by profit ÷ size, and the value of
    filling that knapsack fractionally.

    The sizes are a mix of the dimensions. The best single one is tried first, which is exact when prices are
    proportional to one resource. Then multiplicative updates look for the tightest mix, starting from an even one.
    """
    items, dimensions = shares.shape
    mix = np.zeros(dimensions)
    if dimensions > 0:
        mix[_tightest_dimension(profits, shares)] = 1.0
    loads = np.empty(dimensions)
    sizes = np.empty(items)
    density = np.empty(items)
    best, best_sizes, best_order = np.inf, np.empty(items), np.empty(0, np.int64)
    rounds = KNAPSACK.surrogate_rounds if dimensions > 1 else 1
    for attempt in range(rounds):
        for item in range(items):
            sizes[item] = 0.0
            for d in range(dimensions):
                sizes[item] += mix[d] * shares[item, d]
            density[item] = profits[item] / (sizes[item] + NOT_ZERO)
        order = descending(density)
        value = _fill_fractionally(profits, shares, repeats, sizes, order, loads)
        if value < best:
            best, best_order = value, order
            sizes, best_sizes = best_sizes, sizes
        if attempt == 0:
            set_all(mix, 1 / max(dimensions, 1))
        else:
            _favour_the_overfilled(mix, loads, attempt)
    return best_sizes, best_order, best * (1 + ROUNDING)


@step
def _tightest_dimension(profits: Floats, shares: FloatTable) -> int:
    """The one in which the best profit ÷ share is least."""
    tightest, lowest = 0, np.inf
    for d in range(shares.shape[1]):
        highest = 0.0
        for item in range(len(profits)):
            highest = max(highest, profits[item] / (shares[item, d] + NOT_ZERO))
        if highest < lowest:
            tightest, lowest = d, highest
    return tightest


@step
def _fill_fractionally(
    profits: Floats, shares: FloatTable, repeats: Ints, sizes: Floats, order: Ints, loads: Floats
) -> float:
    """Returns the value, and sets the loads that it puts on the real dimensions."""
    set_all(loads, 0.0)
    room, value = 1.0, 0.0
    for item in order:
        taken = min(float(repeats[item]), room / (sizes[item] + NOT_ZERO))
        value += taken * profits[item]
        room -= taken * sizes[item]
        for d in range(len(loads)):
            loads[d] += taken * shares[item, d]
        if taken < repeats[item]:
            break
    return value


@step
def _favour_the_overfilled(mix: Floats, loads: Floats, attempt: int) -> None:
    total = 0.0
    for d in range(len(mix)):
        mix[d] *= np.exp(min(loads[d] - 1, 1.0) * 3 / (attempt + 2))
        total += mix[d]
    for d in range(len(mix)):
        mix[d] /= total
