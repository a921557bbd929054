"""The exact oracle for knapsacks: branch and bound, with a table to fall back on where one is small."""

import math
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.knapsack.ceiling import ceiling_for, fill_values, grid_steps
from rcsviz.oracles.knapsack.search import BEST, EACH, SLACK, SPREAD, Items, Plan, search
from rcsviz.oracles.knapsack.surrogate import surrogate
from rcsviz.oracles.knapsack.table import MOST_CELLS, fill_table, solve_by_table, table_cells
from rcsviz.oracles.protocol import EMPTY, FULL_EFFORT, Answer, Harvest, answer, split
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Configuration

KERNELS = (surrogate, search, fill_table, fill_values)
_UNLIMITED = 2**62
_MOST_BY_TABLE = 20
_USES = 4  # how many of a round's configurations one item may join


class _Ranking(NamedTuple):
    items: Ints
    sizes: Floats
    bound: float


class ExactKnapsack:
    def __init__(self, packing: Packing, stop: Stop, seed: int = 0) -> None:
        self.packing = packing
        self._stop = stop
        self._random = np.random.default_rng(seed)
        self._steps = grid_steps(packing)
        self._is_free = ~packing.weights.any(axis=1) & (np.bincount(packing.row)[packing.row] == 1)
        cells = table_cells(packing)
        # Search for as long as the table would take, so that neither method's bad cases cost much.
        self._patience = int(cells) // 4 + 2_000 if cells <= MOST_CELLS else _UNLIMITED
        self._by_table = packing.has_choices and cells <= MOST_CELLS  # the search's bound is blind to choices

    def __call__(self, profits: Floats) -> Answer:
        return self.best_above(profits, 0.0)

    def best_above(self, profits: Floats, floor: float) -> Answer:
        """Items that take no room are always packed: the search would try every subset of them."""
        packing = self.packing
        free = np.flatnonzero(self._is_free & (profits > 0))
        if not len(free):
            return self._best_above(profits, floor)
        free = np.repeat(free, packing.copies[packing.row[free]])
        given = float(profits[free].sum())
        rest = self._best_above(np.where(self._is_free, 0.0, profits), max(0.0, floor - given))
        return answer([*rest.items, *free.tolist()], profits, rest.bound + given)

    def _best_above(self, profits: Floats, floor: float) -> Answer:
        ranking = self._rank(profits)
        if ranking.bound <= floor:
            return EMPTY._replace(bound=ranking.bound)
        found, values, complete = self._search(profits, ranking, floor, BEST, 0 if self._by_table else self._patience)
        if complete:
            return answer(found[-1] if found else (), profits, values.max() * (1 + SLACK))
        if not self._stop.is_set():
            items = solve_by_table(self.packing, profits, self._stop.flag)
            if items is not None:
                return answer(items, profits, 0.0)
        return answer(found[-1] if found else (), profits, ranking.bound)

    def harvest(self, profits: Floats, floor: float, effort: int) -> Harvest:
        ranking = self._rank(profits)
        if ranking.bound <= floor * (1 + SLACK):
            return Harvest([], ranking.bound)
        if self._by_table:
            return self._harvest_by_table(profits, floor)
        size = len(ranking.items)
        if effort == 0:
            return Harvest(self._search(profits, ranking, floor, SPREAD, 1_000 + 20 * size)[0], ranking.bound)
        found, values, complete = self._search(
            profits, ranking, floor, EACH, min(self._patience, 10**9 // size, 2_000 * size)
        )
        if complete:
            return Harvest(found, values.max() * (1 + SLACK), self._repair(profits, ranking, values, floor))
        if effort < FULL_EFFORT:
            return Harvest(found, ranking.bound)
        best = self.best_above(profits, floor)
        return Harvest([*found, best.items] if best.value > floor else found, best.bound)

    def _harvest_by_table(self, profits: Floats, floor: float) -> Harvest:
        """The best configuration, and the best ones after the rows used so far lose a little of their lead."""
        best = self(profits)
        found, row = [best.items] if best.value > floor else [], self.packing.row
        lowered = profits.copy()
        while 0 < len(found) < min(len(self.packing.copies), _MOST_BY_TABLE, MOST_CELLS / table_cells(self.packing)):
            cut = self._random.random(len(self.packing.copies)) * (1 - floor / best.value)
            lowered *= 1 - (cut * np.isin(np.arange(len(cut)), row[list(found[-1])]))[row]
            items = solve_by_table(self.packing, lowered, self._stop.flag)
            if items is None or profits[items].sum() <= floor:
                break
            found.append(tuple(sorted(items.tolist())))
        return Harvest(found, best.bound)

    def _repair(self, profits: Floats, ranking: _Ranking, values: Floats, floor: float) -> Floats:
        """Charge each configuration's excess to its first item. If that item has too little profit to
        lose, the rest of the configuration is itself repaired through its own first item."""
        repaired = profits.copy()
        repaired[ranking.items] -= values - floor
        return np.asarray(np.maximum(repaired, 0.0) / (1 + SLACK * values.max() / floor))

    def _rank(self, profits: Floats) -> _Ranking:
        paid = np.flatnonzero(profits > 0)
        sizes, order, bound = surrogate(profits[paid], self.packing.shares[paid], self.packing.repeats[paid])
        return _Ranking(paid[order], sizes[order], bound if math.isfinite(bound) else math.inf)

    def _search(
        self, profits: Floats, ranking: _Ranking, floor: float, mode: int, budget: int
    ) -> tuple[list[Configuration], Floats, bool]:
        items, packing = ranking.items, self.packing
        seeds = self._random.permutation(len(items)) if mode == SPREAD else np.arange(len(items))
        uses = packing.repeats[items] * _USES
        ceiling = ceiling_for(packing, self._steps, items, profits, self._stop.flag)
        ranked = Items(
            profits[items], ranking.sizes, packing.words.of(items), packing.row[items], packing.copies, ceiling
        )
        found, ends, values, complete = search(ranked, Plan(mode, seeds, uses, float(floor), budget), self._stop.flag)
        return split(items[found], ends), values, complete
