"""Malleable tasks, made rigid for a target length.

To end by then on the fewest processors, a task mixes two of its widths. It holds the narrower one throughout, and
the rest for a share of the time. Those extras are rigid tasks of a few sizes, in the room that is left.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from rcsviz.compiled.stop import Stop
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Problem
from rcsviz.proofs.bounds import simple_bound
from rcsviz.schedule.lists import good_list_schedules
from rcsviz.schedule.spans import Span, joined, value_of
from rcsviz.schedule.wraparound import fluid
from rcsviz.solvers.exact import classes

_FEWEST_TASKS = 30
_TRIALS = 8
_CLOSE_ENOUGH = 1.0002


def suits(problem: Problem, value: float) -> bool:
    packing = problem.knapsack
    is_plain = packing.has_choices and packing.dimensions == 1 and not problem.has_dates
    return is_plain and problem.rows >= _FEWEST_TASKS and bool(problem.work.min() >= 1e-7 * value)


def fitted(problem: Problem, low: float, high: float, seed: int, stop: Stop) -> Iterator[list[Span]]:
    """Schedules for targets between `low` and `high`, which close in on the shortest one that can be met."""
    low = target = max(low, fluid(problem).length)
    if at_once := _for_target(problem, target, lambda extras: good_list_schedules(extras, low, stop)[0]):
        yield at_once
    for _ in range(_TRIALS):
        spans = _for_target(problem, target, partial(_packed, target=target, seed=seed, stop=stop))
        length = value_of(problem, spans) if spans else np.inf
        if spans:
            yield spans
        low, high = (target if length > target * _CLOSE_ENOUGH else low), min(high, length)
        if stop.is_set() or high <= low * _CLOSE_ENOUGH:
            return
        target = low + (min(high, 1.1 * low) - low) / 2


def _for_target(problem: Problem, target: float, pack: Callable[[Problem], list[Span]]) -> list[Span] | None:
    mix, width = fluid(problem, target), np.append(problem.knapsack.weights[:, 0], 0)
    is_whole = mix.share > 1 - 1e-9
    base, extra = np.where(is_whole, mix.upper, mix.lower), np.flatnonzero(~is_whole)
    room, needs = int(problem.knapsack.capacity[0] - width[base].sum()), (width[mix.upper] - width[base])[extra]
    if not len(extra) or needs.max() > room:
        return None
    zeros, numbers = np.zeros(len(extra)), np.arange(len(extra))
    extras = replace(
        problem,
        task=problem.task[extra],
        work=mix.share[extra] * target,
        release=zeros,
        delivery=zeros,
        row=numbers,
        speed=zeros + 1,
        width=needs,
        packing=Packing.of(needs[:, None].copy(), np.array([room])),
    )
    wide: defaultdict[int, list[tuple[float, float]]] = defaultdict(list)
    for k, start, end in sorted(pack(extras)):
        wide[int(extra[k])].append((start, end))
    spans = [Span(int(mix.upper[row]), start, end) for row, own in wide.items() for start, end in own]
    for row in np.flatnonzero(base >= 0).tolist():
        done = sum(end - start for start, end in wide[row]) * problem.speed[mix.upper[row]]
        need, now = float((problem.work[row] - done) / problem.speed[base[row]]), 0.0
        for start, end in [*wide[row], (np.inf, np.inf)]:
            if need > 1e-9 * target:
                spans.append(Span(int(base[row]), now, min(start, now + need)))
            need, now = need - (start - now), end
    return joined(spans)


def _packed(extras: Problem, target: float, seed: int, stop: Stop) -> list[Span]:
    listed = good_list_schedules(extras, target, stop)[0]
    if value_of(extras, listed) <= target:
        return listed
    bound = simple_bound(extras, stop)
    bound = bound._replace(value=max(bound.value, target))
    solved = classes.by_classes(extras, bound, _CLOSE_ENOUGH, lambda *_: None, seed, stop)
    return min(
        listed, classes.spans_of(extras, solved) if solved.slots else listed, key=lambda own: value_of(extras, own)
    )
