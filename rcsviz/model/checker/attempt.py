"""A schedule under check: when its tasks start and end, the order of its events, and what is forgiven."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcsviz.model.checker.machines import Blocks, blocks_of
from rcsviz.model.common import Spans
from rcsviz.model.instance import Instance
from rcsviz.model.numbers import Number
from rcsviz.model.result import Piece
from rcsviz.model.tolerances import TIME_NOISE, WORK_TOLERANCE

_LAST_DIGITS = 1e-13  # of a time: what a few sums of floats lose. At Unix times that is a fifth of a millisecond.


@dataclass(frozen=True, kw_only=True)
class Leeway:
    """What is forgiven. By default that is only the noise of floats. Capacities are always exact.

    Attributes:
        is_exact: Not even that noise is.
        by_hand: A task may be booked for longer than it needs, a milestone may be given a place, and only the
            number of machines counts, not which ones.
        rounding: For times that were typed, how far each may be from what is meant. Rounding keeps times in their
            order, so it excuses no overlap: only a length, or the distance to a release or across a lag.
        implied: Tasks that were left out on purpose. They run as early as they can, and hold nothing.
    """

    is_exact: bool = False
    by_hand: bool = False
    rounding: Mapping[float, float] = field(default_factory=dict)
    implied: frozenset[str] = frozenset()


class Events(NamedTuple):
    """Starts and ends of the pieces that do work."""

    time: NDArray[np.float64]
    piece: NDArray[np.int64]
    task: NDArray[np.int64]
    change: NDArray[np.int64]  # 1 at a start, -1 at an end


@dataclass(frozen=True)
class Attempt:
    """Everything is worked out on first use. All that follows `malformed` takes for granted that no piece is."""

    instance: Instance
    pieces: Sequence[Piece]
    leeway: Leeway = field(default_factory=Leeway)
    colour_names: Mapping[float, str] = field(default_factory=dict)
    """For a colouring that names its colours: each by where its interval starts."""

    @cached_property
    def run_times(self) -> dict[str, dict[int, Number]]:
        return dict(zip(self.instance.names, self.instance.run_times, strict=True))

    @cached_property
    def malformed(self) -> list[tuple[Piece, str]]:
        """The pieces that mean nothing for this instance, each with the reason."""
        found = []
        known, width_of = self.run_times, self.instance.width_of
        for piece in self.pieces:
            task, start, end, machines = piece
            run_times = known.get(task)
            if run_times is None:
                found.append((piece, "is not in the instance"))
            elif not run_times and self.leeway.by_hand:
                continue
            elif not 0 < end - start < math.inf:
                found.append((piece, "has a piece of no length"))
            elif width_of(machines) not in run_times:
                found.append((piece, f"has no work to do on {width_of(machines)} machines"))
        return found

    @cached_property
    def working(self) -> Sequence[Piece]:
        """All pieces but those that only place a milestone. The events number these."""
        run_times = self.run_times
        if all(run_times.values()):
            return self.pieces
        return [piece for piece in self.pieces if run_times[piece.task]]

    @cached_property
    def starts(self) -> dict[str, float]:
        """Of the tasks that have a piece."""
        latest_first = sorted(self.pieces, key=attrgetter("start"), reverse=True)
        return {piece.task: piece.start for piece in latest_first}

    @cached_property
    def spans(self) -> Spans:
        """Of all tasks. One without a piece comes as soon as its release and its links allow."""
        ends = {piece.task: piece.end for piece in sorted(self.pieces, key=attrgetter("end"))}
        placed = {name: (start, ends[name]) for name, start in self.starts.items()}
        return self.instance.spans_around(placed, self.leeway.implied)

    @cached_property
    def ends(self) -> dict[str, float]:
        return {name: end for name, (_, end) in self.spans.items()}

    @cached_property
    def value(self) -> float:
        """The last end, with its task's delivery time."""
        if not self.instance.has_deliveries:
            return max(self.ends.values(), default=0.0)
        dated = zip(self.instance.names, self.instance.dates, strict=True)
        return max((self.ends[name] + delivery for name, (_, delivery) in dated), default=0.0)

    @cached_property
    def span(self) -> float:
        """From the first start to the value. Unlike the value, it does not grow when the clock is set forward."""
        starts, _ = self._working_times
        return self.value - float(starts.min(initial=self.value))

    @cached_property
    def noise(self) -> float:
        """Times this close are one moment. It is never so much that the shortest piece could hide in it."""
        if self.leeway.is_exact:
            return 0.0
        starts, ends = self._working_times
        shortest = float((ends - starts).min(initial=math.inf))
        return min(TIME_NOISE * self.span + _LAST_DIGITS * abs(self.value), WORK_TOLERANCE * shortest)

    @cached_property
    def _working_times(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        starts = np.array([piece.start for piece in self.working], dtype=float)
        ends = np.array([piece.end for piece in self.working], dtype=float)
        return starts, ends

    def rounding_of(self, time: float) -> float:
        return self.leeway.rounding.get(time, 0.0)

    def is_before(self, time: float, limit: float, forgiven: float = 0.0) -> bool:
        """Whether it is by more than is `forgiven`, and by more than noise."""
        if self.leeway.is_exact:
            return time < limit
        return limit - time > max(forgiven, self.noise + _LAST_DIGITS * abs(limit))

    @cached_property
    def events(self) -> Events:
        """In order of time. At the same moment, ends come first."""
        number = {name: place for place, name in enumerate(self.instance.names)}
        task = np.array([number[piece.task] for piece in self.working], dtype=np.int64)
        starts, ends = self._working_times
        order = np.argsort(np.append(ends - self.noise / 2, starts + self.noise / 2), kind="stable")
        piece = np.tile(np.arange(len(task)), 2)[order]
        change = np.repeat([-1, 1], len(task))[order]
        return Events(np.append(ends, starts)[order], piece, task[piece], change)

    @cached_property
    def events_by_task(self) -> Events:
        order = np.argsort(self.events.task, kind="stable")
        time, piece, task, change = self.events
        return Events(time[order], piece[order], task[order], change[order])

    def already_running(self, piece: int) -> list[int]:
        """The pieces that this one joins when it starts."""
        events = self.events
        start = np.flatnonzero(events.piece == piece)[0]
        is_running = np.bincount(events.piece[:start]) == 1
        return np.flatnonzero(is_running).tolist()

    @cached_property
    def gaps(self) -> dict[str, list[tuple[float, float]]]:
        """Per task, from when to when it does not run between two of its pieces, however short that is."""
        time, _, task, change = self.events_by_task
        pauses = np.flatnonzero((np.cumsum(change)[:-1] == 0) & (task[:-1] == task[1:]) & (time[:-1] < time[1:]))
        gaps: defaultdict[str, list[tuple[float, float]]] = defaultdict(list)
        names, starts, ends = self.instance.names, time[pauses].tolist(), time[pauses + 1].tolist()
        for number, start, end in zip(task[pauses].tolist(), starts, ends, strict=True):
            gaps[names[number]].append((start, end))
        return dict(gaps)

    def pauses_of(self, name: str) -> list[tuple[float, float]]:
        """The task's gaps that are more than noise."""
        shortest = TIME_NOISE * self.span
        return [(start, end) for start, end in self.gaps.get(name, ()) if self.is_before(start, end, shortest)]

    @cached_property
    def blocks(self) -> list[Blocks]:
        """The machines of each working piece."""
        return blocks_of(self.working, self.instance.lanes or 0)
