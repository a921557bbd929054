"""From spans to the slots of a `Project`, whose dates are rows of their own, and back."""

from collections.abc import Sequence

import numpy as np

from rcsviz.problem.program import Problem
from rcsviz.problem.project import date_levels
from rcsviz.schedule.spans import Slot, Span, joined, slots_of, value_of


def as_slots(problem: Problem, spans: Sequence[Span]) -> list[Slot]:
    """With the steps for releases from the start on, and those for deliveries up to the end."""
    (releases, deliveries), value = date_levels(problem), value_of(problem, spans)
    starts = [*np.append(0, releases)[:-1], *(value - deliveries)]
    ends = [*releases, *(value - np.append(0, deliveries)[:-1])]
    steps = map(Span, range(problem.rows, problem.rows + len(starts)), starts, ends)
    # Rounding can make the step for a delivery overlap its task by a sliver.
    return [slot for slot in slots_of([*spans, *steps]) if slot.length > 1e-14 * value]


def as_spans(problem: Problem, slots: Sequence[Slot]) -> list[Span]:
    release, rows = problem.release.tolist(), problem.rows
    spans, now = [], 0.0
    for items, length, _ in slots:
        start = max([now, *(release[item] for item in items if item < rows)])
        # A wait for a release is only rounding, and must not interrupt what is running.
        spans += [Span(item, max(now, release[item]), start + length) for item in items if item < rows]
        now = start + length
    return joined(spans)
