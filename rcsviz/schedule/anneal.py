"""Simulated annealing on a sequence of slots, to leave as few runs of tasks as possible.

A slot is a set of items as bits. The cost is the number of bits that differ between neighbours: two for
each run. No move changes the total length, or how long any item runs.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints, IntTable
from rcsviz.compiled.helpers import below, bit_count, lowest_bit, next_random, random_bits, reverse, unit
from rcsviz.compiled.kernels import kernel, step
from rcsviz.model.tolerances import ROUNDING
from rcsviz.problem.packing import Words, fits, shift_room

EMPTY, NEW_A, NEW_B, SCRATCH, FIRST_SLOT = 0, 1, 2, 3, 4  # rows of the table of sets
_LONGEST_CHAIN = 6  # items that one exchange may pass back and forth
_EQUALLY_LONG = 1e-10  # of a slot: by less, it differs from another only through rounding, and is not split
_REORDERS = 3  # of 8 moves; the others exchange tasks
_SIDE_BIT, _WAY_BIT, _KIND_BITS = 20, 21, 24  # where a move's small choices are in a random number


class Slots(NamedTuple):
    sets: IntTable
    lengths: Floats
    block: Ints
    order: Ints
    """The rows in use, between two EMPTY ones, and after those the spare rows."""


class Rules(NamedTuple):
    words: Words
    conflicts: IntTable  # per item, as a set
    window: IntTable  # per item, the first and last block that it may run in
    shortest: float  # no cut leaves a shorter slot


class Cooling(NamedTuple):
    moves: int
    hot: float
    cold: float


class _Ends(NamedTuple):
    """Two runs of an item, which a move tries to join. One ends at place b on `side`, the other at c on `way`."""

    item: int
    b: int
    side: int  # -1 or 1
    c: int
    way: int


@kernel
def anneal(slots: Slots, count: int, rules: Rules, cooling: Cooling, state: int) -> int:
    """Changes the `count` slots in place, and returns how many there are then. `state` seeds the choices."""
    room = rules.words.room.copy()
    cost = 0
    for place in range(count + 1):
        cost += _apart(slots, place, place + 1)
    heat = cooling.hot
    factor = (cooling.cold / cooling.hot) ** (1 / max(cooling.moves, 1))
    for _ in range(cooling.moves):
        if cost <= 2 * len(rules.window):  # every item has a single run
            break
        heat *= factor
        state = next_random(state)
        is_reorder = random_bits(state, _KIND_BITS, 3) < _REORDERS
        ends, state = _choose_ends(slots, count, state)
        if ends.item < 0:
            continue
        state = next_random(state)
        allowed = -heat * np.log(unit(state) + ROUNDING)
        if not is_reorder:
            change, count, state = _exchange(slots, count, rules, room, ends, allowed, state)
        elif ends.side == ends.way:
            change = _reverse_between(slots, ends, allowed)
        else:
            change, state = _move_stretch(slots, count, ends, allowed, state)
        cost += change
    return count


@step
def _distance(sets: IntTable, a: int, b: int) -> int:
    total = 0
    for w in range(sets.shape[1]):
        total += bit_count(sets[a, w] ^ sets[b, w])
    return total


@step
def _apart(slots: Slots, place: int, other: int) -> int:
    """The cost of having the slots at these two places side by side."""
    return _distance(slots.sets, slots.order[place], slots.order[other])


@step
def _pick(sets: IntTable, state: int) -> int:
    """A random member of the scratch set, or -1."""
    skip = below(state, _distance(sets, SCRATCH, EMPTY))
    for w in range(sets.shape[1]):
        word = sets[SCRATCH, w]
        while word:
            if skip == 0:
                return 64 * w + lowest_bit(word)
            skip -= 1
            word &= word - 1
    return -1


@step
def _choose_ends(slots: Slots, count: int, state: int) -> tuple[_Ends, int]:
    """The item is -1 if no run ends at the place drawn."""
    sets, order = slots.sets, slots.order
    b = 1 + below(state, count)
    c = 0
    side = 2 * random_bits(state, _SIDE_BIT, 1) - 1
    way = 2 * random_bits(state, _WAY_BIT, 1) - 1
    for w in range(sets.shape[1]):
        sets[SCRATCH, w] = sets[order[b], w] & ~sets[order[b + side], w]
    state = next_random(state)
    item = _pick(sets, state)
    if item >= 0:
        word, bit = item >> 6, 1 << (item & 63)
        state = next_random(state)
        c = 1 + below(state, count)
        while not sets[order[c], word] & bit:
            c = c + 1 if c < count else 1
        while sets[order[c + way], word] & bit:
            c += way
    return _Ends(item, b, side, c, way), state


@step
def _cuts(ends: _Ends) -> tuple[int, int]:
    """The places after which the two runs end."""
    return ends.b + min(ends.side, 0), ends.c + min(ends.way, 0)


@step
def _reverse_between(slots: Slots, ends: _Ends, allowed: float) -> int:
    """Join two ends that face the same way. Like each move, it returns the change in cost."""
    low, high = min(_cuts(ends)), max(_cuts(ends))
    if low == high:
        return 0
    change = _apart(slots, low, high) + _apart(slots, low + 1, high + 1)
    change -= _apart(slots, low, low + 1) + _apart(slots, high, high + 1)
    if change > allowed or slots.block[slots.order[low + 1]] != slots.block[slots.order[high]]:
        return 0
    reverse(slots.order, low + 1, high)
    return change


@step
def _move_stretch(slots: Slots, count: int, ends: _Ends, allowed: float, state: int) -> tuple[int, int]:
    """Join two ends that face opposite ways: make a third cut, and swap the two stretches between the three."""
    cut_b, cut_c = _cuts(ends)
    if cut_b == cut_c:
        return 0, state
    state = next_random(state)
    reach = 3 if random_bits(state, _SIDE_BIT, 1) else count
    third = cut_b - ends.side * (1 + below(state, reach))
    if third < 0 or third > count or third == cut_c:
        return 0, state
    low, high = min(cut_b, cut_c, third), max(cut_b, cut_c, third)
    middle = cut_b + cut_c + third - low - high
    change = _apart(slots, low, middle + 1) + _apart(slots, high, low + 1) + _apart(slots, middle, high + 1)
    change -= _apart(slots, low, low + 1) + _apart(slots, middle, middle + 1) + _apart(slots, high, high + 1)
    if change > allowed or slots.block[slots.order[low + 1]] != slots.block[slots.order[high]]:
        return 0, state
    reverse(slots.order, low + 1, middle)
    reverse(slots.order, middle + 1, high)
    reverse(slots.order, low + 1, high)
    return change, state


@step
def _exchange(
    slots: Slots, count: int, rules: Rules, room: Ints, ends: _Ends, allowed: float, state: int
) -> tuple[int, int, int]:
    """Move the item from b to the place a just past c. Of the longer slot, only a part changes."""
    a = ends.c + ends.way
    if a < 1 or a > count:
        return 0, count, state
    slot_a, slot_b = slots.order[a], slots.order[ends.b]
    excess = slots.lengths[slot_a] - slots.lengths[slot_b]
    if abs(excess) <= _EQUALLY_LONG * slots.lengths[slot_a]:
        excess = 0.0
    elif abs(excess) < rules.shortest or count + 3 > len(slots.order):
        return 0, count, state
    can_run, state = _pass_back_and_forth(slots, rules, room, slot_a, slot_b, ends.item, state)
    if not can_run:
        return 0, count, state
    change = _cost_of_exchange(slots, ends, excess)
    if change > allowed:
        return 0, count, state
    if excess > 0:
        beside_c = a + 1 if ends.way < 0 else a
        slot_a = _split(slots, count, slot_a, slots.lengths[slot_b], beside_c)
        count += 1
    elif excess < 0:
        at_the_end = ends.b + 1 if ends.side > 0 else ends.b
        slot_b = _split(slots, count, slot_b, slots.lengths[slot_a], at_the_end)
        count += 1
    for w in range(slots.sets.shape[1]):
        slots.sets[slot_a, w], slots.sets[slot_b, w] = slots.sets[NEW_A, w], slots.sets[NEW_B, w]
    return change, _merge_equal(slots, count), state


@step
def _pass_back_and_forth(
    slots: Slots, rules: Rules, room: Ints, slot_a: int, slot_b: int, item: int, state: int
) -> tuple[bool, int]:
    """Make NEW_A and NEW_B from the two slots: pass the item over, then others until both sets can run."""
    sets = slots.sets
    receiver = slot_a
    for w in range(sets.shape[1]):
        sets[NEW_A, w], sets[NEW_B, w] = sets[slot_a, w], sets[slot_b, w]
    for _ in range(_LONGEST_CHAIN):
        if not rules.window[item, 0] <= slots.block[receiver] <= rules.window[item, 1]:
            break
        sets[NEW_A, item >> 6] ^= 1 << (item & 63)
        sets[NEW_B, item >> 6] ^= 1 << (item & 63)
        if _must_give(sets, rules, room, NEW_A, slot_a, slot_b):
            receiver = slot_b
        elif _must_give(sets, rules, room, NEW_B, slot_b, slot_a):
            receiver = slot_a
        else:
            return True, state
        state = next_random(state)
        item = _pick(sets, state)
        if item < 0:
            break
    return False, state


@step
def _must_give(sets: IntTable, rules: Rules, room: Ints, new: int, old: int, other: int) -> bool:
    """Whether the set `new`, made from `old`, cannot run. The scratch set then holds what it could pass on."""
    width = sets.shape[1]
    clash = 0
    for w in range(width):
        sets[SCRATCH, w] = 0
    for w in range(width):
        arrived = sets[new, w] & ~sets[old, w]
        while arrived:
            for u in range(width):
                sets[SCRATCH, u] |= rules.conflicts[64 * w + lowest_bit(arrived), u] & sets[new, u]
                clash |= sets[SCRATCH, u]
            arrived &= arrived - 1
    if not clash and not _overfull(sets, new, rules.words, room):
        return False
    for w in range(width):
        movable = sets[new, w] & sets[old, w] & ~sets[other, w]
        if clash:
            movable &= sets[SCRATCH, w]
        sets[SCRATCH, w] = movable
    return True


@step
def _overfull(sets: IntTable, slot: int, words: Words, room: Ints) -> bool:
    for w in range(len(room)):
        room[w] = words.room[w]
    for w in range(sets.shape[1]):
        word = sets[slot, w]
        while word:
            if not fits(room, words, 64 * w + lowest_bit(word)):
                return True
            shift_room(room, words, 64 * w + lowest_bit(word), -1)
            word &= word - 1
    return False


@step
def _cost_of_exchange(slots: Slots, ends: _Ends, excess: float) -> int:
    """The part that changes is, in a, the one beside c, and in b the one at the run's end."""
    sets, order = slots.sets, slots.order
    a, b = ends.c + ends.way, ends.b
    change = 0
    for towards in (-1, 1):
        # Whether the neighbour on this side is the unchanged part of the same slot.
        a_inner = excess > 0 and towards == ends.way
        b_inner = excess < 0 and towards != ends.side
        if a_inner or a + towards != b or (excess < 0 and towards == ends.side):
            beside = order[a] if a_inner else order[a + towards]
            change += _distance(sets, NEW_A, beside) - _distance(sets, order[a], beside)
        if b_inner or b + towards != a or (excess > 0 and towards != ends.way):
            beside = order[b] if b_inner else order[b + towards]
            change += _distance(sets, NEW_B, beside) - _distance(sets, order[b], beside)
    return change


@step
def _split(slots: Slots, count: int, longer: int, length: float, place: int) -> int:
    """Cut `length` off a slot into a spare row, put that at `place`, and return it."""
    spare = slots.order[count + 2]
    for k in range(count + 2, place, -1):
        slots.order[k] = slots.order[k - 1]
    slots.order[place] = spare
    slots.block[spare] = slots.block[longer]
    slots.lengths[spare] = length
    slots.lengths[longer] -= length
    return int(spare)


@step
def _merge_equal(slots: Slots, count: int) -> int:
    sets, order = slots.sets, slots.order
    for place in range(count, 1, -1):
        left, right = order[place - 1], order[place]
        may_be_equal = sets[left, 0] == sets[right, 0] and slots.block[left] == slots.block[right]
        if may_be_equal and not _distance(sets, left, right):
            slots.lengths[left] += slots.lengths[right]
            for k in range(place, count + 1):
                order[k] = order[k + 1]
            order[count + 1] = right
            count -= 1
    return count
