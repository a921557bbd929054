"""A table as it was read: each column under its role and unit, which the visitor can change in place."""

import html
import re
from collections.abc import Sequence

import streamlit as st

from rcsviz.formats.questions import MissingCapacitiesError
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.tables.titles import TIMED
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural
from rcsviz.ui import words
from rcsviz.ui.pages.instance.pending import Pending

_ROLES = {
    "task": "Name",
    "duration": "Duration",
    "resource": "Resource",
    "predecessors": "Waits for",
    "successors": "Comes before",
    "release": "Release",
    "delivery": "Delivery",
    "preemptible": "Preemptible",
    "group": "Group",
    "id": "ID",
    "start": "Start",
    "end": "End",
    "submit": "Submit time",
    "outline": "Outline",
    "processors": "Processors",
    "ignore": "Not used",
}
_UNITS = {"": "as written", "s": "seconds", "min": "minutes", "h": "hours", "d": "days", "weeks": "weeks"}
_MOST_COLUMNS, _FIRST_ROWS, _MOST_MARKED = 30, 6, 6
_WIDTH = 136


def show(pending: Pending, table: Table) -> None:
    fault = re.match(r"Rows? ([0-9]+)(?: and ([0-9]+))?", str(pending.fault or ""))
    faulty = {int(number) for number in fault.groups() if number} if fault else set()
    rows = _chosen_rows(table, faulty)
    columns = table.columns
    if len(columns) > _MOST_COLUMNS:
        columns = sorted(columns, key=lambda column: column.role == "ignore")[:_MOST_COLUMNS]
    with st.container(horizontal=True, wrap=False, gap="xsmall", key="preview"):
        with st.container(width=210 if table.skipped else 60, gap=None):
            st.html('<div class="rcs-above"></div>' + _cells("Row", [_row_cell(table, row, faulty) for row in rows]))
        for column in columns:
            with st.container(width=_WIDTH, gap=None, key=f"preview-column-{column.index}"):
                with st.container(gap="xxsmall", key=f"preview-controls-{column.index}"):
                    _controls(pending, table, column)
                cells = [_cell(pending, table, row, column) for row in rows]
                st.html(_cells(column.title, cells, is_used=column.role != "ignore"))
    more = [plural(len(table.rows) - len(rows), "more row"), plural(len(table.columns) - len(columns), "more column")]
    if more := [part for part in more if not part.startswith("0 ")]:
        st.caption(f"And {' and '.join(more)}.")
    _row_choice(pending, table, [row for row in rows if row.number in table.optional])


def _chosen_rows(table: Table, faulty: set[int]) -> list[Row]:
    """The first few, and a few of each kind that deserves a look."""
    marked: dict[str, list[int]] = {}
    for number, reason in [*table.skipped.items(), *((row, reason) for (row, _), reason in table.doubts.items())]:
        marked.setdefault(reason, []).append(number)
    shown = faulty | {row.number for row in table.rows[:_FIRST_ROWS]}
    shown |= {number for numbers in list(marked.values())[:_MOST_MARKED] for number in numbers[:_MOST_MARKED]}
    shown |= set(sorted(table.optional - table.skipped.keys())[:_MOST_MARKED])
    return table.rows if len(table.rows) <= len(shown) + 3 else [row for row in table.rows if row.number in shown]


def _cells(title: str, cells: Sequence[str], *, is_used: bool = True) -> str:
    head = f'<div class="rcs-head" title="{html.escape(title)}">{html.escape(title)}</div>'
    return f'<div class="rcs-cells{"" if is_used else " rcs-unused"}">{head}{"".join(cells)}</div>'


def _div(text: str, style: str, about: str = "") -> str:
    return f'<div class="{style}" title="{html.escape(about or text[:300])}">{html.escape(text[:80])}</div>'


def _is_left_out(table: Table, row: Row) -> bool:
    return row.number in table.skipped and not table.skipped[row.number].startswith(("the cap", "the number", "a cap"))


def _row_cell(table: Table, row: Row, faulty: set[int]) -> str:
    text = f"{row.number}  {table.skipped.get(row.number, '')}".strip()
    return _div(f"✕ {text}", "rcs-fault") if row.number in faulty else _div(text, "rcs-number")


