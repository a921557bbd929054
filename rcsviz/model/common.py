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
from rcsviz.model.link_graph import Earliest, Event, LinkGraph
from rcsviz.model.numbers import Number, show
from rcsviz.model.parameter import Parameter
from rcsviz.model.precedences import Lag, Waiting, waiting_for
from rcsviz.model.relations import Link, Pair, Relation

TIME_UNITS = ("s", "min", "h", "d")
PERSON = "person"
"""The unit of a resource that is somebody, who does one task at a time."""
GROUP = about("group", "Its job, project or user.", since=2)
PREEMPTIBLE = about("may pause", "If not, it runs in one piece.", since=2)

Spans = Mapping[str, tuple[float, float]]
"""When tasks start and finish."""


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
        return len(self.names) + sum(len(getattr(self, relation.field)) for relation in self.relations) + len(self.lags)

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
    def all_links(self) -> Sequence[Link]:
        """Precedences and lags alike. Of several of one kind between two tasks, only the strictest."""
        return ()

    @cached_property
    def links(self) -> Sequence[Pair]:
        """The pairs that they join, by a link of any kind."""
        return tuple(dict.fromkeys(link.pair for link in self.all_links))

    @cached_property
    def overlaps(self) -> Sequence[Link]:
        """The links that let their tasks overlap: SS, FF, SF and leads. `waiting` and `waits` leave them out."""
        return tuple(link for link in self.all_links if link.allows_overlap)

    @cached_property
    def waiting(self) -> Waiting | None:
        """Who starts only after whose finish, if anyone does."""
        pairs = [link.pair for link in self.all_links if not link.allows_overlap]
        return waiting_for(self.names, pairs) if pairs else None

    @cached_property
    def waits(self) -> Mapping[Pair, Number]:
        """For those of these pairs that have a lag, its length."""
        return {link.pair: link.lag for link in self.all_links if link.lag and not link.allows_overlap}

    @cached_property
    def link_graph(self) -> LinkGraph:
        return LinkGraph(self.names, self.all_links)

    def earliest(self, *, is_unbroken: bool = False) -> Earliest:
        """When each task can start and finish if there is enough of everything, and if none may pause."""
        lengths = [min(times.values(), default=0) for times in self.run_times]
        is_rigid = [
            is_unbroken or not length or name in self.unbroken for name, length in zip(self.names, lengths, strict=True)
        ]
        return self.link_graph.earliest([release for release, _ in self.dates], lengths, is_rigid)

    @cached_property
    def longest_chain(self) -> tuple[list[int], float]:
        """By links of all kinds: its tasks, and its length with the release and the delivery time."""
        earliest = self.earliest()
        ends = [finish + delivery for (_, finish), (_, delivery) in zip(earliest.times, self.dates, strict=True)]
        last = max(reversed(self.link_graph.order), key=ends.__getitem__)
        path = earliest.path_to(Event(last, is_finish=True))
        return [*(self.link_graph.number[link.first] for link in path), last], ends[last]

    def spans_around(self, placed: Mapping[str, tuple[float, float]], running: Collection[str] = ()) -> Spans:
        """Each task's start and finish. Those not `placed` come as soon as their releases and links allow, and take
        no time unless they are `running`."""
        if placed.keys() >= set(self.names):
            return placed
        lengths = [
            min(times.values(), default=0) if name in running else 0
            for name, times in zip(self.names, self.run_times, strict=True)
        ]
        times, _ = self.link_graph.earliest(
            [float(release) for release, _ in self.dates],
            lengths,
            [not times for times in self.run_times],
            {task: placed[name] for task, name in enumerate(self.names) if name in placed},
        )
        return {name: (start, finish) for name, (start, finish) in zip(self.names, times, strict=True)}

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
