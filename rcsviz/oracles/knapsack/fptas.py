"""Profit scaling for the plain, cardinality-constrained and multiple-choice knapsack (4.6, 4.7, 5.1)."""

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.kernels import kernel
from rcsviz.compiled.stop import Stop, halted
from rcsviz.oracles.knapsack.greedy import GreedyKnapsack
from rcsviz.oracles.protocol import Answer, answer
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Problem

MOST_CELLS = 100_000_000


def shape(packing: Packing) -> tuple[Ints, int, int] | None:
    """The weights, capacity and most items (0 for any number) of a knapsack that this scheme covers."""
    counting = [d for d in range(packing.dimensions) if (packing.weights[:, d] == 1).all()]
    weighing = [d for d in range(packing.dimensions) if d not in counting]
    if len(weighing) > 1:
        return None
    if not weighing and not counting:
        return np.zeros(len(packing.row), np.int64), 0, 0
    d = (weighing or counting)[0]
    most = int(packing.capacity[counting[0]]) if weighing and counting else 0
    return packing.weights[:, d].copy(), int(packing.capacity[d]), most


def table_cells(packing: Packing, accuracy: float) -> float:
    counts = 1 + (shape(packing) or (0, 0, 0))[2]
    return len(packing.row) * counts * GreedyKnapsack.ratio_for(packing) * packing.most_items / accuracy


class ProfitScaling:
    """Rounds profits down to multiples of δ·L/k and finds the lightest way to reach each total.

    L is the greedy value and k the most items that fit, so rounding loses less than δ·L ≤ δ·optimum.
    """

    def __init__(self, problem: Problem, accuracy: float, stop: Stop) -> None:
        packing = problem.knapsack
        found = shape(packing)
        assert found is not None
        self._weights, self._capacity, self._most = found
        self._packing, self._accuracy, self._stop = packing, accuracy, stop
        self._greedy = GreedyKnapsack(problem)
        self._layers = np.searchsorted(packing.row, np.arange(problem.rows + 1))

    def __call__(self, profits: Floats) -> Answer:
        rough = self._greedy(profits)
        if not rough.items:
            return rough
        loss = self._accuracy * rough.value
        step = loss / self._packing.most_items
        scaled = (profits / step).astype(np.int64)
        totals = int(rough.bound / step) + 2
        items, done = lightest_ways(
            scaled, self._weights, self._layers, self._capacity, self._most, totals, self._stop.flag
        )
        if not done:
            return rough
        return answer(items, profits, min(rough.bound, float(scaled[items].sum()) * step + loss))


@kernel
def lightest_ways(
    profits: Ints, weights: Ints, layers: Ints, capacity: int, most: int, totals: int, halt: Flag
) -> tuple[Ints, bool]:
    """lightest[c, p] is the least weight of c items with total profit p; c stays 0 if `most` is 0."""
    counts, tick = most + 1, min(most, 1)
    lightest = np.full(counts * totals, capacity + 1, np.int64)
    lightest[0] = 0
    improved = np.zeros((len(profits), counts * totals), np.uint8)
    chosen = np.empty(len(layers), np.int64)
    for layer in range(len(layers) - 1):
        if halted(halt):
            return chosen[:0], False
        before = lightest.copy()
        for i in range(layers[layer], layers[layer + 1]):
            offset = tick * totals + profits[i]
            for c in range(counts - tick if profits[i] else 0):
                for cell in range(c * totals, (c + 1) * totals - profits[i]):
                    if before[cell] + weights[i] < lightest[cell + offset]:
                        lightest[cell + offset] = before[cell] + weights[i]
                        improved[i, cell + offset] = 1
    best = 0
    for cell in range(counts * totals):
        if lightest[cell] <= capacity and cell % totals > best % totals:
            best = cell
    count = 0
    for layer in range(len(layers) - 2, -1, -1):
        for i in range(layers[layer + 1] - 1, layers[layer] - 1, -1):
            if improved[i, best]:
                chosen[count] = i
                count += 1
                best -= tick * totals + profits[i]
                break
    return chosen[:count], True
