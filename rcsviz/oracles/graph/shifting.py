"""The shifting schemes for independent sets: unit disks, disks of any radii, planar graphs (6.2, 6.3).

Each lists a few ways to drop vertices so that the rest falls into simple pieces. Every vertex survives
most of them, so the best of the pieces' exact solutions is within 1 − δ of the optimum.
"""

import math
from collections.abc import Callable, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, FloatTable, Ints
from rcsviz.compiled.kernels import load
from rcsviz.compiled.stop import Stop
from rcsviz.model import ColoringInstance
from rcsviz.model.tolerances import ROUNDING
from rcsviz.oracles.graph.elimination import breadth_first, least_degree_ranks
from rcsviz.oracles.graph.exact import ExactGraph
from rcsviz.oracles.graph.greedy import clique_cover_bound
from rcsviz.oracles.graph.tree_tables import KERNELS, Tables, heaviest_by_tables, tables_for
from rcsviz.oracles.protocol import Answer, answer
from rcsviz.oracles.tuning import SCHEME
from rcsviz.problem.graph import Graph
from rcsviz.problem.program import Problem

_PERIOD_NOISE = 1e-9  # so that δ = 1/k gives the period k, whichever way it was rounded
_SMALLEST_DISK = 1e-6  # of the widest: smaller ones share a level, so that a point has one too


class Shift(NamedTuple):
    offset: tuple[int, ...]
    kept: Ints


def disks_of(problem: Problem) -> FloatTable | None:
    """Rows (x, y, radius), if the graph is given as disks."""
    instance = problem.instance
    if not isinstance(instance, ColoringInstance) or not instance.is_disk_graph:
        return None
    return np.array([(disk.x, disk.y, disk.radius) for disk in instance.vertices], dtype=float)[problem.task]


def is_planar(graph: Graph) -> bool:
    import networkx as nx

    if len(graph.neighbours) > 6 * graph.size:
        return False
    return bool(nx.is_planar(nx.Graph(zip(graph.tails.tolist(), graph.neighbours.tolist(), strict=True))))


def grid_period(accuracy: float) -> int:
    """A disk survives (1 − 1/k)² of the k² shifts."""
    return max(2, math.ceil(1 / (1 - math.sqrt(1 - accuracy)) - _PERIOD_NOISE))


def layer_period(accuracy: float) -> int:
    return max(2, math.ceil(1 / accuracy - _PERIOD_NOISE))


def line_spacing(disks: FloatTable) -> float:
    widest = float(2 * disks[:, 2].max(initial=0))
    return widest if widest > 0 else 1.0


def disk_levels(disks: FloatTable, period: int) -> Ints:
    """Level j holds the diameters in (D/(k+1)^(j+1), D/(k+1)^j]."""
    widest = line_spacing(disks)
    smallest = np.maximum(2 * disks[:, 2], widest * _SMALLEST_DISK)
    return np.asarray(np.floor(np.log(widest / smallest) / math.log(period + 1)), dtype=np.int64)


def disk_shifts(disks: FloatTable, period: int) -> list[Shift]:
    """Erlebach, Jansen and Seidel's grids. With equal radii there is one level: Hochbaum and Maass's grid.

    Level j has lines D/(k+1)^j apart, of which every k-th is active. A disk that meets an active line of its
    own level is dropped. Active lines stay active on finer levels, so the squares nest. If finer levels are
    eliminated first, a disk's bag holds only disks of its level or above that meet its square. Few of those
    are disjoint, which keeps the tables polynomial.
    """
    spacing = (line_spacing(disks) / (period + 1.0) ** disk_levels(disks, period))[:, None]
    # A disk spans at most one spacing, so it can meet only the last line before its right or upper end.
    line = np.floor((disks[:, :2] + disks[:, 2:]) / spacing)
    cut = np.where(line * spacing > disks[:, :2] - disks[:, 2:], line % period, -1)
    return [Shift(offset, np.flatnonzero((cut != offset).all(axis=1))) for offset in product(range(period), repeat=2)]


def layer_shifts(graph: Graph, period: int) -> list[Shift]:
    """Baker's scheme: drop every k-th layer of a breadth-first search. The bands left have small treewidth."""
    layer = breadth_first(graph)[0]
    return [Shift((offset,), np.flatnonzero(layer % period != offset)) for offset in range(period)]


