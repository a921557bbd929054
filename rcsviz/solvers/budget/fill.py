"""Builds a schedule from the start on. Whenever a task ends, a short search fills the room, and may interrupt one
running task if that fills it clearly better. With many tasks to choose from, this wastes very little.

Given a deadline, a waiting task that has no slack left pushes in at once. Like McNaughton's rule, that cuts tasks
at fractions of their lengths.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.helpers import (
    add_member,
    below,
    bit_count,
    copy_into,
    descending,
    has_member,
    next_random,
    remove_member,
    share_a_member,
)
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.model.tolerances import NOT_ZERO, WORK_NOISE
from rcsviz.problem.packing import Words, fits, shift_room
from rcsviz.solvers.budget.tuning import FILL, Taste

_NO_SLACK = 1e-6  # of a task's work: with less slack it is due, since a slot so short would be a crumb
_NOBODY = -1


class Stock(NamedTuple):
    words: Words
    shares: FloatTable
    work: Floats
    before: IntTable
    tail: Floats  # the longest path from a row's end
    pausable: Ints  # as a set
    budget: int


class _Now(NamedTuple):
    left: Floats  # per row, its work
    running: Ints  # as a set, like the next
    unfinished: Ints
    room: Ints
    runners: Ints  # the running rows as a list
    runner_count: Ints  # one number


class _Search(NamedTuple):
    profit: Floats
    ready: Ints  # the rows that could start, best first
    candidates: IntTable  # per depth, those that still fit
    cursor: Ints  # per depth, the next candidate
    end: Ints  # per depth, past the last
    path: Ints
    chosen: Ints  # the best path, ended by _NOBODY


@kernel
def fill(stock: Stock, taste: Taste, deadline: float, state: int, halt: Flag) -> tuple[IntTable, Floats, int]:
    """The slots' sets and lengths, and the looks that it took. No slots if it is halted."""
    size, width = stock.before.shape
    spare_slots = min(stock.budget, 2 * size)  # in which no task ends
    sets = np.empty((size + spare_slots, width), np.int64)
    lengths = np.empty(size + spare_slots)
    now = _at_the_start(stock)
    search = _empty_search(size)
    toll = taste.toll
    slot = done = pauses = looks = 0
    while done < size:
        if halted(halt):
            return sets[:0], lengths[:0], looks
        _appraise(stock, taste, now.left, search.profit)
        by_profit = descending(search.profit)
        pauses_left = stock.budget - pauses
        if deadline < np.inf:
            pauses_left = _push_in(stock, now, by_profit, deadline, pauses_left)
        state = next_random(state)
        looks += _fill_room(stock, now, search, by_profit, toll if pauses_left > 0 else np.inf, state)

        copy_into(sets[slot], now.running)
        if slot > 0:
            pauses += _count_paused(stock, now, sets[slot - 1])
        length = _until_one_ends(now)
        if deadline < np.inf and spare_slots > 0 and pauses < stock.budget:
            slack = _least_slack(stock, now, deadline)
            if slack < length:
                length = slack
                spare_slots -= 1
        lengths[slot] = length
        slot += 1
        done += _advance(stock, now, length)
        deadline -= length

        is_spendthrift = pauses > stock.budget * (done / size) ** taste.thrift
        toll *= FILL.toll_rise if is_spendthrift else FILL.toll_fall
        toll = min(max(toll, FILL.least_toll), 1.0)
    return sets[:slot], lengths[:slot], looks


@helper
def _at_the_start(stock: Stock) -> _Now:
    size, width = stock.before.shape
    return _Now(
        left=stock.work.copy(),
        running=np.zeros(width, np.int64),
        unfinished=np.full(width, -1),
        room=stock.words.room.copy(),
        runners=np.zeros(size, np.int64),
        runner_count=np.zeros(1, np.int64),
    )


@helper
def _empty_search(size: int) -> _Search:
    levels = FILL.deepest + 1
    return _Search(
        profit=np.empty(size),
        ready=np.empty(size, np.int64),
        candidates=np.empty((levels, size), np.int64),
        cursor=np.empty(levels, np.int64),
        end=np.empty(levels, np.int64),
        path=np.empty(levels, np.int64),
        chosen=np.empty(levels, np.int64),
    )


