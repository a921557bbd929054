"""What all graph readers share: dropping loops with a notice, and graphs from networkx."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from rcsviz.formats.text import plain_number, tidy
from rcsviz.model import ColoringInstance, Vertex, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural

if TYPE_CHECKING:
    import networkx as nx


def without_loops(
    vertices: Sequence[Vertex], edges: Sequence[tuple[str, str]], notices: Iterable[str] = ()
) -> ColoringInstance:
    looped = list(dict.fromkeys(first for first, second in edges if first == second))
    notices = list(notices)
    if looped:
        where = ", ".join(f"vertex {name}" for name in looped[:5])
        if len(looped) > 5:
            where += " and others"
        notices.append(f"Ignored {plural(len(looped), 'loop')}, at {where}.")
        edges = [(first, second) for first, second in edges if first != second]
    return ColoringInstance(vertices, edges, notices=tuple(notices))


def edge_weights_notice(count: int) -> str:
    return f"Ignored the weights of {plural(count, 'edge')}: only vertices have weights."


def from_networkx(graph: "nx.Graph[Any]") -> ColoringInstance:
    """Reads the node attributes `weight`, `x` and `y` (or `pos`), `radius`, and `label` if all are distinct."""
    limits.require_at_most(len(graph), limits.TASKS, "vertices")
    limits.require_at_most(graph.number_of_edges(), limits.EDGES, "edges")
    defaults = graph.graph.get("node_default")
    if not isinstance(defaults, dict):
        defaults = {}
    attributes = {}
    for node, data in graph.nodes(data=True):
        attributes[node] = {str(name).casefold(): value for name, value in (defaults | data).items()}
    names = {node: tidy(str(data.get("label", node))) for node, data in attributes.items()}
    if len(set(names.values()) - {""}) < len(names):
        names = {node: str(node) for node in graph}
    notices = []
    if graph.is_directed():
        notices.append(f"Ignored the direction of {plural(graph.number_of_edges(), 'edge')}.")
    if weighted := sum("weight" in data for *_, data in graph.edges(data=True)):
        notices.append(edge_weights_notice(weighted))
    vertices = [_vertex(names[node], data) for node, data in attributes.items()]
    return without_loops(vertices, [(names[first], names[second]) for first, second in graph.edges()], notices)


def _vertex(name: str, data: Mapping[str, Any]) -> Vertex:
    fields = {field: data[field] for field in ("weight", "x", "y", "radius") if field in data}
    position = data.get("pos")
    if isinstance(position, Collection) and not isinstance(position, str | dict) and len(position) == 2:
        fields["x"], fields["y"] = position
    for field, value in fields.items():
        if isinstance(value, str):
            fields[field] = plain_number(value.strip(), f"Vertex {quoted(name)}, {field}")
    if "x" not in fields or "y" not in fields:
        fields = {"weight": fields.get("weight", 1)}
    return Vertex(name, **fields)
