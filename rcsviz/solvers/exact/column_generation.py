"""Column generation: solve the master, ask for configurations that its prices favour, and repeat."""

from collections.abc import Callable, Iterable

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.protocol import FULL_EFFORT, Pricer
from rcsviz.problem.program import Problem
from rcsviz.problem.time_blocks import Blocks
from rcsviz.proofs.bounds import Bound, fair_prices, priced
from rcsviz.schedule.spans import Slot, length_of
from rcsviz.solvers.exact.first_order import RoughMaster
from rcsviz.solvers.master_lp import Column, Cover, Master, singles

CLOSED = 1 + 2e-9  # a gap this small is rounding
_WORTHWHILE = 1 + 1e-9
_COLUMNS_PER_ROW = 6
_PLAIN_ROUNDS = 12  # most instances are done by then, and steadying would only slow them
_STEADINESS = 0.9
_PATIENT_ROUNDS, _GOOD_ENOUGH = 60, 1 + 4e-7  # after so many, a gap that counts as optimal will do
ROUGH_FROM = 300  # rows


class Generation:
    """The shortest cover of a problem without dates. `bound` is the best proved so far."""

    def __init__(self, problem: Problem, pricer: Pricer, bound: Bound, stop: Stop, effort: int = FULL_EFFORT) -> None:
        """With less than full `effort`, the cover may not be the shortest."""
        self.bound, self.prices, self._effort = bound, np.zeros(problem.rows), effort
        self._problem, self._pricer, self._stop = problem, pricer, stop
        self._master = Master(problem, None, stop)
        self._rounds, self._steady = 0, True
        self._centre: Floats | None = None

    def run(self, columns: Iterable[Column], on_round: Callable[[float, float], None]) -> list[Slot]:
        """Until the cover meets the bound. Empty if stopped before the first."""
        master = self._master
        columns = [*singles(self._problem, None), *columns]
        rough_slots: list[Slot] = []
        if self._problem.rows >= ROUGH_FROM:
            columns, rough_slots = self._approach(columns, on_round)
        if not self._stop.is_set():
            master.add(columns)
        while not self._stop.is_set() and (cover := master.solve()):
            if len(master) > _COLUMNS_PER_ROW * self._problem.rows + 200:
                master.drop_stale(_COLUMNS_PER_ROW // 2 * self._problem.rows + 100)
            self.prices = cover.prices
            going_on = not self._is_closed(cover) and self._extend(cover)
            on_round(cover.value, self.bound.value)
            if not going_on:
                break
        exact_slots = master.slots()
        if exact_slots and (not rough_slots or not self._stop.is_set()):
            return exact_slots
        return min(filter(None, (exact_slots, rough_slots)), key=length_of, default=[])

    def _is_closed(self, cover: Cover) -> bool:
        return cover.value <= self.bound.value * (CLOSED if self._rounds < _PATIENT_ROUNDS else _GOOD_ENOUGH)

    def _first_guess(self) -> Floats:
        """Fair prices, scaled so that the best configuration found earns 1."""
        prices = fair_prices(self._problem)
        profits = self._problem.profits(prices)
        harvest = self._pricer.harvest(profits, float(profits.max()) / 2, 0)
        self.bound = self.bound.better(priced(self._problem, prices, harvest.bound))
        return prices / max((profits[list(items)].sum() for items in harvest.configurations), default=1.0)

    def _approach(
        self, columns: list[Column], on_round: Callable[[float, float], None]
    ) -> tuple[list[Column], list[Slot]]:
        """Get close with the rough master. Returns the configurations worth keeping, and its own schedule."""
        centre = self._first_guess()
        rough = RoughMaster(self._problem, centre, self._stop)
        rough.add(items for items, _ in columns)
        lengths: list[float] = []
        slots: list[Slot] = []
        while not self._stop.is_set():
            lengths.append(rough.solve())
            if lengths[-1] <= min(lengths) and not self._stop.is_set():
                slots = rough.slots()
            on_round(lengths[-1], self.bound.value)
            stalled = len(lengths) > 4 and min(lengths[-4:]) > min(lengths[:-4]) * (1 - 1e-4)
            if stalled or lengths[-1] < self.bound.value * (1 + 3e-4):
                break
            # Early prices are noisy; leaning towards the fair ones favours well-filled configurations.
            found = self._search(rough.prices + (centre - rough.prices) / (1 + len(lengths)), 0)
            # While the gap closes quickly, the bound is probably right already.
            if len(lengths) % 3 == 0 and lengths[-2] - lengths[-1] < (lengths[-1] - self.bound.value) / 4:
                found += self._search(rough.prices, FULL_EFFORT - 1)
            rough.add(items for items, _ in found)
        return [*singles(self._problem, None), *((items, 0) for items in rough.promising())], slots

    def _extend(self, cover: Cover) -> bool:
        """Add what the cheapest search that succeeds can find."""
        self._rounds += 1
        if self._rounds > _PLAIN_ROUNDS and self._steady and self._extend_steadily(cover):
            return True
        for effort in range(self._effort + 1):
            found = self._search(cover.prices, effort)
            if self._is_closed(cover) or self._stop.is_set():
                return False
            if self._master.add(found):
                return True
        return False

    def _extend_steadily(self, cover: Cover) -> bool:
        """With many tasks to a configuration the master's prices jump about. Search near steadier ones."""
        if self._centre is None:
            before = self.bound
            self._centre = self._first_guess()
            # Degrees are a poor guess at a graph's prices, unless they prove more than anything so far.
            self._steady = self._problem.graph is None or self.bound is not before
        profits = self._problem.profits(cover.prices)
        for _ in range(3 if self._steady else 0):
            between = _STEADINESS * self._centre + (1 - _STEADINESS) * cover.prices
            if self._master.add(c for c in self._search(between, 0) if profits[list(c[0])].sum() > _WORTHWHILE):
                return True
            self._centre = between
        return False

    def _search(self, prices: Floats, effort: int) -> list[Column]:
        problem = self._problem
        harvest = self._pricer.harvest(problem.profits(prices), _WORTHWHILE, effort)
        if harvest.bound > 0:
            self.bound = self.bound.better(priced(problem, prices, harvest.bound))
        if harvest.repaired is not None and harvest.configurations:
            lowered = np.minimum.reduceat(
                harvest.repaired / problem.speed, np.searchsorted(problem.row, np.arange(problem.rows))
            )
            self.bound = self.bound.better(priced(problem, lowered, _WORTHWHILE))
        return [(items, 0) for items in harvest.configurations]


def least_stretch(
    problem: Problem,
    blocks: Blocks,
    pricer: Pricer,
    columns: Iterable[Column],
    stop: Stop,
    on_round: Callable[[float], None],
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
