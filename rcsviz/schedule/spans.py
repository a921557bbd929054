"""A schedule before machines are chosen, as slots of configurations or as spans of items."""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.model.tolerances import TIME_NOISE, WORK_CRUMB
from rcsviz.problem.program import Configuration, Problem

SAME_MOMENT = TIME_NOISE / 10
"""Of the schedule's length: closer times are made equal. Several such moves must not add up to a preemption."""

TIDYING = 1e-13
"""Of a time: how far it may move to become a short decimal. The verifier forgives more than that before a release."""


class Slot(NamedTuple):
    items: Configuration
    length: float
    block: int = 0
    """With release times, the interval of time that it belongs to."""


class Span(NamedTuple):
    item: int
    start: float
    end: float


def columns_of(spans: Sequence[Span]) -> tuple[Ints, Floats, Floats]:
    """The items, the starts and the ends."""
    item, start, end = np.fromiter(chain.from_iterable(spans), float, 3 * len(spans)).reshape(-1, 3).T
    return item.astype(np.int64), start, end


def value_of(problem: Problem, spans: Iterable[Span]) -> float:
    """The makespan, or the last delivery."""
    if not problem.has_dates:
        return max((span.end for span in spans), default=0.0)
    tails = problem.delivery[problem.row].tolist()
    return max((end + tails[item] for item, _, end in spans), default=0.0)


def length_of(slots: Iterable[Slot]) -> float:
    return sum(slot.length for slot in slots)


def joined(spans: Iterable[Span]) -> list[Span]:
    """Touching spans of one item as one, and none of no length."""
    merged: list[Span] = []
    for span in sorted(spans):
        if merged and merged[-1].item == span.item and merged[-1].end >= span.start:
            merged[-1] = Span(span.item, merged[-1].start, max(span.end, merged[-1].end))
        elif span.end > span.start:
            merged.append(span)
    return merged


def snapped(problem: Problem, spans: Sequence[Span]) -> list[Span]:
    """Times that differ only by rounding noise made equal, and short decimals where they nearly are."""
    times = np.unique([time for span in spans for time in span[1:]])
    noise = min(SAME_MOMENT * times[-1], WORK_CRUMB * problem.work.min())
    # A cluster takes its latest time, so that nothing moves before its release.
    ends_cluster = np.append(np.diff(times) > noise, True)
    cluster = np.cumsum(ends_cluster) - ends_cluster
    latest = times[ends_cluster]
    short = np.array([float(f"{time:.10g}") for time in latest])
    is_close = np.abs(short - latest) <= np.minimum(TIDYING * latest, noise / 4)
    moved = dict(zip(times.tolist(), np.where(is_close, short, latest)[cluster].tolist(), strict=True))
    return joined(Span(item, moved[start], moved[end]) for item, start, end in spans)


def slots_of(spans: Sequence[Span]) -> list[Slot]:
    """The sets that a schedule runs through. Where rounding lets spans overlap, a sliver's set may not fit."""
    spans = [span for span in spans if span.end > span.start]  # late in a long schedule, a tiny task has no length
    events = [(end, False, item) for item, _, end in spans]
    events += [(start, True, item) for item, start, _ in spans]
    running: set[int] = set()
    slots = []
    for (time, is_start, item), (following, _, _) in pairwise(sorted(events)):
        if is_start:
            running.add(item)
        else:
            running.discard(item)
        if following > time and running:
            slots.append(Slot(tuple(sorted(running)), following - time))
    return slots


def pauses_of(spans: Sequence[Span], items: int) -> Ints:
    """Per item, its preemptions. The spans must be joined."""
    return np.maximum(np.bincount([span.item for span in spans], minlength=items) - 1, 0)
