"""A result for an instance with lags, and the same for the solvers' instance, in which they are tasks.

Both directions leave a result without lags as it is.
"""

from bisect import bisect_left
from dataclasses import replace

from rcsviz.model import Instance, Piece, Result
from rcsviz.model.result import end_times, finish_times
from rcsviz.model.tolerances import ROUNDING, SAME
from rcsviz.problem.lag_rows import lag_rows, with_lag_rows
from rcsviz.schedule.lanes import lanes_for


def as_given(solved: Result, instance: Instance) -> Result:
    """The result for `instance`, from one for `with_lag_rows(instance)`."""
    if not instance.lags:
        return solved
    names = set(instance.names)
    pieces = [piece for piece in solved.pieces if piece.task in names]
    if instance.lanes:
        pieces = [piece._replace(machines=lanes) for piece, lanes in zip(pieces, lanes_for(pieces), strict=True)]
    # A row's price goes to one of the lags that share it.
    by_link = {(row.firsts[0], row.seconds[0]): solved.prices.get(row.name, 0.0) for row in lag_rows(instance)}
    lag_prices = []
    for lag in instance.lags:
        link = lag.first, lag.second
        lag_prices.append(by_link.pop(link, 0.0) if lag.lag == instance.waits.get(link) else 0.0)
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
    by_link: dict[tuple[str, str], float] = {}
    for lag, price in zip(instance.lags, result.lag_prices, strict=False):
        by_link[lag.first, lag.second] = by_link.get((lag.first, lag.second), 0.0) + price
    ends = end_times(instance, result.pieces)
    events = sorted({time for piece in result.pieces for time in (piece.start, piece.end)})
    pieces = [piece._replace(machines=None) for piece in result.pieces]
    prices = dict(result.prices)
    for row in lag_rows(instance):
        start = max(ends[first] for first in row.firsts)
        pieces.append(Piece(row.name, _at_event(start, events), _at_event(start + row.length, events)))
        prices[row.name] = sum(by_link.get((first, second), 0.0) for first in row.firsts for second in row.seconds)
    pieces.sort(key=lambda piece: piece.start)
    return replace(result, instance=with_lag_rows(instance), pieces=tuple(pieces), prices=prices, lag_prices=())


def _at_event(time: float, events: list[float]) -> float:
    """The start or end of a piece that differs from `time` only by rounding, or else `time` itself."""
    place = bisect_left(events, time * (1 - ROUNDING))
    if place < len(events) and events[place] <= time * (1 + ROUNDING):
        return events[place]
    return time
