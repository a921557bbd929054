"""Shrinks a knapsack with many like items. Their ties would make a search try each set in thousands of guises."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Configuration

_FEWEST_COPIES = 60
_MOST_REPLACEMENTS = 60
_TIE = 1e-13  # it adds up along a chain of replacements, to far less than the search's own slack


class Shrunk(NamedTuple):
    """Items that are worth as much as the whole knapsack. Each leads a run of `stock`, which has a place per copy."""

    leaders: Ints
    copies: Ints
    stock: Ints
    first: dict[int, int]

    def restored(self, items: Configuration) -> Configuration:
        """A leader that is packed again stands for the next of its run."""
        return tuple(sorted(int(self.stock[self.first[item] + k - items.index(item)]) for k, item in enumerate(items)))


def shrunk(packing: Packing, profits: Floats, *, generous: bool = False) -> Shrunk | None:
    """None unless at most half of the paid items are left.

    If it is `generous`, an item whose profit others share may be packed as often as it fits. That leaves far fewer
    items, but gives only an upper bound.
    """
    paid = np.flatnonzero(profits > 0)
    if packing.has_choices or not packing.dimensions or packing.repeats[paid].sum() < _FEWEST_COPIES:
        return None
    order = paid[np.lexsort((-profits[paid], packing.kind[paid]))]
    stock = np.repeat(order, packing.repeats[order])
    rank = np.arange(1, len(stock) + 1) - np.searchsorted(packing.kind[stock], packing.kind[stock])
    stock, rank = stock[rank <= packing.fitting[stock]], rank[rank <= packing.fitting[stock]]
    first = np.flatnonzero((rank == 1) | (np.diff(profits[stock], prepend=0.0) != 0))
    leaders, copies = stock[first], np.diff(first, append=len(stock))
    plenty = rank[first] + copies > packing.fitting[leaders]
    if generous:
        _, level, sharing = np.unique(profits[leaders].astype(np.float32), return_inverse=True, return_counts=True)
        plenty |= (tied := sharing[level] > 1)
        copies = np.where(tied, np.minimum(packing.fitting[leaders], packing.copies.sum()), copies)
    if 4 * len(np.unique(profits[leaders].astype(np.float32))) > 3 * len(paid):
        return None
    kept = _irreplaceable(packing, leaders, profits[leaders], plenty)
    if kept.sum() > len(paid) / 2:
        return None
    return Shrunk(leaders[kept], copies[kept], stock, dict(zip(leaders.tolist(), first.tolist(), strict=True)))


def _irreplaceable(packing: Packing, items: Ints, profits: Floats, plenty: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """A kind that can fill the knapsack by itself has copies to spare wherever a larger item is packed."""
    weights, kind, kept, tried = packing.weights[items], packing.kind[items], np.ones(len(items), dtype=bool), 0
    for k in np.argsort(packing.shares[items].sum(axis=1) / profits, kind="stable").tolist():
        if kept[k] and plenty[k] and (needs := weights[k] > 0).any():
            times = (weights[:, needs] // weights[k, needs]).min(axis=1)
            kept &= (profits > times * profits[k] * (1 + _TIE)) | (kind == kind[k])
            if (tried := tried + 1) == _MOST_REPLACEMENTS:
                break
    return kept
