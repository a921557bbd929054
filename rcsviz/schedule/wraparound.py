"""McNaughton's rule: for tasks that compete only for machines, and for malleable tasks with smooth speed-ups."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.model.tolerances import ROUNDING, WORK_CRUMB
from rcsviz.problem.program import Problem
from rcsviz.schedule.spans import SAME_MOMENT, Span, joined

_HALVINGS = 60  # of a bracket on a logarithmic scale, which leave it as narrow as floats can tell


def has_only_machines(problem: Problem) -> bool:
    """Whether nothing else keeps tasks apart, and each takes one machine, or none, or is malleable."""
    packing = problem.knapsack
    if packing.dimensions != 1 or problem.has_dates or problem.order is not None:
        return False
    return packing.has_choices or bool(packing.weights.max() <= 1)


def wrap_around(problem: Problem) -> list[Span] | None:
    """An optimal schedule with at most m − 1 preemptions, for a problem that `has_only_machines`.
    Malleable tasks may have none."""
    packing = problem.knapsack
    if packing.has_choices:
        return _malleable(problem)
    needs = packing.weights[:, 0]
    machines = int(packing.capacity[0])
    length = float(max(problem.work.max(), problem.work @ needs / machines))
    spans = []
    for item, stretches in enumerate(_wrapped((problem.work * needs).tolist(), length, machines)):
        if needs[item]:
            spans += [Span(item, start, end) for start, end in stretches]
        else:
            spans.append(Span(item, 0.0, float(problem.work[item])))
    return joined(spans)


def _wrapped(times: Iterable[float], length: float, machines: int) -> Iterator[list[tuple[float, float]]]:
    """Fill machine after machine up to `length`. What does not fit goes to the start of the next one.
    The last machine runs on for as long as rounding needs."""
    now = 0.0 if machines else length
    for time in times:
        noise = min(WORK_CRUMB * time, SAME_MOMENT * length)
        if now <= length and now + time <= length + noise:
            stretches = [(now, min(now + time, length))]
        elif machines <= 1:
            stretches = [(now, now + time)]
        else:
            rest = length - now if length - now > noise else 0.0
            stretches = [(now, now + rest), (0.0, min(time - rest, now))]
            machines -= 1
        now = stretches[-1][1]
        yield stretches


class Fluid(NamedTuple):
    """The shortest length if a task could hold a fraction of a processor, by mixing two of its widths."""

    length: float
    lower: Ints  # per row, the two items; -1 for not running
    upper: Ints
    share: Floats  # of the length, spent on the upper one
    prices: Floats  # the processors that one more unit of speed costs there


def item_widths(problem: Problem) -> Ints:
    """With a last entry of 0, for the item -1 of a `Fluid`."""
    return np.append(problem.knapsack.weights[:, 0], 0)


def fluid(problem: Problem, length: float | None = None) -> Fluid:
    """Or the mix that takes the fewest processors for a given `length`, which must be no shorter."""
    to, origin = problem.upgrades
    width = item_widths(problem)
    speed = np.append(problem.speed, 0.0)
    row = problem.row[to]
    upgrades = _Upgrades(problem.work[row], speed[origin], speed[to] - speed[origin], width[to] - width[origin])
    length = length or _shortest_length(problem, upgrades)
    shares = upgrades.shares(length, slice(None))
    last = np.zeros(problem.rows, np.int64)
    np.maximum.at(last, row[shares > 0], np.flatnonzero(shares > 0))
    return Fluid(length, origin[last], to[last], shares[last], upgrades.wider[last] / upgrades.faster[last])


class _Upgrades(NamedTuple):
    """Per step from one width of a task to the next."""

    work: Floats
    speed_before: Floats
    faster: Floats
    wider: Ints

    def shares(self, length: float, steps: Ints | slice) -> Floats:
        """For how much of the time these steps must be taken, so that their tasks end by `length`."""
        lacking = self.work[steps] / length - self.speed_before[steps]
        return np.asarray(np.clip(lacking / self.faster[steps], 0, 1))


def _shortest_length(problem: Problem, upgrades: _Upgrades) -> float:
    low, high = float(problem.work.max()), float(problem.work.sum())
    unsettled = np.arange(len(upgrades.work))
    room = float(problem.knapsack.capacity[0])
    for _ in range(_HALVINGS):
        middle = (low * high) ** 0.5
        shares = upgrades.shares(middle, unsettled)
        # A step that is whole at the high end, or unused at the low end, stays so.
        if shares @ upgrades.wider[unsettled] <= room:
            high = middle
            room -= float(upgrades.wider[unsettled[shares == 1]].sum())
            unsettled = unsettled[shares != 1]
        else:
            low = middle
            unsettled = unsettled[shares != 0]
    return high


def _malleable(problem: Problem) -> list[Span] | None:
    """Where each task's two widths differ by one processor, those single processors can be wrapped."""
    mix = fluid(problem)
    width = item_widths(problem)
    is_whole = mix.share > 1 - ROUNDING
    base = np.where(is_whole, mix.upper, mix.lower)
    if (width[mix.upper] - width[base] > 1).any():
        return None
    spare = max(int(problem.knapsack.capacity[0] - width[base].sum()), 0)
    wide_times = np.where(is_whole, 0.0, mix.share * mix.length)
    spans = []
    for row, stretches in enumerate(_wrapped(wide_times.tolist(), mix.length, spare)):
        spans += [Span(int(mix.upper[row]), start, end) for start, end in stretches]
        if base[row] >= 0:
            inner = [min(time, mix.length) for stretch in sorted(stretches) for time in stretch]
            edges = [0.0, *inner, mix.length]
            spans += [Span(int(base[row]), start, end) for start, end in zip(edges[::2], edges[1::2], strict=True)]
    return joined(spans)
