"""A result for an instance with lags, and the same for the solvers' instance, in which they are tasks.

Both directions leave a result without lags as it is.
"""

from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from rcsviz.model import Instance, Piece, ResourceInstance, Result, Task
from rcsviz.model.result import end_times, finish_times
from rcsviz.model.tolerances import ROUNDING, SAME
from rcsviz.problem.lag_rows import lag_rows, with_lag_rows
from rcsviz.problem.task_parts import relaxed
from rcsviz.schedule.lanes import lanes_for


def as_given(solved: Result, instance: Instance) -> Result:
    """The result for `instance`, from one for `with_lag_rows(instance)` in whose pieces no task is cut into parts."""
    if not instance.lags:
        return solved
    names = set(instance.names)
    pieces = on_lanes(instance, [piece for piece in solved.pieces if piece.task in names])
    lag_prices = [solved.prices.get(name, 0.0) for name in added_rows(instance, solved.instance)]
    # The solver may have left a row later than it need be, and with it a milestone at the end.
    objective = max(finish_times(instance, pieces).values())
    lower_bound, status = solved.lower_bound, solved.status
    if objective <= lower_bound * SAME and lower_bound <= objective * SAME:
        lower_bound, status = min(lower_bound, objective), "optimal"
    return replace(
        solved,
        instance=replace(instance, notices=solved.instance.notices),
        objective=objective,
        lower_bound=lower_bound,
        status=status,
        pieces=tuple(pieces),
        prices={name: price for name, price in solved.prices.items() if name in names},
        lag_prices=tuple(lag_prices),
    )


def as_solved(result: Result) -> Result:
    """The result for `with_lag_rows` of its instance. Each lag runs as early as it can."""
    instance = result.instance
    if not instance.lags:
        return result
    solved = with_lag_rows(instance)
    prices = dict(result.prices) | dict(zip(added_rows(instance, solved), result.lag_prices, strict=False))
    return replace(
        result, instance=solved, pieces=with_lag_pieces(instance, result.pieces), prices=prices, lag_prices=()
    )


def added_rows(instance: Instance, solved: Instance) -> list[str]:
    """Those that `Result.lag_prices` are for."""
    rows = list(zip(solved.names, solved.run_times, strict=True))
    return [name for name, times in rows[len(instance.names) :] if times]


def on_lanes(instance: Instance, pieces: list[Piece]) -> list[Piece]:
    if not instance.lanes:
        return pieces
    return [piece._replace(machines=lanes) for piece, lanes in zip(pieces, lanes_for(pieces), strict=True)]


def with_lag_pieces(instance: Instance, given: Sequence[Piece]) -> tuple[Piece, ...]:
    """The schedule for `with_lag_rows(instance)`."""
    pieces = [piece._replace(machines=None) for piece in given]
    if isinstance(instance, ResourceInstance) and instance.overlaps:
        instance, parts = relaxed(instance)
        pieces = list(_cut(pieces, parts))
    ends = end_times(instance, pieces)
    events = sorted({time for piece in pieces for time in (piece.start, piece.end)})
    for row in lag_rows(instance):
        start = max(ends[first] for first in row.firsts)
        pieces.append(Piece(row.name, _at_event(start, events), _at_event(start + row.length, events)))
    return tuple(sorted(pieces, key=lambda piece: piece.start))


def _cut(pieces: Sequence[Piece], parts: Mapping[str, list[Task]]) -> Iterator[Piece]:
    done = dict.fromkeys(parts, 0.0)
    for task, start, end, _ in sorted(pieces, key=lambda piece: piece.start):
        reached = start - done.get(task, 0.0)
        for part in parts.get(task, ()):
            opens, closes = max(start, reached), min(end, reached + part.duration)
            if closes - opens > ROUNDING * end:
                yield Piece(part.name, opens, closes)
            reached += part.duration
        done[task] = done.get(task, 0.0) + end - start


def _at_event(time: float, events: list[float]) -> float:
    """The start or end of a piece that differs from `time` only by rounding, or else `time` itself."""
    place = bisect_left(events, time * (1 - ROUNDING))
    if place < len(events) and events[place] <= time * (1 + ROUNDING):
        return events[place]
    return time
