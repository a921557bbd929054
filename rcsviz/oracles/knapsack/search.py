"""Branch and bound for the knapsack with several dimensions, choices and copies."""

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.helpers import doubled
from rcsviz.compiled.kernels import kernel
from rcsviz.compiled.stop import halted
from rcsviz.oracles.knapsack.ceiling import most_after
from rcsviz.problem.packing import fits, shift_room

BEST = 0  # one incumbent for the whole search
EACH = 1  # for each item, the best configuration in which it comes first
SPREAD = 2  # for each item in `seeds`, a good configuration of items that few earlier ones used
SLACK = 1e-10  # a branch must promise this much more than the incumbent


@kernel
def search(
    profits: Floats,
    sizes: Floats,
    words: IntTable,
    empty_room: Ints,
    guard: Ints,
    row: Ints,
    copies: Ints,
    ceiling: Floats,
    cells: FloatTable,
    steps: Ints,
    seeds: Ints,
    uses: Ints,
    floor: float,
    mode: int,
    budget: int,
    halt: Flag,
) -> tuple[Ints, Ints, Floats, bool]:
    """Items come sorted by profit ÷ size. `budget` counts looks at an item, per seed unless the mode is
    BEST. `uses` is how many more configurations each item may join in mode SPREAD. The three arguments
    from `ceiling` on are a `Ceiling`.

    Returns the configurations (flat, with their ends), each seed's best value, and whether nothing was
    cut short.
    """
    items = len(profits)
    deepest = 2
    for limit in copies:
        deepest += limit
    density = np.empty(items)
    for i in range(items):
        density[i] = profits[i] / (sizes[i] + 1e-100)
    stack = np.empty(4 * items + 4, np.int64)  # each level's candidates, one level after the other
    cursor, stop = np.empty(deepest, np.int64), np.empty(deepest, np.int64)
    path, kept = np.empty(deepest, np.int64), np.empty(deepest, np.int64)
    value, space = np.empty(deepest), np.empty(deepest)
    left, room = copies.copy(), empty_room.copy()
    found, ends = np.empty(deepest + 16, np.int64), np.empty(len(seeds), np.int64)
    seed_values = np.empty(len(seeds))
    spare = np.empty((deepest, len(steps)))
    for d in range(len(steps)):
        spare[0, d] = steps[d]
    for i in range(items):
        stack[i] = i
    stop[0], value[0], space[0] = items, 0.0, 1.0 + 1e-12
    best, looks, count, filled, complete = floor, -budget * (len(seeds) // 4) * (mode == EACH), 0, 0, True
    for s in range(len(seeds)):
        item = seeds[s]
        seed_values[s] = floor
        if mode != BEST:
            # A seed may use what earlier ones left over, since the first few are much the hardest.
            best, looks = floor, min(looks - budget, 0) if mode == EACH else 0
        if mode == SPREAD and uses[item] <= 0:
            continue
        if looks > budget or halted(halt):
            complete = False
            break
        if mode != SPREAD and density[item] * space[0] <= best * (1 + SLACK):
            continue
        depth, length = 0, 0
        first = 0 if mode == SPREAD else item
        while True:
            if item >= 0:  # pack it, and list the candidates that could still improve on the incumbent
                path[depth] = item
                left[row[item]] -= 1
                shift_room(room, words, item, -1)
                gained, free, top = value[depth] + profits[item], space[depth] - sizes[item], stop[depth]
                if top + items > len(stack):
                    stack = doubled(stack)
                for d in range(len(steps)):
                    spare[depth + 1, d] = spare[depth, d] - cells[item, d]
                depth += 1
                value[depth], space[depth], cursor[depth] = gained, free, top
                if gained > best * (1 + SLACK):
                    best, length = gained, depth
                    for k in range(depth):
                        kept[k] = path[k]
                need, rate = best * (1 + SLACK) - gained, -1.0
                for k in range(first, stop[depth - 1]):
                    other = stack[k]
                    if fits(room, words, other, guard) and left[row[other]] > 0 and uses[other] > 0:
                        if rate < 0:
                            rate = density[other]
                            if rate * free <= need:
                                break
                        rest = rate * (free - sizes[other])
                        if len(ceiling) and profits[other] + rest > need:
                            rest = most_after(ceiling, cells, steps, spare, depth, other)
                        if profits[other] + rest > need:
                            stack[top] = other
                            top += 1
                looks += stop[depth - 1] - first + 8
                stop[depth] = top
            while len(ceiling) and cursor[depth] < stop[depth]:  # the incumbent may have risen since the listing
                other = stack[cursor[depth]]
                if value[depth] + profits[other] + most_after(ceiling, cells, steps, spare, depth, other) > best * (
                    1 + SLACK
                ):
                    break
                cursor[depth] += 1
            promise, free = value[depth], space[depth]
            for k in range(cursor[depth], stop[depth]):
                other = stack[k]
                if left[row[other]] * sizes[other] >= free:
                    promise += density[other] * free
                    break
                promise += left[row[other]] * profits[other]
                free -= left[row[other]] * sizes[other]
            item = -1
            if cursor[depth] < stop[depth] and promise > best * (1 + SLACK):
                if (looks <= budget or cursor[depth] == stop[depth - 1]) and not halted(halt):
                    first = cursor[depth]
                    item = stack[first]
                    cursor[depth] += 1
                    continue
                complete = False
            depth -= 1
            left[row[path[depth]]] += 1
            shift_room(room, words, path[depth], 1)
            if depth == 0:
                break
        if length:
            seed_values[s] = best
            if filled + length > len(found):
                found = doubled(found)
            for k in range(length):
                found[filled + k] = kept[k]
                if mode == SPREAD:
                    uses[kept[k]] -= 1
            filled += length
            ends[count] = filled
            count += 1
    return found[:filled], ends[:count], seed_values, complete
