"""Rigid and malleable tasks on a network of processors."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, Self

from rcsviz.model import limits
from rcsviz.model.common import GROUP, PREEMPTIBLE, BaseInstance, Supply, Terms, check_time_unit
from rcsviz.model.errors import InputError, ItemError, quoted
from rcsviz.model.fields import about
from rcsviz.model.frozen import FrozenMap, settle, with_changed
from rcsviz.model.names import check_name, require_distinct
from rcsviz.model.numbers import Number, count, flag, plural, time_span
from rcsviz.model.parameter import Parameter

TOPOLOGIES = ("complete", "line", "hypercube")


@dataclass(frozen=True)
class ParallelTask:
    """A task that runs on several processors at once.

    Attributes:
        name: Distinct within the instance.
        times: The whole task's run time by the number of processors. A rigid task has one entry. A malleable
            one has several, and may switch between them.
        group: Its job, project or user.
        preemptible: If False, it runs without a pause.
    """

    name: str
    times: Mapping[int, Number]
    group: str = field(default="", kw_only=True, metadata=GROUP)
    preemptible: bool = field(default=True, kw_only=True, metadata=PREEMPTIBLE)

    def __post_init__(self) -> None:
        check_name(self.name, "a task")
        check_name(self.group, "a group", optional=True)
        task = f"Task {quoted(self.name)}:"
        settle(self, preemptible=flag(self.preemptible, f"{task} preemptible"))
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
class ParallelInstance(BaseInstance):
    """Rigid and malleable tasks on a network of processors.

    Attributes:
        tasks: With distinct names.
        processors: How many there are.
        topology: "complete"; "line", where a task's processors are adjacent; or "hypercube", where they are an
            aligned power of two.
        name: The title on pages and in reports.
        time_unit: Of all its times: "s", "min", "h" or "d". None if it is not known.
        notices: What a reader left out.
        colour_order: Names that take the first colours in figures, so that deleting a task changes no other's.

    Example:
        >>> ParallelInstance([ParallelTask("Mesh", {1: 10, 2: 6})], 4, "line").description
        '1 malleable task, 4 processors (line)'
    """

    kind: ClassVar[str] = "parallel"
    terms: ClassVar[Terms] = Terms(lane="processor")
    has_widths: ClassVar[bool] = True

    tasks: Sequence[ParallelTask]
    processors: int
    topology: str = "complete"
    name: str = field(default="", kw_only=True)
    time_unit: str | None = field(default=None, kw_only=True, metadata=about(since=2))
    notices: tuple[str, ...] = field(default=(), compare=False, kw_only=True)
    colour_order: Sequence[str] = field(default=(), compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        settle(self, tasks=tuple(self.tasks), processors=count(self.processors, "The number of processors"))
        check_name(self.name, "the instance", optional=True)
        check_time_unit(self.time_unit)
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
        return width <= self.processors and self._suits_network(width)

    def _suits_network(self, width: int) -> bool:
        return self.topology != "hypercube" or width.bit_count() == 1

    @property
    def run_times(self) -> tuple[dict[int, Number], ...]:
        return self.modes

    @cached_property
    def unbroken(self) -> frozenset[str]:
        return frozenset(task.name for task in self.tasks if not task.preemptible)

    @property
    def refusal_of_budgets(self) -> str | None:
        for name, modes in zip(self.names, self.modes, strict=True):
            if len(modes) > 1:
                return (
                    f"Preemptions can be limited for rigid tasks only, and {quoted(name)} is malleable. "
                    "Give it one width."
                )
        return None

    @property
    def unit(self) -> str:
        return self.time_unit or ""

    @property
    def groups(self) -> list[str]:
        return [task.group for task in self.tasks]

    @property
    def lanes(self) -> int:
        return self.processors

    @property
    def network(self) -> str:
        return self.topology

    @property
    def description(self) -> str:
        kind = "malleable" if any(len(modes) > 1 for modes in self.modes) else "rigid"
        return f"{plural(len(self.tasks), kind + ' task')}, {plural(self.processors, 'processor')} ({self.topology})"

    @property
    def supplies(self) -> list[Supply]:
        return [Supply("processors", self.processors, None)]

    def without(self, names: Collection[str]) -> Self:
        return replace(self, tasks=[task for task in self.tasks if task.name not in names])

    def supply_parameters(self) -> list[Parameter]:
        return [Parameter("processors")]

    def value_of(self, parameter: Parameter) -> Number:
        """A task's duration is its time on the fewest processors."""
        if not parameter.task:
            return self.processors
        return next(iter(self.tasks[self.names.index(parameter.task)].times.values()))

    def with_value(self, parameter: Parameter, value: Number) -> Self:
        """With a task's duration, all its times scale."""
        if not parameter.task:
            return replace(self, processors=count(value, "The number of processors"))
        task = self.tasks[self.names.index(parameter.task)]
        old = self.value_of(parameter)
        if old:
            times = {width: float(f"{time * value / old:.12g}") for width, time in task.times.items()}
        else:
            times = dict.fromkeys(task.times, value)
        return replace(self, tasks=with_changed(self.tasks, task.name, times=times))

    def supply_range(self, parameter: Parameter) -> tuple[Fraction, int, int]:
        usable = [
            [width for width, time in task.times.items() if time and self._suits_network(width)] for task in self.tasks
        ]
        least = max((min(widths) for widths in usable if widths), default=1)
        all_at_once = sum(max(widths, default=0) for widths in usable)
        return Fraction(1), least, min(limits.PROCESSORS, max(least, all_at_once))
