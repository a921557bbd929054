"""What a table's notices say of its columns: which were guessed, which left out, and which of those may matter."""

from collections.abc import Iterator, Sequence

from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.text import first_few
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural


def about_columns(table: Table, rows: Sequence[Row], unused_roles: Sequence[str]) -> Iterator[str]:
    unused = table.having("ignore", *unused_roles)
    if guessed := [column for column in table.columns if column.guessed and column not in unused]:
        roles = first_few((f"{quoted(column.title)} as {column.role}" for column in guessed), 8)
        yield f"Judged by the cells alone: {roles}. If that is wrong, pass --column {_option(guessed, 'ignore')}."
    filled = [column for column in unused if any(row.at(column.index) != "" for row in rows)]
    if filled:
        yield f"Ignored {plural(len(filled), 'column')}: {_listed(filled)}."
    if demands := [column for column in filled if column.may_be == "resource"]:
        yield (
            f"{_listed(demands)} may hold demands, but without a capacity they limit nothing. "
            f"Add a row whose task is 'capacity', or pass --capacity {_option(demands, 'VALUE')}."
        )
    if work := [column for column in filled if column.may_be == "duration"]:
        yield f"The dates give the durations. To take {_listed(work)}, pass --column {_option(work, 'duration')}."
    if people := [column for column in table.columns if column.may_be == "people"]:
        yield (
            f"{_listed(people)} may name people, who can do only one task at a time. "
            f"If so, pass --column {_option(people, 'people')}."
        )


def _listed(columns: Sequence[Column]) -> str:
    return first_few((quoted(column.title) for column in columns), 10)


def _option(columns: Sequence[Column], value: str) -> str:
    return quoted(f"{columns[0].label}={value}")
