"""Iterations for each step rule, measured, beside the theorem's bound."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from rcsviz.examples import random_tasks
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import BLUE, GREEN, MUTED, ORANGE
from rcsviz.figures.player.showing import Showing
from rcsviz.model import Result
from rcsviz.model.numbers import show
from rcsviz.model.recording import Frame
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
    "Paper's τ, in phases": _Variant({"step": "paper"}, GREEN, "square"),
    "Best τ, in phases": _Variant({}, BLUE, "circle"),
}
_ABOUT_STEPS = "Phases begin with a coarse ε, and halve it. The best τ is the one that raises φ most."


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


def _curves(variant: str, size: int, epsilon: float, coarser: Sequence[float]) -> Showing:
    result = measured(size, epsilon, variant)
    frames = [Frame(row=row) for row in result.trace]

    def narrate(frame: Frame) -> tuple[str, list[str]]:
        row = frame.row
        where = f"After {row.iteration:,} iterations, v = {show(row.v, 4)} is"
        if row.v > row.t:
            return f"{where} still above t = {show(row.t, 3)}, so the next step raises φ.", []
        ends = "Improve stops" if frame is frames[-1] else "the phase ends"
        return f"{where} down to t = {show(row.t, 3)}, and {ends}.", []

    return Showing(
        run=f"potential, {variant}, {size}, {epsilon}, {coarser}",
        instance=result.instance,
        method="paper",
        frames=frames,
        panels=["curves"],
        plots=["potential", "error"],
        label=f"ε = {epsilon}",
        earlier={f"ε = {error}": measured(size, error, variant).trace for error in coarser},
        opening="end",
        narrator=narrate,
    )


def situation() -> Showing:
    usual = LESSON.usual
    return _curves(usual["variant"], usual["size"], 2 * usual["epsilon"], [])


def build(variant: str, size: int, epsilon: float) -> Exhibit:
    result, coarser = measured(size, epsilon, variant), measured(size, 2 * epsilon, variant)
    canvas = Canvas(HEIGHT, showlegend=True)
    canvas.layout["legend"].update(y=-0.1, x=0.5, xanchor="center", yanchor="top")
    by_epsilon = canvas.panel((0, 0.45), title=f"Iterations by ε, for {size} tasks")
    _growth(by_epsilon, list(EPSILONS), [(size, error) for error in EPSILONS], showlegend=True)
    by_epsilon.x["autorange"] = "reversed"
    by_size = canvas.panel((0.55, 1), title=f"Iterations by number of tasks, at ε = {epsilon}")
    _growth(by_size, list(SIZES), [(tasks, epsilon) for tasks in SIZES], showlegend=False)
    facts = {
        "size": size,
        "epsilon": epsilon,
        "iterations": result.iterations,
        "coarser_epsilon": 2 * epsilon,
        "coarser": coarser.iterations,
        "times": result.iterations / coarser.iterations,
        "bound": round(iteration_bound(size, epsilon)),
    }
    return Exhibit(result.instance, _curves(variant, size, epsilon, [2 * epsilon]), facts, further=canvas)


LESSON = Lesson(
    situation,
    build,
    [
        Control("variant", "Step", list(VARIANTS), "Paper's τ", _ABOUT_STEPS),
        Control("size", "Tasks", SIZES, 8),
        Control("epsilon", "Tolerance ε", EPSILONS[1:], 0.1),
    ],
)
