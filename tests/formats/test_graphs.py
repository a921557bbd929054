"""A graph comes back from every format, by content alone."""

import io
import json
import random

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz import InputError
from tests.support import needs_cases


def lines(generate):
    return lambda graph: "\n".join(generate(graph))


def metis(graph):
    rows = (" ".join(str(other + 1) for other in graph[vertex]) for vertex in graph)
    return f"{len(graph)} {graph.size()}\n" + "\n".join(rows) + "\n"


def binary_dimacs(graph):
    preamble = f"c made up\np edge {len(graph)} {graph.size()}\n"
    matrix = nx.to_numpy_array(graph, dtype=bool)
    rows = b"".join(np.packbits(matrix[row, : row + 1]).tobytes() for row in range(len(graph)))
    return f"{len(preamble)}\n{preamble}".encode() + rows


def edges(graph, form, first=0):
    return "".join(form.format(left + first, right + first) for left, right in graph.edges)


def with_colons(graph):
    named = nx.relabel_nodes(graph, "v{}".format)
    return "\n".join(f"{vertex}: {', '.join(named[vertex])}" for vertex in named)


def numpy_text(graph):
    file = io.StringIO()
    np.savetxt(file, nx.to_numpy_array(graph))
    return file.getvalue()


WRITERS = {
    "node-link": lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")),
    "d3": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
    "adjacency JSON": lambda graph: json.dumps(nx.adjacency_data(graph)),
    "Cytoscape": lambda graph: json.dumps(nx.cytoscape_data(nx.relabel_nodes(graph, str))),
    "sparse6": lambda graph: nx.to_sparse6_bytes(graph, header=False),
    "graph6": lambda graph: nx.to_graph6_bytes(graph, header=False),
    "adjacency list": lines(nx.generate_adjlist),
    "with colons": with_colons,
    "GEXF": lines(nx.generate_gexf),
    "Pajek": lines(nx.generate_pajek),
    "bare Pajek": lambda graph: f"*Vertices {len(graph)}\n*Arcs\n*Edges\n" + edges(graph, "{} {}\n", 1),
    "DOT": lambda graph: (
        "strict graph G {\nnode [shape=box]; rankdir=LR\n" + edges(graph, '"{}" -- {} [color="a]"];\n') + "}"
    ),
    "METIS": metis,
    "binary DIMACS": binary_dimacs,
    "geometric DIMACS": lambda graph: (
        f"p edge {len(graph)} {graph.size()}\nd 2 L2\nx MINLENGTH 0\nv 1 0.5 0.5\n" + edges(graph, "e {} {}\n", 1)
    ),
    "matrix": numpy_text,
    "labelled matrix": lambda graph: nx.to_pandas_adjacency(graph, dtype=int).to_csv(),
    "matrix under a title": lambda graph: "Clashes\n\n" + nx.to_pandas_adjacency(graph, dtype=int).to_csv(),
    "indexed edge table": lambda graph: nx.to_pandas_edgelist(graph).to_csv(),
    "counted from 0": lambda graph: f"{len(graph)} {graph.size()}\n" + edges(graph, "{} {}\n"),
    "counted from 1": lambda graph: f"{len(graph)} {graph.size()}\n" + edges(graph, "{} {}\n", 1),
    "Matrix Market": lambda graph: (
        f"%%MatrixMarket matrix coordinate pattern symmetric\n{len(graph)} {len(graph)} {graph.size()}\n"
        + edges(graph, "{1} {0}\n", 1)
    ),
    "commas": lambda graph: edges(graph, "{},{}\n"),
    "weighted": lambda graph: edges(graph, "{} {} 1.5\n"),
    "tuples": lambda graph: edges(graph, "({}, {})\n"),
    "tuples under a header": lambda graph: "source,target\n" + edges(graph, "({}, {})\n"),
    "sets": lambda graph: "# edges\nE = {\n" + edges(graph, "  {{{},{}}},\n") + "}",
    "printed edges": lambda graph: repr(nx.relabel_nodes(graph, "task {}".format).edges),
    "printed with data": lambda graph: str([(*edge, {"weight": 2}) for edge in graph.edges]),
    "JSON pairs": lambda graph: json.dumps(list(graph.edges), indent=1),
    "arrows": lambda graph: edges(graph, "v{} -> v{}\n"),
    "hyphens": lambda graph: edges(graph, "{}-{}\n"),
    "fields moved in a Windows file": lambda graph: (
        f"p edge {len(graph)} {graph.size()}\n" + edges(graph, "e {1}\r {0}\n", 1)
    ),
    "old Mac lines": lambda graph: edges(graph, " {} {}\r") + "\n",
    "hashtags": lambda graph: "source,target\n" + edges(graph, "#t{},#t{}\n"),
}


