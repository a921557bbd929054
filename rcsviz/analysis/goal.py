"""The least supply that meets a target, and what a little more of each supply buys."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from rcsviz.analysis.parameters import parameter
from rcsviz.analysis.sweeps import Point, point_rows, points
from rcsviz.compiled.stop import Stop
from rcsviz.model import InputError, Instance, Result
from rcsviz.model.numbers import Number, amount, exact, finite
from rcsviz.model.parameter import PREEMPTIONS, SUPPLIES, Parameter
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run

if TYPE_CHECKING:
    import pandas as pd

_MET = 1 + 1e-9


@dataclass(frozen=True)
class Goal:
    value: Number | None
    """The least supply found that meets the target. None if no amount does."""
    result: Result | None
    """The schedule at `value`; or, if there is none, with as much as the tasks can use."""
    proved: bool
    """Whether a lower bound rules out everything less."""
    tried: Sequence[Point]


def seek(
    instance: Instance,
    supply: Parameter,
    target: float,
    executor: Executor | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
    known: Result | None = None,
) -> Goal:
    """Bisection, since more supply never lengthens the optimum. `known` is a result for the instance as it is."""
    if supply.field not in SUPPLIES:
        raise InputError(
            f"Goal seek varies a capacity, the machines, the processors or the preemptions, not the {supply.label}."
        )
    tried: list[Point] = []
    if supply == PREEMPTIONS:
        known = known or run(instance, Settings(time_limit=time_limit), stop=stop)
        step, least, most = Fraction(1), 0, known.preemptions
    else:
        step, least, most = instance.supply_range(supply)

    def attempt(steps: int) -> Result | None:
        start = tried[-1].result if tried else known
        tried.extend(
            points(instance, {supply: [finite(_plain(steps * step), "The supply")]}, executor, time_limit, stop, start)
        )
        return None if stop and stop.is_set() else tried[-1].result

    best = known if supply == PREEMPTIONS else attempt(most)
    if best is None or best.objective > target * _MET:
        return Goal(None, best, best is not None and best.lower_bound > target * _MET, tried)
    low, high, proved, stride = least - 1, most, True, most
    if known and known.lower_bound > target * _MET:  # the answer is probably just above the present supply
        low, stride = max(low, int(exact(supply.get(instance)) / step)), 1
    while high - low > 1:
        middle = min((low + high) // 2, low + stride)
        result = attempt(middle)
        if result is None:
            proved = False
            break
        if result.objective <= target * _MET:
            high, best = middle, result
        else:
            low, proved, stride = middle, result.lower_bound > target * _MET, 4 * stride
    return Goal(_plain(high * step), best, proved, tried)


def _plain(value: Fraction) -> Number:
    return int(value) if value.denominator == 1 else float(value)


def goal_seek(
    instance: Instance,
    supply: str,
    target: float,
    *,
    executor: Executor | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
) -> "pd.DataFrame":
    """Find the least supply with which the objective meets a target.

    Args:
        instance: It stays as it is.
        supply: A resource's name, "machines", "processors" or "preemptions".
        target: The objective must be at most this.
        executor: A thread or process pool. Without one, a single core is used.
        time_limit: Seconds for each solve.
        stop: Ends the search with the least amount found so far.

    Returns:
        One row as in `sweep`, with `proved`: whether everything less is ruled out. If no amount meets the target,
        the status is "unreachable", and the objective is that with as much as the tasks can use.

    Example:
        >>> from rcsviz import examples
        >>> goal_seek(examples.sample("three_on_two"), "machines", 2.5).machines.tolist()
        [3]
    """
    import pandas as pd

    goal = seek(instance, parameter(instance, supply), amount(target, "The target"), executor, time_limit, stop)
    header, row = goal_rows(supply, goal)
    return pd.DataFrame([row], columns=list(header))


def goal_rows(supply: str, goal: Goal) -> list[Sequence[object]]:
    header, row = point_rows([supply], [Point((goal.value or 0,), goal.result)])
    if goal.value is None:
        row = (None, *row[1:3], "unreachable" if goal.proved else "stopped", *row[4:])
    return [(*header[:-1], "proved"), (*row[:-1], goal.proved)]


class Margin(NamedTuple):
    supply: Parameter
    one_more_saves: float
    smallest_help: Number | None  # the least increase that shortens the schedule; None if none does
    then: float  # the objective after it
    proved: bool


def margin(base: Result, supply: Parameter, time_limit: float | None = None, stop: Stop | None = None) -> Margin:
    instance = base.instance
    now = supply.get(instance)
    more = next(
        points(instance, {supply: [_plain(exact(now) + 1)]}, None, time_limit, stop, base), Point((), None)
    ).result
    goal = seek(instance, supply, base.objective * (1 - 1e-6), None, time_limit, stop, base)
    saved = base.objective - more.objective if more else 0.0
    helps = goal.value is not None and goal.value > now
    return Margin(
        supply,
        saved if saved > 1e-7 * base.objective else 0.0,
        _plain(exact(goal.value or 0) - exact(now)) if helps else None,
        goal.result.objective if goal.result and helps else base.objective,
        goal.proved and base.status == "optimal" and more is not None and more.status == "optimal",
    )
