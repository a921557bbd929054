"""Graphs built the way the hard DIMACS families are."""

import itertools
import math
import random
from collections.abc import Iterable

from rcsviz import ColoringInstance, Vertex


def _graph(size: int, pairs: Iterable[tuple[int, int]]) -> ColoringInstance:
    edges = sorted({(min(pair), max(pair)) for pair in pairs})
    return ColoringInstance([Vertex(str(v)) for v in range(size)], [(str(a), str(b)) for a, b in edges])


def torus(rows: int, columns: int) -> ColoringInstance:
    size = rows * columns
    across = ((v, v - v % columns + (v + 1) % columns) for v in range(size))
    return _graph(size, [*across, *((v, (v + columns) % size) for v in range(size))])


def cones(layers: int, steps: int, *, apex_clique: bool = False) -> ColoringInstance:
    """Mycielski's step with more layers, from one edge on, like "Insertions" and, with a clique on top, "FullIns"."""
    size = 2
    edges = [(0, 1)]
    for _ in range(steps):
        edges += [
            (a + layer * size, b + (layer + 1) * size)
            for layer in range(layers - 1)
            for edge in edges
            for a, b in (edge, edge[::-1])
        ]
        apexes = range(layers * size, layers * size + (layers if apex_clique else 1))
        for apex, layer in zip(apexes, [layers - 1, *range(1, layers)], strict=False):
            edges += [(apex, v + layer * size) for v in range(size)]
        edges += itertools.combinations(apexes, 2)
        size = apexes.stop
    return _graph(size, edges)


def cones_optimum(layers: int, steps: int) -> float:
    """Tardif's formula, for one apex."""
    value = 2.0
    for _ in range(steps):
        value += 1 / sum((value - 1) ** power for power in range(layers))
    return value


def planted(size: int, colours: int, edges: int, seed: int = 0) -> ColoringInstance:
    """Cliques across a hidden colouring, like Leighton's graphs. The first has every colour, so that is the optimum."""
    draw = random.Random(seed)
    pairs: set[tuple[int, int]] = set()
    label = draw.sample(range(size), size)
    while len(pairs) < edges:
        count = min(colours, 2 + int(draw.expovariate(4 / colours))) if pairs else colours
        clique = [label[draw.randrange(colour, size, colours)] for colour in draw.sample(range(colours), count)]
        pairs.update(itertools.combinations(sorted(clique), 2))
    return _graph(size, pairs)


def geometric(size: int, reach: float, seed: int = 0) -> ColoringInstance:
    """Random points in a square, joined where they are near, like "DSJR" and "r"."""
    draw = random.Random(seed)
    points = [(draw.random(), draw.random()) for _ in range(size)]
    pairs = itertools.combinations(range(size), 2)
    return _graph(size, ((a, b) for a, b in pairs if math.dist(points[a], points[b]) < reach))
