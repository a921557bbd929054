"""`solve`: from an instance to a verified result."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from rcsviz.compiled.highs import releasing_workers
from rcsviz.compiled.stop import Stop, stopping_after
from rcsviz.model import InputError, Instance, Result
from rcsviz.model.result import finish_times
from rcsviz.model.tolerances import SAME
from rcsviz.model.verify import schedule_faults
from rcsviz.oracles import catalog
from rcsviz.oracles.offer import Offer
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Problem
from rcsviz.proofs.bounds import Bound
from rcsviz.proofs.certificate import unit_prices
from rcsviz.proofs.exact_fractions import confirmed_optimum
from rcsviz.schedule import finish
from rcsviz.schedule.lists import shelves
from rcsviz.schedule.place import TooManyMovesError
from rcsviz.solvers.budget import method as budget
from rcsviz.solvers.exact.method import solve_exactly
from rcsviz.solvers.exact.warm_start import warm_start
from rcsviz.solvers.monitor import Monitor, Progress, Sketch
from rcsviz.solvers.outcome import Outcome
from rcsviz.solvers.paper.method import GRACE, PaperRun, Watcher, offers_for
from rcsviz.solvers.projects.method import USUAL_SECONDS, ProjectSearch
from rcsviz.solvers.projects.paper import ProjectPaperRun
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.warm_up import ready_for

_SECONDS_PER_TASK, _SECONDS_PER_PROCESSOR = 4e-4, 1e-6  # kept back from a time limit, to finish the schedule
_SECONDS_AFTER_A_SEARCH = 2e-3  # per task of a project or a budget, whose searches mostly run to the limit
_MOST_KEPT_BACK = 5.0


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
) -> Result:
    """Find a schedule or colouring, with a lower bound and the prices that prove it.

    Args:
        instance: Tasks or a graph, as `read` returns them.
        method: "exact" proves the optimum. "paper" runs Algorithm Improve.
        start: An earlier result, also of a changed instance. The exact method continues from what still fits.
        on_progress: Called about ten times a second with the `trace` so far and the share that is `done`.
        stop: Call its `set()` from any thread to end the run with its best schedule.
        time_limit: Seconds until the result is due. A project or a budget gets 60 unless told otherwise.
        seed: For all random choices. A run that is not stopped repeats exactly.
        polish: Search for fewer preemptions, and confirm the optimum as a fraction.
        max_preemptions: At most this many in all; 0 forbids them. The bound then holds for that budget.
        epsilon: The error allowed, ε. This and all below apply to the method "paper" only.
        oracle: "exact", "greedy", "fptas", "ptas", "lp-rounding", "randomized-rounding" or "large-capacity".
        oracle_accuracy: The error δ of "fptas", "ptas" and "large-capacity".
        step: "line-search", or "paper" for the paper's step length τ.
        scaling: Run in phases that halve ε.
        stop_on_gap: End as soon as the lower bound certifies the ratio.
        binary_search: Search on the length r, as the paper does.

    Returns:
        A result whose schedule has passed the verifier.

    Raises:
        InputError: A setting is out of range, or the oracle or the budget does not apply to the instance.

    Example:
        >>> from rcsviz import examples
        >>> solve(examples.petersen()).fraction
        Fraction(5, 2)
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve() takes an instance, not a {type(instance).__name__}. Pass it to read() first.")
    settings = Settings(
        method=method,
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
    return run(instance, settings, start=start, on_progress=on_progress, stop=stop)


@releasing_workers()
def run(
    instance: Instance,
    settings: Settings,
    *,
    start: Result | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: Stop | None = None,
    watcher: Watcher | None = None,
    free: Result | None = None,
    sketches: list[Sketch] | None = None,
) -> Result:
    """`free` is a checked result for this very instance without a budget. It saves finding the bound again.
    The paper's method adds to `sketches` as it goes."""
    began = time.perf_counter()
    if refusal := settings.refusal(instance):
        raise InputError(refusal)
    problem = formulate(instance)
    offers, is_limited = _offers(problem, settings), settings.limits(instance)
    is_cut_short = (problem.order is not None or is_limited) and settings.time_limit is None
    settings = replace(settings, time_limit=USUAL_SECONDS) if is_cut_short else settings
    spent = time.perf_counter() - began
    prepared = ready_for(problem, settings, offers)
    monitor = Monitor(stop.child() if stop else Stop(), settings.time_limit, on_progress, spent)
    monitor.sketches = sketches
    finishing = float((_SECONDS_PER_TASK + _SECONDS_PER_PROCESSOR * problem.width[problem.fastest]).sum())
    finishing += 2 * GRACE * (len(offers) > 1)
    if (problem.order or is_limited) and settings.time_limit:
        finishing = max(finishing, min(_SECONDS_AFTER_A_SEARCH * problem.rows, 1.0, settings.time_limit / 5))
    with (
        prepared,
        stopping_after(settings.time_limit, monitor.stop, spent + min(finishing, _MOST_KEPT_BACK)),
        stopping_after(settings.time_limit, monitor.deadline, spent),
    ):
        result = _attempt(problem, offers, settings, monitor, start, watcher, free)
        fault = next(schedule_faults(result), None)
        if fault and problem.rounded:
            # Demands rounded down let a set through that is over by less than one part in 10^18.
            tighter = formulate(instance, round_up=True)
            strict = _attempt(tighter, _offers(tighter, settings), settings, monitor, None, None, None)
            status = _status(strict.objective, result.lower_bound, strict.status != "stopped")
            result = replace(
                strict,
                lower_bound=result.lower_bound,
                prices=result.prices,
                status=status,
                guarantee=None,
                branching=result.branching,
                checked_bound=result.checked_bound,
            )
            fault = next(schedule_faults(result), None)
        if fault:
            raise RuntimeError(f"rcsviz built a schedule that fails its own check, which is a bug: {fault}")
        fraction = _fraction(problem, result, monitor.stop) if settings.polish else None
    if fraction is not None:
        result = replace(result, fraction=fraction, lower_bound=min(result.objective, float(fraction)))
    notices = []
    if is_cut_short and result.status == "stopped" and not (stop and stop.is_set()):
        notices.append(
            f"With no time limit given, the search ended after {USUAL_SECONDS} s. A longer one may close the gap."
        )
    if is_limited and instance.network != "complete":
        notices.append(
            f"On a {instance.network}, a task may move to other processors without a pause. That is no preemption."
        )
    if notices:
        result = replace(
            result, instance=replace(instance, notices=tuple(dict.fromkeys([*instance.notices, *notices])))
        )
    return replace(result, seconds=monitor.seconds)


def _without_limits(
    problem: Problem, seed: int, start: Result | None, free: Result | None, monitor: Monitor
) -> Outcome:
    if free:
        bound = Bound(free.lower_bound, unit_prices(problem, free))
        return Outcome(
            warm_start(problem, free).sketch, bound, True, branching=free.branching, checked_bound=free.checked_bound
        )
    if problem.order:
        return ProjectSearch(problem, monitor, seed).solve(start)
    return solve_exactly(problem, monitor, seed, warm_start(problem, start) if start else None)


def _offers(problem: Problem, settings: Settings) -> list[Offer]:
    return offers_for(problem, settings) if settings.method == "paper" else []


def _attempt(
    problem: Problem,
    offers: Sequence[Offer],
    settings: Settings,
    monitor: Monitor,
    start: Result | None,
    watcher: Watcher | None,
    free: Result | None,
) -> Result:
    instance, paper = problem.instance, settings.method == "paper"
    idle = problem.idle_bound
    result = Result(
        instance=instance,
        method=settings.method,
        status="optimal",
        objective=idle,
        lower_bound=idle,
        pieces=(),
        max_preemptions=None if settings.max_preemptions is None else int(settings.max_preemptions),
    )
    if paper:
        guarantee = offers[-1].ratio * (1 + settings.epsilon)
        result = replace(
            result, oracle=settings.oracle, epsilon=settings.epsilon, guarantee=guarantee, raw_objective=idle
        )
    if not problem.rows:
        return result
    outcome: Outcome
    is_limited = settings.limits(instance)
    if paper:
        outcome = (ProjectPaperRun if problem.order else PaperRun)(problem, offers, settings, monitor, watcher).solve()
    elif is_limited:
        search = budget.BudgetSearch(problem, settings.max_preemptions, monitor, settings.seed)
        outcome = search.solve(partial(_without_limits, problem, settings.seed, start, free), start)
    else:
        outcome = _without_limits(problem, settings.seed, start, None, monitor)
    try:
        pieces = finish.finished(problem, outcome.spans, float(settings.polish), monitor.deadline, stay_put=is_limited)
    except TooManyMovesError:
        outcome = Outcome(
            shelves(problem, instance.lanes or 0), outcome.bound, False, checked_bound=outcome.checked_bound
        )
        pieces = finish.finished(problem, outcome.spans, 0.0, Stop())
    objective = max(finish_times(instance, pieces).values())
    lower = max(idle, outcome.bound.value)
    if objective < lower <= objective * SAME:  # rounding; any more is left for the verifier
        lower = objective
    prices = outcome.bound.prices * problem.work * (outcome.bound.value >= idle)
    return replace(
        result,
        status=_status(objective, lower, outcome.finished),
        objective=objective,
        lower_bound=lower,
        pieces=pieces,
        prices={
            instance.names[task]: price for task, price in zip(problem.task.tolist(), prices.tolist(), strict=True)
        },
        iterations=monitor.iterations,
        oracle_calls=monitor.oracle_calls,
        guarantee=outcome.guarantee,
        raw_objective=None if outcome.raw_objective is None else max(idle, outcome.raw_objective),
        trace=monitor.trace,
        probes=outcome.probes,
        branching=outcome.branching,
        checked_bound=outcome.checked_bound,
    )


def _status(objective: float, lower: float, finished: bool) -> str:
    if objective <= lower * SAME:
        return "optimal"
    return "approximate" if finished else "stopped"


def _fraction(problem: Problem, result: Result, stop: Stop) -> Fraction | None:
    if result.status != "optimal" or result.checked_bound is not None or stop.is_set():
        return None
    return confirmed_optimum(problem, result, unit_prices(problem, result), catalog.pricer(problem, stop))
