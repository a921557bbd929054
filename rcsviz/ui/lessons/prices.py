"""The bound that a student's prices prove."""

import math
from fractions import Fraction

from rcsviz.analysis.bottleneck import bottleneck
from rcsviz.analysis.small import all_configurations, item_names, proof_from
from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import BLUE, GREEN, RED
from rcsviz.model import Result
from rcsviz.model.numbers import show
from rcsviz.model.tolerances import SAME
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Problem
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.instances import four_tasks
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson


def build(a: int, b: int, c: int, d: int, capacity: int) -> Exhibit:
    instance = four_tasks(capacity)
    prices = [a, b, c, d]
    problem = formulate(instance)
    result = solve(instance)
    proof = proof_from(instance, dict(zip(instance.names, prices, strict=True)))
    canvas = Canvas(HEIGHT - 40)
    earnings = canvas.panel(x=(0, 0.66), title="What each configuration earns in a unit of time")
    _draw_earnings(earnings, problem, prices, proof.best_rate)
    _draw_lengths(canvas.panel(x=(0.75, 1), title="Length"), proof.bound, result.objective)
    underpaid = _in_no_best_paid(problem, prices, proof.best_rate)
    facts = {
        "work": " + ".join(f"{price}·{task.duration}" for price, task in zip(prices, instance.tasks, strict=True)),
        "total": proof.price_of_work,
        "rate": proof.best_rate,
        "bound": proof.bound,
        "best": result.objective,
        "hint": ", ".join(map(str, _whole_prices(result))),
        "underpaid": " or ".join(underpaid),
    }
    if not any(prices):
        verdict = "none"
    elif proof.bound * SAME >= result.objective:
        verdict = "tight"
    elif underpaid:
        verdict = "answer"
    else:
        verdict = "balanced"
    return Exhibit(instance, canvas.figure(), facts, verdict)


def _in_no_best_paid(problem: Problem, prices: list[int], best_rate: float) -> list[str]:
    """Raising the price of such a task by 1 adds to the total, and not to the best rate."""
    best_paid = [items for items in all_configurations(problem) if sum(prices[item] for item in items) == best_rate]
    return item_names(problem, [item for item in range(len(prices)) if not any(item in items for items in best_paid)])


def _whole_prices(result: Result) -> list[int]:
    """The solver's, scaled to small whole numbers."""
    found = bottleneck(result).prices
    prices = [Fraction(found.get(name, 0)).limit_denominator(20) for name in result.instance.names]
    scale = math.lcm(*(price.denominator for price in prices))
    return [int(price * scale) for price in prices]


def _draw_earnings(panel: Panel, problem: Problem, prices: list[int], best_rate: float) -> None:
    listed = all_configurations(problem)
    boxes = []
    for column, items in enumerate(listed):
        level = 0
        for item, name in zip(items, item_names(problem, items), strict=True):
            price = prices[item]
            if price:
                boxes.append(Box(column - 0.4, column + 0.4, level, level + price, item, name, f"price {price}"))
                level += price
    draw_boxes(panel, boxes)
    panel.rule(y=best_rate, colour=RED)
    words = f"the most: {show(best_rate)}"
    panel.note(words, 0, best_rate, inside="x", xanchor="left", yanchor="bottom", font={"color": RED})
    panel.columns(["".join(item_names(problem, items)) for items in listed])
    panel.x["range"] = [-0.6, len(listed) - 0.4]
    panel.y.update(range=[0, 1.15 * best_rate or 1], tick0=0, dtick=1 + best_rate // 8)


def _draw_lengths(panel: Panel, bound: float, best: float) -> None:
    panel.bars(
        ["your<br>bound", "best<br>schedule"],
        [bound, best],
        [GREEN, BLUE],
        text=[show(bound, 4), show(best, 4)],
        textposition="outside",
        hoverinfo="y",
    )
    panel.y["range"] = [0, 1.15 * best]


LESSON = Lesson(
    [*(Control(f"Price of {name}", range(7), 1) for name in "ABCD"), Control("Memory", range(7, 20), 9)], build
)
