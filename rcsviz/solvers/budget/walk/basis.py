"""A schedule as a basic solution whose columns stand in a sequence: as many configurations as there are rows."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.solvers.dense_basis import in_basis_terms, multiply, pivot

SMALLEST_PIVOT = 1e-6


class Basis(NamedTuple):
    sets: IntTable  # a column for each row; then an empty one, and a spare one
    lengths: Floats
    inverse: FloatTable
    order: Ints  # the columns in time, with the empty one at both ends
    place: Ints  # of each column in `order`


@kernel
def reduce_to_basis(slots: IntTable, lengths: Floats, turns: Ints, work: Floats, basis: Basis, halt: Flag) -> None:
    """Take the slots in by `turns`. One that depends on earlier ones trades length with them, in the direction that
    does not lengthen the schedule, until one drops out. `place` starts at -1, and gets each column's slot."""
    size, column = len(work), np.empty(len(work))
    for slot in turns:
        if halted(halt):
            return
        in_basis_terms(basis.inverse, slots[slot], column)
        leaving, largest, length = -1, SMALLEST_PIVOT, lengths[slot]
        for k in range(size):
            if basis.place[k] < 0 and abs(column[k]) > largest:
                leaving, largest = k, abs(column[k])
        if leaving < 0 and length > 0:
            leaving, length = _trade(basis.lengths, column, length)
        if leaving >= 0:
            pivot(basis.inverse, column, leaving)
            basis.lengths[leaving], basis.place[leaving] = length, slot
            for w in range(slots.shape[1]):
                basis.sets[leaving, w] = slots[slot, w]
    multiply(basis.inverse, work, basis.lengths)


@step
def _trade(lengths: Floats, column: Floats, length: float) -> tuple[int, float]:
    """Returns the column that drops out, or -1 for the new one itself; and the new one's length."""
    replaced = 0.0
    for k in range(len(column)):
        replaced += column[k]
    way = 1 if replaced > 1 + 1e-9 else -1
    leaving, amount = -1, np.inf if way > 0 else length
    for k in range(len(column)):
        if way * column[k] > SMALLEST_PIVOT and max(lengths[k], 0.0) < amount * way * column[k]:
            leaving, amount = k, max(lengths[k], 0.0) / (way * column[k])
    for k in range(len(column)):
        lengths[k] -= way * amount * column[k]
    return leaving, length + way * amount
