"""Runs through time like a cluster's scheduler. At each arrival and each end, it looks for a better-paid set of the
tasks that are there, and interrupts others for it."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.helpers import below, descending, doubled, next_random, unit
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.model.tolerances import LP_NOISE, WORK_NOISE
from rcsviz.problem.packing import Words, fits, shift_room

_SHORTLIST = 200  # about so many waiting tasks are weighed at an event, however many there are
_TRIALS = 24  # sets that are tried at an event
_OVERDUE = 4.0  # the extra pay of a task that has to run, in that of a full set
_ALARMS_PER_TASK = 4  # events at which a task's slack runs out; unlimited, two late tasks would alternate for ever
_NO_SLACK = 1e-6  # of a duration: a task with less slack has to run


class Board(NamedTuple):
    """Rigid tasks. A well-filled set is paid about 1 in all."""

    words: Words
    work: Floats
    pay: Floats
    size: Floats  # positive
    release: Floats
    due: Floats
    by_release: Ints


class Policy(NamedTuple):
    loyalty: float  # the share of extra pay for a task that runs already
    urgency: float  # the extra pay for a task that nearly has to run


class Dispatched(NamedTuple):
    rows: Ints
    starts: Floats
    ends: Floats


class _Tasks(NamedTuple):
    left: Floats  # per row, its work
    span: Ints  # per row, its place in the output while it runs, and else -1


class _Shortlist(NamedTuple):
    rows: Ints
    profits: Floats


@kernel
def dispatch(board: Board, policy: Policy, left: Floats, until: float, state: int, halt: Flag) -> Dispatched:
    """Takes what it does off `left`. A task that would miss its due time goes before all that would not."""
    size = len(left)
    tasks = _Tasks(left, np.full(size, -1))
    rows, starts, ends = np.empty(size + 1, np.int64), np.empty(size + 1), np.empty(size + 1)
    made = 0
    present = np.empty(size, np.int64)  # the first `count` rows have arrived and are not done
    count = 0
    arrived = 0
    alarms = _ALARMS_PER_TASK * size
    scratch = _Shortlist(np.empty(size, np.int64), np.empty(size))
    room = board.words.room.copy()
    now = 0.0
    while now < until and (count or arrived < size) and not halted(halt):
        while arrived < size and board.release[board.by_release[arrived]] <= now:
            if left[board.by_release[arrived]] > 0:
                present[count] = board.by_release[arrived]
                count += 1
            arrived += 1
        following = until
        if arrived < size:
            following = min(until, board.release[board.by_release[arrived]])

        length, state = _fill_shortlist(board, policy, tasks, present[:count], now, state, scratch)
        shortlist = _Shortlist(scratch.rows[:length], scratch.profits[:length])
        chosen, state = _best_set(board, tasks, shortlist, room, state)
        for k in range(length):
            row = shortlist.rows[k]
            if not chosen[k]:
                tasks.span[row] = -1
                continue
            if tasks.span[row] < 0:
                if made == len(rows):
                    rows, starts, ends = doubled(rows), doubled(starts), doubled(ends)
                rows[made] = row
                starts[made] = now
                tasks.span[row] = made
                made += 1
            following = min(following, now + left[row])

        if alarms > 0:
            for row in present[:count]:
                last_start = board.due[row] - left[row]
                if tasks.span[row] < 0 and now + _NO_SLACK * board.work[row] < last_start < following:
                    following = last_start
                    alarms -= 1
        count = _advance(board, tasks, present[:count], now, following, ends)
        now = following
    return Dispatched(rows[:made], starts[:made], ends[:made])


@step
def _fill_shortlist(
    board: Board, policy: Policy, tasks: _Tasks, present: Ints, now: float, state: int, shortlist: _Shortlist
) -> tuple[int, int]:
    """With the running rows, the urgent ones, and a sample of the rest. Returns how many those are."""
    length = 0
    for row in present:
        is_running = tasks.span[row] >= 0
        # The share of the time that it has to run. An overdue task's is large, but finite.
        need = tasks.left[row] / max(board.due[row] - now, 0.001 * tasks.left[row])
        state = next_random(state)
        if not is_running and below(state, len(present)) >= _SHORTLIST * (1 + 30 * need * need):
            continue
        profit = board.pay[row] * (1 + 0.05 * min(need, 1.0))
        if need > 1 - 2 * _NO_SLACK:
            profit += _OVERDUE * min(need, 2.0)
        else:
            profit += policy.urgency * need * need * need
        if is_running:
            profit *= 1 + policy.loyalty
        shortlist.rows[length] = row
        shortlist.profits[length] = profit
        length += 1
    return length, state


@helper
def _best_set(board: Board, tasks: _Tasks, shortlist: _Shortlist, room: Ints, state: int) -> tuple[Ints, int]:
    """Each trial packs one or two rows at random, then what fits of the best set so far, then the rest greedily.
    The first two trials pack nothing at random, and every fourth forgets the best set."""
    length = len(shortlist.rows)
    best, trial = np.zeros(length, np.int64), np.zeros(length, np.int64)
    density = np.empty(length)
    for k in range(length):
        state = next_random(state)
        density[k] = shortlist.profits[k] / board.size[shortlist.rows[k]] * (1 + 0.2 * unit(state))
        if tasks.span[shortlist.rows[k]] >= 0:
            best[k] = 1
    order = descending(density)
    most = -1.0
    for number in range(_TRIALS):
        for w in range(len(room)):
            room[w] = board.words.room[w]
        for k in range(length):
            trial[k] = 0
        value = 0.0
        if number > 1:
            for _ in range(1 + number % 2):
                state = next_random(state)
                value += _pack(board, shortlist, room, trial, below(state, length))
        if number % 4 != 1:
            for k in order:
                if best[k]:
                    value += _pack(board, shortlist, room, trial, k)
        packed = 0
        for k in order:
            value += _pack(board, shortlist, room, trial, k)
            packed += trial[k]
        if value > most * (1 + LP_NOISE):
            best, trial = trial, best
            most = value
        if packed == length:
            break
    return best, state


@step
def _pack(board: Board, shortlist: _Shortlist, room: Ints, packed: Ints, k: int) -> float:
    """Returns the profit that this adds: none if the row is packed already, or does not fit."""
    if packed[k] or not fits(room, board.words, shortlist.rows[k]):
        return 0.0
    packed[k] = 1
    shift_room(room, board.words, shortlist.rows[k], -1)
    return float(shortlist.profits[k])


@step
def _advance(board: Board, tasks: _Tasks, present: Ints, now: float, following: float, ends: Floats) -> int:
    """Moves the rows that are not done by `following` to the front of `present`, and returns their number."""
    kept = 0
    for row in present:
        if tasks.span[row] >= 0:
            ends[tasks.span[row]] = following
            rest = tasks.left[row] - (following - now)
            if now + tasks.left[row] * (1 - WORK_NOISE) <= following or rest <= WORK_NOISE * board.work[row]:
                rest = 0.0
            tasks.left[row] = rest
        if tasks.left[row] > 0:
            present[kept] = row
            kept += 1
    return kept
