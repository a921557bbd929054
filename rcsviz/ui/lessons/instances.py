"""The tiny instances that several lessons share."""

from collections.abc import Mapping

from rcsviz.model import Resource, ResourceInstance, Task

MEMORY = 9


def four_tasks(memory: int = MEMORY) -> ResourceInstance:
    return _sharing_memory("Four tasks", {"A": (4, 5), "B": (3, 4), "C": (4, 3), "D": (2, 7)}, memory)


def five_tasks() -> ResourceInstance:
    sizes = {"Copy": (5, 3), "Draw": (3, 7), "Link": (5, 5), "Mail": (6, 2), "Sort": (6, 6)}
    return _sharing_memory("Five tasks", sizes, 12)


def _sharing_memory(title: str, sizes: Mapping[str, tuple[int, int]], memory: int) -> ResourceInstance:
    tasks = [Task(name, duration, {"Memory": demand}) for name, (duration, demand) in sizes.items()]
    return ResourceInstance(tasks, [Resource("Memory", memory)], name=title)
