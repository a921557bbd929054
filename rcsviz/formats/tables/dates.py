"""A table's dates as working time. The dates themselves show how they count, above all beside durations."""

import datetime as dt
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from statistics import median
from typing import NamedTuple

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.planning import week_text
from rcsviz.formats.questions import AmbiguousDatesError
from rcsviz.formats.tables import moments
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.tables.titles import LINKED
from rcsviz.formats.working_time import NONSTOP, Time, Week
from rcsviz.model import Calendar
from rcsviz.model.calendar import DAYS_PER_WEEK, HOURS_PER_DAY, Shift, usual_hours
from rcsviz.model.errors import quoted

_ROWS_COMPARED = 200
_FEWEST_TELLING = 6  # dates, for their weekdays to be more than chance
_OFFICE_HOURS = range(6, 20)
_NEAR = 0.25  # of a duration: so far may its dates be off, and still show its unit

_Moments = dict[Column, list[dt.datetime | None]]


class Dates(NamedTuple):
    calendar: Calendar
    week: Week
    times: dict[Column, list[Time | None]]
    """Since the calendar's start, with None for a cell without a date."""
    unit: str
    """What suits times from one date to another."""
    plain_unit: str
    """Of the durations that have none, or '' if the dates do not tell."""


class _Counting(NamedTuple):
    hours: Sequence[Shift]
    days: int
    last_day_counts: bool
    drops_clock: bool = False  # the time of day means nothing

    def calendar(self, start: dt.datetime) -> Calendar:
        return Calendar(start, range(1, self.days + 1), self.hours)

    @property
    def week(self) -> Week:
        return Week(sum(closes - opens for opens, closes in self.hours), self.days)


_ROUND_THE_CLOCK = _Counting([(0, 24)], 7, last_day_counts=False)


def read_dates(
    table: Table, rows: Sequence[Row], columns: Sequence[Column], lengths: Sequence[Time | None], options: ReadOptions
) -> Dates:
    """`columns` hold dates, and `lengths` are the durations, if the table has any."""
    ways = [_Way(table, by_column, lengths, options) for by_column in _readings(rows, columns, options.day_first)]
    best = max(way.merit for way in ways)
    ways = sorted((way for way in ways if way.merit == best), key=lambda way: way.reach)
    dates = ways[0].dates()
    if len(ways) > 1 and ways[1].dates().times == dates.times:
        table.notices.append("Day and month could be either way round, which changes only the dates that are shown.")
    elif len(ways) > 1:
        _ask_or_mention(table, columns[0], options, needs_dates=not lengths)
    if not table.is_log:
        table.notices += ways[0].assumptions(dates)
    return dates


def _readings(rows: Sequence[Row], columns: Sequence[Column], day_first: bool | None) -> list[_Moments]:
    """With the day first and with the month first, unless one of them makes dates of more cells."""
    found: list[_Moments] = []
    for is_day_first in (True, False) if day_first is None else (day_first,):
        read = cache(lambda cell, is_day_first=is_day_first: moments.moment_of(cell, is_day_first))
        reading = {column: [read(row.at(column.index)) for row in rows] for column in columns}
        if reading not in found:
            found.append(reading)
    counts = [sum(moment is not None for cells in reading.values() for moment in cells) for reading in found]
    return [reading for reading, count in zip(found, counts, strict=True) if count == max(counts)]


def _ask_or_mention(table: Table, column: Column, options: ReadOptions, *, needs_dates: bool) -> None:
    doubt = f"The dates in column {quoted(column.title)} could have the day first or the month first"
    is_bound_otherwise = table.having("resource", "people", *LINKED) and not options.keep_starts
    if needs_dates or column.role in ("release", "submit") or options.lateness or not is_bound_otherwise:
        raise AmbiguousDatesError(f"{doubt}, which gives different times. Say which (--day-first or --no-day-first).")
    table.notices.append(f"{doubt}. They are read so that they lie closer together; --day-first or --no-day-first.")


