"""Odd cycles, the commonest reason why a graph needs more colours than its cliques do."""

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.problem.graph import Graph
from rcsviz.problem.program import Problem
from rcsviz.proofs.bounds import Bound, priced
from rcsviz.schedule.spans import Span

_ROOTS, _WORK = 30, 300_000  # searches, and their looks at an edge


def cycle_bound(problem: Problem) -> Bound:
    """A colour has at most k vertices of a cycle of 2k + 1. The graph must be connected."""
    graph, best = problem.conflicts, Bound(0.0, np.zeros(problem.rows))
    around = [graph.around(vertex).tolist() for vertex in range(graph.size)]
    roots = 1 if graph.degrees.max() == 2 else min(_ROOTS, _WORK // len(graph.neighbours))
    for root in np.argsort(-problem.work * graph.degrees, kind="stable")[:roots].tolist():
        if cycle := _near(around, root):
            best = best.better(
                priced(problem, np.bincount(cycle, minlength=problem.rows).astype(float), len(cycle) // 2)
            )
    return best


def _near(around: list[list[int]], root: int) -> list[int]:
    """The first odd cycle that a breadth-first search closes, in order."""
    parent, depth, queue = {root: root}, {root: 0}, [root]
    for vertex in queue:  # grows as it goes
        for other in around[vertex]:
            if other not in depth:
                parent[other], depth[other] = vertex, depth[vertex] + 1
                queue.append(other)
            elif depth[other] == depth[vertex]:
                left, right = [vertex], [other]
                while left[-1] != right[-1]:
                    left.append(parent[left[-1]])
                    right.append(parent[right[-1]])
                return left + right[-2::-1]
    return []


def wound(graph: Graph, weights: Floats) -> list[Span] | None:
    """An optimal colouring, if the connected graph is one odd cycle of 2k + 1: it is wound k times around a circle,
    with gaps that keep each vertex clear of the far side of the next."""
    if (graph.degrees != 2).any() or graph.size % 2 == 0:
        return None
    cycle: Ints = np.array(_near([graph.around(vertex).tolist() for vertex in range(graph.size)], 0))
    own, turns = weights[cycle], graph.size // 2
    pairs = own + np.roll(own, -1)
    length = float(max(pairs.max(), own.sum() / turns))
    spare = length - pairs
    steps = own + spare * max(turns * length - own.sum(), 0.0) / spare.sum()
    spans, start = [], 0.0
    for vertex, weight, step in zip(cycle.tolist(), own.tolist(), steps.tolist(), strict=True):
        spans += [Span(vertex, start, min(start + weight, length)), Span(vertex, 0.0, start + weight - length)]
        start = (start + step) % length
    return [span for span in spans if span.end > span.start]
