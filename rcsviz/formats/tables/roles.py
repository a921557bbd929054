"""Works out what each column means: by what the user says, then by its title, then by what it holds."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from rcsviz.formats.questions import UnknownColumnsError
from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank, is_number
from rcsviz.formats.tables.grid import MOST_CELLS, Row
from rcsviz.formats.tables.moments import is_date
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.tables.titles import ROLES, key, width_in
from rcsviz.formats.tables.units import amount_of, amount_unit, is_quantity, time_unit
from rcsviz.model import InputError, limits
from rcsviz.model.errors import quoted

_SAMPLE = 200  # rows
_SMALLEST_SERIAL = 1_000
_MANY = ("ignore", *titles.LINKED)  # roles that any number of columns can have
_ASKED_IF_TWICE = ("duration", "release", "delivery")  # whereas any one name or ID will do


def with_roles(names: Sequence[str], units: Sequence[Cell], rows: list[Row], assigned: Mapping[str, str]) -> Table:
    """`names` are the header's cells, and `units` those of a row of units."""
    limits.require_at_most(len(rows) * len(names), MOST_CELLS, "cells (rows × columns)")
    keys = {key(name) for name in names}
    table = Table(_columns(names), rows, is_log=bool(keys & titles.LOG_IDS and keys & titles.LOG_MARKS))
    for column in table.columns:
        if column.label in assigned:
            column.role = assigned[column.label].partition(":")[0]
            column.assigned = True
    _by_title(table, names, titles.TASK_TITLES)
    if not assigned and _may_list_vertices(table, keys):
        for column in table.columns:
            column.role = ""
        _by_title(table, names, titles.VERTEX_TITLES)
        if is_complete(table):
            _ignore_unless_known(table.columns)
            return table
        _by_title(table, names, titles.TASK_TITLES)
    _by_content(table, names)
    for column in table.columns:
        assigned_unit = assigned.get(column.label, "").partition(":")[2]
        unit_below = str(units[column.index]) if column.index < len(units) else ""
        column.unit = _unit(column, assigned_unit or unit_below, is_assigned=bool(assigned_unit))
    return table


def is_complete(table: Table) -> bool:
    """Whether it says how long each row takes, or what it weighs."""
    return bool(table.having("duration", "times", "weight", "radius")) or _has_start_and_end(table)


def require_clear(table: Table, assigned: Mapping[str, str]) -> None:
    if unknown := set(assigned) - {column.label for column in table.columns}:
        known = ", ".join(quoted(column.label) for column in table.columns[:12])
        raise InputError(f"The table has no column {quoted(min(unknown))}. Its columns are {known}.")
    if not is_complete(table):
        if table.is_log:
            raise UnknownColumnsError("The job log has no run times. For sacct, add Elapsed to its --format.")
        if all(column.title.startswith("column ") for column in table.columns):
            raise _unclear("The table has no header, so it is unclear which column holds the duration.", "column 2")
        listed = ", ".join(quoted(column.title) for column in table.columns[:12])
        raise _unclear(f"No column of the header is called 'duration' or the like. The columns are {listed}.")
    for role in sorted(set(ROLES) - {"resource", *_MANY}):
        twins = table.having(role)
        if len(twins) > 1:
            raise _unclear(f"Both {quoted(twins[0].title)} and {quoted(twins[1].title)} could be the {role}.")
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


def _may_list_vertices(table: Table, keys: set[str]) -> bool:
    """A cluster's jobs have a 'node' too, and tasks may have a 'weight'."""
    names_vertices = bool(keys & {"vertex", "node"}) or keys >= {"x", "y", "radius"}
    if not names_vertices or "duration" in keys:
        return False
    return bool(keys & {"weight", "w", "radius", "r"}) or not is_complete(table)


def _ignore_unless_known(columns: Iterable[Column]) -> None:
    for column in columns:
        if not column.role:
            column.role = "ignore"


def _by_title(table: Table, names: Sequence[str], spellings: Mapping[str, str]) -> None:
    matched = _by_whole_title(table, names, spellings)
    if not table.having("duration", "weight", "radius"):
        for column in table.columns:
            if not column.role and titles.DURATION_WORDS.intersection(titles.words_of(column.title)):
                column.role = "duration"
    for role in titles.LINKED:
        if role in spellings:
            _links_by_word(table, role)
    _ignore_unless_known(matched)
    if table.having("duration") or not _has_start_and_end(table):
        for column in table.having("start", "end"):
            if not column.assigned:
                column.role = "ignore"
    if "duration" in spellings and not is_complete(table):
        for column in table.titled(*titles.ESTIMATES):
            column.role = column.role or "duration"


