"""Exact solutions of linear equations with whole coefficients."""

import math
from fractions import Fraction

import numpy as np

from rcsviz.compiled.arrays import FloatTable

CONSTANT = -1
Equation = dict[int, int]  # Σ coefficient · unknown + constant = 0
_MOST_OPERATIONS, _MOST_DENSE = 200_000, 800
_BITS = 24  # gained in one round of refinement


def solution_near(equations: list[Equation], hints: list[float]) -> list[Fraction] | None:
    """By sparse elimination, while it stays sparse. Unknowns that are left free take a fraction near their hint."""
    pivots: dict[int, Equation] = {}
    rank: dict[int, int] = {}
    is_small = max(len(equations), len(hints)) <= _MOST_DENSE
    operations, most_operations = 0, _MOST_OPERATIONS // (5 if is_small else 1)
    for original in sorted(equations, key=len):
        equation = {key: factor for key, factor in original.items() if factor}
        while (
            known := min((key for key in equation if key in pivots), key=rank.__getitem__, default=None)
        ) is not None:
            pivot, factor = pivots[known], equation[known]
            combined = {
                key: equation.get(key, 0) * pivot[known] - pivot.get(key, 0) * factor for key in {*equation, *pivot}
            }
            divisor = math.gcd(*combined.values())
            equation = {key: factor // divisor for key, factor in combined.items() if factor}
            if (operations := operations + len(combined)) > most_operations:
                return _by_refinement(equations, hints) if is_small else None
        unknown = max(equation, default=None)
        if unknown == CONSTANT:
            return None
        if unknown is not None:
            pivots[unknown], rank[unknown] = equation, len(rank)
    values = {k: Fraction(hint).limit_denominator(10**7) for k, hint in enumerate(hints) if k not in pivots}
    values[CONSTANT] = Fraction(1)
    for unknown, equation in reversed(pivots.items()):
        rest = sum((values[key] * factor for key, factor in equation.items() if key != unknown), Fraction(0))
        values[unknown] = -rest / equation[unknown]
    return [values[k] for k in range(len(hints))]


def _by_refinement(equations: list[Equation], hints: list[float]) -> list[Fraction] | None:
    """Floats add digits until only one fraction fits each unknown. Integers keep the residue and check the outcome."""
    if max(abs(factor) for equation in equations for factor in equation.values()) > 2**50:
        return None
    table = np.zeros((len(equations), len(hints) + 1))
    for row, equation in zip(table, equations, strict=True):
        row[list(equation)] = list(equation.values())
    rows, columns = _independent(table[:, :-1].copy())
    square = table[np.ix_(rows, columns)]
    inverse, size = np.linalg.inv(square), math.ceil(np.linalg.slogdet(square)[1] / math.log(2)) + 1
    scaled, unit = [*(round(hint * 2**50) for hint in hints), 2**50], 2**50
    for _ in range(2 * size // _BITS + 4):
        scaled, unit = [value << _BITS for value in scaled], unit << _BITS
        residues = [_left_side(equations[row], scaled) for row in rows]
        if max(map(abs, residues)) > 2**200:  # too badly conditioned for floats
            return None
        for column, change in zip(columns, (inverse @ np.array(residues, float)).tolist(), strict=True):
            scaled[column] -= round(change)
    denominator = 2**50
    for value in scaled:
        denominator *= Fraction(value * denominator, unit).limit_denominator(2**size).denominator
        if denominator > 2 ** (size + 50):
            return None
    whole = [(value * denominator + unit // 2) // unit for value in scaled]
    if any(_left_side(equation, whole) for equation in equations):
        return None
    return [Fraction(value, denominator) for value in whole[:-1]]


def _left_side(equation: Equation, values: list[int]) -> int:
    """The last value stands for 1."""
    return sum(factor * values[key] for key, factor in equation.items())


def _independent(table: FloatTable) -> tuple[list[int], list[int]]:
    """As many rows and columns as meet in a regular square. Overwrites the table."""
    rows, columns = [], []
    for number, (row, size) in enumerate(zip(table, np.abs(table).max(axis=1), strict=True)):
        column = int(np.abs(row).argmax())
        if abs(row[column]) > 1e-8 * size:
            rows.append(number)
            columns.append(column)
            later = number + 1 + np.flatnonzero(table[number + 1 :, column])
            table[later] -= np.outer(table[later, column] / row[column], row)
    return rows, columns
