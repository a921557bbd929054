"""The walk at one heat. The package's docstring has its invariants."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, IntTable
from rcsviz.compiled.helpers import below, copy_into, next_random, unit
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.model.tolerances import ROUNDING
from rcsviz.solvers.budget.tuning import WALK
from rcsviz.solvers.budget.walk.basis import Basis
from rcsviz.solvers.budget.walk.energy import (
    ANY_EDGE,
    WHOLE_TASKS_EDGE,
    Pace,
    adjust_toll,
    cost_of_time,
    counts,
    in_gap,
)
from rcsviz.solvers.budget.walk.exchange import empty_proposal, enter, propose
from rcsviz.solvers.budget.walk.links import links_of, note_order
from rcsviz.solvers.budget.walk.reorder import reorder
from rcsviz.solvers.budget.walk.rules import Rules


class Best(NamedTuple):
    """The shortest schedule within the budget so far."""

    sets: IntTable  # in order
    length: Floats  # one number, which is infinite until there is a schedule


def no_best(rules: Rules) -> Best:
    return Best(np.zeros(rules.before.shape, np.int64), np.array([np.inf]))


@kernel
def walk(basis: Basis, rules: Rules, pace: Pace, best: Best, state: int, halt: Flag) -> None:
    """Changes the basis, the tolls and the best in place."""
    size = len(basis.lengths)
    links = links_of(basis, rules)
    proposal = empty_proposal(basis, rules)
    costs = np.empty(size)
    for column in range(size):
        costs[column] = cost_of_time(rules, basis.sets[column])
    length, tally = _measure(basis, rules)
    has_moved = True

    for _ in range(pace.moves):
        edges, whole_edges = counts(tally)
        is_over_budget = edges > rules.most_edges
        cuts_a_whole_task = whole_edges > rules.most_whole_edges
        if has_moved and not is_over_budget and not cuts_a_whole_task and length < best.length[0]:
            _keep(basis, length, best)
        if halted(halt):
            break
        adjust_toll(pace, ANY_EDGE, is_over_budget)
        adjust_toll(pace, WHOLE_TASKS_EDGE, cuts_a_whole_task)

        # Metropolis's rule, drawn beforehand: the most by which this move may raise the energy.
        state = next_random(state)
        allowed = -pace.heat * np.log(unit(state) + ROUNDING)
        state = next_random(state)
        if unit(state) < WALK.reorders:
            has_moved, change, state = reorder(basis, rules, links, pace, allowed, state)
        else:
            state = next_random(state)
            gap = below(state, size + 1)
            state = propose(basis, rules, links, proposal, gap, state)
            has_moved, change, growth = enter(basis, rules, links, proposal, costs, pace, gap, allowed)
            length += growth
        if has_moved:
            tally += change
            note_order(basis, rules, links)


@step
def _measure(basis: Basis, rules: Rules) -> tuple[float, int]:
    """The length, and the tally of the edges."""
    length = 0.0
    for column in range(len(basis.lengths)):
        length += basis.lengths[column]
    tally = 0
    for gap in range(len(basis.lengths) + 1):
        tally += in_gap(basis, rules, gap)
    return length, tally


@step
def _keep(basis: Basis, length: float, best: Best) -> None:
    best.length[0] = length
    for k in range(len(best.sets)):
        copy_into(best.sets[k], basis.sets[basis.order[k + 1]])
