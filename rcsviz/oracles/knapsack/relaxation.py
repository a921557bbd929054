"""The knapsack's linear relaxation, which the rounding oracles start from."""

from typing import NamedTuple

import highspy
import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.highs import DUAL_SIMPLEX, is_optimal, new_highs
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import LP_NOISE, ROUNDING
from rcsviz.oracles.tuning import SCHEME
from rcsviz.problem.packing import Packing

_NO_ITEMS = np.zeros(0, np.int64)


class Relaxed(NamedTuple):
    taken: Floats
    """Of each item. A basic solution: at most one fractional item per dimension."""
    bound: float


class Relaxation:
    def __init__(self, packing: Packing, stop: Stop) -> None:
        self._packing = packing
        size, dimensions = packing.weights.shape
        self._columns = np.arange(size, dtype=np.int32)
        self._highs = new_highs(DUAL_SIMPLEX, stop if dimensions > SCHEME.most_dimensions_without_a_stop else None)
        self._highs.addVars(size, np.zeros(size), np.ones(size))
        for shares in packing.shares.T:
            users = np.flatnonzero(shares).astype(np.int32)
            self._highs.addRow(-highspy.kHighsInf, 1.0, len(users), users, shares[users])

    def solve(self, profits: Floats, packed: Ints = _NO_ITEMS) -> Relaxed:
        """The best fractional packing of items with positive profit, in the room that `packed` leaves."""
        packing, highs = self._packing, self._highs
        room = packing.capacity - packing.weights[packed].sum(axis=0)
        usable = (profits > 0) & (packing.weights <= room).all(axis=1)
        if not usable.any() or not packing.dimensions:
            return Relaxed(usable.astype(float), float(profits[usable].sum()))
        scale = profits[usable].max()
        free = room / packing.capacity
        size = len(profits)
        highs.changeColsCost(size, self._columns, np.where(usable, -profits / scale, 0.0))
        highs.changeColsBounds(size, self._columns, np.zeros(size), usable.astype(float))
        for dimension, share in enumerate(free.tolist()):
            highs.changeRowBounds(dimension, -np.inf, share)
        highs.run()
        if not is_optimal(highs):
            return Relaxed(np.zeros(size), float(profits[usable].sum()))
        solution = highs.getSolution()
        # Weak duality, so the bound does not rest on the solver's tolerances.
        duals = np.maximum(-np.array(solution.row_dual), 0.0) * scale
        surplus = np.maximum(profits - packing.shares @ duals, 0.0)
        bound = float(duals @ free + surplus[usable].sum()) * (1 + ROUNDING)
        return Relaxed(np.clip(solution.col_value, 0.0, 1.0), bound)

    def whole_items(self, relaxed: Relaxed, profits: Floats, packed: Ints = _NO_ITEMS) -> Ints:
        """`packed` and the items that the solution takes whole, less any that fit only within tolerance."""
        whole = np.flatnonzero(relaxed.taken > 1 - LP_NOISE)
        items = np.concatenate([packed, whole[np.argsort(-profits[whole])]])
        while not self._packing.holds(items):
            items = items[:-1]
        return items
