"""A drawing of a planar graph without crossings, and with room between its vertices."""

import math
from typing import Any, cast

import networkx as nx
import numpy as np
from networkx.algorithms.planar_drawing import triangulate_embedding

from rcsviz.compiled.arrays import FloatTable, IntTable


def crosses(points: FloatTable, some: IntTable, others: IntTable) -> bool:
    """Whether an edge of `some` crosses one of `others`."""
    z = points[:, 0] + 1j * points[:, 1]
    a, b, c, d = z[some[:, :1]], z[some[:, 1:]], z[others[:, 0]], z[others[:, 1]]

    def apart(p: Any, q: Any, r: Any, s: Any) -> Any:
        along = np.conj(q - p)
        return (along * (r - p)).imag * (along * (s - p)).imag < 0

    adjacent = (some[:, None, :, None] == others[None, :, None, :]).any(axis=(2, 3))
    return bool((apart(a, b, c, d) & apart(c, d, a, b) & ~adjacent).any())


def planar_positions(graph: "nx.Graph[int]", pairs: IntTable) -> FloatTable:
    """Tutte's drawing has no crossings but crowds the middle, so vertices then move while none arises."""
    size = len(graph)
    embedding, outer = triangulate_embedding(cast("nx.PlanarEmbedding[int]", nx.check_planarity(graph)[1]), False)
    system = -nx.to_numpy_array(embedding, nodelist=range(size))
    system[range(size), range(size)] = -system.sum(axis=1)
    system[outer] = np.eye(size)[outer]
    angles = np.arange(len(outer)) * math.tau / len(outer)
    fixed = np.zeros((size, 2))
    fixed[outer] = np.column_stack([np.sin(angles), np.cos(angles)]) * math.sqrt(size) * 0.7
    points = np.linalg.solve(system, fixed).astype(np.float64)
    own = [pairs[(pairs == vertex).any(axis=1)] for vertex in range(size)]
    sweeps = min(60, 5_000 // size)
    for sweep in range(sweeps):
        for vertex in range(size):
            move = _force(points, pairs, vertex, own[vertex])
            move *= min(0.3, 0.4 * (1.1 - sweep / sweeps) / (np.hypot(*move) + 1e-12))
            before = points[vertex].copy()
            for share in (1, 0.3, 0):
                points[vertex] = before + share * move
                if not share or not crosses(points, own[vertex], pairs):
                    break
    return np.asarray(points)


def _force(points: FloatTable, pairs: IntTable, vertex: int, own: IntTable) -> FloatTable:
    """Edges pull towards a length of 1; near vertices and near edges push."""
    here = points[vertex]
    away = here - points
    distance = np.hypot(*away.T) + 1e-9
    force = (np.maximum(1.5 - distance, 0) / distance**2) @ away
    neighbours = own.sum(axis=1) - vertex
    force -= 0.35 * (1 - 1 / distance[neighbours]) @ away[neighbours]
    start, along = points[pairs[:, 0]], points[pairs[:, 1]] - points[pairs[:, 0]]
    share = np.clip(((here - start) * along).sum(axis=1) / ((along**2).sum(axis=1) + 1e-18), 0, 1)
    off = here - start - share[:, None] * along
    gap = np.hypot(*off.T) + 1e-9
    return np.asarray(force + (np.maximum(0.45 - gap, 0) / gap**2 * (pairs != vertex).all(axis=1)) @ off)
