"""A grid of cells, whatever it came from; and a DataFrame as one."""

import datetime as dt
import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from numbers import Integral, Real
from typing import TYPE_CHECKING, NamedTuple

from rcsviz.formats.tables.cell_numbers import Cell
from rcsviz.formats.text import tidy
from rcsviz.model import InputError, limits

if TYPE_CHECKING:
    import pandas as pd

FORMULA_STARTS = ("=", "+", "-", "@")
MOST_ROWS = 10 * limits.TASKS  # a log has rows for each job's steps, and a range of it can be chosen
_SPARE = 100  # columns for notes
_DAY_ZERO = dt.datetime(1899, 12, 31)


class Row(NamedTuple):
    number: int
    cells: list[Cell]
    indent: int = 0  # the spaces before its first text

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    usual_decimal: str | None = "."
    hidden: frozenset[int] = frozenset()  # numbers of rows
    merged: frozenset[tuple[int, int]] = frozenset()
    """By row and column, the cells that took their value from a merged one."""


def cell_of(value: object) -> Cell:
    """Times and dates become text that the readers of units understand."""
    if isinstance(value, str):
        text = tidy(value)
        # An export puts a quotation mark before text that would be a formula.
        return text[1:] if text.startswith("'") and text.lstrip("'").startswith(FORMULA_STARTS) else text
    if isinstance(value, Real) and not isinstance(value, bool):
        number = int(value) if isinstance(value, Integral) else float(str(value))
        return int(number) if abs(number) < 1e15 and number == int(number) else number
    if isinstance(value, dt.time):
        value = dt.datetime.combine(_DAY_ZERO, value, None)
    if isinstance(value, dt.datetime) and value.year <= 1900:  # a spreadsheet shows 27 hours as 1 January 1900
        value = value.replace(tzinfo=None) - _DAY_ZERO
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds()), 3), 60)
        sign = "-" * (value < dt.timedelta(0))
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    return "" if value is None else tidy(str(value)).removesuffix(" 00:00:00")


def rows_of(numbered: Iterable[tuple[int, Iterable[object]]], most: int = MOST_ROWS) -> list[Row]:
    """The rows that are not empty, without trailing empty cells."""
    rows, total = [], 0
    for number, given in numbered:
        values = list(islice(given, 2**14 + 1))
        cells = [cell_of(value) for value in values]
        total += len(cells)
        limits.require_at_most(total, 5 * max(limits.DEMANDS, most), "cells")
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            limits.require_at_most(len(cells), limits.RESOURCES + _SPARE, f"columns in row {number}")
            text = next((value for value in values if isinstance(value, str) and value.strip()[:1].isalpha()), "")
            rows.append(Row(number, cells, len(text) - len(text.lstrip())))
            if len(rows) > most:
                raise InputError(f"Too many rows: over {most:,}, which is the limit. Save a part of the file.")
    return rows


def from_frame(frame: "pd.DataFrame") -> Grid:
    """A DataFrame's rows count from 1. An index that has a name or holds text becomes a column."""
    import pandas as pd

    limits.require_at_most(len(frame), MOST_ROWS, "rows")
    if isinstance(frame.columns, pd.MultiIndex):
        frame = frame.set_axis([_joined(levels) for levels in frame.columns], axis=1)
    if isinstance(frame.index, pd.MultiIndex):
        outer, inner = [_joined(levels[:-1]) for levels in frame.index], frame.index.get_level_values(-1)
        frame = frame.set_axis(pd.MultiIndex.from_arrays([outer, inner]))
        frame = frame.reset_index(names=["group", inner.name or ""], allow_duplicates=True)
    elif frame.index.name is not None or not pd.api.types.is_numeric_dtype(frame.index):
        frame = frame.reset_index(names=frame.index.name or "", allow_duplicates=True)

    def is_missing(value: object) -> bool:
        return value is pd.NA or value is pd.NaT or (isinstance(value, Real) and math.isnan(value))

    columns = [frame.iloc[:, k].array for k in range(frame.shape[1])]
    body = ([None if is_missing(value) else value for value in values] for values in zip(*columns, strict=True))
    return Grid(rows_of(enumerate([list(frame.columns), *body])))


def _joined(levels: Iterable[object]) -> str:
    return " ".join(filter(None, map(str, levels)))
