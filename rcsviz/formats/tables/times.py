"""A table's durations, releases and deliveries, all in one unit."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from rcsviz.formats.tables import moments
from rcsviz.formats.tables.cell_numbers import NumberReader, is_blank, is_computed, is_number
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Column, Table, place
from rcsviz.formats.tables.units import SECONDS, time_terms
from rcsviz.model import Calendar, InputError
from rcsviz.model.common import TIME_UNITS
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, exact, finite

_UNCLEAR = "?"  # the unit of a plain number among cells with several units
_DAYS_OF_THIS_CENTURY = range(36_526, 73_051)  # as a spreadsheet numbers them
_SHORT_NUMBER = 10_000  # four decimals


class _Time(NamedTuple):
    value: Number | Fraction
    unit: str = ""  # none for a plain number whose column names none

    def counted_in(self, unit: str, plain_unit: str = "") -> Fraction:
        """Exactly. Where either unit is unknown, the value stays as it is."""
        value = self.value if isinstance(self.value, Fraction) else exact(self.value)
        given_unit = self.unit or plain_unit
        if not unit or not given_unit:
            return value
        return value * SECONDS[given_unit] / SECONDS[unit]


_Times = list[_Time | None]  # a column's, with None for a blank cell


class Times:
    """Reads the timed columns with the units that they have, then chooses one unit and converts all to it.

    Attributes:
        of: By column, each row's time, or None for a blank cell. Durations from a start and an end are at the end.
        unit: The instance's, if it is one that an instance can have.
        calendar: If the releases are dates or Unix times, and tell what time 0 stands for.
    """

    def __init__(self, table: Table, rows: Sequence[Row], numbers: NumberReader, submit_times: bool) -> None:
        self._table = table
        self._rows = rows
        self._numbers = numbers
        self._units_in_cells: defaultdict[Column, set[str]] = defaultdict(set)
        self._dated: list[Column] = []
        self._origins: set[dt.datetime | None] = set()  # one for each column and each way to read its dates
        self._main = table.having("duration") or table.having("times") or table.having("end")
        self._read: dict[Column, _Times] = {}

        for column in self._main:
            self._read[column] = self._spans(column) if column.role == "end" else self._lengths(column)
        for column in table.having("delivery"):
            self._read[column] = self._lengths(column)
        for column in table.having("release", "submit") if submit_times else table.having("release"):
            self._read[column] = self._releases(column)

        unit, plain_unit = self._chosen_units()
        self.of = {column: self._converted(column, unit, plain_unit) for column in self._read}
        self.unit = unit if unit in TIME_UNITS else None
        origin = self._origins.pop() if len(self._origins) == 1 else None
        self.calendar = Calendar.nonstop(origin) if origin and self.unit else None
        self._mention_long_days()

    def _stated_unit(self, column: Column) -> str:
        if column.unit in SECONDS:
            return column.unit
        return "s" if self._table.is_log else ""

    def _lengths(self, column: Column) -> _Times:
        return [self._length(row, column) for row in self._rows]

    def _length(self, row: Row, column: Column) -> _Time | None:
        cell, unit = row.at(column.index), self._stated_unit(column)
        if is_blank(cell) and column.role != "duration":
            return None
        if is_blank(cell) and cell != "":
            self._table.doubt(row, column, "there is no duration, so the task takes no time.")
            return _Time(0, unit)
        terms = None
        if not is_number(cell) and not is_computed(cell):
            terms = time_terms(cell, "min" if unit in ("min", "s") else "h")
        if not terms:
            return _Time(self._numbers.amount(cell, place(row, column)), unit)

        seconds = Fraction(0)
        for term in terms:
            seconds += exact(self._numbers.amount(term.number, place(row, column))) * SECONDS[term.unit]
        if str(cell).count(":") == 1 and len(terms) == 2 and not unit:
            self._table.doubt(row, column, "read as hours and minutes. For minutes and seconds, give the unit min.")
        leading_unit = terms[0].unit
        self._units_in_cells[column].add(leading_unit)
        return _Time(seconds / SECONDS[leading_unit], leading_unit)

    def _spans(self, end: Column) -> _Times:
        """From each row's start to its end: dates, times of day or numbers."""
        start = self._table.having("start")[0]
        cells = [row.at(column.index) for row in self._rows for column in (start, end)]
        times_of_day = [seconds for seconds in map(moments.time_of_day, cells) if seconds is not None]
        are_dates = any(map(moments.is_date, cells[:2]))
        if are_dates and any(map(moments.has_time_of_day, cells)):
            spans, unit = self._between_dates(start, end), "h"
        elif are_dates:
            spans, unit = self._with_last_days(self._between_dates(start, end), end), "d"
        elif len(times_of_day) == len(cells) and not self._stated_unit(end):
            spans, unit = self._between_times_of_day(times_of_day, end), "h"
        else:
            return self._between_numbers(start, end)
        self._units_in_cells[end] = {unit}
        return [_Time(span / SECONDS[unit], unit) for span in spans]

    def _between_numbers(self, start: Column, end: Column) -> _Times:
        spans: _Times = []
        starts = self._lengths(start)
        self._doubt_day_numbers(start, starts)
        for row, started, ended in zip(self._rows, starts, self._lengths(end), strict=True):
            if started is None or ended is None:
                raise InputError(f"Row {row.number}: the start or the end is empty. Fill it, or delete the row.")
            unit = ended.unit or started.unit
            span = ended.counted_in(unit) - started.counted_in(unit)
            if span < 0:
                raise _ends_first(row, end)
            spans.append(_Time(span, unit))
        return spans

    def _between_times_of_day(self, starts_and_ends: list[float], end: Column) -> list[Fraction]:
        spans = []
        for row, span in zip(self._rows, _differences(starts_and_ends), strict=True):
            if span < 0:
                span += moments.DAY
                self._table.doubt(row, end, "the end is before the start, so it is taken to be on the next day.")
            spans.append(span)
        return spans

    def _between_dates(self, start: Column, end: Column) -> list[Fraction]:
        readings = [_differences(reading) for reading in self._date_readings(self._rows, (start, end))]
        forwards = [spans for spans in readings if min(spans) >= 0]
        if not forwards:
            spans = readings[0]
            raise _ends_first(self._rows[spans.index(min(spans))], end)
        return _agreed(forwards, end)

    def _with_last_days(self, spans: list[Fraction], end: Column) -> list[Fraction]:
        """A task that ends on its first day shows that the last day counts. The unit 'd' says that it does not."""
        if end.unit == "d":
            return spans
        if end.unit == "inclusive" or 0 in spans:
            self._table.notices.append("Durations count both the first and the last day, and weekends too.")
            return [span + moments.DAY for span in spans]
        self._table.doubt(
            self._rows[0],
            end,
            "durations are end minus start, weekends included. If the last day counts too, give the unit 'inclusive'.",
        )
        return spans

    def _date_readings(self, rows: Sequence[Row], columns: Sequence[Column]) -> list[list[float]]:
        """The cells row by row as seconds, for each order of day and month that fits."""
        places = [(row, column) for row in rows for column in columns]
        readings = moments.readings([row.at(column.index) for row, column in places])
        if readings:
            return readings
        no_dates = ((row, column) for row, column in places if not moments.is_date(row.at(column.index)))
        row, column = next(no_dates, places[-1])
        raise InputError(
            f"{place(row, column)}: {quoted(row.at(column.index))} is no date like the others. "
            "Write dates as 2026-03-02 or 2026-03-02 14:30."
        )

    def _releases(self, column: Column) -> _Times:
        """Dates, and submit times since 1970, count from the earliest."""
        filled = [row for row in self._rows if not is_blank(row.at(column.index))]
        if filled and moments.is_date(filled[0].at(column.index)):
            return self._since_first_date(column, filled)
        times = self._lengths(column)
        self._doubt_day_numbers(column, times)
        earliest = min(filter(None, times), key=lambda time: time.value, default=_Time(0))
        if column.role != "submit" or earliest.value <= moments.EPOCH_FROM:
            return times
        self._origins.add(moments.moment_at_unix_time(float(earliest.counted_in("s"))))
        zero = earliest.counted_in("")
        return [None if time is None else _Time(time.counted_in("") - zero, time.unit) for time in times]

    def _doubt_day_numbers(self, column: Column, times: _Times) -> None:
        """A date that has lost its format shows as its days since 1900."""
        filled = [(row, time) for row, time in zip(self._rows, times, strict=True) if time]
        if not filled or column.unit in SECONDS or self._units_in_cells[column]:
            return
        if all(int(time.value) in _DAYS_OF_THIS_CENTURY for _, time in filled):
            reason = "this is read as a time, but looks like a spreadsheet's date. If it is one, format it as a date."
            self._table.doubt(filled[0][0], column, reason)

    def _since_first_date(self, column: Column, filled: Sequence[Row]) -> _Times:
        readings = []
        for dates in self._date_readings(filled, [column]):
            earliest = min(dates)
            self._origins.add(moments.moment_at(earliest))
            readings.append([_to_the_millisecond(date - earliest) for date in dates])
        self._dated.append(column)
        seconds = _agreed(readings, column)
        by_row = {row.number: _Time(since, "s") for row, since in zip(filled, seconds, strict=True)}
        return [by_row.get(row.number) for row in self._rows]

    def _chosen_units(self) -> tuple[str, str]:
        """The instance's unit, and that of a plain number with nothing else to go by."""
        for column in self._main:
            if unit := self._stated_unit(column):
                return unit, unit
        units = {unit for column in self._main for unit in self._units_in_cells[column]}
        if units:
            return self._largest_tidy_unit(units), _the_one_of(units)
        unit = self._unit_of_other_columns()
        return unit, unit

    def _times_with_units(self) -> list[_Time]:
        return [time for times in self._read.values() for time in times if time and time.unit]

    def _largest_tidy_unit(self, units: set[str]) -> str:
        """The largest in which all times are short numbers, and none larger than the cells use."""
        largest = max(SECONDS[unit] for unit in units)
        times = self._times_with_units()
        for unit in reversed(TIME_UNITS):
            denominators = (time.counted_in(unit).denominator for time in times)
            if SECONDS[unit] <= largest and all(_SHORT_NUMBER % denominator == 0 for denominator in denominators):
                return unit
        return "s"

    def _unit_of_other_columns(self) -> str:
        """Durations without a unit are in that of the releases and deliveries."""
        title = self._main[0].title
        if self._dated:
            raise InputError(
                f"Column {quoted(self._dated[0].title)} holds dates, but the durations have no unit. "
                f"Put one into their title, as in {quoted(title + ' (d)')}."
            )
        units = {time.unit for time in self._times_with_units()}
        if len(units) > 1:
            raise InputError(
                f"The table has times in {' and '.join(sorted(units))}, but column {quoted(title)} "
                "has no unit. Put one into its title."
            )
        return min(units, default="")

    def _converted(self, column: Column, unit: str, plain_unit: str) -> list[Number | None]:
        units_in_cells = self._units_in_cells[column]
        if units_in_cells:
            plain_unit = _the_one_of(units_in_cells)
        values: list[Number | None] = []
        for row, time in zip(self._rows, self._read[column], strict=True):
            if time is None:
                values.append(None)
                continue
            if time.value and not time.unit:
                if plain_unit == _UNCLEAR:
                    raise InputError(
                        f"{place(row, column)}: {quoted(row.at(column.index))} has no unit, and other cells have "
                        "several. Add one to it, or to the column's title."
                    )
                if units_in_cells:
                    reason = f"there is no unit, so it is taken to be {plain_unit} like the others."
                    self._table.doubt(row, column, reason)
            value = time.value
            if value and (time.unit or plain_unit) != unit:
                value = time.counted_in(unit, plain_unit)
            values.append(finite(value, place(row, column)))
        return values

    def _mention_long_days(self) -> None:
        """Planning tools often mean a working day or week."""
        lengths = (times for column, times in self._read.items() if column not in self._dated)
        units = {time.unit for times in lengths for time in times if time and time.value and time.unit}
        if "d" in units and units - {"d", "weeks"}:
            self._table.notices.append("Units are mixed, and a day counts as 24 hours, not as a working day.")
        if "weeks" in units and (len(units) > 1 or self.unit):
            self._table.notices.append("A week counts as 7 days, not as a working week.")


def _the_one_of(units: set[str]) -> str:
    return min(units) if len(units) == 1 else _UNCLEAR


def _agreed(readings: list[list[Fraction]], column: Column) -> list[Fraction]:
    """The order of day and month may stay open, as long as it makes no difference."""
    if any(reading != readings[0] for reading in readings):
        raise InputError(
            f"The dates in column {quoted(column.title)} could have the day first or the month first, "
            "which gives different times. Write them as 2026-03-02."
        )
    return readings[0]


def _differences(starts_and_ends: list[float]) -> list[Fraction]:
    starts, ends = starts_and_ends[::2], starts_and_ends[1::2]
    return [_to_the_millisecond(end - start) for start, end in zip(starts, ends, strict=True)]


def _to_the_millisecond(seconds: float) -> Fraction:
    return Fraction(round(1000 * seconds), 1000)


def _ends_first(row: Row, end: Column) -> InputError:
    return InputError(f"{place(row, end)}: the end is before the start. Correct one of them.")
