"""Which tasks wait for which: the checks, and an order that respects them."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import product
from typing import NamedTuple

from rcsviz.model import limits
from rcsviz.model.errors import InputError, quoted

Precedence = tuple[str, str]


class Waiting(NamedTuple):
    """By the tasks' numbers."""

    predecessors: list[list[int]]
    successors: list[list[int]]
    order: list[int]  # every task after its predecessors

    def earliest(self, own: Sequence[float], durations: Sequence[float]) -> list[float]:
        """When each task can start at the earliest, given its own release."""
        return _longest_paths(self.order, self.predecessors, own, durations)

    def following(self, own: Sequence[float], durations: Sequence[float]) -> list[float]:
        """How long it takes at the least from each task's end, given its own delivery time."""
        return _longest_paths(self.order[::-1], self.successors, own, durations)


def _longest_paths(
    order: Sequence[int], before: Sequence[list[int]], own: Sequence[float], durations: Sequence[float]
) -> list[float]:
    lengths = list(own)
    for task in order:
        for other in before[task]:
            lengths[task] = max(lengths[task], lengths[other] + durations[other])
    return lengths


def as_pairs(precedences: Iterable[Iterable[str]]) -> tuple[Precedence, ...]:
    """Repeated ones count once."""
    pairs = [
        (pair,) if isinstance(pair, str) or not isinstance(pair, Iterable) else tuple(pair) for pair in precedences
    ]
    limits.require_at_most(len(pairs), limits.PRECEDENCES, "precedences")
    if any(len(pair) != 2 or not all(isinstance(name, str) for name in pair) for pair in pairs):
        raise InputError("Every precedence must be a pair of task names.")
    return tuple(dict.fromkeys((pair[0], pair[-1]) for pair in pairs))


def waiting_for(names: Sequence[str], precedences: Sequence[Precedence]) -> Waiting:
    number = {name: k for k, name in enumerate(names)}
    waiting = Waiting([[] for _ in names], [[] for _ in names], [])
    for first, second in precedences:
        if unknown := [name for name in (first, second) if name not in number]:
            raise InputError(
                f"The precedence {quoted(first)} → {quoted(second)} names the unknown task {quoted(unknown[0])}. "
                "Correct the name, or remove the precedence."
            )
        waiting.predecessors[number[second]].append(number[first])
        waiting.successors[number[first]].append(number[second])
    try:
        waiting.order.extend(TopologicalSorter(dict(enumerate(waiting.predecessors))).static_order())
    except CycleError as error:
        cycle = [quoted(names[task]) for task in error.args[1]]
        shown = cycle if len(cycle) <= 12 else [*cycle[:6], "…", *cycle[-5:]]
        raise InputError(f"The precedences form a cycle: {' → '.join(shown)}. Remove one of them.") from None
    return waiting


def bridged(precedences: Sequence[Precedence], dropped: Iterable[str]) -> list[Precedence]:
    """Without these tasks. Whatever waited for one of them now waits for its predecessors."""
    pairs = dict.fromkeys(precedences)
    before: defaultdict[str, list[str]] = defaultdict(list)
    after: defaultdict[str, list[str]] = defaultdict(list)

    def note(links: Iterable[Precedence]) -> None:
        for first, second in links:
            before[second].append(first)
            after[first].append(second)

    note(pairs)
    for name in dropped:
        firsts = [other for other in before[name] if (other, name) in pairs]
        seconds = [other for other in after[name] if (name, other) in pairs]
        limits.require_at_most(len(firsts) * len(seconds) + len(pairs) // 2, limits.PRECEDENCES, "precedences")
        added = [pair for pair in product(firsts, seconds) if pair not in pairs and name not in pair]
        pairs |= dict.fromkeys(added)
        note(added)
        for pair in [*product(firsts, [name]), *product([name], seconds)]:
            pairs.pop(pair, None)
    return list(pairs)
