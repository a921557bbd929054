"""Branch and bound for the best-paid set that fits a knapsack and holds no conflict.

The paid items are split into cliques, of which a set has one member at most. So it earns at most each clique's
best profit. With a rent on the room, it also earns at most the rent plus each clique's best surplus.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.helpers import add_member, copy_into, descending, doubled, has_member, set_all
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.model.tolerances import NOT_ZERO, ROUNDING, SEARCH_SLACK
from rcsviz.oracles.tuning import ANTICHAIN
from rcsviz.problem.packing import Words, fits, shift_room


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


def empty_pool(size: int, rows: int) -> Pool:
    return Pool(np.zeros((size, (rows + 63) // 64), np.int64), np.zeros(1, np.int64))


class _Paid(NamedTuple):
    profit: Floats  # per item, like the next two
    rent: Floats
    clique: Ints
    best_profit: Floats  # per clique, like the next: working space
    best_surplus: Floats


@kernel
def best_set(
    space: Space, profits: Floats, floor: float, effort: Effort, pool: Pool, halt: Flag
) -> tuple[float, float, int]:
    """The most that a set above `floor` was found to earn, or `floor`; a bound; and the looks that it took."""
    items = _paid_items(profits)
    count = len(items)
    paid, rent = _cliques_and_rents(space, profits, items)
    room = space.words.room.copy()
    # The candidates of one level after the other, each with a bound.
    stack = np.empty(4 * count + 4, np.int64)
    promises = np.empty(4 * count + 4)
    # Per level: the item taken, the next candidate, the end of them, and the value and the unspent rent so far.
    path = np.empty(count + 1, np.int64)
    cursor = np.zeros(count + 2, np.int64)
    end = np.empty(count + 2, np.int64)
    value = np.zeros(count + 2)
    unspent = np.empty(count + 2)

    copy_into(stack, items)
    end[0] = count
    unspent[0] = rent
    _promise(paid, stack, promises, 0, count, 0.0, rent)
    bound = promises[0] * (1 + ROUNDING) if count else 0.0
    best = floor
    looks = 8 * count  # for the cliques and the rents
    depth = 0
    while depth >= 0:
        at = cursor[depth]
        if at == end[depth] or promises[at] <= best * (1 + SEARCH_SLACK):
            depth -= 1
            if depth >= 0:
                shift_room(room, space.words, path[depth], 1)
            continue
        is_diving = depth > 0 and at == end[depth - 1]  # a dive is always finished
        most_looks = effort.once_found if best > floor else effort.most
        if halted(halt) or (looks > most_looks and not is_diving):
            return best, bound, looks
        if end[depth] + count > len(stack):
            stack, promises = doubled(stack), doubled(promises)

        item = stack[at]
        path[depth] = item
        cursor[depth] += 1
        shift_room(room, space.words, item, -1)
        value[depth + 1] = value[depth] + profits[item]
        unspent[depth + 1] = unspent[depth] - paid.rent[item]
        cursor[depth + 1] = end[depth]
        end[depth + 1] = _list_beside(space, room, stack, item, at + 1, end[depth])
        looks += end[depth] - at + 4
        depth += 1
        _promise(paid, stack, promises, cursor[depth], end[depth], value[depth], unspent[depth])
        if value[depth] > best * (1 + SEARCH_SLACK) and cursor[depth] == end[depth]:
            best = value[depth]
            _write(pool, path[:depth])
    return best, min(bound, best * (1 + SEARCH_SLACK)), looks


@helper
def _paid_items(profits: Floats) -> Ints:
    """Best first."""
    items = descending(profits)
    count = 0
    while count < len(items) and profits[items[count]] > 0:
        count += 1
    return items[:count]


@helper
def _cliques_and_rents(space: Space, profits: Floats, items: Ints) -> tuple[_Paid, float]:
    """Also returns the rent for all of the room."""
    size = len(profits)
    paid = _Paid(profits, np.zeros(size), np.empty(size, np.int64), np.zeros(len(items)), np.zeros(len(items)))
    cliques = _first_fit(space.conflicts, items, paid.clique)
    dimensions = space.shares.shape[1]
    if len(items) < ANTICHAIN.fewest_for_rents or dimensions == 0:
        return paid, 0.0
    rents = np.zeros(dimensions)
    bound = _balance_rents(space.shares, paid, items, cliques, rents)
    _try_single_rents(space.shares, profits, items, bound, rents)
    total = 0.0
    for d in range(dimensions):
        total += rents[d]
        for item in items:
            paid.rent[item] += rents[d] * space.shares[item, d]
    return paid, total * (1 + ROUNDING)


@helper
def _first_fit(conflicts: IntTable, items: Ints, clique_of: Ints) -> int:
    """Each item joins the first clique that it can. Returns their number."""
    width = conflicts.shape[1]
    joinable = np.empty((len(items), width), np.int64)
    cliques = 0
    for item in items:
        clique = 0
        while clique < cliques and not has_member(joinable[clique], item):
            clique += 1
        if clique == cliques:
            set_all(joinable[clique], -1)
            cliques += 1
        for w in range(width):
            joinable[clique, w] &= conflicts[item, w]
        clique_of[item] = clique
    return cliques


@helper
def _balance_rents(shares: FloatTable, paid: _Paid, items: Ints, cliques: int, best_rents: Floats) -> float:
    """Multiplicative updates: a resource gets dearer while the cliques' favourites overfill it. Returns the bound
    that the best rents give."""
    dimensions = shares.shape[1]
    earned, used = 0.0, NOT_ZERO
    for item in items:
        earned += paid.profit[item]
        for d in range(dimensions):
            used += shares[item, d]
    rents = np.empty(dimensions)
    set_all(rents, earned / used)
    favourite = np.empty(cliques, np.int64)
    surplus = np.empty(cliques)
    lowest = np.inf
    for attempt in range(ANTICHAIN.rent_rounds):
        _find_favourites(shares, paid, items, rents, favourite, surplus)
        bound = 0.0
        for d in range(dimensions):
            bound += rents[d]
        for clique in range(cliques):
            bound += surplus[clique]
        if bound < lowest:
            lowest = bound
            copy_into(best_rents, rents)
        for d in range(dimensions):
            load = 0.0
            for item in favourite:
                if item >= 0:
                    load += shares[item, d]
            rents[d] *= np.exp(min(load - 1, 1.0) * 2 / (attempt + 3))
    return lowest


@step
def _find_favourites(
    shares: FloatTable, paid: _Paid, items: Ints, rents: Floats, favourite: Ints, surplus: Floats
) -> None:
    """Each clique's item with the most profit left after the rents, or -1 if none has any."""
    set_all(favourite, -1)
    set_all(surplus, 0.0)
    for item in items:
        left = paid.profit[item]
        for d in range(len(rents)):
            left -= rents[d] * shares[item, d]
        clique = paid.clique[item]
        if left > surplus[clique]:
            favourite[clique] = item
            surplus[clique] = left


