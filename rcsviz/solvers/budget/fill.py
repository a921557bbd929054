"""Builds a schedule from the start on. Whenever a task ends, a short search fills the room, and may interrupt one
running task if that fills it clearly better. With many tasks to choose from, this wastes very little."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.helpers import below, descending, next_random
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.problem.packing import Words, fits, shift_room

_DEEPEST, _MOST_VICTIMS = 6, 8


class Stock(NamedTuple):
    words: Words
    shares: FloatTable
    work: Floats
    before: IntTable
    tail: Floats  # the longest path from a row's end
    may_pause: Flag
    budget: int


class Taste(NamedTuple):
    """Which fills count as good. The search for schedules varies these."""

    focus: float  # on the resource with most left to do
    bulk: float  # the bonus for large tasks, so that handy ones are kept for the end
    urgency: float  # the bonus for a long way to go
    toll: float  # the share of the room that a preemption must gain, at first
    thrift: float  # how much of the budget is kept for later


class _Search(NamedTuple):
    profit: Floats
    lists: IntTable  # per depth, the candidates that still fit
    at: IntTable  # per depth, the cursor and the end of its list
    path: Ints
    chosen: Ints  # the best path, ended by -1


@kernel
def fill(stock: Stock, taste: Taste, looks: int, state: int, halt: Flag) -> tuple[IntTable, Floats, int]:
    """The slots' sets and lengths, and the looks that it took. No slots if it is halted."""
    size, width = stock.before.shape
    sets, lengths, left = np.zeros((size + 1, width), np.int64), np.empty(size), stock.work.copy()
    unfinished, running, room = np.full(width, -1), np.empty(size, np.int64), stock.words.room.copy()
    path = np.empty(_DEEPEST + 1, np.int64)
    search = _Search(
        np.empty(size),
        np.empty((_DEEPEST + 1, size), np.int64),
        np.empty((_DEEPEST + 1, 2), np.int64),
        path,
        path.copy(),
    )
    slot, done, count, used, toll, spent = 0, 0, 0, 0, taste.toll, 0
    while done < size:
        if halted(halt):
            return sets[:0], lengths[:0], spent
        _appraise(stock, taste, left, search.profit)
        by_profit = descending(search.profit)
        may_preempt = used < stock.budget
        while True:
            state = next_random(state)
            victims = running[: count if may_preempt else 0]
            victim, own = _best_fill(
                stock, search, by_profit, left, sets[slot], unfinished, room, victims, toll, looks, state
            )
            spent += own + 10 * size
            if victim >= 0:
                _switch(stock, sets[slot], room, running[victim], 1)
                running[victim], count, used = running[count - 1], count - 1, used + 1
            depth, may_preempt = 0, False
            while search.chosen[depth] >= 0:
                _switch(stock, sets[slot], room, search.chosen[depth], -1)
                running[count], count, depth = search.chosen[depth], count + 1, depth + 1
            if depth < _DEEPEST:
                break
        lengths[slot] = np.inf
        for row in running[:count]:
            lengths[slot] = min(lengths[slot], left[row])
        for w in range(width):
            sets[slot + 1, w] = sets[slot, w]
        for k in range(count - 1, -1, -1):
            row = running[k]
            left[row] -= lengths[slot]
            if left[row] <= 1e-9 * stock.work[row]:
                _switch(stock, sets[slot + 1], room, row, 1)
                unfinished[row >> 6] ^= 1 << (row & 63)
                left[row], running[k], count, done = 0.0, running[count - 1], count - 1, done + 1
        toll *= 1.1 if used > stock.budget * (done / size) ** taste.thrift else 0.9
        toll, slot = min(max(toll, 1e-4), 1.0), slot + 1
    return sets[:slot], lengths[:slot], spent


@step
def _switch(stock: Stock, running: Ints, room: Ints, row: int, sign: int) -> None:
    running[row >> 6] ^= 1 << (row & 63)
    shift_room(room, stock.words, row, sign)


