"""A schedule as planning tools have it: bars that run without a pause, on a calendar."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from rcsviz.model import Calendar, InputError, Result
from rcsviz.model.relations import Link
from rcsviz.model.result import end_times
from rcsviz.model.tolerances import TIME_NOISE


class Bar(NamedTuple):
    number: int  # from 1
    task: str
    label: str  # a task that is interrupted has several bars
    start: float
    end: float


class Bars:
    """An instance without a calendar begins today, and without a unit its times are days."""

    def __init__(self, result: Result) -> None:
        instance = result.instance
        if not instance.is_timed:
            raise InputError("A colouring is no plan. Save it as .csv, .xlsx, .json or .html.")
        self.unit = instance.unit or "d"
        today = dt.datetime.combine(dt.date.today(), dt.time.min)
        self.calendar = instance.calendar or (Calendar(today) if self.unit in ("d", "h") else Calendar.nonstop(today))
        self._links = instance.all_links
        spans: defaultdict[str, list[tuple[float, float]]] = defaultdict(list)
        for task, start, end, _ in sorted(result.pieces, key=lambda piece: piece.start):
            if spans[task] and start - spans[task][-1][1] <= TIME_NOISE * result.objective:
                start, _ = spans[task].pop()
            spans[task].append((start, end))
        ends = end_times(instance, result.pieces)
        self.of: dict[str, list[Bar]] = {}
        count = 0
        for task in instance.names:
            parts = spans[task] or [(ends[task], ends[task])]
            labels = [f"{task} (part {part + 1} of {len(parts)})" for part in range(len(parts))]
            self.of[task] = [
                Bar(count + part + 1, task, labels[part] if len(parts) > 1 else task, *span)
                for part, span in enumerate(parts)
            ]
            count += len(parts)

    def __iter__(self) -> Iterator[Bar]:
        return (bar for bars in self.of.values() for bar in bars)

    def links_into(self) -> defaultdict[Bar, list[tuple[Bar, Link]]]:
        """Each link holds the first or the last bar of its tasks, and a task's bars follow each other."""
        into: defaultdict[Bar, list[tuple[Bar, Link]]] = defaultdict(list)
        for link in self._links:
            first, second = self.of[link.first][-link.from_finish], self.of[link.second][-link.to_finish]
            into[second].append((first, link))
        for task, bars in self.of.items():
            for before, bar in pairwise(bars):
                into[bar].append((before, Link(task, task)))
        return into
