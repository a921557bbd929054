"""The bound that a student's pay for each task proves."""

import math
from fractions import Fraction

from rcsviz.analysis.bottleneck import bottleneck
from rcsviz.analysis.small import Proof, all_configurations, item_names, proof_from
from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import BLUE, GREEN, RED, aside
from rcsviz.model import ResourceInstance, Result
from rcsviz.model.numbers import show
from rcsviz.model.tolerances import SAME
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Problem
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.instances import MEMORY, four_tasks
from rcsviz.ui.lessons.lesson import HEIGHT, Action, Control, Exhibit, Lesson


def situation() -> Canvas:
    return _picture(four_tasks(), [1, 1, 1, 1])


def build(a: int, b: int, c: int, d: int, memory: int) -> Exhibit:
    instance = four_tasks(memory)
    pays = [a, b, c, d]
    result = solve(instance)
    proof = _proof(instance, pays)
    even = _proof(instance, [1, 1, 1, 1])
    underpaid = _in_no_best_paid(formulate(instance), pays, proof.best_rate)
    facts = {
        "memory": memory,
        "work": " + ".join(f"{pay}·{task.duration}" for pay, task in zip(pays, instance.tasks, strict=True)),
        "total": proof.price_of_work,
        "rate": proof.best_rate,
        "bound": proof.bound,
        "best": result.objective,
        "underpaid": " or ".join(underpaid),
        "even_total": even.price_of_work,
        "even_rate": even.best_rate,
        "even_bound": even.bound,
    }
    if not any(pays):
        caption = "none"
    elif proof.bound * SAME >= result.objective:
        caption = "tight"
    elif underpaid:
        caption = "caption"
    else:
        caption = "balanced"
    solvers = Action("Best pay", dict(zip("abcd", _whole_pays(result), strict=True)), "The pay that the solver finds.")
    return Exhibit(instance, _picture(instance, pays), facts, caption, [solvers])


def _proof(instance: ResourceInstance, pays: list[int]) -> Proof:
    return proof_from(instance, dict(zip(instance.names, pays, strict=True)))


def _picture(instance: ResourceInstance, pays: list[int]) -> Canvas:
    proof = _proof(instance, pays)
    canvas = Canvas(HEIGHT)
    title = "Each configuration's pay" + aside(f"in a unit of time; the memory is {instance.resources[0].capacity}")
    _draw_earnings(canvas.panel(x=(0, 0.68), title=title), formulate(instance), pays, proof.best_rate)
    _draw_lengths(canvas.panel(x=(0.76, 1), title="Length"), proof.bound, solve(instance).objective)
    return canvas


def _in_no_best_paid(problem: Problem, pays: list[int], best_rate: float) -> list[str]:
    """Raising the pay of such a task by 1 adds to the total, and not to the best rate."""
    best_paid = [items for items in all_configurations(problem) if sum(pays[item] for item in items) == best_rate]
    return item_names(problem, [item for item in range(len(pays)) if not any(item in items for items in best_paid)])


def _whole_pays(result: Result) -> list[int]:
    """The solver's, scaled to small whole numbers."""
    found = bottleneck(result).prices
    pays = [Fraction(found.get(name, 0)).limit_denominator(20) for name in result.instance.names]
    scale = math.lcm(*(pay.denominator for pay in pays))
    return [int(pay * scale) for pay in pays]


def _draw_earnings(panel: Panel, problem: Problem, pays: list[int], best_rate: float) -> None:
    listed = all_configurations(problem)
    boxes = []
    for column, items in enumerate(listed):
        level = 0
        for item, name in zip(items, item_names(problem, items), strict=True):
            pay = pays[item]
            if pay:
                boxes.append(Box(column - 0.4, column + 0.4, level, level + pay, item, name, f"pay {pay}"))
                level += pay
    draw_boxes(panel, boxes)
    panel.rule(y=best_rate, colour=RED)
    words = f"the most: {show(best_rate)}"
    panel.note(words, 0, best_rate, inside="x", xanchor="left", yanchor="bottom", font={"color": RED})
    panel.columns(["".join(item_names(problem, items)) for items in listed])
    panel.x["range"] = [-0.6, len(listed) - 0.4]
    panel.y.update(range=[0, 1.15 * best_rate or 1], tick0=0, dtick=1 + best_rate // 8)


def _draw_lengths(panel: Panel, bound: float, best: float) -> None:
    panel.bars(
        ["proved<br>bound", "shortest<br>schedule"],
        [bound, best],
        [GREEN, BLUE],
        text=[show(bound, 4), show(best, 4)],
        textposition="outside",
        hoverinfo="y",
    )
    panel.y["range"] = [0, 1.15 * best]


_PAYS = [
    Control(name.lower(), f"Pay of {name}", range(7), usual) for name, usual in zip("ABCD", (1, 1, 1, 2), strict=True)
]
LESSON = Lesson(situation, build, [*_PAYS, Control("memory", "Memory", range(7, 20), MEMORY)])
