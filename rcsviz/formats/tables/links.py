"""A table's columns of predecessors and successors, as precedences between its tasks."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import count, product
from typing import NamedTuple

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.references import Reference, UnknownReferenceError, references
from rcsviz.formats.tables.rows import Rows
from rcsviz.formats.tables.table import Column, Table, place
from rcsviz.formats.tables.units import SECONDS, time_terms
from rcsviz.model import InputError, Task, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import finite
from rcsviz.model.precedences import Precedence, bridged

_Labels = dict[str, list[Row]]
_NO_PART = ("the header again", "a comment", "the capacities", "a capacity", "the number of machines", "a note")


class _Link(NamedTuple):
    row: Row
    column: Column
    other: Row
    reference: Reference


class Links:
    """A link to a summary stands for all its tasks, and a row that was left out passes its links on.

    A lag becomes a task that needs nothing. What cannot be modelled is relaxed, so that bounds still hold.
    """

    def __init__(self, table: Table, rows: Rows, names: Sequence[str], unit: str | None, *, may_add: bool) -> None:
        self._table, self._sorted, self._unit, self._may_add = table, rows, unit, may_add
        self._rows = [row for row in table.rows if table.skipped.get(row.number) not in _NO_PART]
        self._names = {row.number: name for row, name in zip(rows.tasks, names, strict=True)}
        self._taken = set(names)
        self.waits: list[Task] = []
        pairs: list[Precedence] = []
        for column in table.having(*titles.LINKED):
            for link in self._links(column):
                pairs += self._pairs(link)
                limits.require_at_most(len(pairs), limits.PRECEDENCES, "precedences")
        self.precedences = bridged(pairs, [self._name(row) for row in self._rows if row.number not in self._names])

    def _name(self, row: Row) -> str:
        return self._names.get(row.number, f"\0{row.number}")

    def _members(self, row: Row) -> list[str]:
        members = self._sorted.members.get(row.number, [row]) if row.number not in self._names else [row]
        return [self._name(own) for own in members if own.number in self._names or own is row]

    def _labels(self, column: Column) -> Iterator[_Labels]:
        """The ways to refer to a row, the likeliest first. 'WBS predecessors' speaks of the column 'WBS'."""
        table = self._table
        keys = table.having("id") + table.having("task") + table.having("outline")
        keys += [own for own in table.having("ignore") if titles.numbers_rows(own.title)]
        ways = []
        for own in sorted(
            keys, key=lambda own: -len(name) if (name := titles.key(own.title)) in titles.key(column.title) else 0
        ):
            ways.append(_by_label((str(row.at(own.index)), row) for row in self._rows))
            yield ways[-1]
        ways.append(_by_label((self._name(row), row) for row in self._rows))
        yield {label: rows for way in ways[::-1] for label, rows in way.items()}

    def _links(self, column: Column) -> list[_Link]:
        for labels in self._labels(column):
            with suppress(InputError):
                return self._resolved(column, labels)
        if not self._table.having("id") and not any(label.isdecimal() for label in labels):
            with suppress(InputError):
                links = self._resolved(column, _by_label((str(k), row) for k, row in enumerate(self._rows, 1)))
                self._table.notices.append(
                    f"No column holds IDs, so a 1 in {quoted(column.title)} means the first row under the header."
                )
                return links
        return self._resolved(column, labels)

    def _resolved(self, column: Column, labels: _Labels) -> list[_Link]:
        links = []
        for row in self._rows:
            cell = row.at(column.index)
            if isinstance(cell, float) and str(cell) not in labels:
                self._table.doubt(row, column, "a list such as 2,3 was stored as a number. Check its last digits.")
                cell = str(cell).replace(".", ",")
            try:
                for reference in references(str(cell), lambda text: text in labels or text.casefold() in labels):
                    named = labels.get(reference.label) or labels[reference.label.casefold()]
                    links.append(_Link(row, column, self._meant(row, column, named), reference))
            except UnknownReferenceError as error:
                if row.number in self._names or row.number in self._sorted.members:
                    raise InputError(
                        f"{place(row, column)}: no task has the ID or name {quoted(error.args[0])}. Correct it, "
                        f"or ignore the column (--column {quoted(column.label + '=ignore')})."
                    ) from None
        return links

    def _meant(self, row: Row, column: Column, named: list[Row]) -> Row:
        """Of several rows with one name, the one in the same group."""
        group, parents = self._table.first("group"), self._sorted.parents

        def home(own: Row) -> object:
            return own.at(group.index) if group else parents.get(own.number)

        near = named if len(named) == 1 else [own for own in named if home(own) == home(row)]
        if len(near) != 1:
            raise InputError(
                f"{place(row, column)}: this could mean row {named[0].number} or {named[1].number}. "
                "Rename one, or refer to it by an ID."
            )
        return near[0]

    def _pairs(self, link: _Link) -> list[Precedence]:
        row, column, other, reference = link
        first, second = (other, row) if column.role == "predecessors" else (row, other)
        if not reference.is_plain or reference.lag.startswith("-"):
            self._table.doubt(
                row,
                column,
                "links other than finish-to-start (SS, FF, SF) and leads cannot be planned for and are left out, "
                "so the real plan may take longer.",
            )
            return []
        before, after = self._members(first), self._members(second)
        limits.require_at_most(len(before) * len(after), limits.PRECEDENCES, "precedences")
        lag = self._length(reference.lag) if reference.lag and self._may_add else None
        if lag:
            self._table.doubt(row, column, "each lag became a task that waits and needs no resource.")
            wait = self._wait_after(self._sorted.label(first), lag)
            return [*product(before, [wait]), *product([wait], after)]
        if reference.lag:
            self._table.doubt(row, column, "the link is kept but its lag is not, so the real plan may take longer.")
        return list(product(before, after))

    def _length(self, lag: str) -> Fraction | None:
        lag = lag.replace(",", ".").rstrip("?.")
        with suppress(ValueError):
            if re.fullmatch(r"[0-9.]+", lag):
                return Fraction(lag)
            if self._unit and (terms := time_terms(lag)):
                return (
                    sum((Fraction(number) * SECONDS[unit] for number, unit in terms), Fraction()) / SECONDS[self._unit]
                )
        return None

    def _wait_after(self, label: str, lag: Fraction) -> str:
        stem = f"Wait after {label[:100]}"
        name = next(own for k in count(1) if (own := stem if k == 1 else f"{stem} ({k})") not in self._taken)
        self._taken.add(name)
        self.waits.append(Task(name, finite(lag, f"The lag after {quoted(label)}")))
        return name


def _by_label(labelled: Iterable[tuple[str, Row]]) -> _Labels:
    """As written; and in any case, with an ID 1.0 as 1."""
    exact: _Labels = {}
    loose: _Labels = {}
    for label, row in labelled:
        if label:
            exact.setdefault(label, []).append(row)
            loose.setdefault(label.casefold().removesuffix(".0"), []).append(row)
    return loose | exact
