"""Two recipes whose best configurations have no valid order."""

import numpy as np
from scipy.optimize import linprog

from rcsviz.analysis.small import all_configurations, unpreempted
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.style import RED, shades
from rcsviz.figures.schedules.gantt_chart import draw_gantt, draw_links
from rcsviz.figures.schedules.gantt_rows import task_rows
from rcsviz.model import Resource, ResourceInstance, Result, Task
from rcsviz.model.numbers import show
from rcsviz.model.result import end_times
from rcsviz.problem.formulation import formulate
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


def _by_the_program(instance: ResourceInstance, order: str) -> Result:
    problem = formulate(instance)
    listed = all_configurations(problem)
    holds = np.array([[row in items for items in listed] for row in range(problem.rows)], dtype=float)
    lengths = linprog(np.ones(len(listed)), A_eq=holds, b_eq=problem.work).x
    spans, now = [], 0.0
    for k in np.flatnonzero(lengths > 1e-9)[:: 1 if order == _ORDERS[0] else -1]:
        spans += [Span(item, now, now + lengths[k]) for item in listed[k]]
        now += lengths[k]
    return unpreempted(problem, joined(spans))


def build(baking: int, order: str) -> Exhibit:
    instance = _kitchen(baking)
    relaxed, best = _by_the_program(instance, order), solve(instance)
    ends = end_times(instance, relaxed.pieces)
    broken = [
        (a, b) for a, b in instance.links if any(p.task == b and p.start < ends[a] - 1e-9 for p in relaxed.pieces)
    ]
    canvas = Canvas(0)
    titles = [
        f"The linear program's configurations: {show(relaxed.objective)}",
        f"A shortest schedule: {show(best.objective)}",
    ]
    panels = canvas.stack([(HEIGHT - 120) // 2] * 2, 40, titles)
    for panel, result, wrong in zip(panels, (relaxed, best), (broken, []), strict=True):
        rows = task_rows(result, instance.names)
        draw_gantt(panel, result, rows, None, shades(instance), 8)
        draw_links(panel, result, rows, instance.links)
        panel.rule(x=result.objective, dash="solid")
        for _, second in wrong:
            start = min(piece.start for piece in result.pieces if piece.task == second)
            panel.note(
                "✕ too early",
                start,
                instance.names.index(second),
                xanchor="left",
                bgcolor=RED,
                font={"color": "white"},
                xshift=14,
            )
    panels[-1].x.update(range=[-0.1, 1.02 * best.objective], title={"text": "time"})
    facts = {"program": relaxed.objective, "best": best.objective, "early": broken[0][1], "late": broken[0][0]}
    return Exhibit(instance, canvas.figure(), facts)


LESSON = Lesson(
    [Control("Baking the cake takes", range(1, 7), 2), Control("Order of the configurations", _ORDERS, _ORDERS[0])],
    build,
)