@step
def _is_ready(stock: Stock, now: _Now, row: int) -> bool:
    if has_member(now.running, row) or now.left[row] <= 0:
        return False
    return not share_a_member(now.unfinished, stock.before[row])


@step
def _start(stock: Stock, now: _Now, row: int) -> None:
    add_member(now.running, row)
    shift_room(now.room, stock.words, row, -1)
    now.runners[now.runner_count[0]] = row
    now.runner_count[0] += 1


@step
def _take_off(stock: Stock, now: _Now, place: int) -> None:
    """The last runner takes its place."""
    row = now.runners[place]
    remove_member(now.running, row)
    shift_room(now.room, stock.words, row, 1)
    now.runner_count[0] -= 1
    now.runners[place] = now.runners[now.runner_count[0]]


@step
def _count_paused(stock: Stock, now: _Now, ran_before: Ints) -> int:
    count = 0
    for w in range(len(ran_before)):
        count += bit_count(ran_before[w] & now.unfinished[w] & ~now.running[w] & stock.pausable[w])
    return count


@step
def _until_one_ends(now: _Now) -> float:
    length = np.inf
    for place in range(now.runner_count[0]):
        length = min(length, now.left[now.runners[place]])
    return length


@step
def _advance(stock: Stock, now: _Now, length: float) -> int:
    """Returns how many rows end."""
    ended = 0
    for place in range(now.runner_count[0] - 1, -1, -1):
        row = now.runners[place]
        now.left[row] -= length
        if now.left[row] <= WORK_NOISE * stock.work[row]:
            _take_off(stock, now, place)
            now.left[row] = 0.0
            remove_member(now.unfinished, row)
            ended += 1
    return ended


@step
def _slack(stock: Stock, now: _Now, row: int, deadline: float) -> float:
    """0 if it is about that."""
    slack = deadline - now.left[row] - stock.tail[row]
    return float(slack) if abs(slack) > _NO_SLACK * stock.work[row] else 0.0


@step
def _least_slack(stock: Stock, now: _Now, deadline: float) -> float:
    """The time until a waiting row is due."""
    least = np.inf
    for row in range(len(now.left)):
        slack = _slack(stock, now, row, deadline)
        if 0 < slack < least and _is_ready(stock, now, row):
            least = slack
    return least


@step
def _push_in(stock: Stock, now: _Now, by_profit: Ints, deadline: float, pauses_left: int) -> int:
    """Start the rows that are due, for which runners make way. Returns how many more may pause."""
    for row in by_profit:
        if _slack(stock, now, row, deadline) != 0 or not _is_ready(stock, now, row):
            continue
        while pauses_left != 0 and not fits(now.room, stock.words, row):
            victim = _runner_with_most_slack(stock, now, deadline)
            if victim == _NOBODY:
                break
            _take_off(stock, now, victim)
            pauses_left -= 1
        if fits(now.room, stock.words, row):
            _start(stock, now, row)
    return pauses_left


@step
def _runner_with_most_slack(stock: Stock, now: _Now, deadline: float) -> int:
    """Its place, among those that may pause."""
    found, most = _NOBODY, 0.0
    for place in range(now.runner_count[0]):
        row = now.runners[place]
        slack = _slack(stock, now, row, deadline)
        if has_member(stock.pausable, row) and slack > most:
            found, most = place, slack
    return found


@helper
def _appraise(stock: Stock, taste: Taste, left: Floats, profit: Floats) -> None:
    """A row's profit is the room that it fills, above all in the busiest resource, and its urgency."""
    size, dimensions = stock.shares.shape
    loads = np.zeros(dimensions)
    horizon = NOT_ZERO  # a lower bound on the time to go
    for row in range(size):
        if left[row] > 0:
            horizon = max(horizon, left[row] + stock.tail[row])
        for d in range(dimensions):
            loads[d] += left[row] * stock.shares[row, d]
    for d in range(dimensions):
        horizon = max(horizon, loads[d])

    weights = np.empty(dimensions)
    total_weight = 0.0
    for d in range(dimensions):
        weights[d] = max(loads[d] / horizon, FILL.least_load) ** taste.focus + NOT_ZERO
        total_weight += weights[d]
    for row in range(size):
        filled = FILL.least_profit
        for d in range(dimensions):
            filled += stock.shares[row, d] * weights[d] / total_weight
        way_to_go = (left[row] + stock.tail[row]) / horizon
        profit[row] = filled * (1 + taste.bulk * filled) + taste.urgency * way_to_go**2


