"""The shifting schemes' pieces, and the dynamic programme that solves them."""

import networkx as nx
import numpy as np
import pytest

import rcsviz
from rcsviz import ColoringInstance, Stop, Vertex, examples
from rcsviz.compiled.kernels import load
from rcsviz.oracles import catalog
from rcsviz.oracles.graph import exact as graph_exact
from rcsviz.oracles.graph import shifting, tree_tables
from rcsviz.oracles.graph.elimination import planar_ranks
from rcsviz.problem.formulation import formulate


@pytest.fixture(autouse=True)
def _kernels():
    load(*graph_exact.KERNELS, *tree_tables.KERNELS)


def stacked_triangles(size, seed=0):
    """Each new vertex goes into a triangle: treewidth 3, but few and very large layers."""
    draw = np.random.default_rng(seed)
    edges = [(0, 1), (1, 2), (0, 2)]
    triangles = [(0, 1, 2)]
    for new in range(3, size):
        a, b, c = triangles.pop(draw.integers(len(triangles)))
        edges += [(a, new), (b, new), (c, new)]
        triangles += [(a, b, new), (a, c, new), (b, c, new)]
    return ColoringInstance([Vertex(str(k)) for k in range(size)], [(str(a), str(b)) for a, b in edges])


@pytest.mark.parametrize("seed", range(20))
def test_the_tables_find_the_heaviest_set_in_any_order(seed):
    instance = examples.random_graph(5 + seed, (0.05, 0.2, 0.6)[seed % 3], seed=seed)
    weights = np.random.default_rng(seed).integers(0, 9, 5 + seed)
    taken = tree_tables.heaviest_by_tables(tree_tables.tables_for(formulate(instance).graph, 10**7), 1.0 * weights)
    apart = nx.complete_graph(5 + seed)
    apart.remove_edges_from(instance.pairs.tolist())
    nx.set_node_attributes(apart, dict(enumerate(weights.tolist())), "weight")
    assert not taken[instance.pairs].all(axis=1).any()
    assert taken @ weights == nx.max_weight_clique(apart)[1]


@pytest.mark.parametrize("period", [2, 3, 4])
@pytest.mark.parametrize("instance", [examples.planar(400, 1.0), examples.planar(300, 0.45), stacked_triangles(300)])
def test_a_bag_holds_at_most_three_vertices_of_each_layer(instance, period):
    graph = formulate(instance).graph
    ranks = planar_ranks(graph)
    for _, kept in shifting.layer_shifts(graph, period):
        band = graph.induced(kept[np.argsort(ranks[kept])])
        cuts = tree_tables.find_separators(band.starts, band.neighbours, 10**7)[1]
        assert np.diff(cuts).max() + 1 <= 3 * (period - 1)


@pytest.mark.parametrize("radii", [(0.5, 0.5), (0.01, 1.0)])
@pytest.mark.parametrize("period", [2, 3, 5])
def test_every_disk_survives_its_share_of_shifts(radii, period):
    problem = formulate(examples.disks(150, radii, seed=period))
    disks = shifting.disks_of(problem)
    shifts = shifting.disk_shifts(disks, period)
    assert np.bincount(np.concatenate([shift.kept for shift in shifts])).min() >= (period - 1) ** 2
    for piece in (piece for shift in shifts for piece in shifting.pieces_of(problem.graph, shift)):
        assert np.ptp(disks[piece, :2], axis=0).max() <= period * 2 * radii[1]


def test_the_safe_order_steps_in_where_the_first_fails(monkeypatch):
    graph = formulate(examples.planar(900, 1.0)).graph
    shifts = shifting.layer_shifts(graph, 5)
    monkeypatch.setattr(shifting, "least_degree_ranks", lambda left: np.argsort(np.argsort(-left.degrees)))
    assert shifting.programme_for(graph, shifts, None, room=0.1) is None
    assert shifting.programme_for(graph, shifts, lambda: planar_ranks(graph), room=0.1) is not None


def test_tables_and_the_exact_oracle_agree_on_every_shift():
    problem = formulate(examples.disks(200, (0.05, 1.0)))
    graph = problem.graph
    shifts = shifting.disk_shifts(shifting.disks_of(problem), 3)
    profits = np.random.default_rng(0).random(200)
    by_tables, by_pieces = (
        [profits[vertices].sum() for vertices, _ in shifting.Shifting(graph, shifts, programme, Stop()).each(profits)]
        for programme in (shifting.programme_for(graph, shifts, None), None)
    )
    assert by_tables == pytest.approx(by_pieces)


def test_the_exponential_step_is_announced(monkeypatch):
    monkeypatch.setattr(shifting, "SCHEME", shifting.SCHEME._replace(most_links=100))
    assert "exponential time" in catalog.offer("ptas", formulate(examples.disks(100)), 0.5).method


@pytest.mark.parametrize("instance", [stacked_triangles(2_000), examples.disks(1_000, (0.05, 1.0))])
@pytest.mark.slow
def test_the_accuracy_that_a_refusal_names_finishes(instance, watchdog):
    named = float(catalog.offers(formulate(instance), 0.001)["ptas"].rpartition("δ = ")[2].split()[0])
    result = rcsviz.solve(instance, "paper", oracle="ptas", oracle_accuracy=named, epsilon=0.9, polish=False)
    assert result.guarantee == pytest.approx(1.9 / (1 - named))
