"""One shift of the grid over unit disks, and what every shift is worth."""

import math
from collections.abc import Sequence

import numpy as np

from rcsviz import examples
from rcsviz.compiled.arrays import FloatTable, Ints
from rcsviz.compiled.stop import Stop
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import FAINT, INK, LABEL, MUTED, RED, shade
from rcsviz.figures.graphs.drawing import GraphDrawing
from rcsviz.oracles.graph import exact as graph_exact
from rcsviz.oracles.graph import shifting
from rcsviz.problem.formulation import formulate
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson


def build(period: int, across: int, up: int, seed: int) -> Exhibit:
    graph = examples.disks(60, seed=seed)
    problem = formulate(graph)
    ones = np.ones(len(graph.names))
    disks = shifting.disks_of(problem)
    assert disks is not None
    shifts = shifting.disk_shifts(disks, period)
    programme = shifting.programme_for(problem.conflicts, shifts, lambda: -shifting.disk_levels(disks, period))
    choices = [items for items, _ in shifting.Shifting(problem.conflicts, shifts, programme, Stop()).each(ones)]
    counts = np.array([len(items) for items in choices], dtype=float).reshape(period, period)
    across %= period
    up %= period
    kept = shifts[across * period + up].kept
    chosen = list(choices[across * period + up])
    dropped = np.setdiff1d(np.arange(len(disks)), kept)

    canvas = Canvas(HEIGHT)
    drawing = GraphDrawing(canvas.panel(x=(0, 0.68), title="Chosen (✓), dropped (×) and other disks"), graph)
    _draw_disks(drawing, disks, kept, dropped, chosen)
    _draw_grid(drawing.panel, disks, period, across, up)
    _draw_counts(canvas.panel(x=(0.76, 1), y=(0.22, 0.78), title="Disks chosen, by shift"), counts, across, up)
    optimum = graph_exact.ExactGraph(problem.conflicts, Stop())(ones).value
    best_across, best_up = divmod(int(counts.argmax()), period)
    facts = {
        "dropped": len(dropped),
        "chosen": len(chosen),
        "best": float(counts.max()),
        "across": best_across,
        "up": best_up,
        "optimum": optimum,
        "promise": (1 - 1 / period) ** 2 * optimum,
    }
    return Exhibit(graph, canvas.figure(), facts)


def _draw_disks(drawing: GraphDrawing, disks: FloatTable, kept: Ints, dropped: Ints, chosen: Sequence[int]) -> None:
    x, y, radii = disks.T
    drawing.circles(dropped, radii[dropped], "rgba(0,0,0,0)", "rgba(224,72,77,0.4)")
    drawing.circles(kept, radii[kept], FAINT, MUTED)
    drawing.circles(chosen, radii[chosen], shade(2), INK, opacity=0.85)
    for marked, mark, colour in ((dropped, "×", RED), (chosen, "✓", LABEL)):
        font = {"color": colour}
        drawing.panel.add("scatter", x=x[marked], y=y[marked], mode="text", text=mark, textfont=font, hoverinfo="skip")


def _draw_grid(panel: Panel, disks: FloatTable, period: int, across: int, up: int) -> None:
    spacing = shifting.line_spacing(disks)
    right, top, _ = disks.max(axis=0)
    for line in range(across, math.ceil(right / spacing) + 1, period):
        panel.rule(x=line * spacing, dash="solid")
    for line in range(up, math.ceil(top / spacing) + 1, period):
        panel.rule(y=line * spacing, dash="solid")


def _draw_counts(panel: Panel, counts: FloatTable, across: int, up: int) -> None:
    panel.add(
        "heatmap",
        z=counts.T,
        colorscale=[[0, "#e7f5ec"], [1, shade(2)]],
        showscale=False,
        texttemplate="%{z}",
        textfont={"size": 14, "color": LABEL},
        xgap=2,
        ygap=2,
        hoverinfo="z",
    )
    panel.dots([across], [up], RED, symbol="square-open", size=28, hoverinfo="skip")
    panel.titles("shift across", "shift up")
    for axis in (panel.x, panel.y):
        axis.update(dtick=1, showgrid=False, range=[-0.5, len(counts) - 0.5])


_WRAPS = "Shifts repeat after k."
LESSON = Lesson(
    [
        Control("Cell width, k", (2, 3, 4, 5, 6), 4, "In disk diameters."),
        Control("Shift across", range(6), 0, _WRAPS),
        Control("Shift up", range(6), 0, _WRAPS),
        Control("Map", range(1, 6), 1),
    ],
    build,
)
