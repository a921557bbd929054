"""The optimum over a range of one or two parameters."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from typing import TYPE_CHECKING, Any, NamedTuple

from rcsviz.analysis.parameters import parameter
from rcsviz.compiled.stop import Stop
from rcsviz.model import InputError, Instance, Result, limits
from rcsviz.model.numbers import Number, exact, finite
from rcsviz.model.parameter import PREEMPTIONS, Parameter
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run

if TYPE_CHECKING:
    import pandas as pd


class Point(NamedTuple):
    values: tuple[Number, ...]
    result: Result | None
    reason: str = ""
    """Why there is no result: at these values some task can never run."""


def solve_at(
    instance: Instance,
    parameters: Sequence[Parameter],
    time_limit: float | None,
    stop: Stop | None,
    values: tuple[Number, ...],
    start: Result | None,
) -> Point:
    changes = dict(zip(parameters, values, strict=True))
    try:
        changed = _changed(instance, list(changes.items()))
    except InputError as error:
        return Point(values, None, str(error))
    budget = int(changes[PREEMPTIONS]) if PREEMPTIONS in changes else None
    settings = Settings(time_limit=time_limit, polish=False, max_preemptions=budget)
    return Point(values, run(changed, settings, start=start, stop=stop))


def _changed(instance: Instance, changes: Sequence[tuple[Parameter, Number]]) -> Instance:
    """One change may be valid only after the other: a larger demand after a larger capacity."""

    def in_order(ordered: Iterable[tuple[Parameter, Number]]) -> Instance:
        changed = instance
        for varied, value in ordered:
            changed = varied.set(changed, value)
        return changed

    try:
        return in_order(changes)
    except InputError:
        return in_order(reversed(changes))


def points(
    instance: Instance,
    ranges: Mapping[Parameter, Sequence[Number]],
    executor: Executor | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
    start: Result | None = None,
) -> Iterator[Point]:
    """Points as they finish. The grid is cut into a stretch per core, and each point starts from the last."""
    parameters, grid = list(ranges), _grid(ranges)
    stop = stop or Stop()
    if executor is None:
        for values in grid:
            if stop.is_set():
                return
            point = solve_at(instance, parameters, time_limit, stop, values, start)
            start = point.result or start
            yield point
        return

    shared_stop = stop if isinstance(executor, ThreadPoolExecutor) else None  # it cannot cross to a process
    running: dict[Future[Point], Iterator[tuple[Number, ...]]] = {}

    def go_on(stretch: Iterator[tuple[Number, ...]], start: Result | None) -> None:
        values = next(stretch, None)
        if values is not None and not stop.is_set():
            running[executor.submit(solve_at, instance, parameters, time_limit, shared_stop, values, start)] = stretch

    # A schedule also keeps every larger budget, so in one stretch the values never rise.
    length = len(grid) if parameters == [PREEMPTIONS] else math.ceil(len(grid) / (os.cpu_count() or 1))
    for first in range(0, len(grid), length):
        go_on(iter(grid[first : first + length]), start)
    while running:
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            go_on(running.pop(future), future.result().result)
            yield future.result()


def _grid(ranges: Mapping[Parameter, Sequence[Number]]) -> list[tuple[Number, ...]]:
    """Back and forth, so that each point is next to the one before."""
    axes = [sorted(set(values)) for values in ranges.values()]
    if len(axes) not in (1, 2) or not all(axes):
        raise InputError("A sweep varies one or two parameters, each over at least one value.")
    limits.require_at_most(math.prod(map(len, axes)), limits.SWEEP_POINTS, "points in the sweep")
    for budget in ranges.get(PREEMPTIONS, ()):
        if budget < 0 or budget % 1:
            raise InputError(f"Preemptions are whole numbers from 0 up, not {budget}.")
    if len(axes) == 1:
        return [(value,) for value in axes[0]]
    outer, inner = axes
    grid: list[tuple[Number, ...]] = []
    for first in outer:
        grid += [(first, second) for second in inner]
        inner.reverse()
    return grid


def point_rows(parameters: Iterable[object], found: Iterable[Point]) -> list[Sequence[Any]]:
    rows: list[Sequence[Any]] = [(*map(str, parameters), "objective", "lower_bound", "status", "seconds", "note")]
    for values, result, reason in sorted(found, key=lambda point: point.values):
        if result:
            rows.append((*values, result.objective, result.lower_bound, result.status, result.seconds, reason))
        else:
            rows.append((*values, None, None, "infeasible", None, reason))
    return rows


def point_table(
    instance: Instance, parameters: Sequence[Parameter], titles: Iterable[object], found: Sequence[Point]
) -> "pd.DataFrame":
    """`attrs["resolution"]` is the first parameter's, if all its values are multiples of that."""
    import pandas as pd

    header, *rows = point_rows(titles, found)
    table = pd.DataFrame(rows, columns=list(header))
    table = table.astype({"objective": float, "lower_bound": float, "seconds": float})
    table.attrs["time_unit"] = instance.unit
    step = parameters[0].resolution(instance)
    if step and all(exact(point.values[0]) % step == 0 for point in found):
        table.attrs["resolution"] = float(step)
    return table


def sweep(
    instance: Instance,
    ranges: Mapping[str, Iterable[Number]],
    *,
    executor: Executor | None = None,
    time_limit: float | None = None,
    on_point: Callable[[Point], None] | None = None,
    stop: Stop | None = None,
) -> "pd.DataFrame":
    """Solve an instance over a range of one or two parameters.

    Args:
        instance: It stays as it is.
        ranges: The values of each parameter: a resource's name, "machines", "processors", "preemptions",
            "duration:TASK", "demand:TASK:RESOURCE", "release:TASK", "delivery:TASK" or "weight:VERTEX".
        executor: A thread or process pool. Without one, a single core is used.
        time_limit: Seconds for each solve.
        on_point: Called with each point as it finishes.
        stop: Ends the sweep with the points so far.

    Returns:
        A row for each point: the parameters, `objective`, `lower_bound`, `status`, `seconds` and `note`.

    Example:
        >>> from rcsviz import examples
        >>> sweep(examples.sample("three_on_two"), {"machines": [1, 2, 3]}).objective.tolist()
        [6.0, 3.0, 2.0]
    """
    chosen = {}
    for name, values in ranges.items():
        chosen[parameter(instance, name)] = [finite(value, f"A value of {name}") for value in values]
    if len(chosen) < len(ranges):
        raise InputError("Both ranges vary the same parameter.")
    found = []
    for point in points(instance, chosen, executor, time_limit, stop):
        found.append(point)
        if on_point:
            on_point(point)
    return point_table(instance, list(chosen), ranges, found)
