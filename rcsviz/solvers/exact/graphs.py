"""The exact method for a graph: each component of its core is coloured only as well as the worst one needs."""

from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.stop import stopping_after
from rcsviz.oracles.catalog import pricer
from rcsviz.problem.program import Configuration, Problem
from rcsviz.problem.symmetry import symmetry_of
from rcsviz.proofs.bounds import Bound
from rcsviz.schedule.order import chained
from rcsviz.schedule.spans import Slot, Span, length_of, value_of
from rcsviz.schedule.trim import trimmed
from rcsviz.solvers.colouring.method import tabu_colourings
from rcsviz.solvers.exact import odd_cycles, peeling
from rcsviz.solvers.exact.column_generation import CLOSED, Generation
from rcsviz.solvers.exact.orbits import OrbitProgram
from rcsviz.solvers.monitor import Monitor

LARGE = 90  # vertices: below, column generation alone is quickest
_MOST_MOVES = 300_000
_SECONDS_PER_PAIR = 4e-6  # of vertices: kept back, since a colouring that is spread over symmetries has many pieces


def by_parts(
    problem: Problem, spans: list[Span], bound: Bound, known: Sequence[Configuration], monitor: Monitor, seed: int
) -> tuple[list[Span], Bound]:
    graph, stop = problem.conflicts, monitor.stop
    peeled = peeling.peel(graph, problem.work, bound.value, stop)
    parts = graph.components(peeled)
    place = {vertex: (number, k) for number, part in enumerate(parts) for k, vertex in enumerate(part.tolist())}
    own: list[list[Span]] = [[] for _ in parts]
    for vertex, start, end in spans:
        if vertex in place:
            own[place[vertex][0]].append(Span(place[vertex][1], start, end))
    lengths = [max(span.end for span in part) for part in own]
    for number, rows in enumerate(parts):
        if lengths[number] <= bound.value * CLOSED or stop.is_set():
            continue
        others = max([bound.value, *lengths[:number], *lengths[number + 1 :]])
        part = _Part(problem.part(rows), own[number], bound, others, monitor, seed)
        part.solve([tuple(place[v][1] for v in items if v in place and place[v][0] == number) for items in known])
        if part.bound is not bound:
            bound = Bound(part.bound.value, np.zeros(problem.rows))
            bound.prices[rows] = part.bound.prices
        own[number], lengths[number] = part.spans, part.value
    core = [Span(int(rows[k]), start, end) for rows, part in zip(parts, own, strict=True) for k, start, end in part]
    return peeling.put_back(graph, problem.work, peeled, core, max([bound.value, *lengths])), bound


class _Part:
    """One component. The bound that it is given may come from another."""

    def __init__(
        self, problem: Problem, spans: list[Span], bound: Bound, others: float, monitor: Monitor, seed: int
    ) -> None:
        self.spans, self.value, self.bound = spans, value_of(problem, spans), bound
        self._problem, self._others, self._monitor, self._seed = problem, others, monitor, seed
        self._stop = monitor.stop
        self._pricer = pricer(problem, self._stop, seed)

    @property
    def _is_over(self) -> bool:
        return self.value <= self.bound.value * CLOSED or self._stop.is_set()

    def solve(self, known: list[Configuration]) -> None:
        problem = self._problem
        if problem.rows >= LARGE:
            for shortcut in (self._by_cycles, self._by_whole_colours, self._by_orbits):
                if not self._is_over:
                    known += shortcut(known)
        if not self._is_over:
            generation = Generation(problem, self._pricer, self.bound, self._stop)
            self._offer_slots(generation.run([(items, 0) for items in known], self._report))
            self.bound = generation.bound

    def _by_cycles(self, known: list[Configuration]) -> list[Configuration]:
        problem = self._problem
        if self.bound.value < 2.5 * problem.work.max():
            self.bound = self.bound.better(odd_cycles.cycle_bound(problem))
        if problem.work.min() > 1e-4 * self.value:
            self._offer(odd_cycles.wound(problem.conflicts, problem.work))
        return []

    def _by_whole_colours(self, known: list[Configuration]) -> list[Configuration]:
        """Where a clique is tight, an ordinary colouring often ends the run."""
        problem, weight = self._problem, float(self._problem.work[0])
        if problem.work.min() < problem.work.max() or len(self.spans) > problem.rows:
            return []
        least = int(np.ceil(self.bound.value / weight - 1e-6))
        largest = max(map(len, self._pricer.harvest(np.ones(problem.rows), 0.0, 0).configurations), default=0)
        if least < 3 or 1.2 * least * largest < problem.rows:  # so few colours of that size cannot hold all
            return []
        colours = np.unique([span.start for span in sorted(self.spans)], return_inverse=True)[1]
        moves = int(min(1.5 * problem.rows**2, _MOST_MOVES) * min(1, 20 / least))
        for colours in tabu_colourings(problem.conflicts, colours, least, moves, self._seed, self._stop):  # noqa: B020
            self._offer([Span(v, colour * weight, (colour + 1) * weight) for v, colour in enumerate(colours.tolist())])
        return [tuple(np.flatnonzero(colours == colour).tolist()) for colour in range(colours.max() + 1)]

    def _by_orbits(self, known: list[Configuration]) -> list[Configuration]:
        problem = self._problem
        symmetry = symmetry_of(problem.conflicts, problem.work, self._stop)
        if len(np.unique(symmetry.orbit)) > 0.6 * problem.rows:
            return []
        program = OrbitProgram(problem, symmetry, self.bound, self._seed, self._stop)
        left = self._monitor.seconds_left
        with stopping_after(left, self._stop, min(_SECONDS_PER_PAIR * problem.rows**2, left / 3)):
            averaged = program.solve(known, self._report)
        self.bound = program.bound
        self._offer_slots(averaged.slots if averaged.is_whole else [])
        return [slot.items for slot in averaged.slots]

    def _offer_slots(self, slots: list[Slot]) -> None:
        if slots and length_of(slots) < self.value:
            self._offer(trimmed(self._problem, chained(slots)))

    def _offer(self, spans: list[Span] | None) -> None:
        if spans and value_of(self._problem, spans) < self.value:
            self.spans, self.value = spans, value_of(self._problem, spans)
            self._report(self.value, self.bound.value)

    def _report(self, upper: float, lower: float) -> None:
        self._monitor.round(max(upper, self._others), lower)
