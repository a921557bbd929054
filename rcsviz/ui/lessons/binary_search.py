"""The binary search on r, from a list schedule's bracket."""

from rcsviz.examples import sample
from rcsviz.figures.base.canvas import Box, Canvas
from rcsviz.figures.base.style import GREEN, INK, MUTED, RED, text
from rcsviz.model.numbers import show
from rcsviz.problem.formulation import formulate
from rcsviz.schedule.lists import bracket
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_SAMPLES = {"One resource": "bakery", "Two resources": "cluster"}


def build(which: str, epsilon: float) -> Exhibit:
    instance = sample(_SAMPLES[which])
    result, best = solve(instance, "paper", epsilon=epsilon, binary_search=True), solve(instance).objective
    start, probes = bracket(formulate(instance), best), result.probes
    canvas = Canvas(0, showlegend=True)
    canvas.layout["legend"].update(y=0, x=0, xanchor="left", yanchor="bottom", orientation="v")
    listed, search = canvas.stack(
        [150, HEIGHT - 266], 36, [f"The start: {start.rule}", "The bracket, and the length r tried in it"]
    )
    listed.boxes(
        [Box(a, b, item - 0.45, item + 0.45, item, "", text(instance.names[item])) for item, a, b in start.spans]
    )
    listed.rows(instance.names, 11)
    for row, probe in enumerate(probes):
        search.line([probe.low, probe.high], [row, row], MUTED, width=7, opacity=0.55, hoverinfo="x")
        search.note(f"λ = {probe.lam:.3f}", probe.high, row, xanchor="left", xshift=10, font={"size": 12})
    for accepted, label, colour, symbol in ((False, "too short", RED, "x"), (True, "near enough", GREEN, "circle")):
        own = [(probe.trial, row) for row, probe in enumerate(probes) if probe.accepted == accepted]
        search.dots(
            [x for x, _ in own], [y for _, y in own], colour, symbol=symbol, name=label, showlegend=True, hoverinfo="x"
        )
    search.rows([f"try {k + 1}" for k in range(len(probes))])
    search.rule(x=best, colour=INK, dash="dot")
    search.note(f"optimum {show(best, 4)}", best, 1, inside="y", yanchor="bottom", xanchor="left", font={"size": 12})
    search.x.update(range=[0, 1.18 * start.high], title={"text": "time"})
    facts = {
        "low": start.low,
        "high": start.high,
        "tries": len(probes),
        "raw": result.raw_objective,
        "best": best,
        "promise": (1 + epsilon) * best,
    }
    return Exhibit(instance, canvas.figure(), facts)


LESSON = Lesson(
    [Control("Instance", list(_SAMPLES), "One resource"), Control("Error allowed, ε", (0.5, 0.3, 0.2, 0.1, 0.05), 0.1)],
    build,
)
