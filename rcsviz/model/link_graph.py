"""Links of all kinds as a graph on the tasks' starts and finishes, and its longest paths.

A task's finish comes at least its length after its start. It can come later, since a task may pause, unless the task
is *rigid*. Links may form cycles. They can be met, resources apart, unless a cycle has a positive length.
"""

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rcsviz.model.errors import InputError, quoted
from rcsviz.model.relations import Link
from rcsviz.model.tolerances import ROUNDING

_MOST_NAMED = 8


class Event(NamedTuple):
    task: int
    is_finish: bool


class Earliest(NamedTuple):
    times: list[list[float]]  # per task, its start and its finish
    causes: dict[Event, tuple[Event, Link | None]]  # what holds an event up: a link, or its task's other end

    def path_to(self, event: Event) -> list[Link]:
        """The links that hold it up, the first one first."""
        links = []
        while event in self.causes:
            event, link = self.causes[event]
            if link:
                links.append(link)
        return links[::-1]


class LinkGraph:
    def __init__(self, names: Sequence[str], links: Iterable[Link]) -> None:
        self.number = {name: task for task, name in enumerate(names)}
        self.into: list[list[tuple[int, Link]]] = [[] for _ in names]
        """Per task, the links that hold it up, each with the number of its first task."""
        for link in links:
            self.into[self.number[link.second]].append((self.number[link.first], link))
        self.order, self.has_cycles = self._ordered()
        """Each task comes after those that hold it up, as far as cycles allow."""

    def _ordered(self) -> tuple[list[int], bool]:
        successors: list[list[int]] = [[] for _ in self.into]
        for task, links in enumerate(self.into):
            for first, _ in links:
                successors[first].append(task)
        awaited = [len(links) for links in self.into]
        ready = deque(task for task, count in enumerate(awaited) if not count)
        on_cycles = (task for task in range(len(awaited)) if awaited[task] > 0)
        order: list[int] = []
        has_cycles = False
        while len(order) < len(awaited):
            if not ready:
                has_cycles = True
                ready.append(next(on_cycles))
                awaited[ready[0]] = 0
            order.append(ready.popleft())
            for task in successors[order[-1]]:
                awaited[task] -= 1
                if not awaited[task]:
                    ready.append(task)
        return order, has_cycles

    def earliest(
        self,
        releases: Sequence[float],
        lengths: Sequence[float],
        is_rigid: Sequence[bool],
        placed: Mapping[int, tuple[float, float]] | None = None,
    ) -> Earliest:
        """The tasks that are `placed` keep their start and finish. Raises `InputError` if the links cannot be met."""
        placed = placed or {}
        times = [[release, release + length] for release, length in zip(releases, lengths, strict=True)]
        for task, span in placed.items():
            times[task] = list(span)
        free = [task for task in self.order if task not in placed]
        causes: dict[Event, tuple[Event, Link | None]] = {}
        # Around a cycle of length 0, rounding alone would push the times on for ever.
        noise = ROUNDING if self.has_cycles else 0

        def push(event: Event, cause: Event, distance: float, link: Link | None = None) -> bool:
            since = times[cause.task][cause.is_finish]
            if since + distance - times[event.task][event.is_finish] <= noise * (abs(since) + abs(distance)):
                return False
            times[event.task][event.is_finish] = since + distance
            causes[event] = cause, link
            return True

        while True:
            has_moved = False
            for task in free:
                for first, link in self.into[task]:
                    has_moved |= push(Event(task, link.to_finish), Event(first, link.from_finish), link.lag, link)
                start, finish = Event(task, is_finish=False), Event(task, is_finish=True)
                is_pushed = push(finish, start, lengths[task])
                if is_rigid[task] and not is_pushed and causes.get(finish, (start,))[0] != start:
                    push(start, finish, -lengths[task])
            if not (has_moved and self.has_cycles):
                return Earliest(times, causes)
            if cycle := _cycle_among(causes):
                raise InputError(
                    f"These links form a cycle that no schedule can meet: {named(cycle)}. "
                    "Remove one of them, or make its lag smaller."
                )


def _cycle_among(causes: Mapping[Event, tuple[Event, Link | None]]) -> list[Link]:
    """Events that hold each other up in a circle show a cycle of positive length."""
    reached_from: dict[Event, Event] = {}
    for origin in causes:
        event = origin
        while event in causes and event not in reached_from:
            reached_from[event] = origin
            event, _ = causes[event]
        if reached_from.get(event) == origin:
            steps = [causes[event]]
            while steps[-1][0] != event:
                steps.append(causes[steps[-1][0]])
            return [link for _, link in reversed(steps) if link]
    return []


def named(links: Sequence[Link]) -> str:
    words = [f"{quoted(link.first)} → {quoted(link.second)} ({link.label})" for link in links[:_MOST_NAMED]]
    if len(links) > _MOST_NAMED:
        words.append(f"and {len(links) - _MOST_NAMED:,} more")
    return ", ".join(words)
