"""A run's clock, its stop, and its trace, thinned so that memory stays bounded."""

import math
import time
from collections.abc import Callable
from typing import NamedTuple

from rcsviz.compiled.stop import Stop
from rcsviz.model.recording import Frame
from rcsviz.model.trace import TraceRow
from rcsviz.solvers.recorder import next_kept

MOST_ROWS = 1_200  # of a trace: about one for each pixel of a plot
_ROWS_AFTER_THINNING = 1_100
_REPORT_EVERY = 0.1  # seconds
_FINISHED_GAP = 0.00001  # where the progress bar is full


class Progress(NamedTuple):
    """What `solve` hands to `on_progress`, about ten times a second."""

    trace: tuple[TraceRow, ...]
    done: float
    """An estimate from 0 to 1, which never falls."""


Scene = Callable[[TraceRow], Frame]
"""Makes the frame of a round, if that is wanted."""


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
        self.frames: list[Frame] | None = None  # the run is recorded only where a list is put here
        self.usual_scene: Scene = lambda row: Frame(row=row)
        self.upper, self.lower = math.inf, 0.0
        self._started = time.perf_counter() - spent
        self._time_limit = time_limit or math.inf
        self._on_progress = on_progress
        self._rows: list[TraceRow] = []
        self._stride = 1
        self._done = 0.0
        self._reported = -math.inf
        self._first_gap = math.nan
        self._last_is_extra = False

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def seconds_left(self) -> float:
        return self._time_limit - self.seconds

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
            self._thin_out()

    def _thin_out(self) -> None:
        self._stride *= 2
        rows = self._rows
        inner = [
            row
            for before, row, after in zip(rows, rows[1:], rows[2:], strict=False)
            if before.phase != after.phase or row.iteration % self.spacing(row.iteration) == 0
        ]
        step = 1 + len(inner) // _ROWS_AFTER_THINNING  # above 1 only with very many phases
        self._rows = [rows[0], *inner[::step], rows[-1]]

    def tighten(self, upper: float = math.inf, lower: float = 0.0) -> None:
        self.upper = min(self.upper, float(upper))
        self.lower = max(self.lower, float(lower))

    def round(self, upper: float = math.inf, lower: float = 0.0, scene: Scene | None = None) -> None:
        """One iteration of the exact method. Its progress is how far the gap has closed, on a log scale."""
        self.tighten(upper, lower)
        self.iterations += 1
        row = TraceRow(self.iterations, self.seconds, self.upper, min(self.lower, self.upper))
        self.record(row)
        if self.frames is not None and next_kept(row.iteration) == row.iteration:
            self.frames.append((scene or self.usual_scene)(row))
        done = 0.0
        if self.lower:
            gap = math.log(max((self.upper / self.lower - 1) / _FINISHED_GAP, 1.0))
            if math.isnan(self._first_gap):
                self._first_gap = gap
            if self._first_gap > 0:
                done = 1 - gap / self._first_gap
        self.report(done)

    def report(self, done: float) -> None:
        seconds = self.seconds
        self._done = min(1.0, max(self._done, done, seconds / self._time_limit))
        if self._on_progress and seconds - self._reported >= _REPORT_EVERY:
            self._reported = seconds
            self._on_progress(Progress(self.trace, self._done))
