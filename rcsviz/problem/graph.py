"""Which items exclude each other."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcsviz.compiled.arrays import Ints, IntTable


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
        """The masks of the subgraph on these vertices, numbered in the order given."""
        size, words = len(order), (len(order) + 63) // 64
        number = np.full(self.size, -1)
        number[order] = np.arange(size)
        tails, heads = np.repeat(number, self.degrees), number[self.neighbours]
        if size < self.size:
            kept = (tails | heads) >= 0
            tails, heads = tails[kept], heads[kept]
        masks = np.zeros(size * words, dtype=np.int64)
        np.add.at(masks, tails * words + (heads >> 6), np.left_shift(1, heads & 63))
        return masks.reshape(size, words)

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
