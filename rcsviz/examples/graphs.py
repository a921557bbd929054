"""Graph families, each with the coordinates of its usual drawing."""

import math
import random
from collections.abc import Iterable, Sequence
from itertools import combinations

from rcsviz.model import ColoringInstance, InputError, Vertex, limits

Point = tuple[float, float]


def _graph(
    name: str,
    points: Sequence[Point],
    edges: Iterable[tuple[int, int]],
    labels: Sequence[str] = (),
    weights: Sequence[int] = (),
) -> ColoringInstance:
    labels = labels or [str(k + 1) for k in range(len(points))]
    vertices = [
        Vertex(label, weight, round(x, 4), round(y, 4))
        for label, weight, (x, y) in zip(labels, weights or [1] * len(points), points, strict=True)
    ]
    return ColoringInstance(vertices, [(labels[a], labels[b]) for a, b in edges], name=name)


def _ring(size: int, radius: float = 1.0) -> list[Point]:
    return [(radius * math.sin(math.tau * k / size), radius * math.cos(math.tau * k / size)) for k in range(size)]


def _require(holds: bool, rule: str) -> None:
    if not holds:
        raise InputError(rule)


def cycle(size: int) -> ColoringInstance:
    """Make a cycle. With 2k + 1 vertices, its fractional chromatic number is 2 + 1/k.

    Args:
        size: The number of vertices.

    Returns:
        The graph, with the coordinates of its usual drawing.
    """
    _require(3 <= size <= limits.TASKS, f"A cycle has from 3 to {limits.TASKS:,} vertices.")
    return _graph(f"Cycle C{size}", _ring(size), [(k, (k + 1) % size) for k in range(size)])


def petersen() -> ColoringInstance:
    """Make the Petersen graph, whose fractional chromatic number is 5/2.

    Returns:
        The graph, with the coordinates of its usual drawing.
    """
    edges = [edge for k in range(5) for edge in ((k, (k + 1) % 5), (k, k + 5), (k + 5, (k + 2) % 5 + 5))]
    return _graph("Petersen graph", _ring(5) + _ring(5, 0.5), edges)


def kneser(n: int, k: int) -> ColoringInstance:
    """Make the graph of the k-subsets of n things, adjacent if disjoint. Its fractional chromatic number is n/k.

    Args:
        n: At least 2k.
        k: The size of a subset.

    Returns:
        The graph, with the coordinates of its usual drawing.
    """
    _require(
        1 <= k <= n / 2 <= 50 and math.comb(n, k) <= 2_000, "A Kneser graph needs n ≥ 2k and at most 2,000 subsets."
    )
    subsets = [frozenset(subset) for subset in combinations(range(1, n + 1), k)]
    edges = [(a, b) for a, b in combinations(range(len(subsets)), 2) if subsets[a].isdisjoint(subsets[b])]
    separator = "" if n < 10 else ","
    labels = [separator.join(map(str, sorted(subset))) for subset in subsets]
    return _graph(f"Kneser graph K({n},{k})", _ring(len(subsets)), edges, labels)


def mycielski(steps: int) -> ColoringInstance:
    """Apply Mycielski's construction to the five-cycle. Each step turns the value x into x + 1/x.

    Args:
        steps: How often. One step gives the Grötzsch graph.

    Returns:
        The graph, with the coordinates of its usual drawing.
    """
    _require(0 <= steps <= 8, "Mycielski's construction can be applied from 0 to 8 times.")
    points, edges = _ring(5), [(k, (k + 1) % 5) for k in range(5)]
    for _ in range(steps):
        size = len(points)
        edges += [edge for a, b in edges for edge in ((a + size, b), (a, b + size))]
        edges += [(k + size, 2 * size) for k in range(size)]
        points = [*_ring(size), *_ring(size, 0.56), (0.0, 0.0)]
    return _graph(f"Mycielski graph ({len(points)} vertices)", points, edges)


