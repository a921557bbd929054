"""The greedy oracle for graphs, and the bound from a cover with cliques."""

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.kernels import kernel
from rcsviz.compiled.stop import Stop, halted
from rcsviz.oracles.graph.search import branch
from rcsviz.oracles.protocol import Answer, answer
from rcsviz.problem.graph import Graph


class GreedyGraph:
    """Takes the vertex with the highest weight ÷ (degree + 1), drops its neighbours, and repeats.

    c = Δ, the highest degree: each of the d neighbours that a pick of weight w drops weighs at most
    w(Δ + 1)/(d + 1), and d(Δ + 1)/(d + 1) ≤ Δ.
    """

    def __init__(self, graph: Graph, stop: Stop) -> None:
        self.ratio = self.ratio_for(graph)
        self._graph = graph
        self._stop = stop

    @staticmethod
    def ratio_for(graph: Graph) -> float:
        return int(graph.degrees.max(initial=1))

    def __call__(self, profits: Floats) -> Answer:
        items, finished = pick_greedily(self._graph.starts, self._graph.neighbours, profits, self._stop.flag)
        bound = clique_cover_bound(self._graph, profits, self._stop)
        if finished:
            bound = min(bound, self.ratio * profits[items].sum())
        return answer(items, profits, bound)


def clique_cover_bound(graph: Graph, profits: Floats, stop: Stop) -> float:
    return branch(graph.masks, profits, 0.0, 0, stop.flag)[1]


@kernel
def pick_greedily(starts: Ints, neighbours: Ints, weights: Floats, halt: Flag) -> tuple[Ints, bool]:
    """The vertices, and whether it got done."""
    size = len(weights)
    degree = np.empty(size, np.int64)  # among those that are left
    for vertex in range(size):
        degree[vertex] = starts[vertex + 1] - starts[vertex]
    is_gone = np.zeros(size, np.int64)
    picked = np.empty(size, np.int64)
    count = 0
    while not halted(halt):
        best, highest = -1, 0.0
        for vertex in range(size):
            if not is_gone[vertex] and weights[vertex] > highest * (degree[vertex] + 1):
                best, highest = vertex, weights[vertex] / (degree[vertex] + 1)
        if best < 0:
            return picked[:count], True
        picked[count] = best
        count += 1
        is_gone[best] = 1
        for dropped in neighbours[starts[best] : starts[best + 1]]:
            if not is_gone[dropped]:
                is_gone[dropped] = 1
                for edge in range(starts[dropped], starts[dropped + 1]):
                    degree[neighbours[edge]] -= 1
    return picked[:count], False
