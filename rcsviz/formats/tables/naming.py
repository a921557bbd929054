"""Each task's name and group. Names come out distinct, or there is an error."""

from collections import Counter
from collections.abc import Sequence

from rcsviz.formats.tables.rows.candidates import Rows
from rcsviz.formats.tables.rows.logs import is_cut
from rcsviz.formats.tables.table import Column, place
from rcsviz.model import InputError
from rcsviz.model.errors import quoted

_A_SCHEDULE = (
    "This is a schedule, with a row for each piece and no resources. Open its instance first, and then check it; "
    "or open the result saved as JSON."
)


def names_and_groups(rows: Rows) -> tuple[list[str], list[str]]:
    _prefer_operations(rows)
    table, groups = rows.table, _groups(rows)
    name_column = table.first("task") or (table.first("id") if table.is_plan else None)
    ends = [column for title in ("from", "to", "source", "target") for column in table.titled(title)]
    if len(ends) == 2 and table.having("duration") and name_column in (None, *ends):
        trips = [f"{row.at(ends[0].index)} → {row.at(ends[1].index)}" for row in rows.tasks]
        return _distinct(rows, trips, [[str(row.number) for row in rows.tasks], groups]), groups
    if name_column is None:
        table.notices.append("No column holds names, so the rows are numbered.")
        return [f"T{number}" for number in range(1, len(rows.tasks) + 1)], groups

    ids = _texts(rows, table.first("id"))
    names = [name or task_id for name, task_id in zip(_texts(rows, name_column), ids, strict=True)]
    if "" in names[1:] and names[0] and table.is_plan:  # cells that were merged
        table.doubt(rows.tasks[names.index("")], name_column, "the name is empty, so it is taken from the row above.")
        for index in range(1, len(names)):
            names[index] = names[index] or names[index - 1]
    if "" in names:
        nameless = rows.tasks[names.index("")]
        raise InputError(f"{place(nameless, name_column)}: the name is empty. Fill it, or delete the row.")
    marks = [ids, groups, _texts(rows, table.first("outline"))]
    # In a bare list, a name that comes again may as well be a correction as another task.
    if (table.is_plan and not table.is_exported_schedule) or (table.is_log and any(map(is_cut, ids + names))):
        marks.append([f"row {row.number}" for row in rows.tasks])
    return _distinct(rows, names, marks), groups


def _texts(rows: Rows, column: Column | None) -> list[str]:
    return [str(row.at(column.index)) if column else "" for row in rows.tasks]


def _prefer_operations(rows: Rows) -> None:
    """Where jobs have several operations each, the operations are the tasks and the jobs their groups."""
    table = rows.table
    jobs = table.first("task")
    if jobs is None or jobs.assigned or table.having("group") or len(set(_texts(rows, jobs))) == len(rows.tasks):
        return
    finer = [column for column in table.titled("operation", "activity", "item") if column.role == "ignore"]
    if finer and not finer[0].assigned:
        jobs.role = "group"
        finer[0].role = "task"


def _groups(rows: Rows) -> list[str]:
    if column := rows.table.first("group"):
        return _texts(rows, column)
    parents = (rows.parents.get(row.number) for row in rows.tasks)
    return [rows.label(parent) if parent else "" for parent in parents]


def _distinct(rows: Rows, names: list[str], ways_to_mark: Sequence[list[str]]) -> list[str]:
    """Equal names get a mark in brackets, from the first list that tells all apart."""
    counts = Counter(names)
    for marks in ways_to_mark:
        marked = [f"{name} ({mark})" if counts[name] > 1 else name for name, mark in zip(names, marks, strict=True)]
        if len(set(marked)) == len(marked):
            return [name.removesuffix(" ()") for name in marked]
    repeated = next(name for name in names if counts[name] > 1)
    first, second, *_ = (row.number for row, name in zip(rows.tasks, names, strict=True) if name == repeated)
    remedy = _A_SCHEDULE if rows.table.is_exported_schedule else "Rename one, or add a column of IDs."
    raise InputError(f"Rows {first} and {second} both name {quoted(repeated)}. {remedy}")
