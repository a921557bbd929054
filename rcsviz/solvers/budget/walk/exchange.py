"""The move that pivots a new configuration into a gap. It is made from its two neighbours, so it adds few edges."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.helpers import (
    add_member,
    add_members,
    below,
    copy_into,
    has_member,
    lowest_bit,
    next_random,
    set_all,
    unit,
)
from rcsviz.compiled.kernels import helper, step
from rcsviz.problem.packing import fits, shift_room
from rcsviz.solvers.budget.tuning import WALK
from rcsviz.solvers.budget.walk.basis import SMALLEST_ENTRY, Basis
from rcsviz.solvers.budget.walk.energy import Pace, cost_of_time, detour, toll_on
from rcsviz.solvers.budget.walk.links import Links, note_column
from rcsviz.solvers.budget.walk.rules import Rules
from rcsviz.solvers.dense_basis import in_basis_terms, pivot

_SMALLEST_PIVOT = 1e-3  # a smaller one would spoil the inverse, and a walk can afford to skip a move
_IN_BOTH, _IN_ONE = 0, 1  # of the neighbours


class Proposal(NamedTuple):
    """The configuration that is being made, and the working space for it."""

    members: Ints  # the basis's spare set
    room: Ints  # that they leave
    barred: Ints  # the members, and the rows that a precedence keeps out
    candidates: Ints
    column: Floats  # the members in basis terms


@helper
def empty_proposal(basis: Basis, rules: Rules) -> Proposal:
    size = len(basis.lengths)
    return Proposal(
        members=basis.sets[size + 1],
        room=rules.words.room.copy(),
        barred=np.empty(basis.sets.shape[1], np.int64),
        candidates=np.empty(size, np.int64),
        column=np.empty(size),
    )


@step
def propose(basis: Basis, rules: Rules, links: Links, proposal: Proposal, gap: int, state: int) -> int:
    """Take what both neighbours run, then what one of them runs, and at times a stranger. Returns the state."""
    set_all(proposal.members, 0)
    copy_into(proposal.room, rules.words.room)
    for w in range(len(proposal.barred)):
        proposal.barred[w] = links.past[gap, w] | links.future[gap, w]
    for group in (_IN_BOTH, _IN_ONE):
        state = next_random(state)
        if unit(state) < WALK.strangers[group]:
            state = next_random(state)
            _take_stranger(rules, proposal, below(state, len(rules.by_price)), state)
        count, state = _shuffle_neighbours(basis, gap, group, proposal.candidates, state)
        state = next_random(state)
        omitted = 1 if unit(state) < WALK.omissions[group] else 0
        for k in range(omitted, count):
            _take(rules, proposal, proposal.candidates[k])
    state = next_random(state)
    if unit(state) < WALK.best_fits:
        state = next_random(state)
        _take_stranger(rules, proposal, 0, state)
    return state


@step
def _shuffle_neighbours(basis: Basis, gap: int, group: int, candidates: Ints, state: int) -> tuple[int, int]:
    """List the group's rows in random order. Returns their number and the state."""
    count = 0
    for w in range(basis.sets.shape[1]):
        left = basis.sets[basis.order[gap], w]
        right = basis.sets[basis.order[gap + 1], w]
        word = left & right if group == _IN_BOTH else left ^ right
        while word:
            state = next_random(state)
            position = below(state, count + 1)
            candidates[count] = candidates[position]
            candidates[position] = 64 * w + lowest_bit(word)
            count += 1
            word &= word - 1
    return count, state


@step
def _take_stranger(rules: Rules, proposal: Proposal, first: int, state: int) -> None:
    """One of the first rows that may join, going round by price from the rank `first`. Every third is passed over."""
    size = len(rules.by_price)
    for rank in range(first, first + size):
        row = rules.by_price[rank if rank < size else rank - size]
        if fits(proposal.room, rules.words, row):
            state = next_random(state)
            if below(state, 3) > 0 and _take(rules, proposal, row):
                return


@step
def _take(rules: Rules, proposal: Proposal, row: int) -> bool:
    """Add the row if it may join. This alone keeps invariant 1, and invariant 3 for the new column."""
    if has_member(proposal.barred, row) or not fits(proposal.room, rules.words, row):
        return False
    shift_room(proposal.room, rules.words, row, -1)
    add_member(proposal.members, row)
    add_member(proposal.barred, row)
    if rules.is_ordered:
        add_members(proposal.barred, rules.before[row])
        add_members(proposal.barred, rules.after[row])
    return True


@step
def enter(
    basis: Basis, rules: Rules, links: Links, proposal: Proposal, costs: Floats, pace: Pace, gap: int, allowed: float
) -> tuple[bool, int, float]:
    """Pivot the proposal in, unless the energy would rise by more than `allowed`. `costs` has each column's cost of
    time. Returns whether it entered, and the changes in the tally and in the length."""
    members, column = proposal.members, proposal.column
    if _is_at(basis, gap, members) or _is_at(basis, gap + 1, members):
        return False, 0, 0.0
    in_basis_terms(basis.inverse, members, column)
    leaving, amount, replaced_time, replaced_cost = _ratio_test(basis.lengths, costs, column)
    if leaving < 0 or column[leaving] < _SMALLEST_PIVOT:
        return False, 0, 0.0
    cost = cost_of_time(rules, members)
    change = _change_in_tally(basis, rules, gap, leaving)
    if amount * (cost - replaced_cost) + toll_on(change, pace) > allowed:
        return False, 0, 0.0

    pivot(basis.inverse, column, leaving)
    for k in range(len(column)):
        basis.lengths[k] = max(basis.lengths[k] - amount * column[k], 0.0)
    basis.lengths[leaving] = amount
    costs[leaving] = cost
    copy_into(basis.sets[leaving], members)
    note_column(basis, rules, links, leaving)
    _move_to_gap(basis.order, basis.place[leaving], gap)
    return True, change, amount * (1 - replaced_time)


@step
def _is_at(basis: Basis, place: int, members: Ints) -> bool:
    differing = 0
    for w in range(len(members)):
        differing |= members[w] ^ basis.sets[basis.order[place], w]
    return differing == 0


@step
def _ratio_test(lengths: Floats, costs: Floats, column: Floats) -> tuple[int, float, float, float]:
    """The column that runs out first as the new one grows, or -1; the new one's length then; and the time and the
    cost that each unit of it replaces."""
    leaving, amount = -1, np.inf
    replaced_time = replaced_cost = 0.0
    for k in range(len(column)):
        replaced_time += column[k]
        replaced_cost += column[k] * costs[k]
        if column[k] > SMALLEST_ENTRY and lengths[k] < amount * column[k]:
            leaving, amount = k, lengths[k] / column[k]
    return leaving, amount, replaced_time, replaced_cost


@step
def _change_in_tally(basis: Basis, rules: Rules, gap: int, leaving: int) -> int:
    """As if the proposal went into the gap first, and the leaving column out afterwards."""
    order, proposed = basis.order, len(basis.sets) - 1
    place = basis.place[leaving]
    left = proposed if place == gap + 1 else order[place - 1]
    right = proposed if place == gap else order[place + 1]
    added = detour(basis.sets, rules, order[gap], proposed, order[gap + 1])
    return added - detour(basis.sets, rules, left, leaving, right)


@step
def _move_to_gap(order: Ints, place: int, gap: int) -> None:
    column = order[place]
    if place <= gap:
        for k in range(place, gap):
            order[k] = order[k + 1]
        order[gap] = column
    else:
        for k in range(place, gap + 1, -1):
            order[k] = order[k - 1]
        order[gap + 1] = column
