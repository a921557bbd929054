"""Folds a knapsack's dimensions into one, for upper bounds and for ranking items."""

import numpy as np

from rcsviz.compiled.arrays import Floats, FloatTable, Ints
from rcsviz.compiled.helpers import descending
from rcsviz.compiled.kernels import kernel

_ROUNDS = 16


@kernel
def surrogate(profits: Floats, shares: FloatTable, repeats: Ints) -> tuple[Floats, Ints, float]:
    """Sizes in a knapsack of capacity 1 that every configuration fits, the items by profit ÷ size, and
    the value of filling that knapsack fractionally. Multiplicative updates look for the tightest mix."""
    items, dimensions = shares.shape
    mix, loads = np.empty(dimensions), np.empty(dimensions)
    sizes, best_sizes, density = np.empty(items), np.empty(items), np.empty(items)
    # Round 0 tries the best single dimension, which is exact when prices are proportional to one resource.
    single, lowest = 0, np.inf
    for d in range(dimensions):
        highest = 0.0
        for i in range(items):
            highest = max(highest, profits[i] / (shares[i, d] + 1e-100))
        if highest < lowest:
            single, lowest = d, highest
    best, best_order = np.inf, np.empty(0, np.int64)
    for attempt in range(_ROUNDS if dimensions > 1 else 1):
        for d in range(dimensions):
            if attempt < 2:
                mix[d] = 1 / dimensions if attempt else 1.0 * (d == single)
            loads[d] = 0.0
        for i in range(items):
            sizes[i] = 0.0
            for d in range(dimensions):
                sizes[i] += mix[d] * shares[i, d]
            density[i] = profits[i] / (sizes[i] + 1e-100)
        order = descending(density)
        room, value = 1.0, 0.0
        for i in order:
            taken = min(float(repeats[i]), room / (sizes[i] + 1e-100))
            value += taken * profits[i]
            room -= taken * sizes[i]
            for d in range(dimensions):
                loads[d] += taken * shares[i, d]
            if taken < repeats[i]:
                break
        if value < best:
            best, best_order = value, order
            sizes, best_sizes = best_sizes, sizes
        total = 0.0
        for d in range(dimensions):
            mix[d] *= np.exp(min(loads[d] - 1, 1.0) * 3 / (attempt + 2))
            total += mix[d]
        for d in range(dimensions):
            mix[d] /= total
    return best_sizes, best_order, best * (1 + 1e-12)
