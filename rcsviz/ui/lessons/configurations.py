"""Every configuration of four tasks, and the lengths that the linear program gives them."""

from fractions import Fraction

from rcsviz.analysis.small import all_configurations, item_names
from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import MUTED, RED, aside, shades
from rcsviz.figures.schedules.paint import Paint
from rcsviz.figures.schedules.usage_profile import draw_profile
from rcsviz.model import ResourceInstance, Result
from rcsviz.model.result import configurations
from rcsviz.problem.formulation import formulate
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.instances import MEMORY, four_tasks
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_UPPER = (0.62, 1)
_LOWER = (0, 0.38)


def situation() -> Canvas:
    instance = four_tasks()
    canvas = Canvas(HEIGHT)
    _draw_configurations(canvas, instance)
    _draw_tasks(canvas.panel(y=_LOWER, title="The tasks" + aside("as wide as they last")), instance)
    return canvas


def build(memory: int) -> Exhibit:
    instance = four_tasks(memory)
    result = solve(instance)
    # As fractions, since rounded thirds would not add up.
    lengths = {
        "".join(sorted(members)): Fraction(length).limit_denominator(100)
        for members, length in configurations(result.pieces).items()
    }
    canvas = Canvas(HEIGHT)
    _draw_configurations(canvas, instance)
    _draw_schedule(canvas.panel(y=_LOWER, title="A shortest schedule" + aside("its configurations in a row")), result)
    work = sum(task.duration for task in instance.tasks)
    facts = {
        "memory": memory,
        "count": len(all_configurations(formulate(instance))),
        "used": len(lengths),
        "lengths": ", ".join(f"{name} for {_in_words(length)}" for name, length in lengths.items()),
        "best": _in_words(sum(lengths.values(), Fraction())),
        "work": work,
        "half": work / 2,
        "whole": solve(instance, max_preemptions=0).objective,
    }
    return Exhibit(instance, canvas, facts)


def _in_words(length: Fraction) -> str:
    return f"{float(length):g}" if 100 % length.denominator == 0 else str(length)


def _box(instance: ResourceInstance, number: int, left: float, right: float, level: float, label: str) -> Box:
    task = instance.tasks[number]
    needs = task.demand["Memory"]
    return Box(left, right, level, level + needs, number, label, f"{task.name}: lasts {task.duration}, needs {needs}")


def _draw_configurations(canvas: Canvas, instance: ResourceInstance) -> None:
    problem = formulate(instance)
    listed = all_configurations(problem)
    memory = instance.resources[0].capacity
    panel = canvas.panel(y=_UPPER, title="Every configuration" + aside(f"it must fit into a memory of {memory}"))
    boxes = []
    for column, items in enumerate(listed):
        level = 0.0
        for item in items:
            boxes.append(_box(instance, item, column - 0.35, column + 0.35, level, instance.names[item]))
            level = boxes[-1].top
    draw_boxes(panel, boxes)
    panel.columns(["".join(item_names(problem, items)) for items in listed])
    _memory_axis(panel, memory)


def _draw_tasks(panel: Panel, instance: ResourceInstance) -> None:
    boxes = []
    start = 0.0
    for number, task in enumerate(instance.tasks):
        label = f"<b>{task.name}</b><br>lasts {task.duration}, needs {task.demand['Memory']}"
        boxes.append(_box(instance, number, start, start + task.duration, 0, label))
        start += task.duration
    draw_boxes(panel, boxes)
    panel.x.update(range=[0, start], dtick=1, title={"text": "time"})
    _memory_axis(panel, instance.resources[0].capacity)


def _draw_schedule(panel: Panel, result: Result) -> None:
    draw_profile(panel, result, result.instance.supplies[0], Paint(shades(result.instance)))
    ends = sorted({round(piece.end, 2) for piece in result.pieces})
    for end in ends:
        panel.rule(x=end, colour=MUTED, dash="dot")
    panel.x.update(range=[0, 1.01 * result.objective], tickvals=[0, *ends], title={"text": "time"})
    panel.y["title"] = {"text": "memory"}


def _memory_axis(panel: Panel, memory: float) -> None:
    panel.rule(y=memory, colour=RED)
    panel.y.update(range=[0, 1.06 * memory], tickvals=[0, memory], showgrid=False, title={"text": "memory"})


LESSON = Lesson(situation, build, [Control("memory", "Memory for all tasks", range(7, 20), MEMORY)])
