"""McNaughton's rule: for tasks that compete only for machines, and for malleable tasks with smooth speed-ups."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.problem.program import Problem
from rcsviz.schedule.spans import Span, joined


def wrap_around(problem: Problem) -> list[Span] | None:
    """An optimal schedule with at most m − 1 preemptions, if the rule applies."""
    packing = problem.packing
    if packing is None or problem.has_dates or packing.dimensions != 1:
        return None
    if packing.has_choices:
        return _malleable(problem)
    needs = packing.weights[:, 0]
    if (needs > 1).any():
        return None
    length = float(max(problem.work.max(), problem.work @ needs / packing.capacity[0]))
    wrapped = _wrapped((problem.work * needs).tolist(), length, int(packing.capacity[0]))
    return joined(
        Span(item, start, end)
        for item, own in enumerate(wrapped)
        for start, end in (own if needs[item] else [(0.0, float(problem.work[item]))])
    )


def _wrapped(times: Iterable[float], length: float, machines: int) -> Iterator[list[tuple[float, float]]]:
    """Fill machine after machine up to `length`. What does not fit goes to the start of the next one.
    The last machine runs on for as long as rounding needs."""
    now = 0.0 if machines else length
    for time in times:
        noise = min(1e-8 * time, 1e-10 * length)
        if now <= length and now + time <= length + noise:
            own = [(now, min(now + time, length))]
        elif machines <= 1:
            own = [(now, now + time)]
        else:
            rest = length - now if length - now > noise else 0.0
            own = [(now, now + rest), (0.0, min(time - rest, now))]
            machines -= 1
        now = own[-1][1]
        yield own


class Fluid(NamedTuple):
    """The shortest length if a task could hold a fraction of a processor, by mixing two of its widths."""

    length: float
    lower: Ints  # per row, the two items; -1 for not running
    upper: Ints
    share: Floats  # of the length, spent on the upper one
    prices: Floats  # the processors that one more unit of speed costs there


def fluid(problem: Problem, length: float | None = None) -> Fluid:
    """Or the mix that takes the fewest processors for a given `length`, which must be no shorter."""
    to, origin = problem.upgrades
    width, speed = np.append(problem.knapsack.weights[:, 0], 0), np.append(problem.speed, 0.0)
    wider, faster, row = width[to] - width[origin], speed[to] - speed[origin], problem.row[to]

    work, before = problem.work[row], speed[origin]

    def taken(length: float, steps: Ints | slice) -> Floats:
        return np.asarray(np.clip((work[steps] / length - before[steps]) / faster[steps], 0, 1))

    low, high = float(problem.work.max()), length or float(problem.work.sum())
    unsettled, room = np.arange(len(row)), float(problem.knapsack.capacity[0])
    for _ in range(0 if length else 60):
        middle = (low * high) ** 0.5
        used = taken(middle, unsettled)
        fits = used @ wider[unsettled] <= room
        low, high = (low, middle) if fits else (middle, high)
        # A step that is whole at the high end, or unused at the low end, stays so.
        settled = used == float(fits)
        room -= fits * float(wider[unsettled[settled]].sum())
        unsettled = unsettled[~settled]
    shares = taken(high, slice(None))
    last = np.zeros(problem.rows, np.int64)
    np.maximum.at(last, row[shares > 0], np.flatnonzero(shares > 0))
    return Fluid(high, origin[last], to[last], shares[last], wider[last] / faster[last])


def _malleable(problem: Problem) -> list[Span] | None:
    """Where each task's two widths differ by one processor, those single processors can be wrapped."""
    mix, width = fluid(problem), np.append(problem.knapsack.weights[:, 0], 0)
    whole = mix.share > 1 - 1e-12
    if ((width[mix.upper] - width[mix.lower] > 1) & ~whole).any():
        return None
    spans = []
    spare = int(problem.knapsack.capacity[0] - width[np.where(whole, mix.upper, mix.lower)].sum())
    for row, own in enumerate(_wrapped((mix.share * mix.length * ~whole).tolist(), mix.length, max(spare, 0))):
        lower, upper = int(mix.upper[row] if whole[row] else mix.lower[row]), int(mix.upper[row])
        spans += [Span(upper, start, end) for start, end in own]
        edges = [0.0, *(min(time, mix.length) for stretch in sorted(own) for time in stretch), mix.length]
        spans += [Span(lower, start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if lower >= 0]
    return joined(spans)
