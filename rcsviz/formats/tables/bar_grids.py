"""A Gantt chart drawn in cells: a column for each week or month, and a mark wherever a task runs."""

import re
from dataclasses import replace
from itertools import groupby

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank
from rcsviz.formats.tables.grid import Grid, Row
from rcsviz.formats.tables.lengths import period_in
from rcsviz.formats.tables.moments import month_number

_FEWEST_PERIODS = 4
_ROWS_SEARCHED = 10
_MARK = re.compile(r"[xX]{1,3}|[^\w\s]{1,12}")


def with_starts_and_ends(grid: Grid) -> Grid | None:
    """The grid with a start, an end and a duration in place of the marks. None if it has no such columns."""
    for place, header in enumerate(grid.rows[:_ROWS_SEARCHED]):
        body = grid.rows[place + 1 :]
        is_period = [_is_period(cell) and _holds_marks(body, index) for index, cell in enumerate(header.cells)]
        runs = [[*indices] for is_one, indices in groupby(range(len(is_period)), is_period.__getitem__) if is_one]
        periods = max(runs, key=len, default=[])
        if len(periods) >= _FEWEST_PERIODS and any(_marked(row, periods) for row in body):
            unit = _unit_of(header.at(periods[0]))
            added = [f"{title} ({unit})" if unit else title for title in ("start", "end", "duration")]
            rows = [_with(header, periods, [*added]), *(_with(row, periods, _times(row, periods)) for row in body)]
            return replace(grid, rows=[*grid.rows[:place], *(row for row in rows if row.cells)])
    return None


def _is_period(title: Cell) -> bool:
    return bool(re.search("[0-9]", str(title)) or month_number(titles.key(title)))


def _unit_of(title: Cell) -> str:
    numbered = period_in(str(title))
    if numbered:
        return numbered.unit
    return "months" if month_number(titles.key(title)) else ""


def _holds_marks(rows: list[Row], index: int) -> bool:
    others = [row for row in rows if not is_blank(row.at(index)) and not _MARK.fullmatch(str(row.at(index)))]
    return 3 * len(others) <= len(rows)


def _marked(row: Row, periods: list[int]) -> list[int]:
    cells = (str(row.at(index)) for index in periods)
    return [number for number, cell in enumerate(cells) if _MARK.fullmatch(cell) and not is_blank(cell)]


def _times(row: Row, periods: list[int]) -> list[Cell]:
    marked = _marked(row, periods)
    return [marked[0], marked[-1] + 1, len(marked)] if marked else ["", "", ""]


def _with(row: Row, periods: list[int], times: list[Cell]) -> Row:
    """What follows the marks is left out: rows are often uneven there."""
    cells = [*(row.at(index) for index in range(periods[0])), *times]
    return row._replace(cells=cells, width=len(cells)).up_to(len(cells))
