"""An instance as the rules see it: each task with one width, and every time as a whole number of ticks."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from operator import itemgetter

from rcsviz.model import InputError, Instance, Piece
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, show, whole_units
from rcsviz.model.precedences import waiting_for
from rcsviz.model.tolerances import WORK_TOLERANCE


class Jobs:
    """All lists are by the tasks' places in the instance. A vertex is a task, and its weight its duration."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.names = instance.names
        self.is_malleable = any(len(times) > 1 for times in instance.run_times)
        if self.is_malleable:
            self.widths = balanced_widths(instance.run_times, instance.lanes or 1)
        else:
            self.widths = [min(times, default=0) for times in instance.run_times]
        durations = [times.get(width, 0) for times, width in zip(instance.run_times, self.widths, strict=True)]

        typed = list({1, *durations, *instance.waits.values(), *(date for pair in instance.dates for date in pair)})
        ticks = dict(zip(typed, whole_units(typed), strict=True))
        self.ticks_per_unit = ticks[1]
        self.durations = [ticks[duration] for duration in durations]
        self.releases = [ticks[release] for release, _ in instance.dates]
        self.deliveries = [ticks[delivery] for _, delivery in instance.dates]
        self.working = [task for task, duration in enumerate(self.durations) if duration]

        self.number = {name: task for task, name in enumerate(self.names)}
        self.waiting = instance.waiting or waiting_for(self.names, ())
        self.lags = {(self.number[a], self.number[b]): ticks[lag] for (a, b), lag in instance.waits.items()}

    @cached_property
    def tails(self) -> list[int]:
        """The longest path from a task's end: through the tasks that wait for it, and up to a delivery."""
        tails = self.deliveries.copy()
        for task in reversed(self.waiting.order):
            for after in self.waiting.successors[task]:
                tails[task] = max(tails[task], self.lags.get((task, after), 0) + self.durations[after] + tails[after])
        return tails

    @cached_property
    def common_duration(self) -> float | None:
        """If all tasks with work have the same."""
        durations = set(self.durations) - {0}
        return self.time(durations.pop()) if len(durations) == 1 else None

    @cached_property
    def limits(self) -> list[tuple[int, list[int]]]:
        """For each of the instance's supplies, the capacity and what each task holds, in whole units."""
        limits = list(self.instance.whole_demands)
        if self.instance.lanes:
            limits.append((self.instance.lanes, self.widths))
        return limits

    @cached_property
    def machines_alone(self) -> int | None:
        """The number m, if any m tasks can run together and no more. So a resource of which all need the same
        counts as machines, and one that m tasks cannot exhaust does not count."""
        if self.is_malleable:
            return None
        needs = [(capacity, sorted(held[task] for task in self.working)) for capacity, held in self.limits]
        counts = [capacity // held[0] for capacity, held in needs if held and 0 < held[0] == held[-1]]
        machines = min(counts, default=max(1, len(self.working)))
        if any(sum(held[-machines:]) > capacity for capacity, held in needs):
            return None
        return machines

    def time(self, ticks: float) -> float:
        return ticks / self.ticks_per_unit

    def text(self, ticks: float) -> str:
        return self.instance.with_unit(self.time(ticks))

    def pieces(
        self, task: int, start: int, end: int, machines: tuple[int, ...] | None = None, *, finer: int = 1
    ) -> tuple[Piece, ...]:
        """One, or none where floats cannot tell its ends apart. The times are in ticks, or `finer` parts of them."""
        scale = self.ticks_per_unit * finer
        piece = Piece(self.names[task], start / scale, end / scale, machines)
        duration = self.time(self.durations[task])
        if abs(piece.end - piece.start - (end - start) / scale) > duration * WORK_TOLERANCE / 2:
            raise InputError(
                f"The rule puts {quoted(piece.task)} at {show(piece.start)}, where its {self.instance.terms.amount} "
                f"of {show(duration)} is lost in rounding. Make that larger, or use the exact method."
            )
        return (piece,) if piece.end > piece.start else ()


def balanced_widths(run_times: Sequence[dict[int, Number]], processors: int) -> list[int]:
    """The widths that make the larger of two bounds least: the longest task, and the area over the processors.

    Under a limit on the time, each task takes its width of least area. A higher limit never adds area.
    """

    def within(limit: Number) -> list[tuple[Number, int]]:
        """Per task, its area and its width."""
        return [
            min(((width * time, width) for width, time in times.items() if time <= limit), default=(0, 0))
            for times in run_times
        ]

    def mean_load(limit: Number) -> float:
        return sum(map(itemgetter(0), within(limit))) / processors

    least = max(min(times.values(), default=0) for times in run_times)
    limits = sorted({time for times in run_times for time in times.values() if time >= least})
    crossing = bisect_left(limits, True, key=lambda limit: limit >= mean_load(limit))
    best = min(limits[max(0, crossing - 1) : crossing + 1], key=lambda limit: max(limit, mean_load(limit)))
    return [width for _, width in within(best)]
