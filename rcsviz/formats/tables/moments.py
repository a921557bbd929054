"""Dates and times of day in cells, as seconds."""

import datetime as dt
import re
from collections.abc import Sequence
from itertools import islice

from rcsviz.formats.tables.cell_numbers import Cell

DAY = 86_400
EPOCH_FROM = 10**8  # a log's time past this counts seconds since 1970
_SAMPLE = 50  # cells
_MONTHS = (  # how their names begin in Western European languages
    "jan ene gen jän", "feb fev fév", "mar mär mrz", "apr abr avr", "may mai mag mei", "jun juin giu", "jul juil lug",
    "aug ago aoû aou", "sep set", "oct okt out ott", "nov", "dec dez dic déc",
)  # fmt: skip
_FILLERS = re.compile(r"(?<=[0-9])(st|nd|rd|th)\b|\bde |\bof |[日일]|(?<=[^\W\d])\.(?=[ -])|\.$")
_TIME = r"(?P<h>\d{1,2}):(?P<min>\d\d)(?::(?P<s>\d\d(?:\.\d+)?))? ?(?P<half>[ap]m)?"
_WEEKDAY = r"(?:[a-zà-û]{2,9}[.,]? )?"
_NAME = "[a-zäéûç]{3,10}"
_DATE = (
    rf"(?P<left>\d{{1,4}}|{_NAME})(?P<mark>[-/. ]) ?(?P<middle>\d{{1,2}}|{_NAME})(?:[-/. ]|[.,] )(?P<right>\d{{1,4}})"
)
_MOMENT = re.compile(rf"{_WEEKDAY}{_DATE}(?:(?:t|,? ){_TIME} ?(?P<zone>z|[+-]\d\d:?\d\d)?)?", re.ASCII)
_TIME_OF_DAY = re.compile(_TIME, re.ASCII)


def is_date(cell: Cell) -> bool:
    return any(seconds_of(cell, day_first) is not None for day_first in (True, False))


def are_dates(cells: Sequence[Cell]) -> bool:
    """Whether most of the first are, among those with a digit."""
    filled = list(islice((cell for cell in cells if re.search("[0-9]", str(cell))), _SAMPLE))
    return bool(filled) and 2 * sum(map(is_date, filled)) >= len(filled)


def moment_of(cell: Cell, day_first: bool) -> dt.datetime | None:
    seconds = seconds_of(cell, day_first)
    return None if seconds is None else moment_at(seconds)


def time_of_day(cell: Cell) -> float | None:
    match = _TIME_OF_DAY.fullmatch(str(cell).casefold())
    return _since_midnight(match) if match else None


def seconds_of(cell: Cell, day_first: bool) -> float | None:
    """Since the day before 1 January of the year 1, in UTC if it has a zone. `day_first` settles dates like 3/2/26."""
    if not isinstance(cell, str) or not 5 < len(cell) < 50:
        return None
    text = cell.casefold()
    match = _MOMENT.fullmatch(text) or _MOMENT.fullmatch(re.sub("[年月년월] ?", "-", _FILLERS.sub("", text)))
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


def month_number(name: str) -> int:
    """Of a name in lower case, or 0."""
    return next((number for number, starts in enumerate(_MONTHS, 1) if name.startswith((*starts.split(),))), 0)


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
        return dt.date(int(year), int(month) if month.isdigit() else month_number(month), int(day))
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