class _Way:
    """One order of day and month, with the way of counting that suits it best."""

    def __init__(self, table: Table, by_column: _Moments, lengths: Sequence[Time | None], options: ReadOptions) -> None:
        self._table, self._by_column, self._options = table, by_column, options
        self._lengths = lengths
        starts, ends = self._cells("start"), self._cells("end")
        self._pairs = [(start, end) for start, end in zip(starts, ends, strict=False) if start and end]
        timed = zip(starts, ends, lengths, strict=False)
        self._timed = [(start, end, time) for start, end, time in timed if start and end and time and time.value]
        del self._timed[_ROWS_COMPARED:]
        self._worked = self._filled("start", "end", "release", "submit") or self._filled("deadline")
        self._origin = min(self._filled("start", "release", "submit") or self._worked)
        usual = self._usual_counting()
        self._plain_unit = self._likeliest_unit(usual)
        rival = max([usual, *self._rivals(usual)], key=self._fit)
        self._counting = rival if 2 * self._fit(rival) >= len(self._timed) else usual

    @property
    def merit(self) -> tuple[int, int, bool, bool]:
        backwards = sum(end < start for start, end in self._pairs)
        dates = {moment.date() for moment in self._worked}
        are_many = len(dates) >= _FEWEST_TELLING
        days, months = {date.day for date in dates}, {date.month for date in dates}
        # Dates are seldom all on the 6th of their months, but often on the 1st.
        is_usual = are_many and (days == {1} or (len(days) > 2 * len(months) and months != {1}))
        keeps_weekends = are_many and not self._has_weekend_dates and not self._table.is_log
        return -backwards, self._fit(self._counting), is_usual, keeps_weekends

    @property
    def reach(self) -> dt.timedelta:
        return max(self._worked) - self._origin

    @property
    def _has_weekend_dates(self) -> bool:
        return any(moment.isoweekday() > DAYS_PER_WEEK for moment in self._worked)

    def _cells(self, role: str) -> list[dt.datetime | None]:
        return next((cells for column, cells in self._by_column.items() if column.role == role), [])

    def _filled(self, *roles: str) -> list[dt.datetime]:
        return [moment for role in roles for moment in self._cells(role) if moment]

    def _usual_counting(self) -> _Counting:
        options = self._options
        clocks = {moment.time() for moment in self._worked}
        has_whole_days = all(clock == dt.time.min or clock >= dt.time(23, 59) for clock in clocks) or (
            len(clocks) == 1 and bool(self._pairs)
        )
        hours = usual_hours(HOURS_PER_DAY) if has_whole_days else self._office_hours()
        is_asked_for = options.hours_per_day or options.days_per_week
        if (hours is None or self._table.runs_nonstop) and not is_asked_for:
            is_dated_by_days = has_whole_days and not self._table.is_log
            return _ROUND_THE_CLOCK._replace(last_day_counts=is_dated_by_days and self._ends_count(7))
        if options.hours_per_day or hours is None:
            hours = usual_hours(options.hours_per_day or HOURS_PER_DAY)
        days = options.days_per_week or (7 if self._has_weekend_dates else DAYS_PER_WEEK)
        return _Counting(hours, days, self._ends_count(days), has_whole_days)

    def _office_hours(self) -> Sequence[Shift] | None:
        """Planning tools write when the working day begins and ends. Other times of day mean the clock."""
        if any(moment.hour not in _OFFICE_HOURS for moment in self._worked):
            return None
        in_days = any(time and time.unit in ("d", "weeks") for time in self._lengths)
        overnight = [(start.time(), end.time()) for start, end in self._pairs if start.date() < end.date()]
        if not overnight:
            return usual_hours(HOURS_PER_DAY) if in_days else None
        (opening, closing), count = Counter(overnight).most_common(1)[0]
        opens, closes = (clock.hour + clock.minute / 60 for clock in (opening, closing))
        if closes - opens < HOURS_PER_DAY or 2 * count < len(overnight):
            return usual_hours(HOURS_PER_DAY) if in_days else None
        if closes - opens == HOURS_PER_DAY:
            return [(opens, closes)]
        return [(opens, opens + HOURS_PER_DAY / 2), (closes - HOURS_PER_DAY / 2, closes)]

    @property
    def _stated_end(self) -> str:
        end = self._table.first("end")
        return end.unit if end and end.assigned else ""

    def _ends_count(self, days: int) -> bool:
        """Where every day is worked, an end is often the day on which the next task starts."""
        if self._stated_end:
            return self._stated_end == "inclusive"
        if days < 7:
            return True
        return ends_count([(start.toordinal(), end.toordinal()) for start, end in self._pairs])

    def _rivals(self, usual: _Counting) -> list[_Counting]:
        if usual.week == NONSTOP and not usual.last_day_counts:
            return []
        weeks = [usual.days] if self._options.days_per_week else [usual.days, DAYS_PER_WEEK, 7, 6]
        ends = [usual.last_day_counts] if self._stated_end else [True, False]
        return [usual._replace(days=days, last_day_counts=counts) for days in weeks for counts in ends]

    def _spans(self, counting: _Counting) -> list[Time]:
        calendar = counting.calendar(self._origin)
        return [
            Time(_worked(calendar, counting, end, "end") - _worked(calendar, counting, start, "start"), "s")
            for start, end, _ in self._timed
        ]

    def _likeliest_unit(self, counting: _Counting) -> str:
        """Durations that are far more than their days are hours of work."""
        spans = zip(self._spans(counting), self._timed, strict=True)
        plain = [(span, time.value) for span, (_, _, time) in spans if not time.unit]
        if not plain:
            return "d" if self._cells("start") and counting.week != NONSTOP else ""
        for unit in ("d", "h", "weeks", "months", "min", "s"):
            offs = [abs(span.counted_in(unit, counting.week) / value - 1) for span, value in plain]
            if median(offs) <= _NEAR:
                return unit
        return "h" if median(span.counted_in("d", counting.week) / value for span, value in plain) < 1 / 3 else "d"

    def _fit(self, counting: _Counting) -> int:
        """The number of rows whose duration is the time between their dates."""
        spans = zip(self._spans(counting), self._timed, strict=True)
        week, unit = counting.week, self._plain_unit
        return sum(span.value == time.counted_in("s", week, unit) for span, (_, _, time) in spans)

    def dates(self) -> Dates:
        counting = self._counting
        origin = dt.datetime.combine(self._origin, dt.time.min) if counting.drops_clock else self._origin
        calendar = counting.calendar(origin)
        worked = cache(lambda moment, role: Time(_worked(calendar, counting, moment, role), "s"))
        times = {
            column: [worked(moment, column.role) if moment else None for moment in cells]
            for column, cells in self._by_column.items()
        }
        has_clock = any(moment.time() != dt.time.min for moment in self._worked)
        unit = "h" if counting.week == NONSTOP and has_clock else "d"
        return Dates(calendar, counting.week, times, unit, self._plain_unit)

    def assumptions(self, dates: Dates) -> list[str]:
        if dates.unit == "h" or not (self._cells("start") or dates.week != NONSTOP):
            return []
        sentence = f"Work goes on {week_text(dates.calendar)}"
        if self._pairs and not self._counting.last_day_counts:
            sentence += ", and a task ends before its end date"
        elif self._pairs:
            sentence += ", and a task's last day counts"
        return [f"{sentence}. --days-per-week and --hours-per-day change that."]


def ends_count(spans: Sequence[tuple[int, int]]) -> bool:
    """Whether a task's last day or week counts: not if tasks more often start on another's end than after it."""
    ends = {end for start, end in spans if start < end}
    starts = [start for start, _ in spans]
    has_lone_days = any(start == end for start, end in spans)
    return has_lone_days or sum(start - 1 in ends for start in starts) >= sum(start in ends for start in starts)


def _worked(calendar: Calendar, counting: _Counting, moment: dt.datetime, role: str) -> Fraction:
    """In seconds. A deadline's day always counts."""
    is_bare = counting.drops_clock or moment.time() == dt.time.min
    is_end = role == "deadline" or (role == "end" and (counting.last_day_counts or moment.hour == 23))
    return calendar.time_at(moment.date() if is_bare else moment, "s", is_end=is_end)
