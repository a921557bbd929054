"""Confirms an optimum in exact arithmetic. Floats only suggest the numbers; integers and fractions check them."""

import math
from fractions import Fraction

from rcsviz.compiled.arrays import Floats
from rcsviz.model import Result
from rcsviz.oracles.protocol import Pricer
from rcsviz.problem.program import Problem
from rcsviz.proofs.exact_bounds import exact_bound
from rcsviz.proofs.exact_schedules import has_exact_schedule, has_valid_order

MOST_PIECES = 3_000
_NEAR = 1e-7  # a fraction further from the objective is not the one that the schedule was built for


def confirmed_optimum(problem: Problem, result: Result, prices: Floats, oracle: Pricer) -> Fraction | None:
    """The optimum, if prices prove a bound and a schedule of the result's shape meets it, both exactly."""
    if problem.rounded or problem.relaxes or len(result.pieces) > MOST_PIECES:
        return None
    if problem.order is not None and (problem.has_dates or problem.idle_bound):
        return None
    if not has_valid_order(result):
        return None
    value = exact_bound(problem, result.objective, prices, oracle)
    if value is None or not math.isclose(value, result.objective, rel_tol=_NEAR):
        return None
    return value if has_exact_schedule(result, value) else None
