"""The exact oracle for graphs: a decision diagram where one fits, else branch and bound."""

import math

import numpy as np

from rcsviz.oracles.compiled import Floats, Ints, Stop
from rcsviz.oracles.diagram import Diagram, expand, longest_paths
from rcsviz.oracles.graph_search import branch
from rcsviz.oracles.graph_tabu import tabu_sets
from rcsviz.oracles.protocol import FULL_EFFORT, Answer, Harvest, answer, split
from rcsviz.oracles.spaces import Graph

KERNELS = (expand, longest_paths, branch, tabu_sets)
# Search and diagram take turns with growing budgets (nodes, words), since each is hopeless on some graphs.
_TURNS = ((0, 150_000), (20_000, 2_000_000), (500_000, 30_000_000))
_MOST_SEEDS = 200
_MOVES = 10


class ExactGraph:
    def __init__(self, graph: Graph, stop: Stop, seed: int = 0, stage: Ints | None = None) -> None:
        self.graph = graph
        self._stop = stop
        self._stage = stage
        self._random = np.random.default_rng(seed)
        self._diagram: Diagram | None = None
        self._turn = 0
        self._order = np.argsort(graph.degrees, kind="stable")
        self._masks = graph.induced(self._order).masks

    def __call__(self, profits: Floats) -> Answer:
        return self.best_above(profits, 0.0)

    def best_above(self, profits: Floats, floor: float) -> Answer:
        while self._diagram is None:
            budget = _TURNS[self._turn][0] if self._turn < len(_TURNS) else 2**62
            items, bound, complete = branch(self._masks, profits[self._order], floor, budget, self._stop.flag)
            if complete or self._stop.is_set():
                return answer(self._order[items], profits, bound)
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
            return Harvest(found, best)
        if effort < FULL_EFFORT:
            seeds = self._random.permutation(self.graph.size)[:_MOST_SEEDS]
            state = int(self._random.integers(2**62))
            graph = self.graph
            flat = tabu_sets(
                graph.starts, graph.neighbours, nudged, seeds, floor, _MOVES * 10**effort, state, self._stop.flag
            )
            return Harvest(split(*flat), math.inf)
        exact = self.best_above(profits, floor)
        return Harvest([exact.items] if exact.value > floor else [], exact.bound)

    def _try_diagram(self) -> None:
        self._diagram = Diagram.build(self.graph, _TURNS[self._turn][1], self._stop, self._stage)
        self._turn += 1
