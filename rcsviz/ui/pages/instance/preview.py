"""A table as it was read: each column under its role and unit, which the visitor can change in place."""

import html
import re
from collections import defaultdict
from collections.abc import Sequence

import streamlit as st

from rcsviz.formats.questions import MissingCapacitiesError
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.headings import MANY
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.tables.titles import ROLES, TIMED
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural
from rcsviz.ui import words
from rcsviz.ui.pages.instance.pending import Pending

_UNITS = {
    "": "as written",
    "s": "seconds",
    "min": "minutes",
    "h": "hours",
    "d": "days",
    "weeks": "weeks",
    "months": "months",
}
_MOST_COLUMNS = 30
_FIRST_ROWS = 6
_MOST_MARKED = 6  # reasons, and rows for each reason
_FEWEST_HIDDEN = 4  # rows
_WIDTH = 136


def show(pending: Pending, table: Table) -> None:
    faulty = _faulty_rows(pending)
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
    hidden = {"more row": len(table.rows) - len(rows), "more column": len(table.columns) - len(columns)}
    if counts := [plural(count, noun) for noun, count in hidden.items() if count]:
        st.caption(f"And {' and '.join(counts)}.")
    _row_choice(pending, table, [row for row in rows if row.number in table.optional])


def _faulty_rows(pending: Pending) -> set[int]:
    """The numbers of those that the reader's error begins with."""
    named = re.match(r"Rows? ([0-9]+)(?: and ([0-9]+))?", str(pending.fault or ""))
    if named is None:
        return set()
    return {int(number) for number in named.groups() if number}


def _chosen_rows(table: Table, faulty: set[int]) -> list[Row]:
    """The first few, and a few of each kind that deserves a look."""
    by_reason: defaultdict[str, list[int]] = defaultdict(list)
    for number, reason in table.skipped.items():
        by_reason[reason].append(number)
    for (number, _column), reason in table.doubts.items():
        by_reason[reason].append(number)
    shown = faulty | {row.number for row in table.rows[:_FIRST_ROWS]}
    for numbers in list(by_reason.values())[:_MOST_MARKED]:
        shown.update(numbers[:_MOST_MARKED])
    shown.update(sorted(table.optional - table.skipped.keys())[:_MOST_MARKED])
    if len(table.rows) - len(shown) < _FEWEST_HIDDEN:
        return table.rows
    return [row for row in table.rows if row.number in shown]


def _cells(title: str, cells: Sequence[str], *, is_used: bool = True) -> str:
    style = "rcs-cells" if is_used else "rcs-cells rcs-unused"
    head = f'<div class="rcs-head" title="{html.escape(title)}">{html.escape(title)}</div>'
    return f'<div class="{style}">{head}{"".join(cells)}</div>'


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
        return _div(f"? {text}", "rcs-doubt", words.capitalised(doubt))
    return _div(text, "rcs-skipped" if _is_left_out(table, row) else "")


def _controls(pending: Pending, table: Table, column: Column) -> None:
    if column.role not in ROLES:  # a vertex's field, or the times on a number of processors
        st.caption("run time" if column.role == "times" else column.role)
        return
    key = pending.key("role", column.label, column.role)
    st.selectbox(
        f"Role of {words.literal(column.label)}",
        list(ROLES),
        list(ROLES).index(column.role),
        ROLES.__getitem__,
        key=key,
        on_change=lambda: assign(pending, column.label, st.session_state[key]),
        label_visibility="collapsed",
    )
    if column.role in TIMED:
        _unit(pending, table, column)
    elif "resource" in (column.role, column.may_be):
        _capacity(pending, table, column)


def _unit(pending: Pending, table: Table, column: Column) -> None:
    units = dict(_UNITS)
    if column.role == "end":
        units["inclusive"] = "last day counts"
    if table.is_log:
        units[""] = "s, as logged"
    units.setdefault(column.unit, column.unit)
    key = pending.key("unit", column.label, column.role, column.unit)
    st.selectbox(
        f"Unit of {words.literal(column.label)}",
        list(units),
        list(units).index(column.unit),
        units.__getitem__,
        key=key,
        on_change=lambda: assign(pending, column.label, column.role, st.session_state[key]),
        label_visibility="collapsed",
    )


def _capacity(pending: Pending, table: Table, column: Column) -> None:
    label = column.label
    fault = pending.fault
    given = pending.options.capacities
    key = pending.key("capacity", label)
    hint = "capacity" if column.role == "resource" else "capacity, if any"
    if isinstance(fault, MissingCapacitiesError) and column.title in fault.largest_demands:
        hint = f"capacity ≥ {fault.largest_demands[column.title]:.6g} {fault.units[column.title]}"

    def change() -> None:
        capacities = {name: value for name, value in given.items() if name != label}
        if typed := st.session_state[key].strip():
            capacities[label] = typed
        pending.answer(capacities=capacities)

    st.text_input(
        f"Capacity of {words.literal(label)}",
        str(given.get(label, table.capacities.get(label, ""))),
        key=key,
        placeholder=hint,
        on_change=change,
        label_visibility="collapsed",
    )


def assign(pending: Pending, label: str, role: str, unit: str = "") -> None:
    """A role that only one column can have leaves the column that had it."""
    columns = dict(pending.options.columns)
    if role not in MANY:
        columns = {name: assigned for name, assigned in columns.items() if assigned.partition(":")[0] != role}
    columns[label] = f"{role}:{unit}" if unit else role
    capacities = dict(pending.options.capacities)
    if role != "resource":
        capacities.pop(label, None)
    pending.answer(columns=columns, capacities=capacities)


def _row_choice(pending: Pending, table: Table, rows: Sequence[Row]) -> None:
    if not rows:
        return
    labels = {row.number: words.literal(f"Row {row.number}: {str(row.filled[0])[:18]}") for row in rows}
    counted = [number for number in labels if number not in table.skipped]
    for number in counted:
        labels[number] = f"✓ {labels[number]}"
    key = pending.key("rows", *labels, "counted", *counted)

    def change() -> None:
        chosen = set(st.session_state[key])
        added = chosen - set(counted)
        removed = set(counted) - chosen
        pending.answer(
            keep_rows=(set(pending.options.keep_rows) | added) - removed,
            skip_rows=(set(pending.options.skip_rows) | removed) - added,
        )

    st.pills(
        "Count these rows as tasks",
        list(labels),
        selection_mode="multi",
        default=counted,
        format_func=labels.__getitem__,
        key=key,
        on_change=change,
    )
