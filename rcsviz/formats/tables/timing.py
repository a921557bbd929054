"""What a table's times say of each task: how long it takes, where the file has it, and when it is due."""

from collections.abc import Sequence
from typing import NamedTuple

from rcsviz.formats.planning import without_duration
from rcsviz.formats.tables.cell_numbers import is_blank
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Table, place
from rcsviz.formats.tables.times import Times, no_date
from rcsviz.model import InputError
from rcsviz.model.numbers import Number, exact, finite

_MOST_SLIPS = 0.2  # of a plan's rows: among more, a faulty date is no slip but a misreading


class Timing(NamedTuple):
    duration: Number
    planned: tuple[Number, Number] | None
    deadline: Number | None


def timings(table: Table, rows: Sequence[Row], names: Sequence[str], times: Times) -> list[Timing]:
    starts, ends, deadlines = (_since_first_start(times, role) for role in ("start", "end", "deadline"))
    spans = [_span(start, end) for start, end in zip(starts, ends, strict=True)]
    durations = _durations(table, rows, names, times, spans)
    closings = {end for end, duration in zip(ends, durations, strict=True) if duration}
    found = []
    for duration, start, end, span, deadline in zip(durations, starts, ends, spans, deadlines, strict=True):
        planned = None
        if start is not None and not table.is_log:
            if not duration and end is not None and end in closings:  # a milestone on the last day of its work
                start = end
            end = _sum(start, span if span and duration else duration)
            planned = start, end
        found.append(Timing(duration, planned, deadline))
    return found


def _since_first_start(times: Times, role: str) -> list[Number | None]:
    """Dates count from the first already. Releases count from 0, and then so must these."""
    origin = min((start for start in times.first("start") if start is not None), default=0)
    if not origin or times.having("release", "submit"):
        return times.first(role)
    return [None if time is None else _sum(time, -origin) for time in times.first(role)]


def _sum(time: Number, other: Number) -> Number:
    return finite(exact(time) + exact(other), "A time")


def _span(start: Number | None, end: Number | None) -> Number | None:
    return None if start is None or end is None or end < start else _sum(end, -start)


def _durations(
    table: Table, rows: Sequence[Row], names: Sequence[str], times: Times, spans: Sequence[Number | None]
) -> list[Number]:
    durations: list[Number] = []
    unknown = []
    for row, name, stated, span in zip(rows, names, _stated(table, times), spans, strict=True):
        if stated is None and row.number in table.milestones:
            stated = 0
        if stated is None and span is None:
            unknown.append((row, name))
        durations.append((span or 0) if stated is None else stated)
    _refuse_faults(table, [row for row, _ in unknown], len(rows))
    for row, _ in unknown:
        table.doubts[row.number, (table.having("duration") or table.having("end"))[0].index] = "there is no duration."
    if unknown:
        table.notices.append(without_duration([name for _, name in unknown]))
    return durations


def _stated(table: Table, times: Times) -> list[Number | None]:
    likely = times.first("duration")
    if not (times.having("optimistic") and times.having("pessimistic")):
        return likely
    table.notices.append(
        "Each duration is PERT's mean of its three estimates: (optimistic + 4 × likely + pessimistic) ÷ 6."
    )
    means = []
    for low, usual, high in zip(times.first("optimistic"), likely, times.first("pessimistic"), strict=True):
        if low is not None and usual is not None and high is not None:
            usual = finite((exact(low) + 4 * exact(usual) + exact(high)) / 6, "An estimate")
        means.append(usual)
    return means


def _refuse_faults(table: Table, unknown: Sequence[Row], count: int) -> None:
    """A plan may have tasks that nobody has estimated yet. In a bare list, an empty cell is a mistake."""
    if duration := table.first("duration"):
        empty = [row for row in unknown if row.at(duration.index) == ""]
        if empty and (not table.is_plan or len(empty) == count):
            raise InputError(
                f"{place(empty[0], duration)}: the cell is empty. "
                "Fill it, delete the row, or for capacities call it 'capacity'."
            )
        return
    start, end = table.having("start")[0], table.having("end")[0]
    faulty = [row for row in unknown if not is_blank(row.at(start.index)) and not is_blank(row.at(end.index))]
    if len(unknown) == count and unknown and not faulty:
        raise InputError(f"Row {unknown[0].number}: the start or the end is empty. Fill it, or delete the row.")
    for row in faulty:
        unread = [column for column in (start, end) if (row.number, column.index) in table.doubts]
        if len(faulty) > _MOST_SLIPS * count and unread:
            raise no_date(row, unread[0])
        if len(faulty) > _MOST_SLIPS * count:
            raise InputError(f"{place(row, end)}: the end is before the start. Correct one of them.")
        if not unread:
            table.doubt(row, end, "the end is before the start.")
