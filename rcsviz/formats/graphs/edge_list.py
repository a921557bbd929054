"""Edge lists: two vertex names on a line, or one for a vertex without edges."""

import re
from collections.abc import Sequence

from rcsviz.formats.graphs.building import without_loops
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.tables import sources
from rcsviz.formats.tables.cell_numbers import Cell, is_number
from rcsviz.formats.tables.columns import key
from rcsviz.model import ColoringInstance, InputError, Vertex, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural

_HEADERS = {
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("node1", "node2"),
    ("vertex1", "vertex2"),
    ("fromnodeid", "tonodeid"),
}


def is_header(cells: Sequence[Cell]) -> bool:
    ends = tuple(key(cell) for cell in cells[:2])
    return ends in _HEADERS or ends[::-1] in _HEADERS


def read_edge_list(text: str, options: ReadOptions) -> ColoringInstance:
    # networkx ends each line with a dict of attributes.
    text = re.sub(r"(?m)^[ \t]*[#%].*$| \{\}$", "", text)
    text = re.sub(r"(?m) \{'[^{\n]*\}$", " 0", text)
    limits.require_at_most(len(re.findall(r"\S\s*\n", text[: 12 * limits.EDGES])), limits.EDGES, "edges")
    return edges_from(sources.from_text(text, limits.EDGES).rows)


def edges_from(rows: list[sources.Row]) -> ColoringInstance:
    header = next((place for place, row in enumerate(rows[:10]) if is_header(row.cells)), None)
    columns = 3 if header is None else len(rows[header].cells)
    rows = rows if header is None else rows[header + 1 :]
    numbered = len(rows) > 2 and all(is_number(cell) for row in rows[1:50] for cell in row.cells)
    if header is None and numbered and not any(map(is_number, rows[0].cells)):
        raise InputError(f"Line {rows[0].number} looks like a header. Name its columns 'source' and 'target'.")
    names: dict[str, str] = {}
    edges = []
    attributes = 0
    for number, cells in rows:
        if len(cells) > columns or "" in cells[:2] or (header is None and len(cells) == 3 and not is_number(cells[2])):
            raise InputError(f"Line {number}: expected two vertices, found {quoted(' '.join(map(str, cells)))}.")
        ends = [names.setdefault(name, name) for name in map(str, cells[:2])]
        limits.require_at_most(len(names), limits.TASKS, "vertices")
        if len(ends) == 2:
            edges.append((ends[0], ends[1]))
        attributes += len(cells) > 2
    notices = [f"Ignored the weights or attributes of {plural(attributes, 'edge')}."] if attributes else []
    if header is None and edges and not any(map(is_number, edges[0])):
        notices.append(f"There is no header 'source, target', so line {rows[0].number} is read as an edge too.")
    return without_loops([Vertex(name) for name in names], edges, notices)
