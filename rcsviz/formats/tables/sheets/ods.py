"""OpenDocument's ods, which writes equal rows or cells once, with a count."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml import ElementTree

from rcsviz.formats.tables.grid import MOST_CELLS, MOST_ROWS, SHEET_COLUMNS
from rcsviz.formats.tables.sheets.sheet import Area, Cells, Sheet, attributes_of
from rcsviz.model import limits


def ods_sheets(archive: ZipFile) -> Iterator[Sheet]:
    cell_count = 0  # of all sheets, as a count lets a small file claim any number
    for table in ElementTree.fromstring(archive.read("content.xml")).iterfind(".//{*}spreadsheet/{*}table"):
        sheet = Sheet(attributes_of(table)["name"], is_visible=True)
        # The rows of a folded outline are hidden too, but still part of the plan.
        folded = set(table.iterfind("{*}table-row-group//{*}table-row"))
        next_number = 1
        for row in table.iterfind(".//{*}table-row"):
            attributes = attributes_of(row)
            numbers = range(next_number, next_number + _count(attributes, "rows-repeated"))
            next_number = numbers.stop
            cells = _cells(row, numbers.start, sheet)
            if not cells:
                continue
            cell_count += len(numbers) * len(cells)
            limits.require_at_most(len(sheet.rows) + len(numbers), MOST_ROWS, "rows")
            limits.require_at_most(cell_count, MOST_CELLS, "cells")
            sheet.rows |= dict.fromkeys(numbers, cells)
            if attributes.get("visibility", "visible") != "visible" and row not in folded:
                sheet.hidden.update(numbers)
        yield sheet


def _cells(row: Element, number: int, sheet: Sheet) -> Cells:
    """Also notes in the sheet which of them are merged."""
    cells: Cells = {}
    next_column = 0
    for cell in row:
        attributes = attributes_of(cell)
        columns = range(next_column, next_column + _count(attributes, "columns-repeated"))
        next_column = columns.stop
        value = _value(cell, attributes)
        if value == "":
            continue
        limits.require_at_most(columns.stop, SHEET_COLUMNS, "columns")
        cells |= dict.fromkeys(columns, value)
        height = _count(attributes, "rows-spanned")
        width = _count(attributes, "columns-spanned")
        if height > 1 or width > 1:
            sheet.merged.append(Area(number, columns.start, number + height - 1, columns.start + width - 1))
    return cells


def _count(attributes: dict[str, str], what: str) -> int:
    return max(1, int(attributes.get(f"number-{what}", 1)))


def _value(cell: Element, attributes: dict[str, str]) -> object:
    text = " ".join("".join(paragraph.itertext()) for paragraph in cell.iterfind("{*}p"))
    if "value" in attributes and not text.startswith(("#", "Err:")):
        return float(attributes["value"])
    if "formula" in attributes and not text and "value-type" not in attributes:
        return re.sub(r"^\w+:", "", attributes["formula"])
    return attributes.get("date-value") or attributes.get("time-value") or text
