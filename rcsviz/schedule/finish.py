"""The last steps from spans to pieces."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.model import Piece
from rcsviz.problem.program import Problem, concave_hulls
from rcsviz.schedule.anneal import anneal
from rcsviz.schedule.lists import start_times
from rcsviz.schedule.place import placed
from rcsviz.schedule.polish import polished
from rcsviz.schedule.spans import Span, joined, pauses_of, snapped, value_of

KERNELS = (start_times, anneal, concave_hulls)
_TINY = 1e-9  # of the makespan
_TURNS_IN_ORDER = 4
_MOST_LATE_SPANS = 5_000  # for a search after the deadline


def finished(
    problem: Problem, spans: Sequence[Span], effort: float, deadline: Stop, *, stay_put: bool = False
) -> tuple[Piece, ...]:
    """`effort` scales the search for fewer preemptions; 0 skips it. Past the `deadline`, this raises
    `TooManyMovesError` sooner than take long."""
    tidy = tidied(problem, spans, effort, deadline)
    if problem.instance.unbroken and pauses_of(tidy, problem.rows)[problem.whole].any():
        tidy = tidied(problem, spans, 0.0, deadline)
    return placed(problem, tidy, deadline, stay_put=stay_put)


def tidied(problem: Problem, spans: Sequence[Span], effort: float, deadline: Stop) -> list[Span]:
    """With no more preemptions in all."""
    if deadline.is_set() and len(spans) > _MOST_LATE_SPANS:
        effort = 0.0
    if problem.order is not None:
        return _polished_in_order(problem, spans, effort, deadline)
    # Late in a long schedule, a float cannot hold the length of a tiny task. Those go first, one by one.
    tiny = (problem.work < _TINY * value_of(problem, spans)) & (not problem.has_dates)
    if not tiny.any():
        return polished(problem, spans, effort)
    rows = np.flatnonzero(tiny)[np.argsort(problem.work[tiny])]
    ends = np.cumsum(problem.work[rows]).tolist()
    first = list(map(Span, problem.fastest[rows].tolist(), [0.0, *ends[:-1]], ends))
    others = replace(problem, work=np.where(tiny, np.inf, problem.work))
    rest = polished(others, [span for span in spans if not tiny[problem.row[span.item]]], effort)
    later = [Span(item, start + ends[-1], end + ends[-1]) for item, start, end in rest]
    return joined(first + later)


def _polished_in_order(problem: Problem, spans: Sequence[Span], effort: float, deadline: Stop) -> list[Span]:
    """Give each task a window that keeps the precedences, and treat those as dates. The slack between two tasks
    goes to the earlier and the later one in turn."""
    waiting, size = problem.instance.waiting, len(problem.instance.names)
    assert waiting is not None
    spans, nothing = snapped(problem, spans), [0.0] * size

    def latest_before(times: Floats) -> Floats:
        own = waiting.earliest(np.bincount(problem.task, times, size).tolist(), nothing)
        return np.array([max((own[k] for k in waiting.predecessors[task]), default=0.0) for task in problem.task])

    def earliest_after(times: Floats, last: float) -> Floats:
        negated = np.full(size, -last)
        negated[problem.task] = -times
        own = waiting.following(negated.tolist(), nothing)
        return -np.array([max((own[k] for k in waiting.successors[task]), default=-last) for task in problem.task])

    for turn in range(_TURNS_IN_ORDER if effort and len(spans) > problem.rows else 0):
        value, (item, start, end) = value_of(problem, spans), np.array(spans).T
        firsts = np.searchsorted(item, np.arange(problem.rows))
        if turn % 2:
            closes = np.minimum(earliest_after(start[firsts], value), value - problem.delivery)
            opens = np.maximum(latest_before(closes), problem.release)
        else:
            opens = np.maximum(latest_before(np.maximum.reduceat(end, firsts)), problem.release)
            closes = np.minimum(earliest_after(opens, value), value - problem.delivery)
        spans = polished(replace(problem, release=opens, delivery=value - closes), spans, effort / 2)
        if deadline.is_set() and len(spans) > _MOST_LATE_SPANS / 10:
            break
    return list(spans)
