"""The numbers in an instance that can be varied, and how to read and set each."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from rcsviz.model import ColoringInstance, InputError, Instance, ParallelInstance, Resource, ResourceInstance
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, amount, count, exact

SUPPLIES = ("capacity", "machines", "processors")  # more of these never lengthens the optimum
_WORDS = {"release": "release time", "delivery": "delivery time"}


@dataclass(frozen=True)
class Parameter:
    field: str
    task: str = ""
    resource: str = ""

    def __str__(self) -> str:
        return ":".join(part for part in (self.field, self.task, self.resource) if part)

    @property
    def label(self) -> str:
        if self.field == "demand":
            return f"{self.resource} demand of {self.task}"
        if self.field == "capacity":
            return f"{self.resource} capacity"
        return f"{_WORDS.get(self.field, self.field)} of {self.task}" if self.task else self.field

    @property
    def is_count(self) -> bool:
        return self.field in ("machines", "processors")

    @property
    def is_stepwise(self) -> bool:
        """Whether the optimum changes only in jumps, when another set of tasks starts to fit."""
        return self.field in (*SUPPLIES, "demand")

    def resolution(self, instance: Instance) -> Fraction:
        """For a supply, the step that all demands are multiples of: nothing changes in between. Otherwise 0."""
        if self.field != "capacity" or not isinstance(instance, ResourceInstance):
            return Fraction(self.is_count)
        demands = {exact(task.demand.get(self.resource, 0)) for task in instance.tasks if task.duration}
        scale = math.lcm(*(demand.denominator for demand in demands))
        return Fraction(math.gcd(*(int(demand * scale) for demand in demands)) or 1, scale)

    def get(self, instance: Instance) -> Number:
        if isinstance(instance, ColoringInstance):
            return instance.vertices[instance.names.index(self.task)].weight
        if isinstance(instance, ParallelInstance):
            if not self.task:
                return instance.processors
            return next(iter(instance.tasks[instance.names.index(self.task)].times.values()))
        if self.field == "machines":
            return instance.machines or max(1, len(instance.tasks))
        if self.field == "capacity":
            return next(resource.capacity for resource in instance.resources if resource.name == self.resource)
        task = instance.tasks[instance.names.index(self.task)]
        value: Number = task.demand.get(self.resource, 0) if self.field == "demand" else getattr(task, self.field)
        return value

    def set(self, instance: Instance, value: Number) -> Instance:
        """A changed copy. A parallel task's duration is its time on the fewest processors; all its times scale."""
        value = amount(value, f"The {self.label}")
        if isinstance(instance, ColoringInstance):
            return replace(
                instance, vertices=[replace(v, weight=value) if v.name == self.task else v for v in instance.vertices]
            )
        if isinstance(instance, ParallelInstance):
            if not self.task:
                return replace(instance, processors=count(value, "The number of processors"))
            old, own = self.get(instance), instance.tasks[instance.names.index(self.task)]
            times = {width: float(f"{time * value / old:.12g}") if old else value for width, time in own.times.items()}
            return replace(
                instance, tasks=[replace(own, times=times) if task is own else task for task in instance.tasks]
            )
        if self.field == "machines":
            return replace(instance, machines=count(value, "The number of machines"))
        if self.field == "capacity":
            return replace(
                instance,
                resources=[Resource(r.name, value) if r.name == self.resource else r for r in instance.resources],
            )
        task = instance.tasks[instance.names.index(self.task)]
        change: dict[str, Any] = (
            {"demand": {**task.demand, self.resource: value}} if self.field == "demand" else {self.field: value}
        )
        return replace(
            instance, tasks=[replace(task, **change) if other is task else other for other in instance.tasks]
        )


def supplies(instance: Instance) -> list[Parameter]:
    if isinstance(instance, ResourceInstance):
        return [
            *(Parameter("capacity", resource=resource.name) for resource in instance.resources),
            Parameter("machines"),
        ]
    return [Parameter("processors")] if isinstance(instance, ParallelInstance) else []


def of_task(instance: Instance, name: str) -> list[Parameter]:
    if isinstance(instance, ResourceInstance):
        demands = (Parameter("demand", name, resource.name) for resource in instance.resources)
        return [Parameter("duration", name), *demands, Parameter("release", name), Parameter("delivery", name)]
    return [Parameter("weight" if isinstance(instance, ColoringInstance) else "duration", name)]


def parameter(instance: Instance, text: "str | Parameter") -> Parameter:
    """From a resource's name, 'machines', 'processors', 'duration:TASK', 'demand:TASK:RESOURCE' and so on."""
    if isinstance(text, Parameter):
        return text
    known = supplies(instance) + [p for name in instance.names if name in text for p in of_task(instance, name)]
    for matches in (
        [p for p in known if text == str(p)],
        [p for p in known if p.field == "capacity" and text == p.resource],
        [p for p in known if p.field == "capacity" and text.casefold() == p.resource.casefold()],
    ):
        if len(matches) == 1:
            return matches[0]
    examples = supplies(instance)[:6] + (of_task(instance, instance.names[0])[:3] if instance.names else [])
    raise InputError(
        f"There is no parameter {quoted(text)}. This instance has, for example: {', '.join(map(quoted, examples))}."
    )
