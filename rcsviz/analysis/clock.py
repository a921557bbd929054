"""Times in words: as dates where there is a calendar, and as hours and days where seconds would be too many."""

import datetime as dt
from dataclasses import dataclass
from typing import Self

from rcsviz.model import Calendar, Instance, Result
from rcsviz.model.numbers import show
from rcsviz.model.result import end_times

MINUTE, HOUR, DAY = 60, 3_600, 86_400
_LONG_FROM = {"s": 10 * MINUTE, "min": 10 * HOUR // MINUTE}
_NOUNS = {"d": "day", "h": "hour"}
_SECONDS = {"s": 1, "min": MINUTE}
_PARTS = (("d", DAY), ("h", HOUR), ("min", MINUTE), ("s", 1))
_MOST_DAYS = 10_000  # of work. Beyond, dates would say little, and listing the days off would take long.


def last_end(result: Result) -> float:
    """Where a picture of it ends: at the objective, unless that holds the shift which turns deadlines into times."""
    if result.lateness is None:
        return result.objective
    return max(end_times(result.instance, result.pieces).values())


@dataclass(frozen=True)
class Clock:
    """Tells all times of one picture or sentence alike. parts/clock.js does the same in the browser."""

    instance: Instance
    horizon: float

    @classmethod
    def of(cls, result: Result) -> Self:
        return cls(result.instance, last_end(result))

    @property
    def calendar(self) -> Calendar | None:
        calendar = self.instance.calendar
        if calendar and self.horizon * self.unit_seconds <= _MOST_DAYS * HOUR * calendar.hours_per_day:
            return calendar
        return None

    @property
    def unit_seconds(self) -> float:
        """In one unit of time, or 0 if the clock has no use for them."""
        calendar, unit = self.instance.calendar, self.instance.unit
        return float(calendar.seconds_in(unit)) if calendar else _SECONDS.get(unit, 0)

    @property
    def is_long(self) -> bool:
        """Whether lengths are told in hours, and perhaps days."""
        unit = self.instance.unit
        return unit in _LONG_FROM and self.horizon >= _LONG_FROM[unit]

    @property
    def counts_days(self) -> bool:
        """Such days have 24 hours, which people's do not."""
        instance = self.instance
        if instance.calendar:
            return instance.calendar.hours_per_day == 24
        return bool(instance.supplies) and not any(supply.is_person for supply in instance.supplies)

    def length(self, time: float) -> str:
        if self.is_long:
            return hours_and_days(time * self.unit_seconds, counts_days=self.counts_days)
        return self.instance.with_unit(time)

    def in_words(self, time: float) -> str:
        """Such as '9 working days', for a sentence."""
        calendar, unit = self.instance.calendar, self.instance.unit
        if calendar is None or unit not in _NOUNS or calendar.is_nonstop:
            return self.length(time)
        is_working_time = calendar.has_days_off or unit == "h"
        noun = f"working {_NOUNS[unit]}" if is_working_time else _NOUNS[unit]
        return f"{show(time)} {noun}{'' if time == 1 else 's'}"

    def moment(self, time: float, *, is_end: bool = False) -> str:
        """A date stands alone where the work starts or ends with the day."""
        calendar, unit = self.calendar, self.instance.unit
        if calendar is None:
            return self.length(time) if self.is_long else show(time)
        moment = calendar.moment_at(time, unit, is_end=is_end)
        day = calendar.day_at(time, unit, is_end=is_end)
        if moment == calendar.moment_at(calendar.time_at(day, unit, is_end=is_end), unit, is_end=is_end):
            return f"{day_text(day)} {day.year}"
        return f"{day_text(moment)} {moment.year}, {time_of_day(moment)}"

    def span(self, start: float, end: float) -> str:
        first, last = self.moment(start), self.moment(end, is_end=end > start)
        length = self.length(end - start) if self.calendar or self.is_long else show(end - start)
        when = first if self.calendar and first == last else f"{first} to {last}"
        return f"{when} ({length} long)"


def day_text(day: dt.date) -> str:
    return f"{day:%a} {day.day} {day:%b}"


def time_of_day(moment: dt.datetime) -> str:
    return f"{moment:%H:%M:%S}".removesuffix(":00")


def hours_and_days(seconds: float, *, counts_days: bool) -> str:
    """Such as '2 d 3 h 20 min'. From an hour on, it is rounded to minutes."""
    if seconds < 0:
        return f"-{hours_and_days(-seconds, counts_days=counts_days)}"
    if seconds < MINUTE:
        return f"{show(seconds, 4)} s"
    left = round(seconds) if seconds < HOUR else MINUTE * round(seconds / MINUTE)
    parts = []
    for name, size in _PARTS if counts_days else _PARTS[1:]:
        count, left = divmod(left, size)
        if count:
            parts.append(f"{count:,} {name}")
    return " ".join(parts)
