"""A table's columns that name other tasks, such as predecessors, as the pairs of a relation."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from difflib import get_close_matches
from typing import NamedTuple

from rcsviz.formats.planning import SUMMARY_ENDS, links_between
from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.references import Reference, UnknownReferenceError, references
from rcsviz.formats.tables.rows.candidates import Rows
from rcsviz.formats.tables.table import Column, place
from rcsviz.formats.tables.times import Times
from rcsviz.model import InputError, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, exact, finite
from rcsviz.model.relations import Link, Relation

_Labels = dict[str, list[Row]]
_LINKS_FOR_A_SLIP = 4
_MOST_COMPARED = 50_000  # pairs of names


class _Link(NamedTuple):
    row: Row  # where it is written
    other: Row
    reference: Reference


class WrittenLinks:
    """Those of one relation, as the cells have them. Their lags may be all that tells the unit of the durations."""

    def __init__(self, rows: Rows, relation: Relation, names: Sequence[str]) -> None:
        self._relation = relation
        self._table = rows.table
        self._plan = _Plan(rows, names)
        columns = rows.table.having(*relation.roles)
        self._found = [(column, link) for column in columns for link in _Resolver(self._plan, column).links()]
        self._drop_mirrored_successors()
        self.lag_units = {link.reference.lag.unit for _, link in self._found if link.reference.lag} - {"", "%"}

    def _drop_mirrored_successors(self) -> None:
        """An export lists each link at both its tasks. If that differs here and there, the predecessors count."""
        firsts = {(link.other.number, link.row.number) for column, link in self._found if column.role != "successors"}
        seconds = {(link.row.number, link.other.number) for column, link in self._found if column.role == "successors"}
        if len(seconds & firsts) > max(_LINKS_FOR_A_SLIP, len(seconds) / 2):
            self._found = [(column, link) for column, link in self._found if column.role != "successors"]
            for column in self._table.having("successors"):
                column.role = "ignore"

    def between_tasks(self, times: Times, durations: Mapping[str, Number]) -> list[Link]:
        links: list[Link] = []
        # A summary that waits for its own tasks only says how far it reaches.
        spanning = {link.row.number for _, link in self._found if self._plan.holds(link.row, link.other)}
        for column, link in self._found:
            first, second = link.other, link.row
            if column.role != self._relation.roles[0]:
                first, second = second, first
            before, after = self._plan.tasks_of(first), self._plan.tasks_of(second)
            if link.row.number in spanning or self._plan.holds(link.other, link.row):
                self._table.doubt(link.row, column, "a link between a summary and its own task is left out.")
                continue
            kind = link.reference.kind
            if (kind[0] == "S" and len(before) > 1) or (kind[1] == "F" and len(after) > 1):
                self._table.doubt(link.row, column, SUMMARY_ENDS)
            lag = self._lag(column, link, times, max((durations.get(name, 0) for name in before), default=0))
            links += links_between(before, after, kind, lag)
            limits.require_at_most(len(links), limits.PRECEDENCES, f"{self._relation.noun}s")
        return self._relation.without(links, self._plan.left_out()) if links else []

    def _lag(self, column: Column, link: _Link, times: Times, first_duration: Number) -> Number:
        lag = link.reference.lag
        if lag is None:
            self._table.doubt(link.row, column, "the link is kept but its lag is not, so the real plan may differ.")
            return 0
        value = lag.value * exact(first_duration) / 100 if lag.unit == "%" else lag.counted_in(times.unit, times.week)
        return finite(value, f"{place(link.row, column)}: the lag")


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

    def holds(self, summary: Row, row: Row) -> bool:
        return self._sorted.has_members(summary) and row in self._sorted.members(summary)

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
        if self._may_count_rows():
            with suppress(InputError):
                return self._resolved_by_position()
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
            if links := self._resolved_but_for_slips(any_labels):
                return links
            raise

    def _resolved_but_for_slips(self, labels: _Labels) -> list[_Link]:
        """People shorten and misspell names. And a long plan often still names a task that was deleted."""
        labels = labels | self._loose_labels(labels)
        slips: list[tuple[Row, str]] = []
        links = self._resolved(labels, slips)
        if len(links) < _LINKS_FOR_A_SLIP * len(slips):
            return []
        for row, label in slips:
            self._table.doubt(row, self._column, f"no task has the ID or name {quoted(label)}, so that is left out.")
        return links

    def _loose_labels(self, labels: _Labels) -> _Labels:
        """The entries that name nothing, but come close to just one row."""
        entries = {
            entry.strip(): row
            for row in self._plan.rows
            for entry in re.split("[,;|]", str(row.at(self._column.index)))
        }
        unknown = [entry for entry in entries if entry not in labels and entry.casefold() not in labels]
        names = [label for label in labels if label == label.casefold()]
        found = {}
        for entry in unknown if len(unknown) * len(names) <= _MOST_COMPARED else []:
            close = {row.number: row for name in _close_to(entry.casefold(), names) for row in labels[name]}
            if len(close) == 1 and entries[entry].number not in close:
                found[entry] = list(close.values())
                self._table.doubt(
                    entries[entry], self._column, "a name is not quite a task's, and the closest is taken."
                )
        return found

    def _may_count_rows(self) -> bool:
        """Beside a WBS such as 1.2, Microsoft Project still refers to rows by their numbers."""
        outline = self._table.first("outline")
        if outline is None or self._table.having("id") or titles.suggests(self._column.title, "outline"):
            return False
        has_parts = any("." in str(row.at(outline.index)) for row in self._plan.rows)
        are_levels = len({row.at(outline.index) for row in self._plan.rows}) < len(self._plan.rows)
        return has_parts or are_levels

    def _labels_by_column(self) -> Iterator[_Labels]:
        """The likeliest first: 'WBS predecessors' speaks of the column 'WBS'."""
        table = self._table
        columns = table.having("id") + table.having("task") + table.having("outline")
        unused = table.having("ignore", "resource")
        columns += [column for column in unused if titles.numbers_rows(column.title) or column.index == 0]
        columns += [column for column in unused if column not in columns and self._holds_labels(column)]

        def mentioned_letters(column: Column) -> int:
            key = titles.key(column.title)
            return len(key) if key in titles.key(self._column.title) else 0

        for column in sorted(columns, key=mentioned_letters, reverse=True):
            yield _by_label((str(row.at(column.index)), row) for row in self._plan.rows)

    def _holds_labels(self, column: Column) -> bool:
        cells = [str(row.at(column.index)) for row in self._plan.rows if row.at(column.index) != ""]
        return len(set(cells)) == len(cells) and all(cell.isidentifier() for cell in cells)

    def _resolved_by_position(self) -> list[_Link]:
        outline = self._table.first("outline")
        first = 0 if outline and self._plan.rows[0].at(outline.index) in ("0", 0) else 1
        links = self._resolved(_by_label((str(position), row) for position, row in enumerate(self._plan.rows, first)))
        if any(link.row is link.other for link in links):
            raise InputError("A row would wait for itself.")
        if links:
            meant = f"a {first} in {quoted(self._column.title)} means the first row under the header"
            self._table.notices.append(f"No column holds IDs, so {meant}.")
        return links

    def _resolved(self, labels: _Labels, slips: list[tuple[Row, str]] | None = None) -> list[_Link]:
        namesakes: defaultdict[tuple[str, Cell | None], list[Row]] = defaultdict(list)  # by label and home
        for label, rows in labels.items():
            for row in rows:
                namesakes[label, self._homes[row.number]].append(row)

        links = []
        for row in self._plan.rows:
            for reference in self._references(row, labels, slips):
                label = reference.label if reference.label in labels else reference.label.casefold()
                named = labels[label]
                meant = named if len(named) == 1 else namesakes[label, self._homes[row.number]]
                if len(meant) != 1 and self._column.role == "predecessors":
                    meant = [other for other in named if other.number < row.number]
                if len(meant) != 1:
                    raise InputError(
                        f"{place(row, self._column)}: this could mean row {named[0].number} or {named[1].number}. "
                        "Rename one, or refer to it by an ID."
                    )
                links.append(_Link(row, meant[0], reference))
        return links

    def _references(self, row: Row, labels: _Labels, slips: list[tuple[Row, str]] | None) -> Iterator[Reference]:
        column = self._column
        cell = row.at(column.index)
        if isinstance(cell, float) and str(cell) not in labels:
            self._table.doubt(row, column, "a list such as 2,3 was stored as a number. Check its last digits.")
            cell = str(cell).replace(".", ",")
        try:
            unknown = None if slips is None else lambda label: slips.append((row, label))
            yield from references(str(cell), lambda text: text in labels or text.casefold() in labels, unknown)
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


def _close_to(entry: str, names: Sequence[str]) -> list[str]:
    """'Task 3' stands for 3, and the beginning of a name for all of it. A number is never misspelt."""
    if numbered := re.fullmatch(r"[^\W\d_]+\.?[ #-]{0,2}([0-9]+)", entry):
        return [name for name in names if name == numbered[1]]
    if len(entry) < 4 or re.search("[0-9]", entry):
        return []
    return [name for name in names if name.startswith(f"{entry} ")] or get_close_matches(entry, names, 2, 0.88)
