"""Dates and times of day in cells, as seconds."""

import datetime as dt
import re
from collections.abc import Sequence

from rcsviz.formats.tables.cell_numbers import Cell

EPOCH_FROM = 10**8  # a log's time past this counts seconds since 1970
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = r"(?P<h>\d{1,2}):(?P<min>\d\d)(?::(?P<s>\d\d(?:\.\d+)?))? ?(?P<half>[ap]m)?"
_WEEKDAY = r"(?:[a-z]{2,9}[.,]? )?"
_DATE = r"(?P<a>\d{1,4}|[a-z]{3,9})(?P<mark>[-/. ])(?P<b>\d{1,2}|[a-z]{3,9})(?:[-/. ]|, )(?P<c>\d{1,4})"
_MOMENT = re.compile(rf"{_WEEKDAY}{_DATE}(?:(?:t|,? ){_TIME} ?(?P<zone>z|[+-]\d\d:?\d\d)?)?", re.ASCII)
_TIME_OF_DAY = re.compile(_TIME, re.ASCII)


def is_date(cell: Cell) -> bool:
    return any(seconds_of(cell, day_first) is not None for day_first in (True, False))


def has_time_of_day(cell: Cell) -> bool:
    return ":" in str(cell)


def time_of_day(cell: Cell) -> float | None:
    match = _TIME_OF_DAY.fullmatch(str(cell).casefold())
    return _since_midnight(match) if match else None


def _since_midnight(match: re.Match[str]) -> float:
    hours = int(match["h"] or 0)
    hours = hours % 12 + 12 * (match["half"] == "pm") if match["half"] else hours
    return 3_600 * hours + 60 * int(match["min"] or 0) + float(match["s"] or 0)


def seconds_of(cell: Cell, day_first: bool) -> float | None:
    """Since the year 1. `day_first` settles only dates such as 3/2/26."""
    match = _MOMENT.fullmatch(cell.casefold()) if isinstance(cell, str) else None
    if match is None:
        return None
    a, b, c = match["a"], match["b"], match["c"]
    if len(a) == 4 and a.isdigit():
        year, month, day = a, b, c
    elif b.isalpha() or (a.isdigit() and (day_first or match["mark"] == ".")):
        day, month, year = a, b, c
    else:
        month, day, year = a, b, c
    try:
        number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
        date = dt.date(int(year) + 2000 * (len(year) == 2), number, int(day))
    except ValueError:
        return None
    if len(year) not in (2, 4) or (match["mark"] == " " and a.isdigit() and b.isdigit()):
        return None
    zone = (match["zone"] or "z").replace(":", "")
    ahead = 0 if zone == "z" else int(zone[0] + "1") * (3_600 * int(zone[1:3]) + 60 * int(zone[3:]))
    return 86_400 * date.toordinal() + _since_midnight(match) - ahead


def readings(cells: Sequence[Cell]) -> list[list[float]]:
    """The cells' seconds with the day first and with the month first, as far as all are then dates."""
    found: list[list[float]] = []
    for day_first in (True, False):
        seconds = [value for cell in cells if (value := seconds_of(cell, day_first)) is not None]
        if len(seconds) == len(cells) and seconds not in found:
            found.append(seconds)
    return found