def queens(size: int) -> ColoringInstance:
    """Make the graph of the squares of a board, adjacent if a queen can move between them.

    Args:
        size: The number of rows.

    Returns:
        The graph, with the coordinates of its usual drawing.
    """
    _require(1 <= size <= 26, "A board has from 1 to 26 rows.")
    squares = [(x, y) for y in range(size) for x in range(size)]
    edges = [
        (a, b)
        for (a, (x, y)), (b, (u, v)) in combinations(enumerate(squares), 2)
        if x == u or y == v or abs(x - u) == abs(y - v)
    ]
    return _graph(f"Queens on {size}×{size}", squares, edges, [f"{chr(97 + x)}{y + 1}" for x, y in squares])


def random_graph(size: int, density: float = 0.3, *, heaviest: int = 1, seed: int = 0) -> ColoringInstance:
    """Make a graph in which each edge is drawn independently.

    Args:
        size: The number of vertices.
        density: The probability of an edge.
        heaviest: Weights are whole numbers from 1 to this.
        seed: The same seed gives the same instance.

    Returns:
        The graph, without coordinates.
    """
    import networkx as nx

    limits.require_at_most(size, limits.TASKS, "vertices")
    limits.require_at_most(round(density * size * (size - 1) / 2), limits.EDGES, "edges")
    draw = random.Random(seed)
    vertices = [Vertex(str(k + 1), draw.randint(1, heaviest)) for k in range(size)]
    edges = [(str(a + 1), str(b + 1)) for a, b in nx.fast_gnp_random_graph(size, density, seed=seed).edges]
    return ColoringInstance(vertices, edges, name=f"Random graph (seed {seed})")


def planar(size: int, density: float = 0.8, *, heaviest: int = 1, seed: int = 0) -> ColoringInstance:
    """Make a planar graph from a Delaunay triangulation of a shaken grid.

    Args:
        size: The number of vertices.
        density: The probability that an edge stays.
        heaviest: Weights are whole numbers from 1 to this.
        seed: The same seed gives the same instance.

    Returns:
        The graph, with coordinates in which no edges cross.
    """
    from scipy.spatial import Delaunay

    _require(4 <= size <= limits.TASKS, f"A random planar graph has from 4 to {limits.TASKS:,} vertices.")
    draw = random.Random(seed)
    columns = math.ceil(math.sqrt(1.4 * size))
    points = [(k % columns + draw.uniform(-0.3, 0.3), k // columns + draw.uniform(-0.3, 0.3)) for k in range(size)]
    sides = {pair for triangle in Delaunay(points).simplices.tolist() for pair in combinations(sorted(triangle), 2)}
    edges = [(a, b) for a, b in sorted(sides) if math.dist(points[a], points[b]) < 1.9 and draw.random() < density]
    return _graph(f"Planar graph (seed {seed})", points, edges, weights=[draw.randint(1, heaviest) for _ in points])


def disks(size: int, radii: tuple[float, float] = (0.5, 0.5), *, heaviest: int = 1, seed: int = 0) -> ColoringInstance:
    """Make random disks that overlap about four others each.

    Args:
        size: The number of disks.
        radii: The smallest and the largest. Equal ones give a unit disk graph.
        heaviest: Weights are whole numbers from 1 to this.
        seed: The same seed gives the same instance.

    Returns:
        A graph given by its disks.
    """
    limits.require_at_most(size, limits.TASKS, "disks")
    # Each centre has a square of a fine grid to itself, so that no disk hides another's.
    square = 0.56 * sum(radii)
    columns = math.ceil(math.sqrt(2.7 * size))
    draw = random.Random(seed)
    vertices = [
        Vertex(
            str(k + 1),
            draw.randint(1, heaviest),
            round((cell % columns + draw.uniform(0, 0.3)) * square, 2),
            round((cell // columns + draw.uniform(0, 0.3)) * square, 2),
            round(draw.uniform(*radii), 2),
        )
        for k, cell in enumerate(sorted(draw.sample(range(2 * size), size)))
    ]
    family = "Unit disks" if radii[0] == radii[1] else "Disks"
    return ColoringInstance(vertices, name=f"{family} (seed {seed})")
