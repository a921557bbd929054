"""A first order of configurations, in which neighbours share tasks."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain, groupby
from operator import attrgetter

from rcsviz.schedule.spans import Slot
from rcsviz.schedule.tuning import FINISHING


def chained(slots: Sequence[Slot]) -> list[Slot]:
    """Within each block, always go on with the slot that shares most with the last one."""
    ordered: list[Slot] = []
    block_of = attrgetter("block")
    for _, group in groupby(sorted(slots, key=block_of), key=block_of):
        left = dict(enumerate(group))
        holders: defaultdict[int, set[int]] = defaultdict(set)
        for number, slot in left.items():
            for item in slot.items:
                holders[item].add(number)
        while left:
            number = next(iter(left))
            if ordered:
                shared = _shared_with(ordered[-1], holders)
                number = max(shared, key=shared.__getitem__, default=number)
            ordered.append(left.pop(number))
            for item in ordered[-1].items:
                holders[item].discard(number)
    return ordered


def _shared_with(slot: Slot, holders: Mapping[int, set[int]]) -> Counter[int]:
    """Per slot that is left, how many of this one's items it holds."""
    holdings = []
    weighed = 0
    for item in slot.items:
        holdings.append(holders[item])
        weighed += len(holders[item])
        if weighed > FINISHING.most_weighed:
            break
    return Counter(chain.from_iterable(holdings))
