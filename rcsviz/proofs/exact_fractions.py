"""Confirms an optimum in exact arithmetic. Floats only suggest the numbers; integers and fractions check them."""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from fractions import Fraction
from itertools import pairwise

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model import Result
from rcsviz.model.numbers import exact
from rcsviz.model.result import end_times
from rcsviz.model.verify import overlap_faults
from rcsviz.oracles.protocol import Pricer
from rcsviz.problem.program import Problem
from rcsviz.problem.time_blocks import Blocks
from rcsviz.proofs.equations import CONSTANT, Equation, solution_near

MOST_PIECES = 3_000
_LARGEST_SCALE = 10**7


def confirmed_optimum(problem: Problem, result: Result, prices: Floats, oracle: Pricer) -> Fraction | None:
    """The optimum, if prices prove a bound and a schedule of the result's shape meets it, both exactly."""
    if problem.order is not None and (problem.has_dates or problem.idle_bound or not _keeps_order_exactly(result)):
        return None
    if problem.rounded or len(result.pieces) > MOST_PIECES:
        return None
    value = _exact_bound(problem, result, prices, oracle)
    if value is None or not math.isclose(value, result.objective, rel_tol=1e-7):
        return None
    sound = next(overlap_faults(result.instance, result.pieces, 0.0), None) is None
    return value if sound and _has_exact_schedule(result, value) else None


def _keeps_order_exactly(result: Result) -> bool:
    ends = end_times(result.instance, result.pieces)
    starts = {piece.task: piece.start for piece in sorted(result.pieces, reverse=True)}
    return all(ends[first] <= starts.get(second, math.inf) for first, second in result.instance.links)


def _exact_bound(problem: Problem, result: Result, prices: Floats, oracle: Pricer) -> Fraction | None:
    instance = problem.instance
    times, due = instance.run_times, instance.dates
    idle = max((exact(r) + exact(q) for own, (r, q) in zip(times, due, strict=True) if not own), default=Fraction(0))
    if float(idle) >= result.objective * (1 - 1e-12):
        return idle
    whole = _as_whole_numbers(prices / prices.max()) if prices.any() else None
    if whole is None:
        return None
    tasks = problem.task.tolist()
    worth = [price and price * exact(min(times[task].values())) for price, task in zip(whole, tasks, strict=True)]
    items = zip(problem.row.tolist(), problem.width.tolist(), strict=True)
    earning = [worth[row] and worth[row] / exact(times[tasks[row]][width]) for row, width in items]
    scale = math.lcm(*(rate.denominator for rate in earning))
    if max(earning) * scale > 100 * _LARGEST_SCALE:
        return None
    profits = np.array([float(rate * scale) for rate in earning])

    def best(available: Floats) -> int:
        """Sums of these whole numbers are exact in floats, so the bound may be rounded down."""
        return math.floor(oracle(available).bound * (1 + 1e-13))

    total = sum(worth, Fraction(0)) * scale
    if not problem.has_dates:
        return Fraction(total) / best(profits)
    windows = [(exact(due[task][0]), exact(due[task][1])) for task in tasks]

    def earned(value: Fraction) -> Fraction:
        priced = [window for window, price in zip(windows, whole, strict=True) if price]
        cuts = sorted({cut for r, q in priced for cut in (r, value - q)})
        first = np.array([bisect_left(cuts, r) for r, _ in windows])
        last = np.array([bisect_right(cuts, value - q) - 2 for _, q in windows])
        runs = Blocks(np.ones(len(cuts) - 1), first, last).runs(lambda available: best(profits * available))
        return sum(((cuts[high + 1] - cuts[low]) * int(most) for low, high, most in runs), Fraction(0))

    # G is linear just below the guess: there is no r + q within this distance.
    guess = Fraction(result.objective).limit_denominator(10**6)
    step = Fraction(1, 2 * guess.denominator * math.lcm(*(date.denominator for window in windows for date in window)))
    return guess if len(tasks) <= 200 and earned(guess) <= total and earned(guess - step) < total else None


def _as_whole_numbers(values: Floats) -> list[int] | None:
    """A common multiple that makes them whole. Small ones can be told through more noise than large ones."""
    for noise, largest in ((1e-8, 3_000), (1e-11, _LARGEST_SCALE)):
        scale = 1
        for value in np.unique(values).tolist():
            if scale <= largest and abs(value * scale - round(value * scale)) > noise * scale:
                scale *= _smallest_denominator(value * scale, noise * scale)
        if scale <= largest:
            return [round(value * scale) for value in values.tolist()]
    return None


def _smallest_denominator(value: float, tolerance: float) -> int:
    """By continued fractions."""
    before, current, rest = 0, 1, value % 1
    while rest and current <= _LARGEST_SCALE and abs(value * current - round(value * current)) > tolerance * current:
        term, rest = divmod(1 / rest, 1)
        before, current = current, int(term) * current + before
    return current


def _has_exact_schedule(result: Result, value: Fraction) -> bool:
    """Whether the pieces' ends can be moved, in the same order, so that all work is done exactly by `value`."""
    instance = result.instance
    times = dict(zip(instance.names, instance.run_times, strict=True))
    due = dict(zip(instance.names, instance.dates, strict=True))
    windows = {(r, q): (exact(r), value - exact(q)) for r, q in set(due.values())}
    if any(release > deadline for release, deadline in windows.values()):
        return False
    events = sorted({time for piece in result.pieces for time in (piece.start, piece.end)})
    number = {time: k for k, time in enumerate(events)}
    terms: defaultdict[str, list[tuple[int, int, float]]] = defaultdict(list)
    pinned: dict[int, Fraction] = {}
    for piece in result.pieces:
        time = times[piece.task][instance.width_of(piece.machines)]
        terms[piece.task].append((number[piece.start], number[piece.end], time))
        release, delivery = window = due[piece.task]
        for side, (event, limit) in enumerate(((piece.start, release), (piece.end, result.objective - delivery))):
            if abs(event - limit) <= 1e-9 * result.objective:
                pinned[number[event]] = windows[window][side]
    equations = [{event: time.denominator, CONSTANT: -time.numerator} for event, time in pinned.items()]
    equations += [_work_equation(own) for own in terms.values()]
    solution = solution_near(equations, events)
    if solution is None or any(a > b for a, b in pairwise(solution)):
        return False
    return all(
        windows[due[name]][0] <= solution[min(own)[0]] and solution[max(own)[1]] <= windows[due[name]][1]
        for name, own in terms.items()
    )


def _work_equation(terms: list[tuple[int, int, float]]) -> Equation:
    """Σ (end − start)/time = 1, in whole numbers."""
    times = {time: exact(time) for _, _, time in terms}
    scale = math.lcm(*(time.numerator for time in times.values()))
    equation: defaultdict[int, int] = defaultdict(int, {CONSTANT: -scale})
    for start, end, time in terms:
        rate = scale // times[time].numerator * times[time].denominator
        equation[start] -= rate
        equation[end] += rate
    return equation
