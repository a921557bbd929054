"""Ordinary colourings: a quick one, and a search for the chromatic number."""

import heapq
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.stop import Stop
from rcsviz.model import ColoringInstance, Result
from rcsviz.model.tolerances import SAME
from rcsviz.problem.formulation import formulate
from rcsviz.proofs.budget_bounds import grain, rounded_to
from rcsviz.solvers.colouring.method import fewer_colours

_SATURATION_EDGES = 200_000


class Ordinary(NamedTuple):
    classes: list[list[str]]
    weight: float
    """Each class counts as much as its heaviest vertex. With unit weights, the number of colours."""
    least: float = 0.0
    """No such colouring weighs less."""

    @property
    def is_proved(self) -> bool:
        return self.weight <= self.least * SAME


def ordinary_colouring(graph: ColoringInstance) -> Ordinary:
    """One colour to a vertex, by DSATUR: next comes the vertex that sees the most colours."""
    weights = [vertex.weight for vertex in graph.vertices]
    colour = np.full(len(weights), -1)
    seen: list[set[int]] = [set() for _ in weights]
    queue = sorted((0, -weight, -len(graph.neighbours[v]), v) for v, weight in enumerate(weights) if weight)
    classes: list[list[int]] = []
    while queue:
        vertex = heapq.heappop(queue)[-1]
        if colour[vertex] >= 0:
            continue
        around = graph.neighbours[vertex]
        taken = set(np.unique(colour[around]).tolist())
        chosen = colour[vertex] = next(k for k in range(len(classes) + 1) if k not in taken)
        classes += [[]] if chosen == len(classes) else []
        classes[chosen].append(vertex)
        for other in around[colour[around] < 0].tolist() if len(graph.pairs) <= _SATURATION_EDGES else ():
            if weights[other] and chosen not in seen[other]:
                seen[other].add(chosen)
                heapq.heappush(queue, (-len(seen[other]), -weights[other], -len(graph.neighbours[other]), other))
    total = sum(max(weights[vertex] for vertex in members) for members in classes)
    return Ordinary([[graph.names[vertex] for vertex in members] for members in classes], total)


def least_possible(result: Result, clique: float) -> float:
    """The fractional bound, rounded up to a multiple of what all weights are multiples of."""
    return rounded_to(grain(result.instance), max(result.lower_bound, clique))


def improving(graph: ColoringInstance, first: Ordinary, clique: Sequence[str], stop: Stop) -> Iterator[Ordinary]:
    """Ever better colourings and bounds. Only equal weights are searched, where the aim is few colours."""
    problem = formulate(graph)
    if first.is_proved or problem.work.min() < problem.work.max():
        return
    weight, row = float(problem.work[0]), {graph.names[vertex]: k for k, vertex in enumerate(problem.task)}
    colours = np.zeros(problem.rows, np.int64)
    for number, members in enumerate(first.classes):
        colours[[row[name] for name in members]] = number
    names = np.array(list(row), dtype=object)
    for found, least in fewer_colours(
        problem.conflicts, colours, round(first.least / weight), [row[name] for name in clique], stop
    ):
        classes = [names[found == colour].tolist() for colour in np.unique(found)]
        yield Ordinary(classes, weight * len(classes), weight * least)
