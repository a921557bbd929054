"""Turns slots, which may give a task too much, into spans that give it exactly its work."""

import bisect
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.problem.program import Problem
from rcsviz.schedule.lists import list_schedule
from rcsviz.schedule.order import start_of_each
from rcsviz.schedule.spans import Slot, Span, joined

_NOISE = 1e-8  # of a task's work


def trimmed(problem: Problem, slots: Sequence[Slot], members: Sequence[Sequence[int]] | None = None) -> list[Span]:
    """Lay the slots out in order. Where an item of the slots stands for several like items of `problem`,
    `members` lists them. Work that the slots leave undone, through tolerances or an early stop, goes last."""
    supply: defaultdict[int, list[tuple[float, float, int]]] = defaultdict(list)
    times = start_of_each(problem, slots)
    for slot, (start, end) in zip(slots, times, strict=True):
        for item, count in Counter(slot.items).items():
            own = supply[item]
            if own and own[-1][1:] == (start, count):
                own[-1] = (own[-1][0], end, count)
            else:
                own.append((start, end, count))
    left = problem.work.tolist()
    row, speed = problem.row.tolist(), problem.speed.tolist()
    spans: list[Span] = []
    runs: list[Span] = []
    for item, own in supply.items():
        group = members[item] if members else [item]
        if len(group) > 1:
            spans += _share_out(own, {member: left[row[member]] for member in group})
        else:
            runs += (Span(group[0], start, end) for start, end, _ in own)
    for item, start, end in spans:
        left[row[item]] -= end - start
    # Keeping a task's most productive runs drops the most runs altogether.
    for item, start, end in sorted(runs, key=lambda run: (run.start - run.end) * speed[run.item]):
        noise = _NOISE * problem.work[row[item]]
        if left[row[item]] > noise:
            if (end - start) * speed[item] > left[row[item]] + noise:
                end = start + left[row[item]] / speed[item]
            left[row[item]] -= (end - start) * speed[item]
            spans.append(Span(item, start, end))
    return joined(spans + _make_up(problem, np.array(left), max((span.end for span in spans), default=0.0)))


def _share_out(supply: list[tuple[float, float, int]], durations: dict[int, float]) -> list[Span]:
    """Each task takes the times at which most places are still open, which never strands a later task."""
    levels: defaultdict[int, list[tuple[float, float]]] = defaultdict(list)
    for start, end, count in supply:
        levels[count].append((start, end))
    spans = []
    for item, duration in durations.items():
        taken, need, noise = [], duration, _NOISE * duration
        while need > noise and (count := max(levels, default=0)):
            start, end = levels[count].pop(0)
            is_last = end - start > need + noise
            if is_last:
                levels[count].insert(0, (start + need, end))
                end = start + need
            if not levels[count]:
                del levels[count]
            need = 0.0 if is_last else need - (end - start)  # a float may have lost the last piece
            taken.append((start, end, count))
        for start, end, count in taken:
            spans.append(Span(item, start, end))
            if count > 1 and end > start:
                _insert_joined(levels[count - 1], start, end)
    return spans


def _insert_joined(stretches: list[tuple[float, float]], start: float, end: float) -> None:
    at = bisect.bisect(stretches, (start, end))
    if at < len(stretches) and stretches[at][0] == end:
        end = stretches.pop(at)[1]
    if at and stretches[at - 1][1] == start:
        at -= 1
        start = stretches.pop(at)[0]
    stretches.insert(at, (start, end))


def _make_up(problem: Problem, left: Floats, after: float) -> list[Span]:
    rows = np.flatnonzero(left > 10 * _NOISE * problem.work)
    if not len(rows):
        return []
    rest = replace(problem, work=left, release=np.maximum(problem.release, after))
    size = problem.knapsack.shares[problem.fastest[rows]].sum(axis=1)
    return list_schedule(rest, problem.fastest[rows[np.argsort(-size, kind="stable")]])
