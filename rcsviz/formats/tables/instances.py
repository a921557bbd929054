"""Tables of tasks or vertices, whatever file they came from."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.questions import MissingCapacitiesError, MissingProcessorsError
from rcsviz.formats.tables.cell_numbers import NumberReader, is_number
from rcsviz.formats.tables.columns import Column, Table, find_table, key, numbers_rows, unclear, width_in
from rcsviz.formats.tables.sources import Grid, Row
from rcsviz.model import (
    ColoringInstance,
    InputError,
    Instance,
    ParallelInstance,
    ParallelTask,
    ResourceInstance,
    Task,
    Vertex,
    limits,
)
from rcsviz.model.errors import ItemError, quoted
from rcsviz.model.numbers import Number, plural
from rcsviz.model.resource import require_room

_CAPACITY_WORDS = {"capacity", "capacities", "kapazität", "capacité", "capacidad"}
_SUM_WORDS = {"total", "totals", "sum", "summe", "gesamt", "grandtotal"}


def read_table(grid: Grid, options: ReadOptions) -> Instance:
    reader = _Reader(grid, options)
    try:
        if reader.table.having("weight") or reader.table.having("radius"):
            return reader.vertices()
        if reader.table.having("times") or reader.table.having("processors"):
            return reader.parallel_tasks()
        return reader.resource_tasks()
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
    def __init__(self, grid: Grid, options: ReadOptions) -> None:
        self.options = options
        self.table = find_table(grid, options.columns)
        self.notices = list(grid.notices)
        self._check_columns(self.table)
        self._name_column = next(iter(self.table.having("task")), None)
        self.numeric = [column for column in self.table.columns if column.role not in ("task", "ignore")]
        cells = (row.at(column.index) for row in self.table.rows for column in self.numeric)
        self.numbers = NumberReader(cells, options.decimal, grid.usual_decimal)
        self.rows: list[Row] = []
        self.capacity_row: Row | None = None
        self._sort_rows()
        limits.require_at_most(len(self.rows), limits.TASKS, "tasks")
        self.names = self._names()

    def _check_columns(self, table: Table) -> None:
        for role in ("task", "duration", "release", "delivery", "processors"):
            if len(twins := table.having(role)) > 1:
                raise unclear(table, f"Both {quoted(twins[0].title)} and {quoted(twins[1].title)} could be the {role}.")
        seen: dict[object, Column] = {}
        for column in table.having("resource") + table.having("times"):
            meaning = width_in(column.title) if column.role == "times" else column.title
            if seen.setdefault(meaning, column) is not column:
                raise InputError(
                    f"Columns {seen[meaning].index + 1} and {column.index + 1} are both {quoted(column.title)}."
                )

    def _sort_rows(self) -> None:
        """Tell tasks from the capacity row, sums, comments and repeated headers."""
        titles = [column.title for column in self.table.columns]
        durations = self.table.having("duration")
        skipped = []
        for row in self.table.rows:
            first = next(cell for cell in row.cells if cell != "")
            label = key(row.at(self._name_column.index) or first if self._name_column else first)
            if [str(cell) for cell in row.cells] == titles or (len(row.cells) == 1 and str(first).startswith("#")):
                continue
            if len(row.cells) > len(titles):
                raise InputError(
                    f"Row {row.number} has {len(row.cells)} cells, but the header has {len(titles)}: "
                    f"{quoted(row.cells[-1])} is in no column. Is a decimal comma or a name with a comma not in quotes?"
                )
            if label in _CAPACITY_WORDS:
                if self.capacity_row:
                    raise InputError(f"Rows {self.capacity_row.number} and {row.number} both give capacities.")
                if durations and row.at(durations[0].index) not in ("", "-", "0", 0):
                    raise InputError(
                        f"Row {row.number}, column {quoted(durations[0].title)}: the capacity row has the duration "
                        f"{quoted(row.at(durations[0].index))}. Leave that cell empty."
                    )
                self.capacity_row = row
            elif label in _SUM_WORDS and self._adds_up(row):
                skipped.append(row)
            else:
                self.rows.append(row)
                if label in _SUM_WORDS:
                    self.notices.append(
                        f"Row {row.number} is called {quoted(label)} but is not the sum of "
                        "the rows above, so it is read as a task."
                    )
        if skipped:
            self.notices.append(f"Ignored {plural(len(skipped), 'row')} of sums (row {skipped[0].number}).")

    def _adds_up(self, total: Row) -> bool:
        """Whether the row is the sum of those above, and so no task that happens to be called 'total'."""
        column = (self.table.having("duration") or self.numeric)[0]
        if total.at(column.index) == "":
            return True
        above = sum(self._value(row, column, 0) for row in self.rows)
        return len(self.rows) > 1 and abs(self._value(total, column) - above) <= 1e-6 * above

    def _names(self) -> list[str]:
        if self._name_column is None:
            self.notices.append("No column holds names, so the rows are numbered.")
            return [f"T{k + 1}" for k in range(len(self.rows))]
        first: dict[str, Row] = {}
        for row in self.rows:
            name = str(row.at(self._name_column.index))
            if not name:
                raise InputError(f"Row {row.number}, column {quoted(self._name_column.title)}: the name is empty.")
            if first.setdefault(name, row) is not row:
                raise InputError(f"Rows {first[name].number} and {row.number} both name {quoted(name)}.")
        return list(first)

    def _value(self, row: Row, column: Column, empty: Number | None = None) -> Number:
        cell = row.at(column.index)
        if cell == "" and empty is not None:
            return empty
        read: Callable[..., Number] = self.numbers.signed if column.role in ("x", "y") else self.numbers.amount
        return read(cell, f"Row {row.number}, column {quoted(column.title)}")

    def _fields(self, row: Row, *roles: str) -> dict[str, Number]:
        """The row's values in the optional columns that it fills."""
        return {
            column.role: self._value(row, column)
            for column in self.numeric
            if column.role in roles and row.at(column.index) != ""
        }

    def _report_ignored(self, columns: list[Column]) -> tuple[str, ...]:
        filled = [column for column in columns if any(row.at(column.index) != "" for row in self.rows)]
        if filled:
            titles = ", ".join(quoted(column.title) for column in filled[:10])
            self.notices.append(f"Ignored {plural(len(filled), 'column')}: {titles}.")
        return tuple(self.notices)

    def resource_tasks(self) -> ResourceInstance:
        candidates = [
            column for column in self.table.columns if column.role == "resource" or self._has_capacity(column)
        ]
        given = self.options.capacities_for([column.title for column in candidates])
        capacities: dict[str, Number] = {}
        for column in candidates:
            stated = self.capacity_row.at(column.index) if self.capacity_row else ""
            if self.capacity_row and stated != "" and (is_number(stated) or self._is_demand(column)):
                capacities[column.title] = self._value(self.capacity_row, column)
        capacities |= given
        resources = [column for column in candidates if column.title in capacities or self._is_demand(column)]
        require_room(len(self.rows), len(resources))
        duration = self.table.having("duration")[0]
        tasks = []
        for name, row in zip(self.names, self.rows, strict=True):
            with _in_row(row):
                time = self._value(row, duration)
                demand = {column.title: value for column in resources if (value := self._value(row, column, 0))}
                tasks.append(Task(name, time, demand, **self._fields(row, "release", "delivery")))
        missing = [column.title for column in resources if column.title not in capacities]
        if missing:
            raise MissingCapacitiesError(
                f"No capacity is given for {', '.join(map(quoted, missing[:10]))}. Add a row whose task is 'capacity', "
                f"or pass --capacity {quoted(missing[0] + '=VALUE')}. For a column that is no resource, "
                f"pass --column {quoted(missing[0] + '=ignore')}.",
                {title: max((task.demand.get(title, 0) for task in tasks), default=0) for title in missing},
            )
        unused = [c for c in self.table.columns if c.role in ("ignore", "resource") and c not in resources]
        return ResourceInstance(
            tasks,
            self.options.resources({column.title: capacities[column.title] for column in resources}),
            notices=self._report_ignored(unused),
        )

    def _has_capacity(self, column: Column) -> bool:
        """A capacity makes a resource even of a column whose title, such as 'node', usually means something else."""
        if column.role != "ignore" or column.title in self.options.columns or numbers_rows(column.title):
            return False
        return column.title in self.options.capacities or bool(
            self.capacity_row and is_number(self.capacity_row.at(column.index)) and self._is_demand(column)
        )

    def _is_demand(self, column: Column) -> bool:
        """A column without a capacity is a resource unless it holds only words or counts the rows."""
        cells = [row.at(column.index) for row in self.rows]
        if column.title in self.options.columns:
            return True
        counting = [[str(k + first) for k in range(len(cells))] for first in (0, 1)]
        if column.index == 0 and len(cells) > 2 and list(map(str, cells)) in counting:
            return False
        return any(is_number(cell) or str(cell)[:1].isdigit() for cell in cells)

    def parallel_tasks(self) -> ParallelInstance:
        widths, times = self.table.having("processors"), self.table.having("times")
        for column in self.table.having("resource") if times else ():
            if self._is_demand(column):
                raise InputError(
                    f"Column {quoted(column.title)} holds numbers, but its title is no number of processors."
                )
        tasks = []
        for name, row in zip(self.names, self.rows, strict=True):
            with _in_row(row):
                if times:
                    own = {width_in(c.title) or 0: self._value(row, c) for c in times if row.at(c.index) != ""}
                else:
                    width = self._value(row, widths[0])
                    own = {width: self._value(row, self.table.having("duration")[0])}  # type: ignore[dict-item]
                tasks.append(ParallelTask(name, own))
        processors: Number | None = self.options.processors
        if processors is None and self.capacity_row:
            processors = max(self._value(self.capacity_row, column, 0) for column in times or widths)
        if processors is None:
            widest = max((max(task.times) for task in tasks), default=1)
            raise MissingProcessorsError("The table does not give the number of processors. Pass --processors.", widest)
        unused = [c for c in self.table.columns if c.role in ("ignore", "resource", "release", "delivery")]
        return ParallelInstance(tasks, processors, notices=self._report_ignored(unused))  # type: ignore[arg-type]

    def vertices(self) -> ColoringInstance:
        vertices = []
        for name, row in zip(self.names, self.rows, strict=True):
            with _in_row(row):
                vertices.append(Vertex(name, **self._fields(row, "weight", "x", "y", "radius")))
        if not self.table.having("radius"):
            self.notices.append("The table lists vertices only, so the graph has no edges.")
        return ColoringInstance(vertices, notices=self._report_ignored(self.table.having("ignore")))
