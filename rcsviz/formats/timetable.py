"""Somebody's schedule for an instance: a table of task, start and end, or a job log with start times."""

import datetime as dt
import math
import re
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

from rcsviz.formats.benchmarks.swf import FIELDS
from rcsviz.formats.reading import file_of
from rcsviz.formats.recognise import recognise
from rcsviz.formats.tables import delimited, moments, titles, workbooks
from rcsviz.formats.tables.cell_numbers import is_blank
from rcsviz.formats.tables.columns import find_table
from rcsviz.formats.tables.grid import Grid, Row, from_frame
from rcsviz.formats.tables.rows.logs import steps_in
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.tables.units import SECONDS
from rcsviz.formats.text import decode, plain_number, token_lines, unpack
from rcsviz.formats.timetable_cells import TypedTime, seconds_of, typed_times
from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import exact

WAIT_PREFIX = "Wait after "
"""Earlier releases made a task with such a name of each lag, and their saved files have it."""

_UNIX_ZERO = seconds_of(dt.datetime(1970, 1, 1))


class Run(NamedTuple):
    """A row, in the instance's time. Only a milestone's may have no length."""

    task: str
    start: float
    end: float
    width: int


class Timetable(NamedTuple):
    runs: list[Run]
    rounding: dict[float, float]
    """For each start and end, how far it may be from what is meant."""
    notices: list[str]


def read_timetable(source: Any, instance: Instance) -> Timetable:
    grid, notices = grid_in(source, has_starts)
    return timetable_in(grid, instance, notices)


def timetable_in(grid: Grid, instance: Instance, notices: list[str]) -> Timetable:
    return _Reader(grid, instance, notices).timetable()


def has_starts(grid: Grid) -> bool:
    return _column(find_table(grid, {}), "start") is not None


def grid_in(source: Any, is_wanted: Callable[[Grid], bool]) -> tuple[Grid, list[str]]:
    """With the notices on reading it. Of a workbook, the first sheet that is wanted."""
    file = file_of(source)
    if file is None:
        if not hasattr(source, "columns"):
            raise InputError(f"Cannot read a schedule from a {type(source).__name__}.")
        return from_frame(source), []
    data = unpack(file[0])
    if data.startswith((workbooks.ZIP, workbooks.OLD_OFFICE)):
        sheets = list(workbooks.from_workbook(data, None).values())
        for sheet in sheets:
            if is_wanted(sheet):
                return sheet, []
        return sheets[0] if sheets else Grid([]), []
    text, notices = decode(data, None)
    _, first_tokens = next(token_lines(text, (";", "#")), (0, []))
    if len(first_tokens) == FIELDS and recognise(text, "swf") == "swf":
        return _swf_grid(text), notices
    return delimited.from_text(text), notices


def _swf_grid(text: str) -> Grid:
    rows = [Row(0, ["JobID", "Submit", "Start", "Elapsed"])]
    for line, tokens in token_lines(text, (";", "#")):
        job, submitted, waited, elapsed = [*tokens, "", "", ""][:4]
        submit = max(0, plain_number(submitted, f"Line {line}"))
        wait = plain_number(waited, f"Line {line}")
        start = submit + wait if wait >= 0 else ""
        rows.append(Row(line, [job, submit, start, elapsed]))
    return Grid(rows)


def _column(table: Table, role: str) -> Column | None:
    """In a log, the instance's reader ignores a start and an end, so this goes by the titles."""
    named = {titles.with_time_unit(column.title)[0]: column for column in reversed(table.columns)}
    named |= {titles.key(column.title): column for column in reversed(table.columns)}
    return next((named[word] for word in titles.TASK_TITLES[role].split() if word in named), None)


