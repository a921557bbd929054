"""List schedules, which never preempt: quick first answers, and the paper's brackets for the optimum."""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, Ints
from rcsviz.compiled.kernels import kernel, step
from rcsviz.compiled.stop import Stop, halted
from rcsviz.model.tolerances import LP_NOISE
from rcsviz.problem.packing import Words, fits, shift_room
from rcsviz.problem.program import Problem
from rcsviz.schedule.spans import Span, value_of

_PATIENCE = 40_000_000  # looks at a word after a stop: about a quarter of a second
_HASTY_LOOKS = 200  # waiting items that an event looks at from then on


def list_schedule(problem: Problem, items: Ints, stop: Stop | None = None) -> list[Span]:
    """Whenever something ends or is released, start every waiting item that fits, in the order given.
    If that takes long after a `stop`, it goes on with only the first few that wait."""
    rows = problem.row[items]
    times = problem.work[rows] / problem.speed[items]
    release = problem.release[rows]
    jobs = Jobs(items, times, release, np.sort(release))
    limits = Limits(problem.knapsack.words, problem.conflicts.starts, problem.conflicts.neighbours)
    starts = start_times(jobs, limits, (stop or Stop()).flag)
    return list(map(Span, items.tolist(), starts.tolist(), (starts + times).tolist()))


class Jobs(NamedTuple):
    """In the order of the list."""

    item: Ints
    time: Floats
    release: Floats
    releases_in_order: Floats


class Limits(NamedTuple):
    words: Words
    starts: Ints  # of each item's neighbours
    neighbours: Ints


@kernel
def start_times(jobs: Jobs, limits: Limits, halt: Flag) -> Floats:
    size = len(jobs.item)
    words = limits.words
    starts = np.empty(size)
    room = words.room.copy()
    blocked = np.zeros(len(limits.starts), np.int64)  # per item, its running neighbours
    running = np.empty(size, np.int64)
    running_count = 0
    waiting = np.empty(size, np.int64)  # the first `listed` places are in use; -1 marks a job that has started
    listed = waiting_count = size
    # The first word of each waiting item, side by side: scanning these alone rules out nearly all.
    first_words = np.empty(size, np.int64)
    guards = words.guard[0]
    never_fitting = (room[0] & ~guards) + 1
    for k in range(size):
        waiting[k] = k
        first_words[k] = words.weights[jobs.item[k], 0]
    released = 0
    patience = _PATIENCE
    now = 0.0
    while waiting_count:
        free = room[0]
        looks = 0
        for place in range(listed):
            if (free - first_words[place]) & guards != guards:
                continue
            k = waiting[place]
            if k < 0 or jobs.release[k] > now:
                continue
            looks += 1
            if patience < 0 and looks > _HASTY_LOOKS and running_count:
                break
            if not blocked[jobs.item[k]] and fits(room, words, jobs.item[k]):
                _occupy(jobs.item[k], 1, limits, room, blocked)
                free = room[0]
                starts[k] = now
                running[running_count] = k
                running_count += 1
                waiting[place] = -1
                first_words[place] = never_fitting
                waiting_count -= 1
        if halted(halt):
            patience -= looks * len(room)
        if 8 * waiting_count < 7 * listed:
            listed = _close_gaps(waiting, first_words, listed)

        while released < size and jobs.releases_in_order[released] <= now:
            released += 1
        now = jobs.releases_in_order[released] if released < size else np.inf
        for k in running[:running_count]:
            now = min(now, starts[k] + jobs.time[k])
        kept = 0
        for k in running[:running_count]:
            if starts[k] + jobs.time[k] <= now:
                _occupy(jobs.item[k], -1, limits, room, blocked)
            else:
                running[kept] = k
                kept += 1
        running_count = kept
    return starts


@step
def _occupy(item: int, sign: int, limits: Limits, room: Ints, blocked: Ints) -> None:
    shift_room(room, limits.words, item, -sign)
    for entry in range(limits.starts[item], limits.starts[item + 1]):
        blocked[limits.neighbours[entry]] += sign


@step
def _close_gaps(waiting: Ints, first_words: Ints, listed: int) -> int:
    kept = 0
    for place in range(listed):
        if waiting[place] >= 0:
            waiting[kept], first_words[kept] = waiting[place], first_words[place]
            kept += 1
    return kept


