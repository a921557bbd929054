"""A project's schedule as configurations in order."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.model.tolerances import LP_NOISE, PLAN_TOLERANCE
from rcsviz.problem.order import Bools
from rcsviz.schedule.spans import Slot

SAME_LENGTH = 1 + 20 * LP_NOISE
"""Within this ratio, a plan is no shorter than another and meets a bound: both come from inexact linear programs."""


class Plan(NamedTuple):
    running: Bools  # per slot and row
    lengths: Floats

    @property
    def value(self) -> float:
        return float(self.lengths.sum())

    def does(self, work: Floats) -> bool:
        """Whether each row gets its work."""
        return np.allclose(self.lengths @ self.running, work, rtol=PLAN_TOLERANCE, atol=0)


def slots_in(plan: Plan, rows: Ints) -> list[Slot]:
    """`rows` are the project's numbers for the plan's rows."""
    return [
        Slot(tuple(rows[running].tolist()), length)
        for running, length in zip(plan.running, plan.lengths.tolist(), strict=True)
    ]


def plan_of(slots: Sequence[Slot], rows: Ints) -> Plan:
    running = np.zeros((len(slots), len(rows)), dtype=bool)
    for number, slot in enumerate(slots):
        running[number, np.searchsorted(rows, slot.items)] = True
    return Plan(running, np.array([slot.length for slot in slots]))
