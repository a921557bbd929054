"""Whether a solution's columns can be put in order, and if not, which pairs of tasks are to blame.

A column must come before another if one of its tasks must end before one of the other's starts. On a cycle, each
column is entered through a task j and left through a task i. Branching on that pair breaks or shortens the cycle.
"""

import numpy as np

from rcsviz.compiled.arrays import Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.helpers import bit_count, lowest_bit
from rcsviz.compiled.kernels import helper, kernel, step


@kernel
def put_in_order(columns: IntTable, lengths: Floats, before: IntTable, after: IntTable) -> tuple[Ints, FloatTable]:
    """The columns in order, as far as that is possible; and if it is not, the blame of each pair (i, j)."""
    count, size = len(columns), len(before)
    precedes, waits = _arcs(columns, after), np.zeros(count, np.int64)
    for one in range(count):
        for other in range(count):
            waits[other] += precedes[one, other]
    order, placed = np.empty(count, np.int64), 0
    while placed < count:
        chosen = _next_column(columns, waits, order[placed - 1] if placed else -1)
        if chosen < 0:
            break
        order[placed], waits[chosen], placed = chosen, -1, placed + 1
        for other in range(count):
            waits[other] -= precedes[chosen, other]
    blame, is_blamed = np.zeros((size if placed < count else 0, size)), placed == count
    for one in range(count if placed < count else 0):
        for other in range(count):
            if precedes[one, other] and precedes[other, one]:
                _blame(columns, before, after, other, one, other, min(lengths[one], lengths[other]), blame)
                is_blamed = True
    if not is_blamed:
        cycle = _shortest_cycle(precedes, waits)
        for k in range(len(cycle)):
            _blame(columns, before, after, cycle[k - 2], cycle[k - 1], cycle[k], lengths[cycle[k - 1]], blame)
    return order[:placed], blame


@step
def _meet(one: Ints, other: Ints) -> bool:
    common = 0
    for w in range(len(one)):
        common |= one[w] & other[w]
    return common != 0


@helper
def _arcs(columns: IntTable, after: IntTable) -> IntTable:
    count, width = columns.shape
    precedes, later = np.zeros((count, count), np.int64), np.empty(width, np.int64)
    for one in range(count):
        for w in range(width):
            later[w] = 0
        for w in range(width):
            word = columns[one, w]
            while word:
                for u in range(width):
                    later[u] |= after[64 * w + lowest_bit(word), u]
                word &= word - 1
        for other in range(count):
            precedes[one, other] = _meet(later, columns[other])
    return precedes


@step
def _next_column(columns: IntTable, waits: Ints, last: int) -> int:
    """Of those that wait for none, the one that shares most with the last."""
    chosen, most = -1, -1
    for one in range(len(columns)):
        if waits[one] == 0:
            shared = 0
            for w in range(columns.shape[1] if last >= 0 else 0):
                shared += bit_count(columns[one, w] & columns[last, w])
            if shared > most:
                chosen, most = one, shared
    return chosen


@step
def _blame(
    columns: IntTable,
    before: IntTable,
    after: IntTable,
    earlier: int,
    here: int,
    later: int,
    weight: float,
    blame: FloatTable,
) -> None:
    for w in range(columns.shape[1]):
        leaving = columns[here, w]
        while leaving:
            i = 64 * w + lowest_bit(leaving)
            leaving &= leaving - 1
            for u in range(columns.shape[1] if _meet(after[i], columns[later]) else 0):
                entering = columns[here, u]
                while entering:
                    j = 64 * u + lowest_bit(entering)
                    entering &= entering - 1
                    blame[i, j] += weight * _meet(before[j], columns[earlier])


@helper
def _shortest_cycle(precedes: IntTable, waits: Ints) -> Ints:
    """By a breadth-first search from each column that is left."""
    count = len(waits)
    parent, queue, cycle, shortest = (
        np.empty(count, np.int64),
        np.empty(count, np.int64),
        np.empty(count, np.int64),
        count + 1,
    )
    for root in range(count):
        for k in range(count):
            parent[k] = -1
        queue[0], head, tail = root, 0, int(waits[root] > 0)
        while head < tail and parent[root] < 0:
            for other in range(count):
                if precedes[queue[head], other] and parent[other] < 0:
                    parent[other] = queue[head]
                    if other != root:
                        queue[tail], tail = other, tail + 1
            head += 1
        length, at = 1, parent[root]
        while at >= 0 and at != root:
            length, at = length + 1, parent[at]
        if at == root and length < shortest:
            shortest = length
            for k in range(length - 1, -1, -1):
                cycle[k], at = at, parent[at]
    return cycle[:shortest]
