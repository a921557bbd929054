"""METIS graphs: 'vertices edges [format [weights]]', then a line for each vertex, which may be empty."""

from itertools import dropwhile
from typing import NamedTuple

from rcsviz.formats.graphs.building import edge_weights_notice, without_loops
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.text import plain_count
from rcsviz.model import ColoringInstance, InputError, Vertex, limits


class _Header(NamedTuple):
    vertices: int
    edges: int
    form: int = 0  # 1 if each neighbour is followed by the edge's weight, plus 10 if lines start with weights
    weights: int = 1  # of each vertex, if it has any


def read_metis(text: str, options: ReadOptions) -> ColoringInstance:
    lines = [
        [plain_count(token, f"Line {number}") for token in line.split()]
        for number, line in enumerate(text.split("\n"), 1)
        if not line.startswith("%")
    ]
    first, *body = list(dropwhile(lambda numbers: not numbers, lines)) or [[]]
    header = _Header(*first) if 2 <= len(first) <= 4 else None
    if header is None or header.form not in (0, 1, 10, 11):
        raise InputError("A METIS file starts with the numbers of vertices and edges, and perhaps 1, 10 or 11.")
    limits.require_at_most(header.vertices, limits.TASKS, "vertices")
    weight_count = header.weights if header.form >= 10 else 0
    has_edge_weights = header.form % 10 == 1

    vertices = []
    arcs: set[tuple[int, int]] = set()
    for vertex in range(1, header.vertices + 1):
        numbers = body[vertex - 1] if vertex <= len(body) else []
        weights, neighbours = numbers[:weight_count], numbers[weight_count:]
        if has_edge_weights:
            neighbours = neighbours[::2]
        arcs.update((vertex, neighbour) for neighbour in neighbours)
        vertices.append((str(vertex), weights[0] if weights else 1))
    is_simple = all(tail != head and (head, tail) in arcs for tail, head in arcs)
    if any(body[header.vertices :]) or len(arcs) != 2 * header.edges or not is_simple:
        raise InputError(
            f"The METIS file must list each of its {header.edges} edges from both ends, on {header.vertices} lines."
        )
    edges = [(str(tail), str(head)) for tail, head in sorted(arcs) if tail < head]
    notices = [edge_weights_notice(header.edges)] if has_edge_weights else []
    return without_loops([Vertex(name, weight) for name, weight in vertices], edges, notices)
