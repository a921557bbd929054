"""The exact oracle for graphs: a decision diagram where one fits, else a MIP or branch and bound."""

import math
from functools import cached_property

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.helpers import UNLIMITED, random_state
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.graph.diagram import Diagram, expand, longest_paths
from rcsviz.oracles.graph.mip import few_cliques, heaviest_by_mip
from rcsviz.oracles.graph.search import branch
from rcsviz.oracles.graph.tabu import tabu_sets
from rcsviz.oracles.protocol import FULL_EFFORT, Answer, Harvest, answer, split, worth
from rcsviz.oracles.tuning import GRAPH, TABU
from rcsviz.problem.graph import Graph
from rcsviz.problem.program import Configuration

KERNELS = (expand, longest_paths, branch, tabu_sets)
_TRACE = 1e-13  # of the largest profit: a thousand such traces stay within the search's slack


class ExactGraph:
    def __init__(self, graph: Graph, stop: Stop, seed: int = 0) -> None:
        self.graph = graph
        self._stop = stop
        self._random = np.random.default_rng(seed)
        self._diagram: Diagram | None = None
        self._turn = 0  # how many diagrams have been tried
        self._tabu_tries = TABU.tries
        self._aim = 0.0  # the share above the floor
        # In nodes, for the exact search between tabu searches.
        self._wage = GRAPH.wage
        self._savings = 0.0
        self._cost = GRAPH.first_cost

    def __call__(self, profits: Floats) -> Answer:
        return self.best_above(profits, 0.0)

    def best_above(self, profits: Floats, floor: float) -> Answer:
        while self._diagram is None:
            nodes = GRAPH.turns[self._turn].nodes if self._turn < len(GRAPH.turns) else UNLIMITED
            found, complete = self._descend(profits, floor, nodes)
            if complete or self._stop.is_set():
                return found
            if self._turn >= GRAPH.mip_turn and self._cliques:
                solved = heaviest_by_mip(self._cliques, profits, self._stop)
                return solved._replace(bound=min(solved.bound, found.bound))
            self._try_diagram()
        best, value = self._diagram.heaviest(profits)
        return answer(best, profits, value)

    def harvest(self, profits: Floats, floor: float, effort: int) -> Harvest:
        if self._turn == 0:
            self._try_diagram()
        # A trace of weight on unpriced vertices makes every set maximal, with ties broken at random.
        nudged = profits + profits.max() * _TRACE * (1 + self._random.random(len(profits)))
        if self._diagram is not None and (effort == FULL_EFFORT or self._turn == 1):
            found, best = self._diagram.heaviest_through_each(nudged, floor)
            if found and len(found[0]) > GRAPH.large_set:
                found = self._diverse(self._diagram, found[0], nudged, floor)
            return Harvest(found, best)
        if effort < FULL_EFFORT:
            found = self._by_tabu(nudged, floor, TABU.moves[effort])
            return Harvest.of(self._when_affordable(profits, floor, found), floor, found)
        while self._tabu_tries and not self._is_quickly_searched(profits, floor):
            self._tabu_tries -= 1
            if found := self._by_tabu(nudged, floor, TABU.moves[-1]):
                self._tabu_tries = TABU.tries
                return Harvest(found, math.inf)
        return Harvest.of(self.best_above(profits, floor), floor)

    def _is_quickly_searched(self, profits: Floats, floor: float) -> bool:
        return self._search(profits, floor, GRAPH.turns[GRAPH.mip_turn].nodes)[1]

    def _by_tabu(self, weights: Floats, floor: float, moves: int) -> list[Configuration]:
        graph = self.graph
        seeds = self._random.permutation(graph.size)[: TABU.most_seeds]
        lures = TABU.lures if len(graph.neighbours) / graph.size**2 < TABU.sparse else 0
        found = []
        for number, some_seeds in enumerate(np.array_split(seeds, 1 + lures)):
            lure = self._lure(weights, number)
            state = random_state(self._random)
            items, ends = tabu_sets(
                graph.starts, graph.neighbours, weights, lure, some_seeds, floor, moves, state, self._stop.flag
            )
            found += split(items, ends)
        return found

    def _lure(self, weights: Floats, number: int) -> Floats:
        """Greedy starts all end in the same valley of a sparse graph. So all but the first go by distorted weights:
        by noise, or against vertices that block much."""
        graph = self.graph
        if number == 0:
            return weights[:0]
        if number % 3 == 0:
            return weights * self._random.random(graph.size)
        blocked = np.bincount(graph.tails, weights[graph.neighbours], graph.size) + weights
        return np.asarray(weights * blocked ** -self._random.random())

    def _diverse(self, diagram: Diagram, best: Configuration, weights: Floats, floor: float) -> list[Configuration]:
        """Large sets through each vertex are all much alike. Instead, make each set's vertices cheaper for the next."""
        found = [best]
        lowered = weights.copy()
        cut = min(0.5, 1 - floor / worth(best, weights))
        for _ in range(min(GRAPH.most_diverse, GRAPH.most_diverse_nodes // len(diagram.vertex))):
            lowered[list(found[-1])] *= 1 - cut * self._random.random(len(found[-1]))
            found.append(diagram.heaviest(lowered)[0])
        return found

    def _when_affordable(self, profits: Floats, floor: float, known: list[Configuration]) -> Answer:
        """The tabu search misses the best sets of sparse graphs, and proves nothing. So every harvest earns the exact
        search some nodes, which it spends once they should be enough. It earns less while it finds nothing better."""
        self._savings += self._wage
        if self._savings < self._cost:
            return Answer((), 0.0, math.inf)
        found, complete = self._descend(profits, floor, int(self._cost))
        self._wage = GRAPH.wage
        if not complete:
            self._savings -= self._cost
            self._cost *= 2
            return found
        self._savings -= self._cost / 2
        self._cost = max(self._cost * GRAPH.cost_after_success, GRAPH.wage)
        best_known = max([floor, *(worth(items, profits) for items in known)])
        if found.value < GRAPH.better * best_known:
            self._wage = GRAPH.needless_wage
        return found

    def _descend(self, profits: Floats, floor: float, nodes: int) -> tuple[Answer, bool]:
        """Aim high first, while the best set is likely to be far above the floor. That prunes much more, and each
        aim that no set reaches is a bound."""
        bound = math.inf
        while True:
            found, complete = self._search(profits, floor * (1 + self._aim), nodes)
            bound = min(bound, found.bound)
            aimed_too_high = complete and not found.items and self._aim != 0 and 0 < floor < math.inf
            if not aimed_too_high:
                break
            self._aim = self._aim * GRAPH.aim_after_a_miss if self._aim > GRAPH.least_aim else 0.0
        if found.items and floor:
            self._aim = GRAPH.aim_after_a_find * (found.value / floor - 1)
        elif not complete:
            self._aim = min(GRAPH.aim_after_giving_up * self._aim + GRAPH.least_aim, 1.0)
        return found._replace(bound=bound), complete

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
        return few_cliques(self.graph) if self.graph.size >= GRAPH.fewest_for_a_mip else None

    def _try_diagram(self) -> None:
        self._diagram = Diagram.build(self.graph, GRAPH.turns[self._turn].words, self._stop)
        self._turn += 1
