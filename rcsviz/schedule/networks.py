"""Which processors each running task holds, on a complete network, a line and a hypercube (Theorem 5.2)."""

from abc import ABC, abstractmethod
from functools import lru_cache
from itertools import pairwise

Blocks = tuple[int, ...]
"""Runs of adjacent processors, ascending: the first of each, then the one past its last."""


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def _bits(first: int, end: int) -> int:
    return ((1 << (end - first)) - 1) << first


class Network(ABC):
    """The free processors are the bits of an integer."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.free = _bits(0, size)
        self.held: dict[str, Blocks] = {}
        self._last: dict[str, int] = {}

    def change(self, ending: list[str], starting: dict[str, int]) -> list[str]:
        """Free some tasks' processors, and give others their widths. Returns all tasks that this touched."""
        for name in ending:
            self._remove(name)
        return ending + [touched for name, width in starting.items() for touched in self._add(name, width)]

    def _add(self, name: str, width: int) -> list[str]:
        if self._take_block(name, width):
            return [name]
        return [name, *self._make_room(name, width)]

    @abstractmethod
    def _make_room(self, name: str, width: int) -> list[str]:
        """Place a task for which no block is free. Returns the tasks that had to move."""

    def _remove(self, name: str) -> None:
        blocks = self.held.pop(name)
        self._last[name] = blocks[0]
        for k in range(0, len(blocks), 2):
            self.free |= _bits(blocks[k], blocks[k + 1])

    def _free_starts(self, width: int) -> int:
        """The processors from which `width` adjacent ones are free."""
        starts = self.free
        covered = 1
        while covered < width and starts:
            step = min(covered, width - covered)
            starts &= starts >> step
            covered += step
        return starts

    def _take_block(self, name: str, width: int) -> bool:
        """Adjacent processors, as near as possible to where the task last ran."""
        starts = self._free_starts(width)
        if not starts:
            return False
        last = self._last.get(name, 0)
        above, below = starts >> last, starts & _bits(0, last)
        options = []
        if above:
            options.append(last + _lowest(above))
        if below:
            options.append(below.bit_length() - 1)
        start = min(options, key=lambda option: abs(option - last))
        self.held[name] = (start, start + width)
        self.free ^= _bits(start, start + width)
        return True


class Complete(Network):
    def _make_room(self, name: str, width: int) -> list[str]:
        blocks: list[int] = []
        while width:
            first = _lowest(self.free)
            end = min(_lowest(self.free + (1 << first)), first + width)
            blocks += (first, end)
            self.free ^= _bits(first, end)
            width -= end - first
        self.held[name] = tuple(blocks)
        return []


class Line(Network):
    def change(self, ending: list[str], starting: dict[str, int]) -> list[str]:
        resized = {name: starting.pop(name) for name in ending if name in starting}
        touched = super().change([name for name in ending if name not in resized], {})
        if resized:
            touched += self._resize(resized)
        return touched + super().change([], starting)

    def _resize(self, widths: dict[str, int]) -> list[str]:
        """Tasks widen and narrow where they are, and push their neighbours aside."""
        names = sorted(self.held, key=self.held.__getitem__)
        sizes = [widths.get(name, self.held[name][1] - self.held[name][0]) for name in names]
        self.free = _bits(0, self.size)
        reached = 0
        still_to_place = sum(sizes)
        for name, size in zip(names, sizes, strict=True):
            start = min(max(self.held[name][0], reached), self.size - still_to_place)
            reached = start + size
            still_to_place -= size
            self.held[name] = (start, reached)
            self.free ^= _bits(start, reached)
        return names

    def _make_room(self, name: str, width: int) -> list[str]:
        """Push together the fewest neighbouring tasks whose gaps add up to `width`."""
        names = sorted(self.held, key=self.held.__getitem__)
        blocks = [(0, 0), *map(self.held.__getitem__, names), (self.size, self.size)]
        gaps = [after[0] - before[1] for before, after in pairwise(blocks)]
        low, high = 0, len(names)
        first = 0
        total = 0
        for last, gap in enumerate(gaps):
            total += gap
            while total - gaps[first] >= width:
                total -= gaps[first]
                first += 1
            if total >= width and last - first < high - low:
                low, high = first, last
        position = blocks[low][1]
        for other, (start, end) in zip(names[low:high], blocks[low + 1 : high + 1], strict=True):
            self.held[other] = (position, position + end - start)
            self._last[other] = start
            position += end - start
        self.free &= ~_bits(blocks[low][1], position)
        self.free |= _bits(position, blocks[high + 1][0])
        self._take_block(name, width)
        return names[low:high]


class Hypercube(Network):
    def _free_starts(self, width: int) -> int:
        return super()._free_starts(width) & _multiples(width, self.size)

    def _make_room(self, name: str, width: int) -> list[str]:
        """Clear the emptiest aligned block. Its tasks are all narrower, so placing them anew comes to an end."""
        block = _bits(0, width)
        start = max(range(0, self.size - width + 1, width), key=lambda start: (self.free >> start & block).bit_count())
        if not self.free >> start & block:  # only the odd end of the machine is free: any narrower tasks will do
            start = min(first for first, end in self.held.values() if end - first < width) // width * width
        widths = {other: end - first for other, (first, end) in self.held.items() if start <= first < start + width}
        for other in widths:
            self._remove(other)
        self._take_block(name, width)
        moved = []
        for other in sorted(widths, key=widths.__getitem__, reverse=True):
            moved += self._add(other, widths[other])
        return moved


@lru_cache(maxsize=64)
def _multiples(width: int, size: int) -> int:
    """The starts of the aligned blocks."""
    return _bits(0, size // width * width) // _bits(0, width)
