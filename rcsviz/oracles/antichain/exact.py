"""The exact oracle for projects."""

import math

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.helpers import UNLIMITED
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.antichain.search import Effort, Space, best_set, empty_pool
from rcsviz.oracles.protocol import FULL_EFFORT, Answer, Harvest, answer, worth
from rcsviz.oracles.tuning import ANTICHAIN
from rcsviz.problem.order import Order, unpacked
from rcsviz.problem.program import Configuration
from rcsviz.problem.project import Project

KERNELS = (best_set,)


def space_of(project: Project, order: Order | None = None) -> Space:
    return Space(project.packing.words, project.packing.shares, project.conflicts(order))


class ExactAntichain:
    def __init__(self, project: Project, stop: Stop, seed: int = 0, order: Order | None = None) -> None:
        self._space = space_of(project, order)
        self._stop = stop
        self._random = np.random.default_rng(seed)

    def __call__(self, profits: Floats) -> Answer:
        return self.best_above(profits, 0.0)

    def best_above(self, profits: Floats, floor: float, looks: int = UNLIMITED) -> Answer:
        pool = empty_pool(1, len(profits))
        bound = best_set(self._space, profits, float(floor), Effort(looks, looks), pool, self._stop.flag)[1]
        return answer(np.flatnonzero(unpacked(pool.sets[0], len(profits))), profits, bound)

    def quickly(self, profits: Floats) -> Answer:
        """A short search, with no ratio."""
        return self.best_above(profits, 0.0, ANTICHAIN.quick_looks * len(profits))

    def harvest(self, profits: Floats, floor: float, effort: int) -> Harvest:
        if effort == FULL_EFFORT:
            return Harvest.of(self.best_above(profits, floor), floor)
        found: list[Configuration] = []
        lowered = profits.copy()
        bound = math.inf
        for _ in range(min(ANTICHAIN.most_in_a_harvest, len(profits))):
            best = self.best_above(lowered, 0.0, ANTICHAIN.harvest_looks[effort] * len(profits))
            if not found:  # later bounds are for lowered profits
                bound = best.bound
            if worth(best.items, profits) <= floor:
                break
            found.append(best.items)
            kept = ANTICHAIN.least_kept + ANTICHAIN.kept_spread * self._random.random(len(best.items))
            lowered[list(best.items)] *= kept
        return Harvest(found, bound)
