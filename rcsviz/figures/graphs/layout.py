"""Where to draw a graph's vertices."""

import math
from functools import lru_cache

import networkx as nx
import numpy as np
from scipy.sparse import csgraph, csr_array
from scipy.spatial import KDTree

from rcsviz.compiled.arrays import FloatTable, IntTable
from rcsviz.figures.graphs.planar_layout import NEAREST, crosses, planar_positions
from rcsviz.model import ColoringInstance
from rcsviz.model.tolerances import ROUNDING

_MOST_FOR_STRESS = 160
_MOST_FOR_PLANAR = 400
_JITTER = 1e-9  # of a distance: gives points that coincide a direction in which to part
_SHELF_GAP = 0.8


def positions(graph: ColoringInstance) -> FloatTable:
    """The given coordinates; else a drawing without crossings if there is one; else one that mirrors distances."""
    given = [(vertex.x, vertex.y) for vertex in graph.vertices if vertex.x is not None]
    if len(given) == len(graph.vertices):
        return np.array(given, dtype=float).reshape(-1, 2)
    return _computed(len(graph.vertices), graph.pairs.tobytes())


def mark_radius(points: FloatTable) -> float:
    """How large a vertex can be drawn with few overlaps."""
    span = float(np.ptp(points, axis=0).max()) if len(points) > 1 else 0.0
    if not span:
        return 0.3
    nearest = KDTree(points).query(points, k=2)[0][:, 1]
    return float(np.clip(0.43 * np.quantile(nearest, 0.12), 0.12 * span / math.sqrt(len(points)), 0.1 * span))


def apart(points: FloatTable, distance: float) -> FloatTable:
    """Moved just so far that no two are nearer than that."""
    points = points + np.random.default_rng(0).normal(0, _JITTER * distance, points.shape)
    if len(points) < 2:
        return points
    for _ in range(200):
        first, second = KDTree(points).query_pairs(0.99 * distance, output_type="ndarray").T
        if not len(first):
            break
        between = points[first] - points[second]
        lengths = np.maximum(np.linalg.norm(between, axis=1, keepdims=True), ROUNDING * distance)
        push = between * (distance / lengths - 1) / 2.5
        np.add.at(points, first, push)
        np.add.at(points, second, -push)
    return points


@lru_cache(maxsize=16)
def _computed(size: int, edges: bytes) -> FloatTable:
    pairs = np.frombuffer(edges, dtype=np.int64).reshape(-1, 2)
    matrix = _adjacency(size, pairs)
    labels = csgraph.connected_components(matrix, directed=False)[1]
    order = np.argsort(labels, kind="stable")
    components = sorted(np.split(order, np.flatnonzero(np.diff(labels[order])) + 1), key=len, reverse=True)
    points = np.zeros((size, 2))
    # Shelves of components, each scaled so that its vertices have about a unit square each.
    shelf_width = 1.6 * math.sqrt(size)
    x = y = shelf_height = 0.0
    for vertices in components:
        if len(vertices) <= 3:
            drawn = _ring(len(vertices))
        else:
            drawn = _connected(len(vertices), np.column_stack(matrix[vertices][:, vertices].nonzero()))
        drawn = drawn - drawn.min(axis=0)
        drawn *= (1.3 * math.sqrt(len(vertices)) - 0.9) / (drawn.max() or 1)
        width, height = drawn.max(axis=0)
        if x + width > shelf_width:
            y = y - shelf_height - _SHELF_GAP
            x = shelf_height = 0.0
        points[vertices] = drawn * (1, -1) + (x, y)
        x = x + width + _SHELF_GAP
        shelf_height = max(shelf_height, height)
    return points


def _adjacency(size: int, pairs: IntTable) -> csr_array:
    return csr_array((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(size, size))


def _ring(size: int) -> FloatTable:
    angles = np.arange(size) * math.tau / size
    return np.column_stack([np.sin(angles), -np.cos(angles)])


def _connected(size: int, pairs: IntTable) -> FloatTable:
    is_dense = len(pairs) > 3 * size and len(pairs) > 0.12 * size * size
    if is_dense:
        return _ring(size)
    if size > _MOST_FOR_PLANAR:
        return _by_distances(size, pairs)
    graph: nx.Graph[int] = nx.Graph(pairs.tolist())
    if size <= _MOST_FOR_STRESS:
        found = nx.kamada_kawai_layout(graph, pos=dict(enumerate(_by_distances(size, pairs))))
    else:
        found = nx.spring_layout(graph, seed=1, iterations=80)
    points = np.array([found[vertex] for vertex in range(size)])
    if not nx.is_planar(graph):
        return _spread(_widened(points))
    if crosses(points, pairs, pairs):
        points = planar_positions(graph, pairs)
    return _widened(points)


def _widened(points: FloatTable) -> FloatTable:
    """Screens are wide: lay a drawing with many vertices on its long side, and stretch it. Lines stay straight."""
    if len(points) < 25:
        return points
    centred = points - points.mean(axis=0)
    turned = centred @ np.linalg.svd(centred, full_matrices=False)[2].T
    width, height = np.ptp(turned, axis=0)
    return np.asarray(turned * (max(1.0, 1.35 * height / width), 1))


def _by_distances(size: int, pairs: IntTable) -> FloatTable:
    """Pivot MDS: scaling by the distances to a few vertices, which takes linear time."""
    matrix = _adjacency(size, pairs)
    random = np.random.default_rng(1)
    pivot_count = 40 if len(pairs) < 300_000 else 6
    pivots = random.permutation(size)[:pivot_count]
    squares = csgraph.shortest_path(matrix, method="D", directed=False, unweighted=True, indices=pivots).T ** 2
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean()
    vectors, weights, _ = np.linalg.svd(centred, full_matrices=False)
    points = vectors[:, :2] * np.sqrt(weights[:2])
    noise = random.normal(0, 0.001 * np.ptp(points), points.shape)  # parts vertices that have the same distances
    return _spread(points + noise)


def _spread(points: FloatTable) -> FloatTable:
    """Push apart vertices that would hide each other."""
    points = points.copy()
    wanted = 0.68 * np.ptp(points, axis=0).max() / math.sqrt(len(points))
    for _ in range(min(80, 5 + 30_000 // len(points))):
        distance, nearest = KDTree(points).query(points, k=min(5, len(points)))
        push = np.maximum(wanted - distance[:, 1:], 0) / (distance[:, 1:] + NEAREST)
        points += 0.35 * ((points[:, None] - points[nearest[:, 1:]]) * push[..., None]).sum(axis=1)
    return points
