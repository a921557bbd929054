"""Vertices that always find room can be taken out of a graph, and coloured last."""

from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.problem.graph import Graph
from rcsviz.schedule.spans import Span


def peel(graph: Graph, weights: Floats, bound: float) -> list[int]:
    """Vertices that, with their remaining neighbours, weigh at most `bound`, in the order of removal."""
    around = weights + np.bincount(graph.tails, weights[graph.neighbours], graph.size)
    limit = bound * (1 + 1e-12)
    gone = around <= limit
    peeled: list[int] = np.flatnonzero(gone).tolist()
    for vertex in peeled:  # grows as it goes
        neighbours = graph.around(vertex)
        around[neighbours] -= weights[vertex]
        light = neighbours[(around[neighbours] <= limit) & ~gone[neighbours]]
        gone[light] = True
        peeled += light.tolist()
    return peeled


def put_back(graph: Graph, weights: Floats, peeled: Sequence[int], spans: Sequence[Span], length: float) -> list[Span]:
    """Give each peeled vertex, last first, colours up to `length` that its neighbours leave free."""
    held: list[list[tuple[float, float]]] = [[] for _ in range(graph.size)]
    for vertex, start, end in spans:
        held[vertex].append((start, end))
    for vertex in reversed(peeled):
        need = float(weights[vertex])
        noise, gaps, reached = 1e-8 * need, [], 0.0
        for start, end in sorted(taken for other in graph.around(vertex).tolist() for taken in held[other]):
            if start > reached:
                gaps.append((reached, start))
            reached = max(reached, end)
        gaps.append((reached, max(length, reached)))
        # The first gap that holds it all, or else the largest ones; past the end only through rounding.
        gaps.sort(key=lambda gap: -min(gap[1] - gap[0], need - noise))
        for start, end in [*gaps, (max(length, reached), np.inf)]:
            if need > noise and end > start:
                held[vertex].append((start, min(end, start + need)))
                need -= held[vertex][-1][1] - start
    return [Span(vertex, start, end) for vertex, own in enumerate(held) for start, end in own]
