"""A fractional colouring: each vertex a pie of its colour classes, beside the same colouring as intervals."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from rcsviz.figures.base.canvas import Canvas, Script
from rcsviz.figures.base.style import INK, NEUTRAL, first_few
from rcsviz.figures.graphs.colour_classes import ColourClass, class_stretches, colour_classes
from rcsviz.figures.graphs.drawing import GraphDrawing
from rcsviz.figures.graphs.intervals import draw_intervals
from rcsviz.figures.graphs.pies import HOLE, draw_dots, draw_pies
from rcsviz.model import ColoringInstance, InputError, Result
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import show

_HEIGHT = 470


class _Chosen(NamedTuple):
    """What the visitor wants to stand out."""

    letter: str | None
    vertex: str | None
    clique: Collection[str]


class _Picture(NamedTuple):
    canvas: Canvas
    drawing: GraphDrawing
    classes: list[ColourClass]


def coloring(
    result: Result,
    *,
    colour_class: str | None = None,
    vertex: str | None = None,
    clique: Collection[str] = (),
    intervals: bool = True,
    height: int = _HEIGHT,
) -> go.Figure:
    """Draw a graph with each vertex as a pie of its colour classes.

    Args:
        result: Of a graph.
        colour_class: The letter of an independent set to light up.
        vertex: The name of a vertex whose classes light up.
        clique: Vertices that stand out with their edges.
        intervals: Draw the same colouring as intervals beside the graph.
        height: In pixels.

    Returns:
        A Plotly figure.
    """
    return _draw(result, _Chosen(colour_class, vertex, clique), intervals, height).canvas.figure()


def interactive_colouring(
    result: Result,
    *,
    colour_class: str | None = None,
    vertex: str | None = None,
    clique: Collection[str] = (),
    height: int = _HEIGHT,
) -> Canvas:
    """For the browser, where a cursor runs along the intervals."""
    canvas, drawing, classes = _draw(result, _Chosen(colour_class, vertex, clique), True, height)
    subject = {  # `Colouring` in class_cursor.js
        "names": drawing.graph.names,
        "x": drawing.points[:, 0].tolist(),
        "y": drawing.points[:, 1].tolist(),
        "radius": drawing.radius if drawing.detailed else 0,
        "classes": [{"letter": letter, "members": drawing.numbers(members)} for letter, members, _, _ in classes],
        "stretches": [
            {"start": start, "end": end, "colourClass": number}
            for start, end, _, number in class_stretches(result, classes)
        ],
    }
    canvas.script = Script([canvas.panels[-1].number], subject)
    canvas.script.add("classCursor")
    return canvas


def _draw(result: Result, chosen: _Chosen, intervals: bool, height: int) -> _Picture:
    graph = result.instance
    if not isinstance(graph, ColoringInstance):
        raise InputError("This result is a schedule, not a colouring. Draw it with figures.schedule.")
    classes = colour_classes(result)
    lit = _lit_classes(graph, classes, chosen)
    if chosen.letter is not None:  # alone, even a grey one can have a hue
        for number in lit:
            classes[number] = classes[number]._replace(shade=classes[number].shade % NEUTRAL)
    grey = sum(colour_class.shade == NEUTRAL for colour_class in classes)
    title = f"</b>Grey is no colour: it stands for any of {grey:,} lighter classes.<b>" if grey else ""
    width, aspect = (0.61, 1.45) if intervals else (1, 2)
    canvas = Canvas(height)
    drawing = GraphDrawing(canvas.panel(x=(0, width), title=title), graph, aspect)
    drawing.edges(strong=drawing.numbers(chosen.clique))
    ringed = drawing.numbers(_ringed(classes, lit, chosen))
    if drawing.detailed:
        drawing.circles(ringed, 1.12 * drawing.radius, INK, INK, name="chosen")
        draw_pies(drawing, classes, lit)
    else:
        draw_dots(drawing, [classes[number] for number in sorted(lit)])
        x, y = drawing.points[np.array(ringed, dtype=int)].T
        drawing.panel.dots(x, y, INK, symbol="circle-open", size=12, hoverinfo="skip", name="chosen")
    drawing.labels(INK, HOLE, _classes_of_each_vertex(graph, classes), "vertex:")
    if intervals:
        panel = canvas.panel(x=(0.67, 1), title="The same, as intervals")
        draw_intervals(panel, result, classes, lit, set(chosen.clique))
    return _Picture(canvas, drawing, classes)


def _lit_classes(graph: ColoringInstance, classes: Sequence[ColourClass], chosen: _Chosen) -> set[int]:
    """By their numbers: all of them, unless a class or a vertex is chosen."""
    lit = set(range(len(classes)))
    if chosen.letter is not None:
        lit = {number for number in lit if classes[number].letter == chosen.letter}
        if not lit:
            raise InputError(f"There is no class or vertex {quoted(chosen.letter)}.")
    if chosen.vertex is not None:
        if chosen.vertex not in graph.names:
            raise InputError(f"There is no class or vertex {quoted(chosen.vertex)}.")
        lit = {number for number in lit if chosen.vertex in classes[number].members}
    return lit


def _ringed(classes: Sequence[ColourClass], lit: set[int], chosen: _Chosen) -> Collection[str]:
    if chosen.clique:
        return chosen.clique
    if chosen.vertex is not None:
        return [chosen.vertex]
    if chosen.letter is not None:
        (number,) = lit
        return classes[number].members
    return ()


def _classes_of_each_vertex(graph: ColoringInstance, classes: Sequence[ColourClass]) -> list[str]:
    """A line for its hover text."""
    entries: dict[str, list[str]] = {name: [] for name in graph.names}
    for colour_class in classes:
        entry = f"{colour_class.letter} {show(colour_class.weight, 3)}"
        for name in colour_class.members:
            entries[name].append(entry)
    return [f"<br>{first_few(held, 8)}" for held in entries.values()]
