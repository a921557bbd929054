"""Cuts preemptions without lengthening the schedule, by annealing its sequence of slots."""

from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints, IntTable
from rcsviz.model.tolerances import ROUNDING
from rcsviz.problem.program import Problem
from rcsviz.schedule.anneal import EMPTY, FIRST_SLOT, Cooling, Rules, Slots, anneal
from rcsviz.schedule.spans import TIDYING, Span, columns_of, snapped, value_of
from rcsviz.schedule.tuning import FINISHING


def polished(problem: Problem, spans: Sequence[Span], effort: float = 1.0) -> list[Span]:
    spans = snapped(problem, spans)
    if not effort:
        return spans
    item, start, end = columns_of(spans)
    items, bit = np.unique(item, return_inverse=True)
    value = value_of(problem, spans)
    times, cuts = _cut_time(problem, value, np.union1d(start, end))
    count = len(times) - 1

    if problem.packing is None:
        effort *= FINISHING.colouring_effort
        shortest = np.inf  # cutting a slot makes another colour class, and a colouring reads best with few
    else:
        shortest = FINISHING.shortest_cut * float(np.median(np.diff(times)))
    wanted = effort * FINISHING.moves_per_preemption * (len(spans) - len(items))
    work_per_move = count + len(items) // 4 + 100
    moves = int(min(wanted, FINISHING.most_annealing_work / work_per_move))
    if not moves or 3 * count * len(items) > FINISHING.most_annealing_bits:
        return spans

    slots = _as_slots(bit, start, end, times, cuts)
    windows = _windows(problem, items, cuts, value)
    rules = Rules(problem.knapsack.words.of(items), _conflicts(problem, items), windows, shortest)
    count = anneal(slots, count, rules, Cooling(moves, FINISHING.hot, FINISHING.cold), 1)
    annealed = _as_spans(slots, count, items, cuts)
    return snapped(problem, annealed) if len(annealed) < len(spans) else spans


def _cut_time(problem: Problem, value: float, events: Floats) -> tuple[Floats, Floats]:
    """All times between slots, and those between blocks, inside which slots may change places."""
    if not problem.has_dates:
        return events, events[[0, -1]]
    # A date that is an event but for rounding moves to it; a release never to an earlier one.
    noise = ROUNDING * events[-1]
    deadlines = value - problem.delivery
    dates = np.concatenate([problem.release, deadlines])
    earliest = np.concatenate([problem.release * (1 - TIDYING), deadlines - noise])
    is_inside = (dates > events[0]) & (dates < events[-1])
    dates = dates[is_inside]
    nearest = events[np.searchsorted(events, earliest[is_inside])]
    cuts = np.union1d(np.where(nearest - dates <= noise, nearest, dates), events[[0, -1]])
    return np.union1d(events, cuts), cuts


def _as_slots(bit: Ints, start: Floats, end: Floats, times: Floats, cuts: Floats) -> Slots:
    """The first three are per span. The table has room for as many slots again, as exchanges split them."""
    count = len(times) - 1
    rows = FIRST_SLOT + 2 * count + 16
    flips = np.zeros((rows, int(bit.max()) // 64 + 1), np.int64)
    for edge in (start, end):
        cells = FIRST_SLOT + np.searchsorted(times, edge), bit >> 6
        np.bitwise_xor.at(flips, cells, np.left_shift(1, bit & 63))
    lengths = np.zeros(rows)
    lengths[FIRST_SLOT : FIRST_SLOT + count] = np.diff(times)
    block = np.zeros(rows, np.int64)
    block[FIRST_SLOT : FIRST_SLOT + count] = np.searchsorted(cuts, times[:-1], side="right") - 1
    order = np.insert(np.arange(FIRST_SLOT, rows), [0, count], EMPTY)
    return Slots(np.bitwise_xor.accumulate(flips), lengths, block, order)


def _as_spans(slots: Slots, count: int, items: Ints, cuts: Floats) -> list[Span]:
    """An item starts and ends in turn wherever its bit flips. Only bytes with a flip are unpacked, to save memory."""
    sets = slots.sets[slots.order[: count + 2]].view(np.uint8)
    flips = sets[:-1] ^ sets[1:]
    place, byte = np.nonzero(flips)
    flip, bit_in_byte = np.nonzero(np.unpackbits(flips[place, byte][:, None], axis=1, bitorder="little"))
    bit = 8 * byte[flip] + bit_in_byte
    place = place[flip]
    by_item = np.lexsort((place, bit))
    used = slots.order[1 : count + 1]
    edges = _slot_times(slots.lengths[used], slots.block[used], cuts)[place[by_item]].tolist()
    return list(map(Span, items[bit[by_item][::2]].tolist(), edges[::2], edges[1::2]))


def _windows(problem: Problem, items: Ints, cuts: Floats, value: float) -> IntTable:
    """Per item, the first and last block that it may run in."""
    rows = problem.row[items]
    first = np.searchsorted(cuts, problem.release[rows] * (1 - TIDYING))
    last = np.searchsorted(cuts, value - problem.delivery[rows] + 2 * ROUNDING * value, side="right") - 2
    return np.ascontiguousarray(np.column_stack([first, last]))


def _conflicts(problem: Problem, items: Ints) -> IntTable:
    """Per item, as a set: its neighbours in a graph, or else the other ways to run its task."""
    if problem.graph is not None:
        return problem.graph.masks if len(items) == problem.graph.size else problem.graph.induced(items).masks
    masks = np.zeros((len(items), (len(items) + 63) // 64), np.int64)
    rows = problem.row[items]
    for gap in range(1, int(np.bincount(rows).max())):
        twins = np.flatnonzero(rows[gap:] == rows[:-gap])
        for item, other in ((twins, twins + gap), (twins + gap, twins)):
            masks[item, other >> 6] |= np.left_shift(1, other & 63)
    return masks


def _slot_times(lengths: Floats, block: Ints, cuts: Floats) -> Floats:
    """Sums of the lengths, with each block starting and ending exactly where it did."""
    sums = np.append(0.0, np.cumsum(lengths))
    first = np.searchsorted(block, block)
    return np.append(np.minimum(cuts[block] + (sums[:-1] - sums[first]), cuts[block + 1]), cuts[-1])
