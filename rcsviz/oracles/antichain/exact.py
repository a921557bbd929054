"""The exact oracle for projects."""

import math

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.antichain.search import Effort, Space, best_set, empty_pool
from rcsviz.oracles.protocol import FULL_EFFORT, Answer, Harvest, answer
from rcsviz.problem.order import Order, unpacked
from rcsviz.problem.project import Project

KERNELS = (best_set,)
UNLIMITED = 2**62
_MOST_IN_A_HARVEST = 150


def space_of(project: Project, order: Order | None = None) -> Space:
    return Space(project.packing.words, project.packing.shares, project.conflicts(order))


class ExactAntichain:
    def __init__(self, project: Project, stop: Stop, seed: int = 0, order: Order | None = None) -> None:
        self._space, self._stop = space_of(project, order), stop
        self._random = np.random.default_rng(seed)

    def __call__(self, profits: Floats) -> Answer:
        return self.best_above(profits, 0.0)

    def best_above(self, profits: Floats, floor: float, looks: int = UNLIMITED) -> Answer:
        pool = empty_pool(1, len(profits))
        bound = best_set(self._space, profits, float(floor), Effort(looks, looks), pool, self._stop.flag)[1]
        return answer(np.flatnonzero(unpacked(pool.sets[0], len(profits))), profits, bound)

    def quickly(self, profits: Floats) -> Answer:
        """A short search, with no ratio."""
        return self.best_above(profits, 0.0, 200 * len(profits))

    def harvest(self, profits: Floats, floor: float, effort: int) -> Harvest:
        if effort == FULL_EFFORT:
            best = self.best_above(profits, floor)
            return Harvest([best.items] if best.value > floor else [], best.bound)
        found: list[tuple[int, ...]] = []
        lowered, bound = profits.copy(), math.inf
        for _ in range(min(_MOST_IN_A_HARVEST, len(profits))):
            best = self.best_above(lowered, 0.0, 60 * 30**effort * len(profits))
            bound = best.bound if not found else bound
            if profits[list(best.items)].sum() <= floor:
                break
            found.append(best.items)
            lowered[list(best.items)] *= 0.5 + 0.4 * self._random.random(len(best.items))  # so that the next differs
        return Harvest(found, bound)
