"""What every oracle is asked, and what it answers."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, Protocol

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.problem.program import Configuration


class Answer(NamedTuple):
    items: Configuration
    value: float
    bound: float
    """No configuration is worth more. This holds even if the oracle was halted."""


class Oracle(Protocol):
    def __call__(self, profits: Floats) -> Answer:
        """A feasible configuration of items with positive profit, worth at least the best one ÷ c."""
        ...


class Harvest(NamedTuple):
    """Many good configurations at once, for column generation."""

    configurations: list[Configuration]
    bound: float
    repaired: Floats | None = None
    """Profits, lowered just so far that no configuration is worth more than the floor."""

    @staticmethod
    def of(best: Answer, floor: float, others: Sequence[Configuration] = ()) -> "Harvest":
        """With the answer's bound, and with its configuration if that is worth more than the floor."""
        if best.value > floor:
            return Harvest([*others, best.items], best.bound)
        return Harvest(list(others), best.bound)


class Pricer(Oracle, Protocol):
    """An exact oracle that can also search quickly."""

    def harvest(self, profits: Floats, floor: float, effort: int) -> Harvest:
        """Configurations worth more than `floor`. At `FULL_EFFORT` it finds one if there is one."""
        ...

    def best_above(self, profits: Floats, floor: float) -> Answer:
        """Like a call, but free to overlook configurations that are worth `floor` or less."""
        ...


FULL_EFFORT = 2
EMPTY = Answer((), 0.0, 0.0)


def worth(items: Configuration, profits: Floats) -> float:
    return float(profits[list(items)].sum())


def answer(items: Iterable[int], profits: Floats, bound: float) -> Answer:
    chosen = tuple(sorted(int(item) for item in items if profits[item] > 0))
    value = worth(chosen, profits)
    return Answer(chosen, value, max(value, bound))


def split(items: Ints, ends: Ints) -> list[Configuration]:
    """Configurations from a kernel's flat output."""
    flat = items.tolist()
    return [tuple(sorted(flat[start:end])) for start, end in pairwise([0, *ends.tolist()])]