@step
def _try_single_rents(shares: FloatTable, profits: Floats, items: Ints, lowest: float, rents: Floats) -> None:
    """Prices that follow one resource's use need exactly the rent on it that leaves no surplus."""
    for d in range(len(rents)):
        rent = 0.0
        for item in items:
            rent = max(rent, profits[item] / max(shares[item, d], NOT_ZERO))
        if rent < lowest:
            lowest = rent
            set_all(rents, 0.0)
            rents[d] = rent


@step
def _list_beside(space: Space, room: Ints, stack: Ints, item: int, first: int, end: int) -> int:
    """Append the candidates from `first` to `end` that can run beside the item. Returns the new end."""
    conflicts = space.conflicts[item]
    top = end
    for k in range(first, end):
        other = stack[k]
        if not has_member(conflicts, other) and fits(room, space.words, other):
            stack[top] = other
            top += 1
    return top


@step
def _promise(paid: _Paid, stack: Ints, promises: Floats, first: int, end: int, value: float, unspent: float) -> None:
    """For each candidate, a bound on what the set can earn with it and those after it."""
    for k in range(first, end):
        clique = paid.clique[stack[k]]
        paid.best_profit[clique] = 0.0
        paid.best_surplus[clique] = 0.0
    by_profits, by_surpluses = 0.0, unspent
    for k in range(end - 1, first - 1, -1):
        item = stack[k]
        clique = paid.clique[item]
        by_profits += paid.profit[item] - paid.best_profit[clique]
        paid.best_profit[clique] = paid.profit[item]
        surplus = max(paid.profit[item] - paid.rent[item], paid.best_surplus[clique])
        by_surpluses += surplus - paid.best_surplus[clique]
        paid.best_surplus[clique] = surplus
        promises[k] = value + min(by_profits, by_surpluses)


@step
def _write(pool: Pool, items: Ints) -> None:
    members = pool.sets[pool.written[0] % len(pool.sets)]
    pool.written[0] += 1
    set_all(members, 0)
    for item in items:
        add_member(members, item)