def _by_whole_title(table: Table, names: Sequence[str], spellings: Mapping[str, str]) -> list[Column]:
    """Returns all columns with a known title, also those whose role another had taken."""
    by_key: defaultdict[str, list[Column]] = defaultdict(list)
    by_key_without_unit: defaultdict[str, list[Column]] = defaultdict(list)
    for column, name in zip(table.columns, names, strict=True):
        by_key[key(name)].append(column)
        by_key_without_unit[titles.with_time_unit(name)[0]].append(column)
    matched = []
    for role, words in spellings.items():
        for word in words.split():
            columns = by_key[word] + by_key_without_unit[word] if role in titles.TIMED else by_key[word]
            free = [column for column in columns if not column.role]
            matched += free
            if not free or (role not in _MANY and table.having(role)):
                continue
            for column in free if role in (*_MANY, *_ASKED_IF_TWICE) else free[:1]:
                column.role = role
    return matched


def _links_by_word(table: Table, role: str) -> None:
    """'Predecessor 2' adds to the links. 'Predecessor names' beside 'Predecessors' only repeats them."""
    for column in table.columns:
        words = set(re.findall(r"[^\W\d_]+", " ".join(titles.words_of(column.title))))
        if column.role or words.isdisjoint((role, role.removesuffix("s"))):
            continue
        describes_links = bool(words & {"number", "count", "lag", "lags", "type"})
        repeats_links = len(words) > 1 and bool(table.having(role))
        column.role = "ignore" if describes_links or repeats_links else role


def _by_content(table: Table, names: Sequence[str]) -> None:
    # Only beside a titled column of names are numbers processor counts; else any row would pass for a header.
    by_width = bool(table.having("task")) and not table.having("duration", "start")
    sample = table.rows[:_SAMPLE]
    for column in table.columns:
        name = names[column.index]
        if column.role == "delivery" and not column.assigned and any(map(is_date, _cells(column, sample))):
            column.role = "ignore"
        elif column.role:
            continue
        elif by_width and width_in(column.title):
            column.role = "times"
        elif not table.having("task") and _holds_words(column, sample):
            column.role = "task"
        elif not key(name) and any(names) and (column.index == 0 or name == "#"):
            column.role = "ignore" if table.having("id") else "id"
        elif table.is_log:
            column.role = "resource" if key(column.title) in titles.LOG_RESOURCES else "ignore"
        else:
            column.role = "resource" if holds_demands(column, table.rows) else "ignore"


def _cells(column: Column, rows: Iterable[Row]) -> Iterator[Cell]:
    cells = (row.at(column.index) for row in rows)
    return (cell for cell in cells if not is_blank(cell))


def _holds_words(column: Column, rows: Sequence[Row]) -> bool:
    cells = list(_cells(column, rows))
    figures = [cell for cell in cells if is_quantity(cell) or is_date(cell)]
    return 2 * len(figures) < len(cells)


def holds_demands(column: Column, rows: Sequence[Row]) -> bool:
    """Not if it holds dates or mostly words, or counts the rows."""
    cells = list(islice(_cells(column, rows), _SAMPLE))
    if not cells or (column.index == 0 and len(cells) > 2 and _counts_rows(column, rows)):
        return False
    amounts = sum(map(_is_amount, cells))
    typos = sum(map(_is_mistyped_number, cells))
    return 2 * (amounts + typos) >= len(cells) and (amounts > 0 or len(cells) == 1)


def holds_ids(column: Column, rows: Sequence[Row]) -> bool:
    """Its title says so, or it holds serial numbers: large, all different, and close together."""
    if titles.identifies(column.title):
        return True
    cells = [str(row.at(column.index)) for row in rows]
    if len(cells) < 2 or not all(re.fullmatch("[0-9]{1,18}", cell) for cell in cells):
        return False
    numbers = set(map(int, cells))
    if len(numbers) < len(cells) or min(numbers) < _SMALLEST_SERIAL or max(numbers) > 1.1 * min(numbers):
        return False
    return any(number + 1 in numbers for number in numbers)


def _counts_rows(column: Column, rows: Sequence[Row]) -> bool:
    return any(
        all(str(cell) == str(number) for number, cell in enumerate(_cells(column, rows), first)) for first in (0, 1)
    )


def _is_amount(cell: Cell) -> bool:
    """Formulas, fractions and a spreadsheet's errors, such as #DIV/0!, were meant as one."""
    if is_number(cell) or amount_of(cell):
        return True
    return bool(re.fullmatch(r"[=#].*|([0-9]+ )?[0-9]+/[0-9]+", str(cell)))


def _is_mistyped_number(cell: Cell) -> bool:
    return bool(re.fullmatch(r"[0-9][0-9.,]*[^\d\s:]", str(cell))) and not amount_of(cell)


def _unit(column: Column, stated: str, *, is_assigned: bool) -> str:
    if column.role == "end" and stated == "inclusive":
        return stated
    if column.role in (*titles.TIMED, "times"):
        if is_assigned and not time_unit(stated):
            raise InputError(f"The unit of {quoted(column.title)} must be s, min, h, d or weeks, not {quoted(stated)}.")
        return time_unit(stated) or titles.with_time_unit(column.title)[1]
    if is_blank(stated) or key(stated) in titles.UNIT_LABELS or stated == column.title:
        return titles.amount_unit_in(column.title)
    return amount_unit(stated) or stated.strip("()[]")
