"""A classical rule's schedule as a result: checked, and with a bound that takes only a moment to find."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcsviz.compiled.stop import Stop
from rcsviz.model import InputError, Instance, Result
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural
from rcsviz.model.result import end_times
from rcsviz.model.verify import schedule_faults
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Problem
from rcsviz.proofs import dated_bounds, project_bounds
from rcsviz.proofs.bounds import Bound, area_prices, simple_bound
from rcsviz.rules import play
from rcsviz.schedule.lag_results import as_given, as_solved
from rcsviz.solvers.results import status_of


def solve_by_rule(
    instance: Instance, rule: str, order: Sequence[str] = (), *, max_preemptions: int | None = None
) -> Result:
    began = time.perf_counter()
    played = play(instance, rule, order)
    result = Result(
        instance=instance,
        method="rule",
        rule=rule,
        order=tuple(order),
        status="approximate",
        objective=played.objective,
        lower_bound=0.0,
        pieces=played.pieces,
        iterations=len(played.decisions),
        decisions=tuple(decision.sentence for decision in played.decisions),
        max_preemptions=None if max_preemptions is None else int(max_preemptions),
    )
    if max_preemptions is not None and result.preemptions > max_preemptions:
        raise InputError(
            f"The rule {quoted(rule)} makes {plural(result.preemptions, 'preemption')} here, and cannot keep to "
            f"{max_preemptions}. Use the exact method for a budget."
        )
    # Lags are priced as tasks of their own. Carrying the bound back may renumber machines, so the pieces are kept.
    result = replace(as_given(_with_bound(as_solved(result)), instance), pieces=played.pieces)
    if fault := next(schedule_faults(result), None):
        raise RuntimeError(f"The rule {quoted(rule)} failed rcsviz's own check, which is a bug: {fault}")
    return replace(result, seconds=time.perf_counter() - began)


def _with_bound(result: Result) -> Result:
    problem = formulate(result.instance)
    value, prices = problem.idle_bound, {}
    if problem.rows and (bound := _quick_bound(problem, result)).value >= value:
        names = [result.instance.names[task] for task in problem.task.tolist()]
        value, prices = bound.value, dict(zip(names, (bound.prices * problem.work).tolist(), strict=True))
    value = min(value, result.objective)  # by rounding, it may be a little above
    return replace(result, lower_bound=value, prices=prices, status=status_of(result.objective, value, finished=True))


def _quick_bound(problem: Problem, result: Result) -> Bound:
    stop = Stop()
    if problem.order is not None:
        bound = project_bounds.opening_bound(problem, stop)
    elif problem.has_dates:
        bound = dated_bounds.opening_bound(problem, math.inf, stop)
    else:
        return simple_bound(problem, stop)
    return bound.better(_behind_the_last_task(problem, result)) if problem.knapsack.dimensions == 1 else bound


def _behind_the_last_task(problem: Problem, result: Result) -> Bound:
    """The work that is at least as urgent as the task that sets the value. On one machine, it proves Jackson's rule."""
    heads, tails = problem.heads_and_tails
    ends = end_times(result.instance, result.pieces)
    tail = tails[np.argmax([ends[result.instance.names[task]] for task in problem.task.tolist()] + tails)]
    urgent = replace(problem, release=heads, delivery=np.where(tails >= tail, tail, 0.0))
    return dated_bounds.late_bound(urgent, area_prices(problem)[:, 0])
