"""Delimited text, workbooks and DataFrames as one kind of grid of cells."""

import csv
import io
import math
import re
import zipfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from numbers import Integral, Real
from typing import TYPE_CHECKING, NamedTuple

from rcsviz.formats.tables.cell_numbers import Cell
from rcsviz.formats.text import require_small, tidy
from rcsviz.model import InputError, limits
from rcsviz.model.errors import quoted

if TYPE_CHECKING:
    import pandas as pd

FORMULA_STARTS = ("=", "+", "-", "@")
_SPARE = 100  # rows and columns for titles, headers and notes
_SHEET_ROWS = 2**20


class Row(NamedTuple):
    number: int
    cells: list[Cell]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    usual_decimal: str | None = "."
    notices: tuple[str, ...] = ()


def _cell(value: object) -> Cell:
    if isinstance(value, Real) and not isinstance(value, bool):
        return int(value) if isinstance(value, Integral) else float(str(value))
    text = "" if value is None else tidy(str(value))
    # An export puts a quotation mark before text that would be a formula.
    return text[1:] if text.startswith("'") and text.lstrip("'").startswith(FORMULA_STARTS) else text


def _rows(numbered: Iterable[tuple[int, Iterable[object]]], most: int = limits.TASKS) -> list[Row]:
    """The rows that are not empty, without trailing empty cells."""
    rows, total = [], 0
    for number, values in numbered:
        cells = [_cell(value) for value in islice(values, 2**14 + 1)]
        total += len(cells)
        limits.require_at_most(total, 5 * max(limits.DEMANDS, most), "cells")
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            limits.require_at_most(len(cells), limits.RESOURCES + _SPARE, f"columns in row {number}")
            rows.append(Row(number, cells))
            if len(rows) > most + _SPARE:
                raise InputError(f"Too many rows: over {most:,}, which is the limit.")
    return rows


def from_text(text: str, most: int = limits.TASKS) -> Grid:
    declared = re.match(r'\s*"?sep=(.)"?\s*?\n', text, re.IGNORECASE)
    if declared:
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    if re.match(r"\s*\|", text):  # a Markdown table
        text = re.sub(r"(?m)^[ |:-]+$", "", text)
    delimiter = declared[1] if declared else _delimiter(text)
    if delimiter == " ":
        text = re.sub(r"(?m)^ +", "", text)
    try:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        rows = _rows(((reader.line_num, cells) for cells in reader), most)
    except (csv.Error, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"The table cannot be split into cells: {error}. Is a quotation mark left open?") from None
    # Spreadsheets write semicolons where the comma is the decimal mark, so there 1.234 may be a thousand.
    return Grid(rows, "," if delimiter == ";" else ".")


def _delimiter(text: str) -> str:
    """The mark that splits the most lines into the same number of cells."""
    lines = [re.sub(r'"[^"]*"', "", line[:100_000]) for line in islice(filter(str.strip, io.StringIO(text)), 50)]

    def agreement(mark: str) -> int:
        counts = Counter(line.count(mark) for line in lines if mark in line)
        return max(counts.values(), default=0) + counts.total()

    best = max("\t;|,", key=agreement)
    spaced = sum(len(line.split()) > 1 for line in lines)
    return best if agreement(best) >= max(spaced, 1) else " "


def from_workbook(data: bytes, sheet: str | None) -> list[tuple[str, Grid]]:
    """The named sheet, or every visible sheet that is not empty."""
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            require_small(sum(entry.file_size for entry in archive.infolist()), " after unpacking")
        values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
        titles = [page.title for page in values.worksheets if page.sheet_state == "visible"]
        if sheet is not None and sheet not in values.sheetnames:
            raise InputError(f"There is no sheet {quoted(sheet)}. Sheets: {', '.join(map(quoted, titles))}.")
        grids = []
        for title in titles if sheet is None else [sheet]:
            pages = values[title], formulas[title]
            for page in pages:
                page.reset_dimensions()  # some writers state a wrong size
            both = zip(pages[0].iter_rows(), pages[1].iter_rows(values_only=True), strict=False)
            # A formula that was never calculated must not pass as an empty cell.
            merged = (
                [f if c.value is None and c.data_type != "str" else c.value for c, f in zip(*pair, strict=False)]
                for pair in islice(both, _SHEET_ROWS)
            )
            grids.append((title, Grid(_rows(enumerate(merged, 1)))))
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for damaged files
        raise InputError(f"The file is not a readable xlsx workbook: {quoted(error)}.") from None
    return [(title, grid) for title, grid in grids if grid.rows]


def _joined(levels: Iterable[object]) -> str:
    return " ".join(filter(None, map(str, levels)))


def from_frame(frame: "pd.DataFrame") -> Grid:
    """A DataFrame's rows count from 1. An index that has a name or holds text becomes a column."""
    import pandas as pd

    limits.require_at_most(len(frame) - 1, limits.TASKS, "rows")
    if isinstance(frame.columns, pd.MultiIndex):
        frame = frame.set_axis([_joined(levels) for levels in frame.columns], axis=1)
    if isinstance(frame.index, pd.MultiIndex):
        frame = frame.set_axis(pd.Index([_joined(levels) for levels in frame.index], name="task"))
    if frame.index.name is not None or not pd.api.types.is_numeric_dtype(frame.index):
        frame = frame.reset_index(names=frame.index.name or "", allow_duplicates=True)
    columns = [frame.iloc[:, k].array for k in range(frame.shape[1])]
    body = (
        [None if value is pd.NA or (isinstance(value, Real) and math.isnan(value)) else value for value in values]
        for values in zip(*columns, strict=True)
    )
    return Grid(_rows(enumerate([list(frame.columns), *body])))
