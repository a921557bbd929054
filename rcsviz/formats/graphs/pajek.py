"""Pajek's .net files. networkx's reader needs a line for each vertex, and reads only one section of edges."""

import re

import networkx as nx

from rcsviz.formats.graphs.building import from_networkx
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.text import plain_count, token_lines
from rcsviz.model import ColoringInstance, InputError, limits
from rcsviz.model.errors import quoted


def read_pajek(text: str, options: ReadOptions) -> ColoringInstance:
    graph: nx.Graph[str] = nx.Graph()
    section = ""
    matrix_row = 0
    for line, tokens in token_lines(text, ("%",)):
        first, *rest = tokens
        if first.startswith("*"):
            section = first[1:].casefold()
            matrix_row = 0
            if section == "vertices" and not graph:
                size = plain_count(rest[0] if rest else "", f"Line {line}")
                limits.require_at_most(size, limits.TASKS, "vertices")
                graph.add_nodes_from(map(str, range(1, size + 1)))
        elif section == "vertices" and first in graph and rest:
            graph.nodes[first]["label"] = re.findall(r'"[^"]*"|\S+', " ".join(rest))[0].strip('"')
        elif section == "matrix":
            matrix_row += 1
            neighbours = [str(column) for column, entry in enumerate(tokens, 1) if entry.strip("0.")]
            _join(graph, str(matrix_row), neighbours, line)
        elif section in ("edges", "arcs"):
            _join(graph, first, rest[:1], line)
        elif section in ("edgeslist", "arcslist"):
            _join(graph, first, rest, line)
    return from_networkx(graph)


def _join(graph: "nx.Graph[str]", vertex: str, neighbours: list[str], line: int) -> None:
    for neighbour in neighbours:
        if vertex not in graph or neighbour not in graph:
            edge = quoted(f"{vertex} {neighbour}")
            raise InputError(f"Line {line}: the edge {edge} ends at no vertex of the file.")
        graph.add_edge(vertex, neighbour)
