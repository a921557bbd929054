"""Iterations for each step rule, measured, beside the theorem's bound."""

import math
from functools import cache
from typing import Any, NamedTuple

from rcsviz.examples import random_tasks
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import BLUE, GREEN, MUTED, ORANGE
from rcsviz.figures.runs.convergence import PLOTS
from rcsviz.model import Result
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

SIZES = (4, 8, 16, 24)
EPSILONS = (0.8, 0.4, 0.2, 0.1)


class _Variant(NamedTuple):
    settings: dict[str, Any]
    colour: str
    symbol: str


VARIANTS = {
    "Paper's τ": _Variant({"step": "paper", "scaling": False}, ORANGE, "diamond"),
    "With scaling": _Variant({"step": "paper"}, GREEN, "square"),
    "And line search": _Variant({}, BLUE, "circle"),
}


@cache
def measured(size: int, epsilon: float, variant: str) -> Result:
    return solve(random_tasks(size, seed=3), "paper", epsilon=epsilon, polish=False, **VARIANTS[variant].settings)


def iteration_bound(size: int, epsilon: float) -> float:
    """The proof of Theorem 2.2 with its constants, for an exact oracle: down to v = 1/2, then for each halving."""
    t = epsilon / 5
    halvings = sum(2**level for level in range(1, math.ceil(math.log2(1 / t)) + 1))
    return 16 * size * (1 + t) / t * (math.log(size) + 4 * halvings)


def _growth(panel: Panel, x: list[float], runs: list[tuple[int, float]], *, showlegend: bool) -> None:
    """Each run is a size and an ε."""
    panel.line(
        x,
        [iteration_bound(*run) for run in runs],
        MUTED,
        dash="dash",
        name="Theorem 2.2's bound",
        showlegend=showlegend,
    )
    for variant, (_, colour, symbol) in VARIANTS.items():
        counts = [measured(*run, variant).iterations for run in runs]
        panel.line(
            x,
            counts,
            colour,
            mode="lines+markers",
            marker={"symbol": symbol, "size": 8},
            name=variant,
            showlegend=showlegend,
        )
    panel.x.update(type="log", tickvals=x)
    panel.y.update(type="log", dtick=1)


def situation() -> Canvas:
    canvas = Canvas(HEIGHT)
    panel = canvas.panel(title="Potential φ by iteration")
    panel.line(colour=BLUE, **PLOTS["potential"].series(measured(8, 0.2, "Paper's τ").trace, "iteration"))
    return canvas


def build(variant: str, size: int, epsilon: float) -> Exhibit:
    result = measured(size, epsilon, variant)
    canvas = Canvas(HEIGHT, showlegend=True)
    canvas.layout["legend"].update(y=-0.1, x=0.5, xanchor="center", yanchor="top")
    left, right = (0, 0.45), (0.55, 1)
    top, bottom = (0.62, 1), (0, 0.42)
    for x, plot in ((left, PLOTS["potential"]), (right, PLOTS["error"])):
        panel = canvas.panel(x, top, plot.title)
        panel.y.update(plot.y_axis)
        panel.x.update(type="log", dtick=1)
        panel.line(colour=plot.colour, **plot.series(result.trace, "iteration"))
    for trace in canvas.data:
        trace["showlegend"] = False
    by_epsilon = canvas.panel(left, bottom, f"Iterations by ε, for {size} tasks")
    _growth(by_epsilon, list(EPSILONS), [(size, error) for error in EPSILONS], showlegend=True)
    by_epsilon.x["autorange"] = "reversed"
    by_size = canvas.panel(right, bottom, f"Iterations by number of tasks, at ε = {epsilon}")
    _growth(by_size, list(SIZES), [(tasks, epsilon) for tasks in SIZES], showlegend=False)
    plain, scaled, searched = (measured(size, epsilon, name).iterations for name in VARIANTS)
    facts = {"plain": plain, "scaled": scaled, "searched": searched, "bound": round(iteration_bound(size, epsilon))}
    return Exhibit(result.instance, canvas.figure(), facts)


LESSON = Lesson(
    situation,
    build,
    [
        Control("variant", "Run shown at the top", list(VARIANTS), "And line search"),
        Control("size", "Tasks", SIZES, 8),
        Control("epsilon", "Accuracy ε", EPSILONS, 0.1),
    ],
)
