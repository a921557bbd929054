"""Dynamic programming over capacities, for knapsacks whose table is small."""

import math

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.kernels import kernel
from rcsviz.compiled.stop import halted
from rcsviz.problem.packing import Packing

MOST_CELLS = 200_000_000
_MOST_STATES = 4_000_000


def table_cells(packing: Packing) -> float:
    states = math.prod((packing.capacity + 1).tolist())
    return states * int(packing.repeats.sum()) if states <= _MOST_STATES and packing.dimensions < 20 else math.inf


def solve_by_table(packing: Packing, profits: Floats, halt: Flag) -> Ints | None:
    """The best configuration, or None if halted."""
    items = np.flatnonzero(profits > 0)
    items = np.repeat(items, packing.repeats[items])
    # Items of one layer exclude each other; copies get a layer each.
    choices = packing.copies[packing.row[items]] == 1
    opens = np.diff(packing.row[items], prepend=-1).astype(bool) | ~choices
    layers = np.append(np.flatnonzero(opens), len(items))
    radices = packing.capacity + 1
    strides = np.cumprod(np.append(1, radices))[:-1].astype(np.int64)
    words, _, guard = packing.words
    rooms, shift = guard.copy(), 0
    for radix in radices.tolist():
        rooms = ((np.arange(radix) << shift)[:, None] | rooms).ravel()
        shift += (radix - 1).bit_length() + 1
    chosen, done = fill_table(
        profits[items], packing.weights[items] @ strides, words[items, 0], layers, rooms, int(guard[0]), halt
    )
    return items[chosen] if done else None


@kernel
def fill_table(
    profits: Floats, offsets: Ints, words: Ints, layers: Ints, rooms: Ints, guard: int, halt: Flag
) -> tuple[Ints, bool]:
    states = len(rooms)
    best, before = np.zeros(states), np.zeros(states)
    improved = np.zeros((len(profits), states), np.uint8)
    chosen = np.empty(len(layers), np.int64)
    for layer in range(len(layers) - 1):
        if halted(halt):
            return chosen[:0], False
        for state in range(states):
            before[state] = best[state]
        for i in range(layers[layer], layers[layer + 1]):
            offset, word, profit = offsets[i], words[i], profits[i]
            target, room, mark = best[offset:], rooms[offset:], improved[i, offset:]
            for k in range(states - offset):
                better = ((room[k] - word) & guard == guard) & (before[k] + profit > target[k])
                target[k] = before[k] + profit if better else target[k]
                mark[k] = better
    state, count = states - 1, 0
    for layer in range(len(layers) - 2, -1, -1):
        for i in range(layers[layer + 1] - 1, layers[layer] - 1, -1):
            if improved[i, state]:
                chosen[count] = i
                count += 1
                state -= offsets[i]
                break
    return chosen[:count], True
