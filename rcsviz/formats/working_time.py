"""How long a day, a week and a month are: in a plan they hold working time only."""

from fractions import Fraction
from typing import NamedTuple

from rcsviz.model.calendar import DAYS_PER_WEEK, HOURS_PER_DAY
from rcsviz.model.numbers import Number, exact

_SECONDS = {"ms": Fraction(1, 1000), "s": Fraction(1), "min": Fraction(60), "h": Fraction(3_600)}


class Week(NamedTuple):
    hours_per_day: Number = HOURS_PER_DAY
    days: int = DAYS_PER_WEEK

    @property
    def days_per_month(self) -> int:
        """Four weeks, as planning tools count, unless every day is worked."""
        return 30 if self.days == 7 else 4 * self.days

    def seconds_in(self, unit: str) -> Fraction:
        if unit in _SECONDS:
            return _SECONDS[unit]
        days = {"d": 1, "weeks": self.days, "months": self.days_per_month}[unit]
        return days * exact(self.hours_per_day) * _SECONDS["h"]


NONSTOP = Week(24, 7)


class Time(NamedTuple):
    value: Fraction
    unit: str = ""  # none for a plain number whose column names none

    def counted_in(self, unit: str, week: Week, plain_unit: str = "") -> Fraction:
        """Where either unit is unknown, the value stays as it is."""
        given_unit = self.unit or plain_unit
        if not unit or not given_unit or given_unit == unit:
            return self.value
        return self.value * week.seconds_in(given_unit) / week.seconds_in(unit)
