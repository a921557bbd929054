"""Simulated annealing on a sequence of slots, to leave as few runs of tasks as possible.

A slot is a set of items as bits. The cost is the number of bits that differ between neighbours: two for
each run. No move changes the total length, or how long any item runs.
"""

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints, IntTable
from rcsviz.compiled.helpers import below, bit_count, lowest_bit, next_random, unit
from rcsviz.compiled.kernels import helper, kernel
from rcsviz.problem.packing import fits, shift_room

EMPTY, NEW_A, NEW_B, SCRATCH, FIRST_SLOT = 0, 1, 2, 3, 4  # rows of the table of sets
_LONGEST_CHAIN = 6
_REORDERS = 3  # of 8 moves; the others exchange tasks


@helper
def _distance(sets: IntTable, a: int, b: int) -> int:
    total = 0
    for w in range(sets.shape[1]):
        total += bit_count(sets[a, w] ^ sets[b, w])
    return total


@helper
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


@helper
def _reverse(order: Ints, low: int, high: int) -> None:
    while low < high:
        order[low], order[high] = order[high], order[low]
        low += 1
        high -= 1


@helper
def _overfull(sets: IntTable, slot: int, words: IntTable, empty_room: Ints, guard: Ints, room: Ints) -> bool:
    for w in range(len(room)):
        room[w] = empty_room[w]
    for w in range(sets.shape[1]):
        word = sets[slot, w]
        while word:
            if not fits(room, words, 64 * w + lowest_bit(word), guard):
                return True
            shift_room(room, words, 64 * w + lowest_bit(word), -1)
            word &= word - 1
    return False


