"""What the three kinds of instance have in common."""

from rcsviz.model.coloring import ColoringInstance
from rcsviz.model.numbers import Number, plural
from rcsviz.model.parallel import ParallelInstance
from rcsviz.model.resource import ResourceInstance

Instance = ResourceInstance | ParallelInstance | ColoringInstance


def run_times(instance: Instance) -> list[dict[int, Number]]:
    """Per task or vertex: {machines held: time for the whole of it}. Empty where there is no work."""
    if isinstance(instance, ParallelInstance):
        return list(instance.modes)
    if isinstance(instance, ColoringInstance):
        return [{1: vertex.weight} if vertex.weight else {} for vertex in instance.vertices]
    return [{1: task.duration} if task.duration else {} for task in instance.tasks]


def dates(instance: Instance) -> list[tuple[Number, Number]]:
    """Each task's release and delivery time."""
    if isinstance(instance, ResourceInstance):
        return [(task.release, task.delivery) for task in instance.tasks]
    return [(0, 0)] * len(instance.names)


def lanes(instance: Instance) -> int | None:
    """The number of machines or processors, where it is limited."""
    if isinstance(instance, ColoringInstance):
        return None
    return instance.processors if isinstance(instance, ParallelInstance) else instance.machines


def objective_name(instance: Instance) -> str:
    if isinstance(instance, ColoringInstance):
        return "total colour weight"
    return "last delivery" if instance.has_dates else "makespan"


def item_noun(instance: Instance) -> str:
    return "vertex" if isinstance(instance, ColoringInstance) else "task"


def describe(instance: Instance) -> str:
    """The instance's size in a few words."""
    if isinstance(instance, ColoringInstance):
        nouns = ("disk", "disks") if instance.is_disk_graph else ("vertex", "vertices")
        return f"{plural(len(instance.vertices), *nouns)}, {plural(len(instance.pairs), 'edge')}"
    if isinstance(instance, ParallelInstance):
        kind = "malleable" if any(len(modes) > 1 for modes in instance.modes) else "rigid"
        processors = plural(instance.processors, "processor")
        return f"{plural(len(instance.tasks), kind + ' task')}, {processors} ({instance.topology})"
    parts = [plural(len(instance.tasks), "task"), plural(len(instance.resources), "resource")]
    if instance.machines:
        parts.append(plural(instance.machines, "machine"))
    if instance.has_dates:
        parts.append("release and delivery times")
    return ", ".join(parts)
