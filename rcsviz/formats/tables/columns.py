"""Finds a table's header and works out what each column means."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from rcsviz.formats.questions import UnknownColumnsError
from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank, is_number
from rcsviz.formats.tables.grid import Grid, Row
from rcsviz.formats.tables.moments import is_date
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.tables.titles import ROLES, key, width_in
from rcsviz.formats.tables.units import amount_of, amount_unit, is_quantity, time_unit
from rcsviz.model import InputError
from rcsviz.model.errors import quoted

_HEADER_SEARCH = 30
_SAMPLE = 200  # rows
_REPEATABLE = ("ignore", "duration", "release", "delivery", *titles.LINKED)


def find_table(grid: Grid, assigned: Mapping[str, str]) -> Table:
    """The first table with a duration, or else the likeliest one. `assigned` maps labels to 'ROLE' or 'ROLE:UNIT'."""
    if not grid.rows:
        raise InputError("The table is empty.")
    for choice in assigned.values():
        if choice.partition(":")[0] not in ROLES:
            raise InputError(f"A column's role must be one of {', '.join(ROLES)}, not {quoted(choice)}.")
    head = grid.rows[:_HEADER_SEARCH]
    widest = max(len(row.cells) for row in head)
    # A title above the header may hold a word such as "time", but it is narrower than the table.
    candidates = sorted(range(len(head)), key=lambda place: 2 * len(head[place].filled) <= widest)
    for place in candidates:
        if is_complete(table := _under(grid, place, assigned)):
            return table
    first = candidates[0]
    if any(map(is_quantity, head[first].filled)):  # no header at all
        return _with_roles([""] * widest, [], grid.rows[first:], assigned)
    return _under(grid, first, assigned)


def is_complete(table: Table) -> bool:
    return bool(table.having("duration", "times", "weight", "radius") or (table.first("start") and table.first("end")))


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
    for role in sorted(set(ROLES) - {"resource", "ignore", *titles.LINKED}):
        if len(twins := table.having(role)) > 1:
            raise _unclear(f"Both {quoted(twins[0].title)} and {quoted(twins[1].title)} could be the {role}.")
    seen: dict[object, Column] = {}
    for column in table.having("resource", "times"):
        meaning = width_in(column.title) if column.role == "times" else column.title
        if seen.setdefault(meaning, column) is not column:
            both = f"Columns {seen[meaning].index + 1} and {column.index + 1} are both {quoted(column.title)}."
            raise InputError(f"{both} Rename one, or ignore it.")


def _unclear(cause: str, example: str = "NAME") -> UnknownColumnsError:
    return UnknownColumnsError(f"{cause} Rename the columns, or assign them (--column '{example}=duration').")


def _under(grid: Grid, place: int, assigned: Mapping[str, str]) -> Table:
    """The table whose header is the row at `place`, with any second row of titles and any row of units."""
    header, below = grid.rows[place], place + 1
    names = [str(cell) for cell in header.cells]
    if place and (above := grid.rows[place - 1]).number == header.number - 1 and len(above.filled) > 1:
        names = [name or str(above.at(k)) for k, name in enumerate(names)]
    if below + 1 < len(grid.rows) and _continues_header(names, grid.rows[below]):
        names, below = _two_rows(names, grid.rows[below]), below + 1
    units: list[Cell] = []
    if below < len(grid.rows) and _holds_units(grid.rows[below], names):
        units, below = grid.rows[below].cells, below + 1
    return _with_roles(names, units, grid.rows[below:], assigned)


def _holds_units(row: Row, names: Sequence[str]) -> bool:
    own = [str(cell) for k, cell in enumerate(row.cells) if not is_blank(cell) and [cell] != names[k : k + 1]]
    if not own or any(map(is_quantity, own)):
        return False
    known = [bool(time_unit(cell) or amount_unit(cell) or re.fullmatch(r"[(\[].*[)\]]", cell)) for cell in own]
    is_unnamed = is_blank(row.cells[0]) or [row.cells[0]] == names[:1]
    return key(own[0]) in titles.UNIT_LABELS or (any(known) and (is_unnamed or (all(known) and len(own) > 1)))


def _continues_header(names: Sequence[str], row: Row) -> bool:
    """Under one wide title such as 'Demand' stand several narrow ones, and nothing under the first title."""
    if any(map(is_quantity, row.filled)) or not (row.cells[0] == "" or [row.cells[0]] == names[:1]):
        return False
    return any(cell != "" and not any(names[k : k + 1]) for k, cell in enumerate(row.cells))


def _two_rows(upper: Sequence[str], row: Row) -> list[str]:
    lower = [str(row.at(k)) for k in range(max(len(upper), len(row.cells)))]
    counts, names, wide = Counter(lower), [], ""
    for k, name in enumerate(lower):
        wide = "".join(upper[k : k + 1]) or wide
        if name and name != wide and (time_unit(name) or amount_unit(name)):
            names.append(f"{wide} ({name.strip('()[]')})")
        else:
            names.append(f"{wide} {name}" if name and counts[name] > 1 else name or "".join(upper[k : k + 1]))
    return names


def _with_roles(names: Sequence[str], units: Sequence[Cell], rows: list[Row], assigned: Mapping[str, str]) -> Table:
    columns: list[Column] = []
    seen: set[str] = set()
    for k, name in enumerate(names):
        title = name or f"column {k + 1}"
        columns.append(Column(k, title, f"{title} #{k + 1}" if title in seen else title))
        seen.add(title)
    keys = [key(name) for name in names]
    table = Table(columns, rows, is_log=bool(titles.LOG_IDS & set(keys) and titles.LOG_MARKS & set(keys)))
    for column in (column for column in columns if column.label in assigned):
        column.role, column.assigned = assigned[column.label].partition(":")[0], True
    _by_title(table, names, titles.TASK_TITLES)
    is_graph = "vertex" in keys or "node" in keys or {"x", "y", "radius"} <= set(keys)
    if (
        is_graph
        and not assigned
        and ({"weight", "w", "radius", "r"} & set(keys) or not is_complete(table))
        and "duration" not in keys
    ):
        for column in columns:
            column.role = ""
        _by_title(table, names, titles.VERTEX_TITLES)
        if is_complete(table):
            for column in columns:
                column.role = column.role or "ignore"
            return table
        _by_title(table, names, titles.TASK_TITLES)
    _by_content(table, names)
    for column in columns:
        given = assigned.get(column.label, "").partition(":")[2]
        column.unit = _unit(column, given or str(units[column.index] if column.index < len(units) else ""), bool(given))
    return table


def _by_title(table: Table, names: Sequence[str], spellings: Mapping[str, str]) -> None:
    free: dict[str, list[Column]] = {}
    timed: dict[str, list[Column]] = {}
    for column, name in zip(table.columns, names, strict=True):
        free.setdefault(key(name), []).append(column)
        timed.setdefault(titles.with_time_unit(name)[0], []).append(column)
    also_rans = []
    for role, words in spellings.items():
        for word in words.split():
            found = [*free.get(word, []), *(timed.get(word, []) if role in titles.TIMED else [])]
            found = [column for column in dict.fromkeys(found) if not column.role]
            if role in ("ignore", *titles.LINKED) or not table.having(role):
                # Said twice, the reader asks which is meant; but any name or ID will do.
                for column in found if role in _REPEATABLE else found[:1]:
                    column.role = role
            also_rans += found
    if not table.having("duration", "weight", "radius"):
        for column in table.columns:
            if not column.role and {"duration", "dauer", "durée"} & set(titles.words_of(column.title)):
                column.role = "duration"
    for role in (role for role in titles.LINKED if role in spellings):
        _by_word(table, role)
    for column in also_rans:
        column.role = column.role or "ignore"
    if table.having("duration") or not (table.first("start") and table.first("end")):
        for column in table.having("start", "end"):
            column.role = column.role if column.assigned else "ignore"


def _by_word(table: Table, role: str) -> None:
    """'Predecessor 2' adds to the links. 'Predecessor names' beside 'Predecessors' only repeats them."""
    for column in table.columns:
        words = set(re.findall(r"[^\W\d_]+", " ".join(titles.words_of(column.title))))
        if not column.role and words & {role, role[:-1]}:
            is_other = words & {"number", "count", "lag", "lags", "type"} or (table.having(role) and len(words) > 1)
            column.role = "ignore" if is_other else role


def _by_content(table: Table, names: Sequence[str]) -> None:
    # Only beside a titled column of names are numbers processor counts; else any row would pass for a header.
    by_width = bool(table.having("task")) and not table.having("duration", "start")
    for column in table.columns:
        cells = [row.at(column.index) for row in table.rows[:_SAMPLE] if not is_blank(row.at(column.index))]
        if column.role == "delivery" and not column.assigned and any(map(is_date, cells)):
            column.role = "ignore"
        elif column.role:
            continue
        elif by_width and width_in(column.title):
            column.role = "times"
        elif not table.having("task") and cells and 2 * sum(is_quantity(c) or is_date(c) for c in cells) < len(cells):
            column.role = "task"
        elif not key(names[column.index]) and any(names) and (column.index == 0 or names[column.index] == "#"):
            column.role = "ignore" if table.having("id") else "id"
        elif table.is_log:
            column.role = "resource" if key(column.title) in titles.LOG_RESOURCES else "ignore"
        else:
            column.role = "resource" if holds_demands(column, table.rows) else "ignore"


def holds_demands(column: Column, rows: Sequence[Row]) -> bool:
    """Not if it holds dates or mostly words, or counts the rows."""
    cells = [cell for row in rows if not is_blank(cell := row.at(column.index))]
    counting = [[str(k + first) for k in range(len(cells))] for first in (0, 1)]
    if column.index == 0 and len(cells) > 2 and list(map(str, cells)) in counting:
        return False
    cells = cells[:_SAMPLE]
    amounts = sum(is_number(c) or bool(amount_of(c)) or str(c).startswith(("=", "#")) or _is_fraction(c) for c in cells)
    typos = sum(bool(re.fullmatch(r"[0-9][0-9.,]*[^\d\s:]", str(cell))) and not amount_of(cell) for cell in cells)
    return 2 * (amounts + typos) >= len(cells) > 0 and (amounts > 0 or len(cells) == 1)


def _is_fraction(cell: Cell) -> bool:
    return bool(re.fullmatch(r"([0-9]+ )?[0-9]+/[0-9]+", str(cell)))


def _unit(column: Column, stated: str, is_assigned: bool) -> str:
    if column.role == "end" and stated == "inclusive":
        return stated
    if column.role in (*titles.TIMED, "times"):
        if is_assigned and not time_unit(stated):
            raise InputError(f"The unit of {quoted(column.title)} must be s, min, h, d or weeks, not {quoted(stated)}.")
        return time_unit(stated) or titles.with_time_unit(column.title)[1]
    if is_blank(stated) or key(stated) in titles.UNIT_LABELS or stated == column.title:
        return titles.amount_unit_in(column.title)
    return amount_unit(stated) or stated.strip("()[]")
