"""A sheet as its filled cells only, so that its size is that of its content and not of its farthest cell."""

import datetime as dt
from bisect import bisect
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from rcsviz.formats.tables.cell_numbers import is_number
from rcsviz.formats.tables.grid import MOST_CELLS, SHEET_COLUMNS, Grid, cell_names, rows_of
from rcsviz.model import limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural

_FAR = 100  # more empty rows or columns than this part a stray cell from the table
_FIRST_DATE = 366  # nobody plans in 1900, so fewer days are a length of time

Cells = dict[int, object]  # of one row, by column


class Area(NamedTuple):
    """Its last row and column belong to it."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Sheet:
    """Rows count from 1 and columns from 0, as in a `Grid`. Rows may share one dict, so none is changed in place."""

    title: str
    is_visible: bool
    rows: dict[int, Cells] = field(default_factory=dict)
    hidden: set[int] = field(default_factory=set)
    merged: list[Area] = field(default_factory=list)

    def add(self, number: int, cells: Cells) -> None:
        if cells:
            self.rows[number] = cells

    def grid(self) -> Grid:
        strays = sorted(self._drop_far_columns() + self._drop_far_rows())
        notices = [f"Ignored {plural(len(strays), 'cell')} far from the table: {cell_names(strays)}."] if strays else []
        copied = self._spread_merged_cells()
        widths = {number: max(self.rows[number]) + 1 for number in sorted(self.rows)}
        limits.require_at_most(sum(widths.values()), MOST_CELLS, f"cells in {quoted(self.title)}")
        rows = rows_of((number, map(self.rows[number].get, range(width))) for number, width in widths.items())
        return Grid(rows, is_sheet=True, hidden=frozenset(self.hidden), merged=copied, notices=tuple(notices))

    def _drop_far_columns(self) -> list[tuple[int, int]]:
        """Wide gaps cut the columns into blocks. The table is the block with the most cells."""
        counts = Counter(column for cells in self.rows.values() for column in cells)
        cuts = [column for previous, column in pairwise(sorted(counts)) if column - previous > _FAR]
        if not cuts:
            return []
        blocks: Counter[int] = Counter()
        for column in sorted(counts):
            blocks[bisect(cuts, column)] += counts[column]
        [(table, _)] = blocks.most_common(1)
        far = {column for column in counts if bisect(cuts, column) != table}

        strays = []
        rows, self.rows = self.rows, {}
        for number, cells in rows.items():
            strays += [(number, column) for column in cells if column in far]
            self.add(number, {column: value for column, value in cells.items() if column not in far})
        return strays

    def _drop_far_rows(self) -> list[tuple[int, int]]:
        """Only single cells far below all fuller rows: a row with several could still be a task."""
        numbers = sorted(self.rows)
        last_full = max((number for number in numbers if len(self.rows[number]) > 1), default=None)
        if last_full is None:
            return []
        below = numbers[numbers.index(last_full) :]
        for place, (previous, number) in enumerate(pairwise(below), 1):
            if number - previous > _FAR:
                return [(far, column) for far in below[place:] for column in self.rows.pop(far)]
        return []

    def _spread_merged_cells(self) -> frozenset[tuple[int, int]]:
        """A merged cell's value goes down its rows. Only a number also goes across: text there is a heading."""
        copies: dict[int, Cells] = {}
        copy_count = 0
        last_row = max(self.rows, default=0)
        for top, left, bottom, right in self.merged:
            value = self.rows.get(top, {}).get(left)
            if value is None:
                continue
            goes_across = not isinstance(value, str) or is_number(value)
            numbers = range(top, min(bottom, last_row) + 1)
            columns = range(left, min(right, SHEET_COLUMNS) + 1) if goes_across else range(left, left + 1)
            copy_count += len(numbers) * len(columns)
            limits.require_at_most(copy_count, limits.DEMANDS, "merged cells")
            for number in numbers:
                copies.setdefault(number, {}).update(dict.fromkeys(columns, value))
            copies.get(top, {}).pop(left, None)
        for number, cells in copies.items():
            self.add(number, self.rows.get(number, {}) | cells)
        return frozenset((number, column) for number, cells in copies.items() for column in cells)


def time_or_date(days: float, *, from_1904: bool) -> dt.timedelta | dt.datetime:
    """Excel keeps both as days, and only the cell's format tells them from other numbers."""
    span = dt.timedelta(milliseconds=round(days * 86_400_000))
    if days < _FIRST_DATE:
        return span
    return (dt.datetime(1904, 1, 1) if from_1904 else dt.datetime(1899, 12, 30)) + span


def local_name(name: str) -> str:
    """An XML name without its namespace, which differs between the versions of a format."""
    return name.rpartition("}")[2]


def attributes_of(element: Element) -> dict[str, str]:
    return {local_name(name): value for name, value in element.attrib.items()}
