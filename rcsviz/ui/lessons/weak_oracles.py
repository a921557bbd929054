"""The ratio that each oracle promises, and the one it reaches."""

from rcsviz.examples import random_tasks
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.style import BLUE, GREEN, MUTED, RED
from rcsviz.model.numbers import show
from rcsviz.oracles.catalog import offers
from rcsviz.oracles.offer import Offer
from rcsviz.problem.formulation import formulate
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson


def build(resources: int, epsilon: float, accuracy: float) -> Exhibit:
    instance = random_tasks(12, resources, seed=5)
    best = solve(instance).objective
    names = [name for name, offer in offers(formulate(instance), accuracy).items() if isinstance(offer, Offer)]
    runs = [
        solve(instance, "paper", epsilon=epsilon, oracle=name, oracle_accuracy=accuracy, polish=False) for name in names
    ]
    promised = [run.guarantee or 0.0 for run in runs]
    reached = [(run.raw_objective or 0.0) / best for run in runs]
    canvas = Canvas(HEIGHT, showlegend=True)
    canvas.layout["legend"].update(yanchor="bottom", x=0, xanchor="left")
    panel = canvas.panel()
    rows = list(range(len(names)))
    for row in rows:
        panel.line([1, promised[row]], [row, row], MUTED, width=1.5, hoverinfo="skip")
    marks = (
        ("after the reduction", [run.objective / best for run in runs], GREEN, "square", "bottom center"),
        ("reached by Improve", reached, BLUE, "circle", "top center"),
        ("promised: c(1 + ε)", promised, RED, "diamond", "middle right"),
    )
    for label, ratios, colour, symbol, where in marks:
        panel.dots(
            ratios,
            rows,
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
    panel.rows(names)
    panel.x.update(type="log", tickvals=[1, 1.5, 2, 3, 5, 10, 20, 50], title={"text": "length ÷ optimum"})
    worst = max(rows, key=reached.__getitem__)
    facts = {"best": best, "oracle": names[worst], "promised": promised[worst], "reached": reached[worst]}
    return Exhibit(instance, canvas.figure(), facts)


LESSON = Lesson(
    [
        Control("Resources, s", (1, 2, 3), 1),
        Control("Error allowed, ε", (0.5, 0.3, 0.1), 0.3),
        Control("The schemes' error, δ", (0.7, 0.5, 0.3), 0.5),
    ],
    build,
)
