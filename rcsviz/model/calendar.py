"""Working time: from an instance's numbers to dates, and back."""

import datetime as dt
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import groupby, pairwise
from typing import Self

from rcsviz.model.errors import InputError, quoted
from rcsviz.model.frozen import settle
from rcsviz.model.numbers import Number, amount, count, exact, finite

HOURS_PER_DAY = 8
DAYS_PER_WEEK = 5
WEEKDAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

Shift = tuple[Number, Number]

_HOUR = 3_600
_SECONDS = {"s": 1, "min": 60, "h": _HOUR}
_OFFICE_OPENS = 8
_OFFICE_SHIFTS = ((_OFFICE_OPENS, 12), (13, 17))
_ALL_DAYS = range(dt.date.max.toordinal() + 1)


@dataclass(frozen=True)
class Calendar:
    """When work goes on. An instance's times are working time, and its unit "d" is one working day.

    Attributes:
        start: The moment that time 0 stands for. A date means the beginning of that day's work.
        weekdays: The working ones, from 1 for Monday to 7 for Sunday.
        hours: From when to when each working day's work goes on, in hours since midnight.
        holidays: Days off that fall on working weekdays.
        extra_days: Working days that fall on the other weekdays.

    Example:
        >>> from datetime import date
        >>> str(Calendar(date(2027, 3, 1)).moment_at(6, "d", is_end=True))
        '2027-03-08 17:00:00'
    """

    start: dt.datetime
    weekdays: Sequence[int] = (1, 2, 3, 4, 5)
    hours: Sequence[Shift] = _OFFICE_SHIFTS
    holidays: Sequence[dt.date] = ()
    extra_days: Sequence[dt.date] = ()

    def __post_init__(self) -> None:
        weekdays = tuple(sorted({count(weekday, "A working weekday", 7) for weekday in self.weekdays}))
        if not weekdays:
            raise InputError("The calendar needs at least one working weekday.")
        if not isinstance(self.start, dt.date):
            raise InputError(f"The calendar's start must be a date, not {quoted(self.start)}.")
        settle(
            self,
            start=as_moment(self.start),
            weekdays=weekdays,
            hours=_checked_hours(self.hours),
            holidays=tuple(day for day in _checked_days(self.holidays) if day.isoweekday() in weekdays),
            extra_days=tuple(day for day in _checked_days(self.extra_days) if day.isoweekday() not in weekdays),
        )

    @classmethod
    def nonstop(cls, start: dt.date) -> Self:
        """Round the clock on every day, as in a job log."""
        return cls(as_moment(start), range(1, 8), [(0, 24)])

    @cached_property
    def hours_per_day(self) -> Number:
        return finite(self._day_length / _HOUR, "The hours of a day")

    @property
    def has_days_off(self) -> bool:
        return len(self.weekdays) < 7 or bool(self.holidays)

    @property
    def is_nonstop(self) -> bool:
        return self.hours_per_day == 24 and not self.has_days_off

    def is_working_day(self, day: dt.date) -> bool:
        return self._days_before(day.toordinal() + 1) > self._days_before(day.toordinal())

    def seconds_in(self, unit: str) -> Fraction:
        """Of work, in one of the model's units of time."""
        return self._day_length if unit == "d" else Fraction(_SECONDS[unit])

    def time_at(self, when: dt.date, unit: str, *, is_end: bool = False) -> Fraction:
        """The working time since the start. A bare date means that day's beginning, or with `is_end` its end."""
        if is_end and not isinstance(when, dt.datetime):
            worked = self._days_before(when.toordinal() + 1) * self._day_length
        else:
            worked = self._worked_until(as_moment(when))
        return (worked - self._worked_at_start) / self.seconds_in(unit)

    def moment_at(self, time: float | Fraction, unit: str, *, is_end: bool = False) -> dt.datetime:
        """To the second, and by the year 9999. At a pause: when work resumes, or with `is_end` when it stops."""
        worked = round(self._worked_at_start + Fraction(time) * self.seconds_in(unit))
        days, left = divmod(worked, self._day_length)
        stops = is_end and time > 0
        if stops and not left:
            days, left = days - 1, self._day_length
        ordinal = bisect_right(_ALL_DAYS, days, lo=1, key=self._days_before) - 1
        for opens, closes in self._shifts:
            if left < closes - opens or (stops and left == closes - opens):
                break
            left -= closes - opens
        try:
            return dt.datetime.fromordinal(max(ordinal, 1)) + dt.timedelta(seconds=round(opens + left))
        except OverflowError:
            return dt.datetime.max

    def day_at(self, time: float | Fraction, unit: str, *, is_end: bool = False) -> dt.date:
        """The day on which work starts at this time, or with `is_end` the last day of work that ends then."""
        moment = self.moment_at(time, unit, is_end=is_end)
        if is_end and moment > self.start:
            moment -= dt.timedelta(microseconds=1)  # midnight ends the day before
        return moment.date()

    def days_off(self, first: dt.date, last: dt.date) -> list[tuple[dt.date, dt.date]]:
        """The first and the last day of each stretch without work, from `first` to `last`."""
        days = map(dt.date.fromordinal, range(first.toordinal(), last.toordinal() + 1))
        stretches = [list(stretch) for is_working, stretch in groupby(days, self.is_working_day) if not is_working]
        return [(stretch[0], stretch[-1]) for stretch in stretches]

    @cached_property
    def _shifts(self) -> list[tuple[Fraction, Fraction]]:
        return [(_HOUR * exact(opens), _HOUR * exact(closes)) for opens, closes in self.hours]

    @cached_property
    def _day_length(self) -> Fraction:
        return Fraction(sum(closes - opens for opens, closes in self._shifts))

    @cached_property
    def _worked_at_start(self) -> Fraction:
        return self._worked_until(self.start)

    def _days_before(self, ordinal: int) -> int:
        """The working days since the first day of the year 1, which was a Monday."""
        weeks, days = divmod(ordinal - 1, 7)
        usual = weeks * len(self.weekdays) + bisect_right(self.weekdays, days)
        taken_off = bisect_left(self.holidays, ordinal, key=dt.date.toordinal)
        return usual - taken_off + bisect_left(self.extra_days, ordinal, key=dt.date.toordinal)

    def _worked_until(self, moment: dt.datetime) -> Fraction:
        worked = self._days_before(moment.toordinal()) * self._day_length
        if self.is_working_day(moment):
            clock = _HOUR * moment.hour + 60 * moment.minute + moment.second + Fraction(moment.microsecond, 10**6)
            worked += sum(min(clock, closes) - opens for opens, closes in self._shifts if clock > opens)
        return worked


