"""The formats that networkx reads, once their size is known to be safe."""

import io
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element, tostring

import networkx as nx
from defusedxml import ElementTree

from rcsviz.formats.graphs.building import from_networkx
from rcsviz.formats.options import ReadOptions
from rcsviz.model import ColoringInstance, InputError, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural


def read_graph6(text: str, options: ReadOptions) -> ColoringInstance:
    """Also sparse6, which starts with a colon."""
    first, *further = re.sub(">>(graph|sparse)6<<", "", text).split() or [""]
    is_sparse = first.startswith(":")
    code = first.removeprefix(":")
    if not re.fullmatch("[?-~]+", code):
        raise InputError("Line 1 is not graph6: that uses only the characters from ? to ~.")
    size, body = _graph6_size(code)
    limits.require_at_most(size, limits.TASKS, "vertices")
    if is_sparse:
        most_edges = 6 * len(code) // (size.bit_length() + 1)
    else:
        most_edges = sum(body.count(character) * _six_bits(character).bit_count() for character in set(body))
    limits.require_at_most(most_edges, limits.EDGES, "edges")
    parse: Any = nx.from_sparse6_bytes if is_sparse else nx.from_graph6_bytes
    graph = _parsed(lambda: parse(first.encode()), "graph6")
    if further:
        graph = _with_notice(graph, f"Read the first graph and ignored {plural(len(further), 'further graph')}.")
    return graph


def _six_bits(character: str) -> int:
    return ord(character) - ord("?")


def _graph6_size(code: str) -> tuple[int, str]:
    """The number of vertices, and the rest. A tilde announces three digits for it, and two announce six."""
    if code.startswith("~~"):
        digits, body = code[2:8], code[8:]
    elif code.startswith("~"):
        digits, body = code[1:4], code[4:]
    else:
        digits, body = code[0], code[1:]
    size = 0
    for digit in digits:
        size = 64 * size + _six_bits(digit)
    return size, body


def _with_notice(graph: ColoringInstance, notice: str) -> ColoringInstance:
    return replace(graph, notices=(*graph.notices, notice))


def _safe_xml(text: str, what: str) -> str:
    if "<!ENTITY" in text:
        raise InputError(f"The {what} file declares XML entities, which rcsviz does not expand. Write them out.")
    limits.require_at_most(len(re.findall(r"<node\b", text)), limits.TASKS, "vertices")
    limits.require_at_most(len(re.findall(r"<edge\b", text)), limits.EDGES, "edges")
    return re.sub(r"^\s*<\?xml[^>]*>", "", text)


def read_graphml(text: str, options: ReadOptions) -> ColoringInstance:
    # networkx warns of ports and untyped keys, and silencing a warning would change the filters of every thread.
    body = re.sub(r"</?port\b[^>]*>", "", _safe_xml(text, "GraphML"))
    body = re.sub(r"<key\b(?![^>]*(attr|yfiles)\.type)", '<key attr.type="string"', body)
    graph_count = len(re.findall(r"<graph\b", body))
    groups: list[Element] = []

    def flattened() -> "nx.Graph[Any]":
        if graph_count == 1:
            return nx.parse_graphml(body)
        root = ElementTree.fromstring(body)
        groups.extend(_hoist_groups(root.findall("{*}graph")[0]))
        return nx.parse_graphml(tostring(root, encoding="unicode"))

    graph = _parsed(flattened, "GraphML")
    if groups:
        graph = _with_notice(graph, f"Read the vertices inside {plural(len(groups), 'group')} like the others.")
    if further := graph_count - 1 - len(groups):
        graph = _with_notice(graph, f"The file holds {plural(further, 'further graph')}; the first was read.")
    return graph


def _hoist_groups(graph: Element) -> list[Element]:
    """Move all nested vertices and edges to the top. A group stays a vertex only if an edge ends at it."""
    nodes, edges = graph.findall(".//{*}node"), graph.findall(".//{*}edge")
    groups = [node for node in nodes if node.find("{*}graph") is not None]
    ends = {edge.get(side) for edge in edges for side in ("source", "target")}
    for group in groups:
        group[:] = group.findall("{*}data")
        group.attrib.pop("yfiles.foldertype", None)
    bare = {group for group in groups if group.get("id") not in ends}
    graph[:] = [*(node for node in nodes if node not in bare), *edges]
    return groups


def read_gexf(text: str, options: ReadOptions) -> ColoringInstance:
    # networkx knows the format only by the addresses of its own versions.
    body = re.sub(r'xmlns="[^"]*gexf[^"]*"', 'xmlns="http://www.gexf.net/1.2draft"', _safe_xml(text, "GEXF"), count=1)
    return _parsed(lambda: nx.read_gexf(io.BytesIO(body.encode()), version="1.2draft"), "GEXF")


def read_leda(text: str, options: ReadOptions) -> ColoringInstance:
    limits.require_at_most(text.count("|{"), limits.TASKS + limits.EDGES, "vertices and edges")
    return _parsed(lambda: nx.parse_leda(text), "LEDA")


def from_graph_document(document: dict[str, Any]) -> ColoringInstance:
    """Node-link JSON as networkx and d3 write it, networkx's adjacency JSON, or Cytoscape's."""
    graph = _parsed(lambda: _graph_in(document), "node-link JSON")
    if len(graph.names) > len(document.get("nodes", graph.names)):
        raise InputError(f"An edge ends at {quoted(graph.names[-1])}, which is not among the nodes. Add it there.")
    return graph


def _graph_in(document: dict[str, Any]) -> "nx.Graph[Any]":
    if "elements" in document:
        parts = {part: [entry["data"] for entry in document["elements"].get(part, [])] for part in ("nodes", "edges")}
        return nx.node_link_graph(parts, multigraph=False, edges="edges")
    limits.require_at_most(len(document["nodes"]), limits.TASKS, "vertices")
    if "adjacency" in document:
        return nx.adjacency_graph(document)
    nodes = [node if isinstance(node, dict) else {"id": node} for node in document["nodes"]]
    edges = document.get("links", document.get("edges", []))
    edges = [edge if isinstance(edge, dict) else {"source": edge[0], "target": edge[1]} for edge in edges]
    by_name = all("id" not in node for node in nodes) and any(isinstance(edge["source"], str) for edge in edges)
    data = {"directed": document.get("directed", False), "nodes": nodes, "edges": edges}
    return nx.node_link_graph(data, multigraph=False, name="name" if by_name else "id", edges="edges")


def read_gml(text: str, options: ReadOptions) -> ColoringInstance:
    limits.require_at_most(len(re.findall(r"\bnode\s*\[", text)), limits.TASKS, "vertices")
    limits.require_at_most(len(re.findall(r"\bedge\s*\[", text)), limits.EDGES, "edges")
    if not re.search(r"\bmultigraph\b", text):  # as one, networkx accepts an edge that is listed twice
        text = re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
    return _parsed(lambda: nx.parse_gml(text, label="id"), "GML")


def _parsed(parse: Callable[[], "nx.Graph[Any]"], what: str) -> ColoringInstance:
    try:
        graph = parse()
    except InputError:
        raise
    except RecursionError:
        raise InputError(f"The {what} file is nested too deeply.") from None
    except Exception as error:  # networkx lets many kinds of error through on damaged files
        raise InputError(
            f"The {what} file cannot be read: {quoted(error)}. Export it again, or as an edge list."
        ) from None
    return from_networkx(graph)
