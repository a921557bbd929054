"""A number in an instance that can be varied."""

from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, TypeVar

from rcsviz.model.numbers import Number, amount

if TYPE_CHECKING:
    from rcsviz.model.common import BaseInstance

Kind = TypeVar("Kind", bound="BaseInstance")
SUPPLIES = ("capacity", "machines", "processors", "preemptions")  # more of these never lengthens the optimum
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
        if self.task:
            return f"{_WORDS.get(self.field, self.field)} of {self.task}"
        return self.field

    @property
    def is_count(self) -> bool:
        return self.field in ("machines", "processors")

    @property
    def is_stepwise(self) -> bool:
        """Whether the optimum changes only in jumps, when another set of tasks starts to fit."""
        return self.field in (*SUPPLIES, "demand")

    def resolution(self, instance: "BaseInstance") -> Fraction:
        """For a supply, the step that all demands are multiples of: nothing changes in between. Otherwise 0."""
        if self == PREEMPTIONS:
            return Fraction(1)
        return instance.supply_range(self)[0] if self.field in SUPPLIES else Fraction(0)

    def get(self, instance: "BaseInstance") -> Number:
        return instance.value_of(self)

    def set(self, instance: Kind, value: Number) -> Kind:
        """A changed copy. The budget is a setting of the run, so it leaves the instance as it is."""
        if self == PREEMPTIONS:
            return instance
        return instance.with_value(self, amount(value, f"The {self.label}"))


PREEMPTIONS = Parameter("preemptions")
