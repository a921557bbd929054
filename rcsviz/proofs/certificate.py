"""Rechecks a result from nothing but itself: the schedule, the bound from its prices, and any fraction."""

from itertools import chain, islice

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.highs import releasing_workers
from rcsviz.compiled.kernels import load
from rcsviz.compiled.stop import Stop
from rcsviz.model import Result
from rcsviz.model.errors import quoted
from rcsviz.model.verify import schedule_faults
from rcsviz.oracles.catalog import pricer, pricer_kernels
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Problem
from rcsviz.proofs.budget_bounds import enough_to_prove
from rcsviz.proofs.claims import claim_faults
from rcsviz.proofs.dated_bounds import PROOF_MARGIN, Earnings
from rcsviz.proofs.exact_fractions import confirmed_optimum
from rcsviz.proofs.project_bounds import branching_proves, prices_prove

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
        The faults found, as sentences. None for a sound result. If the result has a `checked_bound`, its bound is
        checked that far, and the rest of it rests on the search.

    Example:
        >>> from rcsviz import examples, solve
        >>> verify(solve(examples.cycle(5)))
        []
    """
    problem = formulate(result.instance)
    faults = list(islice(chain(schedule_faults(result), claim_faults(result, problem)), _MOST_FAULTS))
    names = set(result.instance.names)
    for name, price in result.prices.items():
        if name not in names or not 0 <= price <= 1e100:
            return [*faults, f"The price {price} for {quoted(name)} is negative, huge or for no task of the instance."]
    stop = stop or Stop()
    load(*pricer_kernels(problem))
    prices = unit_prices(problem, result)
    checked = result.lower_bound if result.checked_bound is None else result.checked_bound
    needed = enough_to_prove(result.instance, result.max_preemptions, checked) if 0 < checked < np.inf else checked
    if result.branching and needed > problem.idle_bound:
        is_proved = branching_proves(problem, result.branching, needed * (1 - PROOF_MARGIN), stop)
    else:
        is_proved = _proves_bound(problem, prices, needed, stop)
    if not is_proved:
        reason = f"does not follow from the {'branching' if result.branching else 'prices'}."
        faults.append(f"The lower bound {checked} {OUT_OF_TIME if stop.is_set() else reason}")
    claimed = None if faults else result.fraction
    if claimed is not None and confirmed_optimum(problem, result, prices, pricer(problem, stop)) != claimed:
        reason = OUT_OF_TIME if stop.is_set() else "cannot be confirmed as the optimum."
        faults.append(f"The fraction {result.fraction} {reason}")
    return faults


def unit_prices(problem: Problem, result: Result) -> Floats:
    """A result prices whole tasks; the solvers price a unit of work."""
    return np.asarray([result.prices.get(problem.instance.names[task], 0.0) for task in problem.task] / problem.work)


def _proves_bound(problem: Problem, prices: Floats, claimed: float, stop: Stop) -> bool:
    tested = claimed * (1 - PROOF_MARGIN)
    if tested <= problem.idle_bound:
        return True
    if not prices.any():
        return False
    prices = prices / prices.max()
    if problem.order is not None and prices_prove(problem, prices, tested, stop):
        return True
    oracle = pricer(problem, stop)
    if problem.has_dates:
        # Most bounds already follow from each block's relaxation, which is far cheaper than its optimum.
        for floor in (np.inf, 0.0):
            best = lambda own, floor=floor: oracle.best_above(problem.profits(own), floor).bound  # noqa: E731
            if Earnings(problem, prices, best, stop).rules_out(tested):
                return True
        return False
    allowed = float(prices @ problem.work) / tested
    return oracle.best_above(problem.profits(prices), allowed * (1 - 1e-9)).bound <= allowed