@helper
def _appraise(stock: Stock, taste: Taste, left: Floats, profit: Floats) -> None:
    size, dimensions = stock.shares.shape
    weights, horizon, total = np.zeros(dimensions), 1e-300, 1e-300
    for row in range(size):
        horizon = max(horizon, (left[row] + stock.tail[row]) * (left[row] > 0))
        for d in range(dimensions):
            weights[d] += left[row] * stock.shares[row, d]
    for d in range(dimensions):
        horizon = max(horizon, weights[d])
    for d in range(dimensions):
        weights[d] = max(weights[d] / horizon, 1e-3) ** taste.focus + 1e-100
        total += weights[d]
    for row in range(size):
        own = 1e-4
        for d in range(dimensions):
            own += stock.shares[row, d] * weights[d] / total
        profit[row] = own * (1 + taste.bulk * own) + taste.urgency * ((left[row] + stock.tail[row]) / horizon) ** 2


@step
def _best_fill(
    stock: Stock,
    search: _Search,
    by_profit: Ints,
    left: Floats,
    running: Ints,
    unfinished: Ints,
    room: Ints,
    victims: Ints,
    toll: float,
    looks: int,
    state: int,
) -> tuple[int, int]:
    """Sets `search.chosen`. Returns the place of the victim that has to pause for it, or -1; and the looks taken."""
    ready = 0
    for row in by_profit:
        blocked = (running[row >> 6] >> (row & 63) & 1) | (left[row] <= 0)
        for w in range(0 if blocked else len(unfinished)):
            blocked |= stock.before[row, w] & unfinished[w]
        search.lists[_DEEPEST, ready], ready = row, ready + (blocked == 0)
    search.chosen[0] = -1
    best, spent = _beat(stock, search, room, ready, 0.0, looks)
    chosen, first = -1, below(state, len(victims))
    for k in range(first, first + min(len(victims), _MOST_VICTIMS)):
        row = victims[k % len(victims)]
        if stock.may_pause[row]:
            shift_room(room, stock.words, row, 1)
            needed = best + search.profit[row] + toll * (chosen < 0)
            found, own = _beat(stock, search, room, ready, needed, looks)
            shift_room(room, stock.words, row, -1)
            spent += own
            if found > needed:
                best, chosen = found - search.profit[row], k % len(victims)
    return chosen, spent


@step
def _beat(stock: Stock, search: _Search, room: Ints, ready: int, best: float, looks: int) -> tuple[float, int]:
    """Depth first through the sets of ready rows that fit. One that earns more than `best` becomes the chosen one."""
    lists, at, path = search.lists, search.at, search.path
    at[0, 0], at[0, 1] = 0, _fitting(stock, room, lists[_DEEPEST], 0, ready, lists[0])
    depth, value, spent = 0, 0.0, ready
    while depth >= 0:
        if at[depth, 0] == at[depth, 1] or (spent > looks + ready and at[depth, 0]):
            depth -= 1
            if depth >= 0:
                shift_room(room, stock.words, path[depth], 1)
                value -= search.profit[path[depth]]
            continue
        path[depth] = lists[depth, at[depth, 0]]
        shift_room(room, stock.words, path[depth], -1)
        value, at[depth, 0] = value + search.profit[path[depth]], at[depth, 0] + 1
        end = at[depth, 1] if depth + 1 < _DEEPEST else 0
        at[depth + 1, 0], at[depth + 1, 1] = 0, _fitting(stock, room, lists[depth], at[depth, 0], end, lists[depth + 1])
        spent, depth = spent + max(end - at[depth, 0], 0) + 4, depth + 1
        if value > best and not at[depth, 1]:
            best, search.chosen[depth] = value, -1
            for k in range(depth):
                search.chosen[k] = path[k]
    return best, spent


@step
def _fitting(stock: Stock, room: Ints, rows: Ints, first: int, end: int, kept: Ints) -> int:
    count = 0
    for k in range(first, end):
        if fits(room, stock.words, rows[k]):
            kept[count], count = rows[k], count + 1
    return count
