"""Which items fit together: a knapsack with several dimensions."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import FloatTable, Ints, IntTable
from rcsviz.compiled.kernels import step
from rcsviz.model.tolerances import LP_NOISE


class Words(NamedTuple):
    """A knapsack with many dimensions to a 64-bit word.

    Each dimension has a guard bit above it, set in the room. Subtracting a weight that is too large borrows
    that bit, so one subtraction tests all dimensions of a word.
    """

    weights: IntTable  # per item
    room: Ints  # of the empty knapsack
    guard: Ints

    def of(self, items: Ints) -> "Words":
        return Words(self.weights[items], self.room, self.guard)


@dataclass(frozen=True, eq=False)
class Packing:
    """Items of whole weights in a knapsack with several dimensions.

    At most `copies[row]` items of one row may be packed: one of a task's processor counts, or, where a
    row stands for several like tasks, its only item several times.
    """

    weights: IntTable
    capacity: Ints
    row: Ints
    copies: Ints

    @staticmethod
    def of(weights: IntTable, capacity: Ints) -> "Packing":
        """With a row for each item."""
        return Packing(weights, capacity, np.arange(len(weights)), np.ones(len(weights), np.int64))

    @property
    def dimensions(self) -> int:
        return len(self.capacity)

    @cached_property
    def has_choices(self) -> bool:
        return len(self.row) > len(self.copies)

    @cached_property
    def shares(self) -> FloatTable:
        return np.ascontiguousarray(self.weights / np.maximum(self.capacity, 1))

    @cached_property
    def kind(self) -> Ints:
        """Per item, a number that it shares with all items of the same weights."""
        numbers: dict[bytes, int] = {}
        kinds = [numbers.setdefault(weights.tobytes(), len(numbers)) for weights in self.weights]
        return np.array(kinds, dtype=np.int64)

    @cached_property
    def fitting(self) -> Ints:
        """How often each item fits into the knapsack by itself, at most 2^40."""
        times = np.where(self.weights > 0, self.capacity // np.maximum(self.weights, 1), 2**40)
        return np.asarray(times.min(axis=1, initial=2**40))

    @cached_property
    def repeats(self) -> Ints:
        return np.minimum(self.fitting, self.copies[self.row])

    @cached_property
    def most_items(self) -> int:
        """An upper bound on the items in one configuration."""
        most = int(self.copies.sum())
        for shares in self.shares.T:
            loads = np.cumsum(np.sort(np.repeat(shares, self.repeats)))
            most = min(most, int(np.searchsorted(loads, 1 + LP_NOISE, side="right")))
        return most

    @cached_property
    def words(self) -> Words:
        columns = [np.zeros(len(self.row), np.int64)]
        room, guard = [0], [0]
        shift = 0
        for weights, capacity in zip(self.weights.T, self.capacity.tolist(), strict=True):
            bits = capacity.bit_length()
            if shift + bits + 1 > 63:
                columns.append(np.zeros(len(self.row), np.int64))
                room.append(0)
                guard.append(0)
                shift = 0
            columns[-1] |= weights << shift
            guard[-1] |= 1 << (shift + bits)
            room[-1] |= capacity << shift | 1 << (shift + bits)
            shift += bits + 1
        return Words(np.ascontiguousarray(np.column_stack(columns)), np.array(room), np.array(guard))

    def holds(self, items: Ints) -> bool:
        loads = self.weights[items].astype(object).sum(axis=0)
        return bool(np.all(loads <= self.capacity))


@step
def fits(room: Ints, words: Words, item: int) -> bool:
    lost = 0
    for w in range(len(room)):
        lost |= words.guard[w] & ~(room[w] - words.weights[item, w])
    return lost == 0


@step
def shift_room(room: Ints, words: Words, item: int, sign: int) -> None:
    for w in range(len(room)):
        room[w] += sign * words.weights[item, w]
