"""Tabu search for many heavy independent sets. It proves nothing; it only saves exact calls.

A move brings in the vertex that gains most, and pushes out its neighbours, which then stay out for a few moves.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.helpers import UNLIMITED, below, copy_into, doubled, next_random, set_all
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.oracles.tuning import TABU


class _Search(NamedTuple):
    starts: Ints  # the graph, with the next
    neighbours: Ints
    inside: Ints  # per vertex, 1 or 0
    gain: Floats  # what bringing a vertex in would add
    banned_until: Ints


@kernel
def tabu_sets(
    starts: Ints,
    neighbours: Ints,
    weights: Floats,
    lure: Floats,
    seeds: Ints,
    floor: float,
    moves: int,
    state: int,
    halt: Flag,
) -> tuple[Ints, Ints]:
    """For each seed, the best maximal set with that seed seen within `moves`, if it is above `floor`. The first half
    of them goes by the weights in `lure`, unless that is empty. Weights must be positive."""
    size = len(weights)
    search = _Search(starts, neighbours, np.zeros(size, np.int64), np.empty(size), np.zeros(size, np.int64))
    kept = np.empty(size, np.int64)
    items = np.empty(2 * size + 2, np.int64)
    ends = np.empty(len(seeds), np.int64)
    filled = count = 0
    for seed in seeds:
        length, state = _search_from(search, seed, weights, lure, floor, moves, kept, state, halt)
        if length > 0:
            if filled + length > len(items):
                items = doubled(items)
            copy_into(items[filled:], kept[:length])
            filled += length
            ends[count] = filled
            count += 1
    return items[:filled], ends[:count]


@step
def _search_from(
    search: _Search,
    seed: int,
    weights: Floats,
    lure: Floats,
    best: float,
    moves: int,
    kept: Ints,
    state: int,
    halt: Flag,
) -> tuple[int, int]:
    """The best set above `best` goes into `kept`. Returns its length or 0, and the state."""
    set_all(search.inside, 0)
    set_all(search.banned_until, 0)
    for edge in range(search.starts[seed], search.starts[seed + 1]):
        search.banned_until[search.neighbours[edge]] = UNLIMITED
    is_lured = len(lure) > 0
    guide = lure if is_lured else weights
    value = _weigh(search, guide)
    entering = seed
    length = idle_moves = 0
    last_move = moves * (len(weights) + 1)  # rounding in `gain` could make a cycle of swaps look like a climb
    for move in range(1, last_move + 1):
        if entering < 0 or idle_moves >= moves or halted(halt):
            break
        for edge in range(search.starts[entering], search.starts[entering + 1]):
            neighbour = search.neighbours[edge]
            if search.inside[neighbour]:
                value += _toggle(search, neighbour, guide)
                state = next_random(state)
                search.banned_until[neighbour] = move + TABU.shortest_ban + below(state, TABU.ban_spread)
        value += _toggle(search, entering, guide)
        if is_lured and 2 * idle_moves >= moves:
            is_lured = False
            guide = weights
            value = _weigh(search, guide)
        entering, gain = _best_to_enter(search, move)
        if gain <= 0:
            idle_moves += 1
            if value > best and not is_lured:
                best = value
                length = _list_inside(search, kept)
    return length, state


@step
def _weigh(search: _Search, weights: Floats) -> float:
    """Sets the gains for these weights, and returns the set's."""
    copy_into(search.gain, weights)
    value = 0.0
    for vertex in range(len(weights)):
        if search.inside[vertex]:
            value += weights[vertex]
            for edge in range(search.starts[vertex], search.starts[vertex + 1]):
                search.gain[search.neighbours[edge]] -= weights[vertex]
    return value


@step
def _toggle(search: _Search, vertex: int, weights: Floats) -> float:
    """Move the vertex in or out, and return the change in weight."""
    change = -weights[vertex] if search.inside[vertex] else weights[vertex]
    search.inside[vertex] ^= 1
    for edge in range(search.starts[vertex], search.starts[vertex + 1]):
        search.gain[search.neighbours[edge]] -= change
    return float(change)


@step
def _best_to_enter(search: _Search, move: int) -> tuple[int, float]:
    """The vertex or -1, and its gain."""
    entering, highest = -1, -np.inf
    for vertex in range(len(search.gain)):
        if search.gain[vertex] > highest and not search.inside[vertex] and search.banned_until[vertex] <= move:
            entering, highest = vertex, search.gain[vertex]
    return entering, highest


@step
def _list_inside(search: _Search, listed: Ints) -> int:
    count = 0
    for vertex in range(len(search.inside)):
        if search.inside[vertex]:
            listed[count] = vertex
            count += 1
    return count