def _cell(pending: Pending, table: Table, row: Row, column: Column) -> str:
    text = str(row.at(column.index))
    if str(pending.fault).startswith(f"Row {row.number}, column {quoted(column.title)}"):
        return _div(f"✕ {text}", "rcs-fault", str(pending.fault))
    if doubt := table.doubts.get((row.number, column.index)):
        return _div(f"? {text}", "rcs-doubt", doubt[0].upper() + doubt[1:])
    return _div(text, "rcs-skipped" if _is_left_out(table, row) else "")


def _controls(pending: Pending, table: Table, column: Column) -> None:
    label, state = column.label, st.session_state
    role_key, unit_key = pending.key("role", label, column.role), pending.key("unit", label, column.role, column.unit)
    if column.role not in _ROLES:  # a vertex's field, or the times on a number of processors
        st.caption("run time" if column.role == "times" else column.role)
        return
    st.selectbox(
        f"Role of {words.literal(label)}",
        list(_ROLES),
        list(_ROLES).index(column.role),
        _ROLES.__getitem__,
        key=role_key,
        on_change=lambda: _assign(pending, label, state[role_key]),
        label_visibility="collapsed",
    )
    if column.role in TIMED:
        units = _UNITS | ({"inclusive": "last day counts"} if column.role == "end" else {})
        units[""] = "s, as logged" if table.is_log else units[""]
        units |= {column.unit: units.get(column.unit, column.unit)}
        st.selectbox(
            f"Unit of {words.literal(label)}",
            list(units),
            list(units).index(column.unit),
            units.__getitem__,
            key=unit_key,
            on_change=lambda: _assign(pending, label, f"{column.role}:{state[unit_key]}".rstrip(":")),
            label_visibility="collapsed",
        )
    elif column.role == "resource":
        _capacity(pending, table, column)


def _capacity(pending: Pending, table: Table, column: Column) -> None:
    label, fault = column.label, pending.fault
    key, given = pending.key("capacity", label), pending.options.capacities
    hint = "capacity"
    if isinstance(fault, MissingCapacitiesError) and column.title in fault.largest_demands:
        hint = f"capacity ≥ {fault.largest_demands[column.title]:.6g} {fault.units[column.title]}"

    def change() -> None:
        others = {name: value for name, value in given.items() if name != label}
        pending.answer(capacities=others | ({label: text} if (text := st.session_state[key].strip()) else {}))

    st.text_input(
        f"Capacity of {words.literal(label)}",
        str(given.get(label, table.capacities.get(label, ""))),
        key=key,
        placeholder=hint,
        on_change=change,
        label_visibility="collapsed",
    )


def _assign(pending: Pending, label: str, choice: str) -> None:
    """A role that only one column can have leaves the column that had it."""
    role, options = choice.partition(":")[0], pending.options
    shared = role in ("resource", "ignore")
    columns = {name: own for name, own in options.columns.items() if shared or own.partition(":")[0] != role}
    capacities = {name: own for name, own in options.capacities.items() if name != label or role == "resource"}
    pending.answer(columns=columns | {label: choice}, capacities=capacities)


def _row_choice(pending: Pending, table: Table, rows: Sequence[Row]) -> None:
    if not rows:
        return
    labels = {row.number: f"{row.number}: {str(row.filled[0])[:18]}" for row in rows}
    counted = [number for number in labels if number not in table.skipped]
    key = pending.key("rows", *labels, "counted", *counted)

    def change() -> None:
        now, options = set(st.session_state[key]), pending.options
        added, removed = now - set(counted), set(counted) - now
        pending.answer(
            keep_rows=(set(options.keep_rows) | added) - removed, skip_rows=(set(options.skip_rows) | removed) - added
        )

    st.pills(
        "Count these rows as tasks",
        list(labels),
        selection_mode="multi",
        default=counted,
        format_func=lambda number: ("✓ " if number in counted else "") + words.literal(f"Row {labels[number]}"),
        key=key,
        on_change=change,
    )
