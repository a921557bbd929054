"""A fractional colouring beside its relatives: a clique, an ordinary colouring, and an a:b colouring."""

from typing import NamedTuple

import numpy as np

from rcsviz.analysis.chromatic import Ordinary, least_possible
from rcsviz.compiled.stop import Stop
from rcsviz.model import ColoringInstance, Result
from rcsviz.model.numbers import show
from rcsviz.model.tolerances import SAME
from rcsviz.problem.formulation import formulate
from rcsviz.proofs.bounds import heavy_clique

_MOST_COLOURS = 60
_MOST_FOLDS = 12
_OFF_THE_GRID = 1e-7  # of a colour: an end further from a whole one is not meant to be there


class Clique(NamedTuple):
    names: list[str]
    weight: float


def heaviest_clique_found(graph: ColoringInstance) -> Clique:
    problem = formulate(graph)
    if not problem.rows:
        return Clique([], 0.0)
    rows = np.sort(heavy_clique(problem.conflicts, problem.work, Stop()))
    return Clique([graph.names[vertex] for vertex in problem.task[rows]], float(problem.work[rows].sum()))


class Folded(NamedTuple):
    """An a:b colouring: each vertex gets b colours per unit of weight, out of a."""

    colours: int
    fold: int
    sets: dict[str, list[int]]


def folded_colouring(result: Result) -> Folded | None:
    """For a confirmed optimum whose intervals all end on multiples of a small 1/b. Checked in integers."""
    graph = result.instance
    if result.fraction is None or not isinstance(graph, ColoringInstance) or not result.pieces:
        return None
    ends = np.array([(piece.start, piece.end) for piece in result.pieces])
    for fold in range(result.fraction.denominator, _MOST_FOLDS + 1, result.fraction.denominator):
        colours = int(result.fraction * fold)
        if colours > _MOST_COLOURS or np.abs(ends * fold - np.round(ends * fold)).max() > _OFF_THE_GRID:
            continue
        sets: dict[str, set[int]] = {name: set() for name in graph.names}
        for piece in result.pieces:
            sets[piece.task].update(range(round(piece.start * fold) + 1, round(piece.end * fold) + 1))
        if _is_folded_colouring(graph, fold, list(sets.values())):
            return Folded(colours, fold, {name: sorted(held) for name, held in sets.items()})
    return None


def _is_folded_colouring(graph: ColoringInstance, fold: int, sets: list[set[int]]) -> bool:
    is_complete = all(len(held) == fold * vertex.weight for held, vertex in zip(sets, graph.vertices, strict=True))
    return is_complete and all(sets[a].isdisjoint(sets[b]) for a, b in graph.pairs.tolist())


def comparison(result: Result, clique: Clique, ordinary: Ordinary) -> str:
    """The three values in words. The clique and the ordinary colouring are only the best that were found."""
    if result.objective <= clique.weight * SAME:
        below = "The clique alone shows that it cannot be less."
    elif result.proved_bound > clique.weight * SAME:
        below = f"The clique found explains only {show(clique.weight)}; the prices prove {show(result.proved_bound)}."
    else:
        below = f"The clique shows that it is at least {show(clique.weight)}."
    least = max(ordinary.least, least_possible(result, clique.weight))
    if ordinary.weight <= result.objective * SAME:
        return below
    if ordinary.weight <= least * SAME:
        return f"{below} With one colour to a vertex it takes {show(ordinary.weight)}, and no less will do."
    return f"{below} With one colour to a vertex, the best lies between {show(least)} and {show(ordinary.weight)}."
