"""The exact oracle for knapsacks: branch and bound, with a table to fall back on where one is small."""

import math
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.helpers import UNLIMITED
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import NOT_ZERO, SEARCH_SLACK
from rcsviz.oracles.knapsack.ceiling import ceiling_for, fill_values, grid_steps
from rcsviz.oracles.knapsack.presolve import Shrunk, shrunk
from rcsviz.oracles.knapsack.search import BEST, EACH, SPREAD, Items, Plan, search
from rcsviz.oracles.knapsack.surrogate import surrogate
from rcsviz.oracles.knapsack.table import fill_table, solve_by_table, table_cells
from rcsviz.oracles.protocol import EMPTY, FULL_EFFORT, Answer, Harvest, answer, split, worth
from rcsviz.oracles.tuning import KNAPSACK, TABLE
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Configuration

KERNELS = (surrogate, search, fill_table, fill_values)


class _Ranking(NamedTuple):
    items: Ints
    sizes: Floats
    bound: float
    copies: Ints  # per row
    shrunk: Shrunk | None
    has_roof: bool = False  # the bound is the optimum of a close relaxation


class _Searched(NamedTuple):
    configurations: list[Configuration]
    values: Floats  # the best from each seed, or the floor
    complete: bool

    @property
    def last(self) -> Configuration:
        """In the mode BEST, the best."""
        return self.configurations[-1] if self.configurations else ()

    @property
    def bound(self) -> float:
        """If the search is complete."""
        return float(self.values.max() * (1 + SEARCH_SLACK))


