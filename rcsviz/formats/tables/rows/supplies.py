"""Rows that say what there is to share: the capacities, and the number of machines."""

import re
from collections.abc import Container

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank, is_number
from rcsviz.formats.tables.contents import holds_demands
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.rows.candidates import CAPACITIES, CAPACITY, MACHINES, Rows
from rcsviz.formats.tables.table import place
from rcsviz.formats.tables.units import is_quantity
from rcsviz.model import InputError
from rcsviz.model.errors import quoted

_HINT = re.compile("|".join(titles.CAPACITY_WORDS | titles.MACHINE_LABELS))


class Supplies:
    def __init__(self, rows: Rows) -> None:
        self._rows = rows
        self._table = rows.table
        self._duration = rows.table.first("duration")
        # Of columns with equal titles, the first is meant.
        columns = [column for column in rows.table.having("resource", "ignore") if holds_demands(column, rows.tasks)]
        self._resources = {titles.key(column.title): column for column in reversed(columns)}

    def take(self, elsewhere: Container[int]) -> None:
        """Reads these rows and removes them. `elsewhere` has the numbers of the rows in other tables."""
        reasons: dict[int, str] = {}
        try:
            for row in self._rows.tasks:
                if self._rows.is_kept(row):
                    continue
                reason = self._take_listed(row) if row.number in elsewhere else self._take_labelled(row)
                if reason:
                    reasons[row.number] = reason
        finally:  # the dashboard shows the table beside an error too
            self._rows.remove(reasons)

    def _take_listed(self, row: Row) -> str | None:
        """A second table may have a row for each resource, with its name and its capacity."""
        named = [self._resources[key] for key in map(titles.key, row.filled[:2]) if key in self._resources]
        amounts = _amounts(row)
        if not named or len(amounts) != 1:
            return None
        resource = min(named, key=lambda column: column.index)
        self._table.capacities[resource.label] = str(amounts[0])
        return CAPACITY

    def _take_labelled(self, row: Row) -> str | None:
        label = titles.key(self._rows.label(row))
        if not _HINT.search(label):
            return None
        amounts = _amounts(row)
        if label in titles.MACHINE_LABELS and len(amounts) == 1 and is_number(amounts[0]):
            self._take_machines(row, amounts[0])
            return MACHINES
        if label in titles.CAPACITY_LABELS or (amounts and self._hints_at_capacities(row)):
            self._take_capacities(row)
            return CAPACITIES
        return None

    def _hints_at_capacities(self, row: Row) -> bool:
        """A label such as 'Max available' could name a task, but not without a duration."""
        if self._duration is None or not is_blank(row.at(self._duration.index)):
            return False
        return not titles.CAPACITY_WORDS.isdisjoint(titles.words_of(self._rows.label(row)))

    def _take_machines(self, row: Row, number: Cell) -> None:
        self._rows.machines = self._rows.numbers.amount(number, f"Row {row.number}")
        if self._has_duration(row):  # so it could be a task called 'machines'
            self._table.optional.add(row.number)
            self._table.notices.append(f"Row {row.number} gives the number of machines: {self._rows.machines}.")

    def _take_capacities(self, row: Row) -> None:
        if earlier := self._rows.capacity_row:
            raise InputError(f"Rows {earlier.number} and {row.number} both give capacities. Delete one.")
        if self._duration and self._has_duration(row):
            raise InputError(
                f"{place(row, self._duration)}: the capacity row has the duration "
                f"{quoted(row.at(self._duration.index))}. Leave that cell empty."
            )
        self._rows.capacity_row = row
        for column in self._table.columns:
            if is_quantity(row.at(column.index)):
                self._table.capacities[column.label] = str(row.at(column.index))

    def _has_duration(self, row: Row) -> bool:
        cell = row.at(self._duration.index) if self._duration else ""
        return not is_blank(cell) and cell not in ("0", 0)


def _amounts(row: Row) -> list[Cell]:
    return [cell for cell in row.filled if is_quantity(cell)]
