"""Time cut into blocks in which the same tasks are available. Without dates there is just one."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.model.tolerances import ROUNDING, SLIVER
from rcsviz.problem.program import Problem

_SAME_EARNING = 10 * ROUNDING  # two bounds that were each widened for rounding


@dataclass(frozen=True, eq=False)
class Blocks:
    lengths: Floats
    first: Ints  # per row, its first and last block
    last: Ints
    value: float = 0.0  # of the schedule that they were cut for

    @staticmethod
    def within(problem: Problem, value: float, rows: NDArray[np.bool_] | None = None) -> "Blocks":
        """The blocks of a schedule that ends by `value`: cut at each r_j and each `value` − q_j of `rows`."""
        release, deadline = problem.release, value - problem.delivery
        counted = deadline > release
        if rows is not None:
            counted &= rows
        cuts = np.union1d(release[counted], deadline[counted])
        middles = (cuts[1:] + cuts[:-1]) / 2
        lengths = np.diff(cuts)
        real = lengths > SLIVER * value
        middles = middles[real]
        return Blocks(lengths[real], np.searchsorted(middles, release), np.searchsorted(middles, deadline) - 1, value)

    def __len__(self) -> int:
        return len(self.lengths)

    def each(self, prices: Floats) -> Iterator[tuple[int, Floats]]:
        """Each block in which a priced row is available, with the other rows' prices zeroed."""
        for block in range(len(self)):
            available = np.where((self.first <= block) & (block <= self.last), prices, 0.0)
            if available.any():
                yield block, available

    def runs(self, earning: Callable[[NDArray[np.bool_]], float]) -> Iterator[tuple[int, int, float]]:
        """Runs of blocks, by their first and last, in each of which the available rows have the same `earning`.
        That must not fall when rows are added, so that a run need not be asked about block by block."""
        first, last = self.first, self.last
        runs = [(0, len(self) - 1)] if len(self) else []
        while runs:
            low, high = runs.pop()
            most = earning((first <= high) & (last >= low) & (first <= last))
            if low == high or most <= earning((first <= low) & (last >= high)) * (1 + _SAME_EARNING):
                yield low, high, most
            else:
                runs += [((low + high) // 2 + 1, high), (low, (low + high) // 2)]
