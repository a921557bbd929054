"""What preemptions buy: the length against the budget, from none up to those of the free schedule."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from rcsviz.compiled.stop import Stop
from rcsviz.model import Result
from rcsviz.model.tolerances import SAME
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run

_ALL_UP_TO = 10
_SHARES = (0, 0.03, 0.07, 0.15, 0.25, 0.35, 0.5, 0.75)
_LITTLE = 0.02  # of the length


def budgets_below(most: int) -> list[int]:
    if most <= _ALL_UP_TO:
        return list(range(most))
    return sorted({1, *(round(share * most) for share in _SHARES)})


def within(
    free: Result, budget: int, seconds: float | None, stop: Stop | None = None, start: Result | None = None
) -> Result:
    """`free` gives the bound if the exact method made it without a budget, unless its file is unchecked."""
    settings = Settings(time_limit=seconds, max_preemptions=budget)
    gives_bound = free.max_preemptions is None and free.method == "exact" and not free.proof_unchecked
    return run(free.instance, settings, start=start, stop=stop, free=free if gives_bound else None)


def curve(
    free: Result, passes: tuple[float, ...], stop: Stop | None = None, known: Sequence[Result] = ()
) -> Iterator[list[Result]]:
    """The curve as it fills in, by rising budget. Each pass gives every point that is still open so many seconds."""
    found = {result.max_preemptions or 0: result for result in known}
    found[free.preemptions] = replace(free, max_preemptions=free.preemptions)
    yield list(found.values())
    for seconds in passes:
        for budget in budgets_below(free.preemptions):
            if stop and stop.is_set():
                return
            if budget not in found or found[budget].status == "stopped":
                start = _shortest(found, budget)
                found[budget] = within(free, budget, seconds, stop, start)
                found = {limit: _with_schedule(found[limit], _shortest(found, limit)) for limit in sorted(found)}
                yield list(found.values())


def _shortest(found: dict[int, Result], budget: int) -> Result | None:
    fitting = (result for result in found.values() if result.preemptions <= budget)
    return min(fitting, key=lambda result: result.objective, default=None)


def _with_schedule(result: Result, other: Result | None) -> Result:
    """A schedule keeps every larger budget too, which is why the curve never rises."""
    if other is None or other.objective >= result.objective:
        return result
    status = "optimal" if other.objective <= result.lower_bound * SAME else result.status
    return replace(result, pieces=other.pieces, objective=other.objective, status=status)


def bargain(free: Result, seconds: float, stop: Stop | None = None) -> Result | None:
    """A schedule with at most half the preemptions that is hardly longer, if a short search finds one."""
    for budget in sorted({0, free.preemptions // 5, free.preemptions // 2}):
        result = within(free, budget, seconds, stop)
        if result.objective <= free.objective * (1 + _LITTLE):
            return result
    return None
