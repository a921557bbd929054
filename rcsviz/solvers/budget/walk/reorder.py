"""The move that changes only the order: cut it at three gaps, and swap the two stretches between the cuts.

Lengths stay, and edges change only at the cuts, so judging a move takes no longer for long stretches.
"""

from rcsviz.compiled.helpers import below, next_random, reverse
from rcsviz.compiled.kernels import step
from rcsviz.solvers.budget.tuning import WALK
from rcsviz.solvers.budget.walk.basis import Basis
from rcsviz.solvers.budget.walk.energy import Pace, between_places, in_gap, toll_on
from rcsviz.solvers.budget.walk.links import Links, may_overtake
from rcsviz.solvers.budget.walk.rules import Rules

_EARLY, _LATE = 1, 2  # the stretch that also turns round; 0 for neither


@step
def reorder(basis: Basis, rules: Rules, links: Links, pace: Pace, allowed: float, state: int) -> tuple[bool, int, int]:
    """Unless the energy would rise by more than `allowed`. Returns whether, the change in the tally, and the state."""
    low, middle, high, state = _draw_cuts(len(basis.lengths), state)
    state = next_random(state)
    if middle in (low, high):
        has_moved, change = _turn_round(basis, rules, links, pace, allowed, low, high)
    else:
        has_moved, change = _swap(basis, rules, links, pace, allowed, low, middle, high, below(state, 3))
    return has_moved, change, state


@step
def _draw_cuts(size: int, state: int) -> tuple[int, int, int, int]:
    """Three gaps in order, and the state."""
    state = next_random(state)
    first = below(state, size + 1)
    state = next_random(state)
    second = _gap_around(first, WALK.near, size, state)
    state = next_random(state)
    reach = size if below(state, 2) else WALK.far
    state = next_random(state)
    third = _gap_around(first, reach, size, state)
    low, high = min(first, second, third), max(first, second, third)
    return low, first + second + third - low - high, high, state


@step
def _gap_around(gap: int, reach: int, size: int, state: int) -> int:
    return min(size, max(0, gap + below(state, 2 * reach + 1) - reach))


@step
def _turn_round(
    basis: Basis, rules: Rules, links: Links, pace: Pace, allowed: float, low: int, high: int
) -> tuple[bool, int]:
    """Where two cuts coincide, there is only one stretch."""
    first, last = low + 1, high
    if first >= last:
        return False, 0
    change = between_places(basis, rules, low, last) + between_places(basis, rules, first, high + 1)
    change -= in_gap(basis, rules, low) + in_gap(basis, rules, high)
    if toll_on(change, pace) > allowed or not may_overtake(basis, links, first, last, first, last):
        return False, 0
    reverse(basis.order, first, last)
    return True, change


@step
def _swap(
    basis: Basis, rules: Rules, links: Links, pace: Pace, allowed: float, low: int, middle: int, high: int, turning: int
) -> tuple[bool, int]:
    """The early stretch has the places low + 1 to middle, and the late one middle + 1 to high."""
    early_head, early_tail = low + 1, middle
    late_head, late_tail = middle + 1, high
    first_overtaking, last_overtaken = middle + 1, middle  # a stretch that turns round also overtakes itself
    if turning == _EARLY:
        early_head, early_tail = early_tail, early_head
        first_overtaking = low + 1
    elif turning == _LATE:
        late_head, late_tail = late_tail, late_head
        last_overtaken = high

    change = between_places(basis, rules, low, late_head)
    change += between_places(basis, rules, late_tail, early_head)
    change += between_places(basis, rules, early_tail, high + 1)
    change -= in_gap(basis, rules, low) + in_gap(basis, rules, middle) + in_gap(basis, rules, high)
    if toll_on(change, pace) > allowed:
        return False, 0
    if not may_overtake(basis, links, first_overtaking, high, low + 1, last_overtaken):
        return False, 0

    # Reversing all swaps the stretches and turns both round. One that is to keep its direction is turned before.
    if turning != _EARLY:
        reverse(basis.order, low + 1, middle)
    if turning != _LATE:
        reverse(basis.order, middle + 1, high)
    reverse(basis.order, low + 1, high)
    return True, change