class ExactKnapsack:
    def __init__(self, packing: Packing, stop: Stop, seed: int = 0) -> None:
        self.packing = packing
        self._stop = stop
        self._random = np.random.default_rng(seed)
        self._steps = grid_steps(packing)
        self._is_large = len(packing.row) >= KNAPSACK.many_items
        self._is_hard = False  # a search has been cut short
        self._is_free = ~packing.weights.any(axis=1) & (np.bincount(packing.row)[packing.row] == 1)
        cells = table_cells(packing)
        has_table = cells <= TABLE.most_cells
        self._patience = int(cells) // TABLE.cells_per_look + TABLE.least_looks if has_table else UNLIMITED
        self._by_table = packing.has_choices and has_table  # the search's bound is blind to choices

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
        """The cheapest way first: the bound alone, a set that meets it, the search, and the table."""
        ranking = self._rank_closely(profits, floor)
        if ranking.bound <= floor:
            return EMPTY._replace(bound=ranking.bound)
        if ranking.has_roof:
            searched = self._search(profits, ranking, floor, SPREAD, KNAPSACK.short_search // len(ranking.items))
            if searched.configurations and ranking.bound <= searched.values.max() * (1 + 2 * SEARCH_SLACK):
                best = max(searched.configurations, key=lambda items: worth(items, profits))
                return answer(best, profits, ranking.bound)
        patience = 0 if self._by_table else self._patience
        if self._steps is not None and not self._is_large and not self._is_hard:
            searched = self._search(profits, ranking, floor, BEST, min(patience, KNAPSACK.search_without_a_ceiling))
            if searched.complete:
                return answer(searched.last, profits, searched.bound)
            self._is_hard = True
        searched = self._search(profits, ranking, floor, BEST, patience)
        if searched.complete:
            return answer(searched.last, profits, searched.bound)
        if not self._stop.is_set():
            items = solve_by_table(self.packing, profits, self._stop.flag)
            if items is not None:
                return answer(items, profits, 0.0)
        return answer(searched.last, profits, ranking.bound)

    def harvest(self, profits: Floats, floor: float, effort: int) -> Harvest:
        ranking = self._rank_closely(profits, floor) if effort else self._large_aside(profits, self._rank(profits))
        if ranking.bound <= floor * (1 + SEARCH_SLACK):
            return Harvest([], ranking.bound)
        if self._by_table:
            return self._harvest_by_table(profits, floor)
        size = len(ranking.items)
        if effort == 0:
            least_looks, looks_per_item = KNAPSACK.spread_looks
            searched = self._search(profits, ranking, floor, SPREAD, least_looks + looks_per_item * size)
            return Harvest(searched.configurations, ranking.bound)
        looks = min(self._patience, KNAPSACK.most_harvest_looks // size, KNAPSACK.seed_looks_per_item * size)
        searched = self._search(profits, ranking, floor, EACH, looks)
        if searched.complete:
            repaired = None if ranking.shrunk else self._repair(profits, ranking, searched.values, floor)
            return Harvest(searched.configurations, searched.bound, repaired)
        self._is_hard = True
        if effort < FULL_EFFORT:
            return Harvest(searched.configurations, ranking.bound)
        return Harvest.of(self.best_above(profits, floor), floor, searched.configurations)

    def _harvest_by_table(self, profits: Floats, floor: float) -> Harvest:
        """The best configuration, and the best ones after the rows used so far lose a little of their lead."""
        best = self(profits)
        if best.value <= floor:
            return Harvest([], best.bound)
        packing = self.packing
        rows = len(packing.copies)
        found = [best.items]
        lowered = profits.copy()
        while len(found) < min(rows, KNAPSACK.most_by_table, TABLE.most_cells / table_cells(packing)):
            cut = self._random.random(rows) * (1 - floor / best.value)
            was_used = np.isin(packing.row, packing.row[list(found[-1])])
            lowered[was_used] *= 1 - cut[packing.row[was_used]]
            items = solve_by_table(packing, lowered, self._stop.flag)
            if items is None or profits[items].sum() <= floor:
                break
            found.append(tuple(sorted(items.tolist())))
        return Harvest(found, best.bound)

    def _repair(self, profits: Floats, ranking: _Ranking, values: Floats, floor: float) -> Floats:
        """Charge each configuration's excess to its first item. If that item has too little profit to
        lose, the rest of the configuration is itself repaired through its own first item."""
        repaired = profits.copy()
        repaired[ranking.items] -= values - floor
        return np.asarray(np.maximum(repaired, 0.0) / (1 + SEARCH_SLACK * values.max() / floor))

    def _rank(self, profits: Floats, few: Shrunk | None = None) -> _Ranking:
        packing = self.packing
        if few:
            paid, repeats = few.leaders, few.copies
            copies = np.bincount(paid, repeats, len(profits)).astype(np.int64)
        else:
            paid = np.flatnonzero(profits > 0)
            repeats, copies = packing.repeats[paid], packing.copies
        sizes, order, bound = surrogate(profits[paid], packing.shares[paid], repeats)
        return _Ranking(paid[order], sizes[order], bound if math.isfinite(bound) else math.inf, copies, few)

    def _rank_closely(self, profits: Floats, floor: float) -> _Ranking:
        """With fewer items and a lower bound, where many are alike."""
        ranking = self._rank(profits, shrunk(self.packing, profits) if floor < math.inf else None)
        if ranking.bound <= floor:
            return ranking
        ranking = self._large_aside(profits, ranking)
        relaxation = shrunk(self.packing, profits, generous=True)
        if relaxation is None:
            return ranking
        relaxed = self._rank(profits, relaxation)._replace(shrunk=None)  # only its value is wanted
        roof = self._search(profits, relaxed, 0.0, BEST, KNAPSACK.short_search)
        if not roof.complete:
            return ranking
        return ranking._replace(bound=min(ranking.bound, roof.bound), has_roof=True)

    def _large_aside(self, profits: Floats, ranking: _Ranking) -> _Ranking:
        """A few items that take over half a resource mislead the surrogate, and are quickly searched through."""
        items = ranking.items
        shares = self.packing.shares[items]
        is_small = shares.max(axis=1, initial=0.0) <= 0.5
        if self.packing.dimensions < 2 or not KNAPSACK.mostly_small * len(items) < is_small.sum() < len(items):
            return ranking
        sizes = surrogate(np.where(is_small, profits[items], 0.0), shares, ranking.copies[self.packing.row[items]])[0]
        order = np.argsort(-profits[items] / (sizes + NOT_ZERO), kind="stable")
        return ranking._replace(items=items[order], sizes=sizes[order])

    def _search(self, profits: Floats, ranking: _Ranking, floor: float, mode: int, looks: int) -> _Searched:
        packing, items, halt = self.packing, ranking.items, self._stop.flag
        steps = self._steps if self._ceiling_pays(ranking, mode, looks) else None
        repeats = np.minimum(ranking.copies[packing.row], packing.fitting)
        ranked = Items(
            profits=profits[items],
            sizes=ranking.sizes,
            words=packing.words.of(items),
            row=packing.row[items],
            copies=ranking.copies,
            ceiling=ceiling_for(packing, steps, items, profits, repeats, halt),
        )
        seeds = self._random.permutation(len(items)) if mode == SPREAD else np.arange(len(items))
        found = search(ranked, Plan(mode, seeds, packing.repeats[items] * KNAPSACK.uses, float(floor), looks), halt)
        configurations = split(items[found.items], found.ends)
        if ranking.shrunk:
            configurations = list(map(ranking.shrunk.restored, configurations))
        return _Searched(configurations, found.values, found.complete)

    def _ceiling_pays(self, ranking: _Ranking, mode: int, looks: int) -> bool:
        has_all_items = ranking.copies is self.packing.copies
        is_long = mode == EACH or looks > KNAPSACK.short_search
        return (self._is_large and has_all_items) or (self._is_hard and is_long)
