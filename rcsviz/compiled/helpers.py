"""Small tools for kernels: sets as bits, random numbers, and arrays.

A *set* is an array of 64-bit words. Its member k is bit k % 64 of word k // 64. To visit the members:

    for w in range(len(members)):
        word = members[w]
        while word:
            member = 64 * w + lowest_bit(word)
            word &= word - 1

Arrays are copied and filled in loops, since numba takes seconds to compile an assignment to a slice.
"""

from collections.abc import Callable
from typing import Any, cast

import numba
import numpy as np
from numba.extending import intrinsic

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.interpreted import STAND_INS
from rcsviz.compiled.kernels import helper, step

UNLIMITED = 2**62
"""A count that is never reached, with room to add to it."""


def _count_trailing_zeros(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, False))

    return numba.int64(numba.int64), generate


def _count_ones(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return numba.int64(numba.int64), generate


lowest_bit = cast(Callable[[int], int], intrinsic(_count_trailing_zeros))
bit_count = cast(Callable[[int], int], intrinsic(_count_ones))
STAND_INS[lowest_bit] = lambda word: np.int64((int(word) & -int(word)).bit_length() - 1)
STAND_INS[bit_count] = lambda word: np.int64((int(word) % 2**64).bit_count())


@step
def has_member(members: Ints, member: int) -> bool:
    return bool(members[member >> 6] >> (member & 63) & 1)


@step
def add_member(members: Ints, member: int) -> None:
    members[member >> 6] |= 1 << (member & 63)


@step
def remove_member(members: Ints, member: int) -> None:
    members[member >> 6] &= ~(1 << (member & 63))


@step
def add_members(members: Ints, others: Ints) -> None:
    for w in range(len(members)):
        members[w] |= others[w]


@step
def share_a_member(members: Ints, others: Ints) -> bool:
    common = 0
    for w in range(len(members)):
        common |= members[w] & others[w]
    return common != 0


def random_state(random: np.random.Generator) -> int:
    """A state to call a kernel with."""
    return int(random.integers(2**62))


@helper
def next_random(state: int) -> int:
    """A linear congruential generator. The state is passed along, so runs repeat whatever other threads do."""
    return state * 6364136223846793005 + 1442695040888963407


@helper
def below(state: int, limit: int) -> int:
    """The state as a whole number from 0 to `limit` - 1."""
    return ((state >> 33) & 0x7FFFFFFF) * limit >> 31


@helper
def unit(state: int) -> float:
    """The state as a number in [0, 1)."""
    return ((state >> 33) & 0x7FFFFFFF) / 2147483648.0


@helper
def random_bits(state: int, lowest: int, count: int) -> int:
    """For small choices beside `below` or `unit`, which use the bits from 33 up."""
    return (state >> lowest) & ((1 << count) - 1)


@step
def set_all(array: Any, value: Any) -> None:
    for k in range(len(array)):
        array[k] = value


@step
def copy_into(target: Any, source: Any) -> None:
    """The target may be the longer one."""
    for k in range(len(source)):
        target[k] = source[k]


@step
def reverse(order: Ints, low: int, high: int) -> None:
    """In place, with both ends included."""
    while low < high:
        order[low], order[high] = order[high], order[low]
        low += 1
        high -= 1


@helper
def doubled(array: Any) -> Any:
    """A copy with twice the room."""
    larger = np.empty(2 * len(array), array.dtype)
    copy_into(larger, array)
    return larger


@helper
def descending(keys: Floats) -> Ints:
    """A stable argsort, largest first. This merge sort compiles several times faster than numba's sort."""
    size = len(keys)
    order = np.empty(size, np.int64)
    merged = np.empty(size, np.int64)
    for k in range(size):
        order[k] = k
    width = 1
    while width < size:
        for low in range(0, size, 2 * width):
            middle = min(low + width, size)
            high = min(low + 2 * width, size)
            left, right = low, middle
            for k in range(low, high):
                if right >= high or (left < middle and keys[order[left]] >= keys[order[right]]):
                    merged[k] = order[left]
                    left += 1
                else:
                    merged[k] = order[right]
                    right += 1
        order, merged = merged, order
        width *= 2
    return order
