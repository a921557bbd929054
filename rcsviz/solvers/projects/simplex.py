"""The program over a project's antichains, by a dense primal simplex method that prices its own columns.

    minimise the sum of the lengths, such that each row's configurations have exactly its work between them

Branch and price solves thousands of these small programs a second, each from its parent's basis. HiGHS would spend
longer on being called than this takes in all. Work is exact, and not a minimum, so that no column holds a task
needlessly.

A child has more precedences than its parent, so some columns that it inherits are *barred*: they hold a conflict.
Such a column costs more than its rows would one by one, and so the pivots drive it out. No first phase is needed.

Invariants, between any two pivots:
1. The basis has a column for each row, and `inverse` inverts it.
2. The lengths give each row its work, and are not negative but for rounding.
3. At the prices, each column of the basis earns exactly its cost.
4. The bound is the worth of all work at the prices in `proof`, at which no configuration earns more than 1. So it
   holds however early the method ends.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.helpers import (
    add_member,
    bit_count,
    copy_into,
    lowest_bit,
    next_random,
    set_all,
    share_a_member,
    unit,
)
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.model.tolerances import LP_NOISE
from rcsviz.oracles.antichain.search import Effort, Pool, Space, best_set
from rcsviz.solvers.dense_basis import INVERSE_NOISE, in_basis_terms, multiply, pivot
from rcsviz.solvers.projects.tuning import SIMPLEX

WORK_PER_LOOK = 8  # at an item or a set, in about nanoseconds
_WORK_PER_SEARCH = 1_500
_WORTHWHILE = 1 + LP_NOISE  # what a column must earn to enter
_SMALLEST_PIVOT = 1e-7  # a smaller entry is what rounding left of 0
_JITTER = LP_NOISE / 10  # of each row's work: it breaks the ties on which the method could cycle
_BARRED_NOISE = 1e-14  # of the length: a barred column that is no longer has left in all but name
_VACANT = 0.0  # as a cost, while the basis is inverted


class Goal(NamedTuple):
    known: float  # a lower bound: a solution that meets it is optimal
    cutoff: float  # a bound this high is all that is needed
    effort: Effort  # for each search for a column
    most_work: int


class Solution(NamedTuple):
    basis: IntTable  # a set of rows for each column
    lengths: Floats
    value: float  # infinite if it was left while a barred column was still in use
    bound: float
    prices: Floats  # which prove the bound
    work: int  # done for it, in about nanoseconds
    is_finished: bool  # or else the work or the effort ran out


class _Tableau(NamedTuple):
    basis: IntTable
    inverse: FloatTable
    costs: Floats  # per column: 1 unless it is barred
    lengths: Floats  # per column
    prices: Floats  # per row
    entering: Floats  # room for a column in basis terms


@kernel
def solve_program(space: Space, work: Floats, start: IntTable, pool: Pool, goal: Goal, halt: Flag) -> Solution:
    """From the basis `start`. The pool gains the columns that are found on the way."""
    size = len(work)
    tableau = _Tableau(
        start.copy(), np.empty((size, size)), np.empty(size), np.empty(size), np.empty(size), np.empty(size)
    )
    jittered = _jittered(work)
    bound, proof = 0.0, np.zeros(size)
    spent = 0
    is_finished = True
    for pivots in range(SIMPLEX.most_pivots_per_row * size):
        if pivots % SIMPLEX.fresh_every == 0:
            _invert(space.conflicts, tableau)
            _set_prices(tableau)
            multiply(tableau.inverse, jittered, tableau.lengths)
            spent += size**3 // 4
        if _value(tableau) <= goal.known * _WORTHWHILE:
            break
        if spent > goal.most_work or halted(halt):
            is_finished = False
            break

        chosen = _best_in(pool, space.conflicts, tableau.prices)
        spent += size * size // 4 + WORK_PER_LOOK * len(pool.sets)
        if chosen < 0:
            found, most, looks = best_set(space, tableau.prices, _WORTHWHILE, goal.effort, pool, halt)
            spent += WORK_PER_LOOK * looks + _WORK_PER_SEARCH
            bound = _raise_bound(tableau.prices, work, most, bound, proof)
            if bound >= goal.cutoff:
                break
            if found <= _WORTHWHILE:
                is_finished = looks <= goal.effort.most
                break
            chosen = (pool.written[0] - 1) % len(pool.sets)
        if not _enter(tableau, pool.sets[chosen]):
            break
    multiply(tableau.inverse, work, tableau.lengths)
    return Solution(tableau.basis, tableau.lengths, _value(tableau), bound, proof, spent, is_finished)


@helper
def _jittered(work: Floats) -> Floats:
    jittered = np.empty(len(work))
    state = 1
    for row in range(len(work)):
        state = next_random(state)
        jittered[row] = work[row] * (1 + _JITTER * unit(state))
    return jittered


@helper
def _invert(conflicts: IntTable, tableau: _Tableau) -> None:
    """Start from the basis of single rows, and pivot the columns in one by one. They change places on the way, and
    a single row stays for each that depends on the others."""
    wanted = tableau.basis.copy()
    for row in range(len(wanted)):
        set_all(tableau.basis[row], 0)
        add_member(tableau.basis[row], row)
        set_all(tableau.inverse[row], 0.0)
        tableau.inverse[row, row] = 1.0
    set_all(tableau.costs, _VACANT)
    for number in range(len(wanted)):
        members = wanted[number]
        in_basis_terms(tableau.inverse, members, tableau.entering)
        place = _best_vacancy(tableau)
        if place >= 0:
            pivot(tableau.inverse, tableau.entering, place)
            copy_into(tableau.basis[place], members)
            tableau.costs[place] = _cost(conflicts, members)
    for place in range(len(wanted)):
        if tableau.costs[place] == _VACANT:
            tableau.costs[place] = 1.0


@step
def _best_vacancy(tableau: _Tableau) -> int:
    """The vacant place with the largest pivot, or -1."""
    place, largest = -1, _SMALLEST_PIVOT
    for k in range(len(tableau.costs)):
        if tableau.costs[k] == _VACANT and abs(tableau.entering[k]) > largest:
            place, largest = k, abs(tableau.entering[k])
    return place


@step
def _cost(conflicts: IntTable, members: Ints) -> int:
    if not _is_barred(conflicts, members):
        return 1
    count = 0
    for word in members:
        count += bit_count(word)
    return count + 1


@step
def _is_barred(conflicts: IntTable, members: Ints) -> bool:
    for w in range(len(members)):
        word = members[w]
        while word:
            if share_a_member(members, conflicts[64 * w + lowest_bit(word)]):
                return True
            word &= word - 1
    return False


@step
def _set_prices(tableau: _Tableau) -> None:
    for row in range(len(tableau.prices)):
        price = 0.0
        for k in range(len(tableau.costs)):
            price += tableau.inverse[row, k] * tableau.costs[k]
        tableau.prices[row] = price


@step
def _value(tableau: _Tableau) -> float:
    total = barred = 0.0
    for k in range(len(tableau.costs)):
        total += tableau.lengths[k]
        if tableau.costs[k] > 1:
            barred += abs(tableau.lengths[k])
    return total if barred <= _BARRED_NOISE * total else np.inf


@step
def _earning(members: Ints, prices: Floats) -> float:
    total = 0.0
    for w in range(len(members)):
        word = members[w]
        while word:
            total += prices[64 * w + lowest_bit(word)]
            word &= word - 1
    return total


@step
def _best_in(pool: Pool, conflicts: IntTable, prices: Floats) -> int:
    """The pool's best-paid set that is worthwhile and not barred, or -1."""
    best, most = -1, _WORTHWHILE
    for k in range(min(len(pool.sets), pool.written[0])):
        earning = _earning(pool.sets[k], prices)
        if earning > most and not _is_barred(conflicts, pool.sets[k]):
            best, most = k, earning
    return best


