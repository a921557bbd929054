"""A list schedule that searches for the best way to fill the room. With many small tasks, column generation
takes minutes to do as well."""

import heapq

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.model.tolerances import LP_NOISE, NOT_ZERO
from rcsviz.oracles.knapsack import search as knapsack
from rcsviz.oracles.knapsack.ceiling import ceiling_for
from rcsviz.problem.packing import Words
from rcsviz.schedule.spans import Span
from rcsviz.solvers.search import Search

_SHRUNK = 0.999999  # sizes that are rounded sums must not rule out a set that just fits
_LEAST_SHARE = 0.001  # of the busiest resource's work: the power of a smaller one would vanish


def fill_tightly(search: Search) -> None:
    problem = search.problem
    weights, room, guard = problem.knapsack.words
    room = room.copy()
    filler = _Filler(search)
    areas = problem.knapsack.shares * problem.work[:, None]
    areas_left = areas.sum(axis=0)
    waiting = np.arange(problem.rows)
    running: list[tuple[float, int]] = []
    spans: list[Span] = []
    now = 0.0
    while len(waiting):
        fitting = waiting[((room - weights[waiting]) & guard == guard).all(axis=1)]
        if len(fitting):
            chosen = filler.best_fill(fitting, room, areas_left)
            if chosen is None:
                return
            for item in chosen.tolist():
                end = now + float(problem.work[item])
                spans.append(Span(item, now, end))
                heapq.heappush(running, (end, item))
            room -= weights[chosen].sum(axis=0)
            areas_left -= areas[chosen].sum(axis=0)
            waiting = waiting[~np.isin(waiting, chosen)]
        now = running[0][0]
        while running and running[0][0] <= now:
            room += weights[heapq.heappop(running)[1]]
    search.best.offer(spans)


class _Filler:
    def __init__(self, search: Search) -> None:
        problem = search.problem
        self._search = search
        self._random = np.random.default_rng(0)
        everything = np.arange(problem.rows)
        packing = problem.knapsack
        self._no_ceiling = ceiling_for(packing, None, everything, problem.work, packing.repeats, search.stop.flag)

    def best_fill(self, fitting: Ints, room: Ints, areas_left: Floats) -> Ints | None:
        """Those of the fitting tasks that should start. None if the search is stopped."""
        problem, tuning = self._search.problem, self._search.tuning.tight_fill
        packing = problem.knapsack
        scarcity = np.maximum(areas_left / max(areas_left.max(), NOT_ZERO), _LEAST_SHARE) ** tuning.focus
        sizes = packing.shares[fitting] @ (scarcity / scarcity.sum()) + LP_NOISE
        bonus = 1 + tuning.size_bonus * sizes + tuning.length_bonus * problem.work[fitting] / problem.work.max()
        order = np.argsort(-bonus)
        fitting = fitting[order]
        words = Words(packing.words.weights[fitting], room, packing.words.guard)
        profits = (sizes * bonus)[order]
        items = knapsack.Items(profits, sizes[order] * _SHRUNK, words, fitting, packing.copies, self._no_ceiling)
        seeds = np.unique(np.append(0, self._random.integers(len(fitting), size=tuning.seeds)))
        plan = knapsack.Plan(knapsack.SPREAD, seeds, np.full(len(fitting), len(seeds)), 0.0, tuning.looks)
        found, ends, values, _ = knapsack.search(items, plan, self._search.stop.flag)
        if self._search.stop.is_set():
            return None
        return fitting[np.split(found, ends)[values.argmax()]]
