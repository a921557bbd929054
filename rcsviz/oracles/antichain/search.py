"""Branch and bound for the best-paid set that fits a knapsack and holds no conflict.

The paid items are split into cliques, of which a set has one member at most. So it earns at most each clique's
best profit. With a rent on the room, it also earns at most the rent plus each clique's best surplus.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.helpers import descending, doubled
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.problem.packing import Words, fits, shift_room

SLACK = 1e-10  # a branch must promise this much more than the incumbent
_FEWEST_FOR_RENTS, _RENT_ROUNDS = 28, 24


class Space(NamedTuple):
    words: Words
    shares: FloatTable  # of each capacity
    conflicts: IntTable


class Effort(NamedTuple):
    """In looks at an item."""

    once_found: int
    most: int


class Pool(NamedTuple):
    """A ring of sets, into which the search writes each new incumbent."""

    sets: IntTable
    written: Ints  # one number: how many there have been


class _Paid(NamedTuple):
    """Per item."""

    profit: Floats
    rent: Floats
    clique: Ints
    best: FloatTable  # room to find each clique's best profit and surplus


@kernel
def best_set(
    space: Space, profits: Floats, floor: float, effort: Effort, pool: Pool, halt: Flag
) -> tuple[float, float, int]:
    """The most that a set above `floor` was found to earn, or `floor`; a bound; and the looks that it took."""
    items = descending(profits)
    count = 0
    while count < len(items) and profits[items[count]] > 0:
        count += 1
    paid, rent = _prepare(space, profits, items[:count])
    stack, promises = np.empty(4 * count + 4, np.int64), np.empty(4 * count + 4)
    path, cursor, end = np.empty(count + 1, np.int64), np.zeros(count + 2, np.int64), np.empty(count + 2, np.int64)
    value, unspent, room = np.zeros(count + 2), np.empty(count + 2), space.words.room.copy()
    for k in range(count):
        stack[k] = items[k]
    end[0], unspent[0] = count, rent
    _promise(paid, stack, promises, 0, count, 0.0, rent)
    best, bound, depth, looks = floor, promises[0] * (1 + 1e-12) if count else 0.0, 0, 8 * count
    while depth >= 0:
        at = cursor[depth]
        if at == end[depth] or promises[at] <= best * (1 + SLACK):
            depth -= 1
            if depth >= 0:
                shift_room(room, space.words, path[depth], 1)
            continue
        is_diving = depth > 0 and at == end[depth - 1]
        if halted(halt) or (looks > (effort.once_found if best > floor else effort.most) and not is_diving):
            return best, bound, looks
        if end[depth] + count > len(stack):
            stack, promises = doubled(stack), doubled(promises)
        item = path[depth] = stack[at]
        cursor[depth] += 1
        shift_room(room, space.words, item, -1)
        value[depth + 1], unspent[depth + 1] = value[depth] + profits[item], unspent[depth] - paid.rent[item]
        cursor[depth + 1], end[depth + 1] = end[depth], _list_beside(space, room, stack, item, at + 1, end[depth])
        looks += end[depth] - at + 4
        depth += 1
        _promise(paid, stack, promises, cursor[depth], end[depth], value[depth], unspent[depth])
        if value[depth] > best * (1 + SLACK) and cursor[depth] == end[depth]:
            best = value[depth]
            _write(pool, path, depth)
    return best, min(bound, best * (1 + SLACK)), looks


@helper
def _prepare(space: Space, profits: Floats, items: Ints) -> tuple[_Paid, float]:
    """The cliques, by first fit, and the rents with their total."""
    width = space.conflicts.shape[1]
    paid = _Paid(profits, np.zeros(len(profits)), np.empty(len(profits), np.int64), np.zeros((len(items) + 1, 2)))
    joinable, cliques = np.empty((len(items), width), np.int64), 0
    for item in items:
        clique = 0
        while clique < cliques and not joinable[clique, item >> 6] >> (item & 63) & 1:
            clique += 1
        for w in range(width):
            joinable[clique, w] = space.conflicts[item, w] & (joinable[clique, w] if clique < cliques else -1)
        paid.clique[item], cliques = clique, max(cliques, clique + 1)
    if len(items) < _FEWEST_FOR_RENTS or not space.shares.shape[1]:
        return paid, 0.0
    return paid, _set_rents(space.shares, paid, items, cliques)


@helper
def _set_rents(shares: FloatTable, paid: _Paid, items: Ints, cliques: int) -> float:
    """Multiplicative updates: a resource gets dearer while the cliques' favourites overfill it."""
    dimensions = shares.shape[1]
    rents, best_rents, loads = np.empty(dimensions), np.zeros(dimensions), np.empty(dimensions)
    favourite, surplus = np.empty(cliques, np.int64), np.empty(cliques)
    earned, used, lowest = 0.0, 1e-100, np.inf
    for item in items:
        earned += paid.profit[item]
        for d in range(dimensions):
            used += shares[item, d]
    for d in range(dimensions):
        rents[d] = earned / used
    for attempt in range(_RENT_ROUNDS):
        total = 0.0
        for clique in range(cliques):
            favourite[clique], surplus[clique] = -1, 0.0
        for item in items:
            own = paid.profit[item]
            for d in range(dimensions):
                own -= rents[d] * shares[item, d]
            if own > surplus[paid.clique[item]]:
                favourite[paid.clique[item]], surplus[paid.clique[item]] = item, own
        for d in range(dimensions):
            total, loads[d] = total + rents[d], 0.0
            for clique in range(cliques):
                loads[d] += shares[favourite[clique], d] if favourite[clique] >= 0 else 0.0
        for clique in range(cliques):
            total += surplus[clique]
        for d in range(dimensions):
            best_rents[d] = rents[d] if total < lowest else best_rents[d]
            rents[d] *= np.exp(min(loads[d] - 1, 1.0) * 2 / (attempt + 3))
        lowest = min(lowest, total)
    for d in range(dimensions):  # prices that follow one resource's use need exactly this rent
        total = 0.0
        for item in items:
            total = max(total, paid.profit[item] / max(shares[item, d], 1e-100))
        for other in range(dimensions if total < lowest else 0):
            best_rents[other] = total if other == d else 0.0
        lowest = min(lowest, total)
    total = 0.0
    for d in range(dimensions):
        total += best_rents[d]
        for item in items:
            paid.rent[item] += best_rents[d] * shares[item, d]
    return total * (1 + 1e-12)


