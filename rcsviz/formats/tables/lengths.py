"""Cells that hold a length of time, or a time since 0: plain numbers, '3 days', '1:30'."""

import re
from collections import defaultdict
from fractions import Fraction

from rcsviz.formats.tables.cell_numbers import NumberReader, is_blank, is_computed, is_number
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Column, Table, place
from rcsviz.formats.tables.units import SECONDS, time_terms, time_unit
from rcsviz.formats.working_time import Time, Week
from rcsviz.model import InputError
from rcsviz.model.numbers import exact

_NUMBERED = re.compile(r"([^\W\d_]{1,12})\.? ?([0-9]{1,4})")  # 'Week 3', 'M12'
_ELAPSED = re.compile(r"[0-9] ?e(d|days?|hrs?|wks?)\b", re.IGNORECASE)
_PERIODS = {"d": "d", "w": "weeks", "kw": "weeks", "cw": "weeks", "s": "weeks", "m": "months"}


class Lengths:
    """Reads one table's.

    Attributes:
    units_in_cells: By column, those that its cells begin with.
    """

    def __init__(self, table: Table, numbers: NumberReader, week: Week) -> None:
        """`week` serves for cells such as '1d 4h'."""
        self._table = table
        self._numbers = numbers
        self._week = week
        self.units_in_cells: defaultdict[Column, set[str]] = defaultdict(set)

    def stated_unit(self, column: Column) -> str:
        if column.unit in SECONDS:
            return column.unit
        return "s" if self._table.is_log else ""

    def at(self, row: Row, column: Column) -> Time | None:
        """None for a blank cell."""
        cell, unit = row.at(column.index), self.stated_unit(column)
        if is_blank(cell):
            return None
        if is_number(cell) or is_computed(cell):
            return Time(exact(self._numbers.amount(cell, place(row, column))), unit)
        time = self._with_unit(row, column)
        if time is None and column.role in ("start", "end", "deadline"):
            time = period_in(str(cell))
        if time is None:
            return Time(exact(self._numbers.amount(cell, place(row, column))), unit)  # for its error
        self.units_in_cells[column].add(time.unit)
        return time

    def if_readable(self, row: Row, column: Column) -> Time | None:
        """For a column that the answer can do without."""
        try:
            return self.at(row, column)
        except InputError:
            self._table.doubt(row, column, "this is no time like the others, and is left out.")
            return None

    def _with_unit(self, row: Row, column: Column) -> Time | None:
        cell, unit = str(row.at(column.index)), self.stated_unit(column)
        terms = time_terms(cell, "min" if unit in ("min", "s") else "h")
        if not terms:
            return None
        if cell.count(":") == 1 and len(terms) == 2 and not unit:
            self._table.doubt(row, column, "read as hours and minutes. For minutes and seconds, give the unit min.")
        if _ELAPSED.search(cell):
            self._table.doubt(row, column, "elapsed time is counted as working time.")
        parts = (Time(exact(self._numbers.amount(number, place(row, column))), unit) for number, unit in terms)
        leading_unit = terms[0].unit
        return Time(sum((part.counted_in(leading_unit, self._week) for part in parts), Fraction()), leading_unit)


def period_in(cell: str) -> Time | None:
    match = _NUMBERED.fullmatch(cell)
    unit = (_PERIODS.get(match[1].casefold()) or time_unit(match[1])) if match else None
    return Time(Fraction(match[2]), unit) if match and unit else None
