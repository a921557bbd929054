"""Profit scaling for the plain, cardinality-constrained and multiple-choice knapsack (4.6, 4.7, 5.1)."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.kernels import kernel
from rcsviz.compiled.stop import Stop, halted
from rcsviz.oracles.knapsack.greedy import GreedyKnapsack
from rcsviz.oracles.protocol import Answer, answer
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Problem


class Shape(NamedTuple):
    """A knapsack that this scheme covers: one dimension of weights, and perhaps one that only counts."""

    weights: Ints
    capacity: int
    most_items: int  # 0 for any number


def shape(packing: Packing) -> Shape | None:
    counting = [d for d in range(packing.dimensions) if (packing.weights[:, d] == 1).all()]
    weighing = [d for d in range(packing.dimensions) if d not in counting]
    if len(weighing) > 1:
        return None
    if not packing.dimensions:
        return Shape(np.zeros(len(packing.row), np.int64), 0, 0)
    weighed = weighing[0] if weighing else counting[0]
    most_items = int(packing.capacity[counting[0]]) if weighing and counting else 0
    return Shape(packing.weights[:, weighed].copy(), int(packing.capacity[weighed]), most_items)


def table_cells(packing: Packing, accuracy: float) -> float:
    found = shape(packing)
    counts = 1 + found.most_items if found else 1
    return len(packing.row) * counts * GreedyKnapsack.ratio_for(packing) * packing.most_items / accuracy


class ProfitScaling:
    """Rounds profits down to multiples of δ·L/k and finds the lightest way to reach each total.

    L is the greedy value and k the most items that fit, so rounding loses less than δ·L ≤ δ·optimum.
    """

    def __init__(self, problem: Problem, accuracy: float, stop: Stop) -> None:
        packing = problem.knapsack
        found = shape(packing)
        assert found is not None
        self._shape = found
        self._packing = packing
        self._accuracy = accuracy
        self._stop = stop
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
        items, done = lightest_ways(self._shape, scaled, self._layers, totals, self._stop.flag)
        if not done:
            return rough
        return answer(items, profits, min(rough.bound, float(scaled[items].sum()) * step + loss))


@kernel
def lightest_ways(knapsack: Shape, profits: Ints, layers: Ints, totals: int, halt: Flag) -> tuple[Ints, bool]:
    """The best items, at most one from each layer; and whether it got done.

    The cell c·totals + p has the least weight of c items with the profit p. If any number may be packed, c stays 0.
    """
    weights, capacity, most_items = knapsack
    counts = most_items + 1
    count_per_item = 1 if most_items else 0
    lightest = np.full(counts * totals, capacity + 1, np.int64)
    lightest[0] = 0
    improved = np.zeros((len(profits), counts * totals), np.uint8)
    chosen = np.empty(len(layers), np.int64)
    for layer in range(len(layers) - 1):
        if halted(halt):
            return chosen[:0], False
        before = lightest.copy()
        for item in range(layers[layer], layers[layer + 1]):
            if profits[item] == 0:
                continue
            offset = count_per_item * totals + profits[item]
            for packed in range(counts - count_per_item):
                for cell in range(packed * totals, (packed + 1) * totals - profits[item]):
                    if before[cell] + weights[item] < lightest[cell + offset]:
                        lightest[cell + offset] = before[cell] + weights[item]
                        improved[item, cell + offset] = 1

    best = 0
    for cell in range(counts * totals):
        if lightest[cell] <= capacity and cell % totals > best % totals:
            best = cell
    count = 0
    for layer in range(len(layers) - 2, -1, -1):
        for item in range(layers[layer + 1] - 1, layers[layer] - 1, -1):
            if improved[item, best]:
                chosen[count] = item
                count += 1
                best -= count_per_item * totals + profits[item]
                break
    return chosen[:count], True
