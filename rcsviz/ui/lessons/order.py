"""Two recipes whose best configurations have no valid order."""

import numpy as np
from scipy.optimize import linprog

from rcsviz.analysis.small import all_configurations, unpreempted
from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.style import RED, aside, shades
from rcsviz.figures.schedules.gantt_chart import draw_gantt
from rcsviz.figures.schedules.gantt_rows import task_rows
from rcsviz.figures.schedules.links import draw_links
from rcsviz.figures.schedules.paint import Paint
from rcsviz.model import Resource, ResourceInstance, Result, Task
from rcsviz.model.numbers import show
from rcsviz.model.relations import Pair
from rcsviz.model.result import end_times
from rcsviz.model.tolerances import LP_NOISE, TIME_NOISE
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Configuration, Problem
from rcsviz.schedule.spans import Span, joined
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_ORDERS = ("as listed", "reversed")


def _kitchen(baking: int) -> ResourceInstance:
    times = {"Mix bread": 2, "Bake bread": 3, "Mix cake": 3, "Bake cake": baking}
    tasks = [Task(name, time, {"Mixer" if "Mix" in name else "Oven": 1}) for name, time in times.items()]
    links = [("Mix bread", "Bake bread"), ("Mix cake", "Bake cake")]
    return ResourceInstance(
        tasks, [Resource("Mixer", 1), Resource("Oven", 1)], precedences=links, name="Bread and cake"
    )


def _lengths(problem: Problem) -> list[tuple[Configuration, float]]:
    listed = all_configurations(problem)
    holds = np.array([[row in items for items in listed] for row in range(problem.rows)], dtype=float)
    lengths = linprog(np.ones(len(listed)), A_eq=holds, b_eq=problem.work).x
    return [(items, length) for items, length in zip(listed, lengths, strict=True) if length > LP_NOISE]


def _by_the_program(instance: ResourceInstance, order: str) -> Result:
    problem = formulate(instance)
    used = _lengths(problem)
    if order == "reversed":
        used.reverse()
    spans = []
    now = 0.0
    for items, length in used:
        spans += [Span(item, now, now + length) for item in items]
        now += length
    return unpreempted(problem, joined(spans))


def _start_of(task: str, result: Result) -> float:
    return min(piece.start for piece in result.pieces if piece.task == task)


def _broken_links(result: Result) -> list[Pair]:
    ends = end_times(result.instance, result.pieces)
    noise = TIME_NOISE * result.objective
    return [
        (first, second) for first, second in result.instance.links if _start_of(second, result) < ends[first] - noise
    ]


def situation() -> Canvas:
    instance = _kitchen(LESSON.usual["baking"])
    canvas = Canvas(HEIGHT)
    panel = canvas.panel(title="The linear program's configurations" + aside("and how long each one runs"))
    boxes = []
    used = _lengths(formulate(instance))
    for row, (items, length) in enumerate(used):
        for item in items:
            name = instance.names[item]
            middle = row - 0.2 if "Mix" in name else row + 0.2
            boxes.append(Box(0, length, middle - 0.2, middle + 0.2, shades(instance)[name], name, name))
    draw_boxes(panel, boxes)
    panel.rows([f"for {show(length)}" for _, length in used])
    panel.x.update(dtick=1, title={"text": "time"})
    return canvas


def build(baking: int, order: str) -> Exhibit:
    instance = _kitchen(baking)
    relaxed = _by_the_program(instance, order)
    best = solve(instance)
    broken = _broken_links(relaxed)
    canvas = Canvas(0)
    titles = [
        f"The linear program's configurations: {show(relaxed.objective)}",
        f"A shortest schedule: {show(best.objective)}",
    ]
    panels = canvas.stack([(HEIGHT - 120) // 2] * 2, 40, titles)
    for panel, result in zip(panels, (relaxed, best), strict=True):
        rows = task_rows(result, instance.names)
        draw_gantt(panel, result, rows, Paint(shades(instance)), 8)
        draw_links(panel, result, rows, instance.all_links)
        panel.rule(x=result.objective, dash="solid")
    for _, second in broken:
        start, row = _start_of(second, relaxed), instance.names.index(second)
        panels[0].note("✕ too early", start, row, xanchor="left", bgcolor=RED, font={"color": "white"}, xshift=14)
    panels[-1].x.update(range=[-0.1, 1.02 * best.objective], title={"text": "time"})
    late, early = broken[0]
    facts: dict[str, object] = {"program": relaxed.objective, "best": best.objective, "early": early, "late": late}
    facts |= {task.name.lower().replace(" ", "_"): task.duration for task in instance.tasks}
    return Exhibit(instance, canvas, facts)


LESSON = Lesson(
    situation,
    build,
    [
        Control("baking", "Baking the cake takes", range(1, 7), 4),
        Control("order", "Order of the configurations", _ORDERS, _ORDERS[0]),
    ],
)