class Programme(NamedTuple):
    """What all shifts leave, as one forest of tables with a tree for each cell or band."""

    tables: Tables
    vertex: Ints  # per vertex of the tables, its number in the graph
    shift: Ints


def programme_for(
    graph: Graph, shifts: Sequence[Shift], safe_stages: Callable[[], Ints] | None, room: float = 1.0
) -> Programme | None:
    """None if the tables would take more than the share `room` of their limit.

    If the minimum degree rule fails, it is tried again with vertices of a lower stage first, for stages under
    which the scheme's own analysis bounds the tables.
    """
    most = int(room * SCHEME.most_links)
    if len(shifts) * len(graph.neighbours) > most / 3:
        return None
    load(*KERNELS)
    left = Graph.side_by_side([graph.induced(shift.kept) for shift in shifts])
    vertex = np.concatenate([shift.kept for shift in shifts])
    shift = np.repeat(np.arange(len(shifts)), [len(shift.kept) for shift in shifts])
    ranks = least_degree_ranks(left)
    order = np.argsort(ranks)
    tables = tables_for(left.induced(order), most)
    if tables is None and safe_stages:
        stages = safe_stages()
        if stages.min() < stages.max():
            order = np.lexsort((ranks, stages[vertex]))
            tables = tables_for(left.induced(order), most)
    return None if tables is None else Programme(tables, vertex[order], shift[order])


def pieces_of(graph: Graph, shift: Shift) -> list[Ints]:
    return [shift.kept[part] for part in graph.induced(shift.kept).components()]


class Shifting:
    """Without a `programme`, the exact oracle takes one piece at a time, which can take exponential time."""

    def __init__(self, graph: Graph, shifts: Sequence[Shift], programme: Programme | None, stop: Stop) -> None:
        self._graph = graph
        self._shifts = shifts
        self._programme = programme
        self._stop = stop
        self._pieces: dict[int, list[Ints]] = {}
        self._solvers: dict[bytes, ExactGraph] = {}
        survivals = np.bincount(np.concatenate([shift.kept for shift in shifts]), minlength=graph.size)
        self._least_survivals = int(survivals.min(initial=len(shifts)))

    def each(self, profits: Floats) -> list[tuple[Ints, float]]:
        """For each shift, its heaviest independent set and a bound on that."""
        if self._programme is None:
            solved: dict[bytes, tuple[Ints, float]] = {}  # many shifts leave the same piece
            return [self._piece_by_piece(number, profits, solved) for number in range(len(self._shifts))]
        tables, vertex, shift = self._programme
        taken = np.flatnonzero(heaviest_by_tables(tables, profits[vertex]))
        taken = taken[np.argsort(shift[taken], kind="stable")]
        sets = np.split(vertex[taken], np.searchsorted(shift[taken], np.arange(1, len(self._shifts))))
        return [(vertices, float(profits[vertices].sum())) for vertices in sets]

    def _piece_by_piece(
        self, number: int, profits: Floats, solved: dict[bytes, tuple[Ints, float]]
    ) -> tuple[Ints, float]:
        shift = self._shifts[number]
        if number not in self._pieces and not self._stop.is_set():
            self._pieces[number] = pieces_of(self._graph, shift)
        found = [(shift.kept[:0], 0.0)]
        for piece in self._pieces.get(number, [shift.kept]):
            key = piece.tobytes()
            if key not in solved and not self._stop.is_set():
                if key not in self._solvers:
                    self._solvers[key] = ExactGraph(self._graph.induced(piece), self._stop)
                best = self._solvers[key](profits[piece])
                solved[key] = (piece[list(best.items)], best.bound)
            unsolved = (piece[:0], float(profits[piece].sum()))
            found.append(solved.get(key, unsolved))
        return np.concatenate([vertices for vertices, _ in found]), sum(bound for _, bound in found)

    def __call__(self, profits: Floats) -> Answer:
        found = self.each(profits)
        # Summed over the shifts, each vertex of the optimum is counted at least this often.
        averaged = sum(bound for _, bound in found) / self._least_survivals * (1 + ROUNDING)
        best = max((vertices for vertices, _ in found), key=lambda vertices: float(profits[vertices].sum()))
        return answer(best, profits, min(averaged, clique_cover_bound(self._graph, profits, self._stop)))
