"""Ordinary colourings: a quick one, and a search for the chromatic number."""

import heapq
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.stop import Stop
from rcsviz.model import ColoringInstance, Result
from rcsviz.model.tolerances import SAME
from rcsviz.problem.formulation import formulate
from rcsviz.proofs.budget_bounds import grain, rounded_to
from rcsviz.solvers.colouring.method import fewer_colours

_SATURATION_EDGES = 200_000  # with more, the first order is kept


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

    def urgency(vertex: int) -> tuple[int, float, int, int]:
        return -len(seen[vertex]), -weights[vertex], -len(graph.neighbours[vertex]), vertex

    queue = sorted(urgency(vertex) for vertex, weight in enumerate(weights) if weight)
    classes: list[list[int]] = []
    while queue:
        vertex = heapq.heappop(queue)[-1]
        if colour[vertex] >= 0:
            continue
        around = graph.neighbours[vertex]
        taken = set(np.unique(colour[around]).tolist())
        chosen = next(number for number in count() if number not in taken)
        if chosen == len(classes):
            classes.append([])
        classes[chosen].append(vertex)
        colour[vertex] = chosen
        if len(graph.pairs) > _SATURATION_EDGES:
            continue
        for other in around[colour[around] < 0].tolist():
            if weights[other] and chosen not in seen[other]:
                seen[other].add(chosen)
                heapq.heappush(queue, urgency(other))
    total = sum(max(weights[vertex] for vertex in members) for members in classes)
    return Ordinary([[graph.names[vertex] for vertex in members] for members in classes], total)


def least_possible(result: Result, clique: float) -> float:
    """The fractional bound, rounded up to a multiple of what all weights are multiples of."""
    return rounded_to(grain(result.instance), max(result.proved_bound, clique))


def improving(graph: ColoringInstance, first: Ordinary, clique: Sequence[str], stop: Stop) -> Iterator[Ordinary]:
    """Ever better colourings and bounds. Only equal weights are searched, where the aim is few colours."""
    problem = formulate(graph)
    if first.is_proved or problem.work.min() < problem.work.max():
        return
    weight = float(problem.work[0])
    row = {graph.names[vertex]: number for number, vertex in enumerate(problem.task)}
    colours = np.zeros(problem.rows, np.int64)
    for number, members in enumerate(first.classes):
        colours[[row[name] for name in members]] = number
    names = np.array(list(row), dtype=object)
    clique_rows = [row[name] for name in clique]
    for found, least in fewer_colours(problem.conflicts, colours, round(first.least / weight), clique_rows, stop):
        classes = [names[found == colour].tolist() for colour in np.unique(found)]
        yield Ordinary(classes, weight * len(classes), weight * least)
