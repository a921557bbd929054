"""A colouring as a Gantt chart: a row for each vertex, along an axis of colour."""

from collections.abc import Collection, Sequence

from rcsviz.figures.base.boxes import MOST_BARS, Box, draw_boxes
from rcsviz.figures.base.panel import ROW_PIXELS, Panel
from rcsviz.figures.base.style import NEUTRAL, text
from rcsviz.figures.graphs.colour_classes import ColourClass, class_stretches
from rcsviz.model import Result
from rcsviz.model.numbers import show

_MOST_COLOURED = 5 * MOST_BARS  # boxes; beyond, the intervals are grey but for a few lit classes
_FEW_CLASSES = 9
_HALF_ROW = 0.42


def draw_intervals(
    panel: Panel, result: Result, classes: Sequence[ColourClass], lit: Collection[int], clique: Collection[str]
) -> None:
    names = result.instance.names
    rows = {name: (row - _HALF_ROW, row + _HALF_ROW) for row, name in enumerate(names)}
    are_all_coloured = sum(len(colour_class.members) for colour_class in classes) <= _MOST_COLOURED
    are_few_lit = len(lit) <= _FEW_CLASSES
    boxes = []
    for start, end, pieces, number in class_stretches(result, classes):
        if not (are_all_coloured or (are_few_lit and number in lit)):
            continue
        letter, _, _, shade = classes[number]
        about = classes[number].hover
        for piece in pieces:
            is_outside_clique = bool(clique) and piece.task not in clique
            dimmed = number not in lit or is_outside_clique
            hover = f"{text(piece.task)} in {about}"
            boxes.append(Box(start, end, *rows[piece.task], shade, letter, hover, f"class:{letter}", dimmed))
    if not are_all_coloured:
        for name, start, end, _ in result.pieces:
            boxes.append(Box(start, end, *rows[name], NEUTRAL, "", text(name), f"vertex:{name}", are_few_lit))
    draw_boxes(panel, boxes, "intervals")
    panel.rows(names, (panel.layout["height"] - 90) // ROW_PIXELS)
    panel.rule(x=result.objective, dash="solid")
    panel.x["range"] = [0, 1.02 * result.objective or 1]
    panel.x["title"] = {"text": f"colour, from 0 to {show(result.objective)}"}
