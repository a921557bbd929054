"""Adding a vertex where somebody clicked."""

from dataclasses import replace
from itertools import count

from rcsviz.model import ColoringInstance, Vertex


def with_vertex(graph: ColoringInstance, x: float, y: float, radius: float | None = None) -> ColoringInstance:
    """With a `radius` it is a disk, and all adjacency comes from overlaps."""
    name = next(str(number) for number in count(len(graph.vertices) + 1) if str(number) not in graph.names)
    vertex = Vertex(name, 1, float(f"{x:.6g}"), float(f"{y:.6g}"), radius)
    edges = graph.edge_names if radius is None else None
    return replace(graph, vertices=[*graph.vertices, vertex], edges=edges)
