"""Finds a table's columns. Their header may stand under a title, and have a second row or a row of units."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from rcsviz.formats.tables import mending, titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank, is_number
from rcsviz.formats.tables.grid import Grid, Row
from rcsviz.formats.tables.moments import is_date
from rcsviz.formats.tables.roles import is_complete, with_roles
from rcsviz.formats.tables.table import Table
from rcsviz.formats.tables.units import amount_unit, is_quantity, time_unit
from rcsviz.formats.text import first_few
from rcsviz.model import InputError
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural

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
    by_cells_alone = None
    for place in candidates:
        if _is_data(grid.rows, place):
            if by_cells_alone:
                break
            continue
        table = _table_under(grid, place, assigned)
        if not is_complete(table) or not (table.rows or place == likeliest):
            continue
        if not any(column.guessed for column in table.having("duration", "start", "end")):
            return table
        if not any(map(is_number, head[place].filled)):
            by_cells_alone = by_cells_alone or table
    if by_cells_alone:
        return by_cells_alone
    if any(map(is_quantity, head[likeliest].filled)):  # no header at all
        first = likeliest
        while first and _is_data(grid.rows, first - 1):
            first -= 1
        return with_roles([""] * widest, [], grid.rows[first:], assigned)
    return _table_under(grid, likeliest, assigned)


def _is_data(rows: Sequence[Row], place: int) -> bool:
    """It has figures, and just where the next row has. So may a header of processor counts, which has a title too."""
    row, following = rows[place], rows[min(place + 1, len(rows) - 1)]
    if not any(map(_is_figure, row.filled)) or titles.key(row.filled[0]) in titles.TASK_TITLES["task"].split():
        return False
    pairs = (pair for pair in zip(row.cells, following.cells, strict=False) if not any(map(is_blank, pair)))
    return all(_is_figure(upper) == _is_figure(lower) for upper, lower in pairs)


def _is_figure(cell: Cell) -> bool:
    return is_quantity(cell) or is_date(cell)


def _table_under(grid: Grid, place: int, assigned: Mapping[str, str]) -> Table:
    rows = grid.rows
    header, body = rows[place], rows[place + 1 :]
    names = [str(cell) for cell in header.cells]
    names, body = mending.split_periods(*mending.without_stagger(names, body))
    above = rows[place - 1] if place else None
    if above and above.number == header.number - 1 and len(above.filled) > 1:
        names = [name or str(above.at(index)) for index, name in enumerate(names)]
    if len(body) > 1 and _continues_header(body[0], names):
        names = _joined_titles(names, body.pop(0))
    units: list[Cell] = []
    if body and _holds_units(body[0], names):
        units = body.pop(0).cells
    table = with_roles(names, units, body, assigned)
    width = max(header.width - len(header.cells), 0) + len(names)
    joined = [] if grid.is_sheet else mending.join_split_lists(table, width) + mending.join_split_texts(table, width)
    if joined:
        table = with_roles(names, units, table.rows, assigned)
        rows_named = f"{plural(len(joined), 'row')} ({first_few(map(str, sorted(joined)), 5)})"
        table.notices.append(f"Joined a list or text that lacks its quotes in {rows_named}.")
    return table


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
