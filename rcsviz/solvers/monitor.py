"""A run's clock, its stop, and its trace, thinned so that memory stays bounded."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

from rcsviz.compiled.stop import Stop
from rcsviz.model.trace import TraceRow
from rcsviz.schedule.spans import Slot

MOST_ROWS = 1_200
_REPORT_EVERY = 0.1
_SKETCH_GROWTH = 1.15


class Progress(NamedTuple):
    """What `solve` hands to `on_progress`, about ten times a second."""

    trace: tuple[TraceRow, ...]
    done: float
    """An estimate from 0 to 1, which never falls."""


class Sketch(NamedTuple):
    """Improve's mix after some iteration, stretched so that every task is complete."""

    iteration: int
    oracle_calls: int
    slots: list[Slot]


class Monitor:
    def __init__(
        self,
        stop: Stop | None = None,
        time_limit: float | None = None,
        on_progress: Callable[[Progress], None] | None = None,
        spent: float = 0.0,
    ) -> None:
        self.deadline = stop or Stop()  # the result is due
        self.stop = self.deadline.child()  # the search is over, perhaps earlier, so that the result is on time
        self.iterations = self.oracle_calls = 0
        self.sketches: list[Sketch] | None = None  # they are kept only where a list is put here
        self.upper, self.lower = math.inf, 0.0
        self._started = time.perf_counter() - spent
        self._time_limit, self._on_progress = time_limit, on_progress
        self._rows: list[TraceRow] = []
        self._stride, self._done, self._reported = 1, 0.0, -math.inf
        self._first_gap = math.nan
        self._last_is_extra = False

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        return (self._time_limit or math.inf) - self.seconds

    @property
    def trace(self) -> tuple[TraceRow, ...]:
        return tuple(self._rows)

    def spacing(self, iteration: int) -> int:
        """Every how many iterations a row is kept. Early ones stay denser, for a logarithmic axis."""
        return min(self._stride, 1 << max(0, iteration.bit_length() - 5))

    def record(self, row: TraceRow) -> None:
        """Keep the row if it is on the grid or at an end of its phase. The latest row is always there."""
        new_phase = not self._rows or self._rows[-1].phase != row.phase
        if self._last_is_extra and not new_phase:
            self._rows.pop()
        self._rows.append(row)
        self._last_is_extra = not new_phase and row.iteration % self.spacing(row.iteration) > 0
        if len(self._rows) > MOST_ROWS:
            self._stride *= 2
            rows = self._rows
            inner = [
                row
                for before, row, after in zip(rows, rows[1:], rows[2:], strict=False)
                if before.phase != after.phase or row.iteration % self.spacing(row.iteration) == 0
            ]
            self._rows = [rows[0], *inner[:: 1 + len(inner) // (MOST_ROWS - 100)], rows[-1]]

    def sketch(self, slots: Callable[[], list[Slot]]) -> None:
        """Ever more rarely, as the mix changes less and less."""
        if self.sketches is not None and (
            not self.sketches or self.iterations > _SKETCH_GROWTH * self.sketches[-1].iteration
        ):
            self.sketches.append(Sketch(self.iterations, self.oracle_calls, slots()))

    def tighten(self, upper: float = math.inf, lower: float = 0.0) -> None:
        self.upper, self.lower = min(self.upper, float(upper)), max(self.lower, float(lower))

    def round(self, upper: float = math.inf, lower: float = 0.0) -> None:
        """One iteration of the exact method. Its progress is how far the gap has closed, on a log scale."""
        self.tighten(upper, lower)
        self.iterations += 1
        self.record(TraceRow(self.iterations, self.seconds, self.upper, min(self.lower, self.upper)))
        gap = math.log(max(self.upper / self.lower - 1, 1e-5) / 1e-5) if self.lower else math.nan
        self._first_gap = gap if math.isnan(self._first_gap) else self._first_gap
        self.report(1 - gap / self._first_gap if self._first_gap > 0 else 0.0)

    def report(self, done: float) -> None:
        seconds = self.seconds
        self._done = min(1.0, max(self._done, done, seconds / (self._time_limit or math.inf)))
        if self._on_progress and seconds - self._reported >= _REPORT_EVERY:
            self._reported = seconds
            self._on_progress(Progress(self.trace, self._done))
