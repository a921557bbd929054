"""The inverse of a basis whose columns are sets of rows, as compiled steps.

The inverse is kept transposed, with a line for each row, so that every inner loop runs along memory.
"""

from rcsviz.compiled.arrays import Floats, FloatTable, Ints
from rcsviz.compiled.helpers import lowest_bit, set_all
from rcsviz.compiled.kernels import step

INVERSE_NOISE = 1e-13
"""A smaller entry of the inverse, or a smaller price, is what rounding left of 0."""


@step
def in_basis_terms(inverse: FloatTable, members: Ints, column: Floats) -> None:
    """column = B⁻¹a, where a has a 1 for each member."""
    set_all(column, 0.0)
    for w in range(len(members)):
        word = members[w]
        while word:
            row = 64 * w + lowest_bit(word)
            word &= word - 1
            for k in range(len(column)):
                column[k] += inverse[row, k]


@step
def pivot(inverse: FloatTable, column: Floats, leaving: int) -> None:
    """Put the column, given in basis terms, in the place `leaving`."""
    for row in range(len(column)):
        factor = inverse[row, leaving] / column[leaving]
        if abs(factor) > INVERSE_NOISE:  # or else noise would fill the table
            for k in range(len(column)):
                inverse[row, k] -= factor * column[k]
        inverse[row, leaving] = factor


@step
def multiply(inverse: FloatTable, work: Floats, lengths: Floats) -> None:
    """lengths = B⁻¹work."""
    set_all(lengths, 0.0)
    for row in range(len(work)):
        for k in range(len(work)):
            lengths[k] += inverse[row, k] * work[row]
