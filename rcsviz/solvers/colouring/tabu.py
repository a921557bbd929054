"""Hertz and de Werra's tabu search, which takes one colour after another away from a colouring."""

from collections.abc import Iterator

import numpy as np

from rcsviz.compiled.arrays import Flag, Ints, IntTable
from rcsviz.compiled.helpers import UNLIMITED, below, next_random, random_state
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import Stop, halted
from rcsviz.problem.graph import Graph
from rcsviz.solvers.colouring.tuning import TABU


def tabu_colourings(
    graph: Graph,
    colours: Ints,
    least: int,
    moves: int,
    seed: int | np.random.Generator,
    stop: Stop,
    restarts: float | None = None,
) -> Iterator[Ints]:
    """Each better colouring, down to `least` colours, until `moves` fail to find the next.

    A try starts from the last colouring, or with the chance `restarts` from random colours.
    """
    random = np.random.default_rng(seed)
    while may_lose_a_colour(graph, colours, least) and not stop.is_set():
        fewer = int(colours.max())
        trial = np.where(colours < fewer, colours, random.integers(fewer, size=graph.size))
        if restarts is not None and random.random() >= 1 - restarts:
            trial = random.integers(fewer, size=graph.size)
        if not recolour(graph.starts, graph.neighbours, trial, fewer, moves, random_state(random), stop.flag):
            return
        colours = without_gaps(trial)
        yield colours


def may_lose_a_colour(graph: Graph, colours: Ints, least: int) -> bool:
    fewer = int(colours.max())
    return fewer >= max(least, 1) and fewer * graph.size <= TABU.most_cells


def without_gaps(colours: Ints) -> Ints:
    """Numbered from 0 on, with none unused."""
    return np.unique(colours, return_inverse=True)[1]


@kernel
def recolour(starts: Ints, neighbours: Ints, colours: Ints, count: int, moves: int, state: int, halt: Flag) -> bool:
    """Changes `colours` in place, and returns whether no edge has one colour at both ends."""
    size = len(colours)
    seen = np.zeros((size, count), np.int64)  # per vertex and colour, the neighbours that have it
    banned_until = np.zeros((size, count), np.int64)
    clashing_ends = 0
    for vertex in range(size):
        for edge in range(starts[vertex], starts[vertex + 1]):
            seen[vertex, colours[neighbours[edge]]] += 1
        clashing_ends += seen[vertex, colours[vertex]]
    clashes = clashing_ends // 2
    fewest = clashes
    for move in range(1, moves + 1):
        if clashes == 0 or halted(halt):
            break
        vertex, colour, clashing, state = _best_move(colours, seen, banned_until, move, fewest - clashes, state)
        if vertex < 0:
            continue
        old = colours[vertex]
        colours[vertex] = colour
        clashes += seen[vertex, colour] - seen[vertex, old]
        fewest = min(fewest, clashes)
        state = next_random(state)
        banned_until[vertex, old] = move + _ban(move, clashing, state)
        for edge in range(starts[vertex], starts[vertex + 1]):
            seen[neighbours[edge], old] -= 1
            seen[neighbours[edge], colour] += 1
    return clashes == 0


@step
def _ban(move: int, clashing: int, state: int) -> int:
    longest = TABU.long_ban if move // TABU.spell % 4 == 0 else TABU.short_ban
    return below(state, longest) + TABU.ban_per_ten_clashes * clashing // 10


@step
def _best_move(
    colours: Ints, seen: IntTable, banned_until: IntTable, move: int, record: int, state: int
) -> tuple[int, int, int, int]:
    """The vertex or -1, its new colour, how many vertices clash, and the state. Ties are broken at random.

    A banned move counts only if its change is below `record`.
    """
    best_vertex, best_colour = -1, 0
    least_change, ties = UNLIMITED, 0
    clashing = 0
    for vertex in range(len(colours)):
        clashes = seen[vertex, colours[vertex]]
        if clashes == 0:
            continue
        clashing += 1
        for colour in range(seen.shape[1]):
            change = seen[vertex, colour] - clashes
            if change > least_change or colour == colours[vertex]:
                continue
            if banned_until[vertex, colour] >= move and change >= record:
                continue
            if change < least_change:
                least_change, ties = change, 0
            ties += 1
            state = next_random(state)
            if below(state, ties) == 0:
                best_vertex, best_colour = vertex, colour
    return best_vertex, best_colour, clashing, state
