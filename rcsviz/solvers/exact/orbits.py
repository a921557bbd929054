"""A symmetric graph's program, with one row for each orbit. Its colouring, averaged over the symmetries, is one of
the whole graph."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Ints, IntTable
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.catalog import pricer
from rcsviz.problem.program import Configuration, Problem
from rcsviz.problem.symmetry import Symmetry
from rcsviz.proofs.bounds import Bound
from rcsviz.schedule.spans import Slot
from rcsviz.solvers.exact.column_generation import Generation

_IMAGES_PER_VERTEX = 4
_MOST_ENTRIES = 3_000_000


class Averaged(NamedTuple):
    slots: list[Slot]
    is_whole: bool
    """Otherwise there are too many images to list, and the slots are only a sample of them."""


class OrbitProgram:
    def __init__(self, problem: Problem, symmetry: Symmetry, bound: Bound, seed: int, stop: Stop) -> None:
        self._generators, self._random = symmetry.generators, np.random.default_rng(seed)
        self._row = np.unique(symmetry.orbit, return_inverse=True)[1]
        self._vertex = np.argsort(self._row, kind="stable")
        by_orbit = problem.part(self._vertex)
        row, firsts = self._row[self._vertex], np.unique(self._row[self._vertex], return_index=True)[1]
        self._problem = replace(
            by_orbit,
            task=by_orbit.task[firsts],
            work=np.bincount(row, by_orbit.work).astype(float),
            release=by_orbit.release[firsts],
            delivery=by_orbit.delivery[firsts],
            row=row,
        )
        self._given = bound
        self._generation = Generation(self._problem, pricer(self._problem, stop, seed), bound, stop)

    @property
    def bound(self) -> Bound:
        own = self._generation.bound
        return own if own is self._given else Bound(own.value, own.prices[self._row])

    def solve(self, known: Iterable[Configuration], on_round: Callable[[float, float], None]) -> Averaged:
        place = np.argsort(self._vertex)
        slots = self._generation.run([(tuple(np.sort(place[list(items)]).tolist()), 0) for items in known], on_round)
        sets = [np.sort(self._vertex[list(slot.items)]) for slot in slots]
        left = min(_IMAGES_PER_VERTEX * len(place), _MOST_ENTRIES // max(map(len, sets), default=1))
        averaged: list[Slot] = []
        for members, slot in zip(sets, slots, strict=True):
            images = self._all_images(members, left - len(averaged))
            if images is None:
                count = left // len(sets) + 1
                return Averaged([Slot(items, 0.0) for own in sets for items in self._some_images(own, count)], False)
            averaged += [Slot(items, slot.length / len(images)) for items in images]
        return Averaged(averaged, True)

    def _all_images(self, members: Ints, most: int) -> list[Configuration] | None:
        images, seen = [members], {members.tobytes()}
        for own in images:  # grows as it goes
            for generator in self._generators:
                if (image := np.sort(generator[own])).tobytes() not in seen:
                    seen.add(image.tobytes())
                    images.append(image)
            if len(images) > most:
                return None
        return [tuple(image.tolist()) for image in images]

    def _some_images(self, members: Ints, count: int) -> list[Configuration]:
        """Multiplying symmetries with each other soon makes them as good as random."""
        pool: IntTable = np.array(self._generators * 3)
        images = []
        for _ in range(20 * len(pool) + count):
            a, b = self._random.choice(len(pool), 2, replace=False)
            pool[a] = pool[a][pool[b]]
            images.append(tuple(np.sort(pool[a][members]).tolist()))
        return images[-count:]