@pytest.mark.parametrize("form", WRITERS)
def test_a_graph_comes_back(form):
    for seed in range(25):
        draw = random.Random(seed)
        graph = nx.gnp_random_graph(draw.choice([5, 6, 9, 18, 60]), draw.choice([0.1, 0.4]), seed=seed)
        nx.add_cycle(graph, list(graph))
        data = WRITERS[form](graph)
        instance = rcsviz.read(data if isinstance(data, bytes) else data.encode())
        assert nx.faster_could_be_isomorphic(nx.Graph(instance.edges), graph), seed
        assert (len(instance.names), len(instance.pairs)) == (len(graph), graph.size()), seed


def test_subgraphs_of_dot_and_groups_of_graphml():
    dot = "digraph { /* all */ subgraph cluster_0 { a -> b:n } a -> { c; d } -> e // end\n c [weight=3] }"
    graph = rcsviz.read(dot.encode())
    assert (len(graph.pairs), graph.vertices[2].weight) == (5, 3)
    inner = '<node id="g"><graph><node id="a"/><node id="b"/><edge source="a" target="b"/></graph></node>'
    outer = f'<graph><node id="x"/>{inner}<edge source="x" target="a"/></graph>'
    nested = f'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">{outer}</graphml>'
    assert rcsviz.read(nested.encode()).edges == (("x", "a"), ("a", "b"))


@pytest.mark.parametrize(
    "text",
    [
        "[('a', 2), ('b', 3)]",
        "[[0, 1, 1], [1, 0, 1], [1, 1, 0]]",
        "[((0, 0), (0, 1)), ((0, 0), (1, 0))]",
        "[[1, null]]",
    ],
    ids=["durations", "a matrix", "vertices that are tuples", "a missing value"],
)
def test_other_things_in_brackets_do_not_pass_for_edges(text):
    with pytest.raises(InputError):
        rcsviz.read(text.encode())


@needs_cases
@pytest.mark.parametrize("name", ["tuples.txt", "cr_in_line.col"])
def test_the_shared_triangles(name):
    assert rcsviz.read(FOLDER / "faults" / name).edges == (("1", "2"), ("1", "3"), ("2", "3"))


def test_a_vertex_keeps_brackets_that_are_its_name():
    assert rcsviz.read(b"source,target\n(a),(b)\n(a),[c]").names == ("(a)", "(b)", "[c]")


def test_a_matrix_in_a_data_frame():
    assert len(rcsviz.read(pd.DataFrame(1 - np.eye(3), list("abc"), list("abc"))).pairs) == 3


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"2,4\n3,14\n5,8", "without a header.*edge list"),
        (b"3\n3\n1 2\n2 3\n3 1", "ambiguous"),
        (b"hello world", "not recognised"),
        (b"%PDF-1.7", "a PDF"),
        (b"ERMHDR\t19.12", "Primavera"),
        (b"MPX,Microsoft Project for Windows,4.0,ANSI", "Microsoft Project"),
        (b"p cnf 3 2\n1 -2 0", "another problem"),
        (b"1\t1\t0\t0\n0\t1\t1\t1\t[0]\n", "RCPSP/max"),
        (b"graph { a -- }", "Line 1 of the DOT file"),
    ],
)
def test_what_is_not_read_is_named(data, message):
    with pytest.raises(InputError, match=message):
        rcsviz.read(data)
