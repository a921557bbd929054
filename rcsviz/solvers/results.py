"""From a search to a result that has passed the verifier."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.stop import Stop
from rcsviz.model import Instance, Piece, Result
from rcsviz.model.result import finish_times
from rcsviz.model.tolerances import SAME
from rcsviz.model.verify import schedule_faults
from rcsviz.problem.program import Problem
from rcsviz.schedule import finish, serial
from rcsviz.schedule.lag_results import as_given
from rcsviz.schedule.lists import good_list_schedules, shelves
from rcsviz.schedule.place import TooManyMovesError
from rcsviz.schedule.spans import Span
from rcsviz.solvers.outcome import Outcome
from rcsviz.solvers.search import Search


class Checked(NamedTuple):
    result: Result
    fault: str | None


def results_of(search: Search, instance: Instance) -> Iterator[Checked]:
    """Runs the search. Yields the result for the caller's `instance`, and then ever plainer ones to fall back on."""
    if not search.problem.rows:
        yield _checked(_without_work(search), instance)
        return
    outcome = search.run()
    if outcome.pieces is not None:
        yield _checked(_with_claims(search, outcome, outcome.pieces), instance)
        return
    for spans, effort in _schedules(search):
        yield _checked(_result(search, outcome, spans, effort), instance)


def result_so_far(search: Search, instance: Instance) -> Result | None:
    """For another thread than the search's."""
    if not search.best.schedules:
        return None
    outcome = Outcome(search.best.spans, search.best.bound, finished=False)
    result, fault = _checked(_result(search, outcome, outcome.spans, 0.0), instance)
    return None if fault else replace(result, seconds=search.monitor.seconds)


def _checked(solved: Result, instance: Instance) -> Checked:
    result = as_given(solved, instance)
    return Checked(result, next(schedule_faults(result), None))


def status_of(objective: float, lower_bound: float, finished: bool) -> str:
    if objective <= lower_bound * SAME:
        return "optimal"
    return "approximate" if finished else "stopped"


def _schedules(search: Search) -> Iterator[tuple[Sequence[Span], float]]:
    """Each with the effort for polishing it. That may be what went wrong, so it is tried only once."""
    if search.settings.polish and search.best.schedules:
        yield search.best.spans, 1.0
    for spans in search.best.schedules:
        yield spans, 0.0
    yield _plain_schedule(search.problem, search.monitor.deadline), 0.0


def _plain_schedule(problem: Problem, stop: Stop) -> list[Span]:
    """The last resort. It never preempts, and so keeps any budget."""
    waiting = problem.instance.waiting
    if waiting is None:
        return good_list_schedules(problem, stop=stop)[0]
    return serial.serial_schedule(problem, serial.network_of(problem, preemptive=False), np.array(waiting.order))


def _without_work(search: Search) -> Result:
    """All that does not depend on a schedule, and the whole result if no task has work."""
    settings = search.settings
    idle = search.problem.idle_bound
    result = Result(
        instance=search.problem.instance,
        method=settings.method,
        status="optimal",
        objective=idle,
        lower_bound=idle,
        pieces=(),
        max_preemptions=None if settings.max_preemptions is None else int(settings.max_preemptions),
    )
    if settings.method != "paper":
        return result
    guarantee = search.offers[-1].ratio * (1 + settings.epsilon)
    return replace(result, oracle=settings.oracle, epsilon=settings.epsilon, guarantee=guarantee, raw_objective=idle)


def _result(search: Search, outcome: Outcome, spans: Sequence[Span], effort: float) -> Result:
    problem, monitor = search.problem, search.monitor
    instance = problem.instance
    try:
        pieces = finish.finished(problem, spans, effort, monitor.deadline, stay_put=search.settings.limits(instance))
    except TooManyMovesError:
        spans = shelves(problem, instance.lanes or 0)
        pieces = finish.finished(problem, spans, 0.0, Stop())
        outcome = replace(outcome, finished=False)
    if spans != outcome.spans:  # the guarantee speaks of the method's schedule only
        outcome = replace(outcome, guarantee=None, raw_objective=None)
    return _with_claims(search, outcome, pieces)


def _with_claims(search: Search, outcome: Outcome, pieces: tuple[Piece, ...]) -> Result:
    problem, monitor = search.problem, search.monitor
    idle = problem.idle_bound
    objective = max(finish_times(problem.relaxes or problem.instance, pieces).values())
    bound = search.best.bound_up_to(objective)
    trace = monitor.trace
    if outcome.bound.value > objective * SAME:
        search.log.faults.append(f"The bound {outcome.bound.value:g} is above a schedule's value.")
        outcome = Outcome(outcome.spans, bound, outcome.finished)
        trace = ()
    lower_bound = min(max(idle, bound.value), objective)  # by rounding, it may be a little above
    prices = bound.prices * problem.work if bound.value >= idle else np.zeros(problem.rows)
    names = [problem.instance.names[task] for task in problem.task.tolist()]
    return replace(
        _without_work(search),
        status=status_of(objective, lower_bound, outcome.finished),
        objective=objective,
        lower_bound=lower_bound,
        pieces=pieces,
        prices=dict(zip(names, prices.tolist(), strict=True)),
        iterations=monitor.iterations,
        oracle_calls=monitor.oracle_calls,
        guarantee=outcome.guarantee,
        raw_objective=None if outcome.raw_objective is None else max(idle, outcome.raw_objective),
        trace=trace,
        probes=outcome.probes,
        branching=outcome.branching,
        checked_bound=outcome.checked_bound,
    )
