"""Somebody's colouring of a graph: a table of vertex, colour and perhaps weight."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from string import digits
from typing import NamedTuple

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, NumberReader, is_blank
from rcsviz.formats.tables.grid import Grid, Row
from rcsviz.model import ColoringInstance, InputError, Piece
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, exact

ColourRow = tuple[str, str, Number | Fraction | None]
"""A vertex, one of its colours, and how much of that it gets, if that is said."""

_VERTEX_TITLES = ("vertex", "vertices", "node", "knoten", "sommet", *titles.TASK_TITLES["task"].split(), "v")
_COLOUR_TITLES = {"colour", "color", "colours", "colors", "class", "colourclass", "colorclass", "farbe", "couleur"}
_WEIGHT_TITLES = ("weight", "w", "share", "amount", "gewicht", "poids")
_WRITTEN_AS_FLOAT = re.compile(r"[0-9]{1,9}(\.[0-9]+([eE]\+?0?[0-9])?|[eE]\+0?[0-9])")
_NO_VALUE = re.compile(r"(?i)nan|#n/a|#[a-z/0]+[!?]")  # of pandas, and a spreadsheet's errors
_ROWS_SEARCHED = 30
_LARGEST_DENOMINATOR_MEANT = 12


class _Columns(NamedTuple):
    vertex: int
    colours: list[int]
    weight: int | None
    width: int

    def weight_in(self, row: Row) -> Cell:
        return "" if self.weight is None else row.at(self.weight)


def has_colours(grid: Grid) -> bool:
    return _header(grid) is not None


def colours_in(grid: Grid, graph: ColoringInstance) -> list[ColourRow]:
    names = {name.casefold(): name for name in graph.names} | {name: name for name in graph.names}

    def vertex_in(cell: Cell) -> str | None:
        return names.get(str(cell)) or names.get(str(cell).casefold()) or names.get(_label(cell))

    if header := _header(grid):
        columns, body = header
    elif grid.rows and len(grid.rows[0].cells) == 2 and vertex_in(grid.rows[0].at(0)):
        columns, body = _Columns(0, [1], None, 2), grid.rows
    else:
        raise InputError("A colouring needs the columns 'vertex' and 'colour', and may have 'weight'.")

    numbers = NumberReader((columns.weight_in(row) for row in body), None, grid.usual_decimal)
    spellings: dict[str, str] = {}
    rows: list[ColourRow] = []
    for row in body:
        vertex, colours = vertex_in(row.at(columns.vertex)), _colours(row, columns)
        if vertex is None:
            if not colours or titles.SUM_WORDS.intersection(titles.words_of(str(row.filled[0]))):
                continue
            cell = quoted(row.at(columns.vertex))
            raise InputError(f"Row {row.number}: the graph has no vertex {cell}. Correct it, or delete the row.")
        if len(row.cells) > columns.width:
            raise InputError(f"Row {row.number} has more cells than there are columns. Give each colour a row.")
        typed = columns.weight_in(row)
        weight = None if is_blank(typed) else numbers.amount(typed, f"Row {row.number}, the weight")
        rows += [(vertex, spellings.setdefault(colour.casefold(), colour), weight) for colour in colours]
    if not rows:
        raise InputError("No row of the colouring gives a vertex of this graph a colour.")
    return rows


def _header(grid: Grid) -> tuple[_Columns, list[Row]] | None:
    """The columns, and the rows below their titles."""
    for place, row in enumerate(grid.rows[:_ROWS_SEARCHED]):
        keys = [titles.key(cell) for cell in row.cells]
        colours = [index for index, key in enumerate(keys) if key.rstrip(digits) in _COLOUR_TITLES]
        vertex = next((keys.index(title) for title in (*_VERTEX_TITLES, "") if title in keys), None)
        if colours and vertex is not None:
            weight = next((keys.index(title) for title in _WEIGHT_TITLES if title in keys), None)
            body = [below for below in grid.rows[place + 1 :] if below.cells != row.cells]
            return _Columns(vertex, colours, weight, len(keys)), body
    return None


def _label(cell: Cell) -> str:
    """Without what tells no two labels apart: a program may write 2 as 2.0 or 2e+00, and a person end with a stop."""
    text = unicodedata.normalize("NFKC", str(cell)).removesuffix(".")
    if _WRITTEN_AS_FLOAT.fullmatch(text) and float(text).is_integer():
        return str(int(float(text)))
    return text


def _colours(row: Row, columns: _Columns) -> list[str]:
    """A cell may list several. Spaces part only numbers, since 'light blue' is one colour."""
    cells = [_label(row.at(index)) for index in columns.colours if not is_blank(row.at(index))]
    cells = [cell for cell in cells if not _NO_VALUE.fullmatch(cell)]
    parts = (part.strip() for cell in cells for part in re.split(r"[,;+{}]|(?<=[0-9]) (?=[0-9])", cell))
    return [part for part in parts if part]


def unrounded(rows: Sequence[ColourRow]) -> list[ColourRow]:
    """With each weight of two or more decimals as the simple fraction that rounds to it, if there is one."""

    def meant(weight: Number | Fraction | None) -> Number | Fraction | None:
        if not isinstance(weight, float):
            return weight
        simple = exact(weight).limit_denominator(_LARGEST_DENOMINATOR_MEANT)
        is_rounded = any(round(simple, decimals) == exact(weight) for decimals in range(2, 17))
        return simple if is_rounded else weight

    return [(vertex, colour, meant(weight)) for vertex, colour, weight in rows]


def as_intervals(graph: ColoringInstance, rows: Iterable[ColourRow]) -> tuple[list[Piece], dict[float, str]]:
    """The colours side by side, each as long as the most that a vertex gets of it; and their names by their starts.

    A row without a weight takes the one that another row gives its colour, or else an equal part of its vertex's.
    """
    stated: dict[str, Fraction] = {}
    members: dict[str, dict[str, Fraction | None]] = {}
    for vertex, colour, weight in rows:
        amount = weight if weight is None or isinstance(weight, Fraction) else exact(weight)
        held = members.setdefault(colour, {})
        if held.get(vertex) not in (None, amount):
            raise InputError(f"Vertex {quoted(vertex)} has colour {quoted(colour)} twice, with different weights.")
        held[vertex] = amount
        if amount is not None:
            stated.setdefault(colour, amount)
    counts = Counter(vertex for held in members.values() for vertex in held)
    parts = {vertex.name: exact(vertex.weight) / max(1, counts[vertex.name]) for vertex in graph.vertices}

    pieces, names = [], {}
    start = Fraction(0)
    for colour in sorted(members, key=_numbers_first):
        ends = {
            vertex: start + (stated.get(colour, parts[vertex]) if amount is None else amount)
            for vertex, amount in members[colour].items()
        }
        pieces += [Piece(vertex, float(start), float(end)) for vertex, end in ends.items() if end > start]
        if max(ends.values()) > start:
            names[float(start)] = colour
            start = max(ends.values())
    return pieces, names


def _numbers_first(colour: str) -> tuple[bool, int, str]:
    """Those in their order, and then words as they came."""
    return (False, len(colour), colour) if colour.isdecimal() else (True, 0, "")
