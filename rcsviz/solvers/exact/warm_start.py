"""What the exact method can take over from a schedule or an earlier result."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model import Result
from rcsviz.problem.program import Configuration, Problem
from rcsviz.schedule.spans import Span, joined, slots_of

_MOST_ENTRIES = 1_000_000


class WarmStart(NamedTuple):
    configurations: list[Configuration]
    prices: Floats
    spans: list[Span] | None
    """The earlier schedule, if it is still valid as it stands."""
    was_optimal: bool
    sketch: list[Span]
    """Its pieces of the tasks that are still there, valid or not."""


def configurations_of(spans: Sequence[Span]) -> list[Configuration]:
    """A schedule's configurations, unless listing them would take too much memory."""
    if len(spans) ** 2 <= _MOST_ENTRIES:
        return [slot.items for slot in slots_of(spans)]
    times = np.unique([time for span in spans for time in span[1:]])
    edges = np.searchsorted(times, np.array([span[1:] for span in spans]).reshape(-1, 2))
    return [slot.items for slot in slots_of(spans)] if np.diff(edges).sum() <= _MOST_ENTRIES else []


def warm_start(problem: Problem, earlier: Result) -> WarmStart:
    """What an earlier result, perhaps of a changed instance, still offers. Tasks are matched by name."""
    names = [problem.instance.names[task] for task in problem.task.tolist()]
    row, width = problem.row.tolist(), problem.width.tolist()
    number = {(names[row[item]], width[item]): item for item in range(len(row))}
    keyed = (((piece.task, earlier.instance.width_of(piece.machines)), piece) for piece in earlier.pieces)
    spans = joined(Span(number[key], piece.start, piece.end) for key, piece in keyed if key in number)
    old = configurations_of(spans)
    configurations = _feasible_parts(problem, old)

    times = dict(zip(earlier.instance.names, earlier.instance.run_times, strict=True))
    prices = np.array([earlier.prices.get(name, 0.0) / min(times.get(name, {}).values(), default=1) for name in names])
    done = np.zeros(problem.rows)
    for item, start, end in spans:
        done[row[item]] += (end - start) * problem.speed[item] if start >= problem.release[row[item]] else np.inf
    intact = bool(old) and configurations == old and np.allclose(done, problem.work, rtol=1e-8, atol=0)
    return WarmStart(
        configurations, np.maximum(prices, 0.0), spans if intact else None, earlier.status == "optimal", spans
    )


def _feasible_parts(problem: Problem, configurations: list[Configuration]) -> list[Configuration]:
    """Each configuration without the items that no longer fit."""
    words, empty, guard = problem.knapsack.words
    # All words side by side in one integer: the guard bits work just the same.
    full, guards, *weights = (int.from_bytes(own.tobytes(), "little") for own in (empty, guard, *words))
    row, parts = problem.row.tolist(), []
    for items in configurations:
        kept: list[int] = []
        barred: set[int] = set()
        room = full
        for item in items:
            twice = bool(kept) and row[kept[-1]] == row[item]
            if item not in barred and not twice and (room - weights[item]) & guards == guards:
                kept.append(item)
                room -= weights[item]
                if problem.graph is not None:
                    barred.update(problem.graph.around(item).tolist())
        parts.append(tuple(kept))
    return parts
