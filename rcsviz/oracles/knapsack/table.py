"""Dynamic programming over capacities, for knapsacks whose table is small."""

import math

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.helpers import copy_into
from rcsviz.compiled.kernels import kernel
from rcsviz.compiled.stop import halted
from rcsviz.oracles.tuning import TABLE
from rcsviz.problem.packing import Packing

_MOST_DIMENSIONS = 19  # with few states, so many fit one word, guard bits included


def table_cells(packing: Packing) -> float:
    states = math.prod((packing.capacity + 1).tolist())
    if states > TABLE.most_states or packing.dimensions > _MOST_DIMENSIONS:
        return math.inf
    return int(states) * int(packing.repeats.sum())


def solve_by_table(packing: Packing, profits: Floats, halt: Flag) -> Ints | None:
    """The best configuration, or None if halted."""
    items = np.flatnonzero(profits > 0)
    items = np.repeat(items, packing.repeats[items])
    # Items of one layer exclude each other; copies get a layer each.
    is_copy = packing.copies[packing.row[items]] != 1
    opens_a_layer = np.diff(packing.row[items], prepend=-1).astype(bool) | is_copy
    layers = np.append(np.flatnonzero(opens_a_layer), len(items))
    strides = np.cumprod(np.append(1, packing.capacity + 1))[:-1].astype(np.int64)
    offsets = packing.weights[items] @ strides
    words, _, guard = packing.words
    chosen, done = fill_table(profits[items], offsets, words[items, 0], layers, _rooms(packing), int(guard[0]), halt)
    return items[chosen] if done else None


def _rooms(packing: Packing) -> Ints:
    """Per state, its room as a word of `Packing.words`."""
    rooms = packing.words.guard.copy()
    shift = 0
    for capacity in packing.capacity.tolist():
        rooms = ((np.arange(capacity + 1) << shift)[:, None] | rooms).ravel()
        shift += capacity.bit_length() + 1
    return rooms


@kernel
def fill_table(
    profits: Floats, offsets: Ints, words: Ints, layers: Ints, rooms: Ints, guard: int, halt: Flag
) -> tuple[Ints, bool]:
    """The best items, at most one from each layer; and whether it got done. An item leads `offsets` states on."""
    states = len(rooms)
    best = np.zeros(states)
    before = np.zeros(states)
    improved = np.zeros((len(profits), states), np.uint8)
    chosen = np.empty(len(layers), np.int64)
    for layer in range(len(layers) - 1):
        if halted(halt):
            return chosen[:0], False
        copy_into(before, best)
        for item in range(layers[layer], layers[layer + 1]):
            offset, word, profit = offsets[item], words[item], profits[item]
            target, room, mark = best[offset:], rooms[offset:], improved[item, offset:]
            for k in range(states - offset):  # without a branch, so that it runs on vectors
                has_room = (room[k] - word) & guard == guard
                is_better = has_room & (before[k] + profit > target[k])
                target[k] = before[k] + profit if is_better else target[k]
                mark[k] = is_better

    state = states - 1
    count = 0
    for layer in range(len(layers) - 2, -1, -1):
        for item in range(layers[layer + 1] - 1, layers[layer] - 1, -1):
            if improved[item, state]:
                chosen[count] = item
                count += 1
                state -= offsets[item]
                break
    return chosen[:count], True
