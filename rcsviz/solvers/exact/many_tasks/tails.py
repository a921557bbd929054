"""With releases, only a schedule's last busy stretch sets its length. That is a far smaller problem."""

from dataclasses import replace

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model.tolerances import SHORTEST_SHARE, WORK_CRUMB
from rcsviz.problem.program import Problem
from rcsviz.proofs.bounds import Bound
from rcsviz.schedule.spans import Span, columns_of, joined
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.search import Search


def solve_afresh(search: Search) -> None:
    """Ever longer tails of the best schedule, up to half of the tasks."""
    spans = search.best.spans
    ends = last_ends(search.problem, spans)
    for size in search.tuning.dispatching.tail_sizes:
        if search.is_over or 2 * size > search.problem.rows:
            return
        search.best.offer(redone_after(search, spans, float(ends[-size - 1])))
        search.report()


def redone_after(search: Search, spans: list[Span], cut: float) -> list[Span] | None:
    """None if nothing runs after the cut, or a part that is too short to place. Each task must have one item."""
    problem = search.problem
    left = work_after(problem, spans, cut)
    rows = np.flatnonzero(left > WORK_CRUMB * problem.work)
    if not len(rows) or left[rows].min() <= SHORTEST_SHARE * cut:
        return None
    release = np.maximum(problem.release[rows], cut)
    tail_search = replace(
        search,
        problem=replace(problem.part(rows, left), release=release, delivery=problem.delivery[rows]),
        monitor=Monitor(search.stop, on_progress=search.heartbeat),
        start=None,
        given_bound=Bound(search.best.bound.value, np.zeros(len(rows))),
    )
    tail = [Span(int(rows[item]), start, end) for item, start, end in tail_search.run().spans]
    return joined(head(spans, cut) + tail)


def last_ends(problem: Problem, spans: list[Span]) -> Floats:
    """When each task is done, in rising order."""
    row, _, end = columns_of(spans)
    finish = np.zeros(problem.rows)
    np.maximum.at(finish, row, end)
    return np.sort(finish)


def work_after(problem: Problem, spans: list[Span], cut: float) -> Floats:
    row, start, end = columns_of(spans)
    return np.bincount(row, np.maximum(end - np.maximum(start, cut), 0.0), problem.rows).astype(float)


def head(spans: list[Span], cut: float) -> list[Span]:
    return [Span(item, start, min(end, cut)) for item, start, end in spans if start < cut]
