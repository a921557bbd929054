"""A graph's symmetries, by refining colours around chosen vertices. It may miss some, but each one is checked."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.stop import Stop
from rcsviz.problem.graph import Graph

_WORK = 150_000_000  # in looks at an edge, about half a second's worth
_CALL = 10_000  # the fixed cost of a round, in such looks
_FAILURES = 3  # per level


class Symmetry(NamedTuple):
    generators: list[Ints]
    orbit: Ints  # per vertex, the lowest one that it can be moved to


def symmetry_of(graph: Graph, weights: Floats, stop: Stop) -> Symmetry:
    """Fix vertex after vertex until all are told apart. Then, from the last choice back, try another vertex in its
    place: if that tells them apart in the same way, matching the colours is a symmetry."""
    refiner = _Refiner(graph, stop)
    by_weight = np.unique(weights, return_inverse=True)[1] + 1
    levels = [refiner.refined(by_weight)]  # the colours after each choice
    cells = []  # the colour from which each choice was made
    while not refiner.is_spent:
        colours, counts = np.unique(levels[-1], return_counts=True)
        if counts.max() == 1:
            break
        cells.append(colours[counts.argmax()])
        levels.append(refiner.fixed(levels[-1], int((levels[-1] == cells[-1]).argmax())))
    generators = []
    orbit = np.arange(graph.size)
    for depth in reversed(range(len(cells))):
        first, *others = np.flatnonzero(levels[depth] == cells[depth]).tolist()
        failures = 0
        for other in others:
            if orbit[other] == orbit[first] or failures == _FAILURES or refiner.is_spent:
                continue
            colours = refiner.fixed(levels[depth], other)
            for cell in cells[depth + 1 :]:
                colours = refiner.fixed(colours, int((colours == cell).argmax()))
            image = np.argsort(colours)[np.argsort(np.argsort(levels[-1]))]
            if _keeps(graph, weights, image):
                generators.append(image)
                orbit = _joined(orbit, generators)
            else:
                failures += 1
    return Symmetry(generators, orbit)


class _Refiner:
    """A colour is a hash of all that tells a vertex apart, so it means the same in every numbering."""

    def __init__(self, graph: Graph, stop: Stop) -> None:
        self._graph = graph
        self._stop = stop
        self._left = _WORK

    @property
    def is_spent(self) -> bool:
        return self._left < 0 or self._stop.is_set()

    def fixed(self, colours: Ints, vertex: int) -> Ints:
        marked = colours.copy()
        marked[vertex] += 1
        return self.refined(marked)

    def refined(self, colours: Ints) -> Ints:
        """Until a round tells no more vertices apart."""
        graph = self._graph
        distinct_before = 0
        while not self.is_spent:
            distinct = len(np.unique(colours))
            if distinct <= distinct_before:
                break
            distinct_before = distinct
            sums = np.append(0, np.cumsum(_scrambled(colours)[graph.neighbours]))[graph.starts]
            colours = _scrambled(3 * colours + np.diff(sums))
            self._left -= len(graph.neighbours) + 20 * graph.size + _CALL
        return colours


def _scrambled(numbers: Ints) -> Ints:
    for factor in (-7046029254386353131, -4658895280553007687):
        numbers = (numbers ^ numbers >> 31) * factor
    return numbers


def _keeps(graph: Graph, weights: Floats, image: Ints) -> bool:
    edges = graph.tails << 32 | graph.neighbours
    moved = np.sort(image[graph.tails] << 32 | image[graph.neighbours])
    return np.array_equal(weights[image], weights) and np.array_equal(moved, edges)


def _joined(orbit: Ints, generators: list[Ints]) -> Ints:
    """Powers of a generator by squaring, so that a long cycle takes few rounds."""
    before = orbit - 1
    while not np.array_equal(orbit, before):
        before = orbit
        for power in generators:
            for _ in range(len(orbit).bit_length()):
                orbit = np.minimum(orbit, orbit[power])
                power = power[power]
    return orbit
