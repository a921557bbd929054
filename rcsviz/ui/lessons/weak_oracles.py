"""The ratio that each oracle promises, and the one it reaches."""

from functools import cache

from rcsviz.examples import random_tasks
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import BLUE, MUTED, RED
from rcsviz.model import Result
from rcsviz.model.numbers import show
from rcsviz.oracles.catalog import offers
from rcsviz.oracles.offer import Offer
from rcsviz.problem.formulation import formulate
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_HOW_IT_CHOOSES = {
    "exact": "searches until it has the best set",
    "greedy": "takes the best pay for its size first",
    "fptas": "rounds the pay, then finds the best set",
    "ptas": "tries out the best-paid few, fills up",
    "lp-rounding": "packs parts of tasks, drops the split ones",
    "randomized-rounding": "packs parts of tasks, rounds by lot",
    "large-capacity": "leaves some room, rounds by lot",
}


@cache
def _runs(resources: int, epsilon: float, miss: float) -> dict[str, Result]:
    instance = random_tasks(12, resources, seed=5)
    return {
        name: solve(instance, "paper", epsilon=epsilon, oracle=name, oracle_accuracy=miss, polish=False)
        for name, offer in offers(formulate(instance), miss).items()
        if isinstance(offer, Offer)
    }


def situation() -> Canvas:
    return _promises(_runs(**LESSON.usual))


def build(resources: int, epsilon: float, miss: float) -> Exhibit:
    runs = _runs(resources, epsilon, miss)
    instance = runs["exact"].instance
    best = solve(instance).objective
    reached = {name: (run.raw_objective or 0.0) / best for name, run in runs.items()}
    canvas = _promises(runs)
    _draw_ratios(canvas.panels[0], list(reached.values()), "reached by Improve", BLUE, "circle", "top center")
    promised = runs["greedy"].guarantee or 0.0
    facts = {
        "best": best,
        "epsilon": epsilon,
        "ratio": promised / (1 + epsilon),
        "promised": promised,
        "halfway": (1 + promised) / 2,
        "greedy": reached["greedy"],
        "least": min(reached.values()),
        "most": max(reached.values()),
    }
    return Exhibit(instance, canvas, facts)


def _promises(runs: dict[str, Result]) -> Canvas:
    canvas = Canvas(HEIGHT, showlegend=True)
    canvas.layout["legend"].update(yanchor="bottom", x=0, xanchor="left")
    panel = canvas.panel()
    promised = [run.guarantee or 0.0 for run in runs.values()]
    for row, ratio in enumerate(promised):
        panel.line([1, ratio], [row, row], MUTED, width=1.5, hoverinfo="skip")
    _draw_ratios(panel, promised, "promised: c × (1 + ε)", RED, "diamond", "middle right")
    panel.rows(list(runs))
    panel.y["ticktext"] = [f"<b>{name}</b><br>{_HOW_IT_CHOOSES[name]}" for name in runs]
    panel.x.update(type="log", tickvals=[1, 1.5, 2, 3, 5, 10, 20, 50], title={"text": "length ÷ optimum"})
    return canvas


def _draw_ratios(panel: Panel, ratios: list[float], label: str, colour: str, symbol: str, where: str) -> None:
    panel.dots(
        ratios,
        list(range(len(ratios))),
        colour,
        symbol=symbol,
        size=13,
        name=label,
        showlegend=True,
        mode="markers+text",
        text=[show(ratio, 3) for ratio in ratios],
        textposition=where,
        hoverinfo="x",
        cliponaxis=False,
    )


LESSON = Lesson(
    situation,
    build,
    [
        Control("resources", "Resources", (1, 2, 3), 3),
        Control("epsilon", "Tolerance ε", (0.5, 0.3, 0.1), 0.3),
        Control(
            "miss",
            "Share that may be missed, δ",
            (0.7, 0.5, 0.3),
            0.5,
            "Only fptas and ptas can be told how much of the best pay they may miss. The less, the slower they are.",
        ),
    ],
)
