"""Hertz and de Werra's tabu search for a colouring with a given number of colours."""

import numpy as np

from rcsviz.compiled.arrays import Flag, Ints, IntTable
from rcsviz.compiled.helpers import below, next_random
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import halted


@kernel
def recolour(starts: Ints, neighbours: Ints, colours: Ints, count: int, moves: int, state: int, halt: Flag) -> bool:
    """Changes `colours` in place, and returns whether no edge has one colour at both ends."""
    size, clashes = len(colours), 0
    seen, barred_until = np.zeros((size, count), np.int64), np.zeros((size, count), np.int64)
    for vertex in range(size):
        for e in range(starts[vertex], starts[vertex + 1]):
            seen[vertex, colours[neighbours[e]]] += 1
        clashes += seen[vertex, colours[vertex]]
    clashes = fewest = clashes // 2
    for move in range(1, moves + 1):
        if not clashes or halted(halt):
            break
        vertex, colour, clashing, state = _best_move(colours, seen, barred_until, move, fewest - clashes, state)
        if vertex < 0:
            continue
        old, state = colours[vertex], next_random(state)
        clashes += seen[vertex, colour] - seen[vertex, old]
        # Now and then a long ban, since short ones can circle for ever among a few clashes.
        barred_until[vertex, old] = move + below(state, 10 if move & 0x3000 else 100) + 6 * clashing // 10
        colours[vertex], fewest = colour, min(fewest, clashes)
        for e in range(starts[vertex], starts[vertex + 1]):
            seen[neighbours[e], old] -= 1
            seen[neighbours[e], colour] += 1
    return clashes == 0


@step
def _best_move(
    colours: Ints, seen: IntTable, barred_until: IntTable, move: int, record: int, state: int
) -> tuple[int, int, int, int]:
    """A barred move counts only if its change is below `record`. Also returns how many vertices clash."""
    best_vertex, best_colour, least, ties, clashing = -1, 0, 1 << 40, 0, 0
    for vertex in range(len(colours)):
        own = seen[vertex, colours[vertex]]
        clashing += own > 0
        for colour in range(seen.shape[1] if own else 0):
            change = seen[vertex, colour] - own
            if (
                change <= least
                and colour != colours[vertex]
                and (barred_until[vertex, colour] < move or change < record)
            ):
                ties, least, state = 1 + ties * (change == least), change, next_random(state)
                if below(state, ties) == 0:
                    best_vertex, best_colour = vertex, colour
    return best_vertex, best_colour, clashing, state
