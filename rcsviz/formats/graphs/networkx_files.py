"""graph6, GraphML and GML, read with networkx once their size is known to be safe."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import networkx as nx

from rcsviz.formats.graphs.building import from_networkx
from rcsviz.formats.options import ReadOptions
from rcsviz.model import ColoringInstance, InputError, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural


def read_graph6(text: str, options: ReadOptions) -> ColoringInstance:
    first, *further = text.replace(">>graph6<<", "").split() or [""]
    if not re.fullmatch("[?-~]+", first):
        raise InputError("Line 1 is not graph6: that uses only the characters from ? to ~.")
    digits = first[2:8] if first.startswith("~~") else first[1:4] if first.startswith("~") else first[0]
    size = sum((ord(c) - 63) << 6 * k for k, c in enumerate(reversed(digits)))
    limits.require_at_most(size, limits.TASKS, "vertices")
    edges = sum(first.count(c, len(digits) + (size > 62)) * (ord(c) - 63).bit_count() for c in set(first))
    limits.require_at_most(edges, limits.EDGES, "edges")
    graph = _parsed(lambda: nx.from_graph6_bytes(first.encode()), "graph6")
    if further:
        return replace(graph, notices=(f"Read the first graph and ignored {plural(len(further), 'further graph')}.",))
    return graph


def read_graphml(text: str, options: ReadOptions) -> ColoringInstance:
    if "<!ENTITY" in text:
        raise InputError("The GraphML file declares XML entities, which rcsviz does not expand.")
    limits.require_at_most(len(re.findall(r"<node\b", text)), limits.TASKS, "vertices")
    limits.require_at_most(len(re.findall(r"<edge\b", text)), limits.EDGES, "edges")
    body = re.sub(r"^\s*<\?xml[^>]*>", "", text)
    # networkx warns of these two, and silencing a warning would change the filters of every thread.
    body = re.sub(r"</?port\b[^>]*>", "", body)
    body = re.sub(r"<key\b(?![^>]*(attr|yfiles)\.type)", '<key attr.type="string"', body)
    graph = _parsed(lambda: nx.parse_graphml(body), "GraphML")
    if further := len(re.findall(r"<graph\b", text)) - 1:
        return replace(
            graph, notices=(*graph.notices, f"The file holds {plural(further, 'further graph')}; the first was read.")
        )
    return graph


def read_gml(text: str, options: ReadOptions) -> ColoringInstance:
    limits.require_at_most(len(re.findall(r"\bnode\s*\[", text)), limits.TASKS, "vertices")
    limits.require_at_most(len(re.findall(r"\bedge\s*\[", text)), limits.EDGES, "edges")
    # As a multigraph, networkx accepts an edge that is listed twice.
    body = (
        text if re.search(r"\bmultigraph\b", text) else re.sub(r"\bgraph\s*\[", "graph [ multigraph 1 ", text, count=1)
    )
    return _parsed(lambda: nx.parse_gml(body, label="id"), "GML")


def _parsed(parse: Callable[[], "nx.Graph[Any]"], what: str) -> ColoringInstance:
    try:
        graph = parse()
    except RecursionError:
        raise InputError(f"The {what} file is nested too deeply.") from None
    except Exception as error:  # networkx lets many kinds of error through on damaged files
        raise InputError(f"The {what} file cannot be read: {quoted(error)}.") from None
    return from_networkx(graph)
