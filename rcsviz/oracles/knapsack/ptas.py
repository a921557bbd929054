"""Frieze and Clarke's scheme for a fixed number of resources (Theorem 4.4)."""

import math

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import ROUNDING
from rcsviz.oracles.knapsack.relaxation import Relaxation
from rcsviz.oracles.protocol import EMPTY, Answer, answer
from rcsviz.problem.packing import Packing


def guess_size(packing: Packing, accuracy: float) -> int:
    """Rounding drops at most s items, none better than the k guessed ones: it keeps k/(k + s) of the value."""
    return min(packing.most_items, math.ceil(packing.dimensions * (1 - accuracy) / accuracy - ROUNDING))


def guesses(packing: Packing, accuracy: float) -> int:
    return math.comb(len(packing.row), min(guess_size(packing, accuracy), len(packing.row) // 2))


class GuessAndRound:
    """Guesses the k most profitable items and rounds the relaxation of the rest down.

    A guess is not extended once the best answer is within 1 − δ of its relaxation.
    """

    def __init__(self, packing: Packing, accuracy: float, stop: Stop) -> None:
        self._packing = packing
        self._accuracy = accuracy
        self._stop = stop
        self._size = guess_size(packing, accuracy)
        self._relaxation = Relaxation(packing, stop)

    def __call__(self, profits: Floats) -> Answer:
        order = np.argsort(-profits, kind="stable")[: np.count_nonzero(profits > 0)]
        best, bound = EMPTY, 0.0
        # Each entry is a guess (as places in `order`), with its parent's bound.
        pending: list[tuple[list[int], float]] = [([], math.inf)]
        while pending:
            guess, limit = pending.pop()
            packed = order[guess]
            following = guess[-1] + 1 if guess else 0
            if guess and not self._packing.holds(packed):
                continue
            is_halted = bool(guess) and self._stop.is_set()  # the empty guess is always solved, for a finite bound
            if best.value < (1 - self._accuracy) * limit and not is_halted:
                rest = np.zeros(len(profits))
                rest[order[following:]] = profits[order[following:]]
                relaxed = self._relaxation.solve(rest, packed)
                limit = relaxed.bound + profits[packed].sum()
                rounded = answer(self._relaxation.whole_items(relaxed, profits, packed), profits, 0.0)
                best = max(best, rounded, key=lambda found: found.value)
                if len(guess) < self._size and best.value < (1 - self._accuracy) * limit:
                    pending += [([*guess, place], limit) for place in reversed(range(following, len(order)))]
                    continue
            bound = max(bound, limit)
        return best._replace(bound=max(bound, best.value))
