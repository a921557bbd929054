"""Chooses machines. A task that keeps running keeps them, unless another cannot be placed otherwise."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

from rcsviz.model import ParallelInstance, Piece
from rcsviz.model.instance import lanes
from rcsviz.oracles.problem import Problem
from rcsviz.schedule.spans import Span

_READABLE_TASKS = 200  # up to here a complete network is treated as a line, so that a task is one block


def placed(problem: Problem, spans: Sequence[Span]) -> tuple[Piece, ...]:
    instance = problem.instance
    names = [instance.names[task] for task in problem.task[problem.row].tolist()]
    size = lanes(instance)
    if size is None:
        pieces = [Piece(names[item], start, end) for item, start, end in spans]
        return tuple(sorted(pieces, key=lambda piece: piece.start))
    topology = instance.topology if isinstance(instance, ParallelInstance) else "complete"
    machine = _Machine(size, "line" if topology == "complete" and problem.rows <= _READABLE_TASKS else topology)
    width = problem.width.tolist()
    events = [(end, 0, 0, item) for item, _, end in spans] + [
        (start, 1, -width[item], item) for item, start, _ in spans
    ]
    pieces = []
    running: dict[str, tuple[float, int]] = {}
    for now, group in groupby(sorted(events), key=lambda event: event[0]):
        now_events = list(group)
        changed = [names[item] for _, starts, _, item in now_events if not starts]
        starting = {names[item]: width[item] for _, starts, _, item in now_events if starts}
        resized = {name: starting.pop(name) for name in changed if name in starting and machine.topology == "line"}
        for name in changed:
            if name not in resized:
                machine.remove(name)
        changed += machine.resize(resized) if resized else []
        for name, wanted in starting.items():
            changed += machine.add(name, wanted)
        for name in dict.fromkeys(changed):
            since, held = running.get(name, (now, 0))
            if held != machine.held.get(name):
                if running.pop(name, None):
                    pieces.append(Piece(name, since, now, _numbers(held)))
                if name in machine.held:
                    running[name] = (now, machine.held[name])
    return tuple(sorted(pieces, key=lambda piece: (piece.start, piece.machines)))


def _lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


@lru_cache(maxsize=1024)
def _numbers(bits: int) -> tuple[int, ...]:
    numbers: list[int] = []
    while bits:
        low, rest = _lowest(bits), bits & (bits + (bits & -bits))
        numbers += range(low, (bits ^ rest).bit_length())
        bits = rest
    return tuple(numbers)


class _Machine:
    """Sets of processors are the bits of an integer."""

    def __init__(self, size: int, topology: str) -> None:
        self.size, self.topology = size, topology
        self.free = (1 << size) - 1
        self.held: dict[str, int] = {}
        self._last: dict[str, int] = {}

    def remove(self, name: str) -> None:
        self._last[name] = _lowest(self.held[name])
        self.free |= self.held.pop(name)

    def add(self, name: str, width: int) -> list[str]:
        """Place the task, and return it with all that had to move."""
        if self._take_block(name, width):
            return [name]
        if self.topology == "complete":
            rest = self.free
            while rest.bit_count() > self.free.bit_count() - width:
                run = rest ^ (rest & (rest + (rest & -rest)))
                wanted = width - (self.free ^ rest).bit_count()
                rest ^= run & ((1 << _lowest(run) + wanted) - 1)
            self._take(name, self.free ^ rest)
            return [name]
        moved = self._close_ranks(width) if self.topology == "line" else self._clear_subcube(width)
        widths = {other: self.held[other].bit_count() for other in moved}
        for other in moved:
            if self.topology != "line":
                self.remove(other)
        self._take_block(name, width)
        for other in sorted(moved, key=lambda other: -widths[other]):
            if other not in self.held:
                moved = moved + self.add(other, widths[other])
        return [name, *moved]

    def resize(self, widths: dict[str, int]) -> list[str]:
        """On a line, tasks widen and narrow where they are, and push their neighbours aside. Returns all tasks."""
        names = sorted(self.held, key=self.held.__getitem__)
        sizes = [widths.get(name, self.held[name].bit_count()) for name in names]
        starts, reached, later = [], 0, sum(sizes)
        for name, size in zip(names, sizes, strict=True):
            starts.append(min(max(_lowest(self.held[name]), reached), self.size - later))
            reached, later = starts[-1] + size, later - size
        self.free = (1 << self.size) - 1
        for name, start, size in zip(names, starts, sizes, strict=True):
            self._take(name, (1 << size) - 1 << start)
        return names

    def _take(self, name: str, bits: int) -> None:
        self.held[name] = bits
        self.free &= ~bits

    def _take_block(self, name: str, width: int) -> bool:
        """Adjacent processors, as near as possible to where the task last ran."""
        starts, covered = self.free, 1
        while covered < width:
            step = min(covered, width - covered)
            starts &= starts >> step
            covered += step
        if self.topology == "hypercube":
            starts &= ((1 << self.size // width * width) - 1) // ((1 << width) - 1)
        if not starts:
            return False
        last = self._last.get(name, 0)
        options = (
            last + _lowest(starts >> last) if starts >> last else -1,
            (starts & (1 << last) - 1).bit_length() - 1,
        )
        start = min((option for option in options if option >= 0), key=lambda option: abs(option - last))
        self._take(name, (1 << width) - 1 << start)
        return True

    def _close_ranks(self, width: int) -> list[str]:
        """Push together the fewest neighbouring tasks whose gaps add up to `width`."""
        names = sorted(self.held, key=self.held.__getitem__)
        ends = [0, *(self.held[name].bit_length() for name in names)]
        gaps = [
            start - end for start, end in zip([*(_lowest(self.held[n]) for n in names), self.size], ends, strict=True)
        ]
        best, first, total = (0, len(names)), 0, 0
        for last, gap in enumerate(gaps):
            total += gap
            while total - gaps[first] >= width:
                total -= gaps[first]
                first += 1
            if total >= width and last - first < best[1] - best[0]:
                best = (first, last)
        position = ends[best[0]]
        for name in names[best[0] : best[1]]:
            bits = self.held[name]
            self.remove(name)
            self._take(name, bits >> _lowest(bits) - position)
            position += bits.bit_count()
        return names[best[0] : best[1]]

    def _clear_subcube(self, width: int) -> list[str]:
        """The tasks in the emptiest aligned block. They are all narrower, so placing them anew comes to an end."""
        block = (1 << width) - 1
        start = max(range(0, self.size - width + 1, width), key=lambda start: (self.free >> start & block).bit_count())
        if not self.free >> start & block:  # only the odd end of the machine is free: any narrower tasks will do
            start = min(_lowest(bits) for bits in self.held.values() if bits.bit_count() < width) // width * width
        return [name for name, bits in self.held.items() if bits >> start & block]
