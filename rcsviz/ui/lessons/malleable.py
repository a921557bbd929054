"""The same malleable tasks on a line and on a hypercube."""

from dataclasses import replace

from plotly.graph_objects import Figure

from rcsviz import figures
from rcsviz.examples import speed_up
from rcsviz.model import ParallelInstance, ParallelTask, Result
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_TIMES = {"Solve": 40, "Mesh": 22, "Sort": 13, "Plot": 6}
_ANY_WIDTH = "Any number of processors"
_ALIKE = 1.0001  # the run times are rounded, which parts two equal optima by less than this ratio


def _on_a_line(processors: int, share: float) -> Result:
    tasks = [
        ParallelTask(name, speed_up(time, range(1, processors + 1), "amdahl", share)) for name, time in _TIMES.items()
    ]
    return solve(ParallelInstance(tasks, processors, "line", name="Four malleable tasks"))


def situation() -> Figure:
    return figures.side_by_side({_ANY_WIDTH: _on_a_line(**LESSON.usual)}, by="machine", height=HEIGHT)


def build(processors: int, share: float) -> Exhibit:
    line = _on_a_line(processors, share)
    instance = line.instance
    assert isinstance(instance, ParallelInstance)
    cube = solve(replace(instance, topology="hypercube"))
    figure = figures.side_by_side({_ANY_WIDTH: line, "Only powers of two": cube}, by="machine", height=HEIGHT)
    facts = {
        "line": line.objective,
        "cube": cube.objective,
        "extra": cube.objective / line.objective - 1,
        "processors": processors,
        "ideal": sum(_TIMES.values()) / processors,
    }
    return Exhibit(instance, figure, facts, "caption" if cube.objective > line.objective * _ALIKE else "same")


LESSON = Lesson(
    situation,
    build,
    [
        Control("processors", "Processors", (4, 8, 16), 8),
        Control(
            "share",
            "Share that runs in parallel",
            (0.5, 0.7, 0.8, 0.9, 0.95, 1.0),
            0.9,
            "Amdahl's law: this share of each task divides among its processors, and the rest does not.",
        ),
    ],
)
