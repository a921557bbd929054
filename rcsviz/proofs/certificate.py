"""Rechecks a result from nothing but itself: the schedule, the bound from its prices, and any fraction."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, islice

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.highs import releasing_workers
from rcsviz.compiled.kernels import load
from rcsviz.compiled.stop import Stop
from rcsviz.model import Result
from rcsviz.model.errors import quoted
from rcsviz.model.tolerances import LP_NOISE, PROOF_MARGIN
from rcsviz.model.verify import schedule_faults
from rcsviz.oracles.catalog import pricer, pricer_kernels
from rcsviz.oracles.protocol import Pricer
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Problem
from rcsviz.proofs.budget_bounds import enough_to_prove
from rcsviz.proofs.claims import claim_faults
from rcsviz.proofs.dated_bounds import Earnings
from rcsviz.proofs.exact_fractions import confirmed_optimum
from rcsviz.proofs.prices import is_price, scaled, task_prices
from rcsviz.proofs.project_proofs import branching_proves, prices_prove
from rcsviz.schedule.lag_results import added_rows, as_solved

_MOST_FAULTS = 20
OUT_OF_TIME = "could not be checked in the time allowed."


@releasing_workers()
def verify(result: Result, *, stop: Stop | None = None) -> list[str]:
    """Check a result from nothing but itself: its schedule, its bound, its fraction and its other claims.

    Args:
        result: From `solve` or `read_result`.
        stop: Checking the bound solves one knapsack or independent set problem exactly. On a hard instance that
            takes long, unless this ends it.

    Returns:
        The faults found, as sentences. None for a sound result. The bound is checked up to the result's
        `proved_bound`, and any more is only stated: an empty list proves an optimum only if `is_proved_optimal`.

    Example:
        >>> from rcsviz import examples, solve
        >>> verify(solve(examples.cycle(5)))
        []
    """
    stop = stop or Stop()
    problem = formulate(result.instance)
    faults = list(islice(chain(schedule_faults(result), claim_faults(result, problem)), _MOST_FAULTS))
    if price_fault := next(_price_faults(result, problem), None):
        return [*faults, price_fault]

    load(*pricer_kernels(problem))
    solved = as_solved(result)
    prices = scaled(scaled(task_prices(problem, solved)) / problem.work)
    bound = result.lower_bound if result.checked_bound is None else result.checked_bound
    if not _is_proved(problem, solved, prices, bound, stop):
        proof = "branching" if result.branching else "prices"
        reason = OUT_OF_TIME if stop.is_set() else f"does not follow from the {proof}."
        faults.append(f"The lower bound {bound} {reason}")
    if faults or result.fraction is None:
        return faults
    if confirmed_optimum(problem, solved, prices, pricer(problem, stop)) != result.fraction:
        reason = OUT_OF_TIME if stop.is_set() else "cannot be confirmed as the optimum."
        faults.append(f"The fraction {result.fraction} {reason}")
    return faults


def unit_prices(problem: Problem, result: Result) -> Floats:
    """A result prices whole tasks; the solvers price a unit of work."""
    return task_prices(problem, result) / problem.work


def _price_faults(result: Result, problem: Problem) -> Iterator[str]:
    names, lags = set(result.instance.names), added_rows(result.instance, problem.instance)
    for name, price in result.prices.items():
        if name not in names or not is_price(price):
            yield f"The price {price} for {quoted(name)} is negative, huge or for no task of the instance."
    if len(result.lag_prices) not in (0, len(lags)):
        yield f"The number of prices for lags is {len(result.lag_prices)}, but the lags need {len(lags)}."
    for number, price in enumerate(result.lag_prices, 1):
        if not is_price(price):
            yield f"The price {price} for lag {number} is negative or huge."


def _is_proved(problem: Problem, result: Result, prices: Floats, bound: float, stop: Stop) -> bool:
    if not bound < np.inf:
        return False
    if bound <= 0:
        return True
    needed = enough_to_prove(result.instance, result.max_preemptions, bound)
    tested = needed * (1 - PROOF_MARGIN)
    if tested <= problem.idle_bound:
        return True
    if result.branching:
        return branching_proves(problem, result.branching, tested, stop)
    return bool(prices.any()) and _prices_rule_out(problem, prices, tested, stop)


def _prices_rule_out(problem: Problem, prices: Floats, length: float, stop: Stop) -> bool:
    """Whether no schedule of this length earns the price of all work."""
    if problem.order is not None and prices_prove(problem, prices, length, stop):
        return True
    oracle = pricer(problem, stop)
    if not problem.has_dates:
        allowed = float(prices @ problem.work) / length
        return _most_earned(problem, oracle, allowed * (1 - LP_NOISE), prices) <= allowed
    # Most bounds already follow from each block's relaxation, which is far cheaper than its optimum.
    by_relaxation = Earnings(problem, prices, partial(_most_earned, problem, oracle, np.inf), stop)
    by_optimum = Earnings(problem, prices, partial(_most_earned, problem, oracle, 0.0), stop)
    return by_relaxation.rules_out(length) or by_optimum.rules_out(length)


def _most_earned(problem: Problem, oracle: Pricer, floor: float, prices: Floats) -> float:
    """A bound on what a configuration earns. The oracle need not search for one below `floor`."""
    return oracle.best_above(problem.profits(prices), floor).bound
