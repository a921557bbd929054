"""The tiny instances that several lessons share."""

from rcsviz.examples import speed_up
from rcsviz.model import ParallelInstance, ParallelTask, Resource, ResourceInstance, Task

MEMORY = 9


def four_tasks(memory: int = MEMORY) -> ResourceInstance:
    sizes = {"A": (4, 5), "B": (3, 4), "C": (4, 3), "D": (2, 7)}
    tasks = [Task(name, duration, {"Memory": demand}) for name, (duration, demand) in sizes.items()]
    return ResourceInstance(tasks, [Resource("Memory", memory)], name="Four tasks")


def two_tasks() -> ParallelInstance:
    """Malleable, so that there are enough configurations to give the attainable set a shape."""
    widths = range(1, 13)
    tasks = [
        ParallelTask("A", speed_up(30, widths, "amdahl", 0.8)),
        ParallelTask("B", speed_up(12, widths, "amdahl", 0.6)),
    ]
    return ParallelInstance(tasks, 12, name="Two tasks")
