"""The two descriptions of which items can run together: a knapsack, or a conflict graph."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcsviz.compiled.kernels import FloatTable, Ints, IntTable, helper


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
            most = min(most, int(np.searchsorted(loads, 1 + 1e-9, side="right")))
        return most

    @cached_property
    def words(self) -> tuple[IntTable, Ints, Ints]:
        """The weights, the empty knapsack's room and the guard bits, with many dimensions to a word.

        Each dimension has a guard bit above it, set in the room. Subtracting a weight that is too large
        borrows that bit, so one subtraction tests all dimensions of a word. See `fits`.
        """
        columns, room, guard, shift = [np.zeros(len(self.row), np.int64)], [0], [0], 0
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
        return np.ascontiguousarray(np.column_stack(columns)), np.array(room), np.array(guard)

    def holds(self, items: Ints) -> bool:
        loads = self.weights[items].astype(object).sum(axis=0)
        return bool(np.all(loads <= self.capacity))


@helper
def fits(room: Ints, words: IntTable, item: int, guard: Ints) -> bool:
    lost = 0
    for w in range(len(guard)):
        lost |= guard[w] & ~(room[w] - words[item, w])
    return lost == 0


@helper
def shift_room(room: Ints, words: IntTable, item: int, sign: int) -> None:
    for w in range(len(room)):
        room[w] += sign * words[item, w]


@dataclass(frozen=True, eq=False)
class Graph:
    """Vertex v's neighbours are `neighbours[starts[v]:starts[v + 1]]`."""

    starts: Ints
    neighbours: Ints

    @staticmethod
    def from_pairs(size: int, pairs: IntTable) -> "Graph":
        a, b = pairs.T
        codes = np.concatenate([a << 32 | b, b << 32 | a])
        codes.sort()
        return Graph(np.searchsorted(codes, np.arange(size + 1) << 32), codes & 0xFFFFFFFF)

    @staticmethod
    def side_by_side(graphs: Sequence["Graph"]) -> "Graph":
        firsts = np.cumsum([0, *(graph.size for graph in graphs[:-1])])
        starts = np.cumsum(np.concatenate([[0], *(graph.degrees for graph in graphs)]))
        return Graph(starts, np.concatenate([g.neighbours + first for g, first in zip(graphs, firsts, strict=True)]))

    @property
    def size(self) -> int:
        return len(self.starts) - 1

    @cached_property
    def degrees(self) -> Ints:
        return np.diff(self.starts)

    @cached_property
    def tails(self) -> Ints:
        """The vertex that each entry of `neighbours` belongs to."""
        return np.repeat(np.arange(self.size), self.degrees)

    @cached_property
    def masks(self) -> IntTable:
        """Each vertex's neighbours as a set of bits, 64 to a word."""
        return self.masks_in(np.arange(self.size))

    def masks_in(self, order: Ints) -> IntTable:
        """The masks, with all vertices renumbered in the order given."""
        number, words = np.argsort(order), (self.size + 63) // 64
        heads, masks = number[self.neighbours], np.zeros(self.size * words, dtype=np.int64)
        np.add.at(masks, np.repeat(number * words, self.degrees) + (heads >> 6), np.left_shift(1, heads & 63))
        return masks.reshape(self.size, words)

    def around(self, vertex: int) -> Ints:
        return self.neighbours[self.starts[vertex] : self.starts[vertex + 1]]

    def induced(self, vertices: Ints) -> "Graph":
        """The subgraph on `vertices`, numbered in the order given."""
        number = np.full(self.size, -1)
        number[vertices] = np.arange(len(vertices))
        tails, heads = number[self.tails], number[self.neighbours]
        kept = (tails >= 0) & (heads > tails)
        return Graph.from_pairs(len(vertices), np.column_stack([tails[kept], heads[kept]]))

    def components(self, without: Sequence[int] = ()) -> list[Ints]:
        """Largest first."""
        seen = np.zeros(self.size, dtype=bool)
        seen[list(without)] = True
        found = []
        for root in range(self.size):
            if not seen[root]:
                seen[root] = True
                part = [root]
                for vertex in part:  # grows as it goes
                    neighbours = self.around(vertex)
                    new = neighbours[~seen[neighbours]]
                    seen[new] = True
                    part += new.tolist()
                found.append(np.sort(part))
        return sorted(found, key=len, reverse=True)
