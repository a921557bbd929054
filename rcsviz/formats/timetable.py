"""Somebody's schedule for an instance: a table of task, start and end, or a job log with start times."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from rcsviz.formats.benchmarks.swf import FIELDS
from rcsviz.formats.reading import file_of
from rcsviz.formats.recognise import recognise
from rcsviz.formats.tables import delimited, moments, titles, workbooks
from rcsviz.formats.tables.cell_numbers import NumberReader, is_blank, is_computed, is_number
from rcsviz.formats.tables.columns import find_table
from rcsviz.formats.tables.grid import Grid, Row, from_frame
from rcsviz.formats.tables.table import Column, Table, place
from rcsviz.formats.tables.units import SECONDS, time_terms
from rcsviz.formats.text import decode, plain_number, token_lines, unpack
from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted


class Run(NamedTuple):
    task: str
    start: float
    end: float
    width: int


class Timetable(NamedTuple):
    runs: list[Run]
    notices: list[str]


def read_timetable(source: Any, instance: Instance) -> Timetable:
    if not instance.is_timed:
        raise InputError("A graph has no schedule to check. Open it as a schedule first.")
    file = file_of(source)
    if file is None:
        if not hasattr(source, "columns"):
            raise InputError(f"Cannot read a schedule from a {type(source).__name__}.")
        return _Reader(from_frame(source), instance, []).timetable()
    data = unpack(file[0])
    if data.startswith((workbooks.ZIP, workbooks.OLD_OFFICE)):
        grids = workbooks.from_workbook(data, None).values()
        grid = next((own for own in grids if _column(find_table(own, {}), "start")), None)
        return _Reader(grid or next(iter(grids), Grid([])), instance, []).timetable()
    text, notices = decode(data, None)
    first = next(token_lines(text, (";", "#")), (0, []))[1]
    is_swf = len(first) == FIELDS and recognise(text, "swf") == "swf"
    return _Reader(_swf_grid(text) if is_swf else delimited.from_text(text), instance, notices).timetable()


def _swf_grid(text: str) -> Grid:
    rows = [Row(0, ["JobID", "Submit", "Start", "Elapsed"])]
    for line, tokens in token_lines(text, (";", "#")):
        submit, wait = (plain_number(token, f"Line {line}") for token in [*tokens[1:3], "", ""][:2])
        rows.append(Row(line, [tokens[0], max(submit, 0), max(submit, 0) + wait if wait >= 0 else "", tokens[3]]))
    return Grid(rows)


def _column(table: Table, role: str) -> Column | None:
    """Beside a duration, the instance's reader ignores a start and an end, so this goes by the titles."""
    named = {titles.with_time_unit(column.title)[0]: column for column in table.columns[::-1]}
    named |= {titles.key(column.title): column for column in table.columns[::-1]}
    return next((named[word] for word in titles.TASK_TITLES[role].split() if word in named), None)


