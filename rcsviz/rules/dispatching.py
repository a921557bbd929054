"""List scheduling: whenever a task ends or becomes ready, start the first ones in the list that fit.

The rules differ in how they sort the list, and in whether an urgent task interrupts others.
"""

import heapq
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.model.numbers import exact, plural, show
from rcsviz.problem.order import Bools
from rcsviz.rules.decisions import Decision, Play
from rcsviz.rules.jobs import Jobs
from rcsviz.rules.machines import Machines, named

_ENDS, _BECOMES_READY = range(2)
_SHAPES = {"complete": "", "line": " side by side", "hypercube": " in one subcube"}


def by_list(jobs: Jobs, order: Sequence[int]) -> Play:
    return _Dispatcher(jobs, order, lambda task: "is first in the list").play()


def by_duration(jobs: Jobs, order: Sequence[int]) -> Play:
    return _by_most(jobs, order, jobs.durations, "is the longest")


def by_path(jobs: Jobs, order: Sequence[int]) -> Play:
    paths = [duration + tail for duration, tail in zip(jobs.durations, jobs.tails, strict=True)]
    return _by_most(jobs, order, paths, "has the longest path to the end")


def by_delivery(jobs: Jobs, order: Sequence[int]) -> Play:
    merit = "has the longest path after it" if jobs.instance.links else "has the largest delivery time"
    return _by_most(jobs, order, jobs.tails, merit, interrupts=True)


def _by_most(jobs: Jobs, order: Sequence[int], amounts: Sequence[int], merit: str, *, interrupts: bool = False) -> Play:
    order = sorted(order, key=lambda task: -amounts[task])
    urgencies = amounts if interrupts else None
    return _Dispatcher(jobs, order, lambda task: f"{merit} ({jobs.text(amounts[task])})", urgencies).play()


class _Running(NamedTuple):
    start: int
    machines: tuple[int, ...] | None
    decision: int  # the one that started it, and that gets its piece


