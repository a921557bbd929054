"""All independent sets of a graph as a decision diagram, so that the heaviest is a longest path.

A node is a set of vertices that are still free. Its two arcs leave out or take one of them. Choices that
leave the same vertices free share a node, which makes this dynamic programming: the diagram is small for
dense graphs, for thin ones such as bands of a planar graph, and for graphs in many small pieces.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints, IntTable
from rcsviz.compiled.helpers import add_member, doubled, lowest_bit
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import Stop, halted
from rcsviz.oracles.protocol import split
from rcsviz.problem.graph import Graph
from rcsviz.problem.program import Configuration

_GOLDEN = -7046029254386353131  # 2^64 ÷ the golden ratio, which scatters bits well
_END, _ROOT = 0, 1  # the first two nodes to be made


class Diagram(NamedTuple):
    """Node 0 is the root, arcs lead to higher nodes, and the last node is the end."""

    vertex: Ints
    without: Ints
    taking: Ints

    @staticmethod
    def build(graph: Graph, most_words: int, stop: Stop) -> "Diagram | None":
        """None if it would be too large."""
        most_nodes = most_words // (graph.masks.shape[1] + 4)
        vertex, without, taking, done = expand(graph.masks, most_nodes, stop.flag)
        return Diagram(vertex, without, taking) if done else None

    def heaviest(self, weights: Floats) -> tuple[Configuration, float]:
        items, ends, best = longest_paths(self, weights, np.inf)
        return split(items, ends)[0], best

    def heaviest_through_each(self, weights: Floats, floor: float) -> tuple[list[Configuration], float]:
        """The heaviest set, and for each vertex the heaviest set that holds it, if above `floor`."""
        items, ends, best = longest_paths(self, weights, floor)
        if best <= floor:
            return [], best
        return split(items, ends), best


@kernel
def expand(masks: IntTable, most_nodes: int, halt: Flag) -> tuple[Ints, Ints, Ints, bool]:
    """Always decides the vertex that is free in the fewest open nodes, which keeps the diagram narrow.

    Nodes are numbered as they are made, and in the result as they are expanded.
    """
    size, words = masks.shape
    room = 1024  # in nodes
    states = np.zeros(room * words, np.int64)  # per node, its set of free vertices
    table = np.zeros(2 * room, np.int64)  # the open nodes by the hash of their sets, and 0 in vacant slots
    waiting = np.zeros(room, np.int64)  # the open nodes
    sequence = np.zeros(room, np.int64)  # the expanded nodes, each with its vertex and its two children
    decided = np.zeros(room, np.int64)
    children = np.zeros(2 * room, np.int64)
    free_in = np.zeros(size, np.int64)  # per vertex, the number of open nodes
    is_decided = np.zeros(size, np.int64)
    for vertex in range(size):
        add_member(states[_ROOT * words :], vertex)
        free_in[vertex] = 1
    waiting[0] = _ROOT
    nodes, open_nodes, expanded = 2, 1, 0

    for _ in range(size):
        vertex = _least_free(free_in, is_decided)
        is_decided[vertex] = 1
        if nodes + free_in[vertex] > most_nodes or halted(halt):
            return sequence[:0], sequence[:0], sequence[:0], False
        needed = nodes + 2 * free_in[vertex] + 1
        if needed > room:
            while needed > room:
                room *= 2
                states, children, waiting = doubled(states), doubled(children), doubled(waiting)
                sequence, decided = doubled(sequence), doubled(decided)
            table = np.zeros(2 * room, np.int64)
            for k in range(open_nodes):  # an expanded node holds a decided vertex, so it cannot come again
                table[_find(table, states, waiting[k], words)] = waiting[k]

        due = _take_due(states, words, vertex, waiting[:open_nodes], sequence[expanded:])
        open_nodes -= due
        for k in range(expanded, expanded + due):
            decided[k] = vertex
            _count_free(states, sequence[k], words, free_in, -1)
            for takes in range(2):
                children[2 * k + takes] = _END
                if not _write_child(states, sequence[k], nodes, masks, vertex, takes == 1):
                    continue
                slot = _find(table, states, nodes, words)
                if table[slot] == 0:
                    table[slot] = nodes
                    waiting[open_nodes] = nodes
                    _count_free(states, nodes, words, free_in, 1)
                    nodes += 1
                    open_nodes += 1
                children[2 * k + takes] = table[slot]
        expanded += due

    number = table  # which has the room, and is needed no more
    number[_END] = expanded
    for k in range(expanded):
        number[sequence[k]] = k
    without = np.empty(expanded, np.int64)
    taking = np.empty(expanded, np.int64)
    for k in range(expanded):
        without[k] = number[children[2 * k]]
        taking[k] = number[children[2 * k + 1]]
    return decided[:expanded].copy(), without, taking, True


@step
def _least_free(free_in: Ints, is_decided: Ints) -> int:
    least = -1
    for vertex in range(len(free_in)):
        if not is_decided[vertex] and (least < 0 or free_in[vertex] < free_in[least]):
            least = vertex
    return least


@step
def _take_due(states: Ints, words: int, vertex: int, waiting: Ints, due: Ints) -> int:
    """Move the nodes in which the vertex is free to `due`, and close up the others. Returns how many moved."""
    word, bit = vertex >> 6, 1 << (vertex & 63)
    moved = 0
    for k in range(len(waiting)):
        node = waiting[k]
        if states[node * words + word] & bit:
            due[moved] = node
            moved += 1
        else:
            waiting[k - moved] = node
    return moved


@step
def _count_free(states: Ints, node: int, words: int, free_in: Ints, change: int) -> None:
    for w in range(words):
        word = states[node * words + w]
        while word:
            free_in[64 * w + lowest_bit(word)] += change
            word &= word - 1


@step
def _write_child(states: Ints, node: int, child: int, masks: IntTable, vertex: int, is_taken: bool) -> bool:
    """The node's free vertices without this one, and if it is taken without its neighbours. Whether any is left."""
    words = masks.shape[1]
    anything = 0
    for w in range(words):
        gone = masks[vertex, w] if is_taken else 0
        if w == vertex >> 6:
            gone |= 1 << (vertex & 63)
        states[child * words + w] = states[node * words + w] & ~gone
        anything |= states[child * words + w]
    return anything != 0


