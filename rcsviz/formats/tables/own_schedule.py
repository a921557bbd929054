"""A table's starts, ends and deadlines where they are no dates: times, times of day, or numbers of days and weeks."""

from collections.abc import Sequence
from fractions import Fraction

from rcsviz.formats.tables import moments
from rcsviz.formats.tables.dates import ends_count
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.working_time import Time
from rcsviz.model.numbers import exact

Cells = list[Time | None]

_PERIODS = {"d": "day", "weeks": "week", "months": "month", "": "period"}


def times_of_day(table: Table, rows: Sequence[Row]) -> dict[Column, Cells]:
    """The starts and ends since midnight, if all are times of day."""
    start, end = table.first("start"), table.first("end")
    if start is None or end is None or end.unit or table.is_log:
        return {}
    starts: Cells = []
    ends: Cells = []
    for row in rows:
        began, ended = moments.time_of_day(row.at(start.index)), moments.time_of_day(row.at(end.index))
        if began is None or ended is None:
            return {}
        if ended < began:
            ended += moments.DAY
            table.doubt(row, end, "the end is before the start, so it is taken to be on the next day.")
        starts.append(Time(exact(began) / 3_600, "h"))
        ends.append(Time(exact(ended) / 3_600, "h"))
    return {start: starts, end: ends}


def count_last_periods(table: Table, read: dict[Column, Cells], durations: Cells) -> None:
    """'From week 3 to week 7' is five weeks. Moves the ends and the deadlines to the close of their weeks."""
    start, end = table.first("start"), table.first("end")
    if start not in read or end not in read or not _are_periods(end, read[start], read[end], durations):
        return
    for column in table.having("end", "deadline"):
        read[column] = [time and time._replace(value=time.value + 1) for time in read.get(column, [])]
    unit = next(time.unit for time in read[end] if time)
    table.notices.append(f"A task's last {_PERIODS[unit]} counts.")


def _are_periods(end: Column, starts: Cells, ends: Cells, durations: Cells) -> bool:
    times = [time for time in (*starts, *ends) if time]
    pairs = [(int(first.value), int(last.value)) for first, last in zip(starts, ends, strict=True) if first and last]
    if not pairs or any(time.value.denominator > 1 or time.unit not in _PERIODS for time in times):
        return False
    if end.assigned and end.unit in ("d", "inclusive"):
        return end.unit == "inclusive"
    beyond = [
        length.value - (last.value - first.value)
        for first, last, length in zip(starts, ends, durations, strict=False)
        if first and last and length
    ]
    if beyond.count(Fraction(1)) != beyond.count(Fraction(0)):
        return beyond.count(Fraction(1)) > beyond.count(Fraction(0))
    earliest = min(first for first, _ in pairs)
    has_lone_periods = earliest == 1 and any(first == last for first, last in pairs)
    return earliest > 0 and (any(time.unit for time in times) or has_lone_periods) and ends_count(pairs)
