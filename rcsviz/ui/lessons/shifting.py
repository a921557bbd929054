"""One shift of the grid over unit disks, and what every shift is worth."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rcsviz import examples
from rcsviz.compiled.arrays import FloatTable, Ints
from rcsviz.compiled.stop import Stop
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import FAINT, INK, LABEL, MUTED, ORANGE, RED, shade
from rcsviz.figures.graphs.drawing import GraphDrawing
from rcsviz.model import ColoringInstance
from rcsviz.oracles.graph import exact as graph_exact
from rcsviz.oracles.graph import shifting
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Problem
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_SURVIVING = "rgba(232,130,12,0.3)"


class _Map(NamedTuple):
    graph: ColoringInstance
    problem: Problem
    disks: FloatTable  # x, y and radius
    starred: int  # the disk that the question is about


def _map(seed: int) -> _Map:
    graph = examples.disks(60, seed=seed)
    problem = formulate(graph)
    disks = shifting.disks_of(problem)
    assert disks is not None
    central = np.linalg.norm(disks - disks.mean(axis=0), axis=1).argmin()
    return _Map(graph, problem, disks, int(central))


def situation() -> Canvas:
    usual = LESSON.usual
    shown = _map(usual["seed"])
    kept = shifting.disk_shifts(shown.disks, usual["period"])[0].kept
    canvas = Canvas(HEIGHT)
    panel = canvas.panel(x=(0, 0.68), title="The disks that this grid drops (×)")
    _draw_disks(panel, shown, kept, [])
    _draw_grid(panel, shown.disks, usual["period"], 0, 0)
    _draw_shifts(canvas, "The shifts", np.full((usual["period"],) * 2, "?"), 0, 0)
    return canvas


def build(period: int, across: int, up: int, seed: int) -> Exhibit:
    graph, problem, disks, starred = shown = _map(seed)
    ones = np.ones(len(disks))
    shifts = shifting.disk_shifts(disks, period)
    programme = shifting.programme_for(problem.conflicts, shifts, lambda: -shifting.disk_levels(disks, period))
    choices = [items for items, _ in shifting.Shifting(problem.conflicts, shifts, programme, Stop()).each(ones)]
    across %= period
    up %= period
    kept = shifts[across * period + up].kept
    chosen = list(choices[across * period + up])

    canvas = Canvas(HEIGHT)
    panel = canvas.panel(x=(0, 0.68), title="Chosen (✓), dropped (×) and other disks")
    _draw_disks(panel, shown, kept, chosen)
    _draw_grid(panel, disks, period, across, up)
    marks = ["★" if starred in shift.kept else "" for shift in shifts]
    labels = [f"{mark}<br>{len(items)}" for mark, items in zip(marks, choices, strict=True)]
    _draw_shifts(canvas, "★ survives; disks chosen", np.reshape(labels, (period, period)), across, up)
    optimum = graph_exact.ExactGraph(problem.conflicts, Stop())(ones).value
    facts = {
        "period": period,
        "shifts": len(shifts),
        "survives": marks.count("★"),
        "one_way": period * (period - 1),
        "all_but_one": len(shifts) - 1,
        "dropped": len(disks) - len(kept),
        "chosen": len(chosen),
        "best": max(map(len, choices)),
        "optimum": optimum,
        "share": (1 - 1 / period) ** 2,
    }
    return Exhibit(graph, canvas, facts)


def _draw_disks(panel: Panel, shown: _Map, kept: Ints, chosen: Sequence[int]) -> None:
    drawing = GraphDrawing(panel, shown.graph)
    x, y, radii = shown.disks.T
    dropped = np.setdiff1d(np.arange(len(radii)), kept)
    drawing.circles(dropped, radii[dropped], "rgba(0,0,0,0)", "rgba(224,72,77,0.4)")
    drawing.circles(kept, radii[kept], FAINT, MUTED)
    drawing.circles(chosen, radii[chosen], shade(2), INK, opacity=0.85)
    for marked, mark, colour in ((dropped, "×", RED), (chosen, "✓", LABEL)):
        font = {"color": colour}
        panel.add("scatter", x=x[marked], y=y[marked], mode="text", text=mark, textfont=font, hoverinfo="skip")
    drawing.circles([shown.starred], radii[shown.starred], "rgba(0,0,0,0)", ORANGE, width=3)
    panel.dots([x[shown.starred]], [y[shown.starred]], ORANGE, symbol="star", size=17, hoverinfo="skip")


def _draw_grid(panel: Panel, disks: FloatTable, period: int, across: int, up: int) -> None:
    spacing = shifting.line_spacing(disks)
    right, top, _ = disks.max(axis=0)
    for line in range(across, math.ceil(right / spacing) + 1, period):
        panel.rule(x=line * spacing, dash="solid")
    for line in range(up, math.ceil(top / spacing) + 1, period):
        panel.rule(y=line * spacing, dash="solid")


def _draw_shifts(canvas: Canvas, title: str, labels: NDArray[np.str_], across: int, up: int) -> None:
    """A cell for each shift, and a frame around the one that the map shows."""
    panel = canvas.panel(x=(0.74, 1), y=(0.16, 0.86), title=title)
    for (x, y), label in np.ndenumerate(labels):
        pen = {"color": RED, "width": 2 if (x, y) == (across, up) else 0}
        fill = _SURVIVING if "★" in label else FAINT
        panel.shape("rect", (x - 0.46, x + 0.46), (y - 0.46, y + 0.46), fillcolor=fill, line=pen, layer="below")
        panel.note(str(label), x, y)
    panel.dots([], [], INK)  # Plotly leaves out axes that have no trace
    panel.titles("shift across", "shift up")
    for axis in (panel.x, panel.y):
        axis.update(dtick=1, showgrid=False, range=[-0.5, len(labels) - 0.5])


_WRAPS = "Shifts repeat after k."
LESSON = Lesson(
    situation,
    build,
    [
        Control("period", "Cell width k", (2, 3, 4, 5, 6), 4, "In disk diameters."),
        Control("across", "Shift across", range(6), 0, _WRAPS),
        Control("up", "Shift up", range(6), 0, _WRAPS),
        Control("seed", "Map", range(1, 6), 1),
    ],
)
