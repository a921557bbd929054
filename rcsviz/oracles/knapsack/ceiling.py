"""For large or hard knapsacks: a table of the most that any remaining room can earn.

Room and weights are rounded down to a coarse grid, so whatever really fits also fits there.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.oracles.tuning import TABLE
from rcsviz.problem.packing import Packing

_STEP_NOISE = 1e-7  # of a step: room that falls so little short of a grid line, by rounding, reaches it


class Ceiling(NamedTuple):
    values: Floats  # empty where there is no table
    sizes: FloatTable  # per item and dimension, in steps of the grid
    steps: Ints


def grid_steps(packing: Packing) -> Ints | None:
    """How many steps each dimension gets, or None if a table would not pay."""
    if packing.has_choices or packing.dimensions < 2:
        return None
    states = min(TABLE.most_ceiling_states, TABLE.most_ceiling_cells / int(packing.repeats.sum()))
    steps = packing.capacity.copy()
    for left, d in zip(range(packing.dimensions, 0, -1), np.argsort(steps), strict=True):
        steps[d] = min(steps[d], int(states ** (1 / left)) - 1)
        if steps[d] < min(TABLE.coarsest_ceiling, packing.capacity[d]):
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
        cell = cell * (ceiling.steps[d] + 1) + int(spare[depth, d] - ceiling.sizes[item, d] + _STEP_NOISE)
    return float(ceiling.values[cell])


@kernel
def fill_values(profits: Floats, weights: IntTable, repeats: Ints, steps: Ints, halt: Flag) -> Floats:
    """The table has a *line* along the first dimension for each room in the others. Empty if it is halted."""
    side = steps[0] + 1
    states = 1
    for size in steps:
        states *= size + 1
    best = np.zeros(states)
    with_item = np.empty(side)
    room = steps.copy()  # of the line at hand
    for item in range(len(profits)):
        if halted(halt):
            return best[:0]
        weight = weights[item]
        offset, stride = 0, 1
        for d in range(len(steps)):
            offset += weight[d] * stride
            stride *= steps[d] + 1
        reach, profit = side - weight[0], profits[item]
        for _ in range(repeats[item]):
            line = states - side  # from the last one down, so that no cell has the item already
            while line >= 0:
                origin = best[line + weight[0] - offset :]
                target = best[line + weight[0] :]
                for k in range(reach):  # by way of a copy, as the two may overlap
                    with_item[k] = origin[k] + profit
                for k in range(reach):
                    target[k] = target[k] if target[k] > with_item[k] else with_item[k]
                line = _line_before(line, room, weight, steps)
    return best


@step
def _line_before(line: int, room: Ints, weight: Ints, steps: Ints) -> int:
    """The next line down that the item fits, or -1. `room` counts down like an odometer, and ends where it began."""
    stride = steps[0] + 1
    for d in range(1, len(steps)):
        if room[d] > weight[d]:
            room[d] -= 1
            return int(line - stride)
        line += (steps[d] - room[d]) * stride
        room[d] = steps[d]
        stride *= steps[d] + 1
    return -1
