"""Builds a schedule from the start on. Whenever a task ends, a short search fills the room, and may interrupt one
running task if that fills it clearly better. With many tasks to choose from, this wastes very little.

Given a deadline, a waiting task that has no slack left pushes in at once. Like McNaughton's rule, that cuts tasks
at fractions of their lengths.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.helpers import below, bit_count, descending, next_random
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.problem.packing import Words, fits, shift_room

_DEEPEST, _MOST_VICTIMS, _LOOKS = 6, 8, 10_000
_NOISE = 1e-9  # of a duration


class Stock(NamedTuple):
    words: Words
    shares: FloatTable
    work: Floats
    before: IntTable
    tail: Floats  # the longest path from a row's end
    pausable: Ints  # as a set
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


class _Now(NamedTuple):
    left: Floats  # per row, its work
    running: Ints  # as a set, like the next
    unfinished: Ints
    room: Ints
    members: Ints  # the running rows, after their number


@kernel
def fill(stock: Stock, taste: Taste, deadline: float, state: int, halt: Flag) -> tuple[IntTable, Floats, int]:
    """The slots' sets and lengths, and the looks that it took. No slots if it is halted."""
    size, width = stock.before.shape
    spare = min(stock.budget, 2 * size)  # slots in which no task ends
    sets, lengths, path = (
        np.empty((size + spare, width), np.int64),
        np.empty(size + spare),
        np.empty(_DEEPEST + 1, np.int64),
    )
    now = _Now(
        stock.work.copy(),
        np.zeros(width, np.int64),
        np.full(width, -1),
        stock.words.room.copy(),
        np.zeros(size + 1, np.int64),
    )
    search = _Search(
        np.empty(size), np.empty((len(path), size), np.int64), np.empty((len(path), 2), np.int64), path, path.copy()
    )
    slot, done, used, toll, spent = 0, 0, 0, taste.toll, 0
    while done < size:
        if halted(halt):
            return sets[:0], lengths[:0], spent
        _appraise(stock, taste, now.left, search.profit)
        by_profit, allowed = descending(search.profit), stock.budget - used
        if deadline < np.inf:
            allowed = _push_in(stock, now, by_profit, deadline, allowed)
        state = next_random(state)
        spent += _fill_room(stock, now, search, by_profit, toll if allowed > 0 else np.inf, state)
        for w in range(width):
            used += (
                bit_count(sets[slot - 1, w] & now.unfinished[w] & ~now.running[w] & stock.pausable[w]) if slot else 0
            )
            sets[slot, w] = now.running[w]
        length = np.inf
        for row in now.members[1 : now.members[0] + 1]:
            length = min(length, now.left[row])
        slack = _least_slack(stock, now, deadline) if spare and used < stock.budget else np.inf
        lengths[slot], spare = min(length, slack), spare - (slack < length)
        done, deadline = done + _advance(stock, now, lengths[slot]), deadline - lengths[slot]
        toll *= 1.1 if used > stock.budget * (done / size) ** taste.thrift else 0.9
        toll, slot = min(max(toll, 1e-4), 1.0), slot + 1
    return sets[:slot], lengths[:slot], spent


@step
def _has(rows: Ints, row: int) -> bool:
    return bool(rows[row >> 6] >> (row & 63) & 1)


@step
def _is_ready(stock: Stock, now: _Now, row: int) -> bool:
    blocked = int(_has(now.running, row) or now.left[row] <= 0)
    for w in range(0 if blocked else len(now.unfinished)):
        blocked |= stock.before[row, w] & now.unfinished[w]
    return blocked == 0


@step
def _start(stock: Stock, now: _Now, row: int) -> None:
    now.running[row >> 6] ^= 1 << (row & 63)
    shift_room(now.room, stock.words, row, -1)
    now.members[0] += 1
    now.members[now.members[0]] = row


