"""The last steps from spans to pieces."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.model import Piece
from rcsviz.model.tolerances import TIME_NOISE
from rcsviz.problem.program import Problem, concave_hulls
from rcsviz.schedule.anneal import anneal
from rcsviz.schedule.checks import admit_in_turn, first_clash
from rcsviz.schedule.lists import start_times
from rcsviz.schedule.place import placed
from rcsviz.schedule.polish import polished
from rcsviz.schedule.spans import Span, columns_of, joined, pauses_of, snapped, value_of
from rcsviz.schedule.tuning import FINISHING

KERNELS = (start_times, first_clash, admit_in_turn, anneal, concave_hulls)
"""What any run may need, whatever its strategies."""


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
    if deadline.is_set() and len(spans) > FINISHING.most_late_spans:
        effort = 0.0
    if problem.order is not None:
        return _polished_in_order(problem, spans, effort, deadline)
    is_tiny = problem.work < TIME_NOISE * value_of(problem, spans)
    if problem.has_dates or not is_tiny.any():
        return polished(problem, spans, effort)

    # Late in a long schedule, a float cannot hold the length of a tiny task. Those go first, one by one.
    tiny_rows = np.flatnonzero(is_tiny)[np.argsort(problem.work[is_tiny])]
    ends = np.cumsum(problem.work[tiny_rows]).tolist()
    first = list(map(Span, problem.fastest[tiny_rows].tolist(), [0.0, *ends[:-1]], ends))
    others = replace(problem, work=np.where(is_tiny, np.inf, problem.work))
    rest = polished(others, [span for span in spans if not is_tiny[problem.row[span.item]]], effort)
    later = [Span(item, start + ends[-1], end + ends[-1]) for item, start, end in rest]
    return joined(first + later)


def _polished_in_order(problem: Problem, spans: Sequence[Span], effort: float, deadline: Stop) -> list[Span]:
    """The tasks' windows count as their dates."""
    spans = snapped(problem, spans)
    if not effort or len(spans) <= problem.rows:
        return spans
    for turn in range(FINISHING.turns_in_order):
        opens, closes = windows_in_order(problem, spans, turn)
        value = value_of(problem, spans)
        spans = polished(replace(problem, release=opens, delivery=value - closes), spans, effort / 2)
        if deadline.is_set() and len(spans) > FINISHING.most_late_spans_in_order:
            break
    return spans


def windows_in_order(problem: Problem, spans: Sequence[Span], turn: int) -> tuple[Floats, Floats]:
    """Per row, from when to when it may run without breaking a precedence, whatever the others do in theirs.

    The slack between two tasks goes to the earlier and the later one in turn. The spans must be joined.
    """
    value = value_of(problem, spans)
    item, start, end = columns_of(spans)
    firsts = np.searchsorted(item, np.arange(problem.rows))
    if turn % 2:
        closes = _closings(problem, start[firsts], value)
        return _openings(problem, closes), closes
    opens = _openings(problem, np.maximum.reduceat(end, firsts))
    return opens, _closings(problem, opens, value)


def _openings(problem: Problem, ends: Floats) -> Floats:
    """Per row, when it may start if the rows end at these times."""
    waiting = problem.instance.waiting
    assert waiting is not None
    size = len(problem.instance.names)
    ended = waiting.earliest(np.bincount(problem.task, ends, size).tolist(), [0.0] * size)
    latest = [max((ended[other] for other in waiting.predecessors[task]), default=0.0) for task in problem.task]
    return np.maximum(latest, problem.release)


def _closings(problem: Problem, starts: Floats, value: float) -> Floats:
    """Per row, when it must end if the rows start at these times. Negating the times makes it a longest path."""
    waiting = problem.instance.waiting
    assert waiting is not None
    size = len(problem.instance.names)
    negated = np.full(size, -value)
    negated[problem.task] = -starts
    begun = waiting.following(negated.tolist(), [0.0] * size)
    earliest = [-max((begun[other] for other in waiting.successors[task]), default=-value) for task in problem.task]
    return np.minimum(earliest, value - problem.delivery)
