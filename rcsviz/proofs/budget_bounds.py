"""With few preemptions, the optimum lies on a grid, and so a bound can be rounded up.

Fix which pieces precede which. The length is then the longest path, and a path's length is a whole number of grains
plus each of the K cuts times 1, 0 or -1. So the optimum solves K + 1 equations with such coefficients, and its
denominator is at most the largest determinant of that size: 1, 2, 4 and 16 for K = 0, 1, 2 and 3.
"""

import math
from fractions import Fraction

from rcsviz.model import Instance
from rcsviz.model.numbers import whole_units

LARGEST_DENOMINATOR = (1, 2, 4, 16)
_MARGIN = 1e-6  # a bound must pass a point of the grid by more than its own rounding


def usable_budget(instance: Instance, budget: int | None) -> int | None:
    """0 also where no task with work may pause."""
    working = {name for name, times in zip(instance.names, instance.run_times, strict=True) if times}
    return 0 if instance.unbroken and working <= instance.unbroken else budget


def grain(instance: Instance) -> Fraction:
    """The largest time that all durations and dates are multiples of."""
    times = [time for own in instance.run_times for time in own.values()] + [
        date for own in instance.dates for date in own
    ]
    one, *scaled = whole_units([1, *times])
    return Fraction(math.gcd(*scaled) or 1, one)


def _steps(instance: Instance, budget: int | None) -> list[Fraction]:
    budget = usable_budget(instance, budget)
    if budget is None or not 0 <= budget < len(LARGEST_DENOMINATOR) or instance.refusal_of_budgets:
        return []
    unit = grain(instance)
    return [unit / parts for parts in range(1, LARGEST_DENOMINATOR[budget] + 1)]


def rounded_to(step: Fraction, bound: float) -> float:
    return max(bound, float(math.ceil(Fraction(bound * (1 - 2 * _MARGIN)) / step) * step))


def rounded_up(instance: Instance, budget: int | None, bound: float) -> float:
    return min((rounded_to(step, bound) for step in _steps(instance, budget)), default=bound)


def enough_to_prove(instance: Instance, budget: int | None, claimed: float) -> float:
    """A bound that rounds up to the one claimed."""
    near = Fraction(claimed * (1 - 1e-12))
    below = max(((math.ceil(near / step) - 1) * step for step in _steps(instance, budget)), default=math.inf)
    return min(claimed, max(float(below) * (1 + _MARGIN), claimed * _MARGIN))
