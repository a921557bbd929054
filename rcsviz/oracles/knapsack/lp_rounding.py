"""Rounding a basic solution of the relaxation down (Corollary 4.2)."""

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.knapsack.relaxation import Relaxation
from rcsviz.oracles.protocol import Answer, answer
from rcsviz.problem.packing import Packing


class LpRounding:
    """The better of the whole items and the best single item. At most s items are fractional, so c = s + 1."""

    def __init__(self, packing: Packing, stop: Stop) -> None:
        self._relaxation = Relaxation(packing, stop)

    def __call__(self, profits: Floats) -> Answer:
        relaxed = self._relaxation.solve(profits)
        whole = answer(self._relaxation.whole_items(relaxed, profits), profits, relaxed.bound)
        if whole.value >= profits.max():
            return whole
        return answer([int(profits.argmax())], profits, relaxed.bound)
