"""A first order of configurations in which neighbours share tasks, and their times."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby

from rcsviz.problem.program import Problem
from rcsviz.schedule.spans import Slot

_NEIGHBOURS = 200  # how many candidates one step weighs


def chained(slots: Sequence[Slot]) -> list[Slot]:
    """Within each block, always go on with the slot that shares most with the last one."""
    ordered: list[Slot] = []
    for _, group in groupby(sorted(slots, key=lambda slot: slot.block), key=lambda slot: slot.block):
        left = dict(enumerate(group))
        holders: defaultdict[int, set[int]] = defaultdict(set)
        for number, slot in left.items():
            for item in slot.items:
                holders[item].add(number)
        while left:
            shared: Counter[int] = Counter()
            weighed = 0
            for item in ordered[-1].items if ordered else ():
                shared.update(holders[item])
                if (weighed := weighed + len(holders[item])) > 20 * _NEIGHBOURS:
                    break
            number = max(shared, key=shared.__getitem__) if shared else next(iter(left))
            ordered.append(left.pop(number))
            for item in ordered[-1].items:
                holders[item].discard(number)
    return ordered


def start_of_each(problem: Problem, slots: Sequence[Slot]) -> list[tuple[float, float]]:
    """Each slot's start and end, as early as its tasks' releases allow."""
    release = problem.release[problem.row].tolist()
    times, now = [], 0.0
    for slot in slots:
        start = max(now, *(release[item] for item in slot.items), 0.0) if problem.has_dates else now
        now = start + slot.length
        times.append((start, now))
    return times
