"""A list schedule that searches for the best way to fill the room. With many small tasks, column generation
takes minutes to do as well."""

import heapq

import numpy as np

from rcsviz.compiled.stop import Stop
from rcsviz.oracles.knapsack.ceiling import ceiling_for
from rcsviz.oracles.knapsack.search import SPREAD, Items, Plan, search
from rcsviz.problem.packing import Words
from rcsviz.problem.program import Problem
from rcsviz.schedule.spans import Span

_SEEDS, _LOOKS = 12, 20_000


def suits(problem: Problem, bound: float) -> bool:
    """Many rigid tasks without dates, on several resources, with at least four running at a time."""
    packing = problem.knapsack
    plain = problem.graph is None and not problem.has_dates and not packing.has_choices and packing.dimensions > 1
    return plain and problem.rows >= 500 and bool(problem.work.sum() >= 4 * bound)


def tightly_packed(problem: Problem, stop: Stop) -> list[Span] | None:
    """None if it is stopped."""
    packing, random = problem.knapsack, np.random.default_rng(0)
    words, room, guard = packing.words
    room, waiting = room.copy(), np.arange(problem.rows)
    no_ceiling = ceiling_for(packing, None, waiting, problem.work, packing.repeats, stop.flag)
    areas = packing.shares * problem.work[:, None]
    left = areas.sum(axis=0)
    running: list[tuple[float, int]] = []
    spans: list[Span] = []
    now = 0.0
    while len(waiting) and not stop.is_set():
        fitting = waiting[((room - words[waiting]) & guard == guard).all(axis=1)]
        if len(fitting):
            # Room counts most in the resources that have most left to do. Large and long tasks get a small
            # bonus, so that the handy ones are kept for the end.
            mix = np.maximum(left / max(left.max(), 1e-300), 1e-3) ** 40
            sizes = packing.shares[fitting] @ (mix / mix.sum()) + 1e-9
            bonus = 1 + 0.6 * sizes + 0.02 * problem.work[fitting] / problem.work.max()
            order = np.argsort(-bonus)
            fitting, sizes, profits = fitting[order], sizes[order] * (1 - 1e-6), (sizes * bonus)[order]
            seeds = np.unique(np.append(0, random.integers(len(fitting), size=_SEEDS)))
            found, ends, values, _ = search(
                Items(profits, sizes, Words(words[fitting], room, guard), fitting, packing.copies, no_ceiling),
                Plan(SPREAD, seeds, np.full(len(fitting), len(seeds)), 0.0, _LOOKS),
                stop.flag,
            )
            if stop.is_set():
                return None
            chosen = fitting[np.split(found, ends)[values.argmax()]]
            for item in chosen.tolist():
                spans.append(Span(item, now, now + float(problem.work[item])))
                heapq.heappush(running, (spans[-1].end, item))
            room -= words[chosen].sum(axis=0)
            left -= areas[chosen].sum(axis=0)
            waiting = waiting[~np.isin(waiting, chosen)]
        now = running[0][0]
        while running and running[0][0] <= now:
            room += words[heapq.heappop(running)[1]]
    return None if len(waiting) else spans
