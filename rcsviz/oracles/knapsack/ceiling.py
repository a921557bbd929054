"""For large or hard knapsacks: a table of the most that any remaining room can earn.

Room and weights are rounded down to a coarse grid, so whatever really fits also fits there.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.problem.packing import Packing

_MOST_STATES = 300_000
_MOST_CELLS = 3_000_000_000
_COARSEST = 16


class Ceiling(NamedTuple):
    values: Floats  # empty where there is no table
    sizes: FloatTable  # per item and dimension, in steps of the grid
    steps: Ints


def grid_steps(packing: Packing) -> Ints | None:
    """How many steps each dimension gets, or None if a table would not pay."""
    if packing.has_choices or packing.dimensions < 2:
        return None
    states = min(_MOST_STATES, _MOST_CELLS / int(packing.repeats.sum()))
    steps = packing.capacity.copy()
    for left, d in zip(range(packing.dimensions, 0, -1), np.argsort(steps), strict=True):
        steps[d] = min(steps[d], int(states ** (1 / left)) - 1)
        if steps[d] < min(_COARSEST, packing.capacity[d]):
            return None
        states /= steps[d] + 1
    return steps


def ceiling_for(
    packing: Packing, steps: Ints | None, items: Ints, profits: Floats, repeats: Ints, halt: Flag
) -> Ceiling:
    if steps is None:
        return Ceiling(np.zeros(0), np.zeros((0, 0)), np.zeros(0, np.int64))
    order = np.argsort(-steps, kind="stable")  # the inner loop runs along the longest side
    sizes = np.ascontiguousarray((packing.weights[items] * (steps / packing.capacity))[:, order])
    values = fill_values(profits[items], sizes.astype(np.int64), repeats[items], steps[order], halt)
    return Ceiling(values, sizes, steps[order])


@step
def most_after(ceiling: Ceiling, spare: FloatTable, depth: int, item: int) -> float:
    """The most that can be earned in the room `spare[depth]`, less the item."""
    cell = 0
    for d in range(len(ceiling.steps) - 1, -1, -1):
        cell = cell * (ceiling.steps[d] + 1) + int(spare[depth, d] - ceiling.sizes[item, d] + 1e-7)
    return float(ceiling.values[cell])


@kernel
def fill_values(profits: Floats, weights: IntTable, repeats: Ints, steps: Ints, halt: Flag) -> Floats:
    side, states = steps[0] + 1, 1
    for size in steps:
        states *= size + 1
    best, source = np.zeros(states), np.empty(side)
    digits = steps.copy()
    for i in range(len(profits)):
        if halted(halt):
            return best[:0]
        offset, stride = 0, 1
        for d in range(len(steps)):
            offset += weights[i, d] * stride
            stride *= steps[d] + 1
        reach, profit = side - weights[i, 0], profits[i]
        for _ in range(repeats[i]):
            line, d = states - side, 0
            while d < len(steps):  # every line of the table that the item fits, from the last one down
                origin, target = best[line + weights[i, 0] - offset :], best[line + weights[i, 0] :]
                for k in range(reach):
                    source[k] = origin[k] + profit
                for k in range(reach):
                    target[k] = target[k] if target[k] > source[k] else source[k]
                d, stride = 1, side
                while d < len(steps) and digits[d] == weights[i, d]:
                    line += (steps[d] - digits[d]) * stride
                    digits[d] = steps[d]
                    stride *= steps[d] + 1
                    d += 1
                if d < len(steps):
                    digits[d] -= 1
                    line -= stride
    return best
