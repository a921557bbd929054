"""Numbers mean the decimals that were typed: checking them, exact values, and display."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from numbers import Integral, Real
from typing import cast

from rcsviz.model import limits
from rcsviz.model.errors import InputError, quoted

Number = int | float


def finite(value: object, place: str) -> Number:
    """`value` as a plain int (if it is whole) or float."""
    number: Number
    if type(value) is int or type(value) is float:
        number = value
    elif isinstance(value, Fraction) and (value.denominator == 1 or abs(value) > limits.LARGEST_NUMBER):
        number = int(value)
    elif isinstance(value, Real | Decimal) and not isinstance(value, bool):
        number = int(value) if isinstance(value, Integral) else float(value)
    else:
        raise InputError(f"{place} must be a number, not {quoted(value)}.")
    if not abs(number) <= limits.LARGEST_NUMBER:
        shown = number if isinstance(number, float) else "a larger one"
        raise InputError(f"{place} must be a finite number up to 10^18, not {shown}.")
    if isinstance(number, float) and number.is_integer():
        return int(Decimal(repr(number)))
    return number


def amount(value: object, place: str) -> Number:
    number = finite(value, place)
    if number < 0:
        raise InputError(f"{place} must not be negative, but is {number}.")
    return number


def time_span(value: object, place: str) -> Number:
    number = amount(value, place)
    if 0 < number < limits.SMALLEST_TIME:
        raise InputError(f"{place} is {number}; use 0 or at least {limits.SMALLEST_TIME}.")
    return number


def count(value: object, place: str, limit: int = limits.PROCESSORS) -> int:
    number = finite(value, place)
    if not isinstance(number, int) or not 1 <= number <= limit:
        raise InputError(f"{place} must be a whole number from 1 to {limit:,}, not {number}.")
    return number


@lru_cache(maxsize=4096, typed=True)
def exact(number: Number) -> Fraction:
    """The decimal that `number` prints as, so 0.1 is 1/10."""
    return Fraction(number) if isinstance(number, int) else Fraction(Decimal(repr(float(number))))


def whole_units(values: Sequence[Number]) -> list[int]:
    """The values times the least factor that makes all of them whole."""
    if set(map(type, values)) <= {int}:
        return cast(list[int], list(values))
    fractions = {value: exact(value) for value in set(values)}
    scale = math.lcm(*(fraction.denominator for fraction in fractions.values()))
    scaled = {value: int(fraction * scale) for value, fraction in fractions.items()}
    return [scaled[value] for value in values]


def show(number: float, digits: int = 6) -> str:
    """A number for people: few digits, and no exponent at everyday sizes."""
    if 10**digits <= abs(number) < 1e15:
        return f"{number:,.0f}"
    steady = float(f"{number + 0.0:.{max(digits, 12)}g}")  # noise must not decide how a half is rounded
    return f"{steady:{',' if abs(number) >= 10_000 else ''}.{digits}g}"


def plural(number: int, noun: str, several: str = "") -> str:
    if number == 1:
        return f"1 {noun}"
    return f"{number:,} {several or noun + 's'}"


def evenly_spaced(first: Number, last: Number, step: Number = 1) -> list[Number]:
    """From `first` to at most `last`, in exact decimal steps."""
    if step <= 0 or last < first:
        raise InputError(f"A range needs a positive step and must not run backwards, unlike {first}:{last}:{step}.")
    size = int((exact(last) - exact(first)) / exact(step)) + 1
    limits.require_at_most(size, limits.SWEEP_POINTS, "values in the range")
    return [finite(exact(first) + k * exact(step), "A value") for k in range(size)]


def flag(value: object, what: str) -> bool:
    if value not in (True, False):
        raise InputError(f"{what} must be true or false, not {quoted(value)}.")
    return bool(value)
