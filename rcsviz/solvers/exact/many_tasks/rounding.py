"""Demands rounded down to a few sizes. Whatever fitted still fits, so the rounded problem's bounds hold."""

from dataclasses import replace

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Problem
from rcsviz.solvers.exact.tuning import DispatchingTuning


def rounded_down(problem: Problem, tuning: DispatchingTuning) -> Problem | None:
    """The problem itself if it has few kinds of tasks, and None if even coarse sizes make too many."""
    packing = problem.knapsack
    if packing.kind.max() < tuning.few_kinds:
        return problem
    dimensions = list(zip(packing.weights.T, packing.capacity.tolist(), strict=True))
    for fineness in tuning.finenesses:
        columns = [_lowered(demands, capacity, fineness) for demands, capacity in dimensions]
        coarse = Packing.of(np.column_stack(columns), packing.capacity)
        if coarse.kind.max() < tuning.most_kinds:
            return replace(problem, packing=coarse)
    return None


def _lowered(demands: Ints, capacity: int, fineness: int) -> Ints:
    """Demands become alike if they fit equally often, or for large ones, if what they leave does. That keeps the
    reason why most bounds are above the plain use of a resource."""
    is_large = demands > capacity // 2
    times = capacity // np.maximum(np.where(is_large, capacity - demands + 1, demands), 1)
    doublings = np.ceil(np.log2(np.maximum(times / fineness, 1)))
    label = np.where(times <= fineness, times, fineness + doublings)
    label[is_large] *= -1
    label[demands == 0] = 0
    _, size = np.unique(label, return_inverse=True)
    least = np.full(size.max() + 1, capacity)
    np.minimum.at(least, size, demands)
    return least[size]
