"""The binary search on r, from a list schedule's bracket."""

from rcsviz.examples import sample
from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import GREEN, INK, MUTED, RED, text
from rcsviz.model import Result
from rcsviz.model.numbers import show
from rcsviz.problem.formulation import formulate
from rcsviz.schedule.lists import bracket
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_SAMPLES = {"One resource": "bakery", "Two resources": "cluster"}


def build(which: str, epsilon: float) -> Exhibit:
    instance = sample(_SAMPLES[which])
    result = solve(instance, "paper", epsilon=epsilon, binary_search=True)
    assert result.guarantee is not None
    best = solve(instance).objective
    start = bracket(formulate(instance), best)
    canvas = Canvas(0, showlegend=True)
    canvas.layout["legend"].update(y=0, x=0, xanchor="left", yanchor="bottom", orientation="v")
    titles = [f"The start: {start.rule}", "The bracket, and the length r tried in it"]
    listed, search = canvas.stack([150, HEIGHT - 266], 36, titles)
    boxes = [
        Box(begin, end, task - 0.45, task + 0.45, task, "", text(instance.names[task]))
        for task, begin, end in start.spans
    ]
    draw_boxes(listed, boxes)
    listed.rows(instance.names, 11)
    _draw_tries(search, result)
    search.rule(x=best, colour=INK, dash="dot")
    search.note(f"optimum {show(best, 4)}", best, 1, inside="y", yanchor="bottom", xanchor="left", font={"size": 12})
    search.x.update(range=[0, 1.18 * start.high], title={"text": "time"})
    facts = {
        "low": result.probes[0].low,
        "high": result.probes[0].high,
        "tries": len(result.probes),
        "raw": result.raw_objective,
        "best": best,
        "promise": result.guarantee * best,
    }
    return Exhibit(instance, canvas.figure(), facts)


def _draw_tries(panel: Panel, result: Result) -> None:
    probes = result.probes
    for row, probe in enumerate(probes):
        panel.line([probe.low, probe.high], [row, row], MUTED, width=7, opacity=0.55, hoverinfo="x")
        panel.note(f"λ = {probe.lam:.3f}", probe.high, row, xanchor="left", xshift=10, font={"size": 12})
    for accepted, label, colour, symbol in ((False, "too short", RED, "x"), (True, "near enough", GREEN, "circle")):
        rows = [row for row, probe in enumerate(probes) if probe.accepted == accepted]
        trials = [probes[row].trial for row in rows]
        panel.dots(trials, rows, colour, symbol=symbol, name=label, showlegend=True, hoverinfo="x")
    panel.rows([f"try {row + 1}" for row in range(len(probes))])


LESSON = Lesson(
    [Control("Instance", list(_SAMPLES), "One resource"), Control("Error allowed, ε", (0.5, 0.3, 0.2, 0.1, 0.05), 0.1)],
    build,
)
