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
from rcsviz.model.relations import KINDS, Link, Pair, Relation, strictest

if TYPE_CHECKING:
    from rcsviz.model.common import BaseInstance

_LONGEST_CYCLE_SHOWN = 12
_Key = tuple[str, str, str]  # a link without its lag


@dataclass(frozen=True)
class Lag:
    """Any link but a plain precedence. A task starts with its first piece, and finishes with its last.

    Attributes:
        first: The name of a task.
        second: Its start or finish comes at least `lag` after that of `first`.
        kind: Which end of `first`, and which of `second`: "FS" (finish to start), "SS", "FF" or "SF".
        lag: A wait, which takes no resource and no machine. If it is negative, a lead.
    """

    first: str
    second: str
    kind: str = "FS"
    lag: Number = 0

    def __post_init__(self) -> None:
        link = f"{quoted(self.first)} → {quoted(self.second)}"
        if not isinstance(self.first, str) or not isinstance(self.second, str):
            raise InputError(f"The link {link} must join two task names.")
        if self.kind not in KINDS:
            raise InputError(f"The kind of the link {link} must be one of {', '.join(KINDS)}, not {quoted(self.kind)}.")
        if self.first == self.second:
            raise InputError(f"The link {link} joins a task to itself. Remove it.")
        settle(self, lag=finite(self.lag, f"The lag of {link}"))
        time_span(abs(self.lag), f"The lag of {link}")


class _Links(Relation):
    """Precedences and lags together."""

    is_ordered = True
    roles = ("predecessors", "successors")

    def pairs(self, instance: "BaseInstance") -> Sequence[Link]:
        return instance.all_links

    def as_fields(self, links: Iterable[Link]) -> dict[str, Any]:
        precedences, lags = split_links(links)
        return {"precedences": precedences, "lags": lags}

    def without(self, links: Iterable[Link], dropped: Collection[str]) -> list[Link]:
        return bridged(links, sorted(dropped))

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
    help="The names of the tasks that must be done first. Pour+3 waits for 3 more after Pour, and Pour-3 may "
    "begin 3 before it ends. Pour SS+3 is start to start, FF finish to finish, and SF start to finish.",
)


def _as_lag(entry: object) -> Lag:
    if isinstance(entry, Lag):
        return entry
    if isinstance(entry, Mapping) and {"first", "second"} <= entry.keys() <= {"first", "second", "kind", "lag"}:
        return Lag(**entry)
    raise InputError(f"Every lag must be a Lag(first, second, kind, lag), unlike {quoted(entry)}.")


def split_links(links: Iterable[Link]) -> tuple[list[Pair], list[Lag]]:
    """An instance's precedences, and its lags."""
    kept = strictest(links)
    return [link.pair for link in kept if link.is_plain], [Lag(*link) for link in kept if not link.is_plain]


class Waiting(NamedTuple):
    """The links that allow no overlap, by the tasks' numbers and without their lags."""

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


def bridged(links: Iterable[Link], dropped: Iterable[str]) -> list[Link]:
    """The links without these tasks. Whatever waited for one of them now waits for its predecessors, by both lags.

    What held up only a task's finish is not passed on from its start.
    """
    kept: dict[_Key, Link] = {}
    touching: defaultdict[str, dict[_Key, None]] = defaultdict(dict)  # sets that keep their order

    def add(link: Link) -> None:
        key = link[:3]
        if link.lag > kept.setdefault(key, link).lag:
            kept[key] = link
        touching[link.first][key] = touching[link.second][key] = None

    for link in links:
        add(link)
    for name in dropped:
        lost = [kept.pop(key) for key in touching[name] if key in kept]
        incoming = [link for link in lost if link.first != name]
        outgoing = [link for link in lost if link.second != name]
        limits.require_at_most(len(incoming) * len(outgoing) + len(kept) // 2, limits.PRECEDENCES, "precedences")
        for before, after in product(incoming, outgoing):
            if before.to_finish and not after.from_finish:
                continue
            link = Link(
                before.first, after.second, before.kind[0] + after.kind[1], _sum_as_typed(before.lag, after.lag)
            )
            # A plain cycle stays, so that it is reported.
            if link.first != link.second or not (before.allows_overlap or after.allows_overlap):
                add(link)
    return list(kept.values())


def _sum_as_typed(wait: Number, other: Number) -> Number:
    if not wait or not other:
        return wait + other
    return finite(exact(wait) + exact(other), "A lag")
