"""From an instance to its covering program."""

from itertools import chain, combinations

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints, IntTable
from rcsviz.model import Instance, limits
from rcsviz.model.numbers import Number
from rcsviz.problem.graph import Graph
from rcsviz.problem.lag_rows import with_lag_rows
from rcsviz.problem.order import Order
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Problem, passed_on_dates


def formulate(instance: Instance, *, round_up: bool = False) -> Problem:
    """Demands that span more than 18 digits are rounded down, which keeps every lower bound valid, or
    with `round_up` up, which keeps every schedule valid."""
    instance = with_lag_rows(instance)
    times = instance.run_times
    task = np.array([k for k, own in enumerate(times) if own], dtype=np.int64)
    row, width, time = _useful_modes([own for own in times if own])
    work = np.minimum.reduceat(time, np.searchsorted(row, np.arange(len(task))))
    release, delivery = passed_on_dates(instance)[task].T.copy()
    speed = work[row] / time
    packing, graph, rounded = None, None, False
    if instance.conflicts is not None:
        graph = Graph.from_pairs(len(times), instance.conflicts)
        graph = graph if len(task) == len(times) else graph.induced(task)
    else:
        dimensions = [*_resource_dimensions(instance, task), *([(instance.lanes, width)] if instance.lanes else [])]
        weights, capacity, rounded = _whole_table(dimensions, len(row), round_up)
        packing = Packing(weights, capacity, row, np.ones(len(task), np.int64))
        graph = None if instance.waiting else _pairwise_conflicts(packing)
    order = Order.among(instance.waiting, task) if instance.waiting else None
    return Problem(instance, task, work, release, delivery, row, speed, width, packing, graph, rounded, order)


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


def _resource_dimensions(instance: Instance, tasks: Ints) -> list[tuple[int, Ints]]:
    return [
        (capacity, np.array(demands, dtype=np.int64 if max(capacity, sum(demands)) < 2**62 else object)[tasks])
        for capacity, demands in instance.whole_demands
    ]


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
