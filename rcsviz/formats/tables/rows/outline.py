"""Rows that stand for the rows below them: the summaries of an outline, and headings."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import takewhile
from typing import NamedTuple

from rcsviz.formats.tables.cell_numbers import is_blank
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.moments import readings
from rcsviz.formats.tables.rows import marks
from rcsviz.formats.tables.rows.candidates import NOTE, ROUNDED_SUM, Rows
from rcsviz.formats.tables.table import Column
from rcsviz.formats.tables.titles import LINKED, identifies, key
from rcsviz.formats.tables.units import is_quantity

_MOST_DATED_ROWS = 1_000  # that are compared with those below them
_LONGEST_NUMBER = 200  # characters of one such as 1.2.3


class _Outline(NamedTuple):
    """By the rows' places among the tasks."""

    parents: dict[int, int]
    stops: dict[int, int]  # of each summary, the place after its last member


def skip_summaries(rows: Rows) -> None:
    """A row is a summary if deeper ones follow it. An outline proves that; IDs and indents need the times to fit."""
    for ordered, depths, is_proof in _ways_to_tell_depths(rows):
        outline = _outline(depths)
        if not outline.stops or not (is_proof or _times_fit(rows, outline)):
            continue
        for place, parent in outline.parents.items():
            rows.parents[ordered[place].number] = ordered[parent]
        for place, stop in outline.stops.items():
            rows.set_members(ordered[place], place + 1, stop, ordered)
        rows.skip([ordered[place] for place in sorted(outline.stops)], "a summary of the rows below")
        return


def _ways_to_tell_depths(rows: Rows) -> Iterator[tuple[list[Row], list[int], bool]]:
    """The rows with each part after its whole, their depths, and whether those are meant. The likeliest way first."""
    if parent := rows.table.first("parent"):
        yield *_by_parents(rows, parent), True
    for column in rows.table.having("outline") + rows.table.having("id"):
        is_outline = column.role == "outline"
        cells = [re.sub(r"(\.0+)*\.?$", "", str(row.at(column.index))[:_LONGEST_NUMBER]) for row in rows.tasks]
        distinct = set(cells)
        wholes = {cell for cell, row in zip(cells, rows.tasks, strict=True) if row.number not in rows.table.milestones}
        depths = [_count_ancestors(cell, wholes) for cell in cells]
        are_levels = all(map(str.isdecimal, cells)) and ("level" in key(column.title) or len(distinct) < len(cells))
        if is_outline and are_levels:
            yield rows.tasks, [int(cell[:4]) for cell in cells], True
        elif is_outline and cells[:1] == ["0"] and _is_whole_project(rows):
            yield rows.tasks, [0, *(depth + 1 for depth in depths[1:])], True
        elif any(depths):
            yield rows.tasks, depths, is_outline
    yield rows.tasks, [row.indent for row in rows.tasks], False
    marked = {row.number for row in marks.summaries(rows)}
    yield rows.tasks, [int(row.number not in marked) for row in rows.tasks], True
    yield rows.tasks, _depths_by_dates(rows), True


def _depths_by_dates(rows: Rows) -> list[int]:
    """A row of nobody's that lasts just as long as those below it. One alone may be chance, unless it heads all."""
    table, tasks = rows.table, rows.tasks
    columns = table.having("start") + table.having("end")
    if len(columns) != 2 or not 4 < len(tasks) <= _MOST_DATED_ROWS:
        return []
    ways = readings([row.at(column.index) for row in tasks for column in columns])
    spans = [span for dates in ways[:1] for span in zip(dates[::2], dates[1::2], strict=True)]
    depths = [0] * len(spans)
    sizes = []
    for head, (start, end) in enumerate(spans):
        within = list(takewhile(partial(_lies_within, start, end), spans[head + 1 :]))
        shorter = [span for span in within if span != (start, end)]
        if len(shorter) < 2 or (min(shorter)[0], max(last for _, last in shorter)) != (start, end):
            continue
        if all(is_blank(tasks[head].at(column.index)) for column in table.having("people", "resource", *LINKED)):
            sizes.append(len(within))
            for place in range(head + 1, head + 1 + len(within)):
                depths[place] += 1
        elif len(within) == len(tasks) - 1:
            table.optional.add(tasks[head].number)
            table.doubt(tasks[head], columns[1], "this lasts as long as the whole plan, but is read as a task.")
    return depths if len(sizes) > 1 or sizes == [len(tasks) - 1] else []


def _by_parents(rows: Rows, parent: Column) -> tuple[list[Row], list[int]]:
    """Depth first from the rows that name no parent. The parents are named by whichever column explains most."""
    table = rows.table
    keys = table.having("id", "task", "outline") + [other for other in table.columns if identifies(other.title)]

    def label(row: Row, column: Column) -> str:
        return str(row.at(column.index)).casefold().removesuffix(".0")

    ways = [{label(row, key): row for row in rows.tasks if label(row, key)} for key in keys if key is not parent]
    named = max(ways, key=lambda way: sum(label(row, parent) in way for row in rows.tasks), default={})
    children: defaultdict[int | None, list[Row]] = defaultdict(list)
    for row in rows.tasks:
        whole = named.get(label(row, parent), row)
        children[None if whole is row else whole.number].append(row)
    ordered, depths = [], []
    waiting = [(row, 0) for row in reversed(children[None])]
    while waiting:
        row, depth = waiting.pop()
        ordered.append(row)
        depths.append(depth)
        waiting += [(child, depth + 1) for child in reversed(children[row.number])]
    return ordered, depths


