"""The heaviest independent set by dynamic programming over a tree decomposition.

Vertices are numbered in an order of elimination. The *separator* of v holds the later vertices that touch v
or its subtree, and the first of them is v's parent; v and its separator are a bag. A *state* of v is an
independent subset of its separator. The states do not depend on the weights, so they are listed once.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.helpers import below, doubled, next_random
from rcsviz.compiled.kernels import helper, kernel
from rcsviz.problem.graph import Graph


class Tables(NamedTuple):
    parent: Ints  # -1 for a root
    first_state: Ints  # per vertex, as are the next two
    states: Ints
    first_link: Ints
    links: Ints
    """For each state of the parent, without and with the parent taken: the vertex's own state, or -1."""
    is_free: Ints  # per state: none of its members is a neighbour, so the vertex may be taken


def tables_for(graph: Graph, most_links: int) -> Tables | None:
    """For the graph's own numbering. None if they would be too large."""
    parent, cuts, separators, fits = find_separators(graph.starts, graph.neighbours, most_links)
    if not fits:
        return None
    *arrays, fits = list_states(graph.starts, graph.neighbours, parent, cuts, separators, most_links)
    return Tables(parent, *arrays) if fits else None


@kernel
def find_separators(starts: Ints, neighbours: Ints, most: int) -> tuple[Ints, Ints, Ints, bool]:
    size = len(starts) - 1
    parent, child, sibling = np.full(size, -1), np.full(size, -1), np.full(size, -1)
    seen, cuts, listed = np.full(size, -1), np.zeros(size + 1, np.int64), np.empty(2 * size + 2, np.int64)
    for v in range(size):
        filled = cuts[v]
        if filled > most:
            return parent, cuts, listed, False
        if filled + size > len(listed):
            listed = doubled(listed)
        filled = _add_later(neighbours[starts[v] : starts[v + 1]], v, seen, listed, filled)
        under = child[v]
        while under >= 0:
            filled = _add_later(listed[cuts[under] : cuts[under + 1]], v, seen, listed, filled)
            under = sibling[under]
        cuts[v + 1] = filled
        for k in range(cuts[v], filled):
            if parent[v] < 0 or listed[k] < parent[v]:
                parent[v] = listed[k]
        if parent[v] >= 0:
            sibling[v], child[parent[v]] = child[parent[v]], v
    return parent, cuts, listed, True


@helper
def _add_later(vertices: Ints, v: int, seen: Ints, listed: Ints, filled: int) -> int:
    for u in vertices:
        if u > v and seen[u] != v:
            seen[u], listed[filled] = v, u
            filled += 1
    return filled


@kernel
def list_states(
    starts: Ints, neighbours: Ints, parent: Ints, cuts: Ints, separators: Ints, most: int
) -> tuple[Ints, Ints, Ints, Ints, Ints, bool]:
    """From the roots down. A state's members are `members[ends[state]:ends[state + 1]]`."""
    size = len(parent)
    first_state, states, first_link = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    links, is_free, ends = np.empty(64, np.int64), np.empty(64, np.int64), np.zeros(64, np.int64)
    members, separating, adjacent = np.empty(2 * size + 2, np.int64), np.full(size, -1), np.full(size, -1)
    count, linked = 0, 0
    for v in range(size - 1, -1, -1):
        above = parent[v]
        choices = 2 * states[above] if above >= 0 else 0
        if linked + choices > most or ends[count] > 2 * most:
            return first_state, states, first_link, links, is_free, False
        while linked + choices > len(links):
            links = doubled(links)
        while count + choices + 2 > len(ends):
            ends, is_free = doubled(ends), doubled(is_free)
        for k in range(cuts[v], cuts[v + 1]):
            separating[separators[k]] = v
        for k in range(starts[v], starts[v + 1]):
            adjacent[neighbours[k]] = v
        first_state[v], first_link[v] = count, linked
        if above < 0:
            ends[count + 1], is_free[count] = ends[count], 1
            count += 1
        known = np.full(2 * choices + 1, -1)
        for choice in range(choices):
            theirs, taken = first_state[above] + choice // 2, choice % 2
            links[linked + choice] = -1
            if taken and not is_free[theirs]:
                continue
            if ends[count] + size > len(members):
                members = doubled(members)
            ends[count + 1] = _restrict(members, ends, theirs, above if taken else -1, separating, v, ends[count])
            state = _find_or_enter(members, ends, known, count)
            links[linked + choice] = state
            if state == count:
                is_free[state] = 1
                for k in range(ends[state], ends[state + 1]):
                    is_free[state] &= adjacent[members[k]] != v
                count += 1
        states[v], linked = count - first_state[v], linked + choices
    return first_state, states, first_link, links[:linked], is_free[:count], True


@helper
def _restrict(members: Ints, ends: Ints, state: int, added: int, separating: Ints, v: int, filled: int) -> int:
    """Write the state's members that are in v's separator, then `added`, from `filled` on. Returns the end."""
    for k in range(ends[state], ends[state + 1]):
        if separating[members[k]] == v:
            members[filled] = members[k]
            filled += 1
    if added >= 0:
        members[filled] = added
        filled += 1
    return filled


@helper
def _find_or_enter(members: Ints, ends: Ints, known: Ints, new: int) -> int:
    """The state in the hash table `known` with the same members as `new`, which is entered if there is none."""
    first, size, code = ends[new], ends[new + 1] - ends[new], 0
    for k in range(size):
        code = next_random(code + members[first + k])
    slot = below(code, len(known))
    while known[slot] >= 0:
        other, same = ends[known[slot]], 0
        if ends[known[slot] + 1] - other == size:
            while same < size and members[other + same] == members[first + same]:
                same += 1
            if same == size:
                return int(known[slot])
        slot = slot + 1 if slot + 1 < len(known) else 0
    known[slot] = new
    return new


@kernel
def heaviest_by_tables(tables: Tables, weights: Floats) -> Ints:
    """1 for each vertex of a heaviest independent set, and 0 for the others."""
    parent, first_state, states, first_link, links, is_free = tables
    size = len(parent)
    worth = np.zeros(2 * len(is_free))  # of the subtree in each state, without and with its top vertex
    for v in range(size):
        for state in range(first_state[v], first_state[v] + states[v]):
            worth[2 * state + 1] = worth[2 * state + 1] + weights[v] if is_free[state] else -1.0
        for choice in range(2 * states[parent[v]] if parent[v] >= 0 else 0):
            state = links[first_link[v] + choice]
            if state >= 0:
                worth[2 * first_state[parent[v]] + choice] += max(worth[2 * state], worth[2 * state + 1])
    choices, taken = np.empty(size, np.int64), np.empty(size, np.int64)
    for v in range(size - 1, -1, -1):
        state = links[first_link[v] + choices[parent[v]]] if parent[v] >= 0 else first_state[v]
        taken[v] = worth[2 * state + 1] > worth[2 * state]
        choices[v] = 2 * (state - first_state[v]) + taken[v]
    return taken


KERNELS = (find_separators, list_states, heaviest_by_tables)
