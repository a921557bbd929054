"""The bound that a student's own prices prove."""

import math
from fractions import Fraction

from rcsviz.analysis.bottleneck import bottleneck
from rcsviz.analysis.small import all_configurations, item_names, proof_from
from rcsviz.figures.base.canvas import Box, Canvas
from rcsviz.figures.base.style import BLUE, GREEN, RED
from rcsviz.model.numbers import show
from rcsviz.problem.formulation import formulate
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.instances import four_tasks
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson


def build(a: int, b: int, c: int, d: int, capacity: int) -> Exhibit:
    instance, prices = four_tasks(capacity), [a, b, c, d]
    problem, result = formulate(instance), solve(instance)
    proof = proof_from(instance, dict(zip(instance.names, prices, strict=True)))
    listed = all_configurations(problem)
    canvas = Canvas(HEIGHT - 40)
    earning, verdict = (
        canvas.panel(x=(0, 0.66), title="What each configuration earns in a unit of time"),
        canvas.panel(x=(0.75, 1), title="Length"),
    )
    boxes = []
    for column, items in enumerate(listed):
        level = 0
        for item in (item for item in items if prices[item]):
            boxes.append(
                Box(
                    column - 0.4,
                    column + 0.4,
                    level,
                    level + prices[item],
                    item,
                    instance.names[item],
                    f"price {prices[item]}",
                )
            )
            level += prices[item]
    earning.boxes(boxes)
    earning.rule(y=proof.best_rate, colour=RED)
    earning.note(
        f"the most: {show(proof.best_rate)}",
        0,
        proof.best_rate,
        inside="x",
        xanchor="left",
        yanchor="bottom",
        font={"color": RED},
    )
    earning.columns(["".join(item_names(problem, items)) for items in listed])
    earning.y.update(tick0=0, dtick=1 + proof.best_rate // 8)
    earning.x["range"], earning.y["range"] = [-0.6, len(listed) - 0.4], [0, 1.15 * proof.best_rate or 1]
    values = [proof.bound, result.objective]
    verdict.bars(
        ["your<br>bound", "best<br>schedule"],
        values,
        [GREEN, BLUE],
        text=[show(v, 4) for v in values],
        textposition="outside",
        hoverinfo="y",
    )
    verdict.y["range"] = [0, 1.15 * result.objective]
    best_prices = bottleneck(result).prices
    ideal = [Fraction(best_prices.get(name, 0)).limit_denominator(20) for name in instance.names]
    facts = {
        "work": " + ".join(f"{price}·{task.duration}" for price, task in zip(prices, instance.tasks, strict=True)),
        "total": proof.price_of_work,
        "rate": proof.best_rate,
        "bound": proof.bound,
        "best": result.objective,
        "hint": ", ".join(str(price * math.lcm(*(p.denominator for p in ideal))) for price in ideal),
    }
    return Exhibit(
        instance,
        canvas.figure(),
        facts,
        "none" if not any(prices) else "tight" if proof.bound > result.objective - 1e-9 else "answer",
    )


LESSON = Lesson(
    [*(Control(f"Price of {name}", range(7), 1) for name in "ABCD"), Control("Memory", range(7, 20), 9)], build
)
