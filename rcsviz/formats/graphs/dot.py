"""Graphviz's DOT. networkx reads it through pydot, which takes seconds for a few thousand edges and leaves out
those inside subgraphs."""

import re

import networkx as nx

from rcsviz.formats.graphs.building import from_networkx
from rcsviz.formats.options import ReadOptions
from rcsviz.model import ColoringInstance, InputError, limits
from rcsviz.model.errors import quoted

_TOKEN = re.compile(r"""(?ms)\s+|//.*?$|^\#.*?$|/\*.*?\*/|("(?:[^"\\]|\\.)*"|<(?:[^<>]|<[^<>]*>)*>|--|->|-?[\w.]+|.)""")
_MARKS = {*"{}[]=;,:", "--", "->", ""}


def read_dot(text: str, options: ReadOptions) -> ColoringInstance:
    return from_networkx(_Parser(text).graph)


class _Parser:
    def __init__(self, text: str) -> None:
        self._text = text
        self._tokens = [(match[1], match.start()) for match in _TOKEN.finditer(text) if match[1]][::-1]
        heading = []
        while self._next not in ("{", ""):
            heading.append(self._take().casefold())
        self.graph: nx.Graph[str] = nx.DiGraph() if "digraph" in heading else nx.Graph()
        self._block(0)

    @property
    def _next(self) -> str:
        return self._tokens[-1][0] if self._tokens else ""

    def _take(self, expected: str | None = None) -> str:
        """The next token: the one expected, or else a name."""
        if (self._next != expected) if expected else (self._next in _MARKS):
            line = self._text.count("\n", 0, self._tokens[-1][1] if self._tokens else None) + 1
            found = quoted(self._next) if self._next else "the end of the file"
            raise InputError(
                f"Line {line} of the DOT file: expected {quoted(expected) if expected else 'a name'}, found {found}."
            )
        token = self._tokens.pop()[0]
        return token[1:-1].replace('\\"', '"') if token.startswith('"') else token

    def _skip(self, mark: str) -> bool:
        return self._next == mark and bool(self._take(mark))

    def _block(self, depth: int) -> list[str]:
        """Returns its vertices, which an edge to the block all reach."""
        limits.require_at_most(depth, limits.NESTING, "levels of subgraphs")
        self._take("{")
        vertices: list[str] = []
        while not self._skip("}"):
            if self._next.casefold() in ("graph", "node", "edge"):
                self._take()
                self._attributes()
            elif len(self._tokens) > 1 and self._tokens[-2][0] == "=":
                self._take(), self._take("="), self._take()
            elif not self._skip(";"):
                vertices += self._statement(depth)
        return list(dict.fromkeys(vertices))

    def _statement(self, depth: int) -> list[str]:
        chain = [self._vertices(depth)]
        while self._skip("--") or self._skip("->"):
            chain.append(self._vertices(depth))
            limits.require_at_most(len(chain[-2]) * len(chain[-1]), limits.EDGES, "edges")
            self.graph.add_edges_from((a, b) for a in chain[-2] for b in chain[-1])
        attributes = self._attributes()
        if position := re.fullmatch(r"([^,]+),([^,!]+)!?", attributes.pop("pos", "")):
            attributes["x"], attributes["y"] = position.groups()
        self.graph.add_nodes_from(chain[0] if len(chain) == 1 else (), **attributes)
        return [vertex for own in chain for vertex in own]

    def _vertices(self, depth: int) -> list[str]:
        if self._next.casefold() == "subgraph":
            self._take()
            if self._next != "{":
                self._take()
        if self._next == "{":
            return self._block(depth + 1)
        names = [self._take()]
        while self._next in (":", ","):
            is_port, name = self._take(self._next) == ":", self._take()
            names += [] if is_port else [name]
        self.graph.add_nodes_from(names)
        limits.require_at_most(len(self.graph), limits.TASKS, "vertices")
        return names

    def _attributes(self) -> dict[str, str]:
        found = {}
        while self._skip("["):
            while not self._skip("]"):
                if not (self._skip(",") or self._skip(";")):
                    name = self._take()
                    found[name] = self._take() if self._skip("=") else ""
        return {name: found[name] for name in ("label", "weight", "pos") if name in found}
