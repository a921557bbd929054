"""Column generation: solve the master, ask for configurations that its prices favour, and repeat."""

from collections.abc import Callable, Iterable

import numpy as np

from rcsviz.oracles.compiled import Floats, Stop
from rcsviz.oracles.problem import Problem
from rcsviz.oracles.protocol import FULL_EFFORT, Pricer
from rcsviz.schedule.spans import Slot
from rcsviz.solvers.blocks import Blocks
from rcsviz.solvers.bounds import Bound, priced
from rcsviz.solvers.master import Column, Cover, Master, singles

CLOSED = 1 + 2e-9  # a gap this small is rounding
_WORTHWHILE = 1 + 1e-9
SMOOTHING = 0.5
STALE = 6


class Generation:
    """The shortest cover of a problem without dates. `bound` is the best proved so far."""

    def __init__(self, problem: Problem, pricer: Pricer, bound: Bound, stop: Stop) -> None:
        self.bound = bound
        self._problem, self._pricer, self._stop = problem, pricer, stop
        self._master = Master(problem, None, stop)
        self._centre = bound.prices

    def run(self, columns: Iterable[Column], enough: float, on_round: Callable[[float, float], None]) -> list[Slot]:
        """Until the cover is proved shortest or is no longer than `enough`. Empty if stopped before the first."""
        master = self._master
        master.add([*singles(self._problem, None), *columns])
        while not self._stop.is_set() and (cover := master.solve()):
            if len(master) > STALE * self._problem.rows + 200:
                master.drop_stale(STALE // 2 * self._problem.rows + 100)
            going_on = cover.value > max(self.bound.value, enough) * CLOSED and self._extend(cover)
            on_round(cover.value, self.bound.value)
            if not going_on:
                break
        return master.slots()

    def _extend(self, cover: Cover) -> bool:
        """Add what the cheapest search that succeeds can find.

        The master's prices jump about, so search first between them and prices known to be feasible.
        A configuration that earns too much there does so at the master's prices too.
        """
        between = SMOOTHING * self._centre + (1 - SMOOTHING) * cover.prices
        attempts = [(between, 0), (cover.prices, 0), (cover.prices, 1), (cover.prices, FULL_EFFORT)]
        for prices, effort in attempts:
            found = self._search(prices, effort)
            if cover.value <= self.bound.value * CLOSED or self._stop.is_set():
                return False
            if self._master.add(found):
                return True
            if prices is between:
                self._centre = between
        return False

    def _search(self, prices: Floats, effort: int) -> list[Column]:
        problem = self._problem
        harvest = self._pricer.harvest(problem.profits(prices), _WORTHWHILE, effort)
        if harvest.bound > 0:
            self.bound = self.bound.better(priced(problem, prices, harvest.bound))
        if harvest.repaired is not None and harvest.configurations:
            lowered = np.minimum.reduceat(harvest.repaired / problem.speed, np.searchsorted(problem.row, np.arange(problem.rows)))
            self.bound = self.bound.better(priced(problem, lowered, _WORTHWHILE))
        return [(items, 0) for items in harvest.configurations]


def least_stretch(
    problem: Problem, blocks: Blocks, pricer: Pricer, columns: Iterable[Column], stop: Stop, on_round: Callable[[float], None]
) -> tuple[list[Slot], Cover | None]:
    """Fit the work into the blocks, stretched as little as possible, but not below their own length."""
    master = Master(problem, blocks, stop)
    master.add([*singles(problem, blocks), *columns])
    last = None
    while not stop.is_set() and (cover := master.solve()):
        last = cover
        on_round(cover.value)
        if cover.value <= CLOSED:
            break
        for effort in (0, FULL_EFFORT):
            found: list[Column] = []
            for block, prices in blocks.each(cover.prices):
                if not stop.is_set():
                    harvest = pricer.harvest(problem.profits(prices), cover.floors[block] * _WORTHWHILE + 1e-12, effort)
                    found += [(items, block) for items in harvest.configurations[: 2 + 200 // len(blocks)]]
            if master.add(_available(problem, blocks, found)):
                break
        else:
            break
    return master.slots(), last


def _available(problem: Problem, blocks: Blocks, columns: list[Column]) -> list[Column]:
    """Graph searches fill their sets with unpriced vertices, which may not be released yet."""
    first, last = blocks.first[problem.row].tolist(), blocks.last[problem.row].tolist()
    return [(tuple(item for item in items if first[item] <= block <= last[item]), block) for items, block in columns]
