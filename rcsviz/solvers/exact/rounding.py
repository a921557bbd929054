"""Demands rounded down to a few sizes. Whatever fitted still fits, so the rounded problem's bounds hold."""

from dataclasses import replace

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Problem

_FINENESS = (16, 8, 4, 2)
_FEW_KINDS, _MOST_KINDS = 180, 350


def rounded_down(problem: Problem) -> Problem | None:
    """The problem itself if it has few kinds of tasks, and None if even coarse sizes make too many."""
    packing = problem.knapsack
    if packing.kind.max() < _FEW_KINDS:
        return problem
    for fineness in _FINENESS:
        columns = [
            _lowered(own, int(room), fineness) for own, room in zip(packing.weights.T, packing.capacity, strict=True)
        ]
        coarse = Packing.of(np.column_stack(columns), packing.capacity)
        if coarse.kind.max() < _MOST_KINDS:
            return replace(problem, packing=coarse)
    return None


def _lowered(demands: Ints, capacity: int, fineness: int) -> Ints:
    """Demands become alike if they fit equally often, or for large ones, if what they leave does. That keeps the
    reason why most bounds are above the plain use of a resource."""
    is_large = demands > capacity // 2
    times = capacity // np.maximum(np.where(is_large, capacity - demands + 1, demands), 1)
    step = np.where(times <= fineness, times, fineness + np.ceil(np.log2(np.maximum(times / fineness, 1))))
    _, size = np.unique(np.where(is_large, -step, step) * (demands > 0), return_inverse=True)
    least = np.full(size.max() + 1, capacity)
    np.minimum.at(least, size, demands)
    return least[size]
