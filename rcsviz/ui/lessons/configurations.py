"""Every configuration of four tasks, and the lengths that the linear program gives them."""

from rcsviz.analysis.small import all_configurations, item_names
from rcsviz.figures.base.canvas import Box, Canvas
from rcsviz.figures.base.style import BLUE, RED
from rcsviz.model.numbers import show
from rcsviz.model.result import configurations
from rcsviz.problem.formulation import formulate
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.instances import four_tasks
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson


def build(capacity: int) -> Exhibit:
    instance = four_tasks(capacity)
    problem, result = formulate(instance), solve(instance)
    listed, used = all_configurations(problem), configurations(result.pieces)
    names = [item_names(problem, items) for items in listed]
    lengths = [used.get(frozenset(own), 0.0) for own in names]
    canvas = Canvas(0)
    packed, chosen = canvas.stack(
        [HEIGHT - 280, 100],
        40,
        ["Every configuration, packed into the memory", "How long a shortest schedule runs it, x"],
    )
    boxes = []
    for column, items in enumerate(listed):
        level = 0.0
        for item in items:
            task = instance.tasks[item]
            boxes.append(
                Box(
                    column - 0.4,
                    column + 0.4,
                    level,
                    level + task.demand["Memory"],
                    item,
                    task.name,
                    f"{task.name}: lasts {task.duration}, needs {task.demand['Memory']}",
                )
            )
            level += task.demand["Memory"]
    packed.boxes(boxes)
    packed.rule(y=capacity, colour=RED)
    packed.x["showgrid"] = False
    packed.y.update(range=[0, 1.05 * capacity], title={"text": "memory"})
    chosen.bars(
        list(range(len(listed))),
        lengths,
        BLUE,
        text=[show(x, 3) for x in lengths],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="y",
    )
    chosen.columns(["".join(own) for own in names])
    chosen.y.update(range=[0, 1.25 * max(lengths)], title={"text": "time"})
    facts = {
        "count": len(listed),
        "used": len(used),
        "sum": " + ".join(show(x, 3) for x in lengths if x),
        "best": result.objective,
    }
    return Exhibit(instance, canvas.figure(), facts)


LESSON = Lesson([Control("Memory", range(7, 20), 10, "A lasts 4 and needs 5; B 3 and 4; C 4 and 3; D 2 and 7.")], build)
