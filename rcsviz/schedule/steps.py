"""From spans to the slots of a `Project`, whose dates are rows of their own, and back."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import compress

import numpy as np

from rcsviz.problem.program import Problem
from rcsviz.problem.project import date_levels
from rcsviz.schedule.checks import can_run
from rcsviz.schedule.spans import Slot, Span, joined, slots_of, value_of

_SLIVER = 1e-14  # of the value: by so much, rounding can make the step for a delivery overlap its task


def as_slots(problem: Problem, spans: Sequence[Span]) -> list[Slot]:
    """With the steps for releases from the start on, and those for deliveries up to the end. These slots become
    columns of the programs for projects and budgets, so those whose tasks cannot run together are left out."""
    releases, deliveries = date_levels(problem)
    value = value_of(problem, spans)
    starts = [*np.append(0, releases)[:-1], *(value - deliveries)]
    ends = [*releases, *(value - np.append(0, deliveries)[:-1])]
    steps = map(Span, range(problem.rows, problem.rows + len(starts)), starts, ends)
    slots = [slot for slot in slots_of([*spans, *steps]) if slot.length > _SLIVER * value]
    without_steps = [slot.items[: bisect_left(slot.items, problem.rows)] for slot in slots]
    return list(compress(slots, can_run(problem, without_steps)))


def as_spans(problem: Problem, slots: Sequence[Slot]) -> list[Span]:
    release = problem.release.tolist()
    spans = []
    now = 0.0
    for items, length, _ in slots:
        tasks = [item for item in items if item < len(release)]
        end = max([now, *(release[item] for item in tasks)]) + length
        # A wait for a release is only rounding, and must not interrupt what is running.
        spans += [Span(item, max(now, release[item]), end) for item in tasks]
        now = end
    return joined(spans)
