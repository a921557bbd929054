"""Edge lists: two vertex names on a line, or one for a vertex without edges."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rcsviz.formats.graphs import enrolments
from rcsviz.formats.graphs.building import without_loops
from rcsviz.formats.graphs.notations import Pair, pairs_in
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.tables.cell_numbers import Cell, is_number
from rcsviz.formats.tables.delimited import from_text
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.titles import key, numbers_rows
from rcsviz.formats.text import plain_count, tidy, token_lines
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
    place: int  # among the rows
    first_column: int  # of the two with an edge's ends


def find_header(rows: Sequence[Sequence[Cell]]) -> Header | None:
    """The two titles come first, or after a column that numbers the rows."""
    for place, cells in enumerate(rows[:10]):
        if _name_ends(cells[:2]):
            return Header(place, 0)
        if _name_ends(cells[1:3]) and numbers_rows(str(cells[0])):
            return Header(place, 1)
    return None


def _name_ends(titles: Sequence[Cell]) -> bool:
    keys = tuple(map(key, titles))
    return keys in _HEADERS or keys[::-1] in _HEADERS


def read_edge_list(text: str, options: ReadOptions) -> ColoringInstance:
    if pairs := pairs_in(text):
        return _from_pairs(pairs)
    text = _without_comments(text)
    # networkx ends each line with a dict of attributes. One that is not empty counts as a weight.
    text = re.sub(r"(?m) \{\}$", "", text)
    text = re.sub(r"(?m) \{'[^{\n]*\}$", " 0", text)
    limits.require_at_most(len(re.findall(r"\S\s*\n", text[: 12 * limits.EDGES])), limits.EDGES, "edges")
    return edges_from(from_text(text, limits.EDGES + 100, aligned=False).rows)


def _from_pairs(pairs: Sequence[Pair]) -> ColoringInstance:
    edges = [(_whole(tidy(pair.first)), _whole(tidy(pair.second))) for pair in pairs]
    names = dict.fromkeys(name for edge in edges for name in edge)
    limits.require_at_most(len(names), limits.TASKS, "vertices")
    notices = _attribute_notices(sum(pair.has_attributes for pair in pairs))
    return without_loops([Vertex(name) for name in names], edges, notices)


def _without_comments(text: str) -> str:
    """A line such as '#red,blue' is an edge if it has commas like the others, or if '#red' is a vertex elsewhere."""
    if "#" not in text and "%" not in text:
        return text
    tags = set(re.findall(r"(?<=[^\s#%][ ,;\t])[#%][^\s,;]+", text))

    def unless_comment(match: re.Match[str]) -> str:
        line, first_word = match[0], match[1]
        is_delimited = re.fullmatch(r"[#%]\w+[,;]\S+", line) and not find_header([re.split("[,;]", line)])
        return line if first_word in tags or is_delimited else ""

    return re.sub(r"(?m)^[ \t]*([#%][^\s,;]*).*$", unless_comment, text)


def edges_from(rows: list[Row], vertices: Sequence[str] = ()) -> ColoringInstance:
    """Without a header, a row may have only a weight after its two vertices."""
    head = [row.cells for row in rows[:10]]
    header = find_header(head)
    if header is None and (enrolled := enrolments.find_header(head)):
        rows = [Row(row.number, [row.at(enrolled.student), row.at(enrolled.courses[0])]) for row in rows]
        header = Header(enrolled.place, 0)
    if header is None:
        _refuse_unknown_header(rows)
        first, width, body = 0, 3, rows
    else:
        first, width, body = header.first_column, len(rows[header.place].cells), rows[header.place + 1 :]
    names = {name: name for name in vertices}  # of each spelling, the vertex
    edges = []
    attributes = 0
    for number, cells, *_ in body:
        spellings = _unbracketed(list(map(str, cells[first : first + 2])))
        has_third_name = header is None and len(cells) == 3 and not is_number(cells[2])
        if len(cells) > width or "" in spellings or has_third_name:
            raise InputError(f"Line {number}: expected two vertices, found {quoted(' '.join(map(str, cells)))}.")
        for spelling in spellings:
            if spelling not in names:
                names[spelling] = _whole(spelling)
                limits.require_at_most(len(names), 2 * limits.TASKS, "vertices")
        if len(spellings) == 2:
            edges.append((names[spellings[0]], names[spellings[1]]))
        if len(cells) > first + 2:
            attributes += 1
    notices = _attribute_notices(attributes)
    if header is None and edges and not any(map(is_number, edges[0])):
        notices.append(f"There is no header 'source, target', so line {rows[0].number} is read as an edge too.")
    if header is None and not vertices and _may_be_enrolments(edges):
        notices.append(
            "No name stands in both columns, so the graph is bipartite. If these are students and their courses, "
            "pass --format enrolments: then courses conflict if they share a student."
        )
    if twins := [spelling for spelling, name in names.items() if spelling != name and name in names]:
        notices.append(f"Numbers such as {twins[0]} and {names[twins[0]]} name the same vertex.")
    return without_loops([Vertex(name) for name in dict.fromkeys(names.values())], edges, notices)


def _may_be_enrolments(edges: Sequence[tuple[str, str]]) -> bool:
    """Some student takes two courses, and no student is a course."""
    students = {student for student, _ in edges}
    return 1 < len(students) < len(edges) and not any(course in students for _, course in edges)


def _unbracketed(ends: list[str]) -> list[str]:
    """Under a header or in a spreadsheet, (1, 2) is split into two cells with a bracket each."""
    if len(ends) < 2 or not ends[0].startswith(("(", "[", "（")):
        return ends
    match = re.fullmatch(r"[(\[（]([^()\[\]]+)\n([^()\[\]]+)[)\]）]", "\n".join(ends))
    return [end.strip("'\" ") for end in match.groups()] if match else ends


def _refuse_unknown_header(rows: Sequence[Row]) -> None:
    is_numbered = len(rows) > 2 and all(is_number(cell) for row in rows[1:50] for cell in row.cells)
    if is_numbered and not any(map(is_number, rows[0].cells)):
        raise InputError(f"Line {rows[0].number} looks like a header. Name its columns 'source' and 'target'.")


def _attribute_notices(count: int) -> list[str]:
    return [f"Ignored the weights or attributes of {plural(count, 'edge')}."] if count else []


def _whole(name: str) -> str:
    """A table with gaps writes the vertex 2 as 2.0."""
    return re.sub(r"^([0-9]+)\.0+$", r"\1", name)


def read_counted_edges(text: str, options: ReadOptions) -> ColoringInstance:
    """The number of vertices and perhaps of edges, on one line or two; then numbered edges. Matrix Market is one."""
    rows = [Row(line, list(tokens)) for line, tokens in token_lines(text.replace(",", " "), ("#", "%"))]
    size = plain_count(str(rows[0].cells[0]), f"Line {rows[0].number}") if rows else 0
    limits.require_at_most(size, limits.TASKS, "vertices")
    counts_take_two_lines = [len(row.cells) for row in rows[:2]] == [1, 1]
    body = rows[2:] if counts_take_two_lines else rows[1:]
    used = {str(cell) for row in body for cell in row.cells[:2]}
    first = 0 if "0" in used else 1
    vertices = [str(number) for number in range(first, first + size)]
    graph = edges_from(body, vertices if used <= set(vertices) else ())
    if text.startswith("%%"):
        return graph
    notice = "The count at the top is no edge. If it is one, give the format 'edges'."
    return replace(graph, notices=(notice, *graph.notices))
