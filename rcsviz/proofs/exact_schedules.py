"""Whether a schedule in floats stands for one in fractions.

The checker holds the order of its starts and ends to the rules, with no tolerance. The times are then solved for in
that order, which settles the work and the dates.
"""

import math
from collections import defaultdict
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from rcsviz.model import Result
from rcsviz.model.checker import RULES, Attempt, Leeway, violations
from rcsviz.model.checker.rules import releases_are_kept, work_is_done
from rcsviz.model.numbers import exact
from rcsviz.model.tolerances import TIME_NOISE
from rcsviz.proofs.equations import CONSTANT, Equation, solution_near

_RULES_OF_ORDER = [rule for rule in RULES if rule not in (work_is_done, releases_are_kept)]


class _Term(NamedTuple):
    """A piece between two numbered events."""

    start: int
    end: int
    run_time: float  # of the whole task, on this piece's machines


def has_valid_order(result: Result) -> bool:
    attempt = Attempt(result.instance, result.pieces, Leeway(is_exact=True))
    return not any(violations(attempt, _RULES_OF_ORDER))


def has_exact_schedule(result: Result, value: Fraction) -> bool:
    """Whether the pieces' ends can be moved, in the same order, so that all work is done exactly by `value`."""
    instance = result.instance
    run_times = dict(zip(instance.names, instance.run_times, strict=True))
    dates = dict(zip(instance.names, instance.dates, strict=True))
    windows = {
        (release, delivery): (exact(release), value - exact(delivery)) for release, delivery in set(dates.values())
    }
    if any(opens > closes for opens, closes in windows.values()):
        return False

    events = sorted({time for piece in result.pieces for time in (piece.start, piece.end)})
    number = {time: place for place, time in enumerate(events)}
    noise = TIME_NOISE * result.objective
    terms: defaultdict[str, list[_Term]] = defaultdict(list)
    pinned: dict[int, Fraction] = {}
    for task, start, end, machines in result.pieces:
        terms[task].append(_Term(number[start], number[end], run_times[task][instance.width_of(machines)]))
        release, delivery = dates[task]
        opens, closes = windows[release, delivery]
        if abs(start - release) <= noise:
            pinned[number[start]] = opens
        if abs(end - (result.objective - delivery)) <= noise:
            pinned[number[end]] = closes

    equations = [{event: time.denominator, CONSTANT: -time.numerator} for event, time in pinned.items()]
    equations += map(_work_equation, terms.values())
    times = solution_near(equations, events)
    if times is None or any(earlier > later for earlier, later in pairwise(times)):
        return False
    for task, pieces in terms.items():
        opens, closes = windows[dates[task]]
        if times[min(pieces).start] < opens or times[max(pieces).end] > closes:
            return False
    return True


def _work_equation(terms: list[_Term]) -> Equation:
    """Σ (end − start)/run time = 1, in whole numbers."""
    fractions = {term.run_time: exact(term.run_time) for term in terms}
    scale = math.lcm(*(fraction.numerator for fraction in fractions.values()))
    equation: defaultdict[int, int] = defaultdict(int, {CONSTANT: -scale})
    for start, end, run_time in terms:
        rate = scale // fractions[run_time].numerator * fractions[run_time].denominator
        equation[start] -= rate
        equation[end] += rate
    return equation
