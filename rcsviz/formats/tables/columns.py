"""Finds a table's header and works out what each column means."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from rcsviz.formats.questions import UnknownColumnsError
from rcsviz.formats.tables.cell_numbers import Cell, is_number
from rcsviz.formats.tables.sources import Grid, Row
from rcsviz.model import InputError
from rcsviz.model.errors import quoted

# Within a role, earlier spellings win: in a table with both, "name" is the name and "id" is ignored.
_SPELLINGS = {
    "task": "task taskname jobname name job activity activityname vertex node aufgabe vorgang tâche tarea "
    "taskid jobid activityid item label operation id",
    "duration": "duration processingtime runtime executiontime dauer durée duracion duración dur pj p "
    "time length hours minutes seconds days",
    "release": "release releasetime releasedate rj arrival arrivaltime ready readytime earlieststart",
    "delivery": "delivery deliverytime deliverydate qj tail",
    "ignore": "index idx no nr row rownumber unnamed0 notes note comment comments description priority "
    "deadline due duedate predecessors predecessor successors successor dependencies start end finish",
}
_VERTEX_SPELLINGS = {"task": _SPELLINGS["task"], "weight": "weight w", "x": "x", "y": "y", "radius": "radius r"}
_WIDTH = re.compile(
    r"(?:(?:time|t|p)\s*(?:on|[_(])?\s*)?([0-9]{1,9})(?:\.0+)?\s*(?:\)|procs?|processors?|cpus?|cores?)?"
)
ROLES = ("task", "duration", "resource", "release", "delivery", "processors", "ignore")
_HEADER_SEARCH = 30


@dataclass(frozen=True)
class Column:
    index: int
    title: str
    role: str  # one of ROLES, a vertex's field, or "times"


@dataclass(frozen=True)
class Table:
    columns: list[Column]
    rows: list[Row]

    def having(self, role: str) -> list[Column]:
        return [column for column in self.columns if column.role == role]


def key(title: Cell) -> str:
    """A title without case, punctuation or a unit in brackets."""
    return re.sub(r"[\W_]", "", re.sub(r"\s*[(\[].*", "", str(title).casefold()))


def numbers_rows(title: str) -> bool:
    """Whether a column with this title would count or identify the rows."""
    return (
        key(title) in ("", "index", "idx", "no", "nr", "row", "rownumber", "unnamed0")
        or key(title).endswith("id")
        or title.startswith("column ")
    )


def width_in(title: str) -> int | None:
    """The processor count in a title such as '4' or 'time on 4'."""
    match = _WIDTH.fullmatch(title.casefold())
    return int(match[1]) if match and not re.fullmatch(r"[pt][0-9]+", title.casefold()) else None


def find_table(grid: Grid, assigned: Mapping[str, str]) -> Table:
    if not grid.rows:
        raise InputError("The table is empty.")
    for role in assigned.values():
        if role not in ROLES:
            raise InputError(f"A column's role must be one of {', '.join(ROLES)}, not {quoted(role)}.")
    head = grid.rows[:_HEADER_SEARCH]
    widest = max(len(row.cells) for row in head)
    # A title above the header may hold a word such as "time", but it is narrower than the table.
    candidates = sorted(range(len(head)), key=lambda place: 2 * _filled(head[place]) <= widest)
    for place in candidates:
        table = _under(grid, place, assigned)
        if _is_complete(table):
            unknown = set(assigned) - {column.title for column in table.columns}
            if unknown:
                raise InputError(f"The table has no column {quoted(min(unknown))}.")
            return table
    table = _under(grid, candidates[0], assigned)
    raise unclear(
        table,
        f"Row {head[candidates[0]].number}: no column is called 'duration' or the like. "
        f"The columns are {', '.join(quoted(column.title) for column in table.columns[:12])}.",
    )


def unclear(table: Table, cause: str) -> UnknownColumnsError:
    return UnknownColumnsError(
        f"{cause} Rename the columns, or assign them (--column 'NAME=ROLE').",
        {column.title: column.role for column in table.columns},
        [[str(row.at(column.index)) for column in table.columns] for row in table.rows[:8]],
    )


def _filled(row: Row) -> int:
    return sum(cell != "" for cell in row.cells)


def _is_complete(table: Table) -> bool:
    return any(table.having(role) for role in ("duration", "times", "weight", "radius"))


def _under(grid: Grid, place: int, assigned: Mapping[str, str]) -> Table:
    """The table whose header is the row at `place`."""
    header, rows = grid.rows[place], grid.rows[place + 1 :]
    titles = [str(cell) or f"column {k + 1}" for k, cell in enumerate(header.cells)]
    keys = [key(cell) for cell in header.cells]
    is_graph = "vertex" in keys or "node" in keys or {"x", "y", "radius"} <= set(keys)
    spellings = _VERTEX_SPELLINGS if is_graph and "duration" not in keys and not assigned else _SPELLINGS
    roles = {k: assigned[title] for k, title in enumerate(titles) if title in assigned}
    for role, words in spellings.items():
        for word in words.split():
            for k in (k for k in range(len(keys)) if keys[k] == word and k not in roles):
                if role == "ignore" or role not in roles.values():
                    roles[k] = role
                elif role == "task":
                    roles[k] = "ignore"
                elif any(
                    keys[other] == word and roles[other] == role and titles[other] not in assigned for other in roles
                ):
                    roles[k] = role  # said twice: the reader asks which is meant
    # Only beside a titled column of names are numbers processor counts; else any row would pass for a header.
    by_width = "task" in roles.values() and "duration" not in roles.values()
    for k in (k for k in range(len(keys)) if k not in roles):
        cells = [row.at(k) for row in rows[:200] if row.at(k) != ""]
        if spellings is _VERTEX_SPELLINGS:
            roles[k] = "ignore"
        elif by_width and width_in(titles[k]):
            roles[k] = "times"
        elif "task" not in roles.values() and cells and 2 * sum(map(is_number, cells)) < len(cells):
            roles[k] = "task"
        elif not keys[k] and (k == 0 or not cells or header.cells[k] == "#"):
            roles[k] = "ignore"
        else:
            roles[k] = "resource"
    return Table([Column(k, title, roles[k]) for k, title in enumerate(titles)], rows)
