"""Adjacency matrices: a square of numbers, perhaps with the vertices' names above it, or above and beside it."""

import re
from collections.abc import Sequence
from itertools import dropwhile
from typing import NamedTuple

from rcsviz.formats.graphs.building import without_loops
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.tables.cell_numbers import Cell, is_number
from rcsviz.formats.tables.delimited import from_text
from rcsviz.formats.tables.grid import Row
from rcsviz.model import ColoringInstance, InputError, Vertex

_NO_EDGE = re.compile(r"-?[0.,]*(e[+-]?0+)?")
_PLAIN_EDGE = re.compile(r"[xX]|1([.,]0*)?(e\+0+)?")


class Matrix(NamedTuple):
    names: list[str]
    arcs: set[tuple[int, int]]
    is_labelled: bool  # with the same names above and beside it
    is_weighted: bool

    @property
    def is_symmetric(self) -> bool:
        return all((column, row) in self.arcs for row, column in self.arcs)

    @property
    def is_evident(self) -> bool:
        """Whether it could hardly be another square table of numbers."""
        is_simple = self.is_symmetric and all(row != column for row, column in self.arcs)
        return self.is_labelled or (len(self.names) > 2 and is_simple) or (len(self.names) > 3 and not self.is_weighted)


def read_matrix(text: str, options: ReadOptions) -> ColoringInstance:
    return graph_of(matrix_in(from_text(re.sub(r"(?m)^#.*$", "", text), aligned=False).rows))


def matrix_in(rows: Sequence[Row]) -> Matrix | None:
    rows = list(dropwhile(_is_title, rows))
    if len(rows) < 2 or max(len(row.cells) for row in rows) < len(rows) - 1:
        return None
    top, below = [str(cell) for cell in rows[0].cells], rows[1:]
    if _has_names_on_both_sides(top, below):
        return _matrix(top[-len(below) :], [row.cells[1:] for row in below], is_labelled=True)
    if all(len(row.filled) == len(rows) for row in rows):
        names = [str(number) for number in range(1, len(rows) + 1)]
        return _matrix(names, [row.cells for row in rows], is_labelled=False)
    if all(len(row.cells) == len(below) for row in rows) and len(set(top)) == len(top):
        return _matrix(top, [row.cells for row in below], is_labelled=False)
    return None


def _is_title(row: Row) -> bool:
    return len(row.cells) == 1 and not is_number(row.cells[0])


def _has_names_on_both_sides(top: list[str], below: Sequence[Row]) -> bool:
    size = len(below)
    names = [str(row.cells[0]) for row in below]
    if size < 2 or top[-size:] != names or len(set(names)) < size:
        return False
    if len(top) > size and top[0] in top[1:]:  # a corner that is no title
        return False
    # Numbers can agree by chance, so they need a square that is full and not tiny.
    return not top[0].isdigit() or (size > 2 and all(len(row.cells) == size + 1 for row in below))


def _matrix(names: list[str], entries: Sequence[Sequence[Cell]], *, is_labelled: bool) -> Matrix | None:
    distinct = {cell for cells in entries for cell in cells}
    if any(len(cells) > len(names) for cells in entries):
        return None
    if not all(is_number(cell) or cell in ("", "-", "x", "X") for cell in distinct):
        return None
    edges = {cell for cell in distinct if not _NO_EDGE.fullmatch(str(cell))}
    arcs = {(row, column) for row, cells in enumerate(entries) for column, cell in enumerate(cells) if cell in edges}
    is_weighted = not all(_PLAIN_EDGE.fullmatch(str(cell)) for cell in edges)
    return Matrix(names, arcs, is_labelled, is_weighted)


def graph_of(matrix: Matrix | None) -> ColoringInstance:
    if matrix is None:
        raise InputError("An adjacency matrix needs as many rows as columns, and a number in each cell.")
    notices = []
    if matrix.is_weighted:
        notices.append("Every entry other than 0 is an edge; its size is ignored.")
    if not matrix.is_symmetric:
        notices.append("The matrix is not symmetric. An entry in either direction makes an edge.")
    edges = [(matrix.names[row], matrix.names[column]) for row, column in sorted(matrix.arcs)]
    return without_loops([Vertex(name) for name in matrix.names], edges, notices)
