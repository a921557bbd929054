"""Ordinary colourings: a quick one, and a search for the chromatic number."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.stop import Stop
from rcsviz.model import ColoringInstance, Result
from rcsviz.model.tolerances import SAME
from rcsviz.problem.formulation import formulate
from rcsviz.proofs.budget_bounds import grain, rounded_to
from rcsviz.rules.colouring import by_saturation, in_order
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
    order = sorted(range(len(weights)), key=lambda vertex: (-weights[vertex], -len(graph.neighbours[vertex])))
    colour_each = by_saturation if len(graph.pairs) <= _SATURATION_EDGES else in_order
    classes: list[list[int]] = []
    for turn in colour_each(graph, [int(weight > 0) for weight in weights], order):
        colour, _ = turn.colours[0]
        if colour == len(classes):
            classes.append([])
        classes[colour].append(turn.vertex)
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
