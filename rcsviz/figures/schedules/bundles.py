"""The rows of a large schedule: the few tasks that decide its length, and the others in a handful of bundles."""

import math
from collections import defaultdict

from rcsviz.analysis.clock import Clock
from rcsviz.analysis.deciders import deciders
from rcsviz.model import Result
from rcsviz.schedule.lanes import lanes_for

_NAMED = 3
_MOST_BUNDLES = 5
_FILLED = 0.86  # of a row


class Bundles:
    """For one schedule.

    Attributes:
    named: The tasks with a row of their own.
    members: Of each bundle, by its label: a group, or else tasks of about one length.
    """

    def __init__(self, result: Result) -> None:
        self._result = result
        self.named = deciders(result, _NAMED)
        instance = result.instance
        lengths = {
            name: min(times.values()) for name, times in zip(instance.names, instance.run_times, strict=True) if times
        }
        labels = self._by_group(lengths) if len(set(instance.groups)) > 1 else self._by_length(lengths)
        self.members: defaultdict[str, list[str]] = defaultdict(list)
        for name, label in labels.items():
            self.members[label].append(name)

    def _by_group(self, lengths: dict[str, float]) -> dict[str, str]:
        instance = self._result.instance
        group_of = {name: group or "no group" for name, group in zip(instance.names, instance.groups, strict=True)}
        work: defaultdict[str, float] = defaultdict(float)
        for name, length in lengths.items():
            work[group_of[name]] += length
        shown = _MOST_BUNDLES if len(work) <= _MOST_BUNDLES else _MOST_BUNDLES - 1
        places = {group: place for place, group in enumerate(sorted(work, key=lambda group: -work[group])[:shown])}
        others = f"{len(work) - shown:,} other groups"
        names = sorted(lengths, key=lambda name: places.get(group_of[name], shown))
        return {name: group_of[name] if group_of[name] in places else others for name in names}

    def _by_length(self, lengths: dict[str, float]) -> dict[str, str]:
        """The longest tenth or so, the next three, and the rest."""
        longest_first = sorted(lengths, key=lambda name: -lengths[name])
        marks = [_round(lengths[longest_first[len(lengths) * tenths // 10]]) for tenths in (1, 4)] if lengths else []
        marks = [mark for mark in dict.fromkeys(marks) if mark > lengths[longest_first[-1]]]
        words = Clock.of(self._result).length

        def label(length: float) -> str:
            reached = next((mark for mark in marks if length >= mark), None)
            if reached:
                return f"run ≥ {words(reached)}"
            return "shorter" if marks else "all tasks"

        return {name: label(lengths[name]) for name in longest_first}

    def places(self) -> list[tuple[float, float]]:
        """For each piece, its upper and lower edge. A bundle's tasks share its row, stacked from the bottom up."""
        pieces = self._result.pieces
        row_of = {name: row for row, names in enumerate(self.members.values(), len(self.named)) for name in names}
        row_of |= {name: row for row, name in enumerate(self.named)}
        numbers = defaultdict(list)
        for number, piece in enumerate(pieces):
            numbers[row_of[piece.task]].append(number)
        edges = [(0.0, 0.0)] * len(pieces)
        for row, within in numbers.items():
            lanes = [lane for (lane,) in lanes_for([pieces[number] for number in within])]
            height = _FILLED / (1 + max(lanes))
            for number, lane in zip(within, lanes, strict=True):
                floor = row + _FILLED / 2 - lane * height
                edges[number] = floor - height, floor
        return edges


def _round(length: float) -> float:
    """To one digit."""
    return round(length, -math.floor(math.log10(length)))
