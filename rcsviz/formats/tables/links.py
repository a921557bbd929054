"""A table's columns that name other tasks, such as predecessors, as the pairs of a relation."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.references import Reference, UnknownReferenceError, references
from rcsviz.formats.tables.rows.candidates import Rows
from rcsviz.formats.tables.table import Column, place
from rcsviz.model import InputError, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, finite
from rcsviz.model.relations import Pair, Pairs, Relation

_Labels = dict[str, list[Row]]


class _Link(NamedTuple):
    row: Row  # where it is written
    other: Row
    reference: Reference


def pairs_in(rows: Rows, relation: Relation, names: Sequence[str], unit: str | None) -> Pairs:
    """Each linked pair of tasks with its lag, or 0. What cannot be modelled is relaxed, so that bounds still hold."""
    columns = rows.table.having(*relation.roles)
    if not columns:
        return {}
    plan = _Plan(rows, names)
    waits: dict[Pair, Number] = {}
    pair_count = 0
    for column in columns:
        for link in _Resolver(plan, column).links():
            lag = _lag(rows, column, link, unit)
            if lag is None:
                continue
            before, after = plan.tasks_of(link.other), plan.tasks_of(link.row)
            if column.role != relation.roles[0]:
                before, after = after, before
            pair_count += len(before) * len(after)
            limits.require_at_most(pair_count, limits.PRECEDENCES, f"{relation.noun}s")
            for pair in product(before, after):
                waits[pair] = max(lag, waits.get(pair, 0))
    return relation.without(waits, plan.left_out())


def _lag(rows: Rows, column: Column, link: _Link, unit: str | None) -> Number | None:
    """None if the whole link has to be left out."""
    if not link.reference.is_plain or link.reference.lag.startswith("-"):
        rows.table.doubt(
            link.row,
            column,
            "links other than finish-to-start (SS, FF, SF) and leads cannot be planned for and are left out, "
            "so the real plan may take longer.",
        )
        return None
    if not link.reference.lag:
        return 0
    lag = link.reference.lag_in(unit)
    if lag is None:
        rows.table.doubt(link.row, column, "the link is kept but its lag is not, so the real plan may take longer.")
        return 0
    return finite(lag, f"{place(link.row, column)}: the lag")


class _Plan:
    """The rows that links can join. A summary stands for all its tasks, and any other skipped row passes links on."""

    def __init__(self, rows: Rows, names: Sequence[str]) -> None:
        self.table = rows.table
        self.rows = rows.in_plan()
        self._sorted = rows
        self._names = {row.number: name for row, name in zip(rows.tasks, names, strict=True)}
        self._tasks_of_summaries: dict[int, list[str]] = {}

    def name(self, row: Row) -> str:
        """A skipped row gets one that no task can have, and those sort as their rows do."""
        return self._names.get(row.number, f"\0{row.number:09}")

    def left_out(self) -> set[str]:
        return {self.name(row) for row in self.rows if row.number not in self._names}

    def is_task_or_summary(self, row: Row) -> bool:
        return row.number in self._names or self._sorted.has_members(row)

    def tasks_of(self, row: Row) -> list[str]:
        if row.number in self._names or not self._sorted.has_members(row):
            return [self.name(row)]
        if row.number not in self._tasks_of_summaries:
            numbers = (member.number for member in self._sorted.members(row))
            self._tasks_of_summaries[row.number] = [self._names[number] for number in numbers if number in self._names]
        return self._tasks_of_summaries[row.number]

    def homes(self) -> dict[int, Cell | None]:
        """By each row's number, its group or else the number of its parent."""
        if group := self.table.first("group"):
            return {row.number: row.at(group.index) for row in self.rows}
        parents = {number: parent.number for number, parent in self._sorted.parents.items()}
        return {row.number: parents.get(row.number) for row in self.rows}


class _Resolver:
    """Finds the rows that one column refers to."""

    def __init__(self, plan: _Plan, column: Column) -> None:
        self._plan = plan
        self._table = plan.table
        self._column = column
        self._homes = plan.homes()

    def links(self) -> list[_Link]:
        """By the first way to refer to rows that explains the whole column: one column's cells, any, or positions."""
        ways = []
        for labels in self._labels_by_column():
            with suppress(InputError):
                return self._resolved(labels)
            ways.append(labels)
        ways.append(_by_label((self._plan.name(row), row) for row in self._plan.rows))
        any_labels = {label: rows for labels in reversed(ways) for label, rows in labels.items()}
        try:
            return self._resolved(any_labels)
        except InputError:
            if not self._table.having("id") and not any(map(str.isdecimal, any_labels)):
                with suppress(InputError):
                    return self._resolved_by_position()
            raise

    def _labels_by_column(self) -> Iterator[_Labels]:
        """The likeliest first: 'WBS predecessors' speaks of the column 'WBS'."""
        table = self._table
        columns = table.having("id") + table.having("task") + table.having("outline")
        columns += [column for column in table.having("ignore") if titles.numbers_rows(column.title)]

        def mentioned_letters(column: Column) -> int:
            key = titles.key(column.title)
            return len(key) if key in titles.key(self._column.title) else 0

        for column in sorted(columns, key=mentioned_letters, reverse=True):
            yield _by_label((str(row.at(column.index)), row) for row in self._plan.rows)

    def _resolved_by_position(self) -> list[_Link]:
        links = self._resolved(_by_label((str(position), row) for position, row in enumerate(self._plan.rows, 1)))
        self._table.notices.append(
            f"No column holds IDs, so a 1 in {quoted(self._column.title)} means the first row under the header."
        )
        return links

    def _resolved(self, labels: _Labels) -> list[_Link]:
        namesakes: defaultdict[tuple[str, Cell | None], list[Row]] = defaultdict(list)  # by label and home
        for label, rows in labels.items():
            for row in rows:
                namesakes[label, self._homes[row.number]].append(row)

        links = []
        for row in self._plan.rows:
            for reference in self._references(row, labels):
                label = reference.label if reference.label in labels else reference.label.casefold()
                named = labels[label]
                meant = named if len(named) == 1 else namesakes[label, self._homes[row.number]]
                if len(meant) != 1:
                    raise InputError(
                        f"{place(row, self._column)}: this could mean row {named[0].number} or {named[1].number}. "
                        "Rename one, or refer to it by an ID."
                    )
                links.append(_Link(row, meant[0], reference))
        return links

    def _references(self, row: Row, labels: _Labels) -> Iterator[Reference]:
        column = self._column
        cell = row.at(column.index)
        if isinstance(cell, float) and str(cell) not in labels:
            self._table.doubt(row, column, "a list such as 2,3 was stored as a number. Check its last digits.")
            cell = str(cell).replace(".", ",")
        try:
            yield from references(str(cell), lambda text: text in labels or text.casefold() in labels)
        except UnknownReferenceError as error:
            if self._plan.is_task_or_summary(row):
                raise InputError(
                    f"{place(row, column)}: no task has the ID or name {quoted(error.args[0])}. Correct it, "
                    f"or ignore the column (--column {quoted(column.label + '=ignore')})."
                ) from None


def _by_label(labelled: Iterable[tuple[str, Row]]) -> _Labels:
    """As written; and in any case, with an ID 1.0 as 1."""
    exact: _Labels = {}
    loose: _Labels = {}
    for label, row in labelled:
        if label:
            exact.setdefault(label, []).append(row)
            loose.setdefault(label.casefold().removesuffix(".0"), []).append(row)
    return loose | exact
