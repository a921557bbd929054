"""From a grid to an instance: tasks with resources, parallel tasks, or vertices."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.questions import MissingCapacitiesError, MissingProcessorsError
from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, NumberReader, is_blank
from rcsviz.formats.tables.columns import holds_demands, require_clear
from rcsviz.formats.tables.demands import Demands, demands_in
from rcsviz.formats.tables.grid import Grid, Row
from rcsviz.formats.tables.links import Links
from rcsviz.formats.tables.rows import Rows
from rcsviz.formats.tables.table import Column, Table, place
from rcsviz.formats.tables.times import Times
from rcsviz.formats.tables.titles import key
from rcsviz.model import (
    ColoringInstance,
    InputError,
    Instance,
    ParallelInstance,
    ParallelTask,
    Resource,
    ResourceInstance,
    Task,
    Vertex,
    limits,
)
from rcsviz.model.errors import ItemError, quoted
from rcsviz.model.numbers import Number, count, plural
from rcsviz.model.resource import require_room

_NUMERIC = (*titles.TIMED, "resource", "processors", "times", "weight", "x", "y", "radius")

_A_SCHEDULE = (
    "This is a schedule, with a row for each piece and no resources. Open its instance first, and then check it; "
    "or open the result saved as JSON."
)


def read_table(grid: Grid, table: Table, options: ReadOptions) -> Instance:
    """Whatever is found out on the way goes into `table`, also if an error follows."""
    reader = _Reader(grid, table, options)
    try:
        if table.having("weight", "radius"):
            return reader.vertices()
        return reader.parallel_tasks() if table.having("times", "processors") else reader.resource_tasks()
    except ItemError as error:
        raise InputError(f"Row {reader.rows[error.index].number}: {error}") from None


@contextmanager
def _in_row(row: Row) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if not str(error).startswith("Row "):
            error.args = (f"Row {row.number}: {error}",)
        raise


class _Reader:
    def __init__(self, grid: Grid, table: Table, options: ReadOptions) -> None:
        self.table, self.options = table, options
        require_clear(table, options.columns)
        if options.jobs and not table.is_log:
            raise InputError("A range of jobs applies only to job logs.")
        if options.submit_times and not table.having("submit"):
            raise InputError("No column holds submit times. Assign one (--column 'NAME=submit').")
        for column in table.having(*titles.LINKED) if options.precedences is False else ():
            column.role = "ignore"
        numeric = table.having(*_NUMERIC)
        cells = (row.at(column.index) for row in table.rows for column in numeric)
        self.numbers = NumberReader(cells, options.decimal, grid.usual_decimal)
        self.sorted = Rows(table, grid.hidden, self.numbers, options)
        self.rows = self.sorted.tasks
        if table.is_log and len(self.rows) > limits.TASKS:
            raise InputError(f"The log has over {limits.TASKS:,} jobs, the limit. Choose a range (--jobs 1-5000).")
        limits.require_at_most(len(self.rows), limits.TASKS, "tasks")
        for row, column in ((row, column) for row in self.rows if grid.merged for column in numeric):
            if (row.number, column.index) in grid.merged:
                table.doubt(row, column, "the cell is merged with others, and each gets the whole value.")
        self.capacities = {} if table.having("weight", "radius", "times", "processors") else self._capacities()
        self.names, self.groups = self._names_and_groups()

    def _capacities(self) -> dict[Column, Cell]:
        """A capacity makes a resource of any column that nothing else needs, whatever its title usually means."""
        table, options = self.table, self.options
        spare = [
            c
            for c in table.having("ignore", "group", "submit", "preemptible", *titles.LINKED)
            if not c.assigned and not titles.numbers_rows(c.title)
        ]
        candidates = {column.label: column for column in table.having("resource") + spare}
        found: dict[Column, Cell] = {
            column: table.capacities[label]
            for label, column in candidates.items()
            if label in table.capacities and (column.role == "resource" or self._is_empty_or_demands(column))
        }
        if row := self.sorted.capacity_row:  # what is no number there gets its error
            found |= {c: row.at(c.index) for c in table.having("resource") if not is_blank(row.at(c.index))}
        for label, capacity in options.capacities_for(list(candidates)).items():
            found[candidates[label]] = capacity
        cores = next((c for c in table.having("resource") if table.is_log and key(c.title) in titles.LOG_CORES), None)
        if cores and options.processors is not None:
            if found or options.submit_times or table.having(*titles.LINKED):
                found[cores] = options.processors
            else:
                cores.role = "processors"
        for column in found:
            column.role = "resource"
        for column in table.having("resource"):
            # A log counts many things, and only those with a capacity matter.
            is_spare = (table.is_log and (found or options.machines)) or not holds_demands(column, self.rows)
            if column not in found and not column.assigned and is_spare:
                column.role = "ignore"
        return found

    def _is_empty_or_demands(self, column: Column) -> bool:
        return holds_demands(column, self.rows) or all(is_blank(row.at(column.index)) for row in self.rows)

    def _texts(self, column: Column | None) -> list[str]:
        return [str(row.at(column.index)) if column else "" for row in self.rows]

    def _names_and_groups(self) -> tuple[list[str], list[str]]:
        table = self.table
        named, group = table.first("task"), table.first("group")
        if named and not named.assigned and not group and len(set(self._texts(named))) < len(self.rows):
            # Jobs of several operations each: the operations are the tasks.
            finer = next((c for c in table.having("ignore") if key(c.title) in ("operation", "activity", "item")), None)
            if finer and not finer.assigned:
                named.role, finer.role, named, group = "group", "task", finer, named
        parents = (self.sorted.parents.get(row.number) for row in self.rows)
        groups = self._texts(group) if group else [self.sorted.label(row) if row else "" for row in parents]
        ends = [c for title in ("from", "to", "source", "target") for c in table.columns if key(c.title) == title]
        if len(ends) == 2 and table.having("duration") and (named is None or named in ends):
            routes = [f"{a} → {b}" for a, b in zip(*map(self._texts, ends), strict=True)]
            return self._distinct(routes, groups, [str(row.number) for row in self.rows]), groups
        ids = self._texts(table.first("id"))
        if named is None:
            table.notices.append("No column holds names, so the rows are numbered.")
            return [f"T{k + 1}" for k in range(len(self.rows))], groups
        names = [name or own for name, own in zip(self._texts(named), ids, strict=True)]
        if "" in names:
            raise InputError(
                f"{place(self.rows[names.index('')], named)}: the name is empty. Fill it, or delete the row."
            )
        return self._distinct(names, groups, ids), groups

    def _distinct(self, names: list[str], groups: list[str], ids: list[str]) -> list[str]:
        """Equal names are told apart by their IDs, or else by their groups."""
        counts = Counter(names)
        for marks in (ids, groups):
            marked = [f"{name} ({mark})" if counts[name] > 1 else name for name, mark in zip(names, marks, strict=True)]
            if len(set(marked)) == len(marked):
                return [name.removesuffix(" ()") for name in marked]
        name = next(name for name in names if counts[name] > 1)
        first, second = [row.number for row, own in zip(self.rows, names, strict=True) if own == name][:2]
        remedy = _A_SCHEDULE if self.table.is_exported_schedule else "Rename one, or add a column of IDs."
        raise InputError(f"Rows {first} and {second} both name {quoted(name)}. {remedy}")

    def _marks(self) -> list[dict[str, Any]]:
        """Each task's group, and whether it is preemptible. In a column of ticks, a blank cell means no."""
        column, answers = self.table.first("preemptible"), [True] * len(self.rows)
        if column:
            cells = [str(row.at(column.index)).casefold() for row in self.rows]
            for row, cell in zip(self.rows, cells, strict=True):
                if not (is_blank(cell) or cell in titles.YES or cell in titles.NO):
                    raise InputError(f"{place(row, column)}: {quoted(cell)} is neither yes nor no.")
            is_negated = key(column.title) in titles.NOT_PREEMPTIBLE.split()
            blank = is_negated or titles.YES.isdisjoint(cells) or not titles.NO.isdisjoint(cells)
            answers = [blank if is_blank(cell) else (cell in titles.YES) != is_negated for cell in cells]
        return [{"group": group, "preemptible": own} for group, own in zip(self.groups, answers, strict=True)]

    def _notices(self, *unused_roles: str) -> tuple[str, ...]:
        table, notices = self.table, []
        unused = table.having("ignore", *unused_roles)
        filled = [column for column in unused if any(row.at(column.index) != "" for row in self.rows)]
        for column in filled:
            if (
                key(column.title) in (*titles.DEADLINES, "delivery", "deliverytime")
                and column.role == "ignore"
                and not column.assigned
            ):
                notices.append(
                    f"Column {quoted(column.title)} is a deadline, which rcsviz does not plan for. "
                    "A delivery time is something else: it is added after the task's end."
                )
        if filled:
            listed = ", ".join(quoted(column.title) for column in filled[:10]) + ", …" * (len(filled) > 10)
            notices.append(f"Ignored {plural(len(filled), 'column')}: {listed}.")
        if table.having("submit") and not self.options.submit_times:
            notices.append("Ignored the submit times: all jobs are ready at time 0. --submit-times keeps them.")
        return (*table.notices, *notices)

    def resource_tasks(self) -> ResourceInstance:
        table, columns = self.table, self.table.having("resource")
        require_room(len(self.rows), len(columns))
        times = Times(table, self.rows, self.numbers, self.options.submit_times)
        demands = {c.title: demands_in(table, c, self.rows, self.capacities.get(c), self.numbers) for c in columns}
        durations = times.of[(table.having("duration") or table.having("end"))[0]]
        releases = [own for column, own in times.of.items() if column.role in ("release", "submit")]
        deliveries = [own for column, own in times.of.items() if column.role == "delivery"]
        tasks, marks = [], self._marks()
        for k, row in enumerate(self.rows):
            with _in_row(row):
                demand = {name: own.values[k] for name, own in demands.items() if own.values[k]}
                release, delivery = (max((own[k] or 0 for own in dates), default=0) for dates in (releases, deliveries))
                tasks.append(Task(self.names[k], durations[k] or 0, demand, release, delivery, **marks[k]))
        # A task that only waits would take a machine.
        may_add = self.sorted.machines is None and self.options.machines is None
        links = Links(table, self.sorted, self.names, times.unit, may_add=may_add)
        _require_capacities(demands, table.is_log)
        return ResourceInstance(
            tasks + links.waits,
            [Resource(name, own.capacity or 0, unit=own.unit) for name, own in demands.items()],
            None if self.sorted.machines is None else count(self.sorted.machines, "The number of machines"),
            precedences=links.precedences,
            time_unit=times.unit,
            notices=self._notices(),
        )

    def parallel_tasks(self) -> ParallelInstance:
        table, widths, by_width = self.table, self.table.first("processors"), self.table.having("times")
        for column in table.having("resource") if by_width else ():
            raise InputError(
                f"Column {quoted(column.title)} holds numbers, but its title is no number of processors. "
                "Rename it, or ignore it."
            )
        times = Times(table, self.rows, self.numbers, False)
        tasks, marks = [], self._marks()
        for k, row in enumerate(self.rows):
            with _in_row(row):
                if widths and not by_width:
                    width = self.numbers.amount(row.at(widths.index), place(row, widths))
                    columns = {
                        count(width, "A processor count", limits.LARGEST_NUMBER): table.having("duration", "end")[0]
                    }
                else:
                    columns = {titles.width_in(column.title) or 0: column for column in by_width}
                own = {width: time for width, column in columns.items() if (time := times.of[column][k]) is not None}
                tasks.append(ParallelTask(self.names[k], own, **marks[k]))
        processors = self.sorted.machines if self.options.processors is None else self.options.processors
        stated = [
            table.capacities[c.label] for c in by_width or table.having("processors") if c.label in table.capacities
        ]
        if processors is None and stated:
            processors = max(self.numbers.amount(cell, "The capacity row") for cell in stated)
        if processors is None:
            widest = max((max(task.times) for task in tasks), default=1)
            raise MissingProcessorsError("The table does not give the number of processors. Pass --processors.", widest)
        if table.having(*titles.LINKED):
            table.notices.append("Rigid and malleable tasks have no precedences. Processors as a resource keep them.")
        notices = self._notices("resource", "release", "delivery", *titles.LINKED)
        return ParallelInstance(
            tasks, count(processors, "The number of processors"), time_unit=times.unit, notices=notices
        )

    def vertices(self) -> ColoringInstance:
        vertices = []
        for name, row in zip(self.names, self.rows, strict=True):
            fields: dict[str, Number] = {}
            for column in self.table.having("weight", "x", "y", "radius"):
                read = self.numbers.signed if column.role in ("x", "y") else self.numbers.amount
                if not is_blank(cell := row.at(column.index)):
                    fields[column.role] = read(cell, place(row, column))
            with _in_row(row):
                vertices.append(Vertex(name, **fields))
        if not self.table.having("radius"):
            self.table.notices.append("The table lists vertices only, so the graph has no edges.")
        return ColoringInstance(vertices, notices=self._notices())


def _require_capacities(demands: dict[str, Demands], any_will_do: bool) -> None:
    missing = [name for name, own in demands.items() if own.capacity is None]
    if missing:
        listed = (" or " if any_will_do else ", ").join(map(quoted, missing[:10]))
        raise MissingCapacitiesError(
            f"No capacity is given for {listed}. Add a row whose task is 'capacity', "
            f"or pass --capacity {quoted(missing[0] + '=VALUE')}. For a column that is no resource, "
            f"pass --column {quoted(missing[0] + '=ignore')}.",
            {name: max(demands[name].values, default=0) for name in missing},
            {name: demands[name].unit for name in missing},
        )
