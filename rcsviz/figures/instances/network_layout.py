"""Where a project's tasks stand in its network, and which way the arrows take."""

from itertools import pairwise
from typing import NamedTuple

from rcsviz.model.precedences import Waiting

MOST_LINKS = 4_000  # beyond, no order would untangle them
_MOST_BENDS = 400
_MOST_TASKS_WITH_BENDS = 64
_SWEEPS = 9

Route = list[int]
"""The nodes of an arrow: a task, any bends, and the task that waits for it."""


class Network(NamedTuple):
    """Its nodes are the tasks by their numbers, and then the bends."""

    layer: list[int]
    level: list[float]
    routes: list[Route]
    layers: int
    tallest: int  # the most nodes in one layer


def lay_out(waiting: Waiting) -> Network:
    tasks = len(waiting.order)
    layer = [int(depth) for depth in waiting.earliest([0] * tasks, [1] * tasks)]
    routes = [[first, second] for second in range(tasks) for first in waiting.predecessors[second]]
    bends = sum(layer[second] - layer[first] - 1 for first, second in routes)
    if tasks <= _MOST_TASKS_WITH_BENDS and bends <= min(_MOST_BENDS, 1.2 * tasks + 4):
        _add_bends(routes, layer)
    members: list[list[int]] = [[] for _ in range(max(layer) + 1)]
    for node, depth in enumerate(layer):
        members[depth].append(node)
    tallest = max(map(len, members))
    return Network(layer, _levels(members, routes, tallest), routes, len(members), tallest)


def _add_bends(routes: list[Route], layer: list[int]) -> None:
    """An arrow gets a node in each layer that it crosses, so that it passes between the tasks there."""
    for route in routes:
        first, second = route
        for crossed in range(layer[first] + 1, layer[second]):
            route.insert(-1, len(layer))
            layer.append(crossed)


def _levels(members: list[list[int]], routes: list[Route], tallest: int) -> list[float]:
    """Each layer is sorted by where its nodes' neighbours stand, forwards and backwards in turn."""
    level = [0.0] * sum(map(len, members))
    before: list[list[int]] = [[] for _ in level]
    after: list[list[int]] = [[] for _ in level]
    for route in routes:
        for left, right in pairwise(route):
            before[right].append(left)
            after[left].append(right)

    def arrange(nodes: list[int], neighbours: list[list[int]]) -> None:
        def pull(node: int) -> float:
            if not neighbours[node]:
                return level[node]
            return sum(level[neighbour] for neighbour in neighbours[node]) / len(neighbours[node])

        nodes.sort(key=pull)
        spacing = min(tallest / len(nodes), 1.5)
        for place, node in enumerate(nodes):
            level[node] = (place - (len(nodes) - 1) / 2) * spacing

    sweeps = _SWEEPS if len(routes) <= MOST_LINKS else 1
    for sweep in range(sweeps):
        if sweep % 2 == 0:
            for nodes in members:
                arrange(nodes, before)
        else:
            for nodes in reversed(members):
                arrange(nodes, after)
    return level
