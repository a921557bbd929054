"""Branch and bound for the heaviest independent set, bounded by a weighted cover with cliques."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints, IntTable
from rcsviz.compiled.helpers import add_member, copy_into, doubled, lowest_bit, remove_member
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.model.tolerances import ROUNDING, SEARCH_SLACK


class _Cover(NamedTuple):
    """Room for covering one level's vertices with cliques."""

    uncovered: Ints  # as a set, like the next
    joinable: Ints
    left: Floats  # of each vertex's weight
    clique: Ints


@kernel
def branch(masks: IntTable, weights: Floats, floor: float, budget: int, halt: Flag) -> tuple[Ints, float, bool]:
    """The heaviest set above `floor`, an upper bound, and whether the search ended within `budget` nodes."""
    size, words = masks.shape
    cover = _Cover(np.empty(words, np.int64), np.empty(words, np.int64), np.empty(size), np.empty(size, np.int64))
    # The vertices to branch on, one level after the other, each with a bound. A level's last goes first.
    stack = np.empty(4 * size + 4, np.int64)
    bounds = np.empty(4 * size + 4)
    # Per level: the set of free vertices, the value so far, the vertex taken, and its part of the stack.
    free = np.zeros((size + 1, words), np.int64)
    value = np.zeros(size + 1)
    path = np.empty(size + 1, np.int64)
    bottom = np.zeros(size + 2, np.int64)
    top = np.zeros(size + 2, np.int64)
    for vertex in range(size):
        if weights[vertex] > 0:
            add_member(free[0], vertex)

    kept = np.empty(size, np.int64)
    best, length = floor, 0
    root_bound = 0.0
    depth = nodes = 0
    is_new_level = True
    while depth >= 0:
        target = best * (1 + SEARCH_SLACK)
        if is_new_level:
            is_new_level = False
            first = bottom[depth]
            if first + size > len(stack):
                stack, bounds = doubled(stack), doubled(bounds)
            _uncover(cover, free[depth], weights)
            total, listed = _cover(masks, cover, value[depth], target, stack[first:], bounds[first:])
            top[depth] = first + listed
            if depth == 0:
                root_bound = total * (1 + ROUNDING)
        if top[depth] == bottom[depth] or bounds[top[depth] - 1] <= target:
            depth -= 1
            continue
        nodes += 1
        if nodes > budget or halted(halt):
            return kept[:length], root_bound, False

        top[depth] -= 1
        vertex = stack[top[depth]]
        path[depth] = vertex
        remove_member(free[depth], vertex)
        for w in range(words):
            free[depth + 1, w] = free[depth, w] & ~masks[vertex, w]
        value[depth + 1] = value[depth] + weights[vertex]
        bottom[depth + 1] = top[depth]
        depth += 1
        is_new_level = True
        if value[depth] > best:
            best, length = value[depth], depth
            copy_into(kept, path[:depth])
    return kept[:length], min(root_bound, best * (1 + SEARCH_SLACK)), True


@step
def _uncover(cover: _Cover, free: Ints, weights: Floats) -> None:
    for w in range(len(free)):
        word = free[w]
        cover.uncovered[w] = word
        while word:
            vertex = 64 * w + lowest_bit(word)
            word &= word - 1
            cover.left[vertex] = weights[vertex]


@step
def _cover(
    masks: IntTable, cover: _Cover, total: float, target: float, vertices: Ints, bounds: Floats
) -> tuple[float, int]:
    """Each clique takes the least weight left among its members from all of them, and adds it to `total`.

    The first k vertices to be used up weigh at most the cliques so far, so only those that are used up past
    `target` need a branch. They are listed with their bounds. Returns the total and their number.
    """
    listed = 0
    for first_word in range(len(cover.uncovered)):
        while cover.uncovered[first_word]:
            members, least = _next_clique(masks, cover, first_word)
            total += least
            for vertex in cover.clique[:members]:
                cover.left[vertex] -= least
                if cover.left[vertex] <= 0:
                    remove_member(cover.uncovered, vertex)
                    if total > target:
                        vertices[listed] = vertex
                        bounds[listed] = total
                        listed += 1
    return total, listed


@step
def _next_clique(masks: IntTable, cover: _Cover, first_word: int) -> tuple[int, float]:
    """Greedily, among the uncovered vertices. Returns its size and the least weight left in it."""
    joinable = cover.joinable
    words = len(joinable)
    for w in range(first_word, words):
        joinable[w] = cover.uncovered[w]
    members, least = 0, np.inf
    for w in range(first_word, words):
        while joinable[w]:
            vertex = 64 * w + lowest_bit(joinable[w])
            cover.clique[members] = vertex
            members += 1
            least = min(least, cover.left[vertex])
            for later in range(w, words):
                joinable[later] &= masks[vertex, later]
    return members, least
