"""Tabu search for many heavy independent sets. It proves nothing; it only saves exact calls."""

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.helpers import below, doubled, next_random
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted


@helper
def _toggle(v: int, starts: Ints, neighbours: Ints, weights: Floats, inside: Ints, gain: Floats) -> float:
    """Move v in or out, and return the change in weight. `gain` is what bringing a vertex in would add."""
    change = -weights[v] if inside[v] else weights[v]
    inside[v] ^= 1
    for k in range(starts[v], starts[v + 1]):
        gain[neighbours[k]] -= change
    return float(change)


@step
def _weigh(starts: Ints, neighbours: Ints, weights: Floats, inside: Ints, gain: Floats) -> float:
    """Sets the gains for these weights, and returns the set's."""
    value = 0.0
    for v in range(len(weights)):
        gain[v] = weights[v]
    for v in range(len(weights)):
        if inside[v]:
            value += weights[v]
            for k in range(starts[v], starts[v + 1]):
                gain[neighbours[k]] -= weights[v]
    return value


@kernel
def tabu_sets(
    starts: Ints,
    neighbours: Ints,
    true: Floats,
    lure: Floats,
    seeds: Ints,
    floor: float,
    moves: int,
    state: int,
    halt: Flag,
) -> tuple[Ints, Ints]:
    """For each seed, the best maximal set with that seed seen within `moves`, if it is above `floor`. The first half
    of them goes by the weights in `lure`, unless that is empty. Weights must be positive."""
    size = len(true)
    inside, kept, banned_until = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    gain = np.empty(size)
    items, ends = np.empty(2 * size + 2, np.int64), np.empty(len(seeds), np.int64)
    filled, count, clock = 0, 0, 0
    for seed in seeds:
        for v in range(size):
            banned_until[v] = inside[v] = 0
        for k in range(starts[seed], starts[seed + 1]):
            banned_until[neighbours[k]] = 1 << 60
        is_lured = len(lure) > 0
        weights = lure if is_lured else true
        value = _weigh(starts, neighbours, weights, inside, gain)
        best, length, entering, spent = floor, 0, seed, 0
        latest = clock + moves * (size + 1)  # rounding in `gain` could make a cycle of swaps look like a climb
        while entering >= 0 and spent < moves and clock < latest and not halted(halt):
            clock += 1
            for k in range(starts[entering], starts[entering + 1]):
                if inside[neighbours[k]]:
                    value += _toggle(neighbours[k], starts, neighbours, weights, inside, gain)
                    state = next_random(state)
                    banned_until[neighbours[k]] = clock + 2 + below(state, 8)
            value += _toggle(entering, starts, neighbours, weights, inside, gain)
            if is_lured and 2 * spent >= moves:
                is_lured, weights = False, true
                value = _weigh(starts, neighbours, weights, inside, gain)
            entering, highest = -1, -np.inf
            for v in range(size):
                if gain[v] > highest and not inside[v] and banned_until[v] <= clock:
                    entering, highest = v, gain[v]
            if highest <= 0:
                spent += 1
                if value > best and not is_lured:
                    best, length = value, 0
                    for v in range(size):
                        if inside[v]:
                            kept[length] = v
                            length += 1
        if length:
            if filled + length > len(items):
                items = doubled(items)
            for k in range(length):
                items[filled + k] = kept[k]
            filled += length
            ends[count] = filled
            count += 1
    return items[:filled], ends[:count]
