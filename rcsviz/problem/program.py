"""An instance as the covering program that all solvers work on.

A *row* is a task with work to do. An *item* is one way to run it: malleable tasks have several.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rcsviz.compiled.arrays import Floats, FloatTable, Ints
from rcsviz.compiled.kernels import kernel
from rcsviz.model import Instance, ResourceInstance
from rcsviz.model.tolerances import ROUNDING
from rcsviz.problem.graph import Graph
from rcsviz.problem.order import Bools, Order
from rcsviz.problem.packing import Packing

Configuration = tuple[int, ...]
"""Item numbers in ascending order. An item repeats only where its row stands for several tasks."""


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
    order: Order | None = None
    """Of a project's rows. Their dates then include those of all tasks before and after them."""
    relaxes: ResourceInstance | None = None
    """The plan that was given, if its links allow overlaps. Bounds hold for it, but schedules need not."""

    @property
    def rows(self) -> int:
        return len(self.work)

    @cached_property
    def has_dates(self) -> bool:
        return bool(self.release.any() or self.delivery.any())

    @cached_property
    def idle_bound(self) -> float:
        """Even a task without work is delivered no earlier than r + q."""
        idle = [task for task, times in enumerate(self.instance.run_times) if not times]
        if not idle:
            return 0.0
        return float(passed_on_dates(self.instance)[idle].sum(axis=1).max())

    @cached_property
    def heads_and_tails(self) -> tuple[Floats, Floats]:
        """Per row, the longest path up to its start and from its end. They are valid releases and deliveries."""
        heads, tails = passed_on_dates(self.instance, with_durations=True)[self.task].T.copy()
        return heads, tails

    @cached_property
    def whole(self) -> Bools:
        """Per row, whether it must run without a pause."""
        return np.array([self.instance.names[task] in self.instance.unbroken for task in self.task], dtype=bool)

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
        return concave_hulls(self.row, self.width, self.speed)

    def profits(self, prices: Floats) -> Floats:
        """What each item earns in a unit of time, at these prices per unit of work."""
        return prices[self.row] * self.speed

    def part(self, rows: Ints, work: Floats | None = None) -> "Problem":
        """Some rows of a problem that has one item for each, without their dates. `work` is per row of the whole."""
        size = len(rows)
        work = self.work if work is None else work
        graph = packing = None
        if self.graph:
            graph = self.graph.induced(rows)
        else:
            packing = Packing.of(self.knapsack.weights[rows], self.knapsack.capacity)
        return replace(
            self,
            task=self.task[rows],
            work=work[rows],
            release=np.zeros(size),
            delivery=np.zeros(size),
            row=np.arange(size),
            speed=self.speed[rows],
            width=self.width[rows],
            packing=packing,
            graph=graph,
        )


def passed_on_dates(instance: Instance, *, with_durations: bool = False) -> FloatTable:
    """Per task, the latest release among it and those before it, and the longest delivery among those after."""
    dates = np.array(instance.dates, dtype=float).reshape(-1, 2)
    waiting = instance.waiting
    if waiting is None:
        return dates
    durations = [0.0] * len(dates)
    if with_durations:
        durations = [float(min(times.values(), default=0)) for times in instance.run_times]
    releases, deliveries = dates.T.tolist()
    return np.column_stack([waiting.earliest(releases, durations), waiting.following(deliveries, durations)])


@kernel
def concave_hulls(row: Ints, width: Ints, speed: Floats) -> tuple[Ints, Ints]:
    to = np.empty(len(row), np.int64)
    origin = np.empty(len(row), np.int64)
    slope = np.empty(len(row))
    steps = 0
    for item in range(len(row)):
        before, rise = -1, speed[item] / width[item]
        while steps and row[to[steps - 1]] == row[item]:
            last = to[steps - 1]
            rise_from_last = (speed[item] - speed[last]) / (width[item] - width[last])
            if rise_from_last < slope[steps - 1] * (1 - ROUNDING):
                before, rise = last, rise_from_last
                break
            steps -= 1
        to[steps], origin[steps], slope[steps] = item, before, rise
        steps += 1
    return to[:steps], origin[:steps]
