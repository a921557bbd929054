"""Odd cycles, the commonest reason why a graph needs more colours than its cliques do."""

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.proofs.bounds import priced
from rcsviz.schedule.spans import Span
from rcsviz.solvers.search import Search

_MOST_BY_A_CYCLE = 2.5  # times the heaviest vertex: that of the pentagon, as a triangle is a clique


def by_odd_cycles(search: Search) -> None:
    """A colour has at most k vertices of a cycle of 2k + 1, which gives a bound. A lone cycle is coloured too."""
    problem, best, tuning = search.problem, search.best, search.tuning.graphs
    graph = problem.conflicts
    is_two_regular = bool((graph.degrees == 2).all())
    if not is_two_regular and best.bound.value >= _MOST_BY_A_CYCLE * problem.work.max():
        return
    around = [graph.around(vertex).tolist() for vertex in range(graph.size)]
    roots = 1 if is_two_regular else min(tuning.cycle_roots, tuning.cycle_work // max(len(graph.neighbours), 1))
    for root in np.argsort(-problem.work * graph.degrees, kind="stable")[:roots].tolist():
        cycle = _first_odd_cycle(around, root)
        if not cycle:
            continue
        on_the_cycle = np.bincount(cycle, minlength=problem.rows).astype(float)
        best.offer_bound(priced(problem, on_the_cycle, len(cycle) // 2))
        is_alone = is_two_regular and len(cycle) == graph.size
        if is_alone and problem.work.min() > tuning.lightest_on_a_cycle * best.value:
            best.offer(_wound(cycle, problem.work[cycle]))


def _first_odd_cycle(around: list[list[int]], root: int) -> list[int]:
    """The first that a breadth-first search closes, in order. Empty if there is none."""
    parent = {root: root}
    depth = {root: 0}
    queue = [root]
    for vertex in queue:  # grows as it goes
        for other in around[vertex]:
            if other not in depth:
                parent[other] = vertex
                depth[other] = depth[vertex] + 1
                queue.append(other)
            elif depth[other] == depth[vertex]:
                left, right = [vertex], [other]
                while left[-1] != right[-1]:
                    left.append(parent[left[-1]])
                    right.append(parent[right[-1]])
                return left + right[-2::-1]
    return []


def _wound(cycle: list[int], weights: Floats) -> list[Span]:
    """An optimal colouring of a cycle of 2k + 1: it is wound k times around a circle, with gaps that keep each vertex
    clear of the far side of the next."""
    turns = len(cycle) // 2
    pairs = weights + np.roll(weights, -1)
    length = float(max(pairs.max(), weights.sum() / turns))
    spare = length - pairs
    steps = weights + spare * max(turns * length - weights.sum(), 0.0) / spare.sum()
    spans = []
    start = 0.0
    for vertex, weight, step in zip(cycle, weights.tolist(), steps.tolist(), strict=True):
        spans += [Span(vertex, start, min(start + weight, length)), Span(vertex, 0.0, start + weight - length)]
        start = (start + step) % length
    return [span for span in spans if span.end > span.start]
