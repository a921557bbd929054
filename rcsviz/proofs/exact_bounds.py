"""The bound that prices prove once they are made whole numbers, as a fraction."""

import math
from bisect import bisect_left, bisect_right
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model.numbers import exact
from rcsviz.model.tolerances import ROUNDING
from rcsviz.oracles.protocol import Pricer
from rcsviz.problem.program import Problem
from rcsviz.problem.time_blocks import Blocks

_LARGEST_SCALE = 10**7
_SCALES = ((1e-8, 3_000), (1e-11, _LARGEST_SCALE))  # a small denominator can be told through more noise
_LARGEST_PROFIT = 100 * _LARGEST_SCALE
_SUM_NOISE = 1e-13  # an oracle's bound may be this far below the whole number that it means
_MOST_DATED_ROWS = 200
_LARGEST_DATED_DENOMINATOR = 10**6


class _WholePrices(NamedTuple):
    profits: Floats  # per item, a whole number
    of_all_work: Fraction
    oracle: Pricer

    def most_earned(self, available: Floats) -> int:
        """Sums of whole numbers are exact in floats, so the oracle's bound may be rounded down."""
        return math.floor(self.oracle(available).bound * (1 + _SUM_NOISE))


def exact_bound(problem: Problem, objective: float, prices: Floats, oracle: Pricer) -> Fraction | None:
    """With dates, only the fraction nearest to `objective` is tried."""
    instance = problem.instance
    idle_dates = [dates for run_times, dates in zip(instance.run_times, instance.dates, strict=True) if not run_times]
    idle = max((exact(release) + exact(delivery) for release, delivery in idle_dates), default=Fraction(0))
    if float(idle) >= objective * (1 - ROUNDING):
        return idle
    whole = _whole_prices(problem, prices, oracle)
    if whole is None:
        return None
    if problem.has_dates:
        return _dated_bound(problem, whole, Fraction(objective).limit_denominator(_LARGEST_DATED_DENOMINATOR))
    return whole.of_all_work / whole.most_earned(whole.profits)


def _whole_prices(problem: Problem, prices: Floats, oracle: Pricer) -> _WholePrices | None:
    per_unit = _as_whole_numbers(prices / prices.max()) if prices.any() else None
    if per_unit is None:
        return None
    run_times = [problem.instance.run_times[task] for task in problem.task.tolist()]
    # Most rows have no price, and fractions are slow.
    worth = {row: price * exact(min(run_times[row].values())) for row, price in enumerate(per_unit) if price}
    rates = {
        item: worth[row] / exact(run_times[row][width])
        for item, (row, width) in enumerate(zip(problem.row.tolist(), problem.width.tolist(), strict=True))
        if row in worth
    }
    scale = math.lcm(*(rate.denominator for rate in rates.values()))
    if max(rates.values()) * scale > _LARGEST_PROFIT:
        return None
    profits = np.zeros(len(problem.row))
    profits[list(rates)] = [float(rate * scale) for rate in rates.values()]
    return _WholePrices(profits, sum(worth.values(), Fraction(0)) * scale, oracle)


def _dated_bound(problem: Problem, prices: _WholePrices, guess: Fraction) -> Fraction | None:
    """The guess, if G of `dated_bounds` stays below the price of all work up to it."""
    if problem.rows > _MOST_DATED_ROWS:
        return None
    dates = [problem.instance.dates[task] for task in problem.task.tolist()]
    windows = [(exact(release), exact(delivery)) for release, delivery in dates]
    priced = [windows[row] for row in problem.row[prices.profits > 0]]

    def earned(value: Fraction) -> Fraction:
        cuts = sorted({cut for release, delivery in priced for cut in (release, value - delivery)})
        first = np.array([bisect_left(cuts, release) for release, _ in windows])
        last = np.array([bisect_right(cuts, value - delivery) - 2 for _, delivery in windows])
        blocks = Blocks(np.ones(len(cuts) - 1), first, last)
        runs = blocks.runs(lambda available: prices.most_earned(prices.profits * available))
        return sum(((cuts[high + 1] - cuts[low]) * int(most) for low, high, most in runs), Fraction(0))

    # G is linear just below the guess: there is no r + q within this distance.
    step = Fraction(1, 2 * guess.denominator * math.lcm(*(date.denominator for window in windows for date in window)))
    if earned(guess) <= prices.of_all_work and earned(guess - step) < prices.of_all_work:
        return guess
    return None


def _as_whole_numbers(values: Floats) -> list[int] | None:
    """A common multiple that makes them whole."""
    for noise, largest in _SCALES:
        scale = 1
        for value in np.unique(values).tolist():
            if scale <= largest and not _is_whole(value * scale, noise * scale):
                scale *= _smallest_denominator(value * scale, noise * scale)
        if scale <= largest:
            return [round(value * scale) for value in values.tolist()]
    return None


def _smallest_denominator(value: float, tolerance: float) -> int:
    """By continued fractions."""
    before, current = 0, 1
    rest = value % 1
    while rest and current <= _LARGEST_SCALE and not _is_whole(value * current, tolerance * current):
        term, rest = divmod(1 / rest, 1)
        before, current = current, int(term) * current + before
    return current


def _is_whole(value: float, tolerance: float) -> bool:
    return abs(value - round(value)) <= tolerance
