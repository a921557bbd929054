"""The methods for large graphs, against closed forms and brute force."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import rcsviz
from benchmarks import graph_families
from benchmarks.cases import FOLDER
from rcsviz import examples
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.graph.exact import ExactGraph
from rcsviz.problem.formulation import formulate
from rcsviz.problem.symmetry import symmetry_of
from rcsviz.proofs import equations
from tests.support import assert_sound, needs_cases


@pytest.mark.parametrize(
    ("build", "fraction"),
    [
        (lambda: examples.cycle(301), Fraction(301, 150)),
        (lambda: examples.cycle(1_001), Fraction(1_001, 500)),
        (lambda: graph_families.torus(15, 15), Fraction(15, 7)),
        (lambda: graph_families.torus(9, 21), Fraction(9, 4)),
        (lambda: examples.queens(12), 12),
        (lambda: examples.kneser(10, 3), Fraction(10, 3)),
        (lambda: graph_families.planted(300, 5, 3_000), 5),
    ],
)
def test_closed_forms_show_their_fraction(build, fraction):
    result = rcsviz.solve(build())
    assert result.fraction == fraction
    assert_sound(result)


def test_cones_follow_tardifs_formula():
    result = rcsviz.solve(graph_families.cones(4, 3))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(graph_families.cones_optimum(4, 3))
    assert_sound(result)


@needs_cases
@pytest.mark.parametrize(
    ("name", "fraction"),
    [("le450_5a", 5), ("le450_15a", 15), ("school1", 14), ("1-FullIns_5", Fraction(12_781, 3_270))],
)
def test_known_graphs_are_proved(name, fraction):
    result = rcsviz.solve(rcsviz.read(FOLDER / "graphs" / f"{name}.col.gz"))
    assert result.fraction == fraction
    assert_sound(result)


@pytest.mark.parametrize("seed", range(20))
def test_orbits_lie_within_the_true_ones_and_in_a_tree_are_all_found(seed):
    known = nx.random_regular_graph(3, 10, seed) if seed % 2 else nx.random_labeled_tree(11, seed=seed)
    known = nx.convert_node_labels_to_integers(known)
    problem = formulate(rcsviz.read(known))
    images = list(nx.isomorphism.GraphMatcher(known, known).isomorphisms_iter())
    orbit = symmetry_of(problem.graph, problem.work, Stop()).orbit
    true = np.array([min(image[vertex] for image in images) for vertex in range(len(known))])
    assert (true[orbit] == true).all()
    if nx.is_tree(known):
        assert (orbit == true).all()


@pytest.mark.parametrize("seed", range(5))
def test_aiming_high_finds_the_best_set_and_never_bounds_below_it(seed):
    graph = formulate(examples.random_graph(36, 0.2, seed=seed)).graph
    apart = nx.complement(nx.Graph(zip(graph.tails.tolist(), graph.neighbours.tolist(), strict=True)))
    oracle = ExactGraph(graph, Stop())
    draw = np.random.default_rng(seed)
    for share in (0.5, 0.9, 1.1, 0.6, 0.99):
        weights = draw.integers(0, 9, graph.size)
        nx.set_node_attributes(apart, dict(enumerate(weights.tolist())), "weight")
        best = nx.max_weight_clique(apart)[1] + weights[graph.degrees == 0].sum()
        assert oracle._descend(weights * 1.0, share * best, 5)[0].bound >= best
        found, complete = oracle._descend(weights * 1.0, share * best, 10**9)
        assert complete
        assert found.value == (best if share < 1 else 0)


@pytest.mark.parametrize("seed", range(5))
def test_dense_equations_are_solved_exactly_or_not_at_all(seed):
    table = np.random.default_rng(seed).integers(-3, 4, (60, 64))
    table = np.vstack([table, table[:2].sum(axis=0)])
    rows = [dict(zip([*range(63), equations.CONSTANT], row, strict=True)) for row in table.tolist()]
    solution = equations._by_refinement(rows, [0.5] * 63)
    assert not (table.astype(object) @ [*solution, 1]).any()
    rows[-1][equations.CONSTANT] += 1
    assert equations._by_refinement(rows, [0.5] * 63) is None