class _Reader:
    def __init__(self, grid: Grid, instance: Instance, notices: list[str]) -> None:
        self._instance = instance
        self._notices = notices
        self._run_times = dict(zip(instance.names, instance.run_times, strict=True))
        self._by_folded_name = {name.casefold(): name for name in instance.names}
        self._table = table = find_table(grid, {})
        start = _column(table, "start")
        if start is None or not table.having("task", "id"):
            raise InputError("A schedule needs the columns 'task', 'start' and 'end', or a job log's start times.")
        self._start = start
        self._labels = [table.first(role) for role in ("task", "id", "group")]
        # A log's jobs ran for as long as the instance says, since that came from the log.
        self._end = None if table.is_log else _column(table, "end")
        self._length = None if table.is_log or self._end else table.first("duration")
        self._submit = table.first("submit") if instance.has_dates else None

        self._rows: list[Row] = []
        self._tasks: list[str] = []
        job_steps = {row.number for row in steps_in(table, table.rows)} if table.is_log else set()
        for row in table.rows:
            task = None if row.number in job_steps else self._task_in(row)
            if task:
                self._rows.append(row)
                self._tasks.append(task)
        if not self._rows:
            raise InputError("No row of the schedule names a task of this instance, with a start.")
        timed = [column for column in (start, self._end, self._length, self._submit) if column]
        self._times = typed_times(table, timed, self._rows, grid.usual_decimal)
        self._widths = list(map(self._width, self._rows, self._tasks))

    def timetable(self) -> Timetable:
        self._read_unix_times_as_dates()
        self._read_dates_as_working_time()
        unit = self._instance.unit or self._likeliest_unit()
        zero = self._zero(unit)
        if self._table.is_log and not self._instance.has_dates:
            self._note("The instance has no releases, so its best schedule need not wait for jobs to be submitted.")
        typed_starts = self._times[self._start]
        typed_ends = self._times[self._end or self._length or self._start]
        most_decimals = max(time.decimals for time in (*typed_starts, *typed_ends))
        runs = []
        rounding: dict[float, float] = {}
        for k, (start, end) in enumerate(self._spans(unit)):
            if end < start:
                raise InputError(f"Row {self._rows[k].number}: the end is before the start. Correct one of them.")
            run = Run(self._tasks[k], float(start - zero), float(end - zero), self._widths[k])
            if run.end > run.start or not self._run_times[run.task]:
                runs.append(run)
            for time, typed in ((run.start, typed_starts[k]), (run.end, typed_ends[k])):
                rounding[time] = max(rounding.get(time, 0.0), typed.rounding(unit, most_decimals))
        return Timetable(runs, rounding, self._notices)

    def _note(self, notice: str) -> None:
        if notice not in self._notices:
            self._notices.append(notice)

    def _task_in(self, row: Row) -> str | None:
        """None for a row that is no run: it has no start, or the instance lacks it and it is a sum or a log's."""
        name, key, group = (str(row.at(column.index)) if column else "" for column in self._labels)
        start = row.at(self._start.index)
        if is_blank(start) or start == "Unknown":
            return None
        for label in (f"{name} ({key})", f"{name} ({group})", name, key, f"J{key or name}"):
            if label in self._run_times:
                return label
            if label.casefold() in self._by_folded_name:
                return self._by_folded_name[label.casefold()]
        if self._table.is_log or titles.SUM_WORDS.intersection(titles.words_of(name)):
            return None
        if self._instance.lags and name.startswith(WAIT_PREFIX):
            self._note("The rows called 'Wait after' are left out. The instance's lags are checked in their place.")
            return None
        raise InputError(
            f"Row {row.number}: the instance has no task {quoted(name or key)}. Correct it, or delete the row."
        )

    def _width(self, row: Row, name: str) -> int:
        widths = self._run_times[name]
        if len(widths) <= 1:
            return min(widths, default=1)
        for column in self._table.columns:
            title = titles.key(column.title)
            if title in ("machines", "processors"):
                width = _machines_in(str(row.at(column.index)), may_be_a_count=title == "processors")
                if width in widths:
                    return width
        raise InputError(
            f"Row {row.number}: {quoted(name)} is malleable. Give one of its widths in a column 'processors'."
        )

    def _spans(self, unit: str) -> list[tuple[Fraction, Fraction]]:
        """Each row's start and end. With neither an end nor a length, the task runs in full."""
        starts = [time.value(unit) for time in self._times[self._start]]
        if self._end:
            return list(zip(starts, (time.value(unit) for time in self._times[self._end]), strict=True))
        if self._length:
            lengths = [time.value(unit) for time in self._times[self._length]]
        else:
            placed = zip(self._tasks, self._widths, strict=True)
            lengths = [exact(self._run_times[task].get(width, 0)) for task, width in placed]
        return [(start, start + length) for start, length in zip(starts, lengths, strict=True)]

    def _read_unix_times_as_dates(self) -> None:
        """Only a log, or an instance with a first date, tells that large numbers count from 1970."""
        if not (self._table.is_log or self._instance.calendar):
            return
        for column in filter(None, (self._start, self._end, self._submit)):
            if self._times[column][0].is_date:
                continue
            seconds = [time.value("s") for time in self._times[column]]
            if min(seconds) > moments.EPOCH_FROM:
                self._times[column] = [TypedTime(_UNIX_ZERO + time, "s", is_date=True) for time in seconds]

    def _read_dates_as_working_time(self) -> None:
        """An end without a time of day is the last day of work."""
        calendar, unit = self._instance.calendar, self._instance.unit
        if calendar is None or calendar.is_nonstop:
            return
        for column, times in self._times.items():
            for place, time in enumerate(times):
                if time.is_date and (moment := moments.moment_at(float(time.number))):
                    when = moment if time.number % moments.DAY else moment.date()
                    times[place] = TypedTime(calendar.time_at(when, unit, is_end=column is self._end), "")

    def _likeliest_unit(self) -> str:
        """For an instance without one: of the schedule's units, the one in which its rows best match the work."""
        for column, times in self._times.items():
            if times[0].is_date and not self._table.is_log:
                raise InputError(
                    f"Column {quoted(column.title)} holds dates, but the instance has no unit of time. "
                    "Give plain numbers."
                )
        named = {time.unit for times in self._times.values() for time in times} - {""}
        if not named:
            return ""
        work = sum(min(self._run_times[task].values(), default=0) for task in set(self._tasks))

        def misfit(unit: str) -> float:
            booked = sum(end - start for start, end in self._spans(unit))
            return abs(math.log(booked / work)) if booked > 0 and work else 0.0

        unit = min(sorted(named, key=SECONDS.__getitem__, reverse=True), key=misfit)
        self._note(f"The instance has no unit of time. It is taken to be {unit}.")
        return unit

    def _zero(self, unit: str) -> Fraction:
        """The instance's time 0 on the schedule's clock, in `unit`."""
        instance, starts = self._instance, self._times[self._start]
        first_start = min(time.value(unit) for time in starts)
        are_dates = starts[0].is_date
        are_times_of_day = not are_dates and all(":" in str(row.at(self._start.index)) for row in self._rows)
        if are_dates and instance.calendar:
            return seconds_of(instance.calendar.start) / SECONDS[unit]
        if are_times_of_day and instance.calendar and first_start:  # from 0:00 on, they are lengths
            self._note(
                f"Times of day are taken to be on {instance.calendar.start:%Y-%m-%d}, the instance's first date."
            )
            return seconds_of(instance.calendar.start) % SECONDS["d"] / SECONDS[unit]
        releases = {name: exact(release) for name, (release, _) in zip(instance.names, instance.dates, strict=True)}
        if self._submit:
            return self._times[self._submit][0].value(unit) - releases[self._tasks[0]]
        latest_release = max(releases.values())
        if are_dates and latest_release * SECONDS[unit] > moments.EPOCH_FROM:
            self._note("The instance's releases are taken to be Unix times.")
            return _UNIX_ZERO / SECONDS[unit]
        if are_dates and latest_release:
            self._note(
                "The instance does not say on which date its time begins, so time counts from the first start. "
                "If that was too early, it goes unseen: check against the file that has the release dates."
            )
            return first_start
        if first_start and (are_dates or (are_times_of_day and not instance.has_dates)):
            self._note("Time counts from the first start.")
            return first_start
        return Fraction(0)


def _machines_in(cell: str, *, may_be_a_count: bool) -> int:
    """How many there are in a list such as '0 to 3, 6'."""
    if may_be_a_count and cell.isdecimal():
        return int(cell[:9])
    blocks = re.findall(r"([0-9]{1,6})(?: ?(?:to|-) ?([0-9]{1,6}))?", cell)
    return sum(int(last or first) - int(first) + 1 for first, last in blocks)
