"""Graham's nine tasks, whose list schedule gets longer with more machines or less work."""

from dataclasses import replace

from rcsviz.examples.catalog import sample
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import GREEN, LABEL, aside, shades
from rcsviz.figures.schedules.gantt_chart import draw_gantt
from rcsviz.figures.schedules.gantt_rows import machine_rows
from rcsviz.figures.schedules.paint import Paint
from rcsviz.model import ResourceInstance, Result
from rcsviz.model.numbers import plural, show
from rcsviz.solvers.by_rule import solve_by_rule
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_RULES = {"A to I": "list", "critical path": "critical-path"}
_MACHINES = 3
_LONG_TASK = "I"
_LAST_TIME = 15.3  # of the axis, which stays the same for all settings


def _instance(machines: int = _MACHINES, shorter: int = 0) -> ResourceInstance:
    nine = sample("anomaly")
    assert isinstance(nine, ResourceInstance)
    tasks = [replace(task, duration=task.duration - shorter) for task in nine.tasks]
    return replace(nine, tasks=tasks, machines=machines)


def _draw(panel: Panel, result: Result) -> None:
    instance = result.instance
    rows = machine_rows(result)._replace(labels=[str(machine) for machine in range(instance.lanes or 0)])
    draw_gantt(panel, result, rows, Paint(shades(instance)), len(rows.labels))
    awaited = {second: first for first, second in instance.links}
    for piece, (row,) in zip(result.pieces, rows.of_piece, strict=True):
        if piece.task in awaited:  # arrows would run across the names
            words = f"after {awaited[piece.task]}"
            panel.note(words, piece.start, row, xanchor="left", font={"color": LABEL, "size": 12})
    panel.rule(x=result.objective, dash="solid")
    panel.x.update(range=[-0.05, _LAST_TIME], dtick=1)


def _title(result: Result, remark: str = "") -> str:
    return f"{plural(result.instance.lanes or 0, 'machine')}: {show(result.objective)}{aside(remark)}"


def situation() -> Canvas:
    before = solve_by_rule(_instance(), "list")
    canvas = Canvas(HEIGHT)
    panel = canvas.panel(title=_title(before, "with the list A to I"))
    _draw(panel, before)
    panel.x["title"] = {"text": "time"}
    return canvas


def build(machines: int, shorter: int, order: str) -> Exhibit:
    before = solve_by_rule(_instance(), "list")
    after = solve_by_rule(_instance(machines, shorter), _RULES[order])
    best = solve(after.instance).objective
    canvas = Canvas(0)
    remark = f"every task shorter by {shorter}; " if shorter else ""
    titles = [_title(before, "as before"), _title(after, f"{remark}the optimum is {show(best)} (dashed)")]
    row = (HEIGHT - 120) // (_MACHINES + machines)
    panels = canvas.stack([row * _MACHINES, row * machines], 40, titles)
    for panel, result in zip(panels, (before, after), strict=True):
        _draw(panel, result)
    panels[-1].rule(x=best, colour=GREEN)
    panels[-1].x["title"] = {"text": "time"}
    facts = {
        "before": before.objective,
        "after": after.objective,
        "best": best,
        "start": next(piece.start for piece in after.pieces if piece.task == _LONG_TASK),
    }
    return Exhibit(after.instance, canvas, facts, "caption" if after.objective > before.objective else "no longer")


LESSON = Lesson(
    situation,
    build,
    [
        Control("machines", "Machines", range(_MACHINES, 7), 4),
        Control("shorter", "Every task shorter by", (0, 1), 0),
        Control("order", "The list", list(_RULES), "A to I", "Critical path sorts it by the longest path to the end."),
    ],
)
