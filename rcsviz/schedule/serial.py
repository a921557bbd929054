"""The serial schedule for a list of tasks: each in turn gets the earliest room after its predecessors.

It works on all tasks, also those of no length. The room over time is a linked list of moments.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints, IntTable
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.model.precedences import waiting_for
from rcsviz.model.tolerances import WORK_NOISE
from rcsviz.problem.packing import Words, fits, shift_room
from rcsviz.problem.program import Problem
from rcsviz.schedule.spans import Span, joined


class Direction(NamedTuple):
    """Time forwards, or backwards with successors for predecessors and deliveries for releases."""

    starts: Ints  # of each task's entries in `before`
    before: Ints
    releases: Floats  # the distinct ones, ascending from 0
    release: Ints  # per task, its place among them
    delivery: Floats


class Network(NamedTuple):
    duration: Floats
    words: Words
    may_pause: Flag
    forwards: Direction
    backwards: Direction


class Profile(NamedTuple):
    time: Floats  # per moment, like the next two
    room: IntTable  # until the following one
    following: Ints  # -1 after the last
    ended: Ints  # per task, the moment of its end
    pieces: FloatTable  # task, start and end, for as many as there is room for


def network_of(problem: Problem, *, preemptive: bool) -> Network:
    instance = problem.instance
    size = len(instance.names)
    release, delivery = np.array(instance.dates, dtype=float).T.copy()

    def direction(before: list[list[int]], early: Floats, late: Floats) -> Direction:
        releases = np.union1d(early, 0.0)
        starts = np.cumsum([0, *map(len, before)])
        flat = np.array([other for others in before for other in others], dtype=np.int64)
        return Direction(starts, flat, releases, np.searchsorted(releases, early), late)

    words = problem.knapsack.words
    duration = np.zeros(size)
    duration[problem.task] = problem.work
    weights = np.zeros((size, words.weights.shape[1]), np.int64)
    weights[problem.task] = words.weights
    predecessors, successors, _ = instance.waiting or waiting_for(instance.names, ())
    return Network(
        duration,
        words._replace(weights=weights),
        np.full(size, preemptive, np.uint8),
        direction(predecessors, release, delivery),
        direction(successors, delivery, release),
    )


def serial_schedule(problem: Problem, network: Network, tasks: Ints) -> list[Span]:
    """Every task must come after its predecessors in `tasks`."""
    pieces, count = serial_pieces(network, tasks, 4 * len(tasks))
    if count > len(pieces):
        pieces, count = serial_pieces(network, tasks, count)
    pieces = pieces[:count]
    rows = np.searchsorted(problem.task, pieces[:, 0].astype(np.int64))
    return joined(map(Span, rows.tolist(), pieces[:, 1].tolist(), pieces[:, 2].tolist()))


@kernel
def serial_pieces(network: Network, tasks: Ints, most: int) -> tuple[FloatTable, int]:
    profile = empty_profile(network, most)
    return profile.pieces, lay_out(network, network.forwards, tasks, profile)[1]


@helper
def empty_profile(network: Network, pieces: int) -> Profile:
    size = len(network.duration)
    moments = size + max(len(network.forwards.releases), len(network.backwards.releases))
    room = np.empty((moments, len(network.words.room)), np.int64)
    return Profile(
        np.empty(moments), room, np.empty(moments, np.int64), np.empty(size, np.int64), np.empty((pieces, 3))
    )


@step
def lay_out(network: Network, direction: Direction, tasks: Ints, profile: Profile) -> tuple[float, int]:
    """Returns the last delivery and the number of pieces."""
    moments = len(direction.releases)
    pieces = 0
    value = 0.0
    for moment in range(moments):
        profile.time[moment] = direction.releases[moment]
        profile.following[moment] = moment + 1 if moment + 1 < moments else -1
        for w in range(len(network.words.room)):
            profile.room[moment, w] = network.words.room[w]
    for task in tasks:
        at = direction.release[task]
        for k in range(direction.starts[task], direction.starts[task + 1]):
            if profile.time[profile.ended[direction.before[k]]] > profile.time[at]:
                at = profile.ended[direction.before[k]]
        if network.duration[task]:
            if not network.may_pause[task]:
                at = _first_gap(network, profile, task, at)
            at, moments, pieces = _occupy(network, profile, task, at, moments, pieces)
        profile.ended[task] = at
        value = max(value, profile.time[at] + direction.delivery[task])
    return value, pieces


@step
def _first_gap(network: Network, profile: Profile, task: int, at: int) -> int:
    """The first moment from `at` on at which the task has room for all its duration."""
    start = at
    needed = network.duration[task] * (1 - WORK_NOISE)
    while profile.following[at] >= 0 and profile.time[at] - profile.time[start] < needed:
        is_free = fits(profile.room[at], network.words, task)
        at = profile.following[at]
        if not is_free:
            start = at
    return start


@step
def _occupy(network: Network, profile: Profile, task: int, at: int, moments: int, pieces: int) -> tuple[int, int, int]:
    """Run the task wherever it fits from `at` on. Returns the moment of its end, and the two new counts."""
    left = network.duration[task]
    noise = WORK_NOISE * left
    is_running = False
    while left > noise:
        following = profile.following[at]
        was_running = is_running
        is_running = fits(profile.room[at], network.words, task)
        if is_running:
            length = profile.time[following] - profile.time[at] if following >= 0 else np.inf
            if length > left + noise:
                following = moments
                _insert_moment(profile, following, at, profile.time[at] + left)
                moments += 1
            left -= length
            shift_room(profile.room[at], network.words, task, -1)
            if not was_running:
                pieces += 1
            if pieces <= len(profile.pieces):
                if not was_running:
                    profile.pieces[pieces - 1, 0] = task
                    profile.pieces[pieces - 1, 1] = profile.time[at]
                profile.pieces[pieces - 1, 2] = profile.time[following]
        at = following
    return at, moments, pieces


@step
def _insert_moment(profile: Profile, new: int, after: int, time: float) -> None:
    profile.time[new] = time
    for w in range(profile.room.shape[1]):
        profile.room[new, w] = profile.room[after, w]
    profile.following[new] = profile.following[after]
    profile.following[after] = new
