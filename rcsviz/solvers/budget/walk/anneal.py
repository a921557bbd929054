"""Simulated annealing over ordered bases. A move is a pivot of the simplex method, or a change of order.

An *edge* is the start or end of a run. The entering configuration is made from the two that it will stand between, so
that it adds few. The energy is the length, plus a toll on each edge.
The toll rises while there are too many, and falls otherwise.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints, IntTable
from rcsviz.compiled.helpers import below, bit_count, lowest_bit, next_random, reverse, unit
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.problem.packing import Words, fits, shift_room
from rcsviz.solvers.budget.basis import SMALLEST_PIVOT, Basis
from rcsviz.solvers.dense_basis import in_basis_terms, pivot

_WHOLE = 1 << 24  # edges of whole tasks are counted a second time, in this unit
_REORDERS, _CONCAVITY = 0.7, 0.3
# How often a proposal starts with a stranger, and leaves one out: before the rows of both neighbours, then of one.
_STRANGERS, _OMISSIONS, _BEST_FITS = (0.1, 0.2), (0.1, 0.3), 0.4


class Rules(NamedTuple):
    words: Words
    before: IntTable
    after: IntTable
    is_ordered: bool
    counted: Ints  # the rows whose runs count, as a set
    whole: Ints
    prices: Floats  # at which the best configuration earns 1
    by_price: Ints
    most_edges: int
    most_whole_edges: int


class Pace(NamedTuple):
    moves: int
    heat: float
    drift: float  # of a toll in one move
    tolls: Floats  # for an edge, and further for a whole task's


class Best(NamedTuple):
    sets: IntTable  # in order
    value: Floats  # one number


class _Room(NamedTuple):
    """Working space."""

    free: Ints
    members: Ints
    barred: Ints
    column: Floats
    costs: Floats
    earlier: IntTable  # per column, all rows that must end before one of its own starts
    later: IntTable
    past: IntTable  # per gap in the order, the rows for which it is too late
    future: IntTable


@kernel
def walk(basis: Basis, rules: Rules, pace: Pace, best: Best, state: int, halt: Flag) -> None:
    """Changes the basis, the tolls and the best in place."""
    size, width = len(basis.lengths), basis.sets.shape[1]
    shape = (size + 3, width)
    room = _Room(
        rules.words.room.copy(),
        np.empty(size, np.int64),
        np.empty(width, np.int64),
        np.empty(size),
        np.empty(size),
        np.zeros(shape, np.int64),
        np.zeros(shape, np.int64),
        np.zeros(shape, np.int64),
        np.zeros(shape, np.int64),
    )
    edges, length, is_new = 0, 0.0, True
    for k in range(size):
        length, room.costs[k] = length + basis.lengths[k], _cost(basis.sets, rules, k)
        _note_links(basis, rules, room, k)
    for place in range(size + 1):
        edges += _apart(basis, rules, place, place + 1)
    _renumber(basis, rules, room)
    for _ in range(pace.moves):
        is_over, is_broken = edges % _WHOLE > rules.most_edges, edges // _WHOLE > rules.most_whole_edges
        if is_new and not is_over and not is_broken and length < best.value[0]:
            _keep(basis, best, length)
        if halted(halt):
            break
        pace.tolls[0] = _adjusted(pace.tolls[0], is_over, pace)
        pace.tolls[1] = _adjusted(pace.tolls[1], is_broken, pace)
        state = next_random(state)
        allowed = -pace.heat * np.log(unit(state) + 1e-12)
        state = next_random(state)
        if unit(state) < _REORDERS:
            is_new, change, state = _reorder(basis, rules, room, pace, allowed, state)
        else:
            state = next_random(state)
            gap = below(state, size + 1)
            state = _propose(basis, rules, room, gap, state)
            is_new, change, growth = _enter(basis, rules, room, pace, gap, allowed)
            length += growth
        if is_new:
            edges += change
            _renumber(basis, rules, room)


@step
def _adjusted(toll: float, is_over: bool, pace: Pace) -> float:
    return min(max(toll * (1 + pace.drift if is_over else 1 - pace.drift), 0.3 * pace.heat), 1e4 * pace.heat)


@step
def _cost(sets: IntTable, rules: Rules, column: int) -> float:
    """Of a unit of time. It is concave in the waste, so that waste gathers until a slot is empty."""
    waste = 1.0
    for w in range(sets.shape[1]):
        word = sets[column, w]
        while word:
            waste, word = waste - rules.prices[64 * w + lowest_bit(word)], word & (word - 1)
    return float(1 + _CONCAVITY * (np.sqrt(waste) - waste)) if waste > 0 else 1.0


@step
def _toll(change: int, pace: Pace) -> float:
    whole = (change + _WHOLE // 2) // _WHOLE
    return float((change - whole * _WHOLE) * pace.tolls[0] + whole * pace.tolls[1])


@step
def _edges(sets: IntTable, rules: Rules, one: int, other: int) -> int:
    total = 0
    for w in range(sets.shape[1]):
        differing = sets[one, w] ^ sets[other, w]
        total += bit_count(differing & rules.counted[w]) + _WHOLE * bit_count(differing & rules.whole[w])
    return total


@step
def _apart(basis: Basis, rules: Rules, one: int, other: int) -> int:
    return _edges(basis.sets, rules, basis.order[one], basis.order[other])


@step
def _detour(sets: IntTable, rules: Rules, left: int, between: int, right: int) -> int:
    return _edges(sets, rules, left, between) + _edges(sets, rules, between, right) - _edges(sets, rules, left, right)


@step
def _keep(basis: Basis, best: Best, length: float) -> None:
    best.value[0] = length
    for place in range(len(best.sets)):
        for w in range(best.sets.shape[1]):
            best.sets[place, w] = basis.sets[basis.order[place + 1], w]


@step
def _note_links(basis: Basis, rules: Rules, room: _Room, column: int) -> None:
    width = basis.sets.shape[1] if rules.is_ordered else 0
    for w in range(width):
        room.earlier[column, w] = room.later[column, w] = 0
    for w in range(width):
        word = basis.sets[column, w]
        while word:
            for u in range(width):
                room.earlier[column, u] |= rules.before[64 * w + lowest_bit(word), u]
                room.later[column, u] |= rules.after[64 * w + lowest_bit(word), u]
            word &= word - 1


@step
def _renumber(basis: Basis, rules: Rules, room: _Room) -> None:
    count = len(basis.lengths)
    for place in range(1, count + 1):
        basis.place[basis.order[place]] = place
    for w in range(basis.sets.shape[1] if rules.is_ordered else 0):
        room.future[count, w] = 0
        for place in range(1, count + 1):
            room.past[place, w] = room.past[place - 1, w] | room.earlier[basis.order[place], w]
            back = count - place
            room.future[back, w] = room.future[back + 1, w] | room.later[basis.order[back + 1], w]


@step
def _take(basis: Basis, rules: Rules, room: _Room, row: int) -> bool:
    """Add the row to the spare set, if it may join."""
    if room.barred[row >> 6] >> (row & 63) & 1 or not fits(room.free, rules.words, row):
        return False
    shift_room(room.free, rules.words, row, -1)
    basis.sets[len(basis.sets) - 1, row >> 6] |= 1 << (row & 63)
    room.barred[row >> 6] |= 1 << (row & 63)
    for w in range(len(room.barred) if rules.is_ordered else 0):
        room.barred[w] |= rules.before[row, w] | rules.after[row, w]
    return True


@step
def _take_stranger(basis: Basis, rules: Rules, room: _Room, state: int, is_choosy: bool) -> None:
    """Any row that may join, or one of the best-paid of them."""
    size = len(basis.lengths)
    first = 0 if is_choosy else below(state, size)
    for k in range(first, first + size):
        row = rules.by_price[k if k < size else k - size]
        if fits(room.free, rules.words, row):
            state = next_random(state)
            if below(state, 3) and _take(basis, rules, room, row):
                return


@step
def _propose(basis: Basis, rules: Rules, room: _Room, gap: int, state: int) -> int:
    """Fill the spare set: with what both neighbours run, then what one of them runs, and at times with a stranger."""
    sets, left, right = basis.sets, basis.order[gap], basis.order[gap + 1]
    for w in range(sets.shape[1]):
        sets[len(sets) - 1, w], room.barred[w] = 0, room.past[gap, w] | room.future[gap, w]
    for w in range(len(room.free)):
        room.free[w] = rules.words.room[w]
    for kind in range(2):
        state = next_random(state)
        if unit(state) < _STRANGERS[kind]:
            state = next_random(state)
            _take_stranger(basis, rules, room, state, False)
        listed = 0
        for w in range(sets.shape[1]):
            word = sets[left, w] & sets[right, w] if kind == 0 else sets[left, w] ^ sets[right, w]
            while word:
                state = next_random(state)
                other = below(state, listed + 1)
                room.members[listed], room.members[other] = room.members[other], 64 * w + lowest_bit(word)
                listed, word = listed + 1, word & (word - 1)
        state = next_random(state)
        for k in range(int(unit(state) < _OMISSIONS[kind]), listed):
            _take(basis, rules, room, room.members[k])
    state = next_random(state)
    if unit(state) < _BEST_FITS:
        state = next_random(state)
        _take_stranger(basis, rules, room, state, True)
    return state


@step
def _differ(sets: IntTable, one: int, other: int) -> bool:
    differing = 0
    for w in range(sets.shape[1]):
        differing |= sets[one, w] ^ sets[other, w]
    return differing != 0


@step
def _enter(basis: Basis, rules: Rules, room: _Room, pace: Pace, gap: int, allowed: float) -> tuple[bool, int, float]:
    """Pivot the spare set in if the energy allows. Returns whether, and the changes in edges and length."""
    sets, order, column, new = basis.sets, basis.order, room.column, len(basis.sets) - 1
    if not (_differ(sets, new, order[gap]) and _differ(sets, new, order[gap + 1])):
        return False, 0, 0.0
    in_basis_terms(basis.inverse, sets[new], column)
    leaving, amount, replaced, saved = -1, np.inf, 0.0, 0.0
    for k in range(len(column)):
        replaced, saved = replaced + column[k], saved + column[k] * room.costs[k]
        if column[k] > SMALLEST_PIVOT and basis.lengths[k] < amount * column[k]:
            leaving, amount = k, basis.lengths[k] / column[k]
    if leaving < 0 or abs(column[leaving]) < 1e-3:
        return False, 0, 0.0
    at, cost = basis.place[leaving], _cost(sets, rules, new)
    change = _detour(sets, rules, order[gap], new, order[gap + 1])
    change -= _detour(
        sets, rules, new if at == gap + 1 else order[at - 1], leaving, new if at == gap else order[at + 1]
    )
    if amount * (cost - saved) + _toll(change, pace) > allowed:
        return False, 0, 0.0
    room.costs[leaving] = cost
    pivot(basis.inverse, column, leaving)
    for k in range(len(column)):
        basis.lengths[k] = max(basis.lengths[k] - amount * column[k], 0.0)
    basis.lengths[leaving] = amount
    for w in range(sets.shape[1]):
        sets[leaving, w] = sets[new, w]
    _note_links(basis, rules, room, leaving)
    for place in range(at, gap):
        order[place] = order[place + 1]
    for place in range(at, gap + 1, -1):
        order[place] = order[place - 1]
    order[gap + (at > gap)] = leaving
    return True, change, amount * (1 - replaced)


@step
def _may_pass(basis: Basis, room: _Room, first: int, last: int, other_first: int, other_last: int) -> bool:
    """Whether nothing in the second stretch of places waits for anything in the first."""
    for w in range(basis.sets.shape[1]):
        later = 0
        for place in range(first, last + 1):
            later |= room.later[basis.order[place], w]
        for place in range(other_first, other_last + 1 if later else 0):
            if later & basis.sets[basis.order[place], w]:
                return False
    return True


@step
def _reorder(basis: Basis, rules: Rules, room: _Room, pace: Pace, allowed: float, state: int) -> tuple[bool, int, int]:
    """Cut the order three times, and swap the two stretches between the cuts. One may turn round."""
    count, state = len(basis.lengths), next_random(state)
    one, state = below(state, count + 1), next_random(state)
    near, state = min(count, max(0, one + below(state, 9) - 4)), next_random(state)
    reach, state = (count if below(state, 2) else 8), next_random(state)
    far, state = min(count, max(0, one + below(state, 2 * reach + 1) - reach)), next_random(state)
    low, high = min(one, near, far), max(one, near, far)
    middle, turns = one + near + far - low - high, below(state, 3)
    if middle in (low, high):  # a single stretch, which turns round
        change = _apart(basis, rules, low, high) + _apart(basis, rules, low + 1, high + 1)
        change -= _apart(basis, rules, low, low + 1) + _apart(basis, rules, high, high + 1)
        if high - low < 2 or _toll(change, pace) > allowed or not _may_pass(basis, room, low + 1, high, low + 1, high):
            return False, 0, state
        reverse(basis.order, low + 1, high)
        return True, change, state
    a_in, a_out = (middle, low + 1) if turns == 1 else (low + 1, middle)
    b_in, b_out = (high, middle + 1) if turns == 2 else (middle + 1, high)
    change = _apart(basis, rules, low, b_in) + _apart(basis, rules, b_out, a_in) + _apart(basis, rules, a_out, high + 1)
    for cut in (low, middle, high):
        change -= _apart(basis, rules, cut, cut + 1)
    first, last = low + 1, high if turns == 2 else middle
    if _toll(change, pace) > allowed or not _may_pass(
        basis, room, first, last, low + 1 if turns == 1 else middle + 1, high
    ):
        return False, 0, state
    if turns != 1:
        reverse(basis.order, low + 1, middle)
    if turns != 2:
        reverse(basis.order, middle + 1, high)
    reverse(basis.order, low + 1, high)
    return True, change, state
