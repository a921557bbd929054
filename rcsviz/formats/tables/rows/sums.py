"""Rows that add up other rows. The less their names say so, the more the numbers must."""

import math
from bisect import bisect, bisect_left
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import is_blank, is_number
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.rows.candidates import ROUNDED_SUM, Rows
from rcsviz.formats.tables.table import Column

_SUM = "a sum of other rows"


class _Block(NamedTuple):
    """By places among the tasks: a subtotal, and the rows from `start` up to `stop` that it would add up."""

    subtotal: int
    start: int
    stop: int


class _Stretches:
    """The durations of the rows that are surely no sums, added up from the top."""

    def __init__(self, rows: Rows, terms: Sequence[Row]) -> None:
        self._numbers = [row.number for row in terms]
        self._totals = list(accumulate(rows.durations(terms), initial=0.0))

    def one_adds_up_to(self, duration: float, row: Row, fewest: int) -> bool:
        """Whether a stretch of at least `fewest` rows does that ends just above the row or starts just below it."""
        totals, here = self._totals, bisect(self._numbers, row.number)
        allowed = ROUNDED_SUM * duration

        def is_reached(total: float, start: int, stop: int) -> bool:
            nearest = bisect_left(totals, total - allowed, start, max(start, stop))
            return nearest < stop and totals[nearest] <= total + allowed

        is_sum_above = is_reached(totals[here] - duration, 0, here + 1 - fewest)
        return is_sum_above or is_reached(totals[here] + duration, here + fewest, len(totals))


def skip_last_total(rows: Rows) -> None:
    """All that a log may have: somebody has added up a whole column, steps included."""
    rows.skip([row for row in rows.tasks[-1:] if _sums_all_above(rows, row) and _is_called_sum(rows, row)], _SUM)


def skip_named_sums(rows: Rows) -> None:
    """Rows that are called a sum or have no name, and are one: of the rows next to them, or of all."""
    suspects: list[Row] = []
    terms: list[Row] = []
    for row in rows.tasks:
        if _is_called_sum(rows, row):
            suspects.append(row)
        else:
            terms.append(row)
    if not suspects:
        return
    stretches = _Stretches(rows, terms)
    main = rows.main_column
    sums = []
    for row in suspects:
        cell, duration, is_named = row.at(main.index), rows.size(row, main), _has_name(rows, row)
        # A single term makes a sum only where the name is not all there is to go by.
        fewest = 1 if len(terms) > 1 and (not is_named or len(suspects) > 1) else 2
        adds_up = duration and (stretches.one_adds_up_to(duration, row, fewest) or _sums_all_above(rows, row))
        if adds_up or is_blank(cell) or str(cell).startswith("="):
            sums.append(row)
        elif is_named and not rows.is_kept(row):
            rows.table.optional.add(row.number)
            rows.table.doubt(row, main, "its name suggests a sum, but it is none, so it is read as a task.")
    rows.skip(sums, _SUM)


def skip_unnamed_sums(rows: Rows) -> None:
    """Durations such as 2, 3 and 5 add up by chance, so the columns of demands and IDs must show it too."""
    witnesses = [
        column
        for column in rows.table.having("resource", "id")
        if any(not is_blank(row.at(column.index)) for row in rows.tasks)
    ]
    if blocks := _blocks_with_subtotals(rows, witnesses):
        for subtotal, start, stop in blocks:
            rows.set_members(rows.tasks[subtotal], start, stop)
            for member in rows.tasks[start:stop]:
                rows.parents[member.number] = rows.tasks[subtotal]
        rows.skip([rows.tasks[block.subtotal] for block in blocks], _SUM)
    elif len(rows.tasks) >= 3:
        _skip_total_at_either_end(rows, witnesses)


def _blocks_with_subtotals(rows: Rows, witnesses: Sequence[Column]) -> list[_Block]:
    """The rows that are blank in those columns must cut the whole table into blocks that they close or open."""
    count = len(rows.tasks)
    bare = [
        place for place, row in enumerate(rows.tasks) if all(is_blank(row.at(column.index)) for column in witnesses)
    ]
    if not witnesses or not 1 < len(bare) <= count / 2:
        return []

    def is_sum(block: _Block) -> bool:
        members = rows.tasks[block.start : block.stop]
        return len(members) > 1 and _adds_up(rows, rows.tasks[block.subtotal], members, rows.main_column)

    closed = [_Block(place, previous + 1, place) for previous, place in pairwise([-1, *bare])]
    if bare[-1] == count - 1 and all(map(is_sum, closed)):
        return closed
    opened = [_Block(place, place + 1, following) for place, following in pairwise([*bare, count])]
    if bare[0] == 0 and all(map(is_sum, opened)):
        return opened
    return []


def _skip_total_at_either_end(rows: Rows, witnesses: Sequence[Column]) -> None:
    """It takes both a witness and three terms. With only one of the two, the row is kept with a notice."""
    for row, others in ((rows.tasks[-1], rows.tasks[:-1]), (rows.tasks[0], rows.tasks[1:])):
        if rows.is_kept(row) or not _adds_up(rows, row, others, rows.main_column):
            continue
        if not all(_adds_up(rows, row, others, column) or _is_only_blank(row, others, column) for column in witnesses):
            continue
        if witnesses and len(others) > 2:
            rows.skip([row], _SUM)
        elif witnesses or len(others) > 2:
            rows.table.optional.add(row.number)
            rows.table.doubt(row, rows.main_column, "this equals the sum of all other rows, but is read as a task.")
        return


def _has_name(rows: Rows, row: Row) -> bool:
    return rows.name_column is None or row.at(rows.name_column.index) != ""


def _is_called_sum(rows: Rows, row: Row) -> bool:
    if not _has_name(rows, row):
        return not any(is_number(row.at(column.index)) for column in rows.table.having("id"))
    return not titles.SUM_WORDS.isdisjoint(titles.words_of(rows.label(row)))


def _sums_all_above(rows: Rows, row: Row) -> bool:
    """As a sum over the whole column does, subtotals included."""
    return row is rows.tasks[-1] and len(rows.tasks) > 2 and _adds_up(rows, row, rows.tasks[:-1], rows.main_column)


def _adds_up(rows: Rows, row: Row, members: Sequence[Row], column: Column) -> bool:
    """Up to the rounding of floats only, as no name may back it."""
    total = rows.size(row, column)
    if not total:
        return False
    return math.isclose(total, sum(rows.size(member, column) or 0 for member in members))


def _is_only_blank(row: Row, others: Sequence[Row], column: Column) -> bool:
    return is_blank(row.at(column.index)) and not any(is_blank(other.at(column.index)) for other in others)