@step
def _raise_bound(prices: Floats, work: Floats, most: float, bound: float, proof: Floats) -> float:
    """No configuration earns more than `most`, so the prices divided by it keep invariant 4."""
    worth = 0.0
    for row in range(len(work)):
        worth += max(prices[row], 0.0) * work[row]
    if not worth / most > bound:  # also if it is no number
        return bound
    for row in range(len(work)):
        proof[row] = prices[row] / most if prices[row] > INVERSE_NOISE else 0.0
    return worth / most


@step
def _enter(tableau: _Tableau, members: Ints) -> bool:
    """One pivot. False if rounding leaves no column that could make way."""
    entering = tableau.entering
    in_basis_terms(tableau.inverse, members, entering)
    leaving, amount = _ratio_test(tableau.lengths, entering)
    if leaving < 0:
        return False
    excess = _earning(members, tableau.prices) - 1
    pivot(tableau.inverse, entering, leaving)
    for k in range(len(entering)):
        tableau.lengths[k] -= amount * entering[k]
        tableau.prices[k] -= excess * tableau.inverse[k, leaving]
    tableau.lengths[leaving] = amount
    tableau.costs[leaving] = 1.0
    copy_into(tableau.basis[leaving], members)
    return True


@step
def _ratio_test(lengths: Floats, entering: Floats) -> tuple[int, float]:
    """The column that runs out first as the entering one grows, or -1; and the entering one's length then."""
    leaving, amount = -1, np.inf
    for k in range(len(entering)):
        length = max(lengths[k], 0.0)
        if entering[k] > _SMALLEST_PIVOT and length < amount * entering[k]:
            leaving, amount = k, length / entering[k]
    return leaving, amount
