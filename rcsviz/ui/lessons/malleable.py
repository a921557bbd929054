"""The same malleable tasks on a line and on a hypercube."""

from dataclasses import replace

from rcsviz import figures
from rcsviz.examples import speed_up
from rcsviz.model import ParallelInstance, ParallelTask
from rcsviz.model.numbers import show
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_TIMES = {"Solve": 40, "Mesh": 22, "Sort": 13, "Plot": 6}
_ALIKE = 1.0001  # the run times are rounded, which parts two equal optima by less than this ratio


def build(processors: int, share: float) -> Exhibit:
    tasks = [
        ParallelTask(name, speed_up(time, range(1, processors + 1), "amdahl", share)) for name, time in _TIMES.items()
    ]
    instance = ParallelInstance(tasks, processors, "line", name="Four malleable tasks")
    line = solve(instance)
    cube = solve(replace(instance, topology="hypercube"))
    figure = figures.side_by_side({"On a line": line, "On a hypercube": cube}, height=HEIGHT)
    facts = {
        "line": line.objective,
        "cube": cube.objective,
        "extra": f"{show(100 * (cube.objective / line.objective - 1), 2)}%",
        "ideal": sum(_TIMES.values()) / processors,
    }
    return Exhibit(instance, figure, facts, "answer" if cube.objective > line.objective * _ALIKE else "same")


LESSON = Lesson(
    [
        Control("Processors", (4, 8, 16), 8),
        Control(
            "Share that runs in parallel",
            (0.5, 0.7, 0.8, 0.9, 0.95, 1.0),
            0.9,
            "Amdahl's law: this share of each task divides among its processors, and the rest does not.",
        ),
    ],
    build,
)
