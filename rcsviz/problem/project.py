"""A problem with precedences as branch and price sees it: rows in a partial order, and no dates.

A release becomes a row before its task that needs nothing, and a delivery time one after it. These *steps* form
two chains, with a step from each distinct date to the next. They come after the tasks' rows.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints, IntTable
from rcsviz.problem.order import Order, packed
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Problem

_MOST_FOR_PAIRS = 3_000  # rows; a table of all pairs then takes 9 MB


@dataclass(frozen=True, eq=False)
class Project:
    work: Floats
    packing: Packing
    order: Order

    @property
    def rows(self) -> int:
        return len(self.work)

    @cached_property
    def clashes(self) -> IntTable:
        """The pairs that do not fit together. The knapsack implies them, but they make the searches much faster."""
        if self.rows > _MOST_FOR_PAIRS:
            return np.zeros_like(self.order.before)
        table = np.zeros((self.rows, self.rows), dtype=bool)
        for weights, capacity in zip(self.packing.weights.T, self.packing.capacity, strict=True):
            users = np.flatnonzero(weights + weights.max() > capacity)
            table[np.ix_(users, users)] |= weights[users, None] + weights[users] > capacity
        np.fill_diagonal(table, False)
        return packed(table)

    def conflicts(self, order: Order | None = None) -> IntTable:
        before, after = order or self.order
        return before | after | self.clashes

    def part(self, rows: Ints, work: Floats, order: Order) -> "Project":
        return Project(work, Packing.of(self.packing.weights[rows], self.packing.capacity), order)


def without_dates(problem: Problem) -> Project:
    return Project(problem.work, problem.knapsack, problem.order or Order.empty(problem.rows))


def date_levels(problem: Problem) -> tuple[Floats, Floats]:
    """The distinct releases and delivery times above 0, ascending."""
    return np.setdiff1d(problem.release, 0.0), np.setdiff1d(problem.delivery, 0.0)


def rows_with_steps(problem: Problem) -> int:
    """The size of `with_steps(problem)`, without building it."""
    return problem.rows + sum(map(len, date_levels(problem)))


def with_steps(problem: Problem) -> Project:
    plain = without_dates(problem)
    if not problem.has_dates:
        return plain
    releases, deliveries = date_levels(problem)
    size = rows_with_steps(problem)
    tasks = slice(problem.rows)
    early = slice(problem.rows, problem.rows + len(releases))
    late = slice(early.stop, size)
    table = np.zeros((size, size), dtype=bool)
    table[tasks, tasks] = plain.order.table()
    table[early, tasks] = releases[:, None] <= problem.release
    table[early, early] = releases[:, None] < releases
    table[tasks, late] = problem.delivery[:, None] >= deliveries
    table[late, late] = deliveries[:, None] > deliveries
    for step, release in enumerate(releases, problem.rows):
        table[step, late] = problem.delivery[problem.release >= release].max() >= deliveries
    work = np.concatenate([problem.work, np.diff(releases, prepend=0), np.diff(deliveries, prepend=0)])
    weights = np.pad(plain.packing.weights, ((0, size - problem.rows), (0, 0)))
    return Project(work, Packing.of(weights, plain.packing.capacity), Order.of(table))
