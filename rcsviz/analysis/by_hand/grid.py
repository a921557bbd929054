"""The steps that a timeline's pieces can snap to."""

import math
from fractions import Fraction
from typing import NamedTuple

from rcsviz.analysis.by_hand.numbers import as_fraction, common_step
from rcsviz.model import Instance, Result
from rcsviz.proofs.budget_bounds import grain

_LARGEST_DENOMINATOR = 1_000  # of an optimum's time, in the instance's grain
_MOST_STEPS_TO_DRAG = 150  # on the axis: with more, a step is too few pixels for a hand
_MOST_STEPS = 2_000
_FEWEST_STEPS = 4
_PARTS = (1, 2, 3, 4, 6, 12)


class Grids(NamedTuple):
    steps: list[float]
    usual: float


def grids(instance: Instance, length: float, best: Result | None) -> Grids:
    """For an axis of this length. One step has all times of `best` on it, and is the usual one if a hand can hit it."""
    exact = _step_for(instance, best)
    finest = length / _MOST_STEPS_TO_DRAG
    round_step = Fraction(10) ** math.ceil(math.log10(finest))
    usual = next(
        step for step in (common_step([exact, Fraction(1)]), exact, round_step / 2, round_step) if step >= finest
    )
    others = [round_step / 10, round_step, *(usual / parts for parts in _PARTS), *(usual * parts for parts in (2, 10))]
    steps = {exact, usual, *(step for step in others if _FEWEST_STEPS <= length / step <= _MOST_STEPS)}
    return Grids([float(step) for step in sorted(steps, reverse=True)], float(usual))


def _step_for(instance: Instance, best: Result | None) -> Fraction:
    """Just the grain, if the times are no simple fractions of it."""
    unit = grain(instance)
    times = {time for piece in best.pieces for time in (piece.start, piece.end)} if best else set()
    in_units = [as_fraction(time / unit, _LARGEST_DENOMINATOR) for time in times]
    fractions = [fraction for fraction in in_units if fraction is not None]
    if len(fractions) < len(in_units):
        return unit
    return unit * common_step([Fraction(1), *fractions])
