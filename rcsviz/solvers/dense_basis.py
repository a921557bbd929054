"""The inverse of a basis whose columns are sets of rows, as compiled steps."""

from rcsviz.compiled.arrays import Floats, FloatTable, Ints
from rcsviz.compiled.helpers import lowest_bit
from rcsviz.compiled.kernels import step


@step
def in_basis_terms(inverse: FloatTable, rows: Ints, column: Floats) -> None:
    """B⁻¹a. The inverse is kept transposed, so that this adds whole lines."""
    for k in range(len(column)):
        column[k] = 0.0
    for w in range(len(rows)):
        word = rows[w]
        while word:
            row = 64 * w + lowest_bit(word)
            for k in range(len(column)):
                column[k] += inverse[row, k]
            word &= word - 1


@step
def pivot(inverse: FloatTable, column: Floats, leaving: int) -> None:
    for row in range(len(column)):
        factor = inverse[row, leaving] / column[leaving]
        if abs(factor) > 1e-13:  # or else it is rounding, which would fill the table
            for k in range(len(column)):
                inverse[row, k] -= factor * column[k]
        inverse[row, leaving] = factor


@step
def multiply(inverse: FloatTable, work: Floats, lengths: Floats) -> None:
    for k in range(len(work)):
        lengths[k] = 0.0
    for row in range(len(work)):
        for k in range(len(work)):
            lengths[k] += inverse[row, k] * work[row]
