"""Runs through time like a cluster's scheduler. At each arrival and each end, it looks for a better-paid set of the
tasks that are there, and interrupts others for it."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.helpers import below, descending, doubled, next_random, unit
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.problem.packing import Words, fits, shift_room

_SHORTLIST, _TRIALS = 200, 24
_NOISE = 1e-9  # of a duration
_OVERDUE = 4.0  # in the pay of a full set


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


@kernel
def dispatch(board: Board, policy: Policy, left: Floats, until: float, state: int, halt: Flag) -> Dispatched:
    """Takes what it does off `left`. A task that would miss its due time goes before all that would not."""
    size = len(left)
    rows, starts, ends, made = np.empty(size + 1, np.int64), np.empty(size + 1), np.empty(size + 1), 0
    there, span = np.empty(size, np.int64), np.full(size, -1)  # `span` is a running row's place in the output
    listed, profit, room = np.empty(size, np.int64), np.empty(size), board.words.room.copy()
    now, count, arrived, alarms = 0.0, 0, 0, 4 * size
    while now < until and (count or arrived < size) and not halted(halt):
        while arrived < size and board.release[board.by_release[arrived]] <= now:
            there[count] = board.by_release[arrived]
            count, arrived = count + (left[there[count]] > 0), arrived + 1
        length, state = _shortlist(board, policy, left, span, there[:count], now, state, listed, profit)
        chosen, state = _best_set(board, span, listed[:length], profit[:length], room, state)
        following = min(until, board.release[board.by_release[arrived]] if arrived < size else np.inf)
        for k in range(length):
            row = listed[k]
            if chosen[k] and span[row] < 0:
                if made == len(rows):
                    rows, starts, ends = doubled(rows), doubled(starts), doubled(ends)
                rows[made], starts[made], span[row], made = row, now, made, made + 1
            span[row] = span[row] if chosen[k] else -1
            following = min(following, now + left[row]) if chosen[k] else following
        for row in there[: count * (alarms > 0)]:
            if span[row] < 0 and now + 1e-6 * board.work[row] < board.due[row] - left[row] < following:
                following, alarms = board.due[row] - left[row], alarms - 1
        count = _advance(board, left, span, there, count, now, following, ends)
        now = following
    return Dispatched(rows[:made], starts[:made], ends[:made])


@step
def _shortlist(
    board: Board,
    policy: Policy,
    left: Floats,
    span: Ints,
    there: Ints,
    now: float,
    state: int,
    listed: Ints,
    profit: Floats,
) -> tuple[int, int]:
    """The running rows, the urgent ones, and a sample of the rest."""
    length = 0
    for row in there:
        need = left[row] / max(board.due[row] - now, 1e-3 * left[row])  # the share of the time that it has to run
        state = next_random(state)
        if span[row] >= 0 or below(state, len(there)) < _SHORTLIST * (1 + 30 * need * need):
            extra = _OVERDUE * min(need, 2.0) if need > 1 - 2e-6 else policy.urgency * need * need * need
            profit[length] = (board.pay[row] * (1 + 0.05 * min(need, 1.0)) + extra) * (
                1 + policy.loyalty * (span[row] >= 0)
            )
            listed[length], length = row, length + 1
    return length, state


@helper
def _best_set(board: Board, span: Ints, listed: Ints, profit: Floats, room: Ints, state: int) -> tuple[Ints, int]:
    """Each trial packs one or two rows at random, then what fits of the best set so far, then the rest greedily."""
    length = len(listed)
    density, best, trial = np.empty(length), np.empty(length, np.int64), np.empty(length, np.int64)
    for k in range(length):
        state = next_random(state)
        density[k], best[k] = profit[k] / board.size[listed[k]] * (1 + 0.2 * unit(state)), span[listed[k]] >= 0
    order, most = descending(density), -1.0
    for number in range(_TRIALS if length else 0):
        for w in range(len(room)):
            room[w] = board.words.room[w]
        for k in range(length):
            trial[k] = 0
        value, packed = 0.0, 0
        for _ in range(1 + number % 2 if number > 1 else 0):
            state = next_random(state)
            value += _try(board, listed, profit, room, trial, below(state, length))
        for k in order[: length * (number % 4 != 1)]:
            value += _try(board, listed, profit, room, trial, k) if best[k] else 0.0
        for k in order:
            value += _try(board, listed, profit, room, trial, k)
            packed += trial[k]
        if value > most * (1 + 1e-9):
            best, trial, most = trial, best, value
        if packed == length:
            break
    return best, state


@step
def _try(board: Board, listed: Ints, profit: Floats, room: Ints, packed: Ints, k: int) -> float:
    if packed[k] or not fits(room, board.words, listed[k]):
        return 0.0
    packed[k] = 1
    shift_room(room, board.words, listed[k], -1)
    return float(profit[k])


@step
def _advance(
    board: Board, left: Floats, span: Ints, there: Ints, count: int, now: float, following: float, ends: Floats
) -> int:
    """Returns how many rows are still there."""
    kept = 0
    for row in there[:count]:
        if span[row] >= 0:
            is_done = (
                now + left[row] * (1 - _NOISE) <= following or left[row] - (following - now) <= _NOISE * board.work[row]
            )
            left[row], ends[span[row]] = 0.0 if is_done else left[row] - (following - now), following
        there[kept], kept = row, kept + (left[row] > 0)
    return kept
