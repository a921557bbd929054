"""xlsx, ods and xls workbooks as grids, with their hidden rows and merged cells."""

import datetime as dt
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.etree.ElementTree import Element

from defusedxml import ElementTree

from rcsviz.formats.tables.cell_numbers import is_number
from rcsviz.formats.tables.grid import MOST_ROWS, Grid, rows_of
from rcsviz.formats.text import require_small
from rcsviz.model import InputError, limits
from rcsviz.model.errors import quoted

ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 10 * limits.DEMANDS
_MOST_COLUMNS = 2**14


@dataclass
class _Sheet:
    """Rows and columns count from 0."""

    title: str
    visible: bool
    values: dict[int, list[Any]] = field(default_factory=dict)
    hidden: set[int] = field(default_factory=set)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)  # top, left, bottom, right

    def get(self, row: int, column: int) -> Any:
        own = self.values.get(row, [])
        return own[column] if column < len(own) else ""

    def put(self, row: int, column: int, value: Any) -> None:
        own = self.values.setdefault(row, [])
        own += [""] * (column + 1 - len(own))
        own[column] = value

    def grid(self) -> Grid:
        """A merged cell's value goes down its rows. Only a number also goes across: text there is a heading."""
        copied: set[tuple[int, int]] = set()
        last = max(self.values, default=0)
        for top, left, bottom, right in self.merged:
            value, bottom = self.get(top, left), min(bottom, last)
            columns = range(left, min(right, _MOST_COLUMNS) + 1 if is_number(value) else left + 1)
            limits.require_at_most(len(copied) + (bottom - top + 1) * len(columns), limits.DEMANDS, "merged cells")
            for row in range(top, bottom + 1) if value != "" else ():
                for column in (column for column in columns if (row, column) != (top, left)):
                    self.put(row, column, value)
                    copied.add((row + 1, column))
        rows = rows_of((row + 1, self.values[row]) for row in sorted(self.values))
        return Grid(rows, hidden=frozenset(row + 1 for row in self.hidden), merged=frozenset(copied))


def from_workbook(data: bytes, sheet: str | None) -> dict[str, Grid]:
    """The named sheet, or every visible sheet that is not empty."""
    try:
        sheets = list(_sheets(data))
    except InputError:
        raise
    except Exception as error:  # the libraries let many kinds of error through on damaged files
        raise InputError(f"The workbook is damaged: {quoted(error)}. Open it and save it again, or as CSV.") from None
    if sheet is not None and sheet not in (own.title for own in sheets):
        raise InputError(f"There is no sheet {quoted(sheet)}. Sheets: {', '.join(quoted(s.title) for s in sheets)}.")
    grids = {own.title: own.grid() for own in sheets if (own.visible if sheet is None else own.title == sheet)}
    return {title: grid for title, grid in grids.items() if grid.rows}


def _sheets(data: bytes) -> Iterator[_Sheet]:
    if data.startswith(OLD_OFFICE):
        yield from _xls_sheets(data)
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        require_small(sum(entry.file_size for entry in archive.infolist()), " after unpacking")
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            yield from _xlsx_sheets(data, archive)
        elif "content.xml" in names and b"spreadsheet" in archive.read("content.xml"):
            yield from _ods_sheets(archive)
        else:
            known = {"word/": "a Word document", "xl/workbook.bin": "an xlsb workbook", "Index/": "a Numbers document"}
            what = next((what for start, what in known.items() if any(n.startswith(start) for n in names)), None)
            raise InputError(
                f"This is {what}, which rcsviz does not read. Save the table as xlsx or CSV."
                if what
                else "This is a zip archive, but no workbook. Unpack it, and give the file inside."
            )


def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _attributes(element: Element) -> dict[str, str]:
    return {_local(name): value for name, value in element.attrib.items()}


def _xlsx_sheets(data: bytes, archive: zipfile.ZipFile) -> Iterator[_Sheet]:
    from python_calamine import CalamineWorkbook

    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): posixpath.join("xl", link.get("Target", "")).lstrip("/") for link in links}
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for entry in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        about = _attributes(entry)
        sheet = _Sheet(about["name"], about.get("state", "visible") == "visible")
        unreadable = _scan_xlsx(archive.read(posixpath.normpath(paths[about["id"]])), sheet)
        rows = book.get_sheet_by_name(sheet.title).to_python(skip_empty_area=False)
        sheet.values = dict(enumerate(rows))
        for row, column, text in unreadable:
            sheet.put(row, column, text)
        yield sheet


