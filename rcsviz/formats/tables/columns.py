"""Finds a table's columns. Their header may stand under a title, and have a second row or a row of units."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank
from rcsviz.formats.tables.grid import Grid, Row
from rcsviz.formats.tables.roles import is_complete, with_roles
from rcsviz.formats.tables.table import Table
from rcsviz.formats.tables.units import amount_unit, is_quantity, time_unit
from rcsviz.model import InputError
from rcsviz.model.errors import quoted

_ROWS_SEARCHED = 30


def find_table(grid: Grid, assigned: Mapping[str, str]) -> Table:
    """The first table with a duration, or else the likeliest one. `assigned` maps labels to 'ROLE' or 'ROLE:UNIT'."""
    if not grid.rows:
        raise InputError("The table is empty.")
    for choice in assigned.values():
        if choice.partition(":")[0] not in titles.ROLES:
            raise InputError(f"A column's role must be one of {', '.join(titles.ROLES)}, not {quoted(choice)}.")
    head = grid.rows[:_ROWS_SEARCHED]
    widest = max(len(row.cells) for row in head)
    # A title above the header may hold a word such as "time", but it is narrower than the table.
    candidates = sorted(range(len(head)), key=lambda place: 2 * len(head[place].filled) <= widest)
    likeliest = candidates[0]
    for place in candidates:
        table = _table_under(grid.rows, place, assigned)
        if is_complete(table) and (table.rows or place == likeliest):
            return table
    if any(map(is_quantity, head[likeliest].filled)):  # no header at all
        return with_roles([""] * widest, [], grid.rows[likeliest:], assigned)
    return _table_under(grid.rows, likeliest, assigned)


def _table_under(rows: list[Row], place: int, assigned: Mapping[str, str]) -> Table:
    header, body = rows[place], rows[place + 1 :]
    names = [str(cell) for cell in header.cells]
    above = rows[place - 1] if place else None
    if above and above.number == header.number - 1 and len(above.filled) > 1:
        names = [name or str(above.at(index)) for index, name in enumerate(names)]
    if len(body) > 1 and _continues_header(body[0], names):
        names = _joined_titles(names, body.pop(0))
    units: list[Cell] = []
    if body and _holds_units(body[0], names):
        units = body.pop(0).cells
    return with_roles(names, units, body, assigned)


def _title_at(names: Sequence[str], index: int) -> str:
    return names[index] if index < len(names) else ""


def _continues_header(row: Row, names: Sequence[str]) -> bool:
    """Under one wide title such as 'Demand' stand several narrow ones, and nothing under the first title."""
    if any(map(is_quantity, row.filled)) or row.cells[0] not in ("", names[0]):
        return False
    return any(cell != "" and not _title_at(names, index) for index, cell in enumerate(row.cells))


def _joined_titles(upper: Sequence[str], row: Row) -> list[str]:
    lower = [str(row.at(index)) for index in range(max(len(upper), len(row.cells)))]
    counts = Counter(lower)
    names = []
    wide = ""  # the upper title that reaches over this column
    for index, name in enumerate(lower):
        wide = _title_at(upper, index) or wide
        if not name:
            names.append(_title_at(upper, index))
        elif name != wide and (time_unit(name) or amount_unit(name)):
            names.append(f"{wide} ({name.strip('()[]')})")
        elif counts[name] > 1:
            names.append(f"{wide} {name}")
        else:
            names.append(name)
    return names


def _holds_units(row: Row, names: Sequence[str]) -> bool:
    # A title that is merged with the cell below it stands in both.
    cells = [
        str(cell) for index, cell in enumerate(row.cells) if not is_blank(cell) and cell != _title_at(names, index)
    ]
    if not cells or any(map(is_quantity, cells)):
        return False
    if titles.key(cells[0]) in titles.UNIT_LABELS:
        return True
    if is_blank(row.cells[0]) or row.cells[0] == names[0]:  # so it names no task
        return any(map(_is_unit, cells))
    return len(cells) > 1 and all(map(_is_unit, cells))


def _is_unit(text: str) -> bool:
    return bool(time_unit(text) or amount_unit(text) or re.fullmatch(r"[(\[].*[)\]]", text))
