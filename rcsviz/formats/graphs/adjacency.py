"""Graphs given by each vertex's neighbours: adjacency lists, METIS files and matrices."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rcsviz.formats.graphs.building import without_loops
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.tables.cell_numbers import Cell, is_number
from rcsviz.formats.tables.delimited import from_text
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.text import plain_count, token_lines
from rcsviz.model import ColoringInstance, InputError, Vertex, limits
from rcsviz.model.numbers import plural


def adjacency_lines(text: str) -> list[list[str]]:
    return [tokens for _, tokens in token_lines(re.sub("[:,;]", " ", text), ("#", "%"))]


def read_adjacency_list(text: str, options: ReadOptions) -> ColoringInstance:
    """On each line a vertex, then its neighbours."""
    lines = adjacency_lines(text)
    names = dict.fromkeys([*(line[0] for line in lines), *(name for line in lines for name in line)])
    limits.require_at_most(len(names), limits.TASKS, "vertices")
    return without_loops([Vertex(name) for name in names], [(line[0], other) for line in lines for other in line[1:]])


def read_metis(text: str, options: ReadOptions) -> ColoringInstance:
    """'vertices edges [format [weights]]', then a line for each vertex, which may be empty."""
    numbered = ((k, line.split()) for k, line in enumerate(text.split("\n"), 1) if not line.startswith("%"))
    lines = [(k, [plain_count(token, f"Line {k}") for token in tokens]) for k, tokens in numbered]
    lines = lines[next((k for k, (_, own) in enumerate(lines) if own), 0) :]
    if not lines or not 2 <= len(lines[0][1]) <= 4 or (*lines[0][1], 0)[2] not in (0, 1, 10, 11):
        raise InputError("A METIS file starts with the numbers of vertices and edges, and perhaps 1, 10 or 11.")
    size, announced, form, weights = (*lines[0][1], *(0, 1)[len(lines[0][1]) - 2 :])
    limits.require_at_most(size, limits.TASKS, "vertices")
    body = [own for _, own in lines[1:]] + [[]] * size
    skip, stride = weights * (form >= 10), 1 + form % 10
    arcs = {(v, u) for v, own in enumerate(body[:size], 1) for u in own[skip::stride]}
    if any(body[size:]) or len(arcs) != 2 * announced or any(a == b or (b, a) not in arcs for a, b in arcs):
        raise InputError(f"The METIS file must list each of its {announced} edges from both ends, on {size} lines.")
    vertices = [Vertex(str(v), own[0] if skip and own else 1) for v, own in enumerate(body[:size], 1)]
    notices = [f"Ignored the weights of {plural(announced, 'edge')}: only vertices have weights."] * (stride - 1)
    return without_loops(vertices, [(str(a), str(b)) for a, b in sorted(arcs) if a < b], notices)


class Matrix(NamedTuple):
    names: list[str]
    arcs: set[tuple[int, int]]
    is_labelled: bool
    is_weighted: bool

    @property
    def is_symmetric(self) -> bool:
        return all((b, a) in self.arcs for a, b in self.arcs)

    @property
    def is_evident(self) -> bool:
        """Whether it could hardly be another square table of numbers."""
        is_simple = self.is_symmetric and all(a != b for a, b in self.arcs)
        return self.is_labelled or (len(self.names) > 2 and is_simple) or (len(self.names) > 3 and not self.is_weighted)


def matrix_in(rows: Sequence[Row]) -> Matrix | None:
    """A square of numbers, perhaps with the vertices' names above it, or above and beside it."""
    if len(rows) < 2 or max(len(row.cells) for row in rows) < len(rows) - 1:
        return None
    top, size = [str(cell) for cell in rows[0].cells], len(rows) - 1
    body: list[Sequence[Cell]]
    labelled = size > 1 and top[-size:] == [str(row.cells[0]) for row in rows[1:]] and len(set(top[-size:])) == size
    if (
        labelled
        and (len(top) == size or top[0] not in top[1:])
        and (not top[0].isdigit() or (size > 2 and {len(row.cells) for row in rows[1:]} == {size + 1}))
    ):
        names, body = top[-size:], [row.cells[1:] for row in rows[1:]]
    elif all(len(row.filled) == len(rows) for row in rows):
        names, body, labelled = [str(k + 1) for k in range(len(rows))], [row.cells for row in rows], False
    elif all(len(row.cells) == size for row in rows) and len(set(top)) == size:
        names, body, labelled = top, [row.cells for row in rows[1:]], False
    else:
        return None
    cells = {cell for own in body for cell in own}
    if any(len(own) > len(names) for own in body) or not all(is_number(c) or c in ("", "-", "x", "X") for c in cells):
        return None
    nothing = {cell for cell in cells if re.fullmatch(r"-?[0.,]*(e[+-]?0+)?", str(cell))}
    arcs = {(a, b) for a, own in enumerate(body) for b, cell in enumerate(own) if cell not in nothing}
    is_weighted = not all(re.fullmatch(r"[xX]|1([.,]0*)?(e\+0+)?", str(cell)) for cell in cells - nothing)
    return Matrix(names, arcs, labelled, is_weighted)


def graph_of(matrix: Matrix | None) -> ColoringInstance:
    if matrix is None:
        raise InputError("An adjacency matrix needs as many rows as columns, and a number in each cell.")
    notices = ["Every entry other than 0 is an edge; its size is ignored."] if matrix.is_weighted else []
    if not matrix.is_symmetric:
        notices.append("The matrix is not symmetric. An entry in either direction makes an edge.")
    edges = [(matrix.names[a], matrix.names[b]) for a, b in sorted(matrix.arcs)]
    return without_loops([Vertex(name) for name in matrix.names], edges, notices)


def read_matrix(text: str, options: ReadOptions) -> ColoringInstance:
    return graph_of(matrix_in(from_text(re.sub(r"(?m)^#.*$", "", text), aligned=False).rows))