class _Dispatcher:
    """The arrays are by place in the list, so the first that fits is the one with the lowest index."""

    def __init__(
        self, jobs: Jobs, order: Sequence[int], merit: Callable[[int], str], urgencies: Sequence[int] | None = None
    ) -> None:
        """`merit` says why a task is where it is in the list. A task interrupts those of lower urgency."""
        self._jobs, self._instance, self._merit = jobs, jobs.instance, merit
        self._order = order
        self._list = [task for task in order if jobs.durations[task]]
        self._place = {task: place for place, task in enumerate(self._list)}
        size = len(self._list)

        fits_a_word = all(max(capacity, sum(held)) < 2**62 for capacity, held in jobs.limits)
        number = np.int64 if fits_a_word else object
        self._room = np.array([capacity for capacity, _ in jobs.limits], dtype=number)
        needs = [[held[task] for task in self._list] for _, held in jobs.limits]
        self._needs = np.array(needs, dtype=number).reshape(len(needs), size)
        lanes = self._instance.lanes
        self._machines = Machines(lanes, self._instance.network) if lanes else None

        self._is_ready = np.zeros(size, dtype=bool)
        self._is_left = np.ones(size, dtype=bool)  # neither running nor done
        self._may_yield = np.zeros(size, dtype=bool)  # running, and not one that must stay whole
        self._tiers = np.zeros(size, dtype=np.int64)  # equal for equal urgencies, and 0 for the highest
        if urgencies:
            falling = sorted(set(urgencies), reverse=True)
            tier_of = {urgency: tier for tier, urgency in enumerate(falling)}
            self._tiers[:] = [tier_of[urgencies[task]] for task in self._list]
        self._interrupts = bool(self._tiers.any())

        self._now = 0
        self._work_left = jobs.durations.copy()
        self._earliest = jobs.releases.copy()
        self._awaited = [set(before) for before in jobs.waiting.predecessors]
        self._running: dict[int, _Running] = {}
        self._events = sorted(
            (jobs.releases[task], _BECOMES_READY, task) for task, before in enumerate(self._awaited) if not before
        )
        self._decisions: list[Decision] = []

    def play(self) -> Play:
        while self._events:
            self._now = self._events[0][0]
            if not self._handle_events():
                continue
            decided = len(self._decisions)
            if self._interrupts:
                self._make_room()
            self._start_what_fits()
            if len(self._decisions) == decided and self._is_left.any():
                self._explain_the_wait()
        return Play(self._instance, [self._jobs.names[task] for task in self._order], self._decisions)

    def _handle_events(self) -> bool:
        """Whether a task with work has ended or become ready."""
        has_changed = False
        while self._events and self._events[0][0] == self._now:
            _, event, task = heapq.heappop(self._events)
            if task not in self._place:
                self._pass_on(task)
            elif event == _BECOMES_READY:
                self._is_ready[self._place[task]] = has_changed = True
            elif task in self._running and self._running[task].start + self._work_left[task] == self._now:
                # Otherwise it was interrupted, and this is when it would have ended.
                self._halt(task)
                self._pass_on(task)
                has_changed = True
        return has_changed

    def _pass_on(self, done: int) -> None:
        for task in self._jobs.waiting.successors[done]:
            self._earliest[task] = max(self._earliest[task], self._now + self._jobs.lags.get((done, task), 0))
            self._awaited[task].remove(done)
            if not self._awaited[task]:
                heapq.heappush(self._events, (self._earliest[task], _BECOMES_READY, task))

    def _start_what_fits(self) -> None:
        fitting = np.flatnonzero(self._is_ready & (self._needs <= self._room[:, None]).all(axis=0))
        while len(fitting):
            self._start(self._list[fitting[0]])
            others = fitting[1:]
            fitting = others[(self._needs.take(others, axis=1) <= self._room[:, None]).all(axis=0)]

    def _start(self, task: int) -> None:
        place, sentence = self._place[task], self._passed_over(task)
        machines = self._machines.take(self._jobs.widths[task]) if self._machines else None
        self._change_room(place, -1)
        self._is_ready[place] = self._is_left[place] = False
        self._may_yield[place] = self._jobs.names[task] not in self._instance.unbroken
        self._running[task] = _Running(self._now, machines, len(self._decisions))
        heapq.heappush(self._events, (self._now + self._work_left[task], _ENDS, task))

        action = "starts" if self._work_left[task] == self._jobs.durations[task] else "resumes"
        if machines:
            action += f" on {named(self._instance, machines)}"
        self._record(task, f"{self._jobs.names[task]} {action}: of those that can, it {self._merit(task)}.{sentence}")

    def _halt(self, task: int) -> None:
        start, machines, number = self._running.pop(task)
        if self._machines and machines:
            self._machines.give_back(machines)
        self._change_room(self._place[task], 1)
        self._may_yield[self._place[task]] = False
        self._work_left[task] -= self._now - start
        pieces = self._jobs.pieces(task, start, self._now, machines)
        self._decisions[number] = self._decisions[number]._replace(pieces=pieces)

    def _change_room(self, place: int, sign: int) -> None:
        self._room += sign * self._needs[:, place]
        if self._machines:
            self._room[-1] = self._machines.widest

    def _make_room(self) -> None:
        """Deals everything out afresh, by urgency. Among equals, those that run go first."""
        running = np.flatnonzero(self._may_yield)
        rivals = np.flatnonzero(self._is_ready & (self._tiers < self._tiers[running].max(initial=0)))
        if not len(rivals):
            return
        places = np.append(running, rivals)
        places = places[np.argsort(self._tiers[places], kind="stable")]
        room = self._room + self._needs.take(running, axis=1).sum(axis=1)
        ran = self._may_yield[places]
        runs = _first_fit(self._needs.take(places, axis=1), room, guess=ran)
        for place in places[ran & ~runs].tolist():
            task, urgent = self._list[place], self._list[places[runs & ~ran][0]]
            self._halt(task)
            self._is_ready[place] = self._is_left[place] = True
            names, left = self._jobs.names, self._jobs.text(self._work_left[task])
            self._record(task, f"{names[task]} is interrupted with {left} to go, as {names[urgent]} is more urgent.")

    def _record(self, task: int, sentence: str) -> None:
        jobs = self._jobs
        self._decisions.append(
            Decision(f"At {jobs.text(self._now)}, {sentence}", jobs.names[task], jobs.time(self._now))
        )

    def _first_left(self) -> int:
        return self._list[int(self._is_left.argmax())]

    def _passed_over(self, starting: int) -> str:
        first = self._first_left()
        if first == starting:
            return ""
        return f" {self._jobs.names[first]} is ahead of it, but {self._obstacle(first)}."

    def _explain_the_wait(self) -> None:
        first = self._first_left()
        self._record(first, f"nothing can start. {self._jobs.names[first]} is next, but {self._obstacle(first)}.")

    def _obstacle(self, task: int) -> str:
        jobs, instance = self._jobs, self._instance
        if self._awaited[task]:
            return f"waits for {jobs.names[next(iter(self._awaited[task]))]}"
        if jobs.releases[task] > self._now:
            return f"is not released until {jobs.text(jobs.releases[task])}"
        if self._earliest[task] > self._now:
            return f"must wait out a lag until {jobs.text(self._earliest[task])}"
        short = int((self._needs[:, self._place[task]] > self._room).argmax())
        supply = instance.supplies[short]
        if supply.demands is not None:
            free = exact(supply.capacity) * int(self._room[short]) / jobs.limits[short][0]
            needed = supply.with_unit(supply.demands[jobs.names[task]])
            return f"needs {needed} of {supply.name}, with {supply.with_unit(float(free))} free"
        if not self._room[short]:
            return f"no {instance.terms.lane} is free"
        needed = plural(jobs.widths[task], instance.terms.lane) + _SHAPES[instance.network]
        return f"needs {needed}, and can get only {show(self._room[short])}"


def _first_fit(needs: Ints, room: Ints, guess: Bools) -> Bools:
    """Which columns are taken if each in turn is taken where it fits. The time grows with the errors in the guess."""
    taken = guess.copy()
    first = 0
    while True:
        held = needs[:, first:] * taken[first:]
        left_before = room[:, None] - held.cumsum(axis=1) + held
        errors = np.flatnonzero((needs[:, first:] <= left_before).all(axis=0) != taken[first:])
        if not len(errors):
            return taken
        room = left_before[:, errors[0]]
        first += int(errors[0])
        taken[first] ^= True
