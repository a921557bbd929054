"""Links that have no column of their own: they stand in a second table, or in place of start dates."""

from collections import defaultdict

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import is_blank
from rcsviz.formats.tables.contents import Sample, starts_another_table
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Column, Table

_ROWS_SEARCHED = 500
_AFTER = "after "


def take_links_from_below(table: Table) -> None:
    """They become one more column, if each of that table's rows begins with a task's ID or name."""
    if table.having(*titles.LINKED) or table.is_log:
        return
    headers = (place for place, row in enumerate(table.rows[:_ROWS_SEARCHED]) if _heads_links(table, row))
    place = next(headers, None)
    if place is None:
        return
    header = table.rows[place]
    listing = _link_columns(header)
    awaited = defaultdict(list)
    previous = header.number
    for row in table.rows[place + 1 :]:
        if starts_another_table(table, row) and row.number > previous + 1:
            break
        previous = row.number
        if not is_blank(row.at(listing[0])):
            awaited[row.filled[0]].append(str(row.at(listing[0])))
    for key in table.having("id", "task"):
        if awaited and awaited.keys() <= {row.at(key.index) for row in table.rows[:place]}:
            cells = ["; ".join(awaited.get(row.at(key.index), [])) for row in table.rows[:place]]
            _add_column(table, str(header.at(listing[0])), cells)
            table.notices.append(f"The links are those of the table in row {header.number}.")
            return


def take_links_from_starts(table: Table) -> None:
    """As in Mermaid, a start may be 'after a b', and an end a length."""
    start, end = table.first("start"), table.first("end")
    starts = [str(row.at(start.index)) for row in table.rows] if start and not table.having(*titles.LINKED) else []
    if start is None or not any(cell.startswith(_AFTER) for cell in starts):
        return
    _add_column(table, "after", [cell.removeprefix(_AFTER) if cell.startswith(_AFTER) else "" for cell in starts])
    table.rewrite(start, lambda cell: "" if str(cell).startswith(_AFTER) else cell)
    if end and not table.having("duration") and Sample(table)[end].has_units_of_time:
        end.role = "duration"


def _add_column(table: Table, title: str, cells: list[str]) -> None:
    column = Column(len(table.columns), title, title, "predecessors")
    table.columns.append(column)
    for place, (row, cell) in enumerate(zip(table.rows, cells, strict=False)):
        if cell and len(row.cells) <= column.index:
            table.rows[place] = row._replace(cells=[*(row.at(index) for index in range(column.index)), cell])


def _heads_links(table: Table, row: Row) -> bool:
    return starts_another_table(table, row) and bool(_link_columns(row))


def _link_columns(header: Row) -> list[int]:
    return [index for index, cell in enumerate(header.cells) if titles.suggests(str(cell), "predecessors")]
