"""Rows that stand for the rows below them: the summaries of an outline, and headings."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rcsviz.formats.tables.cell_numbers import is_blank
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.rows.candidates import NOTE, ROUNDED_SUM, Rows
from rcsviz.formats.tables.titles import key
from rcsviz.formats.tables.units import is_quantity


class _Outline(NamedTuple):
    """By the rows' places among the tasks."""

    parents: dict[int, int]
    stops: dict[int, int]  # of each summary, the place after its last member


def skip_summaries(rows: Rows) -> None:
    """A row is a summary if deeper ones follow it. An outline proves that; IDs and indents need the times to fit."""
    for depths, is_proof in _ways_to_tell_depths(rows):
        outline = _outline(depths)
        if not outline.stops or not (is_proof or _times_fit(rows, outline)):
            continue
        for place, parent in outline.parents.items():
            rows.parents[rows.tasks[place].number] = rows.tasks[parent]
        for place, stop in outline.stops.items():
            rows.set_members(rows.tasks[place], place + 1, stop)
        rows.skip([rows.tasks[place] for place in sorted(outline.stops)], "a summary of the rows below")
        return


def _ways_to_tell_depths(rows: Rows) -> Iterator[tuple[list[int], bool]]:
    """Each row's depth, and whether the column is meant as an outline. The likeliest way comes first."""
    for column in rows.table.having("outline") + rows.table.having("id"):
        is_outline = column.role == "outline"
        cells = [str(row.at(column.index)).rstrip(".") for row in rows.tasks]
        distinct = set(cells)
        depths = [_count_ancestors(cell, distinct) for cell in cells]
        are_levels = all(map(str.isdecimal, cells)) and ("level" in key(column.title) or len(distinct) < len(cells))
        if any(depths):
            yield depths, is_outline
        elif is_outline and are_levels:
            yield [int(cell[:4]) for cell in cells], True
    yield [row.indent for row in rows.tasks], False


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
    durations = rows.durations(rows.tasks)
    return all(_spans(rows, rows.tasks[place], durations[place + 1 : stop]) for place, stop in outline.stops.items())


def _spans(rows: Rows, summary: Row, durations: Sequence[float]) -> bool:
    """A summary has no duration, or its members' sum. Or it demands nothing, and lasts at least as long as each."""
    duration = rows.size(summary, rows.main_column)
    has_several = len(durations) > 1
    if duration is None or (has_several and math.isclose(duration, sum(durations), rel_tol=ROUNDED_SUM)):
        return True
    resources = rows.table.having("resource")
    demands_nothing = all(is_blank(summary.at(column.index)) for column in resources)
    return demands_nothing and duration >= max(durations) and (has_several or bool(resources))


def skip_notes_and_headings(rows: Rows) -> None:
    """A row with nothing but a few words heads the rows below, or after a gap at the end is a note."""
    lone = {row.number for row in rows.tasks if len(row.filled) == 1 and not is_quantity(row.filled[0])}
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
    # One such row in the middle may as well be a task whose duration was forgotten.
    follow_gaps = all(row.number - 1 not in used for row in headings)
    if headings[0] is rows.tasks[0] or follow_gaps:
        _gather_under_headings(rows, lone)
        rows.skip(headings, "a heading")


def _gather_under_headings(rows: Rows, lone: set[int]) -> None:
    places = [place for place, row in enumerate(rows.tasks) if row.number in lone]
    for place, stop in zip(places, [*places[1:], len(rows.tasks)], strict=True):
        heading = rows.tasks[place]
        rows.set_members(heading, place + 1, stop)
        for row in rows.tasks[place + 1 : stop]:
            rows.parents.setdefault(row.number, heading)
