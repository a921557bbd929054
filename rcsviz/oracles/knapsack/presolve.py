"""Shrinks a knapsack with many like items. Their ties would make a search try each set in thousands of guises."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.oracles.tuning import PRESOLVE
from rcsviz.problem.order import Bools
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Configuration

_SAME_PROFIT = 1 + 1e-13  # it adds up along a chain of replacements, to far less than the search's slack


class Shrunk(NamedTuple):
    """Items that are worth as much as the whole knapsack. Each leads a run of `stock`, which has a place per copy."""

    leaders: Ints
    copies: Ints
    stock: Ints
    first: dict[int, int]  # per leader, where its run starts

    def restored(self, items: Configuration) -> Configuration:
        """A leader that is packed again stands for the next of its run."""
        places = [self.first[item] + k - items.index(item) for k, item in enumerate(items)]
        return tuple(sorted(int(self.stock[place]) for place in places))


def shrunk(packing: Packing, profits: Floats, *, generous: bool = False) -> Shrunk | None:
    """None unless at most half of the paid items are left.

    If it is `generous`, an item whose profit others share may be packed as often as it fits. That leaves far fewer
    items, but gives only an upper bound.
    """
    paid = np.flatnonzero(profits > 0)
    if packing.has_choices or not packing.dimensions or packing.repeats[paid].sum() < PRESOLVE.fewest_copies:
        return None
    stock, rank = _best_of_each_kind(packing, paid, profits)
    first = np.flatnonzero((rank == 1) | (np.diff(profits[stock], prepend=0.0) != 0))
    leaders = stock[first]
    copies = np.diff(first, append=len(stock))
    is_plentiful = rank[first] + copies > packing.fitting[leaders]
    _, level, sharing = np.unique(profits[leaders].astype(np.float32), return_inverse=True, return_counts=True)
    if len(sharing) > PRESOLVE.most_distinct * len(paid):
        return None
    if generous:
        is_tied = sharing[level] > 1
        is_plentiful |= is_tied
        copies = np.where(is_tied, np.minimum(packing.fitting[leaders], packing.copies.sum()), copies)
    kept = _irreplaceable(packing, leaders, profits[leaders], is_plentiful)
    if kept.sum() > len(paid) / 2:
        return None
    return Shrunk(leaders[kept], copies[kept], stock, dict(zip(leaders.tolist(), first.tolist(), strict=True)))


def _best_of_each_kind(packing: Packing, paid: Ints, profits: Floats) -> tuple[Ints, Ints]:
    """Of the copies with the same weights, as many as fit together, best first; and their ranks there, from 1."""
    order = paid[np.lexsort((-profits[paid], packing.kind[paid]))]
    stock = np.repeat(order, packing.repeats[order])
    kinds = packing.kind[stock]
    rank = np.arange(1, len(stock) + 1) - np.searchsorted(kinds, kinds)
    fits = rank <= packing.fitting[stock]
    return stock[fits], rank[fits]


def _irreplaceable(packing: Packing, items: Ints, profits: Floats, is_plentiful: Bools) -> Bools:
    """A kind that can fill the knapsack by itself has copies to spare wherever a larger item is packed."""
    weights, kind = packing.weights[items], packing.kind[items]
    kept = np.ones(len(items), dtype=bool)
    tried = 0
    for k in np.argsort(packing.shares[items].sum(axis=1) / profits, kind="stable").tolist():
        if not (kept[k] and is_plentiful[k] and weights[k].any()):
            continue
        needs = weights[k] > 0
        times = (weights[:, needs] // weights[k, needs]).min(axis=1)  # that it fits into each item's place
        kept &= (profits > times * profits[k] * _SAME_PROFIT) | (kind == kind[k])
        tried += 1
        if tried == PRESOLVE.most_replacements:
            break
    return kept
