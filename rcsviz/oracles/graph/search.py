"""Branch and bound for the heaviest independent set, bounded by a weighted cover with cliques."""

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints, IntTable
from rcsviz.compiled.helpers import doubled, lowest_bit
from rcsviz.compiled.kernels import kernel
from rcsviz.compiled.stop import halted

SLACK = 1e-10  # a branch must promise this much more than the incumbent


@kernel
def branch(masks: IntTable, weights: Floats, floor: float, budget: int, halt: Flag) -> tuple[Ints, float, bool]:
    """The heaviest set above `floor`, an upper bound, and whether the search ended within `budget` nodes.

    Each level covers its free vertices with cliques, and a clique takes the least weight left among its
    members from all of them. The first k vertices to be used up weigh at most the cliques so far.
    """
    size, words = masks.shape
    free = np.zeros((size + 1, words), np.int64)
    uncovered, joinable = np.empty(words, np.int64), np.empty(words, np.int64)
    left, value = np.empty(size), np.zeros(size + 1)
    clique, path, kept = np.empty(size, np.int64), np.empty(size + 1, np.int64), np.empty(size, np.int64)
    stack, bounds = np.empty(4 * size + 4, np.int64), np.empty(4 * size + 4)
    bottom, top = np.zeros(size + 2, np.int64), np.zeros(size + 2, np.int64)
    for v in range(size):
        if weights[v] > 0:
            free[0, v >> 6] |= 1 << (v & 63)
    best, length, depth, nodes, root_bound, fresh = floor, 0, 0, 0, 0.0, True
    while depth >= 0:
        if fresh:
            fresh = False
            if bottom[depth] + size > len(stack):
                stack, bounds = doubled(stack), doubled(bounds)
            for w in range(words):
                word = uncovered[w] = free[depth, w]
                while word:
                    left[64 * w + lowest_bit(word)] = weights[64 * w + lowest_bit(word)]
                    word &= word - 1
            total, top[depth] = value[depth], bottom[depth]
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
                    for k in range(members):
                        v = clique[k]
                        left[v] -= least
                        if left[v] <= 0:
                            uncovered[v >> 6] &= ~(1 << (v & 63))
                            if total > best * (1 + SLACK):
                                stack[top[depth]], bounds[top[depth]] = v, total
                                top[depth] += 1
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
