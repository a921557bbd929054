"""Every configuration of four tasks, and the lengths that the linear program gives them."""

from fractions import Fraction

from rcsviz.analysis.small import all_configurations, item_names
from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.style import BLUE, RED
from rcsviz.model import ResourceInstance
from rcsviz.model.numbers import show
from rcsviz.model.result import configurations
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Configuration
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.instances import four_tasks
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson


def build(capacity: int) -> Exhibit:
    instance = four_tasks(capacity)
    problem = formulate(instance)
    listed = all_configurations(problem)
    names = [item_names(problem, items) for items in listed]
    used = configurations(solve(instance).pieces)
    lengths = [used.get(frozenset(members), 0.0) for members in names]
    canvas = Canvas(0)
    titles = ["Every configuration, packed into the memory", "How long a shortest schedule runs it, x"]
    packed, chosen = canvas.stack([HEIGHT - 280, 100], 40, titles)
    draw_boxes(packed, _packed(instance, listed))
    packed.rule(y=capacity, colour=RED)
    packed.x["showgrid"] = False
    packed.y.update(range=[0, 1.05 * capacity], title={"text": "memory"})
    chosen.bars(
        list(range(len(listed))),
        lengths,
        BLUE,
        text=[show(length, 3) for length in lengths],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="y",
    )
    chosen.columns(["".join(members) for members in names])
    chosen.y.update(range=[0, 1.25 * max(lengths)], title={"text": "time"})
    # As fractions, since rounded thirds would not add up.
    terms = [Fraction(length).limit_denominator(100) for length in lengths if length]
    facts = {"count": len(listed), "used": len(terms), "sum": " + ".join(map(str, terms)), "best": sum(terms)}
    return Exhibit(instance, canvas.figure(), facts)


def _packed(instance: ResourceInstance, listed: list[Configuration]) -> list[Box]:
    boxes = []
    for column, items in enumerate(listed):
        level = 0.0
        for item in items:
            task = instance.tasks[item]
            memory = task.demand["Memory"]
            hover = f"{task.name}: lasts {task.duration}, needs {memory}"
            boxes.append(Box(column - 0.4, column + 0.4, level, level + memory, item, task.name, hover))
            level += memory
    return boxes


LESSON = Lesson([Control("Memory", range(7, 20), 10, "A lasts 4 and needs 5; B 3 and 4; C 4 and 3; D 2 and 7.")], build)