def _is_whole_project(rows: Rows) -> bool:
    """Row 0 is, unless it is shorter than another: then the rows are merely numbered from 0."""
    first, *others = rows.tasks
    duration = rows.size(first, rows.main_column)
    if rows.main_column.role == "end":
        ends = readings([row.at(rows.main_column.index) for row in rows.tasks])
        if ends:
            return any(seconds[0] == max(seconds) for seconds in ends)
    return len(others) > 1 and (duration is None or duration >= max(rows.durations(others)))


def _count_ancestors(number: str, numbers: set[str]) -> int:
    """Those of 1.2.3 are 1.2 and 1, as far as the table has them."""
    ancestors = 0
    while "." in number:
        number = number.rpartition(".")[0]
        if number in numbers:
            ancestors += 1
    return ancestors


def _outline(depths: Sequence[int]) -> _Outline:
    outline = _Outline({}, {})
    open_rows: list[int] = []  # from the outermost in, each deeper than the one before
    for place, depth in enumerate([*depths, -1]):  # a last row, which closes all
        while open_rows and depths[open_rows[-1]] >= depth:
            closed = open_rows.pop()
            if closed + 1 < place:
                outline.stops[closed] = place
        if open_rows:
            outline.parents[place] = open_rows[-1]
        open_rows.append(place)
    return outline


def _times_fit(rows: Rows, outline: _Outline) -> bool:
    """Most must fit: a summary's duration is often typed once and then left behind."""
    durations = rows.durations(rows.tasks)
    fits = [_spans(rows, rows.tasks[place], durations[place + 1 : stop]) for place, stop in outline.stops.items()]
    return 2 * sum(fits) > len(fits) or _only_parts_need_anything(rows, outline)


def _only_parts_need_anything(rows: Rows, outline: _Outline) -> bool:
    needs = rows.table.having("resource", "people")
    idle = {place for place, row in enumerate(rows.tasks) if all(is_blank(row.at(column.index)) for column in needs)}
    return idle >= outline.stops.keys() and idle.isdisjoint(outline.parents.keys() - outline.stops.keys())


def _spans(rows: Rows, summary: Row, durations: Sequence[float]) -> bool:
    """A summary has no duration, or its members' sum. Or it demands nothing, and lasts at least as long as each."""
    duration = rows.size(summary, rows.main_column)
    has_several = len(durations) > 1
    if duration is None or (has_several and math.isclose(duration, sum(durations), rel_tol=ROUNDED_SUM)):
        return True
    resources = rows.table.having("resource")
    demands_nothing = all(is_blank(summary.at(column.index)) for column in resources)
    return demands_nothing and duration >= max(durations) and (has_several or bool(resources))


def _is_only_words(rows: Rows, row: Row) -> bool:
    """It may be numbered, and have anything in the columns that are not used."""
    if len(row.filled) == 1:
        return not is_quantity(row.filled[0])
    if row.number in rows.table.milestones or rows.name_column is None:
        return False
    labelling = ("task", "id", "outline", "group", "ignore", "milestone", "active")
    used = [column for column in rows.table.columns if column.role not in labelling]
    return all(row.at(column.index) == "" for column in used if not column.title.startswith("column "))


def skip_notes_and_headings(rows: Rows) -> None:
    """A row with nothing but a few words heads the rows below, or after a gap at the end is a note."""
    lone = {row.number for row in rows.tasks if _is_only_words(rows, row)}
    full = [row.number for row in rows.tasks if row.number not in lone]
    if not lone or not full:
        return
    used = {row.number for row in rows.table.rows}

    trailing = [row for row in rows.tasks if row.number > full[-1]]
    if trailing and trailing[0].number - 1 != full[-1]:
        rows.skip(trailing, NOTE)

    headings = [row for row in rows.tasks if row.number in lone and row.number < full[-1]]
    if not headings:
        return
    # A row or two in the middle may as well be tasks whose durations were forgotten.
    follow_gaps = all(row.number - 1 not in used for row in headings)
    if headings[0] is rows.tasks[0] or follow_gaps or len(headings) > 2:
        _gather_under_headings(rows, lone)
        rows.skip(headings, "a heading")


def _gather_under_headings(rows: Rows, lone: set[int]) -> None:
    places = [place for place, row in enumerate(rows.tasks) if row.number in lone]
    for place, stop in zip(places, [*places[1:], len(rows.tasks)], strict=True):
        heading = rows.tasks[place]
        rows.set_members(heading, place + 1, stop)
        for row in rows.tasks[place + 1 : stop]:
            rows.parents.setdefault(row.number, heading)


def _lies_within(start: float, end: float, span: tuple[float, float]) -> bool:
    return start <= span[0] and span[1] <= end
