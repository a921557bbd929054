"""The xls of Excel before 2007, read with xlrd."""

import io
from collections.abc import Iterator

import xlrd

from rcsviz.formats.tables.sheets.sheet import Area, Sheet, time_or_date
from rcsviz.model import InputError


def xls_sheets(data: bytes) -> Iterator[Sheet]:
    if not any(name.encode("utf-16-le") in data for name in ("Workbook", "Book")):
        raise InputError("This is an old Office file but no workbook, or it has a password. Export it as xlsx or CSV.")
    # xlrd keeps every row down to a sheet's last, so it gets one sheet at a time.
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
    )
    for index in range(book.nsheets):
        yield _sheet(book.sheet_by_index(index), from_1904=book.datemode == 1)
        book.unload_sheet(index)


def _sheet(page: xlrd.sheet.Sheet, *, from_1904: bool) -> Sheet:
    """xlrd counts rows from 0, and ends a merged area before its last row and column."""
    sheet = Sheet(page.name, is_visible=page.visibility == 0)
    for row in filter(page.row_len, range(page.nrows)):
        filled = ((column, cell) for column, cell in enumerate(page.row(row)) if cell.value != "")
        sheet.add(row + 1, {column: _value(cell, from_1904) for column, cell in filled})
    # The rows of a folded outline are hidden too, but still part of the plan.
    sheet.hidden = {row + 1 for row, info in page.rowinfo_map.items() if info.hidden and not info.outline_level}
    sheet.merged = [Area(top + 1, left, bottom, right - 1) for top, bottom, left, right in page.merged_cells]
    return sheet


def _value(cell: xlrd.sheet.Cell, from_1904: bool) -> object:
    if cell.ctype == xlrd.XL_CELL_DATE:
        return time_or_date(cell.value, from_1904=from_1904)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    return cell.value
