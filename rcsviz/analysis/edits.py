"""Changes to the structure of a graph or a project. Each returns a changed copy."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from rcsviz.model import ColoringInstance, InputError, ResourceInstance, Vertex
from rcsviz.model.precedences import Precedence


def edge_names(graph: ColoringInstance) -> list[tuple[str, str]]:
    return [(graph.names[a], graph.names[b]) for a, b in graph.pairs.tolist()]


def with_edge_toggled(graph: ColoringInstance, a: str, b: str) -> ColoringInstance:
    """Disks become a plain graph, since their overlaps no longer are its edges."""
    if a == b:
        raise InputError("An edge needs two different vertices.")
    edges = [edge for edge in edge_names(graph) if set(edge) != {a, b}]
    vertices = [replace(vertex, radius=None) for vertex in graph.vertices]
    return replace(graph, vertices=vertices, edges=edges if len(edges) < len(graph.pairs) else [*edges, (a, b)])


def with_vertex(graph: ColoringInstance, x: float, y: float, radius: float | None = None) -> ColoringInstance:
    """With a `radius` it is a disk, and all adjacency comes from overlaps."""
    name = next(str(k) for k in count(len(graph.vertices) + 1) if str(k) not in graph.names)
    vertex = Vertex(name, 1, float(f"{x:.6g}"), float(f"{y:.6g}"), radius)
    return replace(graph, vertices=[*graph.vertices, vertex], edges=None if radius is not None else edge_names(graph))


def with_links_toggled(instance: ResourceInstance, links: Sequence[Precedence]) -> ResourceInstance:
    """Those that it has are dropped, and the others added."""
    waits = dict(instance.all_waits)
    for link in links:
        if link in waits:
            del waits[link]
        else:
            waits[link] = 0
    return instance.with_links(waits)
