"""Cells that name people, such as 'Mason, Joiner' or 'Analyst[50%]'. Each is a resource of capacity 1."""

import math
import re
from collections.abc import Collection, Iterator, Sequence

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import is_blank, is_number
from rcsviz.formats.tables.demands import Demands
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Table
from rcsviz.formats.text import identity
from rcsviz.model.common import PERSON
from rcsviz.model.numbers import Number, exact, finite
from rcsviz.model.resource import require_room

_OUTSIDE_BRACKETS = r"(?![^\[(]{0,80}[\])])"
_SEPARATOR = re.compile(rf"(?:[,;|]| (?:[/&+]|and|und|et) ){_OUTSIDE_BRACKETS}")
_TIGHT_SEPARATOR = re.compile(rf"[/&+]{_OUTSIDE_BRACKETS}")
_SHARE = re.compile(r"[\[(:] ?([0-9]{1,6}(?:[.,][0-9]{1,6})?) ?%[\])]?$")
_MATERIAL = re.compile(r"\[[^\]]*[0-9][^\]%]*\]$")  # Microsoft Project lists 'Sand[3 tons]' and 'Travel[$80]' too


def names_in(cell: str) -> list[str]:
    return [name for name, _ in _shares_in(cell)]


def _shares_in(cell: str, alone: Collection[str] = ()) -> Iterator[tuple[str, Number]]:
    """'UI/UX' is one name, and 'Ann/Bo' two if either is among those that stand `alone` elsewhere."""
    if is_blank(cell):
        return
    if re.fullmatch(r"\[['\"].*\]", cell):  # a list, as Python writes it
        cell = cell[1:-1]
    for listed in _SEPARATOR.split(cell):
        parts = _TIGHT_SEPARATOR.split(listed)
        for part in parts if any(part.strip().casefold() in alone for part in parts) else [listed]:
            entry = part.strip(" '\"")
            share = _SHARE.search(entry)
            name = entry[: share.start()].strip() if share else entry
            if is_blank(name) or name.casefold() in titles.NOBODY or _MATERIAL.search(name) or name == "[]":
                continue
            yield name, finite(exact(float(share[1].replace(",", "."))) / 100, name) if share else 1


def people_in(table: Table, rows: Sequence[Row]) -> dict[str, Demands]:
    """By each one's first spelling. There are as many of one as any single task needs, and at least one."""
    cells = [
        (place, str(row.at(column.index)), column)
        for place, row in enumerate(rows)
        for column in table.having("people")
    ]
    alone = {name.casefold() for _, cell, _ in cells for name in names_in(cell)}
    names: dict[str, str] = {}
    shares: dict[str, dict[int, Number]] = {}
    for place, cell, column in cells:
        for name, share in _shares_in(cell, alone):
            spelling = names.setdefault(identity(name), f"{column.title} {name}" if is_number(name) else name)
            shares.setdefault(spelling, {})[place] = share
    _spread_work_for_everybody(shares)
    require_room(len(rows), len(shares))
    return {
        name: Demands([of_rows.get(place, 0) for place in range(len(rows))], _needed(of_rows.values()), PERSON)
        for name, of_rows in shares.items()
    }


def _needed(shares: Collection[Number]) -> int:
    return max(1, math.ceil(max(shares)))


def _spread_work_for_everybody(shares: dict[str, dict[int, Number]]) -> None:
    collective = [name for name in shares if name.casefold() in titles.EVERYBODY]
    if len(collective) == len(shares):
        return
    for of_all in [shares.pop(name) for name in collective]:
        for of_rows in shares.values():
            of_rows.update(of_all)
