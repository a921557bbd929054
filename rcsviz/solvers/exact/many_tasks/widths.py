"""Malleable tasks, made rigid for a target length.

To end by then on the fewest processors, a task mixes two of its widths. It holds the narrower one throughout, and
the rest for a share of the time. Those extras are rigid tasks of a few sizes, in the room that is left.
"""

import math
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from rcsviz.model.tolerances import TIME_NOISE
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Problem
from rcsviz.proofs.bounds import simple_bound
from rcsviz.schedule.lists import good_list_schedules
from rcsviz.schedule.spans import Span, joined, value_of
from rcsviz.schedule.wraparound import fluid, item_widths
from rcsviz.solvers.exact.many_tasks.classes import ClassSolver
from rcsviz.solvers.search import Search


def fit_widths(search: Search) -> None:
    """Try targets that close in on the shortest one that can be met."""
    problem, best, tuning = search.problem, search.best, search.tuning.widths
    low = target = max(best.bound.value, fluid(problem).length)
    best.offer(_for_target(problem, target, partial(_listed, search, target)))
    search.report()
    for _ in range(tuning.trials):
        spans = _for_target(problem, target, partial(_packed, search, target))
        best.offer(spans)
        search.report()
        if not spans or value_of(problem, spans) > target * (1 + tuning.gap):
            low = target
        if search.is_over or best.value <= low * (1 + tuning.gap):
            return
        target = (low + min(best.value, tuning.widest_bracket * low)) / 2


def _for_target(problem: Problem, target: float, pack: Callable[[Problem], list[Span]]) -> list[Span] | None:
    """None if there are no extras, or if one of them is wider than the room."""
    mix = fluid(problem, target)
    width = item_widths(problem)
    is_whole = mix.share > 1 - TIME_NOISE
    base = np.where(is_whole, mix.upper, mix.lower)
    room = int(problem.knapsack.capacity[0] - width[base].sum())
    mixing = np.flatnonzero(~is_whole)
    needs = (width[mix.upper] - width[base])[mixing]
    if not len(mixing) or needs.max() > room:
        return None
    extras = replace(
        problem,
        task=problem.task[mixing],
        work=mix.share[mixing] * target,
        release=np.zeros(len(mixing)),
        delivery=np.zeros(len(mixing)),
        row=np.arange(len(mixing)),
        speed=np.ones(len(mixing)),
        width=needs,
        packing=Packing.of(needs[:, None].copy(), np.array([room])),
    )
    wide: defaultdict[int, list[Span]] = defaultdict(list)
    for extra, start, end in sorted(pack(extras)):
        row = int(mixing[extra])
        wide[row].append(Span(int(mix.upper[row]), start, end))
    spans = [span for of_a_row in wide.values() for span in of_a_row]
    for row in np.flatnonzero(base >= 0).tolist():
        spans += _between(problem, wide[row], int(base[row]), TIME_NOISE * target)
    return joined(spans)


def _between(problem: Problem, wide: list[Span], narrow: int, noise: float) -> list[Span]:
    """The rest of a task's work on its narrow item, in the gaps between its wide spans."""
    done = sum((end - start) * problem.speed[item] for item, start, end in wide)
    need = float((problem.work[problem.row[narrow]] - done) / problem.speed[narrow])
    opens = [0.0, *(span.end for span in wide)]
    closes = [*(span.start for span in wide), math.inf]
    spans = []
    for start, end in zip(opens, closes, strict=True):
        if need > noise:
            spans.append(Span(narrow, start, min(end, start + need)))
        need -= end - start
    return spans


def _listed(search: Search, target: float, extras: Problem) -> list[Span]:
    return good_list_schedules(extras, target, search.stop)[0]


def _packed(search: Search, target: float, extras: Problem) -> list[Span]:
    listed = _listed(search, target, extras)
    if value_of(extras, listed) <= target:
        return listed
    bound = simple_bound(extras, search.stop)
    enough = bound._replace(value=max(bound.value, target))
    solver = ClassSolver(search.tuning, search.seed, search.stop)
    by_classes = solver.solve(extras, enough, search.tuning.widths.gap).spans(extras)
    if by_classes and value_of(extras, by_classes) < value_of(extras, listed):
        return by_classes
    return listed