def as_moment(when: dt.date) -> dt.datetime:
    """A date's midnight. A time zone is dropped, since a calendar knows only its own clock."""
    if isinstance(when, dt.datetime):
        return when.replace(tzinfo=None)
    return dt.datetime.combine(when, dt.time.min)


def usual_hours(hours_per_day: Number) -> Sequence[Shift]:
    """Eight are those that planning tools assume, with a break at noon. Others run from 8:00, or until midnight."""
    if hours_per_day == HOURS_PER_DAY:
        return _OFFICE_SHIFTS
    closes = min(_OFFICE_OPENS + exact(hours_per_day), Fraction(24))
    return [(float(closes - exact(hours_per_day)), float(closes))]


def _checked_hours(hours: Iterable[Shift]) -> tuple[Shift, ...]:
    place = "A working hour"
    shifts = sorted((amount(opens, place), amount(closes, place)) for opens, closes in hours)
    marks = [0, *(hour for shift in shifts for hour in shift), 24]
    if not shifts or any(a > b for a, b in pairwise(marks)) or any(opens == closes for opens, closes in shifts):
        raise InputError(
            f"The calendar's hours must be stretches between 0 and 24 that do not overlap, unlike {quoted(shifts)}."
        )
    return tuple(shifts)


def _checked_days(days: Iterable[dt.date]) -> list[dt.date]:
    checked = set()
    for day in days:
        if not isinstance(day, dt.date):
            raise InputError(f"A day in the calendar must be a date, not {quoted(day)}.")
        checked.add(as_moment(day).date())
    return sorted(checked)
