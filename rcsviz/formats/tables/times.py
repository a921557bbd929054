"""A table's times, all in one unit: durations, releases and deliveries, and a plan's own schedule and deadlines."""

import re
from collections.abc import Collection, Sequence
from fractions import Fraction

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.tables import moments, own_schedule
from rcsviz.formats.tables.cell_numbers import NumberReader, is_blank
from rcsviz.formats.tables.date_forms import is_day_number
from rcsviz.formats.tables.dates import Dates, read_dates
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.lengths import Lengths
from rcsviz.formats.tables.own_schedule import Cells
from rcsviz.formats.tables.table import Column, Table, place
from rcsviz.formats.working_time import NONSTOP, Time, Week
from rcsviz.model import Calendar, InputError
from rcsviz.model.common import TIME_UNITS
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, finite, show

_UNCLEAR = "?"  # the unit of a plain number among cells with several units
_SHORT_NUMBER = 10_000  # four decimals
_LONG_UNITS = ("d", "weeks", "months")
_OF_A_PLAN = ("start", "end", "deadline")


class Times:
    """Reads the timed columns with the units that they have, then chooses one unit and converts all to it.

    Attributes:
        of: By column, each row's time, or None for a blank cell.
        unit: Of those times. It may be one that no instance can have, such as weeks, or ''.
        week: How long a day and a week are.
        calendar: If there are dates or Unix times, which tell what time 0 stands for.
    """

    def __init__(
        self, table: Table, rows: Sequence[Row], numbers: NumberReader, options: ReadOptions, lag_units: Collection[str]
    ) -> None:
        self._table = table
        self._rows = rows
        usual = NONSTOP if table.runs_nonstop else Week()
        self.week = Week(options.hours_per_day or usual.hours_per_day, options.days_per_week or usual.days)
        self.calendar: Calendar | None = None
        self._lengths = Lengths(table, numbers, self.week)
        self._read: dict[Column, Cells] = {}
        for column in table.having("duration", "times", "optimistic", "pessimistic", "delivery"):
            self._read[column] = [self._length(row, column) for row in rows]
        self._dates = self._read_moments(options)

        self.unit, plain_unit = self._chosen_units(lag_units)
        self.of = {column: self._converted(column, plain_unit) for column in self._read}
        if self.time_unit is None or (table.is_log and not self.having("release", "submit")):
            self.calendar = None
        self._mention_assumptions(lag_units)

    @property
    def time_unit(self) -> str | None:
        return self.unit if self.unit in TIME_UNITS else None

    def having(self, *roles: str) -> list[list[Number | None]]:
        return [values for column, values in self.of.items() if column.role in roles]

    def first(self, role: str) -> list[Number | None]:
        return next(iter(self.having(role)), [None] * len(self._rows))

    def _length(self, row: Row, column: Column) -> Time | None:
        """In a plan, a word such as 'TBD' stands for a duration that is not known yet."""
        if self._table.is_plan and not re.search(r"[0-9=]", str(row.at(column.index))):
            return None
        return self._lengths.at(row, column)

    def _read_moments(self, options: ReadOptions) -> Dates | None:
        table = self._table
        columns = table.having("release", *_OF_A_PLAN)
        if options.submit_times:
            columns += table.having("submit")
        durations = next((self._read[column] for column in table.having("duration")), [])
        dated = [column for column in columns if moments.are_dates([row.at(column.index) for row in self._rows])]
        self._read |= own_schedule.times_of_day(table, self._rows)
        for column in columns:
            if column not in dated and column not in self._read:
                self._read[column] = self._undated(column, is_needed=not durations)
        own_schedule.count_last_periods(table, self._read, durations)
        if dated and not any(column.role in ("start", "release", "submit") for column in dated):
            dated = self._without_a_start(dated, is_wanted=options.lateness)
        if not dated:
            return None
        dates = read_dates(table, self._rows, dated, durations, options)
        self.week, self.calendar = dates.week, dates.calendar
        self._read |= dates.times
        for column in dated:
            self._doubt_other_cells(column)
        return dates

    def _undated(self, column: Column, *, is_needed: bool) -> Cells:
        self._doubt_day_numbers(column)
        if column.role in ("start", "end") and is_needed:
            return [self._length(row, column) for row in self._rows]
        if column.role in _OF_A_PLAN:
            return [self._lengths.if_readable(row, column) for row in self._rows]
        times = [self._lengths.at(row, column) for row in self._rows]
        earliest = min(filter(None, times), default=Time(Fraction()))
        if column.role != "submit" or earliest.value <= moments.EPOCH_FROM:
            return times
        if origin := moments.moment_at_unix_time(float(earliest.counted_in("s", NONSTOP))):
            self.calendar = Calendar.nonstop(origin)
        return [time and time._replace(value=time.value - earliest.value) for time in times]

    def _doubt_day_numbers(self, column: Column) -> None:
        """A date that has lost its format shows as its days since 1900."""
        cells = [str(row.at(column.index)) for row in self._rows if not is_blank(row.at(column.index))]
        if cells and not column.unit and all(map(is_day_number, cells)):
            reason = "this is read as a time, but looks like a spreadsheet's date. If it is one, format it as a date."
            self._table.doubt(self._rows[0], column, reason)

    def _without_a_start(self, dated: list[Column], *, is_wanted: bool) -> list[Column]:
        """Deadlines alone do not say when the work begins."""
        deadlines = [column for column in dated if column.role == "deadline"]
        for column in deadlines:
            what = f"Column {quoted(column.title)} holds deadlines, but no date says when the work begins"
            if is_wanted:
                self._table.notices.append(f"{what}. It is taken to begin on the day of the first deadline.")
            else:
                self._table.notices.append(f"{what}, so they are left out. Add a start date, or pass --lateness.")
        return deadlines if is_wanted else []

    def _doubt_other_cells(self, column: Column) -> None:
        for row, time in zip(self._rows, self._read[column], strict=True):
            cell = row.at(column.index)
            if time is not None or is_blank(cell):
                continue
            if column.role not in _OF_A_PLAN:
                raise no_date(row, column)
            self._table.doubt(row, column, "this is no date like the others, and is left out.")

    def _chosen_units(self, lag_units: Collection[str]) -> tuple[str, str]:
        """The instance's unit, and that of a plain number with nothing else to go by."""
        main = self._table.having("duration") or self._table.having("times") or self._table.having("end", "start")
        dates = self._dates
        if dates and main[0] in dates.times:
            return dates.unit, dates.unit
        plain_unit = next(filter(None, map(self._lengths.stated_unit, main)), "")
        units = {time.unit for column in main for time in self._read[column] if time and time.unit}
        if units and not plain_unit:
            return self._largest_tidy_unit(units), _the_one_of(units)
        plain_unit = plain_unit or self._unit_of_other_columns(main[0], lag_units)
        return ("d" if dates and plain_unit in _LONG_UNITS else plain_unit), plain_unit

    def _largest_tidy_unit(self, units: set[str]) -> str:
        """The largest in which all times are short numbers, and none larger than the cells use."""
        largest = max(map(self.week.seconds_in, units))
        times = {time for column, cells in self._read.items() if column.role not in _OF_A_PLAN for time in cells}
        times = times or {time for cells in self._read.values() for time in cells}
        for unit in reversed(TIME_UNITS):
            denominators = (time.counted_in(unit, self.week).denominator for time in times if time and time.unit)
            if self.week.seconds_in(unit) <= largest and all(_SHORT_NUMBER % each == 0 for each in denominators):
                return unit
        return "s"

    def _unit_of_other_columns(self, main: Column, lag_units: Collection[str]) -> str:
        """Durations without a unit are in that which their dates show, or else in that of the other times."""
        title = main.title
        if self._dates and self._dates.plain_unit:
            self._table.notices.append(f"{quoted(title)} has no unit, and is taken to be in {self._dates.plain_unit}.")
            return self._dates.plain_unit
        dated = self._dates.times if self._dates else {}
        if needed := [column for column in dated if column.role != "start" and column.role != "end"]:
            raise InputError(
                f"Column {quoted(needed[0].title)} holds dates, but the durations have no unit. "
                f"Put one into their title, as in {quoted(title + ' (d)')}."
            )
        for column in dated:
            del self._read[column]
        by_column = {column: {time.unit for time in cells if time} - {""} for column, cells in self._read.items()}
        units = {unit for column, found in by_column.items() if column.role not in _OF_A_PLAN for unit in found}
        if len(units) > 1:
            raise InputError(
                f"The table has times in {' and '.join(sorted(units))}, but column {quoted(title)} "
                "has no unit. Put one into its title."
            )
        units = units or set().union(*by_column.values()) or set(lag_units)
        return "d" if len(units) > 1 else min(units, default="")

    def _converted(self, column: Column, plain_unit: str) -> list[Number | None]:
        units_in_cells = self._lengths.units_in_cells[column]
        if units_in_cells:
            plain_unit = _the_one_of(units_in_cells)
        values: list[Number | None] = []
        for row, time in zip(self._rows, self._read[column], strict=True):
            if time and time.value and not time.unit:
                if plain_unit == _UNCLEAR and column.role not in _OF_A_PLAN:
                    raise InputError(
                        f"{place(row, column)}: {quoted(row.at(column.index))} has no unit, and other cells have "
                        "several. Add one to it, or to the column's title."
                    )
                if units_in_cells:
                    reason = f"there is no unit, so it is taken to be {plain_unit} like the others."
                    self._table.doubt(row, column, reason)
            if time is None:
                values.append(None)
            else:
                value = time.counted_in(self.unit, self.week, plain_unit.replace(_UNCLEAR, ""))
                values.append(finite(value, place(row, column)))
        return values

    def _mention_assumptions(self, lag_units: Collection[str]) -> None:
        notices, week = self._table.notices, self.week
        if self.unit and not self.time_unit:
            notices.append(f"Times are in {self.unit}.")
        lengths = (cells for column, cells in self._read.items() if not self._dates or column not in self._dates.times)
        units = {time.unit for cells in lengths for time in cells if time and time.value}
        units = {*units, *lag_units, self.unit} - {""}
        facts = []
        if units - {*_LONG_UNITS} and units & {*_LONG_UNITS} and not self._dates:
            facts.append(f"a day has {show(week.hours_per_day)} hours (--hours-per-day)")
        if "weeks" in units and len(units) > 1:
            facts.append(f"a week has {week.days} days (--days-per-week)")
        if "months" in units and len(units) > 1:
            facts.append(f"a month has {week.days_per_month} days")
        if facts:
            notices.append(f"It is assumed that {' and '.join(facts)}.")


def _the_one_of(units: set[str]) -> str:
    return min(units) if len(units) == 1 else _UNCLEAR


def no_date(row: Row, column: Column) -> InputError:
    return InputError(
        f"{place(row, column)}: {quoted(row.at(column.index))} is no date like the others. "
        "Write dates as 2026-03-02 or 2026-03-02 14:30."
    )
