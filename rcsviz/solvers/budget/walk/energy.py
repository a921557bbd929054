"""The energy of a schedule: what its time costs, and the tolls on its edges.

A *tally* holds two counts in one number, so that they add and subtract together: all edges, plus `_WHOLE_EDGE` for
each that belongs to a task that must stay whole.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints, IntTable
from rcsviz.compiled.helpers import bit_count, lowest_bit
from rcsviz.compiled.kernels import step
from rcsviz.solvers.budget.tuning import WALK
from rcsviz.solvers.budget.walk.basis import Basis
from rcsviz.solvers.budget.walk.rules import Rules

_WHOLE_EDGE = 1 << 24  # more than twice the edges of any walk
ANY_EDGE, WHOLE_TASKS_EDGE = 0, 1


class Pace(NamedTuple):
    moves: int
    heat: float
    drift: float  # the share by which a toll changes in one move
    tolls: Floats  # at ANY_EDGE, and on top of that at WHOLE_TASKS_EDGE


@step
def counts(tally: int) -> tuple[int, int]:
    """All edges, and those of whole tasks. In a difference of tallies, either may be negative."""
    whole_edges = (tally + _WHOLE_EDGE // 2) // _WHOLE_EDGE
    return tally - whole_edges * _WHOLE_EDGE, whole_edges


@step
def toll_on(tally: int, pace: Pace) -> float:
    edges, whole_edges = counts(tally)
    return float(edges * pace.tolls[ANY_EDGE] + whole_edges * pace.tolls[WHOLE_TASKS_EDGE])


@step
def adjust_toll(pace: Pace, which: int, are_too_many: bool) -> None:
    factor = 1 + pace.drift if are_too_many else 1 - pace.drift
    toll = max(pace.tolls[which] * factor, WALK.least_toll * pace.heat)
    pace.tolls[which] = min(toll, WALK.most_toll * pace.heat)


@step
def between_columns(sets: IntTable, rules: Rules, left: int, right: int) -> int:
    """The tally of the edges that these would have as neighbours."""
    tally = 0
    for w in range(sets.shape[1]):
        differing = sets[left, w] ^ sets[right, w]
        tally += bit_count(differing & rules.counted[w]) + _WHOLE_EDGE * bit_count(differing & rules.whole[w])
    return tally


@step
def between_places(basis: Basis, rules: Rules, left: int, right: int) -> int:
    return between_columns(basis.sets, rules, basis.order[left], basis.order[right])


@step
def in_gap(basis: Basis, rules: Rules, gap: int) -> int:
    return between_places(basis, rules, gap, gap + 1)


@step
def detour(sets: IntTable, rules: Rules, left: int, middle: int, right: int) -> int:
    """The tally that the column `middle` adds by standing between the other two."""
    through = between_columns(sets, rules, left, middle) + between_columns(sets, rules, middle, right)
    return through - between_columns(sets, rules, left, right)


@step
def cost_of_time(rules: Rules, members: Ints) -> float:
    """1 for a unit of time, and a little more where it is partly wasted, so that waste gathers in one slot."""
    waste = 1.0
    for w in range(len(members)):
        word = members[w]
        while word:
            waste -= rules.prices[64 * w + lowest_bit(word)]
            word &= word - 1
    if waste > 0:
        return float(1 + WALK.concavity * (np.sqrt(waste) - waste))
    return 1.0
