"""Where a time lies on an axis that leaves room for pauses, such as days off."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from itertools import accumulate

from rcsviz.model.tolerances import TIME_NOISE


class Scale:
    """Time stands still in a pause, so that one time has two places: work ends before it, and starts after it."""

    def __init__(self, pauses: Sequence[tuple[float, float]] = ()) -> None:
        """Each pause has its time and its width. They come in order."""
        self.pauses = pauses
        self._times = [time for time, _ in pauses]
        self._widths_before = [0, *accumulate(width for _, width in pauses)]

    def start(self, time: float) -> float:
        return time + self._widths_before[bisect_right(self._times, time * (1 + TIME_NOISE))]

    def end(self, time: float) -> float:
        return time + self._widths_before[bisect_left(self._times, time * (1 - TIME_NOISE))]

    def span(self, start: float, end: float) -> tuple[float, float]:
        right = self.end(end)
        return min(self.start(start), right), right

    def time_at(self, place: float) -> float:
        """The inverse of both `start` and `end`."""
        for time, width in self.pauses:
            place = max(time, place - width) if place > time else place
        return place
