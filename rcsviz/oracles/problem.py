"""An instance as the covering program that all solvers work on.

A *row* is a task with work to do. An *item* is one way to run it: malleable tasks have several.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations

import numpy as np

from rcsviz.model import ColoringInstance, Instance, ParallelInstance, ResourceInstance, limits
from rcsviz.model.instance import dates, run_times
from rcsviz.oracles.compiled import Floats, Ints, IntTable
from rcsviz.oracles.spaces import Graph, Packing


@dataclass(frozen=True, eq=False)
class Problem:
    instance: Instance
    task: Ints  # per row, its place in the instance
    work: Floats  # per row, its time on its fastest item
    release: Floats
    delivery: Floats
    row: Ints  # per item, ascending
    speed: Floats  # per item, the work it does in a unit of time
    width: Ints  # per item, the machines it holds
    packing: Packing | None
    graph: Graph | None  # of items; a packing has one too where only pairs of tasks conflict
    rounded: bool = False
    """Demands had too many digits for 64-bit integers. See `formulate`."""

    @property
    def rows(self) -> int:
        return len(self.work)

    @cached_property
    def has_dates(self) -> bool:
        return bool(self.release.any() or self.delivery.any())

    @cached_property
    def fastest(self) -> Ints:
        """Each row's narrowest item of speed 1."""
        quickest = np.flatnonzero(self.speed == 1)
        return quickest[np.searchsorted(self.row[quickest], np.arange(self.rows))]

    @cached_property
    def knapsack(self) -> Packing:
        """The packing, which for a plain graph has no dimensions."""
        empty = np.zeros((len(self.row), 0), np.int64)
        return self.packing or Packing(empty, np.zeros(0, np.int64), self.row, np.ones(self.rows, np.int64))

    @cached_property
    def conflicts(self) -> Graph:
        """The graph, which for a plain packing has no edges."""
        return self.graph or Graph.from_pairs(len(self.row), np.zeros((0, 2), np.int64))

    @cached_property
    def upgrades(self) -> tuple[Ints, Ints]:
        """Steps along the concave hull of each row's (width, speed) points: to which item, from which (or -1)."""
        row, width, speed = self.row.tolist(), [*self.width.tolist(), 0], [*self.speed.tolist(), 0.0]
        steps: list[tuple[int, int]] = []

        def slope(before: int, item: int) -> float:
            return float((speed[item] - speed[before]) / (width[item] - width[before]))

        for item in range(len(row)):
            before = steps[-1][0] if steps and row[steps[-1][0]] == row[item] else -1
            while before >= 0 and slope(before, item) >= slope(steps[-1][1], before) * (1 - 1e-12):
                before = steps.pop()[1]
            steps.append((item, before))
        to, origin = np.array(steps, dtype=np.int64).reshape(-1, 2).T.copy()
        return to, origin

    def profits(self, prices: Floats) -> Floats:
        """What each item earns in a unit of time, at these prices per unit of work."""
        return prices[self.row] * self.speed

    def subgraph(self, rows: Ints) -> "Problem":
        size = len(rows)
        return replace(
            self,
            task=self.task[rows],
            work=self.work[rows],
            release=self.release[rows],
            delivery=self.delivery[rows],
            row=np.arange(size),
            speed=self.speed[rows],
            width=self.width[rows],
            packing=None,
            graph=self.conflicts.induced(rows),
        )


def formulate(instance: Instance, *, round_up: bool = False) -> Problem:
    """Demands that span more than 18 digits are rounded down, which keeps every lower bound valid, or
    with `round_up` up, which keeps every schedule valid."""
    times = run_times(instance)
    task = np.array([k for k, own in enumerate(times) if own], dtype=np.int64)
    items = [(row, *mode) for row, k in enumerate(task.tolist()) for mode in _useful(times[k])]
    row, width = (np.array([item[k] for item in items], dtype=np.int64) for k in (0, 1))
    work = np.array([min(times[k].values()) for k in task.tolist()], dtype=float)
    release, delivery = np.array(dates(instance), dtype=float).reshape(-1, 2)[task].T.copy()
    speed = work[row] / np.array([item[2] for item in items], dtype=float)
    packing, graph, rounded = None, None, False
    if isinstance(instance, ColoringInstance):
        graph = Graph.from_pairs(len(times), instance.pairs)
        graph = graph if len(task) == len(times) else graph.induced(task)
    else:
        if isinstance(instance, ParallelInstance):
            dimensions = [(instance.processors, width.tolist())]
        else:
            dimensions = _resource_dimensions(instance, task.tolist())
        weights, capacity, rounded = _whole_table(dimensions, len(row), round_up)
        packing = Packing(weights, capacity, row, np.ones(len(task), np.int64))
        graph = _pairwise_conflicts(packing)
    return Problem(instance, task, work, release, delivery, row, speed, width, packing, graph, rounded)


def _useful(times: dict[int, float]) -> list[tuple[int, float]]:
    """More processors are worth having only if they are faster."""
    modes: list[tuple[int, float]] = []
    for width, time in times.items():
        if not modes or time < modes[-1][1]:
            modes.append((width, time))
    return modes


def _resource_dimensions(instance: ResourceInstance, tasks: list[int]) -> list[tuple[int, list[int]]]:
    dimensions = [(capacity, [demands[k] for k in tasks]) for capacity, demands in instance.whole_demands]
    return [*dimensions, (instance.machines, [1] * len(tasks))] if instance.machines else dimensions


def _whole_table(dimensions: list[tuple[int, list[int]]], items: int, round_up: bool) -> tuple[IntTable, Ints, bool]:
    """The dimensions that can bind, each in its coarsest unit."""
    kept: dict[tuple[int, ...], int] = {}
    rounded = False
    for capacity, demands in dimensions:
        if sum(demands) <= capacity:
            continue
        step = math.gcd(*demands)
        if capacity // step > limits.LARGEST_NUMBER:
            step, rounded = 10 ** (len(str(capacity)) - 18), True
        room = capacity // step
        scaled = tuple(min(room, -(-demand // step)) if round_up else demand // step for demand in demands)
        kept[scaled] = min(room, kept.get(scaled, room))
    weights = np.array(list(kept), dtype=np.int64).reshape(len(kept), items).T.copy()
    return weights, np.array(list(kept.values()), dtype=np.int64), rounded


def _pairwise_conflicts(packing: Packing) -> Graph | None:
    """Where no resource has room for two of its users, graph algorithms are far faster than knapsacks."""
    if packing.dimensions < 3 or packing.has_choices:
        return None
    pairs: set[tuple[int, int]] = set()
    for weights, capacity in zip(packing.weights.T, packing.capacity, strict=True):
        users = np.flatnonzero(weights)
        if len(users) > 100 or np.sort(weights[users])[:2].sum() <= capacity:
            return None
        pairs.update(combinations(users.tolist(), 2))
    return Graph.from_pairs(len(packing.row), np.array(sorted(pairs), dtype=np.int64).reshape(-1, 2))
