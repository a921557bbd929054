"""The chromatic number: a tabu search takes colours away, and CP-SAT shows that no more can go."""

from collections.abc import Iterator, Sequence

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.compiled.stop import Stop
from rcsviz.problem.graph import Graph
from rcsviz.solvers.colouring.tabu import recolour

_FIRST_MOVES = 20_000
_MOST_CLAUSES, _MOST_CELLS = 150_000, 20_000_000


def tabu_colourings(graph: Graph, colours: Ints, least: int, moves: int, seed: int, stop: Stop) -> Iterator[Ints]:
    """Each better colouring, down to `least` colours, until `moves` fail to find the next."""
    random = np.random.default_rng(seed)
    while (fewer := int(colours.max())) >= max(least, 1) and fewer * graph.size <= _MOST_CELLS:
        trial = np.where(colours < fewer, colours, random.integers(fewer, size=graph.size))
        if not recolour(graph.starts, graph.neighbours, trial, fewer, moves, int(random.integers(2**62)), stop.flag):
            return
        colours = np.unique(trial, return_inverse=True)[1]
        yield colours


def fewer_colours(
    graph: Graph, colours: Ints, least: int, clique: Sequence[int], stop: Stop
) -> Iterator[tuple[Ints, int]]:
    """Each better colouring or bound, until they meet or it is stopped."""
    random, moves = np.random.default_rng(0), _FIRST_MOVES
    while (fewer := int(colours.max())) >= max(least, 1) and fewer * graph.size <= _MOST_CELLS and not stop.is_set():
        trial = np.where(colours < fewer, colours, random.integers(fewer, size=graph.size))
        trial = trial if random.random() < 0.5 or moves == _FIRST_MOVES else random.integers(fewer, size=graph.size)
        found = recolour(graph.starts, graph.neighbours, trial, fewer, moves, int(random.integers(2**62)), stop.flag)
        if not found and not stop.is_set() and fewer * len(graph.neighbours) // 2 <= _MOST_CLAUSES:
            from rcsviz.solvers.colouring.clauses import coloured_with

            answer = coloured_with(graph, fewer, clique, 4e-6 * moves, stop)
            if answer.is_impossible:
                yield colours, fewer + 1
                return
            found, trial = answer.colours is not None, trial if answer.colours is None else answer.colours
        if found:
            colours = np.unique(trial, return_inverse=True)[1]
            yield colours, least
        else:
            moves *= 2
