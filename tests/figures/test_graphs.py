import math

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import rcsviz
from rcsviz import ColoringInstance, Vertex, examples, figures
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.style import NEUTRAL
from rcsviz.figures.graphs.colour_classes import colour_classes
from rcsviz.figures.graphs.drawing import GraphDrawing
from rcsviz.figures.graphs.layout import positions
from rcsviz.figures.graphs.planar_layout import crosses
from tests.figures.reading import boxes, bright_keys


def test_pies_are_sized_by_weight():
    result = rcsviz.solve(examples.sample("junction"))
    first = colour_classes(result)[0]
    (lit,) = figures.coloring(result, colour_class="A").select_traces({"name": "pies", "opacity": 1})
    wedges = np.split(lit.x + 1j * lit.y, np.flatnonzero(np.isnan(lit.x)) + 1)[:-1]
    angles = []
    for centre, *rim, _, _ in wedges:
        spokes = np.array(rim) - centre
        angles.append(np.abs(np.angle(spokes[1:] / spokes[:-1])).sum())
    weights = [vertex.weight for vertex in result.instance.vertices if vertex.name in first.members]
    assert sorted(angles) == pytest.approx(sorted(math.tau * first.weight / weight for weight in weights))


def test_a_vertex_shows_its_classes():
    result = rcsviz.solve(examples.petersen())
    lit = bright_keys(boxes(figures.coloring(result, vertex="3"), "intervals"))
    assert lit == {f"class:{letter}" for letter, members, _, _ in colour_classes(result) if "3" in members}


@pytest.mark.parametrize("seed", range(4))
def test_planar_graphs_are_drawn_without_crossings(seed):
    given = examples.planar(15 + 15 * seed, 0.6 + 0.1 * seed, seed=seed)
    graph = ColoringInstance([Vertex(name) for name in given.names], given.edges)
    assert crosses(np.random.default_rng(0).random((len(graph.names), 2)), graph.pairs, graph.pairs)
    assert not crosses(positions(graph), graph.pairs, graph.pairs)


def test_no_hue_stands_for_two_classes_and_pies_keep_apart():
    classes = colour_classes(rcsviz.solve(examples.mycielski(3)))
    hues = [colour_class.shade for colour_class in classes if colour_class.shade != NEUTRAL]
    assert len(classes) > len(hues) == len(set(hues)) == NEUTRAL
    drawing = GraphDrawing(Canvas(400).panel(), examples.sample("masts"), aspect=1.5)
    assert pdist(drawing.points).min() >= 2 * drawing.radius
