"""Branch and bound for the heaviest independent set, bounded by a weighted cover with cliques."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints, IntTable
from rcsviz.compiled.helpers import doubled, lowest_bit
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import halted

SLACK = 1e-10  # a branch must promise this much more than the incumbent


class _Cover(NamedTuple):
    """Room for covering one level's vertices with cliques."""

    uncovered: Ints  # as bits, like the next
    joinable: Ints
    left: Floats  # of each vertex's weight
    clique: Ints


@kernel
def branch(masks: IntTable, weights: Floats, floor: float, budget: int, halt: Flag) -> tuple[Ints, float, bool]:
    """The heaviest set above `floor`, an upper bound, and whether the search ended within `budget` nodes."""
    size, words = masks.shape
    free, value = np.zeros((size + 1, words), np.int64), np.zeros(size + 1)
    cover = _Cover(np.empty(words, np.int64), np.empty(words, np.int64), np.empty(size), np.empty(size, np.int64))
    path, kept = np.empty(size + 1, np.int64), np.empty(size, np.int64)
    stack, bounds = np.empty(4 * size + 4, np.int64), np.empty(4 * size + 4)  # the levels' vertices to branch on
    bottom, top = np.zeros(size + 2, np.int64), np.zeros(size + 2, np.int64)
    for v in range(size):
        if weights[v] > 0:
            free[0, v >> 6] |= 1 << (v & 63)
    best, length, depth, nodes, root_bound, fresh = floor, 0, 0, 0, 0.0, True
    while depth >= 0:
        if fresh:
            fresh, first = False, bottom[depth]
            if first + size > len(stack):
                stack, bounds = doubled(stack), doubled(bounds)
            _uncover(cover, free[depth], weights)
            total, listed = _cover(masks, cover, value[depth], best * (1 + SLACK), stack[first:], bounds[first:])
            top[depth] = first + listed
            if depth == 0:
                root_bound = total * (1 + 1e-12)
        if top[depth] == bottom[depth] or bounds[top[depth] - 1] <= best * (1 + SLACK):
            depth -= 1
            continue
        nodes += 1
        if nodes > budget or halted(halt):
            return kept[:length], root_bound, False
        top[depth] -= 1
        v = path[depth] = stack[top[depth]]
        free[depth, v >> 6] &= ~(1 << (v & 63))
        for w in range(words):
            free[depth + 1, w] = free[depth, w] & ~masks[v, w]
        value[depth + 1], bottom[depth + 1] = value[depth] + weights[v], top[depth]
        depth += 1
        fresh = True
        if value[depth] > best:
            best, length = value[depth], depth
            for k in range(depth):
                kept[k] = path[k]
    return kept[:length], min(root_bound, best * (1 + SLACK)), True


@step
def _uncover(cover: _Cover, free: Ints, weights: Floats) -> None:
    for w in range(len(free)):
        word = cover.uncovered[w] = free[w]
        while word:
            cover.left[64 * w + lowest_bit(word)] = weights[64 * w + lowest_bit(word)]
            word &= word - 1


@step
def _cover(
    masks: IntTable, cover: _Cover, total: float, target: float, vertices: Ints, bounds: Floats
) -> tuple[float, int]:
    """Each clique takes the least weight left among its members from all of them, and adds it to `total`.

    The first k vertices to be used up weigh at most the cliques so far, so only those that are used up past
    `target` need a branch. They are listed with their bounds. Returns the total and their number.
    """
    uncovered, joinable, left, clique = cover
    words, listed = len(uncovered), 0
    for start in range(words):
        while uncovered[start]:
            members, least = 0, np.inf
            for w in range(start, words):
                joinable[w] = uncovered[w]
            for w in range(start, words):
                while joinable[w]:
                    v = clique[members] = 64 * w + lowest_bit(joinable[w])
                    members += 1
                    least = min(least, left[v])
                    for later in range(w, words):
                        joinable[later] &= masks[v, later]
            total += least
            for v in clique[:members]:
                left[v] -= least
                if left[v] <= 0:
                    uncovered[v >> 6] &= ~(1 << (v & 63))
                    if total > target:
                        vertices[listed], bounds[listed] = v, total
                        listed += 1
    return total, listed
