"""A graph that is coloured vertex by vertex, beside the colours that each has taken."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import ROW_PIXELS, Panel, strokes
from rcsviz.figures.base.style import GREEN, INK, LABEL, MUTED, NEUTRAL, shade, text
from rcsviz.figures.graphs.drawing import GraphDrawing, arcs
from rcsviz.figures.rules.steps import HEIGHT, last_step, point_by_point
from rcsviz.model import ColoringInstance, Result
from rcsviz.model.numbers import show
from rcsviz.rules import Play

_CORNERS = 25
_MOST_OUTLINED_ROWS = 60  # lower ones would be all outline
_DISC = 0.8  # of the room that a vertex has


class _Share(NamedTuple):
    """A vertex's part of one colour. The axis of colour is cut wherever some vertex's interval ends."""

    step: int
    vertex: int
    colour: int
    start: float
    end: float


def count_of_shares(played: Play) -> int:
    cuts = _cuts(played)
    return sum(bisect_left(cuts, piece.end) - bisect_left(cuts, piece.start) for piece in played.pieces)


def growing_colouring(result: Result, played: Play) -> Canvas:
    graph = result.instance
    assert isinstance(graph, ColoringInstance)
    canvas = Canvas(HEIGHT)
    drawing = GraphDrawing(canvas.panel(x=(0, 0.61)), graph, 2.2)
    shares = _shares(graph, played)
    drawing.edges()
    _draw_decisions(drawing, played)
    if drawing.detailed:
        drawing.circles(range(len(graph.names)), _DISC * drawing.radius, shade(NEUTRAL), MUTED)
        _draw_wedges(drawing, shares)
    else:
        drawing.dots(range(len(graph.names)), MUTED, 0.4)
        _draw_dots(drawing, shares)
    drawing.labels(LABEL, _DISC)
    _draw_intervals(canvas.panel(x=(0.69, 1)), result, played, shares)
    return canvas


def _cuts(played: Play) -> list[float]:
    return sorted({end for piece in played.pieces for end in (piece.start, piece.end)})


def _shares(graph: ColoringInstance, played: Play) -> list[_Share]:
    cuts, number = _cuts(played), {name: vertex for vertex, name in enumerate(graph.names)}
    return [
        _Share(step, number[piece.task], colour, cuts[colour], cuts[colour + 1])
        for step, decision in enumerate(played.decisions, 1)
        for piece in decision.pieces
        for colour in range(bisect_left(cuts, piece.start), bisect_left(cuts, piece.end))
    ]


def _hue(share: _Share) -> int:
    """Never the grey of a vertex without colour."""
    return share.colour % NEUTRAL


def _draw_wedges(drawing: GraphDrawing, shares: Sequence[_Share]) -> None:
    turned: defaultdict[int, float] = defaultdict(float)
    by_hue = defaultdict(list)
    for share in shares:
        sweep = math.tau * (share.end - share.start) / drawing.graph.vertices[share.vertex].weight
        by_hue[_hue(share)].append((share, turned[share.vertex] + np.linspace(0, sweep, _CORNERS)))
        turned[share.vertex] += sweep
    for hue, wedges in by_hue.items():
        centres = drawing.points[[share.vertex for share, _ in wedges]]
        x, y = arcs(centres, _DISC * drawing.radius, np.array([angles for _, angles in wedges]), wedge=True)
        drawing.panel.line(x, y, shade(hue), width=0, fill="toself", fillcolor=shade(hue), hoverinfo="skip")
        steps = np.repeat([share.step for share, _ in wedges], len(x) // len(wedges))
        point_by_point(drawing.panel.data[-1], steps.tolist())


def _draw_dots(drawing: GraphDrawing, shares: Sequence[_Share]) -> None:
    """Each vertex in its lowest colour."""
    lowest = {share.vertex: share for share in reversed(shares)}
    by_hue = defaultdict(list)
    for share in lowest.values():
        by_hue[_hue(share)].append(share)
    for hue, alike in by_hue.items():
        drawing.dots([share.vertex for share in alike], shade(hue))
        point_by_point(drawing.panel.data[-1], (share.step for share in alike))


def _draw_decisions(drawing: GraphDrawing, played: Play) -> None:
    """For one step each: a ring around its vertex, and in a drawing with room for it, that vertex's edges."""
    if not played.decisions:
        return
    panel, graph = drawing.panel, drawing.graph
    vertices = [drawing.numbers([decision.task])[0] for decision in played.decisions]
    steps = range(1, last_step(played))
    if not drawing.detailed:
        x, y = drawing.points[vertices].T
        panel.dots(x, y, INK, symbol="circle-open", size=16, hoverinfo="skip", name="decision")
        point_by_point(panel.data[-1], steps, passing=True)
        return
    edges = [
        [drawing.points[vertex], drawing.points[other]] for vertex in vertices for other in graph.neighbours[vertex]
    ]
    panel.line(*strokes(edges), INK, width=2.5, hoverinfo="skip")
    points = [3 * len(graph.neighbours[vertex]) for vertex in vertices]
    point_by_point(panel.data[-1], np.repeat(steps, points).tolist(), passing=True)
    drawing.circles(vertices, 0.96 * drawing.radius, INK, INK, name="decision")
    ring = panel.data[-1]
    point_by_point(ring, np.repeat(steps, len(ring["x"]) // len(vertices)).tolist(), passing=True)


def _draw_intervals(panel: Panel, result: Result, played: Play, shares: Sequence[_Share]) -> None:
    """A row for each decision. Where all weights are 1, colours have the numbers that the sentences give them."""
    names = result.instance.names
    is_numbered = all(piece.end - piece.start == 1 for piece in played.pieces)
    boxes = []
    for share in shares:
        row, name = share.step - 1, text(names[share.vertex])
        label = str(share.colour + 1) if is_numbered else ""
        hover = f"<b>{name}</b>: colour {label or f'{show(share.start)} to {show(share.end)}'}"
        boxes.append(Box(share.start, share.end, row - 0.45, row + 0.45, _hue(share), label, hover))
    draw_boxes(panel, boxes, "intervals", outlined=len(played.decisions) <= _MOST_OUTLINED_ROWS)
    if boxes:
        point_by_point(panel.data[-1], (share.step for share in shares))
    panel.rows([decision.task for decision in played.decisions], (HEIGHT - 90) // ROW_PIXELS)
    panel.rule(x=result.lower_bound, colour=GREEN)
    words = f"lower bound {show(result.lower_bound)}"
    side = "right" if 2 * result.lower_bound > result.objective else "left"
    panel.note(words, result.lower_bound, 1, inside="y", xanchor=side, yanchor="bottom", font={"color": GREEN})
    panel.x.update(range=[0, 1.02 * result.objective or 1], title={"text": "colour"})
    if is_numbered and result.objective <= NEUTRAL:
        panel.x["dtick"] = 1
