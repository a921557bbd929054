"""The chromatic number: a tabu search takes colours away, and CP-SAT shows that no more can go."""

from collections.abc import Iterator, Sequence

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.compiled.stop import Stop
from rcsviz.problem.graph import Graph
from rcsviz.solvers.colouring.tabu import may_lose_a_colour, tabu_colourings, without_gaps
from rcsviz.solvers.colouring.tuning import CHROMATIC

__all__ = ["fewer_colours", "tabu_colourings"]


def fewer_colours(
    graph: Graph, colours: Ints, least: int, clique: Sequence[int], stop: Stop
) -> Iterator[tuple[Ints, int]]:
    """Each better colouring or bound, until they meet or it is stopped."""
    random = np.random.default_rng(0)
    moves, restarts = CHROMATIC.first_moves, 0.0
    while True:
        for better in tabu_colourings(graph, colours, least, moves, random, stop, restarts):
            colours = better
            yield colours, least
        if stop.is_set() or not may_lose_a_colour(graph, colours, least):
            return
        fewer = int(colours.max())
        if fewer * len(graph.neighbours) // 2 <= CHROMATIC.most_clauses:
            from rcsviz.solvers.colouring.clauses import coloured_with

            answer = coloured_with(graph, fewer, clique, CHROMATIC.effort_per_move * moves, stop)
            if answer.is_impossible:
                yield colours, fewer + 1
                return
            if answer.colours is not None:
                colours = without_gaps(answer.colours)
                yield colours, least
                continue
        moves *= 2
        restarts = CHROMATIC.restarts
