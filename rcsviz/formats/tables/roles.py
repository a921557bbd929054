"""Works out what each column means, from the strongest evidence to the weakest.

First comes what the user says. Then a title, if the cells are of the kind that it promises (`headings.py`). Then
the cells alone (`guesses.py`). What is left is a resource if it gets a capacity (`capacities.py`), and else unused.
"""

from collections.abc import Mapping, Sequence

from rcsviz.formats.questions import UnknownColumnsError, WhichColumnError
from rcsviz.formats.tables import guesses, headings, titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank
from rcsviz.formats.tables.contents import Sample, holds_demands
from rcsviz.formats.tables.grid import MOST_CELLS, Row
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.tables.titles import ROLES, key, width_in
from rcsviz.formats.tables.units import amount_unit, time_unit
from rcsviz.model import InputError, limits
from rcsviz.model.errors import quoted


def with_roles(names: Sequence[str], units: Sequence[Cell], rows: list[Row], assigned: Mapping[str, str]) -> Table:
    """`names` are the header's cells, and `units` those of a row of units."""
    limits.require_at_most(len(rows) * len(names), MOST_CELLS, "cells (rows × columns)")
    keys = {key(name) for name in names}
    if not assigned and (vertices := _as_vertices(names, keys, rows)):
        return vertices
    table = Table(_columns(names), rows, is_log=bool(keys & titles.LOG_IDS and keys & titles.LOG_MARKS))
    for column in table.columns:
        if column.label in assigned:
            column.role = assigned[column.label].partition(":")[0]
            column.assigned = True
    sample = Sample(table)
    headings.by_whole_title(sample, titles.TASK_TITLES)
    if table.is_log:
        _judge_log(sample)
    else:
        _judge_plan(sample)
    for column in table.columns:
        assigned_unit = assigned.get(column.label, "").partition(":")[2]
        unit_below = str(units[column.index]) if column.index < len(units) else ""
        column.unit = _unit(column, assigned_unit or unit_below, is_assigned=bool(assigned_unit))
    return table


def _as_vertices(names: Sequence[str], keys: set[str], rows: list[Row]) -> Table | None:
    """A cluster's jobs have a 'node' too, and tasks may have a 'weight'."""
    names_vertices = bool(keys & {"vertex", "node"}) or keys >= {"x", "y", "radius"}
    if not names_vertices or "duration" in keys:
        return None
    sample = Sample(Table(_columns(names), rows))
    headings.by_whole_title(sample, titles.VERTEX_TITLES, whatever_it_holds=True)
    for column in sample.free():
        column.role = "ignore"
    return sample.table if is_complete(sample.table) else None


def _judge_log(sample: Sample) -> None:
    """Programs write logs, so their titles are known. Beside a run time, the start and the end add nothing."""
    table = sample.table
    if not is_complete(table):
        headings.as_last_resort(sample)
    if table.having("duration"):
        _release(table.having("start", "end"))
    _release(table.having("deadline"))
    for column in sample.free():
        column.role = "resource" if key(column.title) in titles.LOG_RESOURCES else "ignore"


def _judge_plan(sample: Sample) -> None:
    table = sample.table
    _tell_deadlines_from_deliveries(sample)
    headings.by_word(sample)
    _find_widths(sample)
    guesses.outline(sample)
    guesses.names_and_ids(sample)
    headings.group_by_word(sample)
    guesses.links(sample)
    guesses.dates(sample)
    guesses.duration_beside_dates(sample)
    if not is_complete(table):
        _complete(sample)
    guesses.people(sample)
    if table.having("duration"):  # so 'from' and 'to' are places, or the events of a network
        ends = table.titled("from", "to")
        _release([column for column in ends if column.role in ("start", "end") and not sample[column].has_moments])
    for column in sample.free():
        is_wanted = sample.has_capacity(column) or not titles.suggests(column.title, "aside")
        column.role = "resource" if is_wanted and holds_demands(column, table.rows) else "ignore"


