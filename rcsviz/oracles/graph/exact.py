"""The exact oracle for graphs: a decision diagram where one fits, else a MIP or branch and bound."""

import math
from functools import cached_property

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.graph.diagram import Diagram, expand, longest_paths
from rcsviz.oracles.graph.mip import few_cliques, heaviest_by_mip
from rcsviz.oracles.graph.search import branch
from rcsviz.oracles.graph.tabu import tabu_sets
from rcsviz.oracles.protocol import FULL_EFFORT, Answer, Harvest, answer, split
from rcsviz.problem.graph import Graph
from rcsviz.problem.program import Configuration

KERNELS = (expand, longest_paths, branch, tabu_sets)
# Search and diagram take turns with growing budgets (nodes, words), since each is hopeless on some graphs.
_TURNS = ((0, 150_000), (20_000, 2_000_000), (500_000, 0), (30_000_000, 30_000_000))
_MIP_TURN = 2
_CREDIT = 100_000.0
_MOST_SEEDS = 200
_MOVES, _LURES, _TRIES = 10, 15, 5
_LEAST_AIM = 0.04  # above the floor
_LARGE_SET = 20
_MOST_DIVERSE = 30


class ExactGraph:
    def __init__(self, graph: Graph, stop: Stop, seed: int = 0) -> None:
        self.graph = graph
        self._stop = stop
        self._random = np.random.default_rng(seed)
        self._diagram: Diagram | None = None
        self._turn, self._tries, self._aim = 0, _TRIES, 0.0
        self._wage, self._credit, self._cost = _CREDIT, 0.0, 4.0 * _CREDIT

    def __call__(self, profits: Floats) -> Answer:
        return self.best_above(profits, 0.0)

    def best_above(self, profits: Floats, floor: float) -> Answer:
        while self._diagram is None:
            found, complete = self._descend(
                profits, floor, _TURNS[self._turn][0] if self._turn < len(_TURNS) else 2**62
            )
            if complete or self._stop.is_set():
                return found
            if self._turn >= _MIP_TURN and self._cliques:
                solved = heaviest_by_mip(self._cliques, profits, self._stop)
                return solved._replace(bound=min(solved.bound, found.bound))
            self._try_diagram()
        best, value = self._diagram.heaviest(profits)
        return answer(best, profits, value)

    def harvest(self, profits: Floats, floor: float, effort: int) -> Harvest:
        if self._turn == 0:
            self._try_diagram()
        # A trace of weight on unpriced vertices makes every set maximal, with ties broken at random.
        nudged = profits + profits.max() * 1e-13 * (1 + self._random.random(len(profits)))
        if self._diagram is not None and (effort == FULL_EFFORT or self._turn == 1):
            found, best = self._diagram.heaviest_through_each(nudged, floor)
            if found and len(found[0]) > _LARGE_SET:
                found = self._diverse(self._diagram, found[0], nudged, floor)
            return Harvest(found, best)
        if effort < FULL_EFFORT:
            found = self._by_tabu(nudged, floor, _MOVES * 10**effort)
            exact = self._when_affordable(profits, floor, found)
            return Harvest(found + [exact.items] * (exact.value > floor), exact.bound)
        while self._tries and not self._search(profits, floor, _TURNS[_MIP_TURN][0])[1]:
            self._tries -= 1
            if found := self._by_tabu(nudged, floor, _MOVES * 10):
                self._tries = _TRIES
                return Harvest(found, math.inf)
        exact = self.best_above(profits, floor)
        return Harvest([exact.items] if exact.value > floor else [], exact.bound)

    def _by_tabu(self, weights: Floats, floor: float, moves: int) -> list[Configuration]:
        """Greedy starts all end in the same valley of a sparse graph. So most are lured by distorted weights."""
        graph, found = self.graph, []
        seeds = self._random.permutation(graph.size)[:_MOST_SEEDS]
        lures = _LURES if 10 * len(graph.neighbours) < graph.size**2 else 0
        blocked = np.bincount(graph.tails, weights[graph.neighbours], graph.size) + weights if lures else weights
        for number, own in enumerate(np.array_split(seeds, 1 + lures)):
            lure = weights[:0]
            if number:
                lure = weights * (blocked ** -self._random.random() if number % 3 else self._random.random(graph.size))
            state = int(self._random.integers(2**62))
            found += split(
                *tabu_sets(graph.starts, graph.neighbours, weights, lure, own, floor, moves, state, self._stop.flag)
            )
        return found

    def _diverse(self, diagram: Diagram, best: Configuration, weights: Floats, floor: float) -> list[Configuration]:
        """Large sets through each vertex are all much alike. Instead, make each set's vertices cheaper for the next."""
        found, lowered = [best], weights.copy()
        cut = min(0.5, 1 - floor / weights[list(best)].sum())
        for _ in range(min(_MOST_DIVERSE, 20_000_000 // len(diagram.vertex))):
            lowered[list(found[-1])] *= 1 - cut * self._random.random(len(found[-1]))
            found.append(diagram.heaviest(lowered)[0])
        return found

    def _when_affordable(self, profits: Floats, floor: float, known: list[Configuration]) -> Answer:
        """The tabu search misses the best sets of sparse graphs, and proves nothing. So every harvest earns the exact
        search some nodes, which it spends once they should be enough. It earns less while it finds nothing better."""
        self._credit += self._wage
        if self._credit < self._cost:
            return Answer((), 0.0, math.inf)
        found, complete = self._descend(profits, floor, int(self._cost))
        self._credit -= self._cost / (2 if complete else 1)
        self._cost = max(self._cost * (0.9 if complete else 2), _CREDIT)
        is_needless = complete and found.value < 1.005 * max([floor, *(profits[list(own)].sum() for own in known)])
        self._wage = _CREDIT / (8 if is_needless else 1)
        return found

    def _descend(self, profits: Floats, floor: float, nodes: int) -> tuple[Answer, bool]:
        """Aim high first, while the best set is likely to be far above the floor. That prunes much more, and each
        aim that no set reaches is a bound."""
        bound = math.inf
        while True:
            found, complete = self._search(profits, floor * (1 + self._aim), nodes)
            bound = min(bound, found.bound)
            if found.items or not complete or not self._aim or not 0 < floor < math.inf:
                if found.items and floor:
                    self._aim = 0.8 * (found.value / floor - 1)
                elif not complete:
                    self._aim = min(1.3 * self._aim + _LEAST_AIM, 1.0)
                return found._replace(bound=bound), complete
            self._aim *= 0.6 * (self._aim > _LEAST_AIM)

    def _search(self, profits: Floats, floor: float, nodes: int) -> tuple[Answer, bool]:
        """Branching first on heavy vertices with many neighbours is up to 100 times faster than by degree alone."""
        priced = np.flatnonzero(profits > 0)
        order = priced[np.argsort((profits * self.graph.degrees)[priced], kind="stable")]
        masks = self.graph.masks_in(order)
        budget = nodes // max(masks.shape[1], 1) ** 2
        items, bound, complete = branch(masks, profits[order], floor, budget, self._stop.flag)
        return answer(order[items], profits, bound), complete

    @cached_property
    def _cliques(self) -> list[list[int]] | None:
        return few_cliques(self.graph) if self.graph.size > 100 else None

    def _try_diagram(self) -> None:
        self._diagram = Diagram.build(self.graph, _TURNS[self._turn][1], self._stop)
        self._turn += 1
