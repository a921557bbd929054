"""One shift of the grid over unit disks, and what every shift is worth."""

import math

import numpy as np

from rcsviz import examples
from rcsviz.compiled.stop import Stop
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.style import FAINT, INK, MUTED, RED, shade
from rcsviz.figures.graphs.drawing import GraphDrawing
from rcsviz.oracles.graph import exact as graph_exact
from rcsviz.oracles.graph import shifting
from rcsviz.problem.formulation import formulate
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson


def build(period: int, across: int, up: int, seed: int) -> Exhibit:
    graph = examples.disks(60, seed=seed)
    problem, ones = formulate(graph), np.ones(len(graph.names))
    disks = shifting.disks_of(problem)
    assert disks is not None
    shifts = shifting.disk_shifts(disks, period)
    programme = shifting.programme_for(problem.conflicts, shifts, lambda: -shifting.disk_levels(disks, period))
    sets = [own for own, _ in shifting.Shifting(problem.conflicts, shifts, programme, Stop()).each(ones)]
    values = np.array([len(own) for own in sets], dtype=float).reshape(period, period)
    offset = (across % period, up % period)
    shift, chosen = shifts[offset[0] * period + offset[1]], sets[offset[0] * period + offset[1]]

    canvas = Canvas(HEIGHT)
    drawing = GraphDrawing(canvas.panel(x=(0, 0.68), title="Chosen (✓), dropped (×) and other disks"), graph)
    dropped = np.setdiff1d(np.arange(len(ones)), shift.kept)
    drawing.circles(dropped, disks[dropped, 2], "rgba(0,0,0,0)", "rgba(224,72,77,0.4)")
    drawing.circles(shift.kept, disks[shift.kept, 2], FAINT, MUTED)
    drawing.circles(chosen, disks[list(chosen), 2], shade(2), INK, opacity=0.85)
    for own, mark, colour in ((dropped, "×", RED), (list(chosen), "✓", "#14171f")):
        drawing.panel.add(
            "scatter",
            x=disks[own, 0],
            y=disks[own, 1],
            mode="text",
            text=mark,
            textfont={"color": colour},
            hoverinfo="skip",
        )
    spacing = shifting.line_spacing(disks)
    for axis, name in enumerate("xy"):
        for line in range(offset[axis], math.ceil(disks[:, axis].max() / spacing) + 1, period):
            drawing.panel.rule(**{name: line * spacing}, dash="solid")  # type: ignore[arg-type]
    table = canvas.panel(x=(0.76, 1), y=(0.22, 0.78), title="Disks chosen, by shift")
    table.add(
        "heatmap",
        z=values.T,
        colorscale=[[0, "#e7f5ec"], [1, shade(2)]],
        showscale=False,
        texttemplate="%{z}",
        textfont={"size": 14, "color": "#14171f"},
        xgap=2,
        ygap=2,
        hoverinfo="z",
    )
    table.dots([offset[0]], [offset[1]], RED, symbol="square-open", size=28, hoverinfo="skip")
    table.titles("shift across", "shift up")
    for axis_style in (table.x, table.y):
        axis_style.update(dtick=1, showgrid=False, range=[-0.5, period - 0.5])
    optimum = graph_exact.ExactGraph(problem.conflicts, Stop())(ones).value
    best = np.unravel_index(values.argmax(), values.shape)
    facts = {
        "dropped": len(dropped),
        "chosen": len(chosen),
        "best": float(values.max()),
        "across": int(best[0]),
        "up": int(best[1]),
        "optimum": optimum,
        "promise": (1 - 1 / period) ** 2 * optimum,
    }
    return Exhibit(graph, canvas.figure(), facts)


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