@step
def _fill_room(stock: Stock, now: _Now, search: _Search, by_profit: Ints, toll: float, state: int) -> int:
    """One runner may pause, if that gains more than the toll. Returns the looks taken."""
    looks = 0
    while True:
        ready = 0
        for row in by_profit:
            if _is_ready(stock, now, row):
                search.ready[ready] = row
                ready += 1
        looks += 10 * len(by_profit)  # for appraising and listing them
        search.chosen[0] = _NOBODY
        best, search_looks = _beat(stock, search, now.room, ready, 0.0)
        looks += search_looks
        if toll < np.inf:
            looks += _pause_if_it_pays(stock, now, search, ready, best, toll, state)

        started = 0
        while search.chosen[started] != _NOBODY:
            _start(stock, now, search.chosen[started])
            started += 1
        if started < FILL.deepest:
            return looks
        toll = np.inf


@step
def _pause_if_it_pays(
    stock: Stock, now: _Now, search: _Search, ready: int, best: float, toll: float, state: int
) -> int:
    """Search again without each of a few runners, and take off the one whose room earns most. Returns the looks."""
    count = now.runner_count[0]
    first = below(state, count)
    victim, looks = _NOBODY, 0
    for turn in range(min(count, FILL.most_victims)):
        place = (first + turn) % count
        row = now.runners[place]
        if not has_member(stock.pausable, row):
            continue
        needed = best + search.profit[row]
        if victim == _NOBODY:
            needed += toll
        shift_room(now.room, stock.words, row, 1)
        found, search_looks = _beat(stock, search, now.room, ready, needed)
        shift_room(now.room, stock.words, row, -1)
        looks += search_looks
        if found > needed:
            victim, best = place, found - search.profit[row]
    if victim != _NOBODY:
        _take_off(stock, now, victim)
    return looks


@step
def _beat(stock: Stock, search: _Search, room: Ints, ready: int, best: float) -> tuple[float, int]:
    """Depth first through the sets of ready rows that fit. One that earns more than `best` becomes the chosen one.
    Returns the best value and the looks taken."""
    candidates, cursor, end, path = search.candidates, search.cursor, search.end, search.path
    cursor[0] = 0
    end[0] = _keep_fitting(stock, room, search.ready, 0, ready, candidates[0])
    depth, value, looks = 0, 0.0, ready
    while depth >= 0:
        is_tired = looks > FILL.most_looks + ready and cursor[depth] > 0  # a dive is always finished
        if cursor[depth] == end[depth] or is_tired:
            depth -= 1
            if depth >= 0:
                shift_room(room, stock.words, path[depth], 1)
                value -= search.profit[path[depth]]
            continue
        row = candidates[depth, cursor[depth]]
        path[depth] = row
        cursor[depth] += 1
        shift_room(room, stock.words, row, -1)
        value += search.profit[row]

        first = cursor[depth]
        last = end[depth] if depth + 1 < FILL.deepest else first
        looks += last - first + 4
        depth += 1
        cursor[depth] = 0
        end[depth] = _keep_fitting(stock, room, candidates[depth - 1], first, last, candidates[depth])
        if value > best and end[depth] == 0:
            best = value
            copy_into(search.chosen, path[:depth])
            search.chosen[depth] = _NOBODY
    return best, looks


@step
def _keep_fitting(stock: Stock, room: Ints, rows: Ints, first: int, end: int, kept: Ints) -> int:
    count = 0
    for k in range(first, end):
        if fits(room, stock.words, rows[k]):
            kept[count] = rows[k]
            count += 1
    return count
