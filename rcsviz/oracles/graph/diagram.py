"""All independent sets of a graph as a decision diagram, so that the heaviest is a longest path.

A node is a set of vertices that are still free. Its two arcs leave out or take one of them. Choices that
leave the same vertices free share a node, which makes this dynamic programming: the diagram is small for
dense graphs, for thin ones such as bands of a planar graph, and for graphs in many small pieces.
"""

from dataclasses import dataclass

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints, IntTable
from rcsviz.compiled.helpers import doubled, lowest_bit
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import Stop, halted
from rcsviz.oracles.protocol import split
from rcsviz.problem.graph import Graph
from rcsviz.problem.program import Configuration

_GOLDEN = -7046029254386353131  # 2^64 ÷ the golden ratio, which scatters bits well


@dataclass(frozen=True, eq=False)
class Diagram:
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
        items, ends, best = longest_paths(self.vertex, self.without, self.taking, weights, np.inf)
        return split(items, ends)[0], best

    def heaviest_through_each(self, weights: Floats, floor: float) -> tuple[list[Configuration], float]:
        """The heaviest set, and for each vertex the heaviest set that holds it, if above `floor`."""
        items, ends, best = longest_paths(self.vertex, self.without, self.taking, weights, floor)
        return (split(items, ends) if best > floor else []), best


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


@step
def _write_child(states: Ints, node: int, child: int, masks: IntTable, v: int, take: int) -> bool:
    """The node's free vertices without v, and if it is taken without its neighbours. Returns whether any is left."""
    words, anything = masks.shape[1], 0
    for w in range(words):
        gone = masks[v, w] * take | (1 << (v & 63) if w == v >> 6 else 0)
        states[child * words + w] = states[node * words + w] & ~gone
        anything |= states[child * words + w]
    return anything != 0


@step
def _least_free(counts: Ints, done: Ints) -> int:
    v = -1
    for u in range(len(counts)):
        if not done[u] and (v < 0 or counts[u] < counts[v]):
            v = u
    return v


@step
def _count_free(states: Ints, at: int, words: int, counts: Ints, change: int) -> None:
    for w in range(words):
        word = states[at + w]
        while word:
            counts[64 * w + lowest_bit(word)] += change
            word &= word - 1


@kernel
def expand(masks: IntTable, most_nodes: int, halt: Flag) -> tuple[Ints, Ints, Ints, bool]:
    """Always decides the vertex that is free in the fewest open nodes, which keeps the diagram narrow."""
    size, words = masks.shape
    room = 1024
    states, arcs = np.zeros(room * words, np.int64), np.zeros(2 * room, np.int64)
    waiting, sequence, decided = np.zeros(room, np.int64), np.zeros(room, np.int64), np.zeros(room, np.int64)
    table = np.zeros(2 * room, np.int64)
    counts, done = np.zeros(size, np.int64), np.zeros(size, np.int64)
    for v in range(size):  # node 0 is the end, node 1 the root
        states[words + (v >> 6)] |= 1 << (v & 63)
        counts[v] = 1
    waiting[0] = 1
    nodes, open_nodes, expanded = 2, 1, 0
    for _ in range(size):
        v = _least_free(counts, done)
        done[v] = 1
        word, bit = v >> 6, 1 << (v & 63)
        if nodes + counts[v] > most_nodes or halted(halt):
            return sequence[:0], sequence[:0], sequence[:0], False
        if nodes + 2 * counts[v] + 1 > room:
            while nodes + 2 * counts[v] + 1 > room:
                room *= 2
                states, arcs, waiting = doubled(states), doubled(arcs), doubled(waiting)
                sequence, decided = doubled(sequence), doubled(decided)
            table = np.zeros(2 * room, np.int64)
            for k in range(open_nodes):  # an expanded node holds a decided vertex, so it cannot come again
                table[_find(table, states, waiting[k], words)] = waiting[k]
        first, kept = expanded, 0
        for k in range(open_nodes):
            node = waiting[k]
            if states[node * words + word] & bit:
                sequence[expanded], decided[expanded] = node, v
                expanded += 1
            else:
                waiting[kept] = node
                kept += 1
        open_nodes = kept
        for k in range(first, expanded):
            node = sequence[k]
            _count_free(states, node * words, words, counts, -1)
            for take in range(2):
                child = 0
                if _write_child(states, node, nodes, masks, v, take):
                    slot = _find(table, states, nodes, words)
                    if table[slot] == 0:
                        table[slot] = waiting[open_nodes] = nodes
                        _count_free(states, nodes * words, words, counts, 1)
                        nodes, open_nodes = nodes + 1, open_nodes + 1
                    child = table[slot]
                arcs[2 * k + take] = child
    place, without, taking = table, np.empty(expanded, np.int64), np.empty(expanded, np.int64)
    place[0] = expanded
    for k in range(expanded):
        place[sequence[k]] = k
    for k in range(expanded):
        without[k], taking[k] = place[arcs[2 * k]], place[arcs[2 * k + 1]]
    return decided[:expanded].copy(), without, taking, True


@kernel
def longest_paths(vertex: Ints, without: Ints, taking: Ints, weights: Floats, floor: float) -> tuple[Ints, Ints, float]:
    nodes, size = len(vertex), len(weights)
    ahead = np.empty(nodes + 1)
    ahead[nodes] = 0.0
    for k in range(nodes - 1, -1, -1):
        ahead[k] = max(ahead[without[k]], weights[vertex[k]] + ahead[taking[k]])
    through, where = np.zeros(size), np.zeros(size + 1, np.int64)
    behind, parent = np.zeros(nodes + 1), np.zeros(nodes + 1, np.int64)
    if ahead[0] > floor:
        for k in range(nodes):
            if behind[k] + ahead[k] <= floor:
                continue
            if behind[k] >= behind[without[k]]:
                behind[without[k]], parent[without[k]] = behind[k], 2 * k
            taken = behind[k] + weights[vertex[k]]
            if taken >= behind[taking[k]]:
                behind[taking[k]], parent[taking[k]] = taken, 2 * k + 1
            if taken + ahead[taking[k]] > max(floor, through[vertex[k]]):
                through[vertex[k]], where[vertex[k] + 1] = taken + ahead[taking[k]], k + 1
    items, ends = np.empty(2 * size + 2, np.int64), np.empty(size + 1, np.int64)
    filled, count = 0, 0
    for v in range(size + 1):  # first the best path of all, then one through each vertex
        if v and not where[v]:
            continue
        if filled + size > len(items):
            items = doubled(items)
        k = 0
        if v:
            arc = 2 * (where[v] - 1) + 1
            k = taking[arc >> 1]
            while True:
                if arc & 1:
                    items[filled] = vertex[arc >> 1]
                    filled += 1
                if arc < 2:
                    break
                arc = parent[arc >> 1]
        while k < nodes:
            if weights[vertex[k]] + ahead[taking[k]] >= ahead[without[k]]:
                items[filled] = vertex[k]
                filled += 1
                k = taking[k]
            else:
                k = without[k]
        ends[count] = filled
        count += 1
    return items[:filled], ends[:count], ahead[0]
