"""Times and weights as the simple fractions that they stand for."""

import math
from collections.abc import Iterable
from fractions import Fraction

from rcsviz.model import Instance
from rcsviz.model.numbers import show
from rcsviz.model.tolerances import TIME_NOISE

# As in figures/boards/numbers.js.
_LARGEST_SHOWN_DENOMINATOR = 24
_LARGEST_IMPROPER = 10
_SHORT_DECIMAL = 10_000


def as_fraction(number: float, largest_denominator: int) -> Fraction | None:
    fraction = Fraction(number).limit_denominator(largest_denominator)
    return fraction if abs(fraction - number) <= TIME_NOISE * min(1, abs(number)) else None


def common_step(fractions: Iterable[Fraction]) -> Fraction:
    """The largest of which all are multiples."""
    numerators, denominators = zip(*(fraction.as_integer_ratio() for fraction in fractions), strict=True)
    return Fraction(math.gcd(*numerators), math.lcm(*denominators))


def amount_text(instance: Instance, amount: float) -> str:
    """A weight reads 5/2. A time reads 2.5, and is a fraction only where no short decimal is exact."""
    fraction = as_fraction(amount, _LARGEST_SHOWN_DENOMINATOR)
    if fraction is None:
        return show(amount)
    if fraction.denominator == 1:
        return f"{fraction.numerator:,}"
    if instance.is_timed and _SHORT_DECIMAL % fraction.denominator == 0:
        return f"{amount:,.13g}"
    if instance.is_timed and fraction > _LARGEST_IMPROPER:
        return f"{int(fraction):,} {fraction % 1}"
    return str(fraction)


def amount_with_unit(instance: Instance, amount: float) -> str:
    return instance.with_unit(amount_text(instance, amount))
