"""What every kind of instance answers. The defaults are those of a kind that lacks the thing asked for."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from rcsviz.model.calendar import Calendar
from rcsviz.model.errors import InputError, quoted
from rcsviz.model.fields import about
from rcsviz.model.numbers import Number, show
from rcsviz.model.parameter import Parameter
from rcsviz.model.precedences import Lag, Waiting
from rcsviz.model.relations import Pair, Pairs, Relation

TIME_UNITS = ("s", "min", "h", "d")
PERSON = "person"
"""The unit of a resource that is somebody, who does one task at a time."""
GROUP = about("group", "Its job, project or user.", since=2)
PREEMPTIBLE = about("may pause", "If not, it runs in one piece.", since=2)


class Terms(NamedTuple):
    """The words for a kind's things."""

    item: str = "task"
    amount: str = "duration"
    answer: str = "schedule"
    better: str = "shorter"
    axis: str = "time"
    lane: str = "machine"
    items: str = "tasks"


class Supply(NamedTuple):
    """A resource, or the machines or processors."""

    name: str
    capacity: float
    demands: Mapping[str, float] | None  # per task; None for machines, which each piece lists itself
    unit: str = ""

    @property
    def is_person(self) -> bool:
        return self.unit == PERSON

    @property
    def capacity_text(self) -> str:
        return self.with_unit(self.capacity)

    def with_unit(self, amount: float) -> str:
        if self.unit in ("", "%"):
            return f"{show(amount)}{self.unit}"
        if self.is_person and amount != 1:
            return f"{show(amount)} people"
        return f"{show(amount)} {self.unit}"

    def held_by(self, task: str, machines: Sequence[int] | None) -> float:
        if self.demands is None:
            return len(machines or ())
        return self.demands.get(task, 0)


class BaseInstance(ABC):
    kind: ClassVar[str]
    terms: ClassVar[Terms] = Terms()
    is_timed: ClassVar[bool] = True
    """Whether the order of the pieces means anything, and so whether a gap in a task is an interruption."""
    has_widths: ClassVar[bool] = False
    """Whether a task can hold several machines at once."""
    relations: ClassVar[tuple[Relation, ...]] = ()
    """Its fields that hold pairs of tasks."""
    colour_order: Sequence[str] = ()
    """The names in the order in which they got their colours, deleted ones included. It is not saved."""
    lags: Sequence[Lag] = ()
    calendar: Calendar | None = None
    """It turns times into dates."""

    @property
    @abstractmethod
    def names(self) -> tuple[str, ...]: ...

    @property
    @abstractmethod
    def run_times(self) -> Sequence[dict[int, Number]]:
        """Per task or vertex: {machines held: time for the whole of it}. Empty where there is no work."""

    @property
    @abstractmethod
    def description(self) -> str:
        """The size in a few words."""

    @property
    def size(self) -> int:
        """Tasks and pairs of them, as a measure of memory."""
        return len(self.names) + sum(len(relation.pairs(self)) for relation in self.relations)

    @property
    def objective_name(self) -> str:
        return "last delivery" if self.has_deliveries else "makespan"

    @cached_property
    def has_deliveries(self) -> bool:
        return self.has_dates and any(delivery for _, delivery in self.dates)

    @property
    def has_dates(self) -> bool:
        return False

    @property
    def dates(self) -> Sequence[tuple[Number, Number]]:
        """Each task's release and delivery time."""
        return [(0, 0)] * len(self.names)

    @property
    def planned(self) -> Mapping[str, tuple[Number, Number]]:
        """The file's own schedule: the start and end of each task that has them."""
        return {}

    @property
    def deadlines(self) -> Mapping[str, Number]:
        """Of the tasks that have one."""
        return {}

    @property
    def deadline_shift(self) -> Number | None:
        """If the delivery times stand for the deadlines: H, by which the last delivery exceeds the worst delay."""
        return None

    @property
    def lanes(self) -> int | None:
        """The number of machines or processors, where it is limited."""
        return None

    @property
    def network(self) -> str:
        """How the lanes are joined."""
        return "complete"

    @property
    def supplies(self) -> Sequence[Supply]:
        """The resources, then the lanes if they are limited."""
        return []

    @property
    def whole_demands(self) -> Sequence[tuple[int, list[int]]]:
        """Per resource, the capacity and each task's demand in a unit that makes them whole."""
        return []

    @property
    def conflicts(self) -> NDArray[np.int64] | None:
        """For a graph, the sorted pairs i < j that exclude each other."""
        return None

    @property
    def waiting(self) -> Waiting | None:
        """Who waits for whom, if anyone does."""
        return None

    @property
    def links(self) -> Sequence[Pair]:
        """The same, as pairs of names: precedences and lags alike."""
        return ()

    @property
    def waits(self) -> Pairs:
        """For the links that have a lag, its length."""
        return {}

    @property
    def all_waits(self) -> Pairs:
        """For every link, its lag or 0."""
        return {link: self.waits.get(link, 0) for link in self.links}

    @property
    def mix_is_schedule(self) -> bool:
        """Whether configurations can run in any order, so that any mix that covers the tasks is a schedule."""
        return not self.links

    @property
    def unbroken(self) -> frozenset[str]:
        """The tasks that must run without a pause."""
        return frozenset()

    @property
    def refusal_of_budgets(self) -> str | None:
        """Why its preemptions cannot be limited, if so."""
        return None

    @property
    def unit(self) -> str:
        """Of all times, where it is known."""
        return ""

    @property
    def groups(self) -> Sequence[str]:
        """Each task's job, project or user, or ''."""
        return [""] * len(self.names)

    def with_unit(self, time: float | str) -> str:
        text = time if isinstance(time, str) else show(time)
        return f"{text} {self.unit}" if self.unit else text

    def titled(self, what: str) -> str:
        """The title of an axis or column of times."""
        return f"{what} ({self.unit})" if self.unit else what

    def width_of(self, machines: Sequence[int] | None) -> int:
        """The key into `run_times` for a piece on these machines."""
        return len(machines or ()) if self.has_widths else 1

    @abstractmethod
    def without(self, names: Collection[str]) -> Self:
        """A copy that lacks these tasks or vertices."""

    def with_toggled(self, relation: Relation, pairs: Iterable[Pair]) -> Self:
        """A copy in which those of the pairs that it has are dropped, and the others added."""
        instance: Any = self
        changed: Self = replace(instance, **relation.as_fields(relation.toggled(relation.pairs(self), pairs)))
        return changed

    def _relations_without(self, names: Collection[str]) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        for relation in self.relations:
            fields |= relation.as_fields(relation.without(relation.pairs(self), names))
        return fields

    def supply_parameters(self) -> list[Parameter]:
        """The numbers of which more never lengthens the optimum."""
        return []

    def parameters_of(self, name: str) -> list[Parameter]:
        return [Parameter(self.terms.amount, name)]

    @abstractmethod
    def value_of(self, parameter: Parameter) -> Number: ...

    @abstractmethod
    def with_value(self, parameter: Parameter, value: Number) -> Self: ...

    def supply_range(self, parameter: Parameter) -> tuple[Fraction, int, int]:
        """The step between supplies that differ, and in such steps the least that works and the most that helps."""
        raise LookupError(f"The {parameter.label} is no supply.")


def check_time_unit(unit: str | None) -> None:
    if unit is not None and unit not in TIME_UNITS:
        raise InputError(f"The time unit must be one of {', '.join(TIME_UNITS)}, not {quoted(unit)}.")
