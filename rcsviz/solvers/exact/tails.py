"""With releases, only a schedule's last busy stretch sets its length. That is a far smaller problem."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.problem.program import Problem
from rcsviz.schedule.spans import Span, joined

_TASKS = (30, 60, 120)


def redone(problem: Problem, spans: list[Span], solve: Callable[[Problem], list[Span]]) -> Iterator[list[Span]]:
    """The schedule with ever longer tails solved afresh, up to half of the tasks. Each task must have one item."""
    ends = last_ends(problem, spans)
    for count in (own for own in _TASKS if 2 * own <= problem.rows):
        cut = float(ends[-count - 1])
        left = work_after(problem, spans, cut)
        rows = np.flatnonzero(left > 1e-8 * problem.work)
        if len(rows) and left[rows].min() > 1e-7 * cut:
            dates = np.maximum(problem.release[rows], cut), problem.delivery[rows]
            tail = solve(replace(problem.part(rows, left), release=dates[0], delivery=dates[1]))
            yield joined(head(spans, cut) + [Span(int(rows[k]), begin, to) for k, begin, to in tail])


def last_ends(problem: Problem, spans: list[Span]) -> Floats:
    """When each task is done, in rising order."""
    row, _, end = (np.array(column) for column in zip(*spans, strict=True))
    finish = np.zeros(problem.rows)
    np.maximum.at(finish, row, end)
    return np.sort(finish)


def work_after(problem: Problem, spans: list[Span], cut: float) -> Floats:
    row, start, end = (np.array(column) for column in zip(*spans, strict=True))
    return np.bincount(row, np.maximum(end - np.maximum(start, cut), 0.0), problem.rows).astype(float)


def head(spans: list[Span], cut: float) -> list[Span]:
    return [Span(item, begin, min(to, cut)) for item, begin, to in spans if begin < cut]
