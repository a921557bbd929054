"""Hands out machines. A task gets the first that suit the network, and keeps them while it runs."""

from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.formats.saved.spreadsheets import machine_text
from rcsviz.model import Instance


class Machines:
    def __init__(self, count: int, network: str) -> None:
        self._is_free = np.ones(count, dtype=bool)
        self._network = network

    @property
    def free(self) -> int:
        return int(np.count_nonzero(self._is_free))

    @property
    def widest(self) -> int:
        """The most that one task could get now."""
        if self._network == "complete":
            return self.free
        if self._network == "line":
            return int(self._free_runs()[1].max(initial=0))
        width = 1
        while len(self._free_subcubes(width)):
            width *= 2
        return width // 2

    def take(self, width: int) -> tuple[int, ...]:
        if self._network == "complete":
            taken = np.flatnonzero(self._is_free)[:width]
        elif self._network == "line":
            firsts, lengths = self._free_runs()
            taken = firsts[lengths >= width][0] + np.arange(width)
        else:
            taken = self._free_subcubes(width)[0] + np.arange(width)
        self._is_free[taken] = False
        return tuple(taken.tolist())

    def give_back(self, machines: Sequence[int]) -> None:
        self._is_free[list(machines)] = True

    def _free_runs(self) -> tuple[Ints, Ints]:
        """The first machine of each, and its length."""
        edges = np.flatnonzero(np.diff(self._is_free, prepend=False, append=False))
        return edges[::2], edges[1::2] - edges[::2]

    def _free_subcubes(self, width: int) -> Ints:
        """The first machine of each."""
        count = len(self._is_free) // width
        return width * np.flatnonzero(self._is_free[: count * width].reshape(count, width).all(axis=1))


def named(instance: Instance, machines: Sequence[int]) -> str:
    """Such as 'machine 2' or 'processors 0 to 3'."""
    lane = instance.terms.lane
    if len(machines) == 1:
        return f"{lane} {machines[0]}"
    return f"{lane}s {machine_text(machines)}"
