"""Settles which columns are resources, now that the capacities are known."""

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank
from rcsviz.formats.tables.roles import holds_demands, holds_ids
from rcsviz.formats.tables.rows.candidates import Rows
from rcsviz.formats.tables.table import Column


def settle_resources(rows: Rows) -> dict[Column, Cell]:
    """Returns the capacities. One makes a resource of any column that nothing else needs, whatever its title."""
    table, options = rows.table, rows.options
    capacities = _stated(rows)
    cores = [column for column in table.titled(*titles.LOG_CORES) if column.role == "resource"]
    if table.is_log and cores and options.processors is not None:
        # Rigid tasks share nothing else, and have neither releases nor links.
        if capacities or options.submit_times or table.having(*titles.LINKED):
            capacities[cores[0]] = options.processors
        else:
            cores[0].role = "processors"
    for column in capacities:
        column.role = "resource"

    # A log counts many things, and only those with a capacity matter.
    needs_no_more = table.is_log and bool(capacities or options.machines)
    for column in table.having("resource"):
        if column in capacities or column.assigned:
            continue
        names_things = not table.is_log and holds_ids(column, rows.tasks)
        if needs_no_more or names_things or not holds_demands(column, rows.tasks):
            column.role = "ignore"
    return capacities


def _stated(rows: Rows) -> dict[Column, Cell]:
    """The user's win over the file's."""
    table = rows.table
    candidates = {column.label: column for column in table.having("resource")}
    for column in table.having("ignore", "group", "submit", "preemptible", *titles.LINKED):
        if not column.assigned and not titles.numbers_rows(column.title):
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
    for label, capacity in rows.options.capacities_for(list(candidates)).items():
        capacities[candidates[label]] = capacity
    return capacities


def _could_be_resource(column: Column, rows: Rows) -> bool:
    if column.role == "resource" or holds_demands(column, rows.tasks):
        return True
    return all(is_blank(row.at(column.index)) for row in rows.tasks)