class _Reader:
    def __init__(self, grid: Grid, instance: Instance, notices: list[str]) -> None:
        self._table, self._instance, self._notices = find_table(grid, {}), instance, notices
        self._number = {name: k for k, name in enumerate(instance.names)}
        self._loose = {name.casefold(): name for name in instance.names}
        start = _column(self._table, "start")
        if start is None or not self._table.having("task", "id"):
            raise InputError("A schedule needs the columns 'task', 'start' and 'end', or a job log's start times.")
        # A log's jobs ran for as long as the instance says, since that came from the log.
        self._start, self._end = start, None if self._table.is_log else _column(self._table, "end")
        self._length = None if self._table.is_log or self._end else self._table.first("duration")
        timed = [own for own in (start, self._end, self._length) if own]
        self._numbers = NumberReader(
            (row.at(own.index) for row in self._table.rows for own in timed), None, grid.usual_decimal
        )

    def timetable(self) -> Timetable:
        named = [(row, name) for row in self._table.rows if (name := self._name(row))]
        if not named:
            raise InputError("No row of the schedule names a task of this instance, with a start.")
        rows, instance = [row for row, _ in named], self._instance
        submit = self._table.first("submit") if instance.has_dates else None
        (starts, *others), is_calendar = self._times(
            [own for own in (self._start, self._end or self._length, submit) if own], rows
        )
        origin = min(starts) if is_calendar else 0.0
        if submit:
            origin = others[-1][0] - instance.dates[self._number[named[0][1]]][0]
        elif origin:
            self._notices.append("Time counts from the first start.")
        if self._table.is_log and not instance.has_dates:
            self._notices.append(
                "The instance has no releases, so its best schedule need not wait for jobs to be submitted."
            )
        runs = []
        for k, (row, name) in enumerate(named):
            width = self._width(row, name)
            end = starts[k] + instance.run_times[self._number[name]].get(width, 0)
            end = others[0][k] if self._end else starts[k] + others[0][k] if self._length else end
            if end < starts[k]:
                raise InputError(f"Row {row.number}: the end is before the start. Correct one of them.")
            runs.append(Run(name, starts[k] - origin, end - origin, width))
        return Timetable([run for run in runs if run.end > run.start], self._notices)

    def _name(self, row: Row) -> str | None:
        """None for a row that is no run: it has no start, or the instance lacks it and it is a sum or a log's."""
        name, key, group = (
            str(row.at(own.index)) if (own := self._table.first(role)) else "" for role in ("task", "id", "group")
        )
        if is_blank(cell := row.at(self._start.index)) or cell == "Unknown" or (self._table.is_log and "." in key):
            return None
        for label in (f"{name} ({key})", f"{name} ({group})", name, key, f"J{key or name}"):
            if found := label if label in self._number else self._loose.get(label.casefold()):
                return found
        if self._table.is_log or titles.SUM_WORDS.intersection(titles.words_of(name)):
            return None
        raise InputError(
            f"Row {row.number}: the instance has no task {quoted(name or key)}. Correct it, or delete the row."
        )

    def _width(self, row: Row, name: str) -> int:
        widths = self._instance.run_times[self._number[name]]
        if len(widths) <= 1:
            return min(widths, default=1)
        column = next((own for own in self._table.columns if titles.key(own.title) in ("machines", "processors")), None)
        cell = str(row.at(column.index)) if column else ""
        blocks = re.findall(r"([0-9]{1,6})(?: ?(?:to|-) ?([0-9]{1,6}))?", cell)
        is_count = column and titles.key(column.title) == "processors" and cell.isdecimal()
        width = int(cell[:9]) if is_count else sum(int(last or first) - int(first) + 1 for first, last in blocks)
        if width not in widths:
            raise InputError(
                f"Row {row.number}: {quoted(name)} is malleable. Give one of its widths in a column 'processors'."
            )
        return width

    def _times(self, columns: Sequence[Column], rows: Sequence[Row]) -> tuple[list[list[float]], bool]:
        """In the instance's unit; and whether they are dates or times of day, whose zero means nothing."""
        unit = self._instance.unit
        dated = [own for own in columns if moments.is_date(rows[0].at(own.index))]
        readings = moments.readings([row.at(own.index) for own in dated for row in rows])
        if dated and (len(readings) != 1 or not unit):
            cause = (
                "the instance has no unit of time"
                if not unit
                else "they are not all alike, or day and month are unclear"
            )
            raise InputError(f"Column {quoted(dated[0].title)} holds dates, but {cause}. Give plain numbers.")
        times = [
            [value / float(SECONDS[unit]) for value in readings[0][dated.index(own) * len(rows) :][: len(rows)]]
            if own in dated
            else [self._time(row, own) for row in rows]
            for own in columns
        ]
        is_clock = all(":" in str(row.at(self._start.index)) for row in rows) and not self._instance.has_dates
        return times, bool(dated) or is_clock or (self._table.is_log and min(times[0]) > moments.EPOCH_FROM)

    def _time(self, row: Row, column: Column) -> float:
        cell, where, unit = row.at(column.index), place(row, column), self._instance.unit
        terms = None if is_number(cell) or is_computed(cell) else time_terms(cell)
        if terms:
            seconds = sum(self._numbers.amount(number, where) * SECONDS[own] for number, own in terms)
            return float(seconds / SECONDS[unit or terms[0].unit])
        own = titles.with_time_unit(column.title)[1] or "s" * self._table.is_log
        return float(self._numbers.amount(cell, where) * (SECONDS[own] / SECONDS[unit] if own and unit else 1))
