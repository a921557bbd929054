"""Dates and times of day in cells, as seconds."""

import datetime as dt
import re
from collections.abc import Sequence

from rcsviz.formats.tables.cell_numbers import Cell

DAY = 86_400
EPOCH_FROM = 10**8  # a log's time past this counts seconds since 1970
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME = r"(?P<h>\d{1,2}):(?P<min>\d\d)(?::(?P<s>\d\d(?:\.\d+)?))? ?(?P<half>[ap]m)?"
_WEEKDAY = r"(?:[a-z]{2,9}[.,]? )?"
_DATE = r"(?P<left>\d{1,4}|[a-z]{3,9})(?P<mark>[-/. ])(?P<middle>\d{1,2}|[a-z]{3,9})(?:[-/. ]|, )(?P<right>\d{1,4})"
_MOMENT = re.compile(rf"{_WEEKDAY}{_DATE}(?:(?:t|,? ){_TIME} ?(?P<zone>z|[+-]\d\d:?\d\d)?)?", re.ASCII)
_TIME_OF_DAY = re.compile(_TIME, re.ASCII)


def is_date(cell: Cell) -> bool:
    return any(seconds_of(cell, day_first) is not None for day_first in (True, False))


def has_time_of_day(cell: Cell) -> bool:
    return ":" in str(cell)


def time_of_day(cell: Cell) -> float | None:
    match = _TIME_OF_DAY.fullmatch(str(cell).casefold())
    return _since_midnight(match) if match else None


def seconds_of(cell: Cell, day_first: bool) -> float | None:
    """Since the day before 1 January of the year 1, in UTC if it has a zone. `day_first` settles dates like 3/2/26."""
    match = _MOMENT.fullmatch(cell.casefold()) if isinstance(cell, str) else None
    if match is None:
        return None
    date = _date(match, day_first)
    if date is None:
        return None
    return DAY * date.toordinal() + _since_midnight(match) - _ahead_of_utc(match["zone"])


def readings(cells: Sequence[Cell]) -> list[list[float]]:
    """The cells' seconds with the day first and with the month first, as far as all are then dates."""
    found: list[list[float]] = []
    for day_first in (True, False):
        seconds = [value for cell in cells if (value := seconds_of(cell, day_first)) is not None]
        if len(seconds) == len(cells) and seconds not in found:
            found.append(seconds)
    return found


def moment_at(seconds: float) -> dt.datetime | None:
    """The inverse of `seconds_of`, to the millisecond. None outside the years 1 to 9999."""
    try:
        return dt.datetime.min + dt.timedelta(milliseconds=round(1000 * (seconds - DAY)))
    except OverflowError:
        return None


def moment_at_unix_time(seconds: float) -> dt.datetime | None:
    return moment_at(DAY * dt.date(1970, 1, 1).toordinal() + seconds)


def _date(match: re.Match[str], day_first: bool) -> dt.date | None:
    left, middle, right = match["left"], match["middle"], match["right"]
    if match["mark"] == " " and left.isdigit() and middle.isdigit():
        return None  # a list of numbers
    if len(left) == 4 and left.isdigit():
        year, month, day = left, middle, right
    elif middle.isalpha() or (left.isdigit() and (day_first or match["mark"] == ".")):
        day, month, year = left, middle, right
    else:
        month, day, year = left, middle, right
    if len(year) not in (2, 4):
        return None
    if len(year) == 2:
        year = f"20{year}"
    try:
        month_number = int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1
        return dt.date(int(year), month_number, int(day))
    except ValueError:
        return None


def _since_midnight(match: re.Match[str]) -> float:
    hours = int(match["h"] or 0)
    if match["half"]:
        hours %= 12
    if match["half"] == "pm":
        hours += 12
    return 3_600 * hours + 60 * int(match["min"] or 0) + float(match["s"] or 0)


def _ahead_of_utc(zone: str | None) -> int:
    if zone is None or zone == "z":
        return 0
    seconds = 3_600 * int(zone[1:3]) + 60 * int(zone[-2:])
    return -seconds if zone.startswith("-") else seconds
