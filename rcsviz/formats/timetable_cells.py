"""The times in somebody's schedule as they were typed: with their units, and how far each may have been rounded."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from rcsviz.formats.tables import moments, titles
from rcsviz.formats.tables.cell_numbers import NumberReader, is_computed, is_number
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Column, Table, place
from rcsviz.formats.tables.units import SECONDS, time_terms, time_unit
from rcsviz.model import InputError
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, exact

_UNDER_HALF = 0.499  # so that two roundings never add up to a whole step of the last place


class TypedTime(NamedTuple):
    """So many of a unit. A date is the seconds since the year 1."""

    number: Fraction
    unit: str  # none for a plain number, which is in the instance's
    decimals: int = 0
    is_date: bool = False

    def value(self, unit: str) -> Fraction:
        return self.number * _factor(self.unit, unit)

    def rounding(self, unit: str, most_decimals: int) -> float:
        """How far it may be from what is meant, in a table whose times have at most so many decimals.

        2.67 and 26.7 stand for all that rounds to them. 3 and 2.7 are too short to be rounded: they have only lost
        their zeros, and in a table of whole numbers they are exact.
        """
        if not self.number or not most_decimals or self.is_date:
            return 0.0
        is_rounded = self.decimals >= 2 or (self.decimals == 1 and self.number >= 10)
        places = self.decimals if is_rounded else max(2, most_decimals)
        return _UNDER_HALF * 10.0**-places * _factor(self.unit, unit)


def _factor(given: str, wanted: str) -> Fraction | int:
    return 1 if given in ("", wanted) else Fraction(SECONDS[given]) / SECONDS[wanted]


def seconds_of(moment: dt.datetime) -> Fraction:
    """On the scale of a `TypedTime` that is a date."""
    since_the_first_day = moment.replace(tzinfo=None) - (moment.utcoffset() or dt.timedelta()) - dt.datetime.min
    return SECONDS["d"] + Fraction(since_the_first_day // dt.timedelta(milliseconds=1), 1000)


def typed_times(
    table: Table, columns: Sequence[Column], rows: Sequence[Row], usual_decimal: str | None
) -> dict[Column, list[TypedTime]]:
    dated = [column for column in columns if moments.is_date(rows[0].at(column.index))]
    times = _dates(dated, rows)
    plain = [column for column in columns if column not in dated]
    numbers = NumberReader((row.at(column.index) for row in rows for column in plain), None, usual_decimal)
    row_units = _row_units(table, rows)
    for column in plain:
        column_unit = titles.with_time_unit(column.title)[1]
        times[column] = [
            _time(row, column, column_unit or row_unit, numbers) for row, row_unit in zip(rows, row_units, strict=True)
        ]
    return times


def _dates(columns: Sequence[Column], rows: Sequence[Row]) -> dict[Column, list[TypedTime]]:
    """All columns are read together, since one cell may tell for all whether the day comes first."""
    if not columns:
        return {}
    readings = moments.readings([row.at(column.index) for column in columns for row in rows])
    if len(readings) != 1:
        raise InputError(
            f"Column {quoted(columns[0].title)} holds dates, but they are not all alike, or day and month are "
            "unclear. Write them as 2026-03-02 14:30."
        )
    dates = [TypedTime(Fraction(round(1000 * seconds), 1000), "s", is_date=True) for seconds in readings[0]]
    return {column: dates[k * len(rows) : (k + 1) * len(rows)] for k, column in enumerate(columns)}


def _row_units(table: Table, rows: Sequence[Row]) -> list[str]:
    """A log counts seconds, and an exported schedule names its unit in a column."""
    if table.is_log:
        return ["s"] * len(rows)
    for column in table.columns:
        if titles.key(column.title) == "unit":
            return [time_unit(str(row.at(column.index))) or "" for row in rows]
    return [""] * len(rows)


def _time(row: Row, column: Column, unit: str, numbers: NumberReader) -> TypedTime:
    cell, where = row.at(column.index), place(row, column)
    terms = None if is_number(cell) or is_computed(cell) else time_terms(cell)
    if not terms:
        number = numbers.amount(cell, where)
        return TypedTime(exact(number), unit, _decimals(number))
    amounts = [numbers.amount(term.number, where) for term in terms]
    seconds = sum(exact(amount) * SECONDS[term.unit] for amount, term in zip(amounts, terms, strict=True))
    # In 2h 30.5min, the decimal is not one of hours.
    decimals = _decimals(amounts[0]) if len(terms) == 1 else 0
    return TypedTime(Fraction(seconds) / SECONDS[terms[0].unit], terms[0].unit, decimals)


def _decimals(number: Number) -> int:
    return 0 if isinstance(number, int) else -int(Decimal(repr(number)).as_tuple().exponent)
