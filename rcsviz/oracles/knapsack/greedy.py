"""The greedy oracle for knapsacks."""

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.helpers import descending
from rcsviz.compiled.kernels import kernel
from rcsviz.model.tolerances import NOT_ZERO
from rcsviz.oracles.knapsack.surrogate import surrogate
from rcsviz.oracles.protocol import Answer, answer
from rcsviz.problem.packing import Packing, Words, fits, shift_room
from rcsviz.problem.program import Problem


class GreedyKnapsack:
    """Packs by profit ÷ total share of the capacities, or takes the best single item if that is better.

    With s dimensions c = 2s. The items up to the first misfit overfill one dimension, so their shares sum
    to more than 1, while the optimum's sum to at most s: together they earn at least 1/s of it.
    A malleable task is offered as upgrades along the concave hull of its (processors, speed) points,
    which is the multiple-choice knapsack's LP, so the same argument holds.
    """

    def __init__(self, problem: Problem) -> None:
        packing = problem.knapsack
        self.ratio = self.ratio_for(packing)
        self._to, self._from = problem.upgrades
        weights = np.vstack([packing.weights, np.zeros((1, packing.dimensions), np.int64)])
        heavier = weights[self._to] - weights[self._from]
        self._upgrades = Packing(heavier, packing.capacity, packing.row[self._to], packing.copies)
        # Where nothing is scarce, a task's upgrades must still come in their order.
        widths = np.append(problem.width, 0)
        wider = widths[self._to] - widths[self._from]
        self._sizes = self._upgrades.shares.sum(axis=1) + NOT_ZERO * wider

    @staticmethod
    def ratio_for(packing: Packing) -> float:
        return max(1, 2 * packing.dimensions)

    def __call__(self, profits: Floats) -> Answer:
        padded = np.append(profits, 0.0)
        gains = padded[self._to] - padded[self._from]
        held = pack_greedily(gains / self._sizes, self._to, self._from, self._upgrades.row, self._upgrades.words)
        items = held[held >= 0]
        if profits.max() > profits[items].sum():
            items = np.array([profits.argmax()])
        relaxed = surrogate(gains, self._upgrades.shares, np.ones(len(gains), np.int64))[2]
        return answer(items, profits, min(relaxed, self.ratio * profits[items].sum()))


@kernel
def pack_greedily(density: Floats, to: Ints, origin: Ints, row: Ints, words: Words) -> Ints:
    """Per row, the item that its upgrades have reached, or -1."""
    room = words.room.copy()
    held = np.full(len(row), -1, np.int64)
    for upgrade in descending(density):
        if density[upgrade] > 0 and held[row[upgrade]] == origin[upgrade] and fits(room, words, upgrade):
            shift_room(room, words, upgrade, -1)
            held[row[upgrade]] = to[upgrade]
    return held