@kernel
def anneal(
    sets: IntTable,
    lengths: Floats,
    block: Ints,
    order: Ints,
    count: int,
    words: IntTable,
    empty_room: Ints,
    guard: Ints,
    conflicts: IntTable,
    window: IntTable,
    shortest: float,
    moves: int,
    hot: float,
    cold: float,
    state: int,
) -> int:
    """`order[1 : count + 1]` are the slots in use, between two EMPTY ones; the rest of `order` after those
    lists the spare rows. An item may run in the blocks `window[item, 0]` to `window[item, 1]`. No cut leaves
    less than `shortest`. Returns the new count."""
    width = sets.shape[1]
    room = empty_room.copy()
    cost = 0
    for place in range(count + 1):
        cost += _distance(sets, order[place], order[place + 1])
    heat, cooling = hot, (cold / hot) ** (1 / max(moves, 1))
    for _ in range(moves):
        if cost <= 2 * len(window):
            break
        heat *= cooling
        # Pick an item whose run ends at slot b on `side`, and the end of another of its runs at slot c.
        state = next_random(state)
        b, side, way, kind = 1 + below(state, count), (state >> 19 & 2) - 1, (state >> 20 & 2) - 1, state >> 24 & 7
        for w in range(width):
            sets[SCRATCH, w] = sets[order[b], w] & ~sets[order[b + side], w]
        state = next_random(state)
        item = _pick(sets, state)
        if item < 0:
            continue
        word, bit = item >> 6, 1 << (item & 63)
        state = next_random(state)
        c = 1 + below(state, count)
        while not sets[order[c], word] & bit:
            c = c + 1 if c < count else 1
        while sets[order[c + way], word] & bit:
            c += way
        state = next_random(state)
        allowed = -heat * np.log(unit(state) + 1e-12)

        if kind < _REORDERS:
            # Cut the sequence at both ends, and join it again so that b and c become neighbours.
            cut_b, cut_c = b + min(side, 0), c + min(way, 0)
            low, high = min(cut_b, cut_c), max(cut_b, cut_c)
            if low == high:
                continue
            if side == way:
                change = _distance(sets, order[low], order[high]) + _distance(sets, order[low + 1], order[high + 1])
                change -= _distance(sets, order[low], order[low + 1]) + _distance(sets, order[high], order[high + 1])
                if change <= allowed and block[order[low + 1]] == block[order[high]]:
                    _reverse(order, low + 1, high)
                    cost += change
            else:
                state = next_random(state)
                third = cut_b - side * (1 + below(state, 3 if state >> 20 & 1 else count))
                if third < 0 or third > count or third == cut_c:
                    continue
                middle = low + high + third - min(low, third) - max(high, third)
                low, high = min(low, third), max(high, third)
                change = _distance(sets, order[low], order[middle + 1]) - _distance(sets, order[low], order[low + 1])
                change += _distance(sets, order[high], order[low + 1]) - _distance(sets, order[high], order[high + 1])
                change += _distance(sets, order[middle], order[high + 1])
                change -= _distance(sets, order[middle], order[middle + 1])
                if change <= allowed and block[order[low + 1]] == block[order[high]]:
                    _reverse(order, low + 1, middle)
                    _reverse(order, middle + 1, high)
                    _reverse(order, low + 1, high)
                    cost += change
            continue

        # Move the item from b to the slot a just past c, and pass others back and forth until both fit.
        a = c + way
        if a < 1 or a > count:
            continue
        slot_a, slot_b = order[a], order[b]
        excess = lengths[slot_a] - lengths[slot_b]
        if abs(excess) <= 1e-10 * lengths[slot_a]:
            excess = 0.0
        elif abs(excess) < shortest or count + 3 > len(order):
            continue
        for w in range(width):
            sets[NEW_A, w], sets[NEW_B, w] = sets[slot_a, w], sets[slot_b, w]
        into, valid = NEW_A, False
        for _link in range(_LONGEST_CHAIN):
            target = block[slot_a if into == NEW_A else slot_b]
            if not window[item, 0] <= target <= window[item, 1]:
                break
            sets[NEW_A, item >> 6] ^= 1 << (item & 63)
            sets[NEW_B, item >> 6] ^= 1 << (item & 63)
            valid = True
            for here in (NEW_A, NEW_B):
                old, other = (slot_a, slot_b) if here == NEW_A else (slot_b, slot_a)
                clash = 0
                for w in range(width):
                    sets[SCRATCH, w] = 0
                for w in range(width):
                    arrived = sets[here, w] & ~sets[old, w]
                    while arrived:
                        for u in range(width):
                            sets[SCRATCH, u] |= conflicts[64 * w + lowest_bit(arrived), u] & sets[here, u]
                            clash |= sets[SCRATCH, u]
                        arrived &= arrived - 1
                if clash or _overfull(sets, here, words, empty_room, guard, room):
                    for w in range(width):
                        movable = sets[here, w] & sets[old, w] & ~sets[other, w]
                        sets[SCRATCH, w] = movable & (sets[SCRATCH, w] if clash else -1)
                    into, valid = NEW_A + NEW_B - here, False
                    break
            if valid:
                break
            state = next_random(state)
            item = _pick(sets, state)
            if item < 0:
                break
        if not valid:
            continue
        # Of the longer slot only a part changes: in a the part beside c, in b the part at the run's end.
        change = 0
        for step in (-1, 1):
            a_inner, b_inner = excess > 0 and step == way, excess < 0 and step != side
            if a_inner or a + step != b or (excess < 0 and step == side):
                beside = slot_a if a_inner else order[a + step]
                change += _distance(sets, NEW_A, beside) - _distance(sets, slot_a, beside)
            if b_inner or b + step != a or (excess > 0 and step != way):
                beside = slot_b if b_inner else order[b + step]
                change += _distance(sets, NEW_B, beside) - _distance(sets, slot_b, beside)
        if change > allowed:
            continue
        cost += change
        if excess:
            longer, place = (slot_a, a + (way < 0)) if excess > 0 else (slot_b, b + (side > 0))
            spare = order[count + 2]
            for k in range(count + 2, place, -1):
                order[k] = order[k - 1]
            order[place] = spare
            count += 1
            lengths[spare], block[spare] = min(lengths[slot_a], lengths[slot_b]), block[longer]
            lengths[longer] = abs(excess)
            slot_a, slot_b = (spare, slot_b) if excess > 0 else (slot_a, spare)
        for w in range(width):
            sets[slot_a, w], sets[slot_b, w] = sets[NEW_A, w], sets[NEW_B, w]
        for place in range(count, 1, -1):
            left, right = order[place - 1], order[place]
            if sets[left, 0] == sets[right, 0] and block[left] == block[right] and not _distance(sets, left, right):
                lengths[left] += lengths[right]
                for k in range(place, count + 1):
                    order[k] = order[k + 1]
                order[count + 1] = right
                count -= 1
    return count
