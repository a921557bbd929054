"""The rows that may still be tasks, and what the steps of `sorting.py` have found out about the others."""

from collections.abc import Iterable, Mapping

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.tables.cell_numbers import Cell, NumberReader, is_number
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.tables.units import SECONDS, time_terms
from rcsviz.model import InputError
from rcsviz.model.numbers import Number

# Why a row is no part of the plan at all. No link can mean it, and it does not count where links count rows.
HEADER_AGAIN = "the header again"
COMMENT = "a comment"
NOTE = "a note"
OUTSIDE = "beside the table"
CAPACITIES = "the capacities"
CAPACITY = "a capacity"
MACHINES = "the number of machines"
_NO_PART = (HEADER_AGAIN, COMMENT, NOTE, OUTSIDE, CAPACITIES, CAPACITY, MACHINES)

ROUNDED_SUM = 2e-3
"""How far a sum may be off, relatively: it may have been taken before its terms were rounded for display."""


class Rows:
    """Rows are known by their numbers in the file.

    Attributes:
        tasks: All rows at first. They leave only by `remove` and `skip`.
        parents: The summary, heading or subtotal that a row stands directly under.
        capacity_row: The one that gives all capacities.
        machines: The number that a row gives.
    """

    def __init__(self, table: Table, numbers: NumberReader, options: ReadOptions) -> None:
        self.table = table
        self.numbers = numbers
        self.options = options
        self.tasks = list(table.rows)
        self.parents: dict[int, Row] = {}
        self.capacity_row: Row | None = None
        self.machines: Number | None = None
        self.name_column = table.first("task")
        self.main_column = table.having("duration", "times", "weight", "radius", "end")[0]
        self._members: dict[int, tuple[list[Row], slice]] = {}  # not copied, since an outline may be very deep
        self._sizes: dict[tuple[Cell, str], float | None] = {}

    def remove(self, reasons: Mapping[int, str]) -> None:
        """For rows that are surely no tasks."""
        if reasons:
            self.table.skipped |= reasons
            self.tasks = [row for row in self.tasks if row.number not in reasons]

    def skip(self, rows: Iterable[Row], reason: str) -> None:
        """For a guess, which the user may overrule."""
        numbers = [row.number for row in rows]
        self.table.optional.update(numbers)
        self.remove({number: reason for number in numbers if number not in self.options.keep_rows})

    def is_kept(self, row: Row) -> bool:
        """Whether the user says that it is a task."""
        return row.number in self.options.keep_rows

    def in_plan(self) -> list[Row]:
        """The tasks, and the skipped rows that links may still refer to."""
        return [row for row in self.table.rows if self.table.skipped.get(row.number) not in _NO_PART]

    def set_members(self, head: Row, start: int, stop: int, ordered: list[Row] | None = None) -> None:
        """The row stands for `ordered[start:stop]`, by default of the tasks as they are now."""
        if start < stop:
            self._members[head.number] = ordered or self.tasks, slice(start, stop)

    def has_members(self, row: Row) -> bool:
        return row.number in self._members

    def members(self, head: Row) -> list[Row]:
        """At any depth."""
        rows, stretch = self._members[head.number]
        return rows[stretch]

    def label(self, row: Row) -> str:
        """Its name, or else its first cell that is filled."""
        name = row.at(self.name_column.index) if self.name_column else ""
        return str(name or row.filled[0])

    def size(self, row: Row, column: Column) -> float | None:
        """A cell's number or time, good enough to compare sums with. None if it cannot be read."""
        cell = row.at(column.index)
        if (cell, column.unit) not in self._sizes:
            self._sizes[cell, column.unit] = self._size_of(cell, column.unit)
        return self._sizes[cell, column.unit]

    def durations(self, rows: Iterable[Row]) -> list[float]:
        """The sizes in the main column, with 0 for what cannot be read."""
        return [self.size(row, self.main_column) or 0.0 for row in rows]

    def _size_of(self, cell: Cell, unit: str) -> float | None:
        terms = None if is_number(cell) else time_terms(cell)
        try:
            if not terms:
                return float(self.numbers.signed(cell, ""))
            seconds = sum(self.numbers.amount(term.number, "") * SECONDS[term.unit] for term in terms)
        except InputError:
            return None
        return float(seconds / SECONDS.get(unit, 1))
