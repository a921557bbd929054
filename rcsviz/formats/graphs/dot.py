"""Graphviz's DOT.

networkx reads it through pydot, which takes seconds for a few thousand edges and leaves out those inside subgraphs.
"""

import re
from itertools import product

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
        # Each with its place in the text, and the next one last.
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
        if expected is None and self._next in _MARKS:
            raise self._unexpected("a name")
        if expected is not None and self._next != expected:
            raise self._unexpected(quoted(expected))
        token = self._tokens.pop()[0]
        return token[1:-1].replace('\\"', '"') if token.startswith('"') else token

    def _unexpected(self, wanted: str) -> InputError:
        position = self._tokens[-1][1] if self._tokens else len(self._text)
        line = self._text.count("\n", 0, position) + 1
        found = quoted(self._next) if self._next else "the end of the file"
        return InputError(f"Line {line} of the DOT file: expected {wanted}, found {found}.")

    def _skip(self, mark: str) -> bool:
        """Takes the mark if it comes next."""
        if self._next != mark:
            return False
        self._take(mark)
        return True

    def _block(self, depth: int) -> list[str]:
        """Returns its vertices, which an edge to the block all reach."""
        limits.require_at_most(depth, limits.NESTING, "levels of subgraphs")
        self._take("{")
        vertices: list[str] = []
        while not self._skip("}"):
            if self._next.casefold() in ("graph", "node", "edge"):
                self._take()
                self._attributes()
            elif len(self._tokens) > 1 and self._tokens[-2][0] == "=":  # a setting of the graph
                self._take()
                self._take("=")
                self._take()
            elif not self._skip(";"):
                vertices += self._statement(depth)
        return list(dict.fromkeys(vertices))

    def _statement(self, depth: int) -> list[str]:
        chain = [self._vertices(depth)]
        while self._skip("--") or self._skip("->"):
            chain.append(self._vertices(depth))
            limits.require_at_most(len(chain[-2]) * len(chain[-1]), limits.EDGES, "edges")
            self.graph.add_edges_from(product(chain[-2], chain[-1]))
        attributes = self._attributes()
        if position := re.fullmatch(r"([^,]+),([^,!]+)!?", attributes.pop("pos", "")):
            attributes["x"], attributes["y"] = position.groups()
        if len(chain) == 1:  # otherwise the attributes are the edges'
            self.graph.add_nodes_from(chain[0], **attributes)
        return [vertex for vertices in chain for vertex in vertices]

    def _vertices(self, depth: int) -> list[str]:
        if self._next.casefold() == "subgraph":
            self._take()
            if self._next != "{":
                self._take()
        if self._next == "{":
            return self._block(depth + 1)
        names = [self._take()]
        while self._next in (":", ","):
            mark = self._take(self._next)
            name = self._take()
            if mark == ",":  # after a colon it is a port
                names.append(name)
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
