"""Tasks that share renewable resources and, optionally, a number of machines."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, Self

from rcsviz.model import limits
from rcsviz.model.calendar import Calendar
from rcsviz.model.common import GROUP, PERSON, PREEMPTIBLE, BaseInstance, Supply, check_time_unit
from rcsviz.model.errors import InputError, ItemError, quoted
from rcsviz.model.fields import about
from rcsviz.model.frozen import FrozenMap, settle, with_changed
from rcsviz.model.names import check_name, require_distinct
from rcsviz.model.numbers import Number, amount, count, exact, finite, flag, plural, time_span, whole_units
from rcsviz.model.parameter import Parameter
from rcsviz.model.precedences import LINKS, Lag
from rcsviz.model.relations import Link, Pair, Relation, strictest
from rcsviz.model.tolerances import TIME_NOISE


@dataclass(frozen=True)
class Resource:
    """Something that tasks hold while they run, and give back afterwards.

    Attributes:
        name: The key in a task's `demand`.
        capacity: How much of it there is at every moment.
        unit: Of the capacity and all demands, such as "GB", or "person" for somebody. It is only shown.
    """

    name: str
    capacity: Number = field(metadata=about("capacity"))
    unit: str = field(default="", kw_only=True, metadata=about("unit", since=2))

    def __post_init__(self) -> None:
        check_name(self.name, "a resource")
        check_name(self.unit, "a unit", optional=True)
        settle(self, capacity=amount(self.capacity, f"The capacity of {quoted(self.name)}"))

    @property
    def is_person(self) -> bool:
        """Whether it is somebody, of whom a task takes all or a share."""
        return self.unit == PERSON


@dataclass(frozen=True)
class Task:
    """A piece of work that may be interrupted.

    Attributes:
        name: Distinct within the instance.
        duration: How long it runs in all.
        demand: How much of each resource it holds while it runs, by the resource's name.
        release: It cannot start earlier.
        delivery: It counts as done this long after it ends.
        group: Its job, project or user.
        preemptible: If False, it runs without a pause.
        planned: Its start and end in the file's own schedule. They do not bind.
        deadline: When it is due. That does not bind either.
    """

    name: str
    duration: Number = field(metadata=about("duration", "How long the task runs in all (pⱼ)."))
    demand: Mapping[str, Number] = field(default_factory=dict)
    release: Number = field(default=0, metadata=about("release", "It cannot start earlier (rⱼ)."))
    delivery: Number = field(default=0, metadata=about("delivery", "It counts as done this long after it ends (qⱼ)."))
    group: str = field(default="", kw_only=True, metadata=GROUP)
    preemptible: bool = field(default=True, kw_only=True, metadata=PREEMPTIBLE)
    planned: tuple[Number, Number] | None = field(default=None, kw_only=True, metadata=about(since=3))
    deadline: Number | None = field(
        default=None, kw_only=True, metadata=about("deadline", "When it is due (dⱼ). It does not bind.", since=3)
    )

    def __post_init__(self) -> None:
        check_name(self.name, "a task")
        check_name(self.group, "a group", optional=True)
        task = f"Task {quoted(self.name)}:"
        settle(self, preemptible=flag(self.preemptible, f"{task} preemptible"))
        demand = {key: amount(value, f"{task} the demand for '{key}'") for key, value in self.demand.items()}
        settle(
            self,
            duration=time_span(self.duration, f"{task} the duration"),
            release=time_span(self.release, f"{task} the release time"),
            delivery=time_span(self.delivery, f"{task} the delivery time"),
            demand=FrozenMap(demand),
        )
        if self.planned is not None:
            settle(self, planned=_start_and_end(self.planned, f"{task} the planned"))
        if self.deadline is not None:
            settle(self, deadline=finite(self.deadline, f"{task} the deadline"))


def _start_and_end(times: object, place: str) -> tuple[Number, Number]:
    if not isinstance(times, Sequence) or len(times) != 2:
        raise InputError(f"{place} times must be a start and an end, not {quoted(times)}.")
    start, end = amount(times[0], f"{place} start"), amount(times[1], f"{place} end")
    if end < start:
        raise InputError(f"{place} end, {end}, is before the start, {start}.")
    return start, end


@dataclass(frozen=True)
class ResourceInstance(BaseInstance):
    """Tasks that share resources. Like all instances it is frozen, and checked when it is made.

    Attributes:
        tasks: With distinct names.
        resources: Every one that a task demands.
        machines: At most this many tasks run at once. None means no limit.
        name: The title on pages and in reports.
        precedences: Pairs of names. The second starts only once all of the first is done. A task of no length
            passes that on.
        lags: All other links: with a wait or a lead, or from a start or to a finish.
        time_unit: Of all its times: "s", "min", "h" or "d". None if it is not known.
        calendar: It turns times, which are working time, into dates.
        notices: What a reader left out.
        colour_order: Names that take the first colours in figures, so that deleting a task changes no other's.

    Example:
        >>> tasks = [Task(name, 2, {"RAM": 8}) for name in "ABC"]
        >>> ResourceInstance(tasks, [Resource("RAM", 16)]).description
        '3 tasks, 1 resource'
    """

    kind: ClassVar[str] = "resource"
    relations: ClassVar[tuple[Relation, ...]] = (LINKS,)

    tasks: Sequence[Task]
    resources: Sequence[Resource] = ()
    machines: int | None = None
    name: str = field(default="", kw_only=True)
    precedences: Sequence[Pair] = field(default=(), kw_only=True, metadata=about(since=2))
    lags: Sequence[Lag] = field(default=(), kw_only=True, metadata=about(since=3))
    time_unit: str | None = field(default=None, kw_only=True, metadata=about(since=2))
    calendar: Calendar | None = field(default=None, kw_only=True, metadata=about(since=3))
    notices: tuple[str, ...] = field(default=(), compare=False, kw_only=True)
    colour_order: Sequence[str] = field(default=(), compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        settle(self, tasks=tuple(self.tasks), resources=tuple(self.resources))
        check_name(self.name, "the instance", optional=True)
        check_time_unit(self.time_unit)
        self._check_calendar()
        require_room(len(self.tasks), len(self.resources))
        require_distinct(self.names, "tasks")
        require_distinct((resource.name for resource in self.resources), "resources")
        if self.machines is not None:
            settle(self, machines=count(self.machines, "The number of machines"))
        self._check_demands()
        for relation in self.relations:
            settle(self, **relation.checked(self))
        self._check_date_range()

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(task.name for task in self.tasks)

    @cached_property
    def has_dates(self) -> bool:
        return any(task.release or task.delivery for task in self.tasks)

    @cached_property
    def whole_demands(self) -> list[tuple[int, list[int]]]:
        rows = []
        for resource in self.resources:
            demands = (task.demand.get(resource.name, 0) if task.duration else 0 for task in self.tasks)
            capacity, *scaled = whole_units([resource.capacity, *demands])
            rows.append((capacity, scaled))
        return rows

    @cached_property
    def run_times(self) -> list[dict[int, Number]]:
        return [{1: task.duration} if task.duration else {} for task in self.tasks]

    @cached_property
    def dates(self) -> list[tuple[Number, Number]]:
        return [(task.release, task.delivery) for task in self.tasks]

    @cached_property
    def planned(self) -> Mapping[str, tuple[Number, Number]]:
        return {task.name: task.planned for task in self.tasks if task.planned is not None}

    @cached_property
    def deadlines(self) -> Mapping[str, Number]:
        return {task.name: task.deadline for task in self.tasks if task.deadline is not None}

    @cached_property
    def deadline_shift(self) -> Number | None:
        if not self.has_deliveries or any(task.delivery for task in self.tasks if task.deadline is None):
            return None
        shifts = [task.delivery + task.deadline for task in self.tasks if task.deadline is not None]
        if max(shifts) - min(shifts) > TIME_NOISE * abs(shifts[0]):
            return None
        return shifts[0]

    @cached_property
    def all_links(self) -> Sequence[Link]:
        lagged = (Link(lag.first, lag.second, lag.kind, lag.lag) for lag in self.lags)
        return tuple(strictest([*(Link(*pair) for pair in self.precedences), *lagged]))

    @cached_property
    def unbroken(self) -> frozenset[str]:
        return frozenset(task.name for task in self.tasks if not task.preemptible)

    @property
    def unit(self) -> str:
        return self.time_unit or ""

    @property
    def groups(self) -> list[str]:
        return [task.group for task in self.tasks]

    @property
    def lanes(self) -> int | None:
        return self.machines

    @property
    def description(self) -> str:
        parts = [plural(len(self.tasks), "task")]
        if self.resources:
            parts.append(plural(len(self.resources), "resource"))
        if self.machines:
            parts.append(plural(self.machines, "machine"))
        for relation in self.relations:
            parts += relation.counted(self)
        if self.unbroken:
            parts.append(f"{len(self.unbroken):,} not preemptible")
        if self.deadlines:
            parts.append(plural(len(self.deadlines), "deadline"))
        if self.has_dates:
            parts.append("release and delivery times" if self.has_deliveries else "release times")
        return ", ".join(parts)

    @cached_property
    def supplies(self) -> list[Supply]:
        demands: dict[str, dict[str, float]] = {resource.name: {} for resource in self.resources}
        for task in self.tasks:
            for name, demand in task.demand.items():
                demands[name][task.name] = demand
        supplies = [
            Supply(resource.name, resource.capacity, demands[resource.name], resource.unit)
            for resource in self.resources
        ]
        if self.machines:
            supplies.append(Supply("machines", self.machines, None))
        return supplies

    def without(self, names: Collection[str]) -> Self:
        tasks = [task for task in self.tasks if task.name not in names]
        return replace(self, tasks=tasks, **self._relations_without(names))

    def supply_parameters(self) -> list[Parameter]:
        capacities = [Parameter("capacity", resource=resource.name) for resource in self.resources]
        return [*capacities, Parameter("machines")]

    def parameters_of(self, name: str) -> list[Parameter]:
        demands = (Parameter("demand", name, resource.name) for resource in self.resources)
        return [Parameter("duration", name), *demands, Parameter("release", name), Parameter("delivery", name)]

    def value_of(self, parameter: Parameter) -> Number:
        if parameter.field == "machines":
            return self.machines or max(1, len(self.tasks))
        if parameter.field == "capacity":
            return next(resource.capacity for resource in self.resources if resource.name == parameter.resource)
        task = self.tasks[self.names.index(parameter.task)]
        if parameter.field == "demand":
            return task.demand.get(parameter.resource, 0)
        value: Number = getattr(task, parameter.field)
        return value

    def with_value(self, parameter: Parameter, value: Number) -> Self:
        if parameter.field == "machines":
            return replace(self, machines=count(value, "The number of machines"))
        if parameter.field == "capacity":
            return replace(self, resources=with_changed(self.resources, parameter.resource, capacity=value))
        task = self.tasks[self.names.index(parameter.task)]
        change: dict[str, Any] = {parameter.field: value}
        if parameter.field == "demand":
            change = {"demand": {**task.demand, parameter.resource: value}}
        return replace(self, tasks=with_changed(self.tasks, task.name, **change))

    def supply_range(self, parameter: Parameter) -> tuple[Fraction, int, int]:
        if parameter.field == "machines":
            return Fraction(1), 1, max(1, len(self.tasks))
        demands = [exact(task.demand.get(parameter.resource, 0)) for task in self.tasks if task.duration]
        scale = math.lcm(*(demand.denominator for demand in demands))
        step = Fraction(math.gcd(*(int(demand * scale) for demand in demands)) or 1, scale)
        least = max(demands, default=0)
        most = min(sum(demands), limits.LARGEST_NUMBER)
        return step, int(least / step), int(most / step)

    def _check_calendar(self) -> None:
        if self.calendar is None:
            return
        if not isinstance(self.calendar, Calendar):
            raise InputError(f"The calendar must be a Calendar, not {quoted(self.calendar)}.")
        if self.time_unit is None:
            raise InputError("An instance with a calendar needs a unit of time, or its times stand for no dates.")

    def _check_demands(self) -> None:
        capacities = {resource.name: resource.capacity for resource in self.resources}
        for index, task in enumerate(self.tasks):
            for name, demand in task.demand.items():
                if name not in capacities:
                    raise ItemError(f"Task {quoted(task.name)} needs the unknown resource {quoted(name)}.", index)
                if task.duration and demand > capacities[name]:
                    raise ItemError(
                        f"Task {quoted(task.name)} needs {demand} of {quoted(name)}, "
                        f"but the capacity is {capacities[name]}, so it can never run. "
                        "Raise the one or lower the other.",
                        index,
                    )

    def _check_date_range(self) -> None:
        has_waits = self.waiting is not None or bool(self.overlaps)  # working it out refuses a cycle
        if self.overlaps and self.link_graph.has_cycles:
            self.earliest()  # and this one that cannot be met
        lagged = [link for link in self.all_links if link.lag]
        working = [task for task in self.tasks if task.duration]
        lengths = [*(task.duration for task in working), *(abs(link.lag) for link in lagged)]
        if not lengths or not (has_waits or self.has_dates):
            return
        dated = self.tasks if has_waits else working
        horizon = max(task.release + task.delivery for task in dated) + sum(lengths)
        too_short = f"too short to place among times that reach {horizon:g}. Count time from the first release, or"
        for task in working:
            if horizon > limits.DATE_RANGE * task.duration:
                raise InputError(f"Task {quoted(task.name)} lasts {task.duration}, {too_short} lengthen the task.")
        for first, second, _, lag in lagged:
            if horizon > limits.DATE_RANGE * abs(lag):
                raise InputError(f"The lag of {quoted(first)} → {quoted(second)} is {lag}, {too_short} make it 0.")


def require_room(tasks: int, resources: int) -> None:
    """Refuse a table of this size. Readers call it before they allocate one."""
    limits.require_at_most(tasks, limits.TASKS, "tasks")
    limits.require_at_most(resources, limits.RESOURCES, "resources")
    limits.require_at_most(tasks * resources, limits.DEMANDS, "demands (tasks × resources)")
