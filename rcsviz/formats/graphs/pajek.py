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
    section, matrix_row = "", 0
    for line, tokens in token_lines(text, ("%",)):
        others: list[str] = []
        if tokens[0].startswith("*"):
            section, matrix_row = tokens[0][1:].casefold(), 0
            if section == "vertices" and not graph:
                size = plain_count("".join(tokens[1:2]), f"Line {line}")
                limits.require_at_most(size, limits.TASKS, "vertices")
                graph.add_nodes_from(str(k) for k in range(1, size + 1))
        elif section == "vertices" and tokens[0] in graph and len(tokens) > 1:
            graph.nodes[tokens[0]]["label"] = re.findall(r'"[^"]*"|\S+', " ".join(tokens[1:]))[0].strip('"')
        elif section == "matrix":
            matrix_row += 1
            tokens, others = [str(matrix_row)], [str(k) for k, entry in enumerate(tokens, 1) if entry.strip("0.")]
        elif section in ("edges", "arcs", "edgeslist", "arcslist"):
            others = tokens[1:] if section.endswith("list") else tokens[1:2]
        for other in others:
            if tokens[0] not in graph or other not in graph:
                raise InputError(
                    f"Line {line}: the edge {quoted(f'{tokens[0]} {other}')} ends at no vertex of the file."
                )
            graph.add_edge(tokens[0], other)
    return from_networkx(graph)