@step
def _find(table: Ints, states: Ints, node: int, words: int) -> int:
    """The slot of the hash table that holds a node with the same free vertices, or else the one for this node."""
    code = 0
    for w in range(words):
        code = (code ^ states[node * words + w]) * _GOLDEN
        code ^= code >> 29
    slot = (code * _GOLDEN >> 31) & (len(table) - 1)
    while table[slot]:
        differs = 0
        for w in range(words):
            differs |= states[node * words + w] ^ states[table[slot] * words + w]
        if not differs:
            break
        slot = (slot + 1) & (len(table) - 1)
    return slot


@kernel
def longest_paths(diagram: Diagram, weights: Floats, floor: float) -> tuple[Ints, Ints, float]:
    """The best path of all, and then each vertex's best above `floor`, as items and their ends; and the best value.

    The arc 2k leaves out the vertex of node k, and the arc 2k + 1 takes it.
    """
    nodes, size = len(diagram.vertex), len(weights)
    ahead = np.empty(nodes + 1)  # per node, the longest path to the end
    ahead[nodes] = 0.0
    for node in range(nodes - 1, -1, -1):
        ahead[node] = max(ahead[diagram.without[node]], weights[diagram.vertex[node]] + ahead[diagram.taking[node]])
    arc_into = np.zeros(nodes + 1, np.int64)  # per node, the last arc of the longest path from the root
    taken_at = np.full(size, -1)  # per vertex, the node at which its best path takes it
    if ahead[0] > floor:
        _look_behind(diagram, weights, floor, ahead, np.zeros(nodes + 1), np.zeros(size), arc_into, taken_at)

    items = np.empty(2 * size + 2, np.int64)
    ends = np.empty(size + 1, np.int64)
    filled = _write_ahead(diagram, weights, ahead, 0, items, 0)
    ends[0] = filled
    count = 1
    for node in taken_at:
        if node < 0:
            continue
        if filled + size > len(items):
            items = doubled(items)
        filled = _write_behind(diagram, arc_into, node, items, filled)
        filled = _write_ahead(diagram, weights, ahead, diagram.taking[node], items, filled)
        ends[count] = filled
        count += 1
    return items[:filled], ends[:count], ahead[0]


@step
def _look_behind(
    diagram: Diagram,
    weights: Floats,
    floor: float,
    ahead: Floats,
    behind: Floats,
    best_through: Floats,
    arc_into: Ints,
    taken_at: Ints,
) -> None:
    """The longest paths from the root, along those that can get above the floor. Fills the last four arrays."""
    for node in range(len(diagram.vertex)):
        if behind[node] + ahead[node] <= floor:
            continue
        vertex, without, taking = diagram.vertex[node], diagram.without[node], diagram.taking[node]
        if behind[node] >= behind[without]:
            behind[without] = behind[node]
            arc_into[without] = 2 * node
        with_vertex = behind[node] + weights[vertex]
        if with_vertex >= behind[taking]:
            behind[taking] = with_vertex
            arc_into[taking] = 2 * node + 1
        if with_vertex + ahead[taking] > max(floor, best_through[vertex]):
            best_through[vertex] = with_vertex + ahead[taking]
            taken_at[vertex] = node


@step
def _write_behind(diagram: Diagram, arc_into: Ints, node: int, items: Ints, filled: int) -> int:
    """The node's vertex, and those taken on the way from the root to it. Returns the new end."""
    arc = 2 * node + 1
    while True:
        node, takes = divmod(arc, 2)
        if takes:
            items[filled] = diagram.vertex[node]
            filled += 1
        if node == 0:
            return filled
        arc = arc_into[node]


@step
def _write_ahead(diagram: Diagram, weights: Floats, ahead: Floats, node: int, items: Ints, filled: int) -> int:
    """The vertices taken on the best way from the node to the end. Returns the new end."""
    while node < len(diagram.vertex):
        vertex = diagram.vertex[node]
        if weights[vertex] + ahead[diagram.taking[node]] >= ahead[diagram.without[node]]:
            items[filled] = vertex
            filled += 1
            node = diagram.taking[node]
        else:
            node = diagram.without[node]
    return filled
