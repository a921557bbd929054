"""Column generation: solve the master, ask for configurations that its prices favour, and repeat."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import LP_NOISE
from rcsviz.oracles.protocol import FULL_EFFORT, Pricer
from rcsviz.problem.program import Configuration, Problem
from rcsviz.proofs.bounds import Bound, fair_prices, priced
from rcsviz.schedule.spans import Slot, length_of
from rcsviz.solvers.best import NO_GAP
from rcsviz.solvers.exact.first_order import RoughMaster, hybrid_gradient
from rcsviz.solvers.exact.frames import round_frame
from rcsviz.solvers.exact.tuning import GenerationTuning
from rcsviz.solvers.master_lp import Column, Cover, Master, singles
from rcsviz.solvers.monitor import Scene

Report = Callable[[float, float, Scene | None], None]
"""Is told a round's value, the bound, and how to show the round."""

WORTH_A_PIVOT = 1 + LP_NOISE
"""What a new configuration must earn, for each unit that it costs."""

_USUAL_TUNING = GenerationTuning()


def generation_kernels(problem: Problem, tuning: GenerationTuning) -> list[Any]:
    return [hybrid_gradient] if problem.rows >= tuning.rough_master.fewest_rows else []


class Generation:
    """The shortest cover of a problem without dates. `bound` is the best proved so far."""

    def __init__(
        self,
        problem: Problem,
        pricer: Pricer,
        bound: Bound,
        stop: Stop,
        tuning: GenerationTuning = _USUAL_TUNING,
        effort: int = FULL_EFFORT,
    ) -> None:
        """With less than full `effort`, the cover may not be the shortest."""
        self.bound = bound
        self.prices = np.zeros(problem.rows)
        self._problem = problem
        self._pricer = pricer
        self._stop = stop
        self._tuning = tuning
        self._effort = effort
        self._master = Master(problem, None, stop)
        self._rounds = 0
        self._steadying_helps = True
        self._steady_prices: Floats | None = None

    def run(self, columns: Iterable[Column], report: Report) -> list[Slot]:
        """Until the cover meets the bound. Empty if stopped before the first."""
        master, tuning = self._master, self._tuning
        alone = singles(self._problem, None)
        rough_slots: list[Slot] = []
        if self._problem.rows >= tuning.rough_master.fewest_rows:
            promising, rough_slots = self._approach([items for items, _ in [*alone, *columns]], report)
            columns = [(items, 0) for items in promising]
        if not self._stop.is_set():
            master.add([*alone, *columns])
        most_columns = tuning.columns_per_row * self._problem.rows + tuning.spare_columns
        while not self._stop.is_set() and (cover := master.solve()):
            if len(master) > most_columns:
                master.drop_stale(most_columns // 2)
            self.prices = cover.prices
            goes_on = not self._is_closed(cover) and self._extend(cover)
            report(cover.value, self.bound.value, partial(round_frame, self._problem, None, master, cover))
            if not goes_on:
                break
        exact_slots = master.slots()
        if exact_slots and not self._stop.is_set():
            return exact_slots
        return min(filter(None, (exact_slots, rough_slots)), key=length_of, default=[])

    def _is_closed(self, cover: Cover) -> bool:
        ratio = NO_GAP if self._rounds < self._tuning.patient_rounds else 1 + self._tuning.good_enough
        return cover.value <= self.bound.value * ratio

    def _first_guess(self) -> Floats:
        """Fair prices, scaled so that the best configuration found earns 1."""
        prices = fair_prices(self._problem)
        profits = self._problem.profits(prices)
        harvest = self._pricer.harvest(profits, float(profits.max()) / 2, 0)
        self.bound = self.bound.better(priced(self._problem, prices, harvest.bound))
        return prices / max((profits[list(items)].sum() for items in harvest.configurations), default=1.0)

    def _approach(self, known: list[Configuration], report: Report) -> tuple[list[Configuration], list[Slot]]:
        """Get close with the rough master. Returns the configurations worth keeping, and its schedule."""
        tuning = self._tuning.rough_master
        fair = self._first_guess()
        rough = RoughMaster(self._problem, fair, tuning, self._stop)
        rough.add(known)
        lengths: list[float] = []
        slots: list[Slot] = []
        while not self._stop.is_set():
            length = rough.solve()
            lengths.append(length)
            if length <= min(lengths) and not self._stop.is_set():
                slots = rough.slots()
            report(length, self.bound.value, None)
            earlier, recent = lengths[: -tuning.stalled_rounds], lengths[-tuning.stalled_rounds :]
            has_stalled = bool(earlier) and min(recent) > min(earlier) * (1 - tuning.least_gain)
            if has_stalled or length < self.bound.value * (1 + tuning.near):
                break
            # Early prices are noisy; leaning towards the fair ones favours well-filled configurations.
            found = self._search(rough.prices + (fair - rough.prices) / (1 + len(lengths)), 0)
            # Every third round tries to raise the bound. While the gap closes quickly, it is probably right already.
            if len(lengths) % 3 == 0 and lengths[-2] - length < (length - self.bound.value) / 4:
                found += self._search(rough.prices, FULL_EFFORT - 1)
            rough.add(found)
        return rough.promising(), slots

    def _extend(self, cover: Cover) -> bool:
        """Add what the cheapest search that succeeds can find."""
        self._rounds += 1
        if self._rounds > self._tuning.plain_rounds and self._extend_steadily(cover):
            return True
        for effort in range(self._effort + 1):
            found = self._search(cover.prices, effort)
            if self._is_closed(cover) or self._stop.is_set():
                return False
            if self._master.add((items, 0) for items in found):
                return True
        return False

    def _extend_steadily(self, cover: Cover) -> bool:
        """With many tasks to a configuration the master's prices jump about. Search near steadier ones."""
        if self._steady_prices is None:
            before = self.bound
            self._steady_prices = self._first_guess()
            # Degrees are a poor guess at a graph's prices, unless they prove more than anything so far.
            self._steadying_helps = self._problem.graph is None or self.bound is not before
        if not self._steadying_helps:
            return False
        profits = self._problem.profits(cover.prices)
        steadiness = self._tuning.steadiness
        for _ in range(self._tuning.steady_tries):
            between = steadiness * self._steady_prices + (1 - steadiness) * cover.prices
            found = self._search(between, 0)
            if self._master.add((items, 0) for items in found if profits[list(items)].sum() > WORTH_A_PIVOT):
                return True
            self._steady_prices = between
        return False

    def _search(self, prices: Floats, effort: int) -> list[Configuration]:
        problem = self._problem
        harvest = self._pricer.harvest(problem.profits(prices), WORTH_A_PIVOT, effort)
        if harvest.bound > 0:
            self.bound = self.bound.better(priced(problem, prices, harvest.bound))
        if harvest.repaired is not None and harvest.configurations:
            first_items = np.searchsorted(problem.row, np.arange(problem.rows))
            lowered = np.minimum.reduceat(harvest.repaired / problem.speed, first_items)
            self.bound = self.bound.better(priced(problem, lowered, WORTH_A_PIVOT))
        return list(harvest.configurations)
