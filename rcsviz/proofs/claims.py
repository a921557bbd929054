"""Holds what a result says about its run against its own schedule and bound."""

import math
from collections.abc import Iterator
from itertools import pairwise

from rcsviz.model import Result
from rcsviz.model.errors import quoted
from rcsviz.oracles import catalog
from rcsviz.oracles.offer import NotApplicableError
from rcsviz.problem.program import Problem

_ROUNDING = 1 + 2e-6
_WITH_TINY_TASKS = 1 + 1e-4  # those too short to place late run first, one by one
_OF_THE_PAPER = ("oracle", "epsilon", "guarantee", "raw_objective")


def claim_faults(result: Result, problem: Problem) -> Iterator[str]:
    for field in ("lower_bound", "seconds", "iterations"):
        if not 0 <= getattr(result, field) < math.inf:
            yield f"'{field}' is {getattr(result, field)}; it must be a number from 0 up."
    if result.checked_bound is not None and (
        (problem.order is None and not result.is_limited) or not 0 <= result.checked_bound <= result.lower_bound
    ):
        yield "Only a project or a budget has a checked bound, and that lies between 0 and the lower bound."
    if result.status not in ("optimal", "approximate", "stopped"):
        yield f"There is no status {quoted(result.status)}."
    if result.method == "paper":
        yield from _paper_faults(result, problem)
    elif result.method != "exact":
        yield f"There is no method {quoted(result.method)}."
    elif stated := [field for field in _OF_THE_PAPER if getattr(result, field) is not None]:
        yield f"The exact method has no '{stated[0]}'."
    yield from _probe_faults(result, problem)
    yield from _trace_faults(result, problem)


def _paper_faults(result: Result, problem: Problem) -> Iterator[str]:
    oracle, epsilon, guarantee, raw = result.oracle, result.epsilon, result.guarantee, result.raw_objective
    if oracle is not None and oracle not in catalog.ORACLES:
        yield f"There is no oracle {quoted(oracle)}."
        return
    if epsilon is not None and not 0 < epsilon < 1:
        yield f"ε must be between 0 and 1, not {epsilon}."
        return
    if raw is not None and raw * _ROUNDING < result.lower_bound:
        yield f"Improve cannot have reached {raw}: that is below the lower bound."
    if guarantee is None:
        return
    if oracle is None or epsilon is None or raw is None:
        yield "A guarantee needs the oracle, ε and the raw objective that it speaks of."
        return
    if result.status == "stopped":
        yield "A stopped run has no guarantee."
    try:
        least = catalog.least_ratio(oracle, problem, guarantee / (1 + epsilon)) * (1 + epsilon)
        if guarantee * (1 + 1e-9) < least:
            yield f"The guarantee {guarantee} is below c(1 + ε), which is at least {least:.6g} for this oracle and ε."
    except NotApplicableError as reason:
        yield f"The oracle {quoted(oracle)} does not apply. {reason}"
    # A run ends only once its prices prove its ratio.
    if raw > guarantee * result.lower_bound * _ROUNDING:
        yield f"The raw objective {raw} is more than the guarantee {guarantee} times the lower bound."
    if problem.order is None and result.objective > raw * _WITH_TINY_TASKS:
        yield f"The reduction never lengthens a schedule, yet the raw objective {raw} is below the objective."


def _lowest_value(result: Result, problem: Problem) -> float:
    """The solvers leave tasks without work out, so their values can be below a bound that rests on one."""
    return result.lower_bound if result.lower_bound > problem.idle_bound else 0.0


def _probe_faults(result: Result, problem: Problem) -> Iterator[str]:
    if result.probes and result.method != "paper":
        yield "Only the paper's method has probes."
    for number, (low, high, trial, lam, accepted) in enumerate(result.probes, 1):
        if not 0 < low <= trial * _ROUNDING or trial > high * _ROUNDING or low > result.objective * _ROUNDING:
            yield f"Probe {number}: its bracket does not hold its trial, or starts above the objective."
        elif lam <= 0 or (not accepted and trial > result.objective * _ROUNDING):
            yield f"Probe {number}: its λ is not positive, or it rules out a length that the schedule meets."
        elif lam * _lowest_value(result, problem) > trial * _ROUNDING:
            yield f"Probe {number}: its λ would give a schedule below the lower bound."


def _trace_faults(result: Result, problem: Problem) -> Iterator[str]:
    for before, row in pairwise(result.trace):
        if row.iteration <= before.iteration or row.seconds < before.seconds or row.phase < before.phase:
            yield f"The trace runs backwards at iteration {row.iteration}."
    lowest = _lowest_value(result, problem)
    for row in result.trace:
        if not (0 <= row.iteration <= result.iterations and 0 <= row.seconds <= result.seconds):
            fault = "lies outside the run's iterations or seconds"
        elif row.lower_bound > result.objective * _ROUNDING:
            fault = "has a lower bound above the objective"
        elif row.upper_bound * _ROUNDING < lowest:
            fault = "has a value below the lower bound"
        elif (
            abs(row.v) > 1
            or row.theta > row.lam
            or row.tau < 0
            or row.tau > 1
            or 5 * row.t * _ROUNDING < (result.epsilon or 0)
        ):
            fault = "has a v, θ, τ or t that Improve cannot have"
        else:
            continue
        yield f"The trace's iteration {row.iteration} {fault}."