@step
def _take_off(stock: Stock, now: _Now, place: int) -> None:
    row = now.members[place]
    now.running[row >> 6] ^= 1 << (row & 63)
    shift_room(now.room, stock.words, row, 1)
    now.members[place] = now.members[now.members[0]]
    now.members[0] -= 1


@step
def _advance(stock: Stock, now: _Now, length: float) -> int:
    """Returns how many rows end."""
    before = now.members[0]
    for place in range(before, 0, -1):
        row = now.members[place]
        now.left[row] -= length
        if now.left[row] <= _NOISE * stock.work[row]:
            _take_off(stock, now, place)
            now.left[row] = 0.0
            now.unfinished[row >> 6] ^= 1 << (row & 63)
    return int(before - now.members[0])


@step
def _slack(stock: Stock, now: _Now, row: int, deadline: float) -> float:
    """0 if it is about that."""
    slack = deadline - now.left[row] - stock.tail[row]
    return float(slack) if abs(slack) > 1e-6 * stock.work[row] else 0.0


@step
def _least_slack(stock: Stock, now: _Now, deadline: float) -> float:
    least = np.inf
    for row in range(len(now.left) if deadline < np.inf else 0):
        if 0 < _slack(stock, now, row, deadline) < least and _is_ready(stock, now, row):
            least = _slack(stock, now, row, deadline)
    return least


@step
def _push_in(stock: Stock, now: _Now, by_profit: Ints, deadline: float, allowed: int) -> int:
    """The running rows with the most slack make way. Returns how many more may pause."""
    for row in by_profit:
        if _slack(stock, now, row, deadline) or not _is_ready(stock, now, row):
            continue
        while allowed and not fits(now.room, stock.words, row):
            victim, most = 0, 0.0
            for place in range(1, now.members[0] + 1):
                if _has(stock.pausable, now.members[place]) and _slack(stock, now, now.members[place], deadline) > most:
                    victim, most = place, _slack(stock, now, now.members[place], deadline)
            if not victim:
                break
            _take_off(stock, now, victim)
            allowed -= 1
        if fits(now.room, stock.words, row):
            _start(stock, now, row)
    return allowed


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
def _fill_room(stock: Stock, now: _Now, search: _Search, by_profit: Ints, toll: float, state: int) -> int:
    """One running row may pause, if that gains more than the toll. Returns the looks taken."""
    spent = 0
    while True:
        ready, count = 0, now.members[0]
        for row in by_profit:
            search.lists[_DEEPEST, ready], ready = row, ready + _is_ready(stock, now, row)
        search.chosen[0], victim, first = -1, 0, below(state, count)
        best, looks = _beat(stock, search, now.room, ready, 0.0)
        spent += looks + 10 * len(by_profit)
        for k in range(first, first + min(count, _MOST_VICTIMS) if toll < np.inf else 0):
            row = now.members[1 + k % count]
            if _has(stock.pausable, row):
                shift_room(now.room, stock.words, row, 1)
                needed = best + search.profit[row] + toll * (not victim)
                found, looks = _beat(stock, search, now.room, ready, needed)
                shift_room(now.room, stock.words, row, -1)
                spent += looks
                if found > needed:
                    best, victim = found - search.profit[row], 1 + k % count
        if victim:
            _take_off(stock, now, victim)
        depth, toll = 0, np.inf
        while search.chosen[depth] >= 0:
            _start(stock, now, search.chosen[depth])
            depth += 1
        if depth < _DEEPEST:
            return spent


@step
def _beat(stock: Stock, search: _Search, room: Ints, ready: int, best: float) -> tuple[float, int]:
    """Depth first through the sets of ready rows that fit. One that earns more than `best` becomes the chosen one."""
    lists, at, path = search.lists, search.at, search.path
    at[0, 0], at[0, 1] = 0, _fitting(stock, room, lists[_DEEPEST], 0, ready, lists[0])
    depth, value, spent = 0, 0.0, ready
    while depth >= 0:
        if at[depth, 0] == at[depth, 1] or (spent > _LOOKS + ready and at[depth, 0]):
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