def _position(reference: str) -> tuple[int, int]:
    letters, column = reference.rstrip("0123456789"), 0
    for letter in letters:
        column = 26 * column + ord(letter) - 64
    return int(reference[len(letters) :]) - 1, column - 1


def _scan_xlsx(xml: bytes, sheet: _Sheet) -> list[tuple[int, int, str]]:
    """What calamine leaves out. Returns the errors and uncalculated formulas, which it gives as empty cells."""
    unreadable, row, widest = [], -1, 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if _local(element.tag) == "mergeCell":
            first, _, last = element.attrib["ref"].partition(":")
            sheet.merged.append((*_position(first), *_position(last or first)))
        elif _local(element.tag) == "row":
            row, column = int(element.get("r", row + 2)) - 1, -1
            # The rows of a folded outline are hidden too, but still part of the plan.
            if element.get("hidden") in ("1", "true") and element.get("outlineLevel", "0") == "0":
                sheet.hidden.add(row)
            for cell in element:
                at, column = _position(cell.attrib["r"]) if "r" in cell.attrib else (row, column + 1)
                parts = {_local(part.tag): part.text or "" for part in cell}
                if parts:  # calamine allocates the whole rectangle
                    widest = max(widest, column + 1)
                    limits.require_at_most(widest * (max(at, row) + 1), _MOST_CELLS, f"cells in {quoted(sheet.title)}")
                if cell.get("t") == "e":
                    unreadable.append((row, column, parts.get("v") or "#ERROR"))
                elif "f" in parts and not parts.get("v") and cell.get("t") != "str":
                    unreadable.append((row, column, f"={parts['f']}"))
            element.clear()
    return unreadable


def _ods_sheets(archive: zipfile.ZipFile) -> Iterator[_Sheet]:
    """Read here, since calamine tells neither the hidden rows nor the merged cells of this format."""
    for table in ElementTree.fromstring(archive.read("content.xml")).iterfind(".//{*}spreadsheet/{*}table"):
        sheet, row, total = _Sheet(_attributes(table)["name"], True), 0, 0
        folded = set(table.iterfind(".//{*}table-row-group//{*}table-row"))
        for element in table.iterfind(".//{*}table-row"):
            about, column = _attributes(element), 0
            rows = range(row, row + int(about.get("number-rows-repeated", 1)))
            for cell in element:
                own, value = _attributes(cell), _ods_value(cell)
                columns = range(column, column + int(own.get("number-columns-repeated", 1)))
                if value != "":
                    total += len(rows) * (columns.stop - len(sheet.values.get(row, ())))
                    limits.require_at_most(len(rows), MOST_ROWS, "rows")
                    limits.require_at_most(total, _MOST_CELLS, "cells")
                    limits.require_at_most(columns.stop, _MOST_COLUMNS, "columns")
                    for at, across in ((at, across) for at in rows for across in columns):
                        sheet.put(at, across, value)
                    down, right = (int(own.get(f"number-{side}-spanned", 1)) - 1 for side in ("rows", "columns"))
                    sheet.merged += [(row, column, row + down, column + right)] if down or right else []
                column = columns.stop
            if about.get("visibility", "visible") != "visible" and element not in folded and row in sheet.values:
                sheet.hidden.update(rows)
            row = rows.stop
        yield sheet


def _ods_value(cell: Element) -> Any:
    own = _attributes(cell)
    text = " ".join("".join(paragraph.itertext()) for paragraph in cell.iterfind("{*}p"))
    if "value" in own and not text.startswith(("#", "Err:")):
        return float(own["value"])
    if "formula" in own and not text and "value-type" not in own:
        return re.sub(r"^\w+:", "", own["formula"])
    return own.get("date-value") or own.get("time-value") or text


def _xls_sheets(data: bytes) -> Iterator[_Sheet]:
    import xlrd

    if not any(name.encode("utf-16-le") in data for name in ("Workbook", "Book")):
        raise InputError(
            "This is a Microsoft Project or Word file, or a workbook with a password. Export it as xlsx or CSV."
        )
    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE:
            is_span = cell.value < 366
            return dt.timedelta(days=cell.value) if is_span else xlrd.xldate_as_datetime(cell.value, book.datemode)
        return xlrd.error_text_from_code[cell.value] if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    for page in book.sheets():
        yield _Sheet(
            page.name,
            page.visibility == 0,
            {row: [value(cell) for cell in page.row(row)] for row in range(page.nrows)},
            {row for row, about in page.rowinfo_map.items() if about.hidden and not about.outline_level},
            [(top, left, bottom - 1, right - 1) for top, bottom, left, right in page.merged_cells],
        )
