"""The rules for graphs, against networkx and the textbook's wording."""

import random

import networkx as nx
import pytest

from rcsviz import ColoringInstance, Vertex, examples
from rcsviz.rules import RULES, applicable, play
from rcsviz.solvers.by_rule import solve_by_rule
from tests.support import graph_instance


def instance_of(graph, weight=lambda vertex: 1):
    return ColoringInstance([Vertex(str(v), weight(v)) for v in graph], [(str(a), str(b)) for a, b in graph.edges])


def colours_of(played):
    return {int(piece.task): piece.start for piece in played.pieces}


@pytest.mark.parametrize("seed", range(10))
def test_greedy_colourings_are_those_of_networkx(seed):
    graph = nx.gnp_random_graph(40, 0.3, seed)
    order = random.Random(seed).sample(list(graph), 40)
    assert colours_of(play(instance_of(graph), "list", map(str, order))) == nx.greedy_color(graph, lambda *_: order)
    assert colours_of(play(instance_of(graph), "longest-first")) == nx.greedy_color(graph, "largest_first")


@pytest.mark.parametrize("seed", range(20))
def test_dsatur_is_the_textbooks_also_with_weights(seed):
    graph = nx.gnp_random_graph(25, 0.3, seed)
    draw = random.Random(seed)
    weights = {vertex: draw.randint(1, 1 + 3 * (seed % 2)) for vertex in graph}
    held = {}

    def seen(vertex):
        return set().union(*(held.get(other, ()) for other in graph[vertex]))

    while left := [vertex for vertex in graph if vertex not in held]:
        vertex = max(left, key=lambda v: (len(seen(v)), weights[v], len(graph[v].keys() - held.keys())))
        held[vertex] = sorted(set(range(200)) - seen(vertex))[: weights[vertex]]
    played = play(instance_of(graph, weights.get), "dsatur")
    assert [
        (int(decision.task), [colour for _, start, end, _ in decision.pieces for colour in range(int(start), int(end))])
        for decision in played.decisions
    ] == list(held.items())


@pytest.mark.parametrize("pairs", [3, 4, 9])
def test_a_crown_takes_the_list_a_colour_a_pair_and_dsatur_two(pairs):
    crown = nx.empty_graph(2 * pairs)
    crown.add_edges_from((2 * a, 2 * b + 1) for a in range(pairs) for b in range(pairs) if a != b)
    instance = instance_of(crown)
    assert play(instance, "list").objective == RULES["list"].guarantee(instance).most == pairs
    assert solve_by_rule(instance, "dsatur").is_proved_optimal


@pytest.mark.parametrize("seed", range(40))
def test_guarantees_hold_and_only_bipartite_graphs_have_brelazs(seed):
    instance = graph_instance(seed)
    for rule in applicable(instance):
        result, guarantee = solve_by_rule(instance, rule.name), rule.guarantee(instance)
        assert result.is_proved_optimal if guarantee.meets_optimum else result.objective <= guarantee.most + 1e-9
    weights = {vertex.name: vertex.weight for vertex in instance.vertices if vertex.weight}
    is_covered = len(set(weights.values())) == 1 and nx.is_bipartite(nx.Graph(instance.edges).subgraph(weights))
    assert RULES["dsatur"].guarantee(instance).meets_optimum == is_covered


def test_an_empty_graph():
    for rule in applicable(empty := ColoringInstance([], [])):
        assert rule.guarantee(empty).most == solve_by_rule(empty, rule.name).objective == 0


def test_each_decision_has_its_sentence():
    sentences = [decision.sentence for decision in play(examples.sample("c5"), "list").decisions]
    assert sentences[2] == "3 is next in the list. It takes colour 1, the lowest that no neighbour has."
    assert sentences[4] == "5 is next in the list. Its neighbours have every colour so far, so it opens colour 3."
