"""Many tasks of few sizes: the program with one row for each class of tasks with the same demands.

With as many of a class running at once as fit, it gives a bound. With so few that its work can always be shared
out, it gives a schedule. Mostly the two meet. Where they do not, a class's long tasks become a class of their own.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.catalog import pricer
from rcsviz.oracles.protocol import FULL_EFFORT
from rcsviz.problem.program import Configuration, Problem
from rcsviz.proofs.bounds import Bound, simple_bound
from rcsviz.schedule.order import chained
from rcsviz.schedule.spans import Slot, Span, length_of
from rcsviz.schedule.trim import trimmed
from rcsviz.solvers.exact.column_generation import CLOSED, Generation
from rcsviz.solvers.exact.merging import Groups, Merged, alike, lossless, merged

Report = Callable[[float, float], None]
_FEWEST_ROWS, _MOST_CLASSES = 60, 500
_WORTHWHILE = 0.8  # of the rows that lose nothing


class Solved(NamedTuple):
    groups: Merged
    slots: list[Slot]
    bound: Bound
    prices: Floats
    """The last, whether or not they prove the bound. Both are per row of the whole problem."""


def suits(problem: Problem) -> bool:
    if problem.graph is not None or problem.order is not None or problem.knapsack.has_choices:
        return False
    groups = alike(problem)
    rows = len(lossless(problem, groups))
    return rows >= _FEWEST_ROWS and len(groups) <= min(_WORTHWHILE * rows, _MOST_CLASSES)


def generated(
    groups: Merged,
    bound: Bound,
    known: Iterable[Configuration],
    report: Report,
    seed: int,
    stop: Stop,
    effort: int = FULL_EFFORT,
) -> Solved:
    """Column generation on the merged problem."""
    generation = Generation(groups.problem, pricer(groups.problem, stop, seed), bound, stop, effort)
    slots = generation.run([(groups.merge(items), 0) for items in known], report)
    if generation.bound is not bound:
        bound = Bound(generation.bound.value, generation.bound.prices[groups.row])
    return Solved(groups, slots, bound, generation.prices[groups.row])


def spans_of(problem: Problem, solved: Solved) -> list[Span]:
    return trimmed(problem, chained(solved.slots), solved.groups.members)


def class_prices(problem: Problem, seed: int, stop: Stop) -> Floats:
    """The best prices that are the same for all tasks with the same demands. Dates are ignored."""
    rest = problem.part(np.arange(problem.rows))
    return generated(merged(rest, alike(rest)), simple_bound(rest, stop), [], lambda *_: None, seed, stop).bound.prices


def by_classes(problem: Problem, bound: Bound, enough: float, report: Report, seed: int, stop: Stop) -> Solved:
    """Until the schedule is at most `enough` times the bound, or splitting has left too many rows to be quick."""
    groups = alike(problem)
    known: list[Configuration] = []
    most = max(_FEWEST_ROWS, _WORTHWHILE * len(lossless(problem, groups)))
    best: Solved | None = None
    while True:
        relaxed = generated(merged(problem, groups), bound, known, lambda _, low: report(np.inf, low), seed, stop)
        bound, known = relaxed.bound, [*known, *_configurations(relaxed)]
        cuts = _cuts(problem, relaxed)
        if relaxed.slots and not cuts and not stop.is_set():
            return relaxed
        cautious = merged(problem, groups, cautious=True)
        safe = generated(cautious, bound, known, lambda high, _: report(high, 0.0), seed, stop, 0)
        best = safe if best is None or 0 < length_of(safe.slots) < length_of(best.slots) else best
        if stop.is_set() or length_of(best.slots) <= bound.value * max(enough, CLOSED):
            break
        full = _at_their_limit(safe)
        groups = _split(cautious.members, {group: cut for group, cut in cuts.items() if group in full} or cuts)
        known = [*_configurations(relaxed), *_configurations(safe)]
        if len(groups) > most:
            break
    return best._replace(bound=bound, prices=relaxed.prices)


def _configurations(solved: Solved) -> list[Configuration]:
    """Each slot with the longest tasks of its classes, and with the shortest."""
    members = solved.groups.members
    counted = [Counter(slot.items).items() for slot in solved.slots]
    return [
        tuple(item for group, count in own for item in members[group][::way][:count])
        for own in counted
        for way in (1, -1)
    ]


def _cuts(problem: Problem, solved: Solved) -> dict[int, int]:
    """Per class whose work cannot be shared out, the k for which its k longest tasks lack the most time."""
    members, cuts = solved.groups.members, {}
    times = [np.zeros(len(group)) for group in members]  # for how long exactly k + 1 run
    for slot in solved.slots:
        for group, count in Counter(slot.items).items():
            times[group][count - 1] += slot.length
    for group, items in enumerate(members):
        need = np.cumsum(problem.work[items])
        lack = (need * (1 - 1e-10) - np.cumsum(np.cumsum(times[group][::-1])[::-1]))[:-1]
        if lack.max(initial=0.0) > 0:
            cuts[group] = int(lack.argmax()) + 1
    return cuts


def _at_their_limit(solved: Solved) -> set[int]:
    copies, members = solved.groups.problem.knapsack.copies, solved.groups.members
    return {
        group
        for slot in solved.slots
        for group, count in Counter(slot.items).items()
        if count == copies[group] and solved.prices[members[group][0]] > 0
    }


def _split(groups: Sequence[list[int]], cuts: dict[int, int]) -> Groups:
    return [
        part for k, items in enumerate(groups) for part in (items[: cuts.get(k, 0)], items[cuts.get(k, 0) :]) if part
    ]
