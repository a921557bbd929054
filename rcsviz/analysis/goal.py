"""The least supply that meets a target, and what a little more of each supply buys."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from rcsviz.analysis.parameters import parameter
from rcsviz.analysis.sweeps import Point, point_rows, points
from rcsviz.compiled.stop import Stop
from rcsviz.model import InputError, Instance, Result, limits
from rcsviz.model.numbers import Number, amount, exact, finite
from rcsviz.model.parameter import PREEMPTIONS, SUPPLIES, Parameter
from rcsviz.model.tolerances import LP_NOISE, SAME
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run

if TYPE_CHECKING:
    import pandas as pd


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
    if supply == PREEMPTIONS:
        known = known or run(instance, Settings(time_limit=time_limit), stop=stop)
        step, least, most = Fraction(1), 0, known.preemptions
    else:
        step, least, most = instance.supply_range(supply)
    allowed = target * (1 + LP_NOISE)
    tried: list[Point] = []

    def solved_with(steps: int) -> Result | None:
        """None if it was stopped."""
        start = tried[-1].result if tried else known
        values = [finite(steps * step, "The supply")]
        tried.extend(points(instance, {supply: values}, executor, time_limit, stop, start))
        return None if stop and stop.is_set() else tried[-1].result

    best = known if supply == PREEMPTIONS else solved_with(most)
    if best is None:
        return Goal(None, None, False, tried)
    if best.objective > allowed:
        return Goal(None, best, best.lower_bound > allowed, tried)

    too_few, enough = least - 1, most
    stride = most
    if known and known.proved_bound > allowed:  # the answer is probably just above the present supply
        too_few = max(too_few, int(exact(supply.get(instance)) / step))
        stride = 1
    proved = True
    while enough - too_few > 1:
        middle = min((too_few + enough) // 2, too_few + stride)
        result = solved_with(middle)
        if result is None:
            proved = False
            break
        if result.objective <= allowed:
            enough, best = middle, result
        else:
            too_few = middle
            proved = result.lower_bound > allowed
            stride *= 4
    return Goal(finite(enough * step, "The supply"), best, proved, tried)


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
    """A sweep's header and row, with `proved` in place of the note."""
    header, row = point_rows([supply], [Point((goal.value or 0,), goal.result)])
    _, objective, lower_bound, status, seconds, _ = row
    if goal.value is None:
        status = "unreachable" if goal.proved else "stopped"
    return [(*header[:-1], "proved"), (goal.value, objective, lower_bound, status, seconds, goal.proved)]


class Margin(NamedTuple):
    supply: Parameter
    one_more_saves: float
    smallest_help: Number | None  # the least increase that shortens the schedule; None if none does
    then: float  # the objective after it
    proved: bool


def margin(base: Result, supply: Parameter, time_limit: float | None = None, stop: Stop | None = None) -> Margin:
    now = supply.get(base.instance)
    one_more = finite(min(exact(now) + 1, limits.LARGEST_NUMBER), "The supply")
    point = next(points(base.instance, {supply: [one_more]}, None, time_limit, stop, base), None)
    with_one_more = point.result if point else None
    saved = 0.0
    if with_one_more and with_one_more.objective * SAME < base.objective:
        saved = base.objective - with_one_more.objective

    goal = seek(base.instance, supply, base.objective / SAME, None, time_limit, stop, base)
    are_optimal = all(result and result.status == "optimal" for result in (base, with_one_more))
    proved = goal.proved and are_optimal
    if goal.value is None or goal.result is None or goal.value <= now:
        return Margin(supply, saved, None, base.objective, proved)
    return Margin(supply, saved, finite(exact(goal.value) - exact(now), "The supply"), goal.result.objective, proved)
