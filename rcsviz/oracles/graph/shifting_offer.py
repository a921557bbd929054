"""Chooses a shifting scheme for a graph, and finds out beforehand whether it is quick at this δ."""

from functools import cache

import numpy as np

from rcsviz.compiled.arrays import FloatTable, Ints
from rcsviz.oracles.graph import exact, shifting, tree_tables
from rcsviz.oracles.graph.elimination import planar_ranks
from rcsviz.oracles.offer import NotApplicableError, Offer, advice, too_slow
from rcsviz.oracles.tuning import SCHEME
from rcsviz.problem.graph import Graph
from rcsviz.problem.program import Problem


def shifting_offer(problem: Problem, accuracy: float) -> Offer:
    graph = problem.conflicts
    disks = shifting.disks_of(problem)
    if disks is None and not shifting.is_planar(graph):
        raise NotApplicableError("It needs disks or a planar graph, and this graph is neither.")

    def is_quick(delta: float) -> bool:
        tried = _shifts(graph, disks, delta)
        return tried is not None and shifting.programme_for(graph, tried, None, SCHEME.advised_room) is not None

    shifts = _shifts(graph, disks, accuracy)
    if shifts is None:
        raise too_slow(accuracy, is_quick)
    programme = cache(lambda: shifting.programme_for(graph, shifts, lambda: _safe_stages(graph, disks, accuracy)))
    corollary, method, piece = _words(disks)
    if graph.size <= SCHEME.surely_small or programme():
        method += f"; dynamic programming over a tree decomposition of each {piece}"
    elif max(map(len, shifting.pieces_of(graph, shifts[0])), default=0) > SCHEME.largest_piece:
        raise too_slow(accuracy, is_quick)
    else:
        remedy = advice(accuracy, is_quick).removesuffix(".").replace("No", "no")
        method += (
            f". At this δ the tables are too large, so the exact oracle takes one {piece} at a time, which can "
            f"take exponential time. For tables, {remedy}"
        )
    return Offer(
        1 / (1 - accuracy),
        f"Corollary {corollary}",
        method,
        lambda seed, stop: shifting.Shifting(graph, shifts, programme(), stop),
        (*exact.KERNELS, *tree_tables.KERNELS),
    )


def _shifts(graph: Graph, disks: FloatTable | None, accuracy: float) -> list[shifting.Shift] | None:
    """None if there would be too many."""
    most_shifts = SCHEME.most_shifted_vertices // max(graph.size, SCHEME.least_vertices_per_shift)
    if disks is None:
        period = shifting.layer_period(accuracy)
        return shifting.layer_shifts(graph, period) if period <= most_shifts else None
    period = shifting.grid_period(accuracy)
    return shifting.disk_shifts(disks, period) if period**2 <= most_shifts else None


def _safe_stages(graph: Graph, disks: FloatTable | None, accuracy: float) -> Ints:
    if disks is not None:
        return -shifting.disk_levels(disks, shifting.grid_period(accuracy))
    if shifting.layer_period(accuracy) <= SCHEME.widest_safe_band:
        return planar_ranks(graph)
    return np.zeros(graph.size, np.int64)


def _words(disks: FloatTable | None) -> tuple[str, str, str]:
    """The corollary, the method, and the word for what a shift leaves."""
    if disks is None:
        return "6.3", "Baker's layers", "band"
    if len(set(disks[:, 2])) <= 1:
        return "6.3", "a shifted grid", "cell"
    return "6.2", "shifted grids, one for each size of disk", "cell"
