"""The shifting schemes for independent sets: unit disks, disks of any radii, planar graphs (6.2, 6.3).

Each lists a few ways to drop vertices so that the rest falls into simple pieces. Every vertex survives
most of them, so the best of the pieces' exact solutions is within 1 − δ of the optimum.
"""

import math
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from rcsviz.model import ColoringInstance
from rcsviz.oracles.compiled import Floats, FloatTable, Ints, Stop
from rcsviz.oracles.graph_exact import ExactGraph
from rcsviz.oracles.greedy import clique_cover_bound
from rcsviz.oracles.problem import Problem
from rcsviz.oracles.protocol import EMPTY, Answer, answer
from rcsviz.oracles.spaces import Graph


class Shift(NamedTuple):
    offset: tuple[int, ...]
    kept: Ints
    stage: Ints
    """Per kept vertex, the number of its piece. The dynamic programme takes them in this order."""


def disks_of(problem: Problem) -> FloatTable | None:
    """Rows (x, y, radius), if the graph is given as disks."""
    instance = problem.instance
    if not isinstance(instance, ColoringInstance) or not instance.is_disk_graph:
        return None
    return np.array([(v.x, v.y, v.radius) for v in instance.vertices], dtype=float)[problem.task]


def is_planar(graph: Graph) -> bool:
    import networkx as nx

    if len(graph.neighbours) > 6 * graph.size:
        return False
    return bool(nx.is_planar(nx.Graph(zip(graph.tails.tolist(), graph.neighbours.tolist(), strict=True))))


def grid_period(accuracy: float) -> int:
    """A disk survives (1 − 1/k)² of the k² shifts."""
    return max(2, math.ceil(1 / (1 - math.sqrt(1 - accuracy)) - 1e-9))


def layer_period(accuracy: float) -> int:
    return max(2, math.ceil(1 / accuracy - 1e-9))


def line_spacing(disks: FloatTable) -> float:
    return float(2 * disks[:, 2].max(initial=0)) or 1.0


def disk_shifts(disks: FloatTable, period: int) -> list[Shift]:
    """Erlebach, Jansen and Seidel's grids. With equal radii there is one level: Hochbaum and Maass's grid.

    Level j holds the diameters in (D/(k+1)^(j+1), D/(k+1)^j] and has lines D/(k+1)^j apart, of which every
    k-th is active. A disk that meets an active line of its own level is dropped. Active lines stay active
    on finer levels, so the squares nest, and the stages walk that tree from each square to its children.
    """
    widest = line_spacing(disks)
    smallest = np.maximum(2 * disks[:, 2], widest * 1e-6)
    level = np.floor(np.log(widest / smallest) / math.log(period + 1)).astype(np.int64)
    spacing = (widest / (period + 1.0) ** level)[:, None]
    # A disk spans at most one spacing, so it can meet only the last line before its right or upper end.
    line = np.floor((disks[:, :2] + disks[:, 2:]) / spacing)
    meets = line * spacing > disks[:, :2] - disks[:, 2:]
    shifts = []
    for offset in product(range(period), repeat=2):
        kept = np.flatnonzero(~(meets & (line % period == offset)).any(axis=1))
        path = []
        for depth in range(level.max(initial=0) + 1):
            square = np.floor((disks[kept, :2] / (widest / (period + 1.0) ** depth) - offset) / period)
            path.append(np.where((level[kept] >= depth)[:, None], square, -np.inf))
        shifts.append(Shift(offset, kept, np.unique(np.hstack(path), axis=0, return_inverse=True)[1].ravel()))
    return shifts


def layer_shifts(graph: Graph, period: int) -> list[Shift]:
    """Baker's scheme: drop every k-th layer of a breadth-first search. The bands left have small treewidth."""
    layer, component = np.full(graph.size, -1), np.zeros(graph.size, np.int64)
    for root in range(graph.size):
        frontier, depth = np.array([root]), 0
        while len(frontier := frontier[layer[frontier] < 0]):
            layer[frontier], component[frontier] = depth, root
            frontier, depth = np.unique(np.concatenate([graph.around(v) for v in frontier])), depth + 1
    shifts = []
    for offset in range(period):
        kept = np.flatnonzero(layer % period != offset)
        shifts.append(Shift((offset,), kept, component[kept] * (graph.size + 1) + (layer[kept] - offset) // period))
    return shifts


class Shifting:
    def __init__(self, graph: Graph, shifts: Sequence[Shift], stop: Stop) -> None:
        self._graph, self._stop, self._shifts = graph, stop, shifts
        self._solvers: dict[int, ExactGraph] = {}
        survivals = np.bincount(np.concatenate([shift.kept for shift in shifts]), minlength=graph.size)
        self._least_survivals = int(survivals.min(initial=len(shifts)))

    def each(self, profits: Floats) -> list[Answer]:
        """The exact answer within each shift."""
        answers = []
        for number, (_, kept, stage) in enumerate(self._shifts):
            if not len(kept) or self._stop.is_set():
                answers.append(EMPTY._replace(bound=float(profits[kept].sum())))
                continue
            if number not in self._solvers:
                self._solvers[number] = ExactGraph(self._graph.induced(kept), self._stop, stage=stage)
            found = self._solvers[number](profits[kept])
            answers.append(answer(kept[list(found.items)], profits, found.bound))
        return answers

    def __call__(self, profits: Floats) -> Answer:
        answers = self.each(profits)
        # Summed over the shifts, each vertex of the optimum is counted at least this often.
        averaged = sum(found.bound for found in answers) / self._least_survivals * (1 + 1e-12)
        best = max(answers, key=lambda found: found.value)
        return answer(best.items, profits, min(averaged, clique_cover_bound(self._graph, profits, self._stop)))
