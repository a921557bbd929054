"""A grid of cells, whatever it came from; and a DataFrame as one."""

import datetime as dt
import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from numbers import Integral, Real
from string import ascii_uppercase
from typing import TYPE_CHECKING, NamedTuple

from rcsviz.formats.tables.cell_numbers import Cell
from rcsviz.formats.text import first_few, tidy
from rcsviz.model import InputError, limits

if TYPE_CHECKING:
    import pandas as pd

FORMULA_STARTS = ("=", "+", "-", "@")
MOST_ROWS = 10 * limits.TASKS  # a log has rows for each job's steps, and a range of it can be chosen
MOST_CELLS = 5 * limits.DEMANDS
SHEET_COLUMNS = 2**14  # all that a spreadsheet has
_MOST_COLUMNS = limits.RESOURCES + 100  # with some for notes
_LARGEST_WHOLE = 1e15  # past it, a float's last digits are not those that were typed
_DAY_ZERO = dt.datetime(1899, 12, 31)


class Row(NamedTuple):
    number: int
    cells: list[Cell]  # the last is not empty
    indent: int = 0  # the spaces before its first text
    width: int = 0  # the cells that were written, empty ones at the end included

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]

    def up_to(self, width: int) -> "Row":
        return self._replace(cells=_trimmed(self.cells[:width]))


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    usual_decimal: str | None = "."
    is_sheet: bool = False  # so a cell cannot have slipped into the wrong column
    hidden: frozenset[int] = frozenset()  # numbers of rows
    merged: frozenset[tuple[int, int]] = frozenset()  # by row and column, cells that got a merged cell's value
    notices: tuple[str, ...] = ()


def cell_of(value: object) -> Cell:
    """Times and dates become text that the readers of units understand."""
    if isinstance(value, str):
        text = tidy(value)
        # An export puts a quotation mark before text that would be a formula.
        is_marked = text.startswith("'") and text.lstrip("'").startswith(FORMULA_STARTS)
        return text[1:] if is_marked else text
    if value is None:
        return ""
    if isinstance(value, Real) and not isinstance(value, bool):
        number = int(value) if isinstance(value, Integral) else float(str(value))
        return int(number) if abs(number) < _LARGEST_WHOLE and number == int(number) else number
    if isinstance(value, dt.time):
        value = dt.datetime.combine(_DAY_ZERO, value, None)
    if isinstance(value, dt.datetime) and value.year <= 1900:  # a spreadsheet shows 27 hours as 1 January 1900
        value = value.replace(tzinfo=None) - _DAY_ZERO
    if isinstance(value, dt.timedelta):
        return _as_clock(value)
    return tidy(str(value)).removesuffix(" 00:00:00")


def _as_clock(span: dt.timedelta) -> str:
    minutes, seconds = divmod(round(abs(span.total_seconds()), 3), 60)
    sign = "-" if span < dt.timedelta(0) else ""
    return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")


def rows_of(numbered: Iterable[tuple[int, Iterable[object]]], most: int = MOST_ROWS) -> list[Row]:
    """The rows that are not empty."""
    rows = []
    cell_count = 0
    most_cells = max(MOST_CELLS, 5 * most)
    for number, given in numbered:
        values = list(islice(given, SHEET_COLUMNS + 1))
        cell_count += len(values)
        limits.require_at_most(cell_count, most_cells, "cells")
        cells = _trimmed(list(map(cell_of, values)))
        if not cells:
            continue
        if len(cells) > _MOST_COLUMNS:  # so that an edge list builds no message for each of its lines
            limits.require_at_most(len(cells), _MOST_COLUMNS, f"columns in row {number}")
        rows.append(Row(number, cells, _indent(values), len(values)))
        if len(rows) > most:
            raise InputError(f"Too many rows: over {most:,}, which is the limit. Save a part of the file.")
    return rows


def _trimmed(cells: list[Cell]) -> list[Cell]:
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def _indent(values: Iterable[object]) -> int:
    for value in values:
        if isinstance(value, str) and value.lstrip()[:1].isalpha():
            return len(value) - len(value.lstrip())
    return 0


def cell_names(places: Iterable[tuple[int, int]]) -> str:
    """Such as 'E2, AB7', from rows' numbers and columns' indices."""
    return first_few((f"{_letters(column)}{row}" for row, column in places), 5)


def _letters(column: int) -> str:
    rest, last = divmod(column, len(ascii_uppercase))
    return _letters(rest - 1) + ascii_uppercase[last] if rest else ascii_uppercase[last]


def from_frame(frame: "pd.DataFrame") -> Grid:
    """A DataFrame's rows count from 1. An index that has a name or holds text becomes a column."""
    import pandas as pd

    limits.require_at_most(len(frame), MOST_ROWS, "rows")
    if isinstance(frame.columns, pd.MultiIndex):
        frame = frame.set_axis([_joined(levels) for levels in frame.columns], axis=1)
    if isinstance(frame.index, pd.MultiIndex):
        outer = [_joined(levels[:-1]) for levels in frame.index]
        inner = frame.index.get_level_values(-1)
        frame = frame.set_axis(pd.MultiIndex.from_arrays([outer, inner]))
        frame = frame.reset_index(names=["group", inner.name or ""], allow_duplicates=True)
    elif frame.index.name is not None or not pd.api.types.is_numeric_dtype(frame.index):
        frame = frame.reset_index(names=frame.index.name or "", allow_duplicates=True)

    def is_missing(value: object) -> bool:
        return value is pd.NA or value is pd.NaT or (isinstance(value, Real) and math.isnan(value))

    columns = [frame.iloc[:, index].array for index in range(frame.shape[1])]
    body = ([None if is_missing(value) else value for value in values] for values in zip(*columns, strict=True))
    return Grid(rows_of(enumerate([list(frame.columns), *body])))


def _joined(levels: Iterable[object]) -> str:
    return " ".join(filter(None, map(str, levels)))
