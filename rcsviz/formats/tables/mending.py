"""Gives each thing a cell: joins a list typed without quotes or a duration and its unit, and splits a period."""

import re
from collections.abc import Callable, Sequence

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank, is_number
from rcsviz.formats.tables.date_forms import is_some_date
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.moments import is_date
from rcsviz.formats.tables.references import UnknownReferenceError, references
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.tables.units import is_quantity, time_unit

_ROWS_COMPARED = 200
_UNTIL = re.compile(r" ?[–—~→] ?| (?:-|to|bis|au|al|a) ")


def join_split_lists(table: Table, header_width: int) -> list[int]:
    """A row with too many cells has them in its list of links, if they all name tasks. Returns the rows' numbers."""
    lists = table.having(*titles.LINKED)
    usual_width = max(header_width, min((row.width for row in table.rows if len(row.filled) > 1), default=0))
    too_wide = [place for place, row in enumerate(table.rows) if row.width > header_width]
    if not lists or not too_wide:
        return []
    keys = table.having("id", "task", "outline")
    labels = {str(row.at(key.index)).casefold() for row in table.rows for key in keys}
    if not table.having("id"):
        labels.update(map(str, range(1, len(table.rows) + 1)))

    joined = []
    for place in too_wide:
        row = table.rows[place]
        for column in lists:
            is_last = column.index == len(table.columns) - 1
            stop = len(row.cells) if is_last else column.index + 1 + row.width - usual_width
            parts = [row.at(index) for index in range(column.index, stop)]
            if len(parts) > 1 and _all_name_tasks(parts, lambda text: text.casefold() in labels):
                cells = [*row.cells[: column.index], "; ".join(map(str, parts)), *row.cells[stop:]]
                table.rows[place] = row._replace(cells=cells, width=usual_width)
                joined.append(row.number)
                break
    return joined


def join_split_texts(table: Table, header_width: int) -> list[int]:
    """Other rows with too many cells have them in a text, if their other cells then look like those of the rest."""
    regular = [row for row in table.rows if row.width <= header_width][:_ROWS_COMPARED]
    kinds = [{_kind(row.at(column.index)) for row in regular} | {""} for column in table.columns]
    texts = [column for column in table.having("ignore", "people", "task")[::-1] if "words" in kinds[column.index]]
    joined = []
    for place, row in enumerate(table.rows):
        for column in texts if len(row.cells) > header_width else []:
            stop = column.index + row.width - header_width + 1
            parts = row.cells[column.index : stop]
            cells = [*row.cells[: column.index], ", ".join(map(str, parts)), *row.cells[stop:]]
            are_words = all(_kind(part) == "words" for part in (parts[:1] if column.role == "ignore" else parts))
            if are_words and all(
                _kind(cell) in usual or usual == {""} for cell, usual in zip(cells, kinds, strict=False)
            ):
                table.rows[place] = row._replace(cells=cells, width=header_width)
                joined.append(row.number)
                break
    return joined


def _kind(cell: Cell) -> str:
    if is_blank(cell):
        return ""
    return "figure" if is_quantity(cell) or is_date(cell) or re.fullmatch("[0-9;, ]+", str(cell)) else "words"


def _all_name_tasks(cells: Sequence[Cell], is_known: Callable[[str], bool]) -> bool:
    try:
        return all(list(references(str(cell), is_known)) for cell in cells)
    except UnknownReferenceError:
        return False


def join_units(table: Table) -> None:
    """The column after the durations may hold nothing but their units."""
    duration = table.first("duration")
    if duration is None or duration.unit or duration is table.columns[-1]:
        return
    following = table.columns[duration.index + 1]
    units = {str(row.at(following.index)) for row in table.rows} - {""}
    if following.role == "ignore" and not following.assigned and units and all(map(time_unit, units)):
        table.rows = [_with_unit(row, duration) for row in table.rows]


def _with_unit(row: Row, duration: Column) -> Row:
    number, unit = row.at(duration.index), row.at(duration.index + 1)
    if not unit or not is_number(number):
        return row
    return row._replace(cells=[*row.cells[: duration.index], f"{number} {unit}", "", *row.cells[duration.index + 2 :]])


def without_stagger(names: list[str], rows: list[Row]) -> tuple[list[str], list[Row]]:
    """An outline may have each level in a column of its own, without titles. They become one, with indents."""
    levels = next((index for index, name in enumerate(names) if name), 0)
    if levels < 2 or any(len(row.up_to(levels).filled) > 1 for row in rows):
        return names, rows
    if len({len(row.up_to(levels).cells) for row in rows} - {0}) < 2:
        return names, rows
    joined = []
    for row in rows:
        head = row.up_to(levels)
        cells = [head.cells[-1] if head.cells else "", *row.cells[levels:]]
        joined.append(Row(row.number, cells, len(head.cells), row.width - levels + 1))
    return names[levels - 1 :], joined


def split_periods(names: list[str], rows: list[Row]) -> tuple[list[str], list[Row]]:
    """A column such as '22 March – 7 April' gets a start and an end beside it, unless others hold dates."""
    sample = rows[:_ROWS_COMPARED]
    if any(titles.suggests(name, "start") for name in names) or any(len(row.cells) > len(names) for row in sample):
        return names, rows
    for index in range(len(names)):
        if 2 * sum(len(_period(row.at(index))) == 2 for row in sample) > len(sample):
            return [*names, "start", "end"], [_with_period(row, index, len(names)) for row in rows]
    return names, rows


def _period(cell: Cell) -> list[str]:
    parts = _UNTIL.split(str(cell))
    if len(parts) == 2 and re.fullmatch(r"[0-9]{1,2}\.?", parts[0]):  # '4–8 March'
        parts[0] = re.sub("^[0-9]{1,2}(?![0-9])", parts[0].rstrip("."), parts[1])
    return parts if len(parts) <= 2 and all(map(is_some_date, parts)) else []


def _with_period(row: Row, index: int, width: int) -> Row:
    days = _period(row.at(index))
    if not days:
        return row
    return row._replace(cells=[*map(row.at, range(width)), days[0], days[-1]], width=width + 2)
