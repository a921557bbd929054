"""Chooses a shifting scheme for a graph, and finds out beforehand whether it is quick at this δ."""

from functools import cache

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.oracles.graph import exact, shifting, tree_tables
from rcsviz.oracles.graph.elimination import planar_ranks
from rcsviz.oracles.offer import NotApplicableError, Offer, TooSlowError, advice
from rcsviz.problem.program import Problem

_SURELY_SMALL, _LARGEST_PIECE, _MOST_SHIFTED_VERTICES = 60, 250, 400_000
_WIDEST_SAFE_BAND = 8  # past it, bags of three vertices a layer are too large anyway


def shifting_offer(problem: Problem, accuracy: float) -> Offer:
    graph, disks = problem.conflicts, shifting.disks_of(problem)
    if disks is None and not shifting.is_planar(graph):
        raise NotApplicableError("It needs disks or a planar graph, and this graph is neither.")

    def shifts(delta: float) -> list[shifting.Shift] | None:
        period = shifting.layer_period(delta) if disks is None else shifting.grid_period(delta)
        if period ** (1 if disks is None else 2) * max(graph.size, 200) > _MOST_SHIFTED_VERTICES:
            return None
        return shifting.layer_shifts(graph, period) if disks is None else shifting.disk_shifts(disks, period)

    def is_quick(delta: float) -> bool:
        own = shifts(delta)
        return own is not None and shifting.programme_for(graph, own, None, room=0.25) is not None

    def safe_stages() -> Ints:
        if disks is not None:
            return -shifting.disk_levels(disks, shifting.grid_period(accuracy))
        return planar_ranks(graph) if shifting.layer_period(accuracy) <= _WIDEST_SAFE_BAND else np.zeros(1, np.int64)

    chosen = shifts(accuracy)
    programme = cache(lambda: shifting.programme_for(graph, chosen or [], safe_stages))
    theorem, method, piece = "6.3", "Baker's layers", "band"
    if disks is not None:
        uniform, piece = len(set(disks[:, 2])) <= 1, "cell"
        theorem, method = ("6.3", "a shifted grid") if uniform else ("6.2", "shifted grids, one for each size of disk")
    # The tables of a small graph are left until the run, so that listing the oracles needs no compiled code.
    if chosen is not None and (graph.size <= _SURELY_SMALL or programme()):
        method += f"; dynamic programming over a tree decomposition of each {piece}"
    elif chosen is None or max(map(len, shifting.pieces_of(graph, chosen[0])), default=0) > _LARGEST_PIECE:
        raise TooSlowError(f"At δ = {accuracy:g} it would take too long here. {advice(accuracy, is_quick)}")
    else:
        method += (
            f". At this δ the tables are too large, so the exact oracle takes one {piece} at a time, which can "
            f"take exponential time. For tables, {advice(accuracy, is_quick).removesuffix('.').replace('No', 'no')}"
        )
    return Offer(
        1 / (1 - accuracy),
        f"Corollary {theorem}",
        method,
        lambda seed, stop: shifting.Shifting(graph, chosen, programme(), stop),
        (*exact.KERNELS, *tree_tables.KERNELS),
    )
