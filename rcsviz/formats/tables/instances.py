"""From a table to an instance: tasks with resources, parallel tasks, or vertices."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.questions import MissingCapacitiesError, MissingProcessorsError
from rcsviz.formats.tables import titles
from rcsviz.formats.tables.capacities import settle_resources
from rcsviz.formats.tables.cell_numbers import NumberReader, is_blank
from rcsviz.formats.tables.column_notices import about_columns
from rcsviz.formats.tables.demands import Demands, demands_in
from rcsviz.formats.tables.grid import Grid, Row
from rcsviz.formats.tables.links import WrittenLinks
from rcsviz.formats.tables.naming import names_and_groups
from rcsviz.formats.tables.people import people_in
from rcsviz.formats.tables.roles import require_clear, require_distinct_titles
from rcsviz.formats.tables.rows.sorting import sort_rows
from rcsviz.formats.tables.table import Column, Table, place
from rcsviz.formats.tables.times import Times
from rcsviz.formats.tables.timing import timings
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
from rcsviz.model.names import unused_name
from rcsviz.model.numbers import Number, count
from rcsviz.model.precedences import LINKS
from rcsviz.model.resource import require_room

_NUMERIC = (*titles.TIMED, "resource", "processors", "times", "weight", "x", "y", "radius")


def read_table(grid: Grid, table: Table, options: ReadOptions, *, may_be_empty: bool = False) -> Instance:
    """Whatever is found out on the way goes into `table`, also if an error follows."""
    require_clear(table, options.columns)
    if options.jobs and not table.is_log:
        raise InputError("A range of jobs applies only to job logs.")
    if options.submit_times and not table.having("submit"):
        raise InputError("No column holds submit times. Assign one (--column 'NAME=submit').")
    if options.precedences is False:
        for column in table.having(*LINKS.roles):
            column.role = "ignore"
    reader = _Reader(grid, table, options, may_be_empty)
    try:
        if table.lists_vertices:
            return reader.vertices()
        if table.having("times", "processors"):
            return reader.parallel_tasks()
        return reader.resource_tasks()
    except ItemError as error:
        raise InputError(f"Row {reader.rows[error.index].number}: {error}") from None


class _Reader:
    def __init__(self, grid: Grid, table: Table, options: ReadOptions, may_be_empty: bool) -> None:
        self.table = table
        self.options = options
        numeric = table.having(*_NUMERIC)
        cells = (row.at(column.index) for row in table.rows for column in numeric)
        self.numbers = NumberReader(cells, options.decimal, grid.usual_decimal)
        self.sorted = sort_rows(table, grid, self.numbers, options)
        self.rows = self.sorted.tasks
        self._check_row_count(may_be_empty)
        if grid.merged:
            self._doubt_merged_cells(grid, numeric)
        has_resources = not table.lists_vertices and not table.having("times", "processors")
        self.people = people_in(table, self.rows) if has_resources else {}
        self.capacities = settle_resources(self.sorted, self.people) if has_resources else {}
        require_distinct_titles(table)
        self.names, self.groups = names_and_groups(self.sorted)

    def _check_row_count(self, may_be_empty: bool) -> None:
        if not self.rows and not may_be_empty:
            what = "vertices" if self.table.lists_vertices else "tasks"
            cause = " ".join(self.table.notices) or "Add a row for each under the header."
            raise InputError(f"The table has no {what}. {cause}")
        if self.table.is_log and len(self.rows) > limits.TASKS:
            raise InputError(f"The log has over {limits.TASKS:,} jobs, the limit. Choose a range (--jobs 1-5000).")
        limits.require_at_most(len(self.rows), limits.TASKS, "tasks")

    def _doubt_merged_cells(self, grid: Grid, columns: Sequence[Column]) -> None:
        for row in self.rows:
            for column in columns:
                if (row.number, column.index) in grid.merged:
                    self.table.doubt(row, column, "the cell is merged with others, and each gets the whole value.")

    def resource_tasks(self) -> ResourceInstance:
        table = self.table
        require_room(len(self.rows), len(table.having("resource")))
        written = [WrittenLinks(self.sorted, relation, self.names) for relation in ResourceInstance.relations]
        lag_units = {unit for links in written for unit in links.lag_units}
        times = Times(table, self.rows, self.numbers, self.options, lag_units)
        timed = timings(table, self.rows, self.names, times)
        demands = self._demands()
        releases = self._latest(times, "release", "submit")
        deliveries = self._latest(times, "delivery")
        preemptible = self._preemptible()
        tasks = []
        for index, row in enumerate(self.rows):
            demand = {name: column.values[index] for name, column in demands.items() if column.values[index]}
            with _in_row(row):
                task = Task(
                    self.names[index],
                    timed[index].duration,
                    demand,
                    releases[index],
                    deliveries[index],
                    group=self.groups[index],
                    preemptible=preemptible[index],
                    planned=timed[index].planned,
                    deadline=timed[index].deadline,
                )
            tasks.append(task)
        related: dict[str, Any] = {}
        durations = {task.name: task.duration for task in tasks}
        for relation, links in zip(ResourceInstance.relations, written, strict=True):
            related |= relation.as_fields(links.between_tasks(times, durations))
        _require_capacities(demands, any_will_do=table.is_log)
        machines = self.sorted.machines
        return ResourceInstance(
            tasks,
            [Resource(name, column.capacity or 0, unit=column.unit) for name, column in demands.items()],
            None if machines is None else count(machines, "The number of machines"),
            time_unit=times.time_unit,
            calendar=times.calendar,
            notices=self._notices(),
            **related,
        )

    def _demands(self) -> dict[str, Demands]:
        """By each resource's name: the columns', then the people's."""
        table = self.table
        demands = {
            column.title: demands_in(table, column, self.rows, self.capacities.get(column), self.numbers)
            for column in table.having("resource")
        }
        given = self.options.capacities_for([*(column.label for column in table.columns), *self.people])
        for name, person in self.people.items():
            if name in given:
                person = person._replace(capacity=self.numbers.amount(given[name], f"The capacity of {quoted(name)}"))
            demands[unused_name(name, demands)] = person
        return demands

    def _latest(self, times: Times, *roles: str) -> list[Number]:
        """Each row's largest time in the columns with these roles, or 0."""
        columns = times.having(*roles)
        return [max((values[index] or 0 for values in columns), default=0) for index in range(len(self.rows))]

    def parallel_tasks(self) -> ParallelInstance:
        table = self.table
        if table.having("times") and (stray := table.first("resource")):
            raise InputError(
                f"Column {quoted(stray.title)} holds numbers, but its title is no number of processors. "
                "Rename it, or ignore it."
            )
        times = Times(table, self.rows, self.numbers, replace(self.options, submit_times=False), ())
        preemptible = self._preemptible()
        malleable = {titles.width_in(column.title) or 0: column for column in table.having("times")}
        timed = [] if malleable else timings(table, self.rows, self.names, times)
        tasks = []
        for index, row in enumerate(self.rows):
            with _in_row(row):
                cells = {width: times.of[column][index] for width, column in malleable.items()}
                cells = cells or {self._width(row): timed[index].duration}
                run_times = {width: time for width, time in cells.items() if time is not None}
                name, group = self.names[index], self.groups[index]
                tasks.append(ParallelTask(name, run_times, group=group, preemptible=preemptible[index]))
        processors = self._processors(tasks)
        if table.having(*LINKS.roles):
            table.notices.append("Rigid and malleable tasks have no precedences. Processors as a resource keep them.")
        notices = self._notices("resource", "people", "release", "delivery", "deadline", *titles.LINKED)
        return ParallelInstance(
            tasks, count(processors, "The number of processors"), time_unit=times.time_unit, notices=notices
        )

    def _width(self, row: Row) -> int:
        column = self.table.having("processors")[0]
        width = self.numbers.amount(row.at(column.index), place(row, column))
        return count(width, "A processor count", limits.LARGEST_NUMBER)

    def _processors(self, tasks: Sequence[ParallelTask]) -> Number:
        if self.options.processors is not None:
            return self.options.processors
        if self.sorted.machines is not None:
            return self.sorted.machines
        table = self.table
        labels = [column.label for column in table.having("times") or table.having("processors")]
        if stated := [table.capacities[label] for label in labels if label in table.capacities]:
            return max(self.numbers.amount(cell, "The capacity row") for cell in stated)
        widest = max((max(task.times) for task in tasks), default=1)
        raise MissingProcessorsError("The table does not give the number of processors. Pass --processors.", widest)

    def vertices(self) -> ColoringInstance:
        vertices = []
        for name, row in zip(self.names, self.rows, strict=True):
            fields: dict[str, Number] = {}
            for column in self.table.having("weight", "x", "y", "radius"):
                cell = row.at(column.index)
                read = self.numbers.signed if column.role in ("x", "y") else self.numbers.amount
                if not is_blank(cell):
                    fields[column.role] = read(cell, place(row, column))
            with _in_row(row):
                vertices.append(Vertex(name, **fields))
        if not self.table.having("radius"):
            self.table.notices.append("The table lists vertices only, so the graph has no edges.")
        return ColoringInstance(vertices, notices=self._notices())

    def _preemptible(self) -> list[bool]:
        """A blank cell means the usual, except in a column of ticks, where it means no."""
        column = self.table.first("preemptible")
        if column is None:
            return [True] * len(self.rows)
        cells = [str(row.at(column.index)).casefold() for row in self.rows]
        is_negated = titles.key(column.title) in titles.NOT_PREEMPTIBLE.split()
        has_only_ticks = not titles.YES.isdisjoint(cells) and titles.NO.isdisjoint(cells)
        answers = []
        for row, cell in zip(self.rows, cells, strict=True):
            if is_blank(cell):
                answers.append(is_negated or not has_only_ticks)
            elif cell in titles.YES:
                answers.append(not is_negated)
            elif cell in titles.NO:
                answers.append(is_negated)
            else:
                raise InputError(f"{place(row, column)}: {quoted(cell)} is neither yes nor no.")
        return answers

    def _notices(self, *unused_roles: str) -> tuple[str, ...]:
        table = self.table
        notices = [*table.notices, *about_columns(table, self.rows, unused_roles)]
        if table.having("submit") and not self.options.submit_times:
            notices.append("Ignored the submit times: all jobs are ready at time 0. --submit-times keeps them.")
        return tuple(notices)


@contextmanager
def _in_row(row: Row) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if not str(error).startswith("Row "):
            error.args = (f"Row {row.number}: {error}",)
        raise


def _require_capacities(demands: dict[str, Demands], *, any_will_do: bool) -> None:
    missing = [name for name, column in demands.items() if column.capacity is None]
    if missing:
        separator = " or " if any_will_do else ", "
        raise MissingCapacitiesError(
            f"No capacity is given for {separator.join(map(quoted, missing[:10]))}. "
            f"Add a row whose task is 'capacity', or pass --capacity {quoted(missing[0] + '=VALUE')}. "
            f"For a column that is no resource, pass --column {quoted(missing[0] + '=ignore')}.",
            {name: max(demands[name].values, default=0) for name in missing},
            {name: demands[name].unit for name in missing},
        )
