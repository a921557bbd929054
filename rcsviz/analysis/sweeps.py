"""The optimum over a range of one or two parameters."""

import math
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, ThreadPoolExecutor, wait
from itertools import product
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
    values: tuple[Number, ...],
    time_limit: float | None,
    start: Result | None,
    stop: Stop | None,
) -> Point:
    budget = dict(zip(parameters, values, strict=True)).get(PREEMPTIONS)
    settings = Settings(time_limit=time_limit, polish=False, max_preemptions=None if budget is None else int(budget))
    reason = ""
    # One change may be valid only after the other: a larger demand after a larger capacity.
    for order in (1, -1):
        try:
            changed = instance
            for varied, value in list(zip(parameters, values, strict=True))[::order]:
                changed = varied.set(changed, value)
        except InputError as error:
            reason = str(error)
        else:
            return Point(values, run(changed, settings, start=start, stop=stop))
    return Point(values, None, reason)


def points(
    instance: Instance,
    ranges: Mapping[Parameter, Sequence[Number]],
    executor: Executor | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
    start: Result | None = None,
) -> Iterator[Point]:
    """Points as they finish. The grid is cut into a stretch per core, and each point starts from the last."""
    parameters, axes = list(ranges), [sorted(set(values)) for values in ranges.values()]
    if len(axes) not in (1, 2) or not all(axes):
        raise InputError("A sweep varies one or two parameters, each over at least one value.")
    limits.require_at_most(math.prod(map(len, axes)), limits.SWEEP_POINTS, "points in the sweep")
    if odd := [value for value in ranges.get(PREEMPTIONS, ()) if value < 0 or value % 1]:
        raise InputError(f"Preemptions are whole numbers from 0 up, not {odd[0]}.")
    grid = list(product(*axes))
    if len(axes) == 2:  # back and forth, so that each point is next to the one before
        grid = [(a, b) for k, a in enumerate(axes[0]) for b in axes[1][:: -1 if k % 2 else 1]]
    stop = stop or Stop()
    if executor is None:
        for values in grid:
            if stop.is_set():
                return
            point = solve_at(instance, parameters, values, time_limit, start, stop)
            start = point.result or start
            yield point
        return

    shared_stop = stop if isinstance(executor, ThreadPoolExecutor) else None  # it cannot cross to a process
    running: dict[Future[Point], Iterator[tuple[Number, ...]]] = {}

    def go_on(stretch: Iterator[tuple[Number, ...]], start: Result | None) -> None:
        if not stop.is_set() and (values := next(stretch, None)) is not None:
            running[executor.submit(solve_at, instance, parameters, values, time_limit, start, shared_stop)] = stretch

    # A schedule also keeps every larger budget, so in one stretch the values never rise.
    length = len(grid) if parameters == [PREEMPTIONS] else math.ceil(len(grid) / (os.cpu_count() or 1))
    for first in range(0, len(grid), length):
        go_on(iter(grid[first : first + length]), start)
    while running:
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            go_on(running.pop(future), future.result().result)
            yield future.result()


def point_rows(parameters: Iterable[object], found: Iterable[Point]) -> list[Sequence[Any]]:
    rows: list[Sequence[Any]] = [(*map(str, parameters), "objective", "lower_bound", "status", "seconds", "note")]
    for values, result, reason in sorted(found, key=lambda point: point.values):
        cells = (
            (result.objective, result.lower_bound, result.status, result.seconds)
            if result
            else (None, None, "infeasible", None)
        )
        rows.append((*values, *cells, reason))
    return rows


def point_table(
    instance: Instance, parameters: Sequence[Parameter], titles: Iterable[object], found: Sequence[Point]
) -> "pd.DataFrame":
    """`attrs["resolution"]` is the first parameter's, if all its values are multiples of that."""
    import pandas as pd

    header, *rows = point_rows(titles, found)
    table = pd.DataFrame(rows, columns=list(header)).astype(
        dict.fromkeys(("objective", "lower_bound", "seconds"), float)
    )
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
    chosen = {
        parameter(instance, name): [finite(v, f"A value of {name}") for v in values] for name, values in ranges.items()
    }
    if len(chosen) < len(ranges):
        raise InputError("Both ranges vary the same parameter.")
    found = []
    for point in points(instance, chosen, executor, time_limit, stop):
        found.append(point)
        if on_point:
            on_point(point)
    return point_table(instance, list(chosen), ranges, found)
