"""Rows that a column marks as inactive, as milestones or as summaries."""

from collections.abc import Container

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.rows.candidates import Rows


def skip_inactive(rows: Rows) -> None:
    """In a column that has only ticks, a blank cell means no."""
    column = rows.table.first("active")
    if column is None:
        return
    if titles.key(column.title).startswith("in"):
        inactive = _marked(rows, "active", titles.YES)
    else:
        has_only_ticks = bool(_marked(rows, "active", titles.YES))
        inactive = _marked(rows, "active", titles.NO) or _marked(rows, "active", [""] if has_only_ticks else [])
    rows.skip(inactive, "inactive")


def note_milestones(rows: Rows) -> None:
    for column in rows.table.having("milestone"):
        cells = {row.number: str(row.at(column.index)).casefold() for row in rows.tasks}
        rows.table.milestones = {
            number for number, cell in cells.items() if cell in titles.YES or titles.names_milestone(cell)
        }


def summaries(rows: Rows) -> list[Row]:
    return _marked(rows, "milestone", titles.SUMMARY_WORDS)


def _marked(rows: Rows, role: str, marks: Container[str]) -> list[Row]:
    column = rows.table.first(role)
    return [row for row in rows.tasks if column and str(row.at(column.index)).casefold() in marks]
