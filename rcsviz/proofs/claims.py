"""Holds what a result says about its run against its own schedule and bound."""

import math
from collections.abc import Iterator
from itertools import pairwise

from rcsviz.model import InputError, Result
from rcsviz.model.errors import quoted
from rcsviz.model.tolerances import LP_NOISE, OPTIMALITY_TOLERANCE
from rcsviz.model.trace import Probe, TraceRow
from rcsviz.oracles import catalog
from rcsviz.oracles.offer import NotApplicableError
from rcsviz.problem.program import Problem
from rcsviz.rules import play

_LENIENT = 1 + 2 * OPTIMALITY_TOLERANCE  # both sides of a comparison may be off
_WITH_TINY_TASKS = 1 + 1e-4  # those too short to place late run first, one by one
_LARGEST_RATIO_ASKED = 1e9  # for more, a scheme's δ would round to 1
_OF_THE_PAPER = ("oracle", "epsilon", "guarantee", "raw_objective")
_WITHOUT_IMPROVE = {"exact": "The exact method", "rule": "A rule"}


def claim_faults(result: Result, problem: Problem) -> Iterator[str]:
    for field in ("lower_bound", "seconds", "iterations", "guarantee", "raw_objective"):
        number = getattr(result, field)
        if number is not None and not 0 <= number < math.inf:
            yield f"'{field}' is {number}; it must be a number from 0 up."
    if result.checked_bound is not None:
        may_rest_on_a_search = not result.instance.mix_is_schedule or result.is_limited
        if not (may_rest_on_a_search and 0 <= result.checked_bound <= result.lower_bound):
            yield "Only a project or a budget has a checked bound, and that lies between 0 and the lower bound."
    if result.status not in ("optimal", "approximate", "stopped"):
        yield f"There is no status {quoted(result.status)}."
    yield from _method_faults(result, problem)
    yield from _probe_faults(result, problem)
    yield from _trace_faults(result, problem)


def _method_faults(result: Result, problem: Problem) -> Iterator[str]:
    if result.method == "rule":
        yield from _rule_faults(result)
    elif result.rule is not None or result.order:
        yield "Only the method 'rule' has a rule and an order."
    if result.method == "paper":
        yield from _paper_faults(result, problem)
    elif result.method in _WITHOUT_IMPROVE:
        for field in _OF_THE_PAPER:
            if getattr(result, field) is not None:
                yield f"{_WITHOUT_IMPROVE[result.method]} has no '{field}'."
                return
    else:
        yield f"There is no method {quoted(result.method)}."


def _rule_faults(result: Result) -> Iterator[str]:
    """A rule's guarantee is not saved, but follows from its name. So the rule must really reach the value."""
    try:
        reached = play(result.instance, result.rule or "", result.order).objective
    except InputError as error:
        yield str(error)
        return
    if not math.isclose(reached, result.objective, rel_tol=OPTIMALITY_TOLERANCE):
        yield f"The rule {quoted(result.rule)} reaches {reached}, not {result.objective}."


def _paper_faults(result: Result, problem: Problem) -> Iterator[str]:
    oracle, epsilon, guarantee, raw = result.oracle, result.epsilon, result.guarantee, result.raw_objective
    if oracle is not None and oracle not in catalog.ORACLES:
        yield f"There is no oracle {quoted(oracle)}."
        return
    if epsilon is not None and not 0 < epsilon < 1:
        yield f"ε must be between 0 and 1, not {epsilon}."
        return
    if raw is not None and raw * _LENIENT < result.lower_bound:
        yield f"Improve cannot have reached {raw}: that is below the lower bound."
    if guarantee is None or not math.isfinite(guarantee):
        return
    if oracle is None or epsilon is None or raw is None:
        yield "A guarantee needs the oracle, ε and the raw objective that it speaks of."
        return
    if result.status == "stopped":
        yield "A stopped run has no guarantee."
    try:
        claimed_ratio = min(guarantee / (1 + epsilon), _LARGEST_RATIO_ASKED)
        least = catalog.least_ratio(oracle, problem, claimed_ratio) * (1 + epsilon)
        if guarantee * (1 + LP_NOISE) < least:
            yield f"The guarantee {guarantee} is below c(1 + ε), which is at least {least:.6g} for this oracle and ε."
    except NotApplicableError as reason:
        yield f"The oracle {quoted(oracle)} does not apply. {reason}"
    # A run ends only once its prices prove its ratio, so a bound that is only stated does not count.
    proved = result.lower_bound if result.checked_bound is None else result.checked_bound
    if raw > guarantee * proved * _LENIENT:
        yield f"The raw objective {raw} is more than the guarantee {guarantee} times the proved lower bound."
    if result.instance.mix_is_schedule and result.objective > raw * _WITH_TINY_TASKS:
        yield f"The reduction never lengthens a schedule, yet the raw objective {raw} is below the objective."


def _lowest_value(result: Result, problem: Problem) -> float:
    """The solvers leave tasks without work out, so their values can be below a bound that rests on one."""
    return result.lower_bound if result.lower_bound > problem.idle_bound else 0.0


def _probe_faults(result: Result, problem: Problem) -> Iterator[str]:
    if result.probes and result.method != "paper":
        yield "Only the paper's method has probes."
    lowest = _lowest_value(result, problem)
    for number, probe in enumerate(result.probes, 1):
        if fault := _probe_fault(probe, result.objective, lowest):
            yield f"Probe {number}: {fault}."


def _probe_fault(probe: Probe, objective: float, lowest: float) -> str | None:
    low, high, trial, lam, accepted = probe
    if not (0 < low <= min(trial, objective) * _LENIENT and trial <= high * _LENIENT):
        return "its bracket does not hold its trial, or starts above the objective"
    if not lam > 0 or (not accepted and trial > objective * _LENIENT):
        return "its λ is not positive, or it rules out a length that the schedule meets"
    if lam * lowest > trial * _LENIENT:
        return "its λ would give a schedule below the lower bound"
    return None


def _trace_faults(result: Result, problem: Problem) -> Iterator[str]:
    for before, row in pairwise(result.trace):
        if row.iteration <= before.iteration or row.seconds < before.seconds or row.phase < before.phase:
            yield f"The trace runs backwards at iteration {row.iteration}."
    lowest = _lowest_value(result, problem)
    for row in result.trace:
        if fault := _row_fault(row, result, lowest):
            yield f"The trace's iteration {row.iteration} {fault}."


def _row_fault(row: TraceRow, result: Result, lowest: float) -> str | None:
    """A row has NaN for what its method lacks, and that passes."""
    if not (0 <= row.iteration <= result.iterations and 0 <= row.seconds <= result.seconds):
        return "lies outside the run's iterations or seconds"
    if row.lower_bound > result.objective * _LENIENT:
        return "has a lower bound above the objective"
    if row.upper_bound * _LENIENT < lowest:
        return "has a value below the lower bound"
    is_t_too_small = 5 * row.t * _LENIENT < (result.epsilon or 0)
    if abs(row.v) > 1 or row.theta > row.lam or row.tau < 0 or row.tau > 1 or is_t_too_small:
        return "has a v, θ, τ or t that Improve cannot have"
    return None
