"""Edge lists: two vertex names on a line, or one for a vertex without edges."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rcsviz.formats.graphs.building import without_loops
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.tables.cell_numbers import Cell, is_number
from rcsviz.formats.tables.delimited import from_text
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.titles import key, numbers_rows
from rcsviz.formats.text import plain_count, token_lines
from rcsviz.model import ColoringInstance, InputError, Vertex, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural

_HEADERS = (
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("node1", "node2"),
    ("vertex1", "vertex2"),
    ("fromnodeid", "tonodeid"),
)


class Header(NamedTuple):
    place: int
    ends: tuple[int, int]  # columns


def find_header(rows: Sequence[Sequence[Cell]]) -> Header | None:
    """The two titles come first, or after a column that numbers the rows."""
    for place, cells in enumerate(rows[:10]):
        for first in (0, 1) if cells and numbers_rows(str(cells[0])) else (0,):
            ends = tuple(key(cell) for cell in cells[first : first + 2])
            if ends in _HEADERS or ends[::-1] in _HEADERS:
                return Header(place, (first, first + 1))
    return None


def read_edge_list(text: str, options: ReadOptions) -> ColoringInstance:
    # A line such as '#red,blue' is an edge if it has commas like the others, or if '#red' is a vertex elsewhere.
    tags = set(re.findall(r"(?<=[^\s#%][ ,;\t])[#%][^\s,;]+", text)) if "#" in text or "%" in text else set()

    def unless_comment(line: re.Match[str]) -> str:
        is_edge = line[1] in tags or (
            re.fullmatch(r"[#%]\w+[,;]\S+", line[0]) and not find_header([re.split("[,;]", line[0])])
        )
        return line[0] if is_edge else ""

    text = re.sub(r"(?m)^[ \t]*([#%][^\s,;]*).*$", unless_comment, text)
    text = re.sub(r"(?m) \{\}$", "", text)  # networkx ends each line with a dict of attributes
    text = re.sub(r"(?m) \{'[^{\n]*\}$", " 0", text)
    limits.require_at_most(len(re.findall(r"\S\s*\n", text[: 12 * limits.EDGES])), limits.EDGES, "edges")
    return edges_from(from_text(text, limits.EDGES + 100, aligned=False).rows)


def edges_from(rows: list[Row], vertices: Sequence[str] = ()) -> ColoringInstance:
    header = find_header([row.cells for row in rows[:10]])
    columns = 3 if header is None else len(rows[header.place].cells)
    first, rows = (0, rows) if header is None else (header.ends[0], rows[header.place + 1 :])
    numbered = len(rows) > 2 and all(is_number(cell) for row in rows[1:50] for cell in row.cells)
    if header is None and numbered and not any(map(is_number, rows[0].cells)):
        raise InputError(f"Line {rows[0].number} looks like a header. Name its columns 'source' and 'target'.")
    names = {name: name for name in vertices}
    edges = []
    attributes = 0
    for number, cells, _ in rows:
        pair = cells[first : first + 2]
        if len(cells) > columns or "" in pair or (header is None and len(cells) == 3 and not is_number(cells[2])):
            raise InputError(f"Line {number}: expected two vertices, found {quoted(' '.join(map(str, cells)))}.")
        ends = [names.get(name) or names.setdefault(name, _whole(name)) for name in map(str, pair)]
        limits.require_at_most(len(names), 2 * limits.TASKS, "vertices")
        if len(ends) == 2:
            edges.append((ends[0], ends[1]))
        attributes += len(cells) > first + 2
    notices = [f"Ignored the weights or attributes of {plural(attributes, 'edge')}."] if attributes else []
    if header is None and edges and not any(map(is_number, edges[0])):
        notices.append(f"There is no header 'source, target', so line {rows[0].number} is read as an edge too.")
    if twin := next((name for name, whole in names.items() if name != whole and whole in names), None):
        notices.append(f"Numbers such as {twin} and {names[twin]} name the same vertex.")
    return without_loops([Vertex(name) for name in dict.fromkeys(names.values())], edges, notices)


def _whole(name: str) -> str:
    """A table with gaps writes the vertex 2 as 2.0."""
    return re.sub(r"^([0-9]+)\.0+$", r"\1", name)


def read_counted_edges(text: str, options: ReadOptions) -> ColoringInstance:
    """The number of vertices and perhaps of edges, on one line or two; then numbered edges. Matrix Market is one."""
    rows = [Row(line, list(tokens)) for line, tokens in token_lines(text.replace(",", " "), ("#", "%"))]
    counts = 2 if [len(row.cells) for row in rows[:2]] == [1, 1] else 1
    size = plain_count(str(rows[0].cells[0]), f"Line {rows[0].number}") if rows else 0
    limits.require_at_most(size, limits.TASKS, "vertices")
    used = {str(cell) for row in rows[counts:] for cell in row.cells[:2]}
    first = 0 if "0" in used else 1
    vertices = [str(k) for k in range(first, first + size)]
    is_numbered = used <= set(vertices)
    graph = edges_from(rows[counts:], vertices if is_numbered else ())
    notices = (
        () if text.startswith("%%") else ("The count at the top is no edge. If it is one, give the format 'edges'.",)
    )
    return replace(graph, notices=(*notices, *graph.notices))
