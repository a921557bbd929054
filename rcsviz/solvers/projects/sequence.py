"""Whether a solution's columns can be put in order, and if not, which pairs of tasks are to blame.

A column must come before another if one of its tasks must end before one of the other's starts. On a cycle, each
column is entered through a task j and left through a task i. Branching on that pair breaks or shortens the cycle.
"""

import numpy as np

from rcsviz.compiled.arrays import Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.helpers import add_members, bit_count, lowest_bit, set_all, share_a_member
from rcsviz.compiled.kernels import helper, kernel, step

_PLACED = -1  # in place of the number of columns that one waits for


@kernel
def put_in_order(columns: IntTable, lengths: Floats, before: IntTable, after: IntTable) -> tuple[Ints, FloatTable]:
    """The columns in order, as far as that is possible; and if it is not, the blame of each pair (i, j)."""
    count, size = len(columns), len(before)
    precedes = _arcs(columns, after)
    order, waits = _sort(columns, precedes)
    if len(order) == count:
        return order, np.zeros((0, size))

    blame = np.zeros((size, size))
    has_cycle_of_two = False
    for column in range(count):
        for other in range(count):
            if precedes[column, other] and precedes[other, column]:
                has_cycle_of_two = True
                weight = min(lengths[column], lengths[other])
                _blame(columns[other], columns[column], columns[other], before, after, weight, blame)
    if not has_cycle_of_two:
        cycle = _shortest_cycle(precedes, waits)
        for k in range(len(cycle)):
            earlier, column, later = cycle[k - 2], cycle[k - 1], cycle[k]
            _blame(columns[earlier], columns[column], columns[later], before, after, lengths[column], blame)
    return order, blame


@helper
def _arcs(columns: IntTable, after: IntTable) -> IntTable:
    """1 where the first column must come before the second."""
    count, width = columns.shape
    precedes = np.zeros((count, count), np.int64)
    waiting = np.empty(width, np.int64)
    for column in range(count):
        set_all(waiting, 0)
        for w in range(width):
            word = columns[column, w]
            while word:
                add_members(waiting, after[64 * w + lowest_bit(word)])
                word &= word - 1
        for other in range(count):
            precedes[column, other] = share_a_member(waiting, columns[other])
    return precedes


@helper
def _sort(columns: IntTable, precedes: IntTable) -> tuple[Ints, Ints]:
    """The columns that no cycle holds up, in order; and for the others, how many they still wait for."""
    count = len(columns)
    waits = np.zeros(count, np.int64)
    for column in range(count):
        for other in range(count):
            waits[other] += precedes[column, other]
    order = np.empty(count, np.int64)
    last = -1
    for placed in range(count):
        last = _next_column(columns, waits, last)
        if last < 0:
            return order[:placed], waits
        order[placed] = last
        waits[last] = _PLACED
        for other in range(count):
            waits[other] -= precedes[last, other]
    return order, waits


@step
def _next_column(columns: IntTable, waits: Ints, last: int) -> int:
    """Of those that wait for none, the one that shares most with the last, which saves preemptions."""
    chosen, most = -1, -1
    for column in range(len(columns)):
        if waits[column] != 0:
            continue
        if last < 0:
            return column
        shared = 0
        for w in range(columns.shape[1]):
            shared += bit_count(columns[column, w] & columns[last, w])
        if shared > most:
            chosen, most = column, shared
    return chosen


@step
def _blame(
    earlier: Ints, members: Ints, later: Ints, before: IntTable, after: IntTable, weight: float, blame: FloatTable
) -> None:
    """Blame the members i and j wherever `later` waits for i, and j waits for `earlier`."""
    for w in range(len(members)):
        leaving = members[w]
        while leaving:
            i = 64 * w + lowest_bit(leaving)
            leaving &= leaving - 1
            if not share_a_member(after[i], later):
                continue
            for u in range(len(members)):
                entering = members[u]
                while entering:
                    j = 64 * u + lowest_bit(entering)
                    entering &= entering - 1
                    if share_a_member(before[j], earlier):
                        blame[i, j] += weight


@helper
def _shortest_cycle(precedes: IntTable, waits: Ints) -> Ints:
    """Among the columns that still wait."""
    count = len(waits)
    parent = np.empty(count, np.int64)
    queue = np.empty(count, np.int64)
    cycle = np.empty(count, np.int64)
    shortest = count + 1
    for root in range(count):
        if waits[root] <= 0 or not _leads_back(precedes, root, parent, queue):
            continue
        length, column = 1, parent[root]
        while column != root:
            length += 1
            column = parent[column]
        if length < shortest:
            shortest = length
            for k in range(length - 1, -1, -1):
                cycle[k] = column
                column = parent[column]
    return cycle[:shortest]


@step
def _leads_back(precedes: IntTable, root: int, parent: Ints, queue: Ints) -> bool:
    """A breadth-first search from the root, until the root itself has a parent."""
    set_all(parent, -1)
    queue[0] = root
    head, tail = 0, 1
    while head < tail and parent[root] < 0:
        for other in range(len(parent)):
            if precedes[queue[head], other] and parent[other] < 0:
                parent[other] = queue[head]
                if other != root:
                    queue[tail] = other
                    tail += 1
        head += 1
    return bool(parent[root] >= 0)
