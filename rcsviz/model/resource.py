"""Tasks that share renewable resources and, optionally, a number of machines."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

from rcsviz.model import limits
from rcsviz.model.errors import InputError, ItemError, quoted
from rcsviz.model.frozen import FrozenMap, settle
from rcsviz.model.names import check_name, require_distinct
from rcsviz.model.numbers import Number, amount, count, time_span, whole_units


@dataclass(frozen=True)
class Resource:
    name: str
    capacity: Number

    def __post_init__(self) -> None:
        check_name(self.name, "a resource")
        settle(self, capacity=amount(self.capacity, f"The capacity of {quoted(self.name)}"))


@dataclass(frozen=True)
class Task:
    """Holds `demand` while it runs, not before `release`; counts as done `delivery` after its end."""

    name: str
    duration: Number
    demand: Mapping[str, Number] = field(default_factory=dict)
    release: Number = 0
    delivery: Number = 0

    def __post_init__(self) -> None:
        check_name(self.name, "a task")
        task = f"Task {quoted(self.name)}:"
        demand = {key: amount(value, f"{task} the demand for '{key}'") for key, value in self.demand.items()}
        settle(
            self,
            duration=time_span(self.duration, f"{task} the duration"),
            release=time_span(self.release, f"{task} the release time"),
            delivery=time_span(self.delivery, f"{task} the delivery time"),
            demand=FrozenMap(demand),
        )


@dataclass(frozen=True)
class ResourceInstance:
    """`machines=None` means as many as needed. `notices` tell what a reader left out."""

    kind: ClassVar[str] = "resource"

    tasks: Sequence[Task]
    resources: Sequence[Resource] = ()
    machines: int | None = None
    name: str = field(default="", kw_only=True)
    notices: tuple[str, ...] = field(default=(), compare=False, kw_only=True)

    def __post_init__(self) -> None:
        settle(self, tasks=tuple(self.tasks), resources=tuple(self.resources))
        check_name(self.name, "the instance", optional=True)
        require_room(len(self.tasks), len(self.resources))
        require_distinct(self.names, "tasks")
        require_distinct((resource.name for resource in self.resources), "resources")
        if self.machines is not None:
            settle(self, machines=count(self.machines, "The number of machines"))
        self._check_demands()
        self._check_date_range()

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(task.name for task in self.tasks)

    @cached_property
    def has_dates(self) -> bool:
        return any(task.release or task.delivery for task in self.tasks)

    @cached_property
    def whole_demands(self) -> list[tuple[int, list[int]]]:
        """Per resource, the capacity and each task's demand in a unit that makes them whole."""
        rows = []
        for resource in self.resources:
            demands = (task.demand.get(resource.name, 0) if task.duration else 0 for task in self.tasks)
            capacity, *scaled = whole_units([resource.capacity, *demands])
            rows.append((capacity, scaled))
        return rows

    def _check_demands(self) -> None:
        capacities = {resource.name: resource.capacity for resource in self.resources}
        for index, task in enumerate(self.tasks):
            for name, demand in task.demand.items():
                if name not in capacities:
                    raise ItemError(f"Task {quoted(task.name)} needs the unknown resource {quoted(name)}.", index)
                if task.duration and demand > capacities[name]:
                    raise ItemError(
                        f"Task {quoted(task.name)} needs {demand} of {quoted(name)}, "
                        f"but the capacity is {capacities[name]}, so it can never run.",
                        index,
                    )

    def _check_date_range(self) -> None:
        working = [task for task in self.tasks if task.duration]
        if not working or not self.has_dates:
            return
        shortest = min(working, key=lambda task: task.duration)
        horizon = max(task.release + task.delivery for task in working) + sum(t.duration for t in working)
        if horizon > limits.DATE_RANGE * shortest.duration:
            raise InputError(
                f"Task {quoted(shortest.name)} lasts {shortest.duration}, too short to place among dates that "
                f"reach {horizon:g}. Count time from the first release, or lengthen the task."
            )


def require_room(tasks: int, resources: int) -> None:
    """Refuse a table of this size. Readers call it before they allocate one."""
    limits.require_at_most(tasks, limits.TASKS, "tasks")
    limits.require_at_most(resources, limits.RESOURCES, "resources")
    limits.require_at_most(tasks * resources, limits.DEMANDS, "demands (tasks × resources)")