def _tell_deadlines_from_deliveries(sample: Sample) -> None:
    for column in sample.table.having("delivery"):
        if not column.assigned and sample[column].has_dates:
            column.role = "" if sample.table.having("deadline") else "deadline"


def _find_widths(sample: Sample) -> None:
    """Only beside a titled column of names are numbers processor counts; else any row would pass for a header."""
    if sample.table.having("task") and not sample.table.having("duration", "start"):
        for column in sample.free():
            if width_in(column.title):
                column.role = "times"


def _complete(sample: Sample) -> None:
    """Nothing says yet how long the tasks take, so weaker evidence has to do."""
    table = sample.table
    deadline = table.first("deadline")
    if table.having("start") and deadline and not deadline.assigned:
        deadline.role = "end"
        return
    headings.as_last_resort(sample)
    if not is_complete(table):
        guesses.duration(sample)


def _release(columns: Sequence[Column]) -> None:
    for column in columns:
        if not column.assigned:
            column.role = ""


def is_complete(table: Table) -> bool:
    """Whether it says how long each row takes, or what it weighs."""
    return bool(table.having("duration", "times", "weight", "radius")) or _has_start_and_end(table)


def require_clear(table: Table, assigned: Mapping[str, str]) -> None:
    if unknown := set(assigned) - {column.label for column in table.columns}:
        known = ", ".join(quoted(column.label) for column in table.columns[:12])
        raise InputError(f"The table has no column {quoted(min(unknown))}. Its columns are {known}.")
    has_header = not all(column.title.startswith("column ") for column in table.columns)
    if not has_header and (not is_complete(table) or len(table.having("duration")) > 1):
        unclear = "The table has no header, so it is unclear which column holds the duration."
        raise _unclear(f"{unclear} (For students and their courses, pass --format enrolments.)", "column 2")
    if not is_complete(table):
        if table.is_log:
            raise UnknownColumnsError("The job log has no run times. For sacct, add Elapsed to its --format.")
        listed = ", ".join(quoted(column.title) for column in table.columns[:12])
        raise _unclear(f"No column holds durations, and no two a start and an end. The columns are {listed}.")
    for role in sorted(set(ROLES) - set(headings.MANY)):
        if len(twins := table.having(role)) > 1:
            raise WhichColumnError(role, [column.label for column in twins])


def require_distinct_titles(table: Table) -> None:
    seen: dict[object, Column] = {}
    for column in table.having("resource", "times"):
        meaning = width_in(column.title) if column.role == "times" else column.title
        if seen.setdefault(meaning, column) is not column:
            both = f"Columns {seen[meaning].index + 1} and {column.index + 1} are both {quoted(column.title)}."
            raise InputError(f"{both} Rename one, or ignore it.")


def _unclear(cause: str, example: str = "NAME") -> UnknownColumnsError:
    return UnknownColumnsError(f"{cause} Rename the columns, or assign them (--column '{example}=duration').")


def _columns(names: Sequence[str]) -> list[Column]:
    columns = []
    seen: set[str] = set()
    for index, name in enumerate(names):
        title = name or f"column {index + 1}"
        columns.append(Column(index, title, f"{title} #{index + 1}" if title in seen else title))
        seen.add(title)
    return columns


def _has_start_and_end(table: Table) -> bool:
    return bool(table.first("start") and table.first("end"))


def _unit(column: Column, stated: str, *, is_assigned: bool) -> str:
    if column.role == "end" and stated == "inclusive":
        return stated
    if column.role in (*titles.TIMED, "times"):
        if is_assigned and not time_unit(stated):
            raise InputError(f"The unit of {quoted(column.title)} must be s, min, h, d or weeks, not {quoted(stated)}.")
        is_minimum = column.role == "optimistic" and key(column.title) == "min"
        return time_unit(stated) or ("" if is_minimum else titles.time_unit_in(column.title))
    if is_blank(stated) or key(stated) in titles.UNIT_LABELS or stated == column.title:
        return titles.amount_unit_in(column.title)
    return amount_unit(stated) or stated.strip("()[]")
