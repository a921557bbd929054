"""Dates that make sense only as a whole column: without a year or a day, or as bare numbers. They are spelt out."""

import calendar
import datetime as dt
import re
from collections.abc import Callable, Sequence

from rcsviz.formats.tables import moments
from rcsviz.formats.tables.cell_numbers import Cell
from rcsviz.formats.tables.table import Column, Table

_DAYS_OF_THIS_CENTURY = range(36_526, 73_051)  # as a spreadsheet numbers them
_DAY_ZERO = dt.datetime(1899, 12, 30)
_YEARS = range(2026, 2019, -1)  # which begin on all weekdays but one
_WORD = r"[^\W\d_]{3,10}\.?"
_MONTH = re.compile(rf"(?:(?:19|20)\d\d[-/.]\d\d?|(?:\d\d?[-/.]|{_WORD}[-/, ]+)(?:19|20)\d\d)")
_ORDINAL = r"\d\d?(?:st|nd|rd|th|\.)?"
_DAY = re.compile(rf"(?:{_WORD},? )?(?:{_ORDINAL}[- ]{_WORD}|{_WORD}[- ]{_ORDINAL})|\d\d?/\d\d?|\d\d?\.\d\d?\.")


def is_day_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", cell)) and int(cell[:5]) in _DAYS_OF_THIS_CENTURY


def is_some_date(cell: str) -> bool:
    """Also one without its year or its day."""
    return moments.is_date(cell) or bool(_DAY.fullmatch(cell) or _MONTH.fullmatch(cell))


def spell_out_dates(table: Table) -> None:
    columns = [column for column in table.having("start", "end", "deadline") if not column.unit]
    cells = [str(row.at(column.index)) for column in columns for row in table.rows]
    cells = [cell for cell in cells if re.search("[0-9]", cell)]
    if table.is_log or not cells:
        return
    if all(map(is_day_number, cells)):
        _rewrite(table, columns, lambda cell, _: str(_DAY_ZERO + dt.timedelta(minutes=round(1_440 * float(cell)))))
        table.notices.append(f"Numbers such as {cells[0]} are read as a spreadsheet's dates.")
    elif all(re.fullmatch("(19|20)[0-9]{2}[01][0-9][0-3][0-9]", cell) for cell in cells):
        _rewrite(table, columns, lambda cell, _: f"{cell[:4]}-{cell[4:6]}-{cell[6:]}")
    elif all(map(_MONTH.fullmatch, cells)) and moments.are_dates(list(map(_first_day, cells))):
        _rewrite(table, columns, _edge_of_month)
    elif all(map(_DAY.fullmatch, cells)) and moments.are_dates([_in_year(cell, _YEARS[0]) for cell in cells]):
        _add_years(table, columns, cells)


def _rewrite(table: Table, columns: Sequence[Column], change: Callable[[str, Column], str]) -> None:
    for column in columns:

        def changed(cell: Cell, column: Column = column) -> Cell:
            return change(str(cell), column) if re.search("[0-9]", str(cell)) else cell

        table.rewrite(column, changed)


def _first_day(month: str) -> str:
    first, second = re.split(r"[-/., ]+", month)
    if first.isalpha():
        return f"1 {first} {second}"
    return f"{first}-{second}-1" if len(first) == 4 else f"{second}-{first}-1"


def _edge_of_month(cell: str, column: Column) -> str:
    moment = moments.moment_of(_first_day(cell), day_first=True)
    if moment is None:
        return cell
    _, last = calendar.monthrange(moment.year, moment.month)
    return str(moment.date().replace(day=1 if column.role == "start" else last))


def _in_year(cell: str, year: int) -> str:
    if re.fullmatch("[0-9.]+", cell):
        return f"{cell}{year}"
    return f"{cell}/{year}" if "/" in cell else f"{cell} {year}"


def _add_years(table: Table, columns: Sequence[Column], cells: Sequence[str]) -> None:
    """Months long before the first row's are in the next year."""
    day_first = not all(moments.moment_of(_in_year(cell, 2024), day_first=False) for cell in cells)

    def dated(cell: str, year: int) -> str:
        first, moment = (moments.moment_of(_in_year(text, 2024), day_first) for text in (cells[0], cell))
        is_in_next_year = first and moment and moment.month < first.month - 2
        return _in_year(cell, year + 1 if is_in_next_year else year)

    def misfit(year: int) -> tuple[int, int]:
        days = (moments.moment_of(dated(cell, year), day_first) for cell in set(cells))
        weekdays = [day.isoweekday() if day else 7 for day in days]
        return sum(weekday > 5 for weekday in weekdays), sum(1 < weekday < 5 for weekday in weekdays)

    year = min(_YEARS, key=misfit)
    _rewrite(table, columns, lambda cell, _: dated(cell, year))
    table.notices.append(f"The dates have no year. They are put into {year}, in which the fewest fall on weekends.")
