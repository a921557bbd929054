"""Where the precedences let a row or a stretch of columns go. Without precedences, all sets here stay empty."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import IntTable
from rcsviz.compiled.helpers import add_members, lowest_bit, set_all
from rcsviz.compiled.kernels import helper, step
from rcsviz.solvers.budget.walk.basis import Basis
from rcsviz.solvers.budget.walk.rules import Rules


class Links(NamedTuple):
    earlier: IntTable  # per column, the rows that must end before one of its rows starts
    later: IntTable  # per column, the rows that must wait for one of its rows
    past: IntTable  # per gap, the rows for which it is too late
    future: IntTable  # per gap, the rows for which it is too early


@helper
def links_of(basis: Basis, rules: Rules) -> Links:
    shape = basis.sets.shape
    links = Links(
        np.zeros(shape, np.int64), np.zeros(shape, np.int64), np.zeros(shape, np.int64), np.zeros(shape, np.int64)
    )
    for column in range(len(basis.lengths)):
        note_column(basis, rules, links, column)
    note_order(basis, rules, links)
    return links


@step
def note_column(basis: Basis, rules: Rules, links: Links, column: int) -> None:
    """After the column's rows have changed."""
    if not rules.is_ordered:
        return
    set_all(links.earlier[column], 0)
    set_all(links.later[column], 0)
    for w in range(basis.sets.shape[1]):
        word = basis.sets[column, w]
        while word:
            row = 64 * w + lowest_bit(word)
            word &= word - 1
            add_members(links.earlier[column], rules.before[row])
            add_members(links.later[column], rules.after[row])


@step
def note_order(basis: Basis, rules: Rules, links: Links) -> None:
    """After any move."""
    size = len(basis.lengths)
    for place in range(1, size + 1):
        basis.place[basis.order[place]] = place
    if not rules.is_ordered:
        return
    for w in range(basis.sets.shape[1]):
        for gap in range(1, size + 1):
            links.past[gap, w] = links.past[gap - 1, w] | links.earlier[basis.order[gap], w]
        for gap in range(size - 1, -1, -1):
            links.future[gap, w] = links.future[gap + 1, w] | links.later[basis.order[gap + 1], w]


@step
def may_overtake(basis: Basis, links: Links, first: int, last: int, ahead_first: int, ahead_last: int) -> bool:
    """Whether nothing at the places `first` to `last` waits for anything at `ahead_first` to `ahead_last`."""
    for w in range(basis.sets.shape[1]):
        waiting = 0
        for place in range(ahead_first, ahead_last + 1):
            waiting |= links.later[basis.order[place], w]
        if waiting:
            for place in range(first, last + 1):
                if waiting & basis.sets[basis.order[place], w]:
                    return False
    return True
