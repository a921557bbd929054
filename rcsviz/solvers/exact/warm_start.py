"""What the exact method can take over from a schedule or an earlier result."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model import Result
from rcsviz.model.tolerances import WORK_CRUMB
from rcsviz.problem.program import Configuration, Problem
from rcsviz.schedule.checks import fault_in, runnable_parts
from rcsviz.schedule.spans import Span, columns_of, joined, slots_of

_MOST_ENTRIES = 1_000_000  # in all configurations of a schedule


class WarmStart(NamedTuple):
    prices: Floats
    spans: list[Span] | None
    """The earlier schedule, if it is still valid as it stands."""
    was_optimal: bool
    sketch: list[Span]
    """Its pieces of the tasks that are still there, valid or not."""

    def configurations(self, problem: Problem) -> list[Configuration]:
        """The sketch's, cut down to what can still run together."""
        return runnable_parts(problem, configurations_of(self.sketch))


def configurations_of(spans: Sequence[Span]) -> list[Configuration]:
    """A schedule's configurations, unless listing them would take too much memory."""
    if len(spans) ** 2 > _MOST_ENTRIES:
        _, start, end = columns_of(spans)
        times = np.union1d(start, end)
        if (np.searchsorted(times, end) - np.searchsorted(times, start)).sum() > _MOST_ENTRIES:
            return []
    return [slot.items for slot in slots_of(spans)]


def warm_start(problem: Problem, earlier: Result) -> WarmStart:
    """What an earlier result, perhaps of a changed instance, still offers. Tasks are matched by name."""
    names = [problem.instance.names[task] for task in problem.task.tolist()]
    ways = zip(problem.row.tolist(), problem.width.tolist(), strict=True)
    item_of = {(names[row], width): item for item, (row, width) in enumerate(ways)}
    spans = []
    for task, start, end, machines in earlier.pieces:
        item = item_of.get((task, earlier.instance.width_of(machines)))
        if item is not None:
            spans.append(Span(item, start, end))
    spans = joined(spans)

    times = dict(zip(earlier.instance.names, earlier.instance.run_times, strict=True))
    prices = [earlier.prices.get(name, 0.0) / min(times.get(name, {}).values(), default=1) for name in names]
    return WarmStart(
        prices=np.maximum(prices, 0.0),
        spans=spans if _is_still_valid(problem, spans) else None,
        was_optimal=earlier.status == "optimal",
        sketch=spans,
    )


def _is_still_valid(problem: Problem, spans: Sequence[Span]) -> bool:
    """Work and releases are held more strictly than a solver's rounding, as the least edit must show."""
    item, start, end = columns_of(spans)
    row = problem.row[item]
    done = np.bincount(row, (end - start) * problem.speed[item], problem.rows)
    if (start < problem.release[row]).any() or (np.abs(done - problem.work) > WORK_CRUMB * problem.work).any():
        return False
    return fault_in(problem, spans) is None