@step
def _list_beside(space: Space, room: Ints, stack: Ints, item: int, first: int, end: int) -> int:
    """Append the candidates from `first` to `end` that can run beside the item. Returns the new end."""
    top = end
    for k in range(first, end):
        other = stack[k]
        if not space.conflicts[item, other >> 6] >> (other & 63) & 1 and fits(room, space.words, other):
            stack[top] = other
            top += 1
    return top


@step
def _promise(paid: _Paid, stack: Ints, promises: Floats, first: int, end: int, value: float, unspent: float) -> None:
    """For each candidate, a bound on what the set can earn with it and those after it."""
    profits, surpluses = 0.0, unspent
    for k in range(first, end):
        paid.best[paid.clique[stack[k]], 0] = paid.best[paid.clique[stack[k]], 1] = 0.0
    for k in range(end - 1, first - 1, -1):
        item, clique = stack[k], paid.clique[stack[k]]
        profits += paid.profit[item] - paid.best[clique, 0]
        paid.best[clique, 0] = paid.profit[item]
        surplus = max(paid.profit[item] - paid.rent[item], paid.best[clique, 1])
        surpluses += surplus - paid.best[clique, 1]
        paid.best[clique, 1] = surplus
        promises[k] = value + min(profits, surpluses)


@step
def _write(pool: Pool, path: Ints, length: int) -> None:
    place = pool.written[0] % len(pool.sets)
    pool.written[0] += 1
    for w in range(pool.sets.shape[1]):
        pool.sets[place, w] = 0
    for k in range(length):
        pool.sets[place, path[k] >> 6] |= 1 << (path[k] & 63)


def empty_pool(size: int, rows: int) -> Pool:
    return Pool(np.zeros((size, (rows + 63) // 64), np.int64), np.zeros(1, np.int64))
