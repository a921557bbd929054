"""`solve`: from an instance to a verified result."""

import math
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from rcsviz.compiled.highs import releasing_workers
from rcsviz.compiled.stop import Stop, stopping_after
from rcsviz.model import InputError, Instance, Result
from rcsviz.model.recording import Frame
from rcsviz.oracles import catalog
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Problem
from rcsviz.proofs.certificate import unit_prices
from rcsviz.proofs.exact_fractions import confirmed_optimum
from rcsviz.schedule.lag_results import as_solved
from rcsviz.schedule.tuning import FINISHING
from rcsviz.solvers.by_rule import solve_by_rule
from rcsviz.solvers.closeness.method import Closeness
from rcsviz.solvers.closeness.tuning import SHARE_OF_THE_TIME
from rcsviz.solvers.interim import Interim
from rcsviz.solvers.monitor import Monitor, Progress
from rcsviz.solvers.paper.method import offers_for
from rcsviz.solvers.projects.method import USUAL_SECONDS
from rcsviz.solvers.results import Checked, results_of, status_of
from rcsviz.solvers.search import Search
from rcsviz.solvers.settings import Settings, method_and_rule
from rcsviz.solvers.strategies import TABLE
from rcsviz.solvers.warm_up import ready_for


def solve(
    instance: Instance,
    method: str = "exact",
    *,
    start: Result | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: Stop | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    polish: bool = True,
    max_preemptions: int | None = None,
    epsilon: float = 0.1,
    oracle: str = "exact",
    oracle_accuracy: float = 0.3,
    step: str = "line-search",
    scaling: bool = True,
    stop_on_gap: bool = False,
    binary_search: bool = False,
    rule: str | None = None,
    order: Iterable[str] = (),
) -> Result:
    """Find a schedule or colouring, with a lower bound and the prices that prove it.

    Args:
        instance: Tasks or a graph, as `read` returns them.
        method: "exact" proves the optimum. "paper" runs Algorithm Improve.
        start: An earlier result, also of a changed instance. The exact method continues from what still fits, and
            among its best schedules seeks one that leaves the most work at its time and on its machines.
        on_progress: Called about ten times a second with the `trace` so far and the share that is `done`.
        stop: Call its `set()` from any thread to end the run with its best schedule.
        time_limit: Seconds until the result is due. A project or a budget gets 60 unless told otherwise.
        seed: For all random choices. A run repeats exactly unless `stop` or the clock ends some part of it. A time
            limit can do that even to a run that is not `stopped`, since a budget's bound and a large project's get
            only a share of the time. With `time_limit=math.inf`, or where there is no limit, the clock never does.
        polish: Search for fewer preemptions, and confirm the optimum as a fraction.
        max_preemptions: At most this many in all; 0 forbids them. The bound then holds for that budget.
        epsilon: The error allowed, ε. This and the next six apply to the method "paper" only.
        oracle: "exact", "greedy", "fptas", "ptas", "lp-rounding", "randomized-rounding" or "large-capacity".
        oracle_accuracy: The error δ of "fptas", "ptas" and "large-capacity".
        step: "line-search", or "paper" for the paper's step length τ.
        scaling: Run in phases that halve ε.
        stop_on_gap: End as soon as the lower bound certifies the ratio.
        binary_search: Search on the length r, as the paper does.
        rule: A classical rule in place of a method: "list", "longest-first", "critical-path", "wrap-around",
            "largest-delivery" or "dsatur". It always runs to its end, and its bound is only a quick one.
        order: The names with which the rule's list begins. The others follow as in the instance.

    Returns:
        A result whose schedule has passed the verifier. Should the best one found not pass, it is the best that
        does, and the instance's `notices` say so.

    Raises:
        InputError: A setting is out of range, or the oracle, the rule or the budget does not apply to the instance.

    Example:
        >>> from rcsviz import examples
        >>> solve(examples.petersen()).fraction
        Fraction(5, 2)
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve() takes an instance, not a {type(instance).__name__}. Pass it to read() first.")
    settings = Settings(
        **method_and_rule(method, rule, order),
        time_limit=time_limit,
        seed=seed,
        polish=polish,
        epsilon=epsilon,
        oracle=oracle,
        oracle_accuracy=oracle_accuracy,
        step=step,
        scaling=scaling,
        stop_on_gap=stop_on_gap,
        binary_search=binary_search,
        max_preemptions=max_preemptions,
    )
    return run(instance, settings, start=start, stop=stop, on_progress=on_progress)


@releasing_workers()
def run(
    instance: Instance,
    settings: Settings,
    *,
    start: Result | None = None,
    stop: Stop | None = None,
    free: Result | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    frames: list[Frame] | None = None,
    interim: Interim | None = None,
) -> Result:
    """`free` is a checked result for this very instance without a budget. It saves finding the bound again.
    With a list of `frames`, the run adds to it as it goes, and its result keeps them."""
    began = time.perf_counter()
    if refusal := settings.refusal(instance):
        raise InputError(refusal)
    if settings.method == "rule":
        return solve_by_rule(instance, settings.rule, settings.order, max_preemptions=settings.max_preemptions)
    stop = stop or Stop()
    problem = formulate(instance)
    offers = offers_for(problem, settings)
    gets_usual_limit = settings.time_limit is None and _may_never_end(problem, settings)
    if gets_usual_limit:
        settings = replace(settings, time_limit=USUAL_SECONDS)
    spent = time.perf_counter() - began

    with ready_for(problem, settings, offers):  # loading compiled code does not count
        monitor = Monitor(stop.child(), settings.time_limit, on_progress, spent)
        monitor.frames = frames
        search = Search(problem, settings, TABLE, monitor, offers)
        monitor.usual_scene = search.best_frame
        if interim and problem.relaxes is None and not settings.limits(instance):
            interim.watch(search, instance)
        closeness = None
        if start and problem.rows and Closeness.is_wanted(instance, start, settings):
            closeness = Closeness(instance, problem, start, monitor.deadline)
        search.start = as_solved(start) if start else None
        search.free = as_solved(free) if free else None
        with _on_time(search, stays_close=closeness is not None):
            if closeness and closeness.repaired:
                search.start = as_solved(closeness.repaired)
            result = _verified_result(search, instance)
            if closeness:
                result = closeness.closest(
                    result, partial(run, settings=Settings(seed=settings.seed), stop=monitor.deadline)
                )
            if settings.polish:
                result = _with_fraction(result, problem, monitor.stop)

    if interim:
        interim.forget()
    timed_out = result.status == "stopped" and not stop.is_set()
    result = _with_notices(result, search, was_cut_short=gets_usual_limit and timed_out)
    return replace(result, seconds=monitor.seconds, strategies=tuple(search.log.strategies), frames=frames or ())


def _may_never_end(problem: Problem, settings: Settings) -> bool:
    return problem.order is not None or settings.limits(problem.instance)


@contextmanager
def _on_time(search: Search, *, stays_close: bool) -> Iterator[None]:
    """The search is stopped so much before the time limit that its schedule can be finished by then."""
    problem, settings, monitor = search.problem, search.settings, search.monitor
    processors = int(problem.width[problem.fastest].sum())
    finishing = FINISHING.seconds_per_task * problem.rows + FINISHING.seconds_per_processor * processors
    if len(search.offers) > 1:  # a large run of the paper's method, which reduces its mix first
        finishing += 2 * settings.paper_tuning.grace
    if settings.time_limit and _may_never_end(problem, settings):
        after_a_search = min(FINISHING.seconds_per_searched_task * problem.rows, 1.0, settings.time_limit / 5)
        finishing = max(finishing, after_a_search)
    spent, finishing = monitor.seconds, min(finishing, FINISHING.most_seconds)
    if stays_close and settings.time_limit and math.isfinite(settings.time_limit):
        finishing += SHARE_OF_THE_TIME * settings.time_limit
    with (
        stopping_after(settings.time_limit, monitor.stop, spent + finishing),
        stopping_after(settings.time_limit, monitor.deadline, spent),
    ):
        yield


def _verified_result(search: Search, instance: Instance) -> Result:
    """The best one that passes the last check."""
    results = results_of(search, instance)
    result, fault = next(results)
    if fault and search.problem.rounded:
        results = _with_demands_rounded_up(search, instance, result)
        result, fault = next(results)
    while fault:
        search.log.faults.append(fault)
        fallback = next(results, None)
        if fallback is None:
            raise RuntimeError(f"rcsviz found no schedule that passes its own check, which is a bug: {fault}")
        result, fault = fallback
    return result


def _with_demands_rounded_up(search: Search, instance: Instance, loose: Result) -> Iterator[Checked]:
    """Demands rounded down let a set through that is over by less than one part in 10^18. Their bound stands."""
    tighter = formulate(instance, round_up=True)
    offers = offers_for(tighter, search.settings)
    again = replace(search, problem=tighter, offers=offers, start=None, free=None)
    for strict, fault in results_of(again, instance):
        result = replace(
            strict,
            status=status_of(strict.objective, loose.lower_bound, strict.status != "stopped"),
            lower_bound=loose.lower_bound,
            prices=loose.prices,
            lag_prices=loose.lag_prices,
            branching=loose.branching,
            checked_bound=loose.checked_bound,
            guarantee=None,
        )
        yield Checked(result, fault)


def _with_fraction(result: Result, problem: Problem, stop: Stop) -> Result:
    if result.status != "optimal" or result.checked_bound is not None or stop.is_set():
        return result
    solved = as_solved(result)  # by the very path that `verify` takes
    fraction = confirmed_optimum(problem, solved, unit_prices(problem, solved), catalog.pricer(problem, stop))
    if fraction is None:
        return result
    return replace(result, fraction=fraction, lower_bound=min(result.objective, float(fraction)))


def _with_notices(result: Result, search: Search, *, was_cut_short: bool) -> Result:
    instance = result.instance
    notices = []
    if search.log.faults:
        notices.append(
            "A schedule or bound failed rcsviz's own check and was set aside, which is a bug. "
            f"This result is the best that passed. The fault: {search.log.faults[0]}"
        )
    if was_cut_short:
        notices.append(
            f"With no time limit given, the search ended after {USUAL_SECONDS} s. A longer one may close the gap."
        )
    if instance.overlaps and result.status == "approximate" and result.method == "exact":
        notices.append(
            "With links other than finish to start, or leads, the bound may be out of any schedule's reach: for "
            "one, it lets a task count as started after an instant's work."
        )
    if search.settings.limits(instance) and instance.network != "complete":
        notices.append(
            f"On a {instance.network}, a task may move to other processors without a pause. That is no preemption."
        )
    if not notices:
        return result
    return replace(result, instance=replace(instance, notices=tuple(dict.fromkeys([*instance.notices, *notices]))))
