"""Changes to the structure of a graph or a project. Each returns a changed copy."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from rcsviz.model import ColoringInstance, InputError, ResourceInstance, Vertex
from rcsviz.model.coloring import EDGES
from rcsviz.model.precedences import LINKS, Precedence


def with_edge_toggled(graph: ColoringInstance, a: str, b: str) -> ColoringInstance:
    if a == b:
        raise InputError("An edge needs two different vertices.")
    return graph.with_toggled(EDGES, [(a, b)])


def with_vertex(graph: ColoringInstance, x: float, y: float, radius: float | None = None) -> ColoringInstance:
    """With a `radius` it is a disk, and all adjacency comes from overlaps."""
    name = next(str(number) for number in count(len(graph.vertices) + 1) if str(number) not in graph.names)
    vertex = Vertex(name, 1, float(f"{x:.6g}"), float(f"{y:.6g}"), radius)
    edges = graph.edge_names if radius is None else None
    return replace(graph, vertices=[*graph.vertices, vertex], edges=edges)


def with_links_toggled(instance: ResourceInstance, links: Sequence[Precedence]) -> ResourceInstance:
    return instance.with_toggled(LINKS, links)
