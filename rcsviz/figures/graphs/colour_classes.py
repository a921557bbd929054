"""A fractional colouring: each vertex a pie of its colour classes, beside the same colouring as intervals."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from rcsviz.figures.base.canvas import MOST_BARS, Box, Canvas, Panel
from rcsviz.figures.base.style import DIMMED, INK, LABEL, MUTED, NEUTRAL, PAPER, shade, text
from rcsviz.figures.graphs.drawing import GraphDrawing, arcs
from rcsviz.model import ColoringInstance, InputError, Result
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import show
from rcsviz.model.result import configurations, stretches

_HOLE = 0.46  # of a pie's radius, for the name


class ColourClass(NamedTuple):
    letter: str
    members: frozenset[str]
    weight: float
    shade: int


def colour_classes(result: Result) -> list[ColourClass]:
    """The independent sets in order of first use, lettered A to Z, then AA. Past the hues, the lightest are grey."""

    def letters(number: int) -> str:
        return (letters(number // 26 - 1) if number >= 26 else "") + chr(65 + number % 26)

    weights = configurations(result.pieces)
    # A hue that came twice would suggest that neighbours share a colour.
    heaviest = set(sorted(weights, key=lambda members: -weights[members])[:NEUTRAL])
    hues = {members: k for k, members in enumerate(own for own in weights if own in heaviest)}
    return [ColourClass(letters(k), own, weights[own], hues.get(own, NEUTRAL)) for k, own in enumerate(weights)]


def coloring(
    result: Result,
    *,
    colour_class: str | None = None,
    vertex: str | None = None,
    clique: Collection[str] = (),
    intervals: bool = True,
    height: int = 470,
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
    return coloured(
        result, colour_class=colour_class, vertex=vertex, clique=clique, intervals=intervals, height=height
    ).figure()


def coloured(
    result: Result,
    *,
    colour_class: str | None = None,
    vertex: str | None = None,
    clique: Collection[str] = (),
    intervals: bool = True,
    height: int = 470,
    in_browser: bool = False,
) -> Canvas:
    """In the browser, a cursor runs along the intervals."""
    graph = result.instance
    if not isinstance(graph, ColoringInstance):
        raise InputError("This result is a schedule, not a colouring. Draw it with figures.schedule.")
    classes = colour_classes(result)
    lit = {
        k
        for k, own in enumerate(classes)
        if colour_class in (None, own.letter) and (vertex is None or vertex in own.members)
    }
    if (colour_class is not None and colour_class not in (own.letter for own in classes)) or vertex not in (
        None,
        *graph.names,
    ):
        raise InputError(f"There is no class or vertex {quoted(colour_class or vertex)}.")
    ringed = set(clique) or ({vertex} if vertex else classes[min(lit)].members if colour_class and lit else set())
    canvas = Canvas(height)
    if colour_class is not None:  # alone, even a grey one can have a hue
        classes = [own._replace(shade=own.shade % NEUTRAL) if k in lit else own for k, own in enumerate(classes)]
    grey = sum(own.shade == NEUTRAL for own in classes)
    title = f"</b>Grey is no colour: it stands for any of {grey:,} lighter classes.<b>" if grey else ""
    drawing = GraphDrawing(
        canvas.panel(x=(0, 0.61 if intervals else 1), title=title), graph, aspect=1.45 if intervals else 2
    )
    number = {name: k for k, name in enumerate(graph.names)}
    members = [np.array(sorted(number[name] for name in own.members)) for own in classes]
    marked = [number[name] for name in ringed]
    drawing.edges([number[name] for name in clique])
    if drawing.detailed:
        drawing.circles(marked, 1.12 * drawing.radius, INK, INK, name="chosen")
        _draw_pies(drawing, classes, members, lit)
    else:
        _draw_dots(drawing, classes, members, lit if colour_class or vertex else None, marked)
    held: list[list[str]] = [[] for _ in graph.names]
    for own, vertices in zip(classes, members, strict=True):
        entry = f"{own.letter} {show(own.weight, 3)}"
        for v in vertices.tolist():
            held[v].append(entry)
    drawing.labels(INK, _HOLE, ["<br>" + ", ".join(own[:8]) + ", …" * (len(own) > 8) for own in held], "vertex:")
    if intervals:
        _draw_intervals(
            canvas.panel(x=(0.67, 1), title="The same, as intervals"), result, classes, lit, set(clique), height
        )
    if in_browser and intervals:
        place = {own.members: k for k, own in enumerate(classes)}
        canvas.script = {
            "names": graph.names,
            "layers": [],
            "x": drawing.points[:, 0].tolist(),
            "y": drawing.points[:, 1].tolist(),
            "radius": drawing.radius * drawing.detailed,
            "classes": [
                {"letter": own.letter, "members": at.tolist()} for own, at in zip(classes, members, strict=True)
            ],
            "stretches": [
                (start, end, place[frozenset(p.task for p in running)])
                for start, end, running in stretches(result.pieces)
            ],
        }
    return canvas


def _draw_pies(
    drawing: GraphDrawing, classes: Sequence[ColourClass], members: Sequence[np.ndarray], lit: set[int]
) -> None:
    panel, size, radius = drawing.panel, len(drawing.points), drawing.radius
    weights = np.array([vertex.weight for vertex in drawing.graph.vertices], dtype=float)
    drawing.circles(range(size), radius, PAPER, MUTED)
    turned = np.zeros(size)
    wedges: dict[tuple[bool, str], list[tuple[np.ndarray, np.ndarray]]] = {}
    spots: list[tuple[float, float, str, ColourClass]] = []
    for k, (own, vertices) in enumerate(zip(classes, members, strict=True)):
        sweep = math.tau * own.weight / weights[vertices]
        angles = turned[vertices, None] + sweep[:, None] * np.linspace(
            0, 1, 2 + int(sweep.max() * (7 if size < 40 else 3))
        )
        wedges.setdefault((k in lit, shade(own.shade)), []).append(
            arcs(drawing.points[vertices], radius, angles, wedge=True)
        )
        middle = turned[vertices] + sweep / 2
        centres = drawing.points[vertices] + (1 + _HOLE) / 2 * radius * np.column_stack(
            [np.sin(middle), np.cos(middle)]
        )
        spots += [
            (x, y, own.letter if angle * drawing.pixels(0.36) > 12 and k in lit else "", own)
            for (x, y), angle in zip(centres, sweep, strict=True)
        ]
        turned[vertices] += sweep
    for (bright, colour), outlines in wedges.items():
        x, y = (np.concatenate(axis) for axis in zip(*outlines, strict=True))
        panel.line(
            x,
            y,
            PAPER,
            width=1 if len(spots) < 200 else 0.3,
            fill="toself",
            fillcolor=colour,
            opacity=1 if bright else DIMMED,
            hoverinfo="skip",
            name="pies",
        )
    if drawing.pixels(_HOLE) >= 11:
        drawing.circles(range(size), _HOLE * radius, PAPER, PAPER)
    if drawing.pixels(1) >= 34:
        panel.add(
            "scatter",
            name="classes",
            x=[spot[0] for spot in spots],
            y=[spot[1] for spot in spots],
            mode="text",
            text=[spot[2] for spot in spots],
            textfont={"color": LABEL, "size": min(14, max(10, drawing.pixels(0.2)))},
            customdata=[(f"class:{spot[3].letter}", _about(spot[3])) for spot in spots],
            hovertemplate="%{customdata[1]}<extra></extra>",
        )


def _draw_dots(
    drawing: GraphDrawing,
    classes: Sequence[ColourClass],
    members: Sequence[np.ndarray],
    lit: set[int] | None,
    marked: list[int],
) -> None:
    """Each vertex in the colour of its largest class, among those that are lit."""
    colour = np.full(len(drawing.points), -1)
    for k in sorted(range(len(classes)) if lit is None else lit, key=lambda k: classes[k].weight):
        colour[members[k]] = classes[k].shade
    for number in np.unique(colour).tolist():
        drawing.dots(
            np.flatnonzero(colour == number), MUTED if number < 0 else shade(number), DIMMED if number < 0 else 1
        )
    x, y = drawing.points[np.array(marked, dtype=int)].T
    drawing.panel.dots(x, y, INK, symbol="circle-open", size=12, hoverinfo="skip", name="chosen")


def _about(own: ColourClass) -> str:
    return f"<b>Class {own.letter}</b>: weight {show(own.weight)}, {len(own.members):,} vertices"


def _draw_intervals(
    panel: Panel, result: Result, classes: Sequence[ColourClass], lit: set[int], clique: set[str], height: int
) -> None:
    names = result.instance.names
    row = {name: k for k, name in enumerate(names)}
    place = {own.members: k for k, own in enumerate(classes)}
    by_class = sum(len(own.members) for own in classes) <= 5 * MOST_BARS
    boxes = []
    for start, end, running in stretches(result.pieces):
        k = place[frozenset(piece.task for piece in running)]
        about, letter = _about(classes[k]), classes[k].letter
        for piece in running if by_class or (k in lit and len(lit) < 10) else ():
            dimmed = k not in lit or bool(clique and piece.task not in clique)
            y = row[piece.task]
            boxes.append(
                Box(
                    start,
                    end,
                    y - 0.42,
                    y + 0.42,
                    classes[k].shade,
                    letter,
                    f"{text(piece.task)} in {about}",
                    f"class:{letter}",
                    dimmed,
                )
            )
    if not by_class:
        boxes += [
            Box(
                start, end, row[name] - 0.42, row[name] + 0.42, NEUTRAL, "", text(name), f"vertex:{name}", len(lit) < 10
            )
            for name, start, end, _ in result.pieces
        ]
    panel.boxes(boxes, "intervals")
    panel.rows(names, (height - 90) // 13)
    panel.rule(x=result.objective, dash="solid")
    panel.x.update(
        range=[0, 1.02 * result.objective or 1], title={"text": f"colour, from 0 to {show(result.objective)}"}
    )
