"""With few preemptions, the optimum lies on a grid, and so a bound can be rounded up.

Fix which pieces precede which. The length is then the longest path, and a path's length is a whole number of grains
plus each of the K cuts times 1, 0 or -1. So the optimum solves K + 1 equations with such coefficients, and its
denominator is at most the largest determinant of that size: 1, 2, 4 and 16 for K = 0, 1, 2 and 3.
"""

import math
from fractions import Fraction

from rcsviz.model import Instance
from rcsviz.model.numbers import whole_units
from rcsviz.model.tolerances import PROOF_MARGIN, ROUNDING

LARGEST_DENOMINATOR = (1, 2, 4, 16)
_MARGIN = 2 * PROOF_MARGIN  # a bound must pass a point of the grid by more than its proof is replayed below it


def usable_budget(instance: Instance, budget: int | None) -> int | None:
    """0 also where no task with work may pause."""
    working = {name for name, times in zip(instance.names, instance.run_times, strict=True) if times}
    return 0 if instance.unbroken and working <= instance.unbroken else budget


def grain(instance: Instance) -> Fraction:
    """The largest time that all durations, dates and lags are multiples of."""
    durations = [time for run_times in instance.run_times for time in run_times.values()]
    dates = [date for release_and_delivery in instance.dates for date in release_and_delivery]
    one, *scaled = whole_units([1, *durations, *dates, *instance.waits.values()])
    return Fraction(math.gcd(*scaled) or 1, one)


def grid_steps(instance: Instance, budget: int | None) -> list[Fraction]:
    """The optimum is a multiple of one of these. None are known for a large budget."""
    budget = usable_budget(instance, budget)
    if budget is None or not 0 <= budget < len(LARGEST_DENOMINATOR) or instance.refusal_of_budgets:
        return []
    unit = grain(instance)
    return [unit / parts for parts in range(1, LARGEST_DENOMINATOR[budget] + 1)]


def rounded_to(step: Fraction, bound: float) -> float:
    steps = math.ceil(Fraction(bound * (1 - 2 * _MARGIN)) / step)
    return max(bound, float(steps * step))


def rounded_up(instance: Instance, budget: int | None, bound: float) -> float:
    return min((rounded_to(step, bound) for step in grid_steps(instance, budget)), default=bound)


def enough_to_prove(instance: Instance, budget: int | None, claimed: float) -> float:
    """A bound that rounds up to the one claimed."""
    near = Fraction(claimed * (1 - ROUNDING))
    points_below = [(math.ceil(near / step) - 1) * step for step in grid_steps(instance, budget)]
    if not points_below:
        return claimed
    past_the_last = max(float(max(points_below)) * (1 + _MARGIN), claimed * _MARGIN)
    return min(claimed, past_the_last)
