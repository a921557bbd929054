"""The last steps from spans to pieces."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcsviz.compiled.stop import Stop
from rcsviz.model import Piece
from rcsviz.problem.program import Problem, concave_hulls
from rcsviz.schedule.anneal import anneal
from rcsviz.schedule.lists import start_times
from rcsviz.schedule.place import placed
from rcsviz.schedule.polish import polished
from rcsviz.schedule.spans import Span, joined, value_of

KERNELS = (start_times, anneal, concave_hulls)
_TINY = 1e-9  # of the makespan
_MOST_LATE_SPANS = 5_000  # for a search after the deadline


def finished(problem: Problem, spans: Sequence[Span], effort: float, deadline: Stop) -> tuple[Piece, ...]:
    """`effort` scales the search for fewer preemptions; 0 skips it. Past the `deadline`, this raises
    `TooManyMovesError` sooner than take long."""
    if deadline.is_set() and len(spans) > _MOST_LATE_SPANS:
        effort = 0.0
    # Late in a long schedule, a float cannot hold the length of a tiny task. Those go first, one by one.
    tiny = (problem.work < _TINY * value_of(problem, spans)) & (not problem.has_dates)
    if not tiny.any():
        return placed(problem, polished(problem, spans, effort), deadline)
    rows = np.flatnonzero(tiny)[np.argsort(problem.work[tiny])]
    ends = np.cumsum(problem.work[rows]).tolist()
    first = list(map(Span, problem.fastest[rows].tolist(), [0.0, *ends[:-1]], ends))
    others = replace(problem, work=np.where(tiny, np.inf, problem.work))
    rest = polished(others, [span for span in spans if not tiny[problem.row[span.item]]], effort)
    later = [Span(item, start + ends[-1], end + ends[-1]) for item, start, end in rest]
    return placed(problem, joined(first + later), deadline)
