"""Small tools for kernels: bits, random numbers, growing arrays and sorting."""

from collections.abc import Callable
from typing import Any, cast

import numba
import numpy as np
from numba.extending import intrinsic

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.interpreted import STAND_INS
from rcsviz.compiled.kernels import helper, step


def _count_trailing_zeros(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, False))

    return numba.int64(numba.int64), generate


def _count_ones(typing_context: Any, word: Any) -> Any:
    return numba.int64(numba.int64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


lowest_bit = cast(Callable[[int], int], intrinsic(_count_trailing_zeros))
bit_count = cast(Callable[[int], int], intrinsic(_count_ones))
STAND_INS[lowest_bit] = lambda word: np.int64((int(word) & -int(word)).bit_length() - 1)
STAND_INS[bit_count] = lambda word: np.int64((int(word) % 2**64).bit_count())


@helper
def next_random(state: int) -> int:
    """A linear congruential generator: seeded per call, so runs repeat whatever other threads do."""
    return state * 6364136223846793005 + 1442695040888963407


@helper
def below(state: int, limit: int) -> int:
    return ((state >> 33) & 0x7FFFFFFF) * limit >> 31


@helper
def unit(state: int) -> float:
    return ((state >> 33) & 0x7FFFFFFF) / 2147483648.0


@helper
def random_bits(state: int, lowest: int, count: int) -> int:
    """For small choices beside `below` or `unit`, which use the bits from 33 up."""
    return (state >> lowest) & ((1 << count) - 1)


@step
def reverse(order: Ints, low: int, high: int) -> None:
    """In place, with both ends included."""
    while low < high:
        order[low], order[high] = order[high], order[low]
        low += 1
        high -= 1


@helper
def doubled(array: Any) -> Any:
    larger = np.empty(2 * len(array), array.dtype)
    for k in range(len(array)):
        larger[k] = array[k]
    return larger


@helper
def descending(keys: Floats) -> Ints:
    """A stable argsort, largest first. It compiles several times faster than numba's own."""
    size = len(keys)
    order, spare = np.empty(size, np.int64), np.empty(size, np.int64)
    for k in range(size):
        order[k] = k
    width = 1
    while width < size:
        for low in range(0, size, 2 * width):
            middle, high = min(low + width, size), min(low + 2 * width, size)
            a, b = low, middle
            for k in range(low, high):
                if b >= high or (a < middle and keys[order[a]] >= keys[order[b]]):
                    spare[k] = order[a]
                    a += 1
                else:
                    spare[k] = order[b]
                    b += 1
        order, spare = spare, order
        width *= 2
    return order
