"""The heaviest independent set by dynamic programming over a tree decomposition.

Vertices are numbered in an order of elimination. The *separator* of v holds the later vertices that touch v
or its subtree, and the first of them is v's parent; v and its separator are a bag. A *state* of v is an
independent subset of its separator. The states do not depend on the weights, so they are listed once.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.helpers import below, doubled, next_random
from rcsviz.compiled.kernels import kernel, step
from rcsviz.problem.graph import Graph


class Tables(NamedTuple):
    parent: Ints  # -1 for a root
    first_state: Ints  # per vertex, as are the next two
    states: Ints
    first_link: Ints
    links: Ints
    """For each state of the parent, without and with the parent taken: the vertex's state, or -1."""
    is_free: Ints  # per state: none of its members is a neighbour, so the vertex may be taken


def tables_for(graph: Graph, most_links: int) -> Tables | None:
    """With the graph's numbering as the order. None if they would be too large."""
    parent, cuts, separators, fits = find_separators(graph.starts, graph.neighbours, most_links)
    if not fits:
        return None
    *arrays, fits = list_states(graph.starts, graph.neighbours, parent, cuts, separators, most_links)
    return Tables(parent, *arrays) if fits else None


@kernel
def find_separators(starts: Ints, neighbours: Ints, most: int) -> tuple[Ints, Ints, Ints, bool]:
    """The parents, the separators as `listed[cuts[v]:cuts[v + 1]]`, and whether those stayed within `most`."""
    size = len(starts) - 1
    parent = np.full(size, -1)
    last_child = np.full(size, -1)
    older_sibling = np.full(size, -1)
    listed_for = np.full(size, -1)  # per vertex, the last whose separator has it
    cuts = np.zeros(size + 1, np.int64)
    listed = np.empty(2 * size + 2, np.int64)
    for vertex in range(size):
        filled = cuts[vertex]
        if filled > most:
            return parent, cuts, listed, False
        if filled + size > len(listed):
            listed = doubled(listed)
        filled = _add_later(neighbours[starts[vertex] : starts[vertex + 1]], vertex, listed_for, listed, filled)
        child = last_child[vertex]
        while child >= 0:
            filled = _add_later(listed[cuts[child] : cuts[child + 1]], vertex, listed_for, listed, filled)
            child = older_sibling[child]
        cuts[vertex + 1] = filled

        if filled > cuts[vertex]:
            first = size
            for k in range(cuts[vertex], filled):
                first = min(first, listed[k])
            parent[vertex] = first
            older_sibling[vertex] = last_child[first]
            last_child[first] = vertex
    return parent, cuts, listed, True


@step
def _add_later(others: Ints, vertex: int, listed_for: Ints, listed: Ints, filled: int) -> int:
    for other in others:
        if other > vertex and listed_for[other] != vertex:
            listed_for[other] = vertex
            listed[filled] = other
            filled += 1
    return filled