def _leanest(problem: Problem) -> Ints:
    """Each row's item that takes the least room for its work."""
    area = problem.knapsack.shares.sum(axis=1) / problem.speed
    least = np.minimum.reduceat(area, np.searchsorted(problem.row, np.arange(problem.rows)))
    lean = np.flatnonzero(area == least[problem.row])
    return lean[np.searchsorted(problem.row[lean], np.arange(problem.rows))]


def shelves(problem: Problem, processors: int) -> list[Span]:
    """Parallel tasks by falling time, in groups that start together. Placing them never moves a task."""
    items = _leanest(problem)
    times = problem.work / problem.speed[items]
    spans = []
    start, end = 0.0, 0.0
    room = 0
    for row in np.argsort(-times, kind="stable").tolist():
        item, time = int(items[row]), float(times[row])
        if problem.width[item] > room:
            start, end = end, end + time
            room = processors
        room -= int(problem.width[item])
        spans.append(Span(item, start, start + time))
    return spans


def _priorities(problem: Problem) -> Iterator[Ints]:
    choices = [problem.fastest]
    if problem.knapsack.has_choices:
        choices.insert(0, _leanest(problem))
    for items in choices:
        times = problem.work / problem.speed[items]
        size = problem.knapsack.shares[items].sum(axis=1)
        if problem.graph is not None:
            size = np.bincount(problem.graph.tails, times[problem.graph.neighbours], problem.rows).astype(float)
        if problem.has_dates:
            yield items[np.lexsort((-size, -problem.delivery))]
        yield items[np.lexsort((-times, -size))]
        yield items[np.lexsort((-size, -times - problem.delivery))]
        yield items[np.argsort(-size * times, kind="stable")]


def good_list_schedules(problem: Problem, enough: float = 0.0, stop: Stop | None = None) -> list[list[Span]]:
    """List schedules for a few priority rules, shortest first. It ends early at one of length `enough`."""
    found = []
    for items in _priorities(problem):
        spans = list_schedule(problem, items, stop)
        value = value_of(problem, spans)
        found.append((value, spans))
        if value <= enough * (1 + LP_NOISE) or (stop and stop.is_set()):
            break
    return [spans for _, spans in sorted(found, key=lambda pair: pair[0])]


def longest_task_first(problem: Problem) -> list[Span]:
    """The list schedule by falling duration. With one resource it is at most 3 times the preemptive optimum."""
    return list_schedule(problem, problem.fastest[np.argsort(-problem.work, kind="stable")])


def modified_list_schedule(problem: Problem) -> list[Span]:
    """Section 3: start tasks while every resource has some left, then move those that overpacked to the end.

    The overpacked schedule is at most (s + 1) times the preemptive optimum. A task that overpacks a
    resource runs in full later, by itself or with others that fit.
    """
    packing = problem.knapsack
    weights = packing.weights[problem.fastest]
    room = packing.capacity.copy()
    running: list[tuple[float, int]] = []
    spans = []
    overpacked = []
    now = 0.0
    for row in np.argsort(-problem.work, kind="stable").tolist():
        while (room <= 0).any():
            now, ended = heapq.heappop(running)
            room += weights[ended]
        room -= weights[row]
        heapq.heappush(running, (now + problem.work[row], row))
        if (room < 0).any():
            overpacked.append(problem.fastest[row])
        else:
            spans.append(Span(int(problem.fastest[row]), now, now + float(problem.work[row])))
    length = value_of(problem, spans)
    moved = list_schedule(problem, np.array(overpacked, dtype=np.int64))
    return spans + [Span(item, length + start, length + end) for item, start, end in moved]


class Bracket(NamedTuple):
    low: float
    high: float
    rule: str
    spans: list[Span]


def bracket(problem: Problem, proved: float) -> Bracket:
    """Where the binary search on r starts. The paper's low end is used only as far as the bound `proved`
    confirms it, so the bracket holds for every instance."""
    dimensions = problem.knapsack.dimensions
    is_rigid = problem.packing is not None and not problem.packing.has_choices
    if is_rigid and dimensions != 1:
        rule = "modified list schedule"
        spans = modified_list_schedule(problem)
    else:
        rule = "longest task first"
        spans = longest_task_first(problem)
    ratio = 2 * dimensions + 1 if is_rigid else problem.rows
    high = value_of(problem, spans)
    return Bracket(min(high / ratio, proved), high, rule, spans)
