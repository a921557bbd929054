"""The exact oracle for knapsacks: branch and bound, with a table to fall back on where one is small."""

import math
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.knapsack.ceiling import ceiling_for, fill_values, grid_steps
from rcsviz.oracles.knapsack.presolve import Shrunk, shrunk
from rcsviz.oracles.knapsack.search import BEST, EACH, SLACK, SPREAD, Items, Plan, search
from rcsviz.oracles.knapsack.surrogate import surrogate
from rcsviz.oracles.knapsack.table import MOST_CELLS, fill_table, solve_by_table, table_cells
from rcsviz.oracles.protocol import EMPTY, FULL_EFFORT, Answer, Harvest, answer, split
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Configuration

KERNELS = (surrogate, search, fill_table, fill_values)
_UNLIMITED = 2**62
_SHORT = 300_000  # looks
_MANY_ITEMS = 400
_MOST_BY_TABLE = 20
_USES = 4  # how many of a round's configurations one item may join


class _Ranking(NamedTuple):
    items: Ints
    sizes: Floats
    bound: float
    copies: Ints  # per row
    shrunk: Shrunk | None
    has_roof: bool = False  # the bound is the optimum of a close relaxation


class ExactKnapsack:
    def __init__(self, packing: Packing, stop: Stop, seed: int = 0) -> None:
        self.packing = packing
        self._stop = stop
        self._random = np.random.default_rng(seed)
        self._steps = grid_steps(packing)
        self._is_large, self._is_hard = len(packing.row) >= _MANY_ITEMS, False  # either makes a ceiling pay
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
        ranking = self._rank_closely(profits, floor)
        if ranking.bound <= floor:
            return EMPTY._replace(bound=ranking.bound)
        if ranking.has_roof:
            found, values, _ = self._search(profits, ranking, floor, SPREAD, _SHORT // len(ranking.items))
            if found and ranking.bound <= values.max() * (1 + 2 * SLACK):
                return answer(max(found, key=lambda items: profits[list(items)].sum()), profits, ranking.bound)
        patience = 0 if self._by_table else self._patience
        if self._steps is not None and not self._is_large and not self._is_hard:
            found, values, complete = self._search(profits, ranking, floor, BEST, min(patience, 10 * _SHORT))
            if complete:
                return answer(found[-1] if found else (), profits, values.max() * (1 + SLACK))
            self._is_hard = True
        found, values, complete = self._search(profits, ranking, floor, BEST, patience)
        if complete:
            return answer(found[-1] if found else (), profits, values.max() * (1 + SLACK))
        if not self._stop.is_set():
            items = solve_by_table(self.packing, profits, self._stop.flag)
            if items is not None:
                return answer(items, profits, 0.0)
        return answer(found[-1] if found else (), profits, ranking.bound)

    def harvest(self, profits: Floats, floor: float, effort: int) -> Harvest:
        ranking = self._rank_closely(profits, floor) if effort else self._large_aside(profits, self._rank(profits))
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
            repaired = None if ranking.shrunk else self._repair(profits, ranking, values, floor)
            return Harvest(found, values.max() * (1 + SLACK), repaired)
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

    def _rank(self, profits: Floats, few: Shrunk | None = None) -> _Ranking:
        packing = self.packing
        paid = few.leaders if few else np.flatnonzero(profits > 0)
        copies = np.bincount(paid, few.copies, len(profits)).astype(np.int64) if few else packing.copies
        sizes, order, bound = surrogate(
            profits[paid], packing.shares[paid], few.copies if few else packing.repeats[paid]
        )
        return _Ranking(paid[order], sizes[order], bound if math.isfinite(bound) else math.inf, copies, few)

    def _rank_closely(self, profits: Floats, floor: float) -> _Ranking:
        """With fewer items and a lower bound, where many are alike."""
        ranking = self._rank(profits, shrunk(self.packing, profits) if floor < math.inf else None)
        if ranking.bound > floor:
            ranking = self._large_aside(profits, ranking)
        if ranking.bound > floor and (few := shrunk(self.packing, profits, generous=True)):
            _, values, complete = self._search(profits, self._rank(profits, few)._replace(shrunk=None), 0, BEST, _SHORT)
            if complete:
                return ranking._replace(bound=min(ranking.bound, values.max() * (1 + SLACK)), has_roof=True)
        return ranking

    def _large_aside(self, profits: Floats, ranking: _Ranking) -> _Ranking:
        """A few items that take over half a resource mislead the surrogate, and are quickly searched through."""
        items, shares = ranking.items, self.packing.shares[ranking.items]
        is_small = shares.max(axis=1, initial=0.0) <= 0.5
        if self.packing.dimensions < 2 or not 0.75 * len(items) < is_small.sum() < len(items):
            return ranking
        sizes = surrogate(profits[items] * is_small, shares, ranking.copies[self.packing.row[items]])[0]
        order = np.argsort(-profits[items] / (sizes + 1e-100), kind="stable")
        return ranking._replace(items=items[order], sizes=sizes[order])

    def _search(
        self, profits: Floats, ranking: _Ranking, floor: float, mode: int, budget: int
    ) -> tuple[list[Configuration], Floats, bool]:
        items, packing = ranking.items, self.packing
        seeds = self._random.permutation(len(items)) if mode == SPREAD else np.arange(len(items))
        uses = packing.repeats[items] * _USES
        is_helped = (self._is_large and ranking.copies is packing.copies) or (self._is_hard and budget > _SHORT)
        is_helped = is_helped or (self._is_hard and mode == EACH)
        repeats = np.minimum(ranking.copies[packing.row], packing.fitting)
        ceiling = ceiling_for(packing, self._steps if is_helped else None, items, profits, repeats, self._stop.flag)
        ranked = Items(
            profits[items], ranking.sizes, packing.words.of(items), packing.row[items], ranking.copies, ceiling
        )
        found, ends, values, complete = search(ranked, Plan(mode, seeds, uses, float(floor), budget), self._stop.flag)
        self._is_hard |= mode == EACH and not complete
        sets = split(items[found], ends)
        return list(map(ranking.shrunk.restored, sets)) if ranking.shrunk else sets, values, complete
