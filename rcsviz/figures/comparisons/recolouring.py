"""What a change did to a colouring: the classes keep their letters and hues, and each edge can be clicked away."""

from dataclasses import replace

import numpy as np

from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import HOVER, strokes
from rcsviz.figures.base.style import INK, MUTED, RED, aside, text
from rcsviz.figures.graphs.colour_classes import ColourClass, classes_like, colour_classes
from rcsviz.figures.graphs.drawing import GraphDrawing, marks
from rcsviz.figures.graphs.intervals import draw_intervals
from rcsviz.figures.graphs.pies import HOLE, draw_dots, draw_pies
from rcsviz.model import ColoringInstance, Result
from rcsviz.model.coloring import EDGES

EDGE, VERTEX = "\0edge:", "\0vertex:"
"""What a click reports, before two names with a line break between them, or one."""
_ASPECT = 1.3
_MOST_TO_CLICK = 1_500


def recolouring(base: Result, variant: Result, height: int, chosen: str | None = None) -> Canvas:
    """The vertices stay where the baseline has them. `chosen` is one that waits for a second, to be joined to it."""
    old, new = base.instance, variant.instance
    assert isinstance(old, ColoringInstance)
    assert isinstance(new, ColoringInstance)
    points, _ = marks(old.with_toggled(EDGES, []), _ASPECT)
    place = dict(zip(old.names, points.tolist(), strict=True))
    vertices = [replace(one, x=place[one.name][0], y=place[one.name][1], radius=None) for one in new.vertices]
    earlier = colour_classes(base)
    classes = classes_like(variant, earlier)
    changed = [name for name in new.names if _letters(name, classes) != _letters(name, earlier)] if old != new else []
    words = "ringed: in other classes now" if changed else "click an edge to remove it, or two vertices to join them"
    canvas = Canvas(height)
    panel = canvas.panel(x=(0, 0.66), title=("What changed" if old != new else "Your colouring") + aside(words))
    drawing = GraphDrawing(panel, replace(new, vertices=vertices, edges=new.edge_names))
    drawing.edges()
    _draw_edges_to_click(drawing, old, new, place)
    lit = set(range(len(classes)))
    if drawing.detailed:
        drawing.circles(drawing.numbers(changed), 1.14 * drawing.radius, INK, INK, name="changed")
        ringed = [name for name in new.names if name == chosen]
        drawing.circles(drawing.numbers(ringed), 1.3 * drawing.radius, RED, RED, name="chosen")
        draw_pies(drawing, classes, lit)
    else:
        draw_dots(drawing, classes)
    drawing.labels(INK, HOLE, prefix=VERTEX)
    draw_intervals(canvas.panel(x=(0.72, 1)), variant, classes, lit, set())
    return canvas


def _letters(name: str, classes: list[ColourClass]) -> set[str]:
    return {colour_class.letter for colour_class in classes if name in colour_class.members}


def _draw_edges_to_click(
    drawing: GraphDrawing, old: ColoringInstance, new: ColoringInstance, place: dict[str, list[float]]
) -> None:
    if len(old.pairs) > _MOST_TO_CLICK:
        return
    before, after = ({(min(edge), max(edge)) for edge in graph.edge_names} for graph in (old, new))
    for edges, dash, name in ((before - after, "dot", "removed"), (after - before, "solid", "added")):
        lines = [[(place[end][0], place[end][1]) for end in edge] for edge in sorted(edges)]
        drawing.panel.line(*strokes(lines), RED, dash=dash, hoverinfo="skip", name=name)
    edges_to_click = [edge for edge in sorted(before | after) if set(edge) <= set(new.names)]
    # Not quite in the middle, where the edges of a symmetric drawing cross.
    spots = [0.56 * np.array(place[first]) + 0.44 * np.array(place[second]) for first, second in edges_to_click]
    about = [
        (EDGE + "\n".join(edge), f"{'Remove' if edge in after else 'Restore'} {text(edge[0])} – {text(edge[1])}")
        for edge in edges_to_click
    ]
    x, y = np.reshape(spots, (-1, 2)).T
    drawing.panel.dots(x, y, MUTED, size=6, name="edges to click", customdata=about, hovertemplate=HOVER)
