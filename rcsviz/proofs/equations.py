"""Exact solutions of linear equations with whole coefficients."""

import math
from fractions import Fraction

import numpy as np

from rcsviz.compiled.arrays import FloatTable

CONSTANT = -1
Equation = dict[int, int]  # Σ coefficient · unknown + constant = 0

_MOST_OPERATIONS = 200_000  # of sparse elimination; a fifth of it where refinement can take over
_MOST_DENSE = 800  # equations or unknowns for refinement
_LARGEST_FREE_DENOMINATOR = 10**7
_BITS = 24  # gained in one round of refinement
_HINT_BITS = 50  # that a float holds for certain
_LARGEST_RESIDUE = 2**200  # beyond it, the equations are too badly conditioned for floats
_LEAST_PIVOT = 1e-8  # of its row's largest entry


class _TooDenseError(Exception):
    pass


def solution_near(equations: list[Equation], hints: list[float]) -> list[Fraction] | None:
    """By sparse elimination, while it stays sparse. Unknowns that are left free take a fraction near their hint."""
    can_refine = max(len(equations), len(hints)) <= _MOST_DENSE
    try:
        pivots = _eliminated(equations, _MOST_OPERATIONS // 5 if can_refine else _MOST_OPERATIONS)
    except _TooDenseError:
        return _by_refinement(equations, hints) if can_refine else None
    if CONSTANT in pivots:
        return None
    values = {CONSTANT: Fraction(1)}
    for unknown, hint in enumerate(hints):
        if unknown not in pivots:
            values[unknown] = Fraction(hint).limit_denominator(_LARGEST_FREE_DENOMINATOR)
    for unknown, equation in reversed(pivots.items()):
        rest = sum((values[key] * factor for key, factor in equation.items() if key != unknown), Fraction(0))
        values[unknown] = -rest / equation[unknown]
    return [values[unknown] for unknown in range(len(hints))]


def _eliminated(equations: list[Equation], most_operations: int) -> dict[int, Equation]:
    """Per unknown, an equation for it that is free of the unknowns before it. One for `CONSTANT` is a contradiction."""
    pivots: dict[int, Equation] = {}
    rank: dict[int, int] = {}
    operations = 0
    for original in sorted(equations, key=len):
        equation = {key: factor for key, factor in original.items() if factor}
        while solved := [key for key in equation if key in pivots]:
            unknown = min(solved, key=rank.__getitem__)
            combined = _without(unknown, equation, pivots[unknown])
            divisor = math.gcd(*combined.values())
            equation = {key: factor // divisor for key, factor in combined.items() if factor}
            operations += len(combined)
            if operations > most_operations:
                raise _TooDenseError
        if equation:
            unknown = max(equation)
            pivots[unknown] = equation
            rank[unknown] = len(rank)
            if unknown == CONSTANT:
                break
    return pivots


def _without(unknown: int, equation: Equation, pivot: Equation) -> Equation:
    """The combination of the two in which the unknown's coefficient is 0."""
    in_equation, in_pivot = equation[unknown], pivot[unknown]
    return {key: equation.get(key, 0) * in_pivot - pivot.get(key, 0) * in_equation for key in {*equation, *pivot}}


def _by_refinement(equations: list[Equation], hints: list[float]) -> list[Fraction] | None:
    """Floats add digits until only one fraction fits each unknown. Integers keep the residue and check the outcome."""
    if max(abs(factor) for equation in equations for factor in equation.values()) > 2**_HINT_BITS:
        return None
    table = np.zeros((len(equations), len(hints) + 1))
    for row, equation in zip(table, equations, strict=True):
        row[list(equation)] = list(equation.values())
    rows, columns = _independent(table[:, :-1].copy())
    square = table[np.ix_(rows, columns)]
    inverse = np.linalg.inv(square)
    determinant_bits = math.ceil(np.linalg.slogdet(square)[1] / math.log(2)) + 1
    unit = 2**_HINT_BITS
    scaled = [*(round(hint * unit) for hint in hints), unit]
    for _ in range(2 * determinant_bits // _BITS + 4):
        scaled = [value << _BITS for value in scaled]
        residues = [_left_side(equations[row], scaled) for row in rows]
        if max(map(abs, residues)) > _LARGEST_RESIDUE:
            return None
        for column, change in zip(columns, (inverse @ np.array(residues, float)).tolist(), strict=True):
            scaled[column] -= round(change)
    whole = _over_one_denominator(scaled, determinant_bits)
    if whole is None or any(_left_side(equation, whole) for equation in equations):
        return None
    return [Fraction(value, whole[-1]) for value in whole[:-1]]


def _over_one_denominator(scaled: list[int], determinant_bits: int) -> list[int] | None:
    """The fractions that these values are close to, over their common denominator. The last value stands for 1."""
    unit, denominator = scaled[-1], 2**_HINT_BITS
    for value in scaled:
        denominator *= Fraction(value * denominator, unit).limit_denominator(2**determinant_bits).denominator
        if denominator > 2 ** (determinant_bits + _HINT_BITS):
            return None
    return [(value * denominator + unit // 2) // unit for value in scaled]


def _left_side(equation: Equation, values: list[int]) -> int:
    """The last value stands for 1."""
    return sum(factor * values[key] for key, factor in equation.items())


def _independent(table: FloatTable) -> tuple[list[int], list[int]]:
    """As many rows and columns as meet in a regular square. Overwrites the table."""
    rows, columns = [], []
    for number, (row, size) in enumerate(zip(table, np.abs(table).max(axis=1), strict=True)):
        column = int(np.abs(row).argmax())
        if abs(row[column]) > _LEAST_PIVOT * size:
            rows.append(number)
            columns.append(column)
            later = number + 1 + np.flatnonzero(table[number + 1 :, column])
            table[later] -= np.outer(table[later, column] / row[column], row)
    return rows, columns
