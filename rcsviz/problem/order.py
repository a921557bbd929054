"""A partial order on rows, closed under transitivity, as sets of bits."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcsviz.compiled.arrays import Ints, IntTable
from rcsviz.model.precedences import Waiting

Bools = NDArray[np.bool_]


def packed(table: Bools) -> IntTable:
    """Each row of the table as a set of bits, 64 to a word."""
    octets = np.packbits(table, axis=1, bitorder="little")
    sets = _empty_sets(*table.shape)
    sets.view(np.uint8)[:, : octets.shape[1]] = octets
    return sets


def _empty_sets(count: int, members: int) -> IntTable:
    return np.zeros((count, (members + 63) // 64), np.int64)


def unpacked(sets: IntTable, size: int) -> Bools:
    return np.unpackbits(sets.view(np.uint8), axis=-1, count=size, bitorder="little").view(np.bool_)


class Order(NamedTuple):
    before: IntTable  # per row, all that must end before it starts
    after: IntTable

    @staticmethod
    def of(table: Bools) -> "Order":
        """From a transitive table that says at [i, j] whether i ends before j starts."""
        return Order(packed(table.T), packed(table))

    @staticmethod
    def empty(rows: int) -> "Order":
        nothing = _empty_sets(rows, rows)
        return Order(nothing, nothing)

    @staticmethod
    def among(waiting: Waiting, tasks: Ints) -> "Order":
        """The closure of the precedences, between these tasks only."""
        before = _reached(waiting.order, waiting.predecessors, tasks)
        after = _reached(waiting.order[::-1], waiting.successors, tasks)
        return Order(before, after)

    def table(self, rows: Ints | None = None) -> Bools:
        size = len(self.after)
        if rows is None:
            return unpacked(self.after, size)
        return unpacked(self.after[rows], size)[:, rows]

    def split(self, first: int, second: int, precedes: bool) -> "Order":
        """One of the two cases for a pair that may run together. If `first` does not end before `second` starts,
        then all that comes before `second` comes before all that comes after `first`."""
        if precedes:
            earlier, later = self.before[first].copy(), self.after[second].copy()
            earlier[first >> 6] |= np.left_shift(1, first & 63)
            later[second >> 6] |= np.left_shift(1, second & 63)
        else:
            earlier, later = self.before[second], self.after[first]
        before, after = self.before.copy(), self.after.copy()
        before[unpacked(later, len(before))] |= earlier
        after[unpacked(earlier, len(after))] |= later
        return Order(before, after)


def _reached(order: list[int], linked: list[list[int]], tasks: Ints) -> IntTable:
    """Per row, the other rows to which links lead from it, also through tasks that have no row."""
    rows = np.arange(len(tasks))
    word, bit = rows >> 6, np.left_shift(1, rows & 63)
    reached = _empty_sets(len(order), len(tasks))
    reached[tasks, word] = bit
    for task in order:
        for other in linked[task]:
            reached[task] |= reached[other]
    reached[tasks, word] ^= bit
    return reached[tasks]
