"""Rigid and malleable tasks on a network of processors."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

from rcsviz.model import limits
from rcsviz.model.errors import InputError, ItemError, quoted
from rcsviz.model.frozen import FrozenMap, settle
from rcsviz.model.names import check_name, require_distinct
from rcsviz.model.numbers import Number, count, time_span

TOPOLOGIES = ("complete", "line", "hypercube")


@dataclass(frozen=True)
class ParallelTask:
    """`times` maps a number of processors to the whole task's run time. A rigid task has one entry."""

    name: str
    times: Mapping[int, Number]

    def __post_init__(self) -> None:
        check_name(self.name, "a task")
        task = f"Task {quoted(self.name)}:"
        times = {}
        for width, time in self.times.items():
            processors = count(width, f"{task} a processor count", limits.LARGEST_NUMBER)
            times[processors] = time_span(time, f"{task} the time on {width} processors")
        if not times:
            raise InputError(f"{task} no run time is given.")
        if any(times.values()) and not all(times.values()):
            raise InputError(f"{task} some of its times are 0 and some are not.")
        settle(self, times=FrozenMap(dict(sorted(times.items()))))


@dataclass(frozen=True)
class ParallelInstance:
    kind: ClassVar[str] = "parallel"
    has_dates: ClassVar[bool] = False

    tasks: Sequence[ParallelTask]
    processors: int
    topology: str = "complete"
    name: str = field(default="", kw_only=True)
    notices: tuple[str, ...] = field(default=(), compare=False, kw_only=True)

    def __post_init__(self) -> None:
        settle(self, tasks=tuple(self.tasks), processors=count(self.processors, "The number of processors"))
        check_name(self.name, "the instance", optional=True)
        if self.topology not in TOPOLOGIES:
            raise InputError(f"The topology must be one of {', '.join(TOPOLOGIES)}, not {quoted(self.topology)}.")
        limits.require_at_most(len(self.tasks), limits.TASKS, "tasks")
        limits.require_at_most(sum(len(task.times) for task in self.tasks), limits.DEMANDS, "run times")
        require_distinct(self.names, "tasks")
        for index, (task, modes) in enumerate(zip(self.tasks, self.modes, strict=True)):
            if not modes and any(task.times.values()):
                rule = ", in powers of two" if self.topology == "hypercube" else ""
                raise ItemError(
                    f"Task {quoted(task.name)} runs on {' or '.join(map(str, list(task.times)[:8]))} processors, "
                    f"but the machine offers {self.processors}{rule}, so it can never run.",
                    index,
                )
        requested = sum(max(modes, default=0) for modes in self.modes)
        limits.require_at_most(requested, limits.PROCESSOR_REQUESTS, "processors requested by all tasks together")

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(task.name for task in self.tasks)

    @cached_property
    def modes(self) -> tuple[dict[int, Number], ...]:
        """Each task's times on the counts that this machine offers; empty for a task with no work."""
        return tuple(
            {width: time for width, time in task.times.items() if time and self.offers(width)} for task in self.tasks
        )

    def offers(self, width: int) -> bool:
        return width <= self.processors and (self.topology != "hypercube" or width.bit_count() == 1)
