"""Vertices that always find room can be taken out of a graph, and coloured last."""

from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import ROUNDING, WORK_CRUMB
from rcsviz.problem.graph import Graph
from rcsviz.schedule.spans import Span
from rcsviz.solvers.exact.tuning import GraphTuning


def peel(graph: Graph, weights: Floats, bound: float, tuning: GraphTuning, stop: Stop) -> list[int]:
    """The vertices that can go, in the order of removal."""
    peeled = _light(graph, weights, bound)
    while tuning.fewest_for_copycats <= graph.size - len(peeled) <= tuning.most_for_copycats and not stop.is_set():
        rest = np.setdiff1d(np.arange(graph.size), peeled)
        copycats = _copycats(graph.induced(rest), weights[rest])
        if not copycats:
            break
        peeled += rest[copycats].tolist()
        rest = np.delete(rest, copycats)
        peeled += rest[_light(graph.induced(rest), weights[rest], bound)].tolist()
    return peeled


def _copycats(graph: Graph, weights: Floats) -> list[int]:
    """Vertices that can take their colours from one that is as heavy and has all their neighbours."""
    is_there = np.ones(graph.size, dtype=bool)
    found = []
    for vertex in np.flatnonzero(graph.degrees).tolist():
        around = graph.around(vertex)
        models = graph.around(around[graph.degrees[around].argmin()])
        models = models[is_there[models] & (weights[models] >= weights[vertex]) & (models != vertex)]
        lacks_a_neighbour = (graph.masks[vertex] & ~graph.masks[models]).any(axis=1)
        if not lacks_a_neighbour.all():
            is_there[vertex] = False
            found.append(vertex)
    return found


def _light(graph: Graph, weights: Floats, bound: float) -> list[int]:
    """Vertices that, with their remaining neighbours, weigh at most `bound`."""
    around = weights + np.bincount(graph.tails, weights[graph.neighbours], graph.size)
    limit = bound * (1 + ROUNDING)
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
        noise = WORK_CRUMB * need
        gaps = []
        reached = 0.0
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
    return [Span(vertex, start, end) for vertex, intervals in enumerate(held) for start, end in intervals]
