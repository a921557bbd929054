"""Whether a number of colours is enough, as a model for CP-SAT."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from rcsviz.compiled.arrays import Ints
from rcsviz.compiled.stop import Stop
from rcsviz.problem.graph import Graph
from rcsviz.solvers.colouring.tuning import CHROMATIC
from rcsviz.solvers.cp_sat import minimised


class Answer(NamedTuple):
    colours: Ints | None
    is_impossible: bool


def coloured_with(graph: Graph, count: int, clique: Sequence[int], effort: float, stop: Stop) -> Answer:
    """Colours are interchangeable, so the clique takes the first ones, and the rest come into use one by one."""
    model = cp_model.CpModel()
    has = [[model.new_bool_var("") for _ in range(count)] for _ in range(graph.size)]
    for choices in has:
        model.add_exactly_one(choices)
    for vertex, neighbour in zip(graph.tails.tolist(), graph.neighbours.tolist(), strict=True):
        if vertex < neighbour:
            for colour in range(count):
                model.add_bool_or(~has[vertex][colour], ~has[neighbour][colour])
    for colour, vertex in enumerate(clique[:count]):
        model.add(has[vertex][colour] == 1)
    others = [vertex for vertex in np.argsort(-graph.degrees, kind="stable").tolist() if vertex not in clique]
    for place, vertex in enumerate(others[: CHROMATIC.ordered_vertices]):
        for colour in range(len(clique) + 1, count):
            model.add_bool_or(~has[vertex][colour], *(has[earlier][colour - 1] for earlier in others[:place]))
    solver, bound = minimised(model, effort, 0, stop, with_lp=False)
    if solver is None:
        return Answer(None, is_impossible=bound == math.inf)
    taken = np.array([[solver.value(choice) for choice in choices] for choices in has])
    return Answer(taken.argmax(axis=1), is_impossible=False)
