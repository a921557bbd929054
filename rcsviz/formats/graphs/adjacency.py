"""Adjacency lists: on each line a vertex, then its neighbours."""

import re

from rcsviz.formats.graphs.building import without_loops
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.text import token_lines
from rcsviz.model import ColoringInstance, Vertex, limits


def adjacency_lines(text: str) -> list[list[str]]:
    return [tokens for _, tokens in token_lines(re.sub("[:,;]", " ", text), ("#", "%"))]


def read_adjacency_list(text: str, options: ReadOptions) -> ColoringInstance:
    lines = adjacency_lines(text)
    edges = [(vertex, neighbour) for vertex, *neighbours in lines for neighbour in neighbours]
    names = dict.fromkeys([*(line[0] for line in lines), *(neighbour for _, neighbour in edges)])
    limits.require_at_most(len(names), limits.TASKS, "vertices")
    return without_loops([Vertex(name) for name in names], edges)
