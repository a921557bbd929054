"""From an instance to its covering program."""

from itertools import chain, combinations

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints, IntTable
from rcsviz.model import Instance, ResourceInstance, limits
from rcsviz.model.numbers import Number
from rcsviz.problem.graph import Graph
from rcsviz.problem.lag_rows import with_lag_rows
from rcsviz.problem.order import Order
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Problem, passed_on_dates

_MOST_USERS_AS_PAIRS = 100  # of one resource; their pairs grow with the square


def formulate(instance: Instance, *, round_up: bool = False) -> Problem:
    """Demands that span more than 18 digits are rounded down, which keeps every lower bound valid, or
    with `round_up` up, which keeps every schedule valid. Lags become tasks of the problem's instance."""
    relaxes = instance if isinstance(instance, ResourceInstance) and instance.overlaps else None
    instance = with_lag_rows(instance)
    times = instance.run_times
    task = np.array([number for number, modes in enumerate(times) if modes], dtype=np.int64)
    row, width, time = _useful_modes([modes for modes in times if modes])
    work = np.minimum.reduceat(time, np.searchsorted(row, np.arange(len(task))))
    release, delivery = passed_on_dates(instance)[task].T.copy()
    speed = work[row] / time
    packing = graph = order = None
    rounded = False
    if instance.conflicts is not None:
        graph = Graph.from_pairs(len(times), instance.conflicts)
        if len(task) < len(times):
            graph = graph.induced(task)
    else:
        weights, capacity, rounded = _whole_table(_dimensions(instance, task, width), len(row), round_up)
        packing = Packing(weights, capacity, row, np.ones(len(task), np.int64))
        if instance.waiting:
            order = Order.among(instance.waiting, task)
        else:
            graph = _pairwise_conflicts(packing)
    return Problem(instance, task, work, release, delivery, row, speed, width, packing, graph, rounded, order, relaxes)


def _useful_modes(times: list[dict[int, Number]]) -> tuple[Ints, Ints, Floats]:
    """Each item's row, width and time. More processors are worth having only if they are faster."""
    row = np.repeat(np.arange(len(times)), [len(modes) for modes in times])
    width = np.fromiter(chain.from_iterable(times), np.int64, len(row))
    time = np.fromiter(chain.from_iterable(modes.values() for modes in times), float, len(row))
    useful = np.ones(len(row), dtype=bool)
    starts = np.searchsorted(row, np.arange(len(times) + 1))
    is_no_faster = (row[1:] == row[:-1]) & (time[1:] >= time[:-1])
    for uneven in np.unique(row[1:][is_no_faster]):
        first, end = starts[uneven : uneven + 2]
        useful[first + 1 : end] = time[first + 1 : end] < np.minimum.accumulate(time[first : end - 1])
    return row[useful], width[useful], time[useful]


def _dimensions(instance: Instance, tasks: Ints, width: Ints) -> list[tuple[int, Ints]]:
    """All that limits which items run together: a capacity, and what each item takes of it."""
    dimensions = []
    for capacity, demands in instance.whole_demands:
        fits_64_bits = max(capacity, sum(demands)) < 2**62
        dimensions.append((capacity, np.array(demands, dtype=np.int64 if fits_64_bits else object)[tasks]))
    if instance.lanes:
        dimensions.append((instance.lanes, width))
    return dimensions


def _whole_table(dimensions: list[tuple[int, Ints]], items: int, round_up: bool) -> tuple[IntTable, Ints, bool]:
    """The dimensions that can bind, each in its coarsest unit."""
    kept: dict[bytes, int] = {}  # of dimensions with equal demands, only the tightest counts
    rounded = False
    for capacity, demands in dimensions:
        if demands.sum() <= capacity:
            continue
        step = int(np.gcd.reduce(demands))
        if capacity // step > limits.LARGEST_NUMBER:
            step = 10 ** (len(str(capacity)) - 18)
            rounded = True
        room = capacity // step
        scaled = demands // step
        if round_up:
            scaled = np.minimum(room, -(-demands // step))
        key = scaled.astype(np.int64).tobytes()
        kept[key] = min(room, kept.get(key, room))
    weights = np.frombuffer(b"".join(kept), dtype=np.int64).reshape(len(kept), items).T.copy()
    return weights, np.array(list(kept.values()), dtype=np.int64), rounded


def _pairwise_conflicts(packing: Packing) -> Graph | None:
    """Where no resource has room for two of its users, graph algorithms are far faster than knapsacks."""
    if packing.dimensions < 3 or packing.has_choices:
        return None
    pairs: set[tuple[int, int]] = set()
    for weights, capacity in zip(packing.weights.T, packing.capacity, strict=True):
        users = np.flatnonzero(weights)
        if len(users) > _MOST_USERS_AS_PAIRS or np.sort(weights[users])[:2].sum() <= capacity:
            return None
        pairs.update(combinations(users.tolist(), 2))
    return Graph.from_pairs(len(packing.row), np.array(sorted(pairs), dtype=np.int64).reshape(-1, 2))
