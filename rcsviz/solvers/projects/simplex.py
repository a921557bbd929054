"""The program over a project's antichains, by a dense primal simplex method that prices its own columns.

Branch and price solves thousands of these small programs a second, each from its parent's basis. HiGHS would
spend longer on being called than this takes in all. Each row gets exactly its work, so that no column holds a
task needlessly.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.helpers import bit_count, lowest_bit, next_random, unit
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.oracles.antichain.search import Effort, Pool, Space, best_set
from rcsviz.solvers.dense_basis import in_basis_terms, multiply, pivot

_WORTHWHILE = 1 + 1e-9
_SMALLEST_PIVOT = 1e-7
_JITTER = 1e-10  # of each row's work, against cycling
_FRESH_EVERY = 200  # pivots
_MOST_PIVOTS = 400  # per row


class Goal(NamedTuple):
    known: float  # a lower bound: a solution that meets it is optimal
    cutoff: float  # a bound this high is all that is needed
    effort: Effort
    most_work: int


class Solution(NamedTuple):
    basis: IntTable  # a set of rows for each column
    lengths: Floats
    value: float  # infinite if it was left while a column still had a conflict
    bound: float
    prices: Floats  # which prove the bound
    work: int  # done for it, in about nanoseconds
    is_finished: bool  # or else the work or the effort ran out


@kernel
def solve_program(space: Space, work: Floats, start: IntTable, pool: Pool, goal: Goal, halt: Flag) -> Solution:
    """Columns of `start` that now hold a conflict cost more than their rows would alone, and so leave."""
    size, basis = len(work), start.copy()
    inverse, costs, jittered = np.empty((size, size)), np.empty(size), np.empty(size)
    lengths, prices, proof, column = np.empty(size), np.empty(size), np.zeros(size), np.empty(size)
    state, bound, spent, is_finished = 1, 0.0, 0, True
    for row in range(size):
        state = next_random(state)
        jittered[row] = work[row] * (1 + _JITTER * unit(state))
    for pivots in range(_MOST_PIVOTS * size):
        if pivots % _FRESH_EVERY == 0:
            _refresh(space.conflicts, basis, inverse, costs, prices, column)
            multiply(inverse, jittered, lengths)
            spent += size**3 // 4
        if _length(costs, lengths) <= goal.known * _WORTHWHILE:
            break
        if spent > goal.most_work or halted(halt):
            is_finished = False
            break
        entering = _best_in(pool, space.conflicts, prices)
        spent += size * size // 4 + 8 * len(pool.sets)
        if entering < 0:
            found, most, looks = best_set(space, prices, _WORTHWHILE, goal.effort, pool, halt)
            bound, spent = _improve_bound(prices, work, most, bound, proof), spent + 8 * looks + 1_500
            if found <= _WORTHWHILE or bound >= goal.cutoff:
                is_finished = bound >= goal.cutoff or looks <= goal.effort.most
                break
            entering = (pool.written[0] - 1) % len(pool.sets)
        if not _enter(pool.sets[entering], basis, inverse, costs, lengths, prices, column):
            break
    multiply(inverse, work, lengths)
    return Solution(basis, lengths, _length(costs, lengths), bound, proof, spent, is_finished)


@step
def _has_conflict(conflicts: IntTable, rows: Ints) -> bool:
    for w in range(len(rows)):
        word = rows[w]
        while word:
            for u in range(len(rows)):
                if conflicts[64 * w + lowest_bit(word), u] & rows[u]:
                    return True
            word &= word - 1
    return False


@helper
def _refresh(
    conflicts: IntTable, basis: IntTable, inverse: FloatTable, costs: Floats, prices: Floats, column: Floats
) -> None:
    """Invert the basis anew, by bringing its columns into one of single rows. They change places on the way."""
    size, wanted = len(costs), basis.copy()
    for row in range(size):
        for k in range(size):
            inverse[row, k] = row == k
        for w in range(basis.shape[1]):
            basis[row, w] = 1 << (row & 63) if w == row >> 6 else 0
        costs[row] = 0.0  # marks a place that is still free
    for number in range(size):
        in_basis_terms(inverse, wanted[number], column)
        place, largest, members = -1, _SMALLEST_PIVOT, 0
        for k in range(size):
            if not costs[k] and abs(column[k]) > largest:
                place, largest = k, abs(column[k])
        if place >= 0:
            pivot(inverse, column, place)
            for w in range(basis.shape[1]):
                basis[place, w], members = wanted[number, w], members + bit_count(wanted[number, w])
            costs[place] = members + 1 if _has_conflict(conflicts, basis[place]) else 1
    for k in range(size):
        costs[k] = max(costs[k], 1.0)
    for row in range(size):
        prices[row] = 0.0
        for k in range(size):
            prices[row] += inverse[row, k] * costs[k]


@step
def _length(costs: Floats, lengths: Floats) -> float:
    total, barred = 0.0, 0.0
    for k in range(len(costs)):
        total += lengths[k]
        barred += abs(lengths[k]) * (costs[k] > 1)
    return total if barred <= 1e-14 * total else np.inf


@step
def _earning(rows: Ints, prices: Floats) -> float:
    total = 0.0
    for w in range(len(rows)):
        word = rows[w]
        while word:
            total += prices[64 * w + lowest_bit(word)]
            word &= word - 1
    return total


@step
def _best_in(pool: Pool, conflicts: IntTable, prices: Floats) -> int:
    best, most = -1, _WORTHWHILE
    for k in range(min(len(pool.sets), pool.written[0])):
        earning = _earning(pool.sets[k], prices)
        if earning > most and not _has_conflict(conflicts, pool.sets[k]):
            best, most = k, earning
    return best


@step
def _improve_bound(prices: Floats, work: Floats, most: float, bound: float, proof: Floats) -> float:
    worth = 0.0
    for row in range(len(work)):
        worth += max(prices[row], 0.0) * work[row]
    if not worth / most > bound:
        return bound
    for row in range(len(work)):
        proof[row] = prices[row] / most if prices[row] > 1e-13 else 0.0
    return worth / most


@step
def _enter(
    rows: Ints, basis: IntTable, inverse: FloatTable, costs: Floats, lengths: Floats, prices: Floats, column: Floats
) -> bool:
    in_basis_terms(inverse, rows, column)
    leaving, amount = -1, np.inf
    for k in range(len(column)):
        if column[k] > _SMALLEST_PIVOT and max(lengths[k], 0.0) < amount * column[k]:
            leaving, amount = k, max(lengths[k], 0.0) / column[k]
    if leaving < 0:
        return False
    excess = _earning(rows, prices) - 1
    pivot(inverse, column, leaving)
    for k in range(len(column)):
        lengths[k] -= amount * column[k]
        prices[k] -= excess * inverse[k, leaving]
    lengths[leaving], costs[leaving] = amount, 1.0
    for w in range(len(rows)):
        basis[leaving, w] = rows[w]
    return True