@kernel
def list_states(
    starts: Ints, neighbours: Ints, parent: Ints, cuts: Ints, separators: Ints, most: int
) -> tuple[Ints, Ints, Ints, Ints, Ints, bool]:
    """The fields of `Tables` after `parent`, from the roots down; and whether the links stayed within `most`.

    A *choice* is a state of the parent, without or with the parent taken.
    """
    size = len(parent)
    first_state = np.zeros(size, np.int64)
    states = np.zeros(size, np.int64)
    first_link = np.zeros(size, np.int64)
    links = np.empty(64, np.int64)
    is_free = np.empty(64, np.int64)
    members = np.empty(2 * size + 2, np.int64)  # a state's are members[ends[state]:ends[state + 1]]
    ends = np.zeros(64, np.int64)
    separates = np.full(size, -1)  # per vertex, the last that had it in its separator
    touches = np.full(size, -1)  # per vertex, the last that had it as a neighbour
    count = linked = 0
    for vertex in range(size - 1, -1, -1):
        above = parent[vertex]
        choices = 2 * states[above] if above >= 0 else 0
        if linked + choices > most or ends[count] > 2 * most:
            return first_state, states, first_link, links, is_free, False
        while linked + choices > len(links):
            links = doubled(links)
        while count + choices + 2 > len(ends):
            ends, is_free = doubled(ends), doubled(is_free)
        for k in range(cuts[vertex], cuts[vertex + 1]):
            separates[separators[k]] = vertex
        for edge in range(starts[vertex], starts[vertex + 1]):
            touches[neighbours[edge]] = vertex

        first_state[vertex] = count
        first_link[vertex] = linked
        if above < 0:  # a root has only the empty state
            ends[count + 1] = ends[count]
            is_free[count] = 1
            count += 1
        known = np.full(2 * choices + 1, -1)
        for choice in range(choices):
            parents_state = first_state[above] + choice // 2
            taken = above if choice % 2 else -1
            if taken >= 0 and not is_free[parents_state]:
                links[linked + choice] = -1
                continue
            if ends[count] + size > len(members):
                members = doubled(members)
            ends[count + 1] = _restrict(members, ends, parents_state, taken, separates, vertex, ends[count])
            state = _find_or_enter(members, ends, known, count)
            links[linked + choice] = state
            if state == count:
                is_free[state] = 1
                for k in range(ends[state], ends[state + 1]):
                    if touches[members[k]] == vertex:
                        is_free[state] = 0
                count += 1
        states[vertex] = count - first_state[vertex]
        linked += choices
    return first_state, states, first_link, links[:linked], is_free[:count], True


@step
def _restrict(members: Ints, ends: Ints, state: int, added: int, separates: Ints, vertex: int, filled: int) -> int:
    """From `filled` on, write the state's members in the vertex's separator, then `added`. Returns the end."""
    for k in range(ends[state], ends[state + 1]):
        if separates[members[k]] == vertex:
            members[filled] = members[k]
            filled += 1
    if added >= 0:
        members[filled] = added
        filled += 1
    return filled


@step
def _find_or_enter(members: Ints, ends: Ints, known: Ints, new: int) -> int:
    """The state in the hash table `known` with the same members as `new`, which is entered if there is none."""
    code = 0
    for k in range(ends[new], ends[new + 1]):
        code = next_random(code + members[k])
    slot = below(code, len(known))
    while known[slot] >= 0:
        if _have_the_same_members(members, ends, known[slot], new):
            return int(known[slot])
        slot = slot + 1 if slot + 1 < len(known) else 0
    known[slot] = new
    return new


@step
def _have_the_same_members(members: Ints, ends: Ints, state: int, other: int) -> bool:
    size = ends[state + 1] - ends[state]
    if ends[other + 1] - ends[other] != size:
        return False
    same = 0
    while same < size and members[ends[state] + same] == members[ends[other] + same]:
        same += 1
    return bool(same == size)


@kernel
def heaviest_by_tables(tables: Tables, weights: Floats) -> Ints:
    """1 for each vertex of a heaviest independent set, and 0 for the others."""
    parent, first_state, states, first_link, links, is_free = tables
    size = len(parent)
    worth = np.zeros(2 * len(is_free))  # of the subtree in each state, without and with its top vertex
    for vertex in range(size):
        for state in range(first_state[vertex], first_state[vertex] + states[vertex]):
            worth[2 * state + 1] = worth[2 * state + 1] + weights[vertex] if is_free[state] else -1.0
        above = parent[vertex]
        if above < 0:
            continue
        for choice in range(2 * states[above]):
            state = links[first_link[vertex] + choice]
            if state >= 0:
                worth[2 * first_state[above] + choice] += max(worth[2 * state], worth[2 * state + 1])

    choices = np.empty(size, np.int64)
    taken = np.empty(size, np.int64)
    for vertex in range(size - 1, -1, -1):
        above = parent[vertex]
        state = links[first_link[vertex] + choices[above]] if above >= 0 else first_state[vertex]
        taken[vertex] = 1 if worth[2 * state + 1] > worth[2 * state] else 0
        choices[vertex] = 2 * (state - first_state[vertex]) + taken[vertex]
    return taken


KERNELS = (find_separators, list_states, heaviest_by_tables)
