"""The vertices in their colours: as pies, or in a large graph as dots."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.figures.base.panel import HOVER
from rcsviz.figures.base.style import DIMMED, LABEL, MUTED, PAPER, shade
from rcsviz.figures.graphs.colour_classes import ColourClass
from rcsviz.figures.graphs.drawing import LEAST_PIXELS_FOR_A_NAME, GraphDrawing, arcs

HOLE = 0.46  # of a pie's radius, for the name
_LEAST_PIXELS_FOR_LETTERS = 34
_UNCOLOURED = -1


class _Slice(NamedTuple):
    x: float
    y: float
    label: str
    colour_class: ColourClass


def draw_pies(drawing: GraphDrawing, classes: Sequence[ColourClass], lit: Collection[int]) -> None:
    size = len(drawing.points)
    weights = np.array([vertex.weight for vertex in drawing.graph.vertices], dtype=float)
    corners_per_radian = 7 if size < 40 else 3
    label_radius = (1 + HOLE) / 2 * drawing.radius
    turned = np.zeros(size)
    wedges: defaultdict[tuple[float, str], list[tuple[Floats, Floats]]] = defaultdict(list)
    slices = []
    for number, colour_class in enumerate(classes):
        vertices = np.array(drawing.numbers(colour_class.members))
        centres = drawing.points[vertices]
        sweeps = math.tau * colour_class.weight / weights[vertices]
        steps = np.linspace(0, 1, 2 + int(sweeps.max() * corners_per_radian))
        angles = turned[vertices, None] + sweeps[:, None] * steps
        opacity = 1 if number in lit else DIMMED
        wedges[opacity, shade(colour_class.shade)].append(arcs(centres, drawing.radius, angles, wedge=True))
        middles = turned[vertices] + sweeps / 2
        places = centres + label_radius * np.column_stack([np.sin(middles), np.cos(middles)])
        for (x, y), sweep in zip(places, sweeps, strict=True):
            is_lettered = number in lit and sweep * drawing.pixels(0.36) > 12
            slices.append(_Slice(x, y, colour_class.letter if is_lettered else "", colour_class))
        turned[vertices] += sweeps

    drawing.circles(range(size), drawing.radius, PAPER, MUTED)
    for (opacity, colour), outlines in wedges.items():
        drawing.panel.line(
            np.concatenate([x for x, _ in outlines]),
            np.concatenate([y for _, y in outlines]),
            PAPER,
            width=1 if len(slices) < 200 else 0.3,
            fill="toself",
            fillcolor=colour,
            opacity=opacity,
            hoverinfo="skip",
            name="pies",
        )
    if drawing.pixels(HOLE) >= LEAST_PIXELS_FOR_A_NAME:
        drawing.circles(range(size), HOLE * drawing.radius, PAPER, PAPER)
    if drawing.pixels(1) >= _LEAST_PIXELS_FOR_LETTERS:
        _draw_letters(drawing, slices)


def _draw_letters(drawing: GraphDrawing, slices: Sequence[_Slice]) -> None:
    drawing.panel.add(
        "scatter",
        name="classes",
        x=[part.x for part in slices],
        y=[part.y for part in slices],
        mode="text",
        text=[part.label for part in slices],
        textfont={"color": LABEL, "size": min(14, max(10, drawing.pixels(0.2)))},
        customdata=[(f"class:{part.colour_class.letter}", part.colour_class.hover) for part in slices],
        hovertemplate=HOVER,
    )


def draw_dots(drawing: GraphDrawing, classes: Sequence[ColourClass]) -> None:
    """Each vertex in the colour of its heaviest class among these. One that is in none is faded."""
    shades = np.full(len(drawing.points), _UNCOLOURED)
    for colour_class in sorted(classes, key=lambda colour_class: colour_class.weight):
        shades[drawing.numbers(colour_class.members)] = colour_class.shade
    for number in np.unique(shades).tolist():
        vertices = np.flatnonzero(shades == number)
        if number == _UNCOLOURED:
            drawing.dots(vertices, MUTED, DIMMED)
        else:
            drawing.dots(vertices, shade(number))
