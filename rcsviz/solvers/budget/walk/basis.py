"""A schedule as a basic solution whose columns stand in a sequence: as many configurations as there are rows.

With n rows, the *places* 1 to n hold the columns, and the empty configuration stands at 0 and n + 1. *Gap* g lies
between the places g and g + 1.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.helpers import copy_into
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import Stop, halted
from rcsviz.model.tolerances import LP_NOISE
from rcsviz.problem.order import packed
from rcsviz.solvers.dense_basis import in_basis_terms, multiply, pivot
from rcsviz.solvers.projects.plan import Plan

SMALLEST_ENTRY = 1e-6  # of a column in basis terms: less is what rounding left of 0, after a stage's many pivots


class Basis(NamedTuple):
    sets: IntTable  # per column, its rows; then the empty configuration, and a spare one for proposals
    lengths: Floats  # per column
    inverse: FloatTable
    order: Ints  # per place, its column
    place: Ints  # per column


def step_by_step(plan: Plan) -> tuple[IntTable, Floats]:
    """The plan's slots, with slots of no length in between, so that one row stops or starts at a time.

    That adds no edge, and gives enough independent slots for a basis.
    """
    table = packed(plan.running)

    def slots() -> Iterator[tuple[int, float]]:
        running = 0
        for members, length in zip(table, plan.lengths.tolist(), strict=True):
            wanted = int.from_bytes(members.tobytes(), "little")
            while running != wanted:
                stopping = running & ~wanted
                changing = stopping or wanted & ~running
                running ^= changing & -changing  # its lowest bit
                if running != wanted:
                    yield running, 0.0
            yield running, length

    sets, lengths = zip(*slots(), strict=True)
    words = np.frombuffer(b"".join(members.to_bytes(8 * table.shape[1], "little") for members in sets), np.int64)
    return words.reshape(len(sets), -1).copy(), np.array(lengths)


def basis_from(slots: IntTable, lengths: Floats, work: Floats, stop: Stop) -> Basis | None:
    """Some of the slots in their order, and no longer in all. None if it is stopped or they do not span all rows."""
    size = len(work)
    basis = Basis(
        sets=packed(np.eye(size + 2, size, dtype=bool)),
        lengths=np.zeros(size),
        inverse=np.eye(size),
        order=np.full(size + 2, size),
        place=np.full(size, -1),
    )
    used_first = np.argsort(lengths <= 0, kind="stable")
    reduce_to_basis(slots, lengths, used_first, work, basis, stop.flag)
    if stop.is_set() or basis.place.min() < 0:
        return None
    basis.order[1:-1] = np.argsort(basis.place)
    basis.place[basis.order[1:-1]] = np.arange(1, size + 1)
    return basis


@kernel
def reduce_to_basis(slots: IntTable, lengths: Floats, turns: Ints, work: Floats, basis: Basis, halt: Flag) -> None:
    """Take the slots in by `turns`. `place` starts at -1, which marks a column as free, and gets each column's slot."""
    column = np.empty(len(work))
    for slot in turns:
        if halted(halt):
            return
        in_basis_terms(basis.inverse, slots[slot], column)
        leaving = _free_column(basis, column)
        length = lengths[slot]
        if leaving < 0 and length > 0:
            leaving, length = _trade(basis.lengths, column, length)
        if leaving >= 0:
            pivot(basis.inverse, column, leaving)
            copy_into(basis.sets[leaving], slots[slot])
            basis.lengths[leaving] = length
            basis.place[leaving] = slot
    multiply(basis.inverse, work, basis.lengths)


@step
def _free_column(basis: Basis, column: Floats) -> int:
    """The one with the largest pivot, or -1 if the new slot depends on earlier ones."""
    found, largest = -1, SMALLEST_ENTRY
    for k in range(len(column)):
        if basis.place[k] < 0 and abs(column[k]) > largest:
            found, largest = k, abs(column[k])
    return found


@step
def _trade(lengths: Floats, column: Floats, length: float) -> tuple[int, float]:
    """Move length between a new slot and those that it depends on, in the direction that does not lengthen the
    schedule, until one has none. Returns that column, or -1 for the new slot; and the new slot's length."""
    replaced = 0.0
    for k in range(len(column)):
        replaced += column[k]
    if replaced > 1 + LP_NOISE:
        direction, amount = 1, np.inf
    else:
        direction, amount = -1, length
    leaving = -1
    for k in range(len(column)):
        rate = direction * column[k]
        left = max(lengths[k], 0.0)
        if rate > SMALLEST_ENTRY and left < amount * rate:
            leaving, amount = k, left / rate
    for k in range(len(column)):
        lengths[k] -= direction * amount * column[k]
    return leaving, length + direction * amount
