"""Turns slots, which may give a task too much, into spans that give it exactly its work."""

import bisect
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model.tolerances import PLAN_TOLERANCE, WORK_CRUMB
from rcsviz.problem.program import Problem
from rcsviz.schedule.lists import list_schedule
from rcsviz.schedule.spans import Slot, Span, joined

_Supply = list[tuple[float, float, int]]
"""When an item runs: from, until, and in how many copies."""


def trimmed(problem: Problem, slots: Sequence[Slot], members: Sequence[Sequence[int]] | None = None) -> list[Span]:
    """Lay the slots out in order. Where an item of the slots stands for several like items of `problem`,
    `members` lists them. Work that the slots leave undone, through tolerances or an early stop, goes last."""
    left = problem.work.tolist()
    row = problem.row.tolist()
    speed = problem.speed.tolist()
    spans: list[Span] = []
    runs: list[Span] = []
    for item, supply in _supplies(problem, slots).items():
        group = members[item] if members else [item]
        if len(group) > 1:
            spans += _share_out(supply, {member: left[row[member]] for member in group})
        else:
            runs += (Span(group[0], start, end) for start, end, _ in supply)
    for item, start, end in spans:
        left[row[item]] -= end - start
    # Keeping a task's most productive runs drops the most runs altogether.
    for item, start, end in sorted(runs, key=lambda run: (run.start - run.end) * speed[run.item]):
        crumb = WORK_CRUMB * problem.work[row[item]]
        if left[row[item]] > crumb:
            if (end - start) * speed[item] > left[row[item]] + crumb:
                end = start + left[row[item]] / speed[item]
            left[row[item]] -= (end - start) * speed[item]
            spans.append(Span(item, start, end))
    length = max((span.end for span in spans), default=0.0)
    return joined(spans + _make_up(problem, np.array(left), length))


def _supplies(problem: Problem, slots: Sequence[Slot]) -> dict[int, _Supply]:
    """Each slot starts as early as its tasks' releases allow."""
    release = problem.release[problem.row].tolist()
    supplies: defaultdict[int, _Supply] = defaultdict(list)
    end = 0.0
    for slot in slots:
        start = end
        if problem.has_dates:
            start = max([start, *(release[item] for item in slot.items)])
        end = start + slot.length
        for item, count in Counter(slot.items).items():
            supply = supplies[item]
            if supply and supply[-1][1:] == (start, count):
                supply[-1] = (supply[-1][0], end, count)
            else:
                supply.append((start, end, count))
    return supplies


def _share_out(supply: _Supply, durations: dict[int, float]) -> list[Span]:
    """Each task takes the times at which most places are still open, which never strands a later task."""
    levels: defaultdict[int, list[tuple[float, float]]] = defaultdict(list)
    for start, end, count in supply:
        levels[count].append((start, end))
    spans = []
    for item, duration in durations.items():
        taken: _Supply = []
        need = duration
        crumb = WORK_CRUMB * duration
        while need > crumb and levels:
            count = max(levels)
            start, end = levels[count].pop(0)
            if end - start > need + crumb:
                levels[count].insert(0, (start + need, end))
                end = start + need
                need = 0.0  # not by subtracting: a float may have lost this last piece
            else:
                need -= end - start
            if not levels[count]:
                del levels[count]
            taken.append((start, end, count))
        for start, end, count in taken:
            spans.append(Span(item, start, end))
            if count > 1 and end > start:
                _insert_joined(levels[count - 1], start, end)
    return spans


def _insert_joined(stretches: list[tuple[float, float]], start: float, end: float) -> None:
    place = bisect.bisect(stretches, (start, end))
    if place < len(stretches) and stretches[place][0] == end:
        end = stretches.pop(place)[1]
    if place and stretches[place - 1][1] == start:
        place -= 1
        start = stretches.pop(place)[0]
    stretches.insert(place, (start, end))


def _make_up(problem: Problem, left: Floats, after: float) -> list[Span]:
    rows = np.flatnonzero(left > PLAN_TOLERANCE / 2 * problem.work)
    if not len(rows):
        return []
    rest = replace(problem, work=left, release=np.maximum(problem.release, after))
    size = problem.knapsack.shares[problem.fastest[rows]].sum(axis=1)
    return list_schedule(rest, problem.fastest[rows[np.argsort(-size, kind="stable")]])
