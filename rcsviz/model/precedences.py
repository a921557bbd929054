"""Which tasks wait for which, and for how long: the checks, and an order that respects the links."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

from rcsviz.model import limits
from rcsviz.model.errors import InputError, quoted
from rcsviz.model.frozen import settle
from rcsviz.model.numbers import Number, exact, finite, plural, time_span
from rcsviz.model.relations import Pair, Pairs, Relation

if TYPE_CHECKING:
    from rcsviz.model.common import BaseInstance

_LONGEST_CYCLE_SHOWN = 12


@dataclass(frozen=True)
class Lag:
    """A link with a wait, such as concrete that has to set. The wait takes no resource and no machine.

    Attributes:
        first: The name of a task.
        second: It starts at least `lag` after `first` has ended.
        kind: "FS", for finish to start. There is no other kind yet.
        lag: Not negative.
    """

    first: str
    second: str
    kind: str = "FS"
    lag: Number = 0

    def __post_init__(self) -> None:
        link = f"{quoted(self.first)} → {quoted(self.second)}"
        if not isinstance(self.first, str) or not isinstance(self.second, str):
            raise InputError(f"The link {link} must join two task names.")
        if self.kind != "FS":
            raise InputError(
                f"The link {link} is of the kind {quoted(self.kind)}. Only 'FS' (finish to start) can be planned for."
            )
        settle(self, lag=time_span(self.lag, f"The lag of {link}"))


class _Links(Relation):
    """Precedences and lags together: the second of a pair starts after the first has ended."""

    is_ordered = True
    roles = ("predecessors", "successors")

    def pairs(self, instance: "BaseInstance") -> Pairs:
        return instance.all_waits

    def as_fields(self, pairs: Pairs) -> dict[str, Any]:
        precedences, lags = split_waits(pairs)
        return {"precedences": precedences, "lags": lags}

    def without(self, pairs: Pairs, dropped: Collection[str]) -> Pairs:
        return bridged_waits(pairs, sorted(dropped))

    def counted(self, instance: "BaseInstance") -> list[str]:
        counts = super().counted(instance)
        if instance.lags:
            counts.append(plural(len(instance.lags), "lag"))
        return counts

    def checked(self, instance: "BaseInstance") -> dict[str, Any]:
        given = list(instance.lags)
        limits.require_at_most(len(given), limits.PRECEDENCES, "lags")
        lags = tuple(dict.fromkeys(map(_as_lag, given)))
        self._require_known([(lag.first, lag.second) for lag in lags], set(instance.names), "lag")
        return super().checked(instance) | {"lags": lags}


LINKS = _Links(
    field="precedences",
    noun="precedence",
    column="after",
    verb="waits for",
    negated_verb="no longer waits for",
    help="The names of the tasks that must be done first. Pour+3 waits for 3 more after Pour.",
)


def _as_lag(entry: object) -> Lag:
    if isinstance(entry, Lag):
        return entry
    if isinstance(entry, Mapping) and {"first", "second"} <= entry.keys() <= {"first", "second", "kind", "lag"}:
        return Lag(**entry)
    raise InputError(f"Every lag must be a Lag(first, second, kind, lag), unlike {quoted(entry)}.")


def split_waits(waits: Pairs) -> tuple[list[Pair], list[Lag]]:
    """The links without a wait, and those with one."""
    precedences = [link for link, wait in waits.items() if not wait]
    lags = [Lag(first, second, lag=wait) for (first, second), wait in waits.items() if wait]
    return precedences, lags


class Waiting(NamedTuple):
    """The links by the tasks' numbers, without their lags."""

    predecessors: list[list[int]]
    successors: list[list[int]]
    order: list[int]  # every task after its predecessors

    def earliest(self, releases: Sequence[float], durations: Sequence[float]) -> list[float]:
        """When each task can start at the earliest."""
        return _longest_paths(self.order, self.predecessors, releases, durations)

    def following(self, deliveries: Sequence[float], durations: Sequence[float]) -> list[float]:
        """How long it takes at the least from each task's end."""
        return _longest_paths(self.order[::-1], self.successors, deliveries, durations)


def _longest_paths(
    order: Sequence[int], before: Sequence[list[int]], least: Sequence[float], durations: Sequence[float]
) -> list[float]:
    lengths = list(least)
    for task in order:
        for other in before[task]:
            lengths[task] = max(lengths[task], lengths[other] + durations[other])
    return lengths


def waiting_for(names: Sequence[str], links: Iterable[Pair]) -> Waiting:
    number = {name: place for place, name in enumerate(names)}
    waiting = Waiting([[] for _ in names], [[] for _ in names], [])
    for first, second in links:
        waiting.predecessors[number[second]].append(number[first])
        waiting.successors[number[first]].append(number[second])
    try:
        waiting.order.extend(TopologicalSorter(dict(enumerate(waiting.predecessors))).static_order())
    except CycleError as error:
        cycle = [quoted(names[task]) for task in error.args[1]]
        if len(cycle) > _LONGEST_CYCLE_SHOWN:
            cycle = [*cycle[:6], "…", *cycle[-5:]]
        raise InputError(f"The precedences form a cycle: {' → '.join(cycle)}. Remove one of them.") from None
    return waiting


def bridged_waits(waits: Pairs, dropped: Iterable[str]) -> dict[Pair, Number]:
    """The links without these tasks. Whatever waited for one of them now waits for its predecessors, by both lags."""
    kept: dict[Pair, Number] = {}
    before: defaultdict[str, dict[str, None]] = defaultdict(dict)  # sets that keep their order
    after: defaultdict[str, dict[str, None]] = defaultdict(dict)

    def link(first: str, second: str, wait: Number) -> None:
        kept[first, second] = max(wait, kept.get((first, second), 0))
        before[second][first] = None
        after[first][second] = None

    for (first, second), wait in waits.items():
        link(first, second, wait)
    for name in dropped:
        incoming = {first: kept.pop((first, name)) for first in before[name] if (first, name) in kept}
        outgoing = {second: kept.pop((name, second)) for second in after[name] if (name, second) in kept}
        limits.require_at_most(len(incoming) * len(outgoing) + len(kept) // 2, limits.PRECEDENCES, "precedences")
        for first, second in product(incoming, outgoing):
            if name not in (first, second):
                link(first, second, _sum_as_typed(incoming[first], outgoing[second]))
    return kept


def _sum_as_typed(wait: Number, other: Number) -> Number:
    if not wait or not other:
        return wait + other
    return finite(exact(wait) + exact(other), "A lag")
