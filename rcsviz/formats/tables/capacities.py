"""Settles which columns are resources, now that the capacities are known."""

from collections.abc import Collection

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank
from rcsviz.formats.tables.contents import holds_demands, holds_ids
from rcsviz.formats.tables.rows.candidates import Rows
from rcsviz.formats.tables.table import Column
from rcsviz.formats.tables.units import is_quantity

_DISPENSABLE = ("deadline", "outline", "parent", "milestone", "active", "optimistic", "pessimistic")


def settle_resources(rows: Rows, people: Collection[str]) -> dict[Column, Cell]:
    """Returns the capacities. One makes a resource of any column that nothing else needs, whatever its title."""
    table, options = rows.table, rows.options
    capacities = _stated(rows, people)
    cores = [column for column in table.titled(*titles.LOG_CORES) if column.role == "resource"]
    if table.is_log and cores and options.processors is not None:
        # Rigid tasks share nothing else, and have neither releases nor links.
        if capacities or options.submit_times or table.having(*titles.LINKED):
            capacities[cores[0]] = options.processors
        else:
            cores[0].role = "processors"
    for column in capacities:
        column.role = "resource"

    # A log is pointless without some limit, so it keeps its resources and asks for a capacity.
    must_ask = table.is_log and not capacities and not options.machines
    for column in table.having("resource"):
        if column in capacities or column.assigned:
            continue
        if not must_ask or not holds_demands(column, rows.tasks):
            column.role = "ignore"
        if not table.is_log and _may_be_demands(column, rows):
            is_work = titles.suggests(column.title, "work") or titles.time_unit_in(column.title)
            column.may_be = "duration" if is_work and not table.having("duration") else "resource"
    return capacities


def _may_be_demands(column: Column, rows: Rows) -> bool:
    cells = (row.at(column.index) for row in rows.tasks)
    has_amounts = any(is_quantity(cell) and str(cell).strip("0.,% ") for cell in cells)
    return (
        has_amounts
        and not titles.suggests(column.title, "group")
        and holds_demands(column, rows.tasks)
        and not holds_ids(column, rows.tasks)
    )


def _stated(rows: Rows, people: Collection[str]) -> dict[Column, Cell]:
    """The user's win over the file's."""
    table = rows.table
    candidates = {column.label: column for column in table.having("resource")}
    for column in table.having("ignore", "group", "submit", "preemptible", "id", *_DISPENSABLE, *titles.LINKED):
        if not column.assigned and (column.role != "id" or column.index) and titles.key(column.title):
            candidates[column.label] = column

    capacities: dict[Column, Cell] = {}
    for label, column in candidates.items():
        if label in table.capacities and _could_be_resource(column, rows):
            capacities[column] = table.capacities[label]
    if rows.capacity_row:
        for column in table.having("resource"):
            cell = rows.capacity_row.at(column.index)
            if not is_blank(cell):  # what is no number gets its error later
                capacities[column] = cell
    for label, capacity in rows.options.capacities_for([*candidates, *people]).items():
        if label in candidates:
            capacities[candidates[label]] = capacity
    return capacities


def _could_be_resource(column: Column, rows: Rows) -> bool:
    if column.role == "resource" or holds_demands(column, rows.tasks):
        return True
    return all(is_blank(row.at(column.index)) for row in rows.tasks)
