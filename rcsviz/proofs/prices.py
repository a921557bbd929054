"""Prices as a file may state them. Only their ratios matter to a proof, so they are scaled before it is replayed."""

from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model import Result
from rcsviz.problem.program import Problem

_LARGEST = 1e100  # sums and products of such prices stay finite
_NEGLIGIBLE = 1e-60  # of the highest price. Durations span 10^30, so less adds nothing, but may underflow in an oracle.


def is_price(number: float) -> bool:
    """Not negative, not huge, and not NaN."""
    return 0 <= number <= _LARGEST


def task_prices(problem: Problem, result: Result) -> Floats:
    """Per row, the price of its whole task."""
    names = problem.instance.names
    return np.array([result.prices.get(names[task], 0.0) for task in problem.task], dtype=float)


def scaled(prices: Sequence[float] | Floats) -> Floats:
    """With the highest between 1/2 and 1. The factor is a power of two, which changes no digit."""
    _, exponent = np.frexp(np.max(prices, initial=0.0))
    found = np.ldexp(np.asarray(prices, dtype=float), -exponent)
    return np.where(found < _NEGLIGIBLE, 0.0, found)
