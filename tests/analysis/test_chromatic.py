from itertools import count, product

import pytest

import rcsviz
from rcsviz import ColoringInstance, Stop, Vertex, examples
from rcsviz.analysis.chromatic import improving, least_possible, ordinary_colouring
from rcsviz.analysis.colours import heaviest_clique_found


def best_colouring(graph):
    clique = heaviest_clique_found(graph)
    quick = ordinary_colouring(graph)._replace(least=least_possible(rcsviz.solve(graph), clique.weight))
    *_, best = quick, *improving(graph, quick, clique.names, Stop())
    colour = {name: k for k, members in enumerate(best.classes) for name in members}
    assert all(colour[graph.names[a]] != colour[graph.names[b]] for a, b in graph.pairs)
    return best


@pytest.mark.parametrize(
    ("graph", "colours"),
    [
        (examples.queens(6), 7),
        (examples.queens(7), 7),
        (examples.queens(8), 9),
        (examples.mycielski(2), 5),
        (examples.kneser(7, 2), 5),
    ],
)
def test_known_chromatic_numbers(graph, colours):
    best = best_colouring(graph)
    assert (best.weight, best.least, len(best.classes)) == (colours, colours, colours)


@pytest.mark.parametrize("seed", range(8))
def test_against_every_colouring(seed):
    graph = examples.random_graph(8, 0.5, seed=seed)
    pairs = graph.pairs.tolist()
    fewest = next(k for k in count(1) if any(all(c[a] != c[b] for a, b in pairs) for c in product(range(k), repeat=8)))
    assert best_colouring(graph).weight == fewest


def test_unequal_weights_get_a_range():
    graph = ColoringInstance(
        [Vertex(name, weight) for name, weight in zip("abcd", (3, 2, 2, 3), strict=True)],
        [("a", "b"), ("b", "c"), ("c", "d")],
    )
    best = best_colouring(graph)
    assert (best.least, best.weight, best.is_proved) == (5, 6, False)
