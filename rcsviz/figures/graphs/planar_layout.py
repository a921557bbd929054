"""A drawing of a planar graph without crossings, and with room between its vertices."""

import math
from typing import Any, cast

import networkx as nx
import numpy as np
from networkx.algorithms.planar_drawing import triangulate_embedding

from rcsviz.compiled.arrays import FloatTable, IntTable
from rcsviz.model.tolerances import ROUNDING

NEAREST = 1e-9  # added to a distance, so that the force between two points stays finite


def crosses(points: FloatTable, some: IntTable, others: IntTable) -> bool:
    """Whether an edge of `some` crosses one of `others`."""
    plane = points[:, 0] + 1j * points[:, 1]
    column_of_edges = (plane[some[:, :1]], plane[some[:, 1:]])
    row_of_edges = (plane[others[:, 0]], plane[others[:, 1]])
    meet = _separates(column_of_edges, row_of_edges) & _separates(row_of_edges, column_of_edges)
    adjacent = (some[:, None, :, None] == others[None, :, None, :]).any(axis=(2, 3))
    return bool((meet & ~adjacent).any())


def _separates(line: tuple[Any, Any], ends: tuple[Any, Any]) -> Any:
    """Whether the ends lie on different sides of the line through two points. All are arrays of complex numbers."""
    start, finish = line
    turn = np.conj(finish - start)
    return (turn * (ends[0] - start)).imag * (turn * (ends[1] - start)).imag < 0


def planar_positions(graph: "nx.Graph[int]", pairs: IntTable) -> FloatTable:
    """Tutte's drawing has no crossings but crowds the middle, so vertices then move while none arises."""
    points = _tutte_positions(graph)
    incident = [pairs[(pairs == vertex).any(axis=1)] for vertex in range(len(points))]
    sweeps = min(60, 5_000 // len(points))
    for sweep in range(sweeps):
        for vertex, edges in enumerate(incident):
            move = _force(points, pairs, vertex, edges)
            move *= min(0.3, 0.4 * (1.1 - sweep / sweeps) / (np.hypot(*move) + ROUNDING))
            before = points[vertex].copy()
            for share in (1, 0.3):
                points[vertex] = before + share * move
                if not crosses(points, edges, pairs):
                    break
            else:
                points[vertex] = before
    return points


def _tutte_positions(graph: "nx.Graph[int]") -> FloatTable:
    """The outer face on a circle, and every other vertex at the mean of its neighbours."""
    size = len(graph)
    embedding, outer = triangulate_embedding(cast("nx.PlanarEmbedding[int]", nx.check_planarity(graph)[1]), False)
    system = -nx.to_numpy_array(embedding, nodelist=range(size))
    system[range(size), range(size)] = -system.sum(axis=1)
    system[outer] = np.eye(size)[outer]
    angles = np.arange(len(outer)) * math.tau / len(outer)
    fixed = np.zeros((size, 2))
    fixed[outer] = np.column_stack([np.sin(angles), np.cos(angles)]) * math.sqrt(size) * 0.7
    return np.linalg.solve(system, fixed).astype(np.float64)


def _force(points: FloatTable, pairs: IntTable, vertex: int, incident: IntTable) -> FloatTable:
    """Edges pull towards a length of 1; near vertices and near edges push."""
    here = points[vertex]
    away = here - points
    distance = np.hypot(*away.T) + NEAREST
    force = (np.maximum(1.5 - distance, 0) / distance**2) @ away
    neighbours = incident.sum(axis=1) - vertex
    force -= 0.35 * (1 - 1 / distance[neighbours]) @ away[neighbours]
    start = points[pairs[:, 0]]
    along = points[pairs[:, 1]] - start
    share = np.clip(((here - start) * along).sum(axis=1) / ((along**2).sum(axis=1) + NEAREST**2), 0, 1)
    off = here - start - share[:, None] * along
    gap = np.hypot(*off.T) + NEAREST
    push = np.maximum(0.45 - gap, 0) / gap**2
    push[(pairs == vertex).any(axis=1)] = 0
    return np.asarray(force + push @ off)
