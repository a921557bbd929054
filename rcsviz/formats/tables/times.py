"""A table's durations, releases and deliveries, all in one unit."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from rcsviz.formats.tables import moments
from rcsviz.formats.tables.cell_numbers import NumberReader, is_blank, is_computed, is_number
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Column, Table, place
from rcsviz.formats.tables.units import SECONDS, time_terms
from rcsviz.model import InputError
from rcsviz.model.common import TIME_UNITS
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, exact, finite

_DAY = 86_400


class _Time(NamedTuple):
    value: Number | Fraction
    unit: str = ""  # none for a plain number whose column names none


class Times:
    """`of[column]` has each row's time, or None for a blank cell. Durations from a start and an end are at the end."""

    def __init__(self, table: Table, rows: Sequence[Row], numbers: NumberReader, submit_times: bool) -> None:
        self._table, self._rows, self._numbers = table, rows, numbers
        self._named: dict[Column, set[str]] = {}  # the units in each column's cells
        main = table.having("duration") or table.having("times") or table.having("end")
        read = {column: self._lengths(column) if column.role != "end" else self._differences(column) for column in main}
        read |= {column: self._lengths(column) for column in table.having("delivery")}
        read |= {column: self._releases(column) for column in table.having("release", *["submit"] * submit_times)}
        base, plain = self._base(main, read)
        self.unit = base if base in TIME_UNITS else None
        self.of = {column: self._converted(column, times, base, plain) for column, times in read.items()}
        self._mention_long_days(read)

    def _own_unit(self, column: Column) -> str:
        return column.unit if column.unit in SECONDS else "s" if self._table.is_log else ""

    def _lengths(self, column: Column) -> list[_Time | None]:
        unit, named = self._own_unit(column), self._named.setdefault(column, set())
        times: list[_Time | None] = []
        for row in self._rows:
            cell = row.at(column.index)
            is_plain = is_number(cell) or is_computed(cell)
            if is_blank(cell) and (column.role != "duration" or cell != ""):
                times.append(_Time(0, unit) if column.role == "duration" else None)
                if column.role == "duration":
                    self._table.doubt(row, column, "there is no duration, so the task takes no time.")
            elif is_plain or not (terms := time_terms(cell, "min" if unit in ("min", "s") else "h")):
                times.append(_Time(self._numbers.amount(cell, place(row, column)), unit))
            else:
                parts = (
                    exact(self._numbers.amount(number, place(row, column))) * SECONDS[own] for number, own in terms
                )
                times.append(_Time(sum(parts, Fraction(0)) / SECONDS[terms[0].unit], terms[0].unit))
                named.add(terms[0].unit)
                if str(cell).count(":") == 1 and len(terms) == 2 and not unit:
                    self._table.doubt(
                        row, column, "read as hours and minutes. For minutes and seconds, give the unit min."
                    )
        return times

    def _calendar(self, columns: Sequence[Column], rows: Sequence[Row]) -> list[list[float]]:
        """The cells row by row as seconds, for each order of day and month that fits."""
        cells = [(row, column) for row in rows for column in columns]
        found = moments.readings([row.at(column.index) for row, column in cells])
        if not found:
            row, column = next((own for own in cells if not moments.is_date(own[0].at(own[1].index))), cells[-1])
            raise InputError(
                f"{place(row, column)}: {quoted(row.at(column.index))} is no date like the others. "
                "Write dates as 2026-03-02 or 2026-03-02 14:30."
            )
        return found

    def _only(self, readings: list[list[Fraction]], column: Column) -> list[Fraction]:
        if any(own != readings[0] for own in readings):
            raise InputError(
                f"The dates in column {quoted(column.title)} could have the day first or the month first, "
                "which gives different times. Write them as 2026-03-02."
            )
        return readings[0]

    def _differences(self, end: Column) -> list[_Time | None]:
        start, rows = self._table.having("start")[0], self._rows
        cells = [row.at(column.index) for row in rows for column in (start, end)]
        of_day = [value for cell in cells if (value := moments.time_of_day(cell)) is not None]
        if any(map(moments.is_date, cells[:2])):
            lengths, unit = self._between_dates(start, end, any(map(moments.has_time_of_day, cells)))
        elif len(of_day) == len(cells) and not self._own_unit(end):
            lengths, unit = [_seconds(b - a) for a, b in zip(of_day[::2], of_day[1::2], strict=True)], "h"
            for k in (k for k, length in enumerate(lengths) if length < 0):
                lengths[k] += _DAY
                self._table.doubt(rows[k], end, "the end is before the start, so it is taken to be on the next day.")
        else:
            pairs = zip(self._lengths(start), self._lengths(end), strict=True)
            times = [self._difference(row, end, a, b) for row, (a, b) in zip(rows, pairs, strict=True)]
            return list(times)
        self._named[end] = {unit}
        return [_Time(length / SECONDS[unit], unit) for length in lengths]

    def _difference(self, row: Row, column: Column, start: _Time | None, end: _Time | None) -> _Time:
        if start is None or end is None:
            raise InputError(f"Row {row.number}: the start or the end is empty. Fill it, or delete the row.")
        unit = end.unit or start.unit
        length = _in_unit(end, unit, unit) - _in_unit(start, unit, unit)
        if length < 0:
            raise InputError(f"{place(row, column)}: the end is before the start. Correct one of them.")
        return _Time(length, unit)

    def _between_dates(self, start: Column, end: Column, has_hours: bool) -> tuple[list[Fraction], str]:
        found = self._calendar((start, end), self._rows)
        readings = [[_seconds(b - a) for a, b in zip(own[::2], own[1::2], strict=True)] for own in found]
        lengths = self._only([own for own in readings if min(own) >= 0] or readings[:1], end)
        if min(lengths) < 0:
            row = self._rows[lengths.index(min(lengths))]
            raise InputError(f"{place(row, end)}: the end is before the start. Correct one of them.")
        if has_hours:
            return lengths, "h"
        if end.unit == "inclusive" or (0 in lengths and end.unit != "d"):
            self._table.notices.append("Durations count both the first and the last day, and weekends too.")
            return [length + _DAY for length in lengths], "d"
        if end.unit != "d":
            self._table.doubt(
                self._rows[0],
                end,
                "durations are end minus start, weekends included. "
                "If the last day counts too, give the unit 'inclusive'.",
            )
        return lengths, "d"

    def _releases(self, column: Column) -> list[_Time | None]:
        """Dates count from the earliest."""
        filled = [row for row in self._rows if not is_blank(row.at(column.index))]
        if not filled or not moments.is_date(filled[0].at(column.index)):
            times = self._lengths(column)
            first = min((time.value for time in times if time), default=0)
            if column.role == "submit" and first > moments.EPOCH_FROM:
                return [
                    time and _Time(_in_unit(time, "", "") - _in_unit(_Time(first), "", ""), time.unit) for time in times
                ]
            return times
        found = [
            [_seconds(value - first) for value in own]
            for own in self._calendar([column], filled)
            for first in [min(own)]
        ]
        since = dict(zip((row.number for row in filled), self._only(found, column), strict=True))
        self._named[column] = {"date"}
        return [_Time(since[row.number], "s") if row.number in since else None for row in self._rows]

    def _base(self, main: Sequence[Column], read: dict[Column, list[_Time | None]]) -> tuple[str, str]:
        """The instance's unit, and that of a plain number with nothing else to go by: '?' if several could be meant."""
        stated = next(filter(None, map(self._own_unit, main)), "")
        named = {unit for column in main for unit in self._named.get(column, ())}
        if stated:
            return stated, stated
        if not named:
            for column in (column for column in read if "date" in self._named.get(column, ())):
                raise InputError(
                    f"Column {quoted(column.title)} holds dates, but the durations have no unit. "
                    f"Put one into their title, as in {quoted(main[0].title + ' (d)')}."
                )
            units = {time.unit for times in read.values() for time in times if time and time.unit}
            if len(units) > 1:
                raise InputError(
                    f"The table has times in {' and '.join(sorted(units))}, but column {quoted(main[0].title)} "
                    "has no unit. Put one into its title."
                )
            return (min(units, default=""),) * 2
        plain = min(named) if len(named) == 1 else "?"
        timed = [time for times in read.values() for time in times if time and time.unit]
        fitting = [unit for unit in reversed(TIME_UNITS) if SECONDS[unit] <= max(SECONDS[own] for own in named)]
        tidy = (unit for unit in fitting if all(10_000 % _in_unit(time, unit, "").denominator == 0 for time in timed))
        return next(tidy, "s"), plain

    def _converted(self, column: Column, times: list[_Time | None], base: str, plain: str) -> list[Number | None]:
        named = self._named.get(column, set()) - {"date"}
        plain = plain if not named else min(named) if len(named) == 1 else "?"
        values: list[Number | None] = []
        for row, time in zip(self._rows, times, strict=True):
            if time and time.value and not time.unit and (named or plain == "?"):
                if plain == "?":
                    raise InputError(
                        f"{place(row, column)}: {quoted(row.at(column.index))} has no unit, and other cells have "
                        "several. Add one to it, or to the column's title."
                    )
                self._table.doubt(row, column, f"there is no unit, so it is taken to be {plain} like the others.")
            if time is None or (time.unit or plain) == base or not time.value:
                values.append(time and finite(time.value, place(row, column)))
            else:
                values.append(finite(_in_unit(time, base, plain), place(row, column)))
        return values

    def _mention_long_days(self, read: dict[Column, list[_Time | None]]) -> None:
        """Planning tools often mean a working day or week."""
        lengths = (times for column, times in read.items() if "date" not in self._named.get(column, ()))
        units = {time.unit for times in lengths for time in times if time and time.value} - {""}
        if "d" in units and units - {"d", "weeks"}:
            self._table.notices.append("Units are mixed, and a day counts as 24 hours, not as a working day.")
        if "weeks" in units and len(units | {self.unit or "weeks"}) > 1:
            self._table.notices.append("A week counts as 7 days, not as a working week.")


def _seconds(value: float) -> Fraction:
    return Fraction(round(1000 * value), 1000)


def _in_unit(time: _Time, unit: str, plain: str) -> Fraction:
    value = time.value if isinstance(time.value, Fraction) else exact(time.value)
    return value * SECONDS[time.unit or plain] / SECONDS[unit] if unit and (time.unit or plain) else value
