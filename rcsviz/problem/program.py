"""An instance as the covering program that all solvers work on.

A *row* is a task with work to do. An *item* is one way to run it: malleable tasks have several.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, combinations

import numpy as np

from rcsviz.compiled.kernels import Floats, Ints, IntTable, kernel, load
from rcsviz.model import ColoringInstance, Instance, ParallelInstance, ResourceInstance, limits
from rcsviz.model.instance import dates, run_times
from rcsviz.model.numbers import Number
from rcsviz.problem.packing import Graph, Packing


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
    def idle_bound(self) -> float:
        """Even a task without work is delivered no earlier than r + q."""
        pairs = zip(run_times(self.instance), dates(self.instance), strict=True)
        return float(max((sum(due) for times, due in pairs if not times), default=0))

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
        load(concave_hulls)
        return concave_hulls(self.row, self.width, self.speed)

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


@kernel
def concave_hulls(row: Ints, width: Ints, speed: Floats) -> tuple[Ints, Ints]:
    to, origin, slope = np.empty(len(row), np.int64), np.empty(len(row), np.int64), np.empty(len(row))
    steps = 0
    for item in range(len(row)):
        before, rise = -1, speed[item] / width[item]
        while steps and row[to[steps - 1]] == row[item]:
            last = to[steps - 1]
            own = (speed[item] - speed[last]) / (width[item] - width[last])
            if own < slope[steps - 1] * (1 - 1e-12):
                before, rise = last, own
                break
            steps -= 1
        to[steps], origin[steps], slope[steps] = item, before, rise
        steps += 1
    return to[:steps], origin[:steps]


def formulate(instance: Instance, *, round_up: bool = False) -> Problem:
    """Demands that span more than 18 digits are rounded down, which keeps every lower bound valid, or
    with `round_up` up, which keeps every schedule valid."""
    times = run_times(instance)
    task = np.array([k for k, own in enumerate(times) if own], dtype=np.int64)
    row, width, time = _useful_modes([own for own in times if own])
    work = np.minimum.reduceat(time, np.searchsorted(row, np.arange(len(task))))
    release, delivery = np.array(dates(instance), dtype=float).reshape(-1, 2)[task].T.copy()
    speed = work[row] / time
    packing, graph, rounded = None, None, False
    if isinstance(instance, ColoringInstance):
        graph = Graph.from_pairs(len(times), instance.pairs)
        graph = graph if len(task) == len(times) else graph.induced(task)
    else:
        if isinstance(instance, ParallelInstance):
            dimensions = [(instance.processors, width)]
        else:
            dimensions = _resource_dimensions(instance, task)
        weights, capacity, rounded = _whole_table(dimensions, len(row), round_up)
        packing = Packing(weights, capacity, row, np.ones(len(task), np.int64))
        graph = _pairwise_conflicts(packing)
    return Problem(instance, task, work, release, delivery, row, speed, width, packing, graph, rounded)


def _useful_modes(times: list[dict[int, Number]]) -> tuple[Ints, Ints, Floats]:
    """Each item's row, width and time. More processors are worth having only if they are faster."""
    row = np.repeat(np.arange(len(times)), [len(own) for own in times])
    width = np.fromiter(chain.from_iterable(times), np.int64, len(row))
    time = np.fromiter(chain.from_iterable(own.values() for own in times), float, len(row))
    useful, starts = np.ones(len(row), dtype=bool), np.searchsorted(row, np.arange(len(times) + 1))
    for uneven in np.unique(row[1:][(row[1:] == row[:-1]) & (time[1:] >= time[:-1])]):
        first, end = starts[uneven : uneven + 2]
        useful[first + 1 : end] = time[first + 1 : end] < np.minimum.accumulate(time[first : end - 1])
    return row[useful], width[useful], time[useful]


def _resource_dimensions(instance: ResourceInstance, tasks: Ints) -> list[tuple[int, Ints]]:
    dimensions = [
        (capacity, np.array(demands, dtype=np.int64 if max(capacity, sum(demands)) < 2**62 else object)[tasks])
        for capacity, demands in instance.whole_demands
    ]
    return [*dimensions, (instance.machines, np.ones_like(tasks))] if instance.machines else dimensions


def _whole_table(dimensions: list[tuple[int, Ints]], items: int, round_up: bool) -> tuple[IntTable, Ints, bool]:
    """The dimensions that can bind, each in its coarsest unit."""
    kept: dict[bytes, int] = {}
    rounded = False
    for capacity, demands in dimensions:
        if demands.sum() <= capacity:
            continue
        step = int(np.gcd.reduce(demands))
        if capacity // step > limits.LARGEST_NUMBER:
            step, rounded = 10 ** (len(str(capacity)) - 18), True
        room = capacity // step
        scaled = (np.minimum(room, -(-demands // step)) if round_up else demands // step).astype(np.int64).tobytes()
        kept[scaled] = min(room, kept.get(scaled, room))
    weights = np.frombuffer(b"".join(kept), dtype=np.int64).reshape(len(kept), items).T.copy()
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
