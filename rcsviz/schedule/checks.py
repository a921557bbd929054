"""Whether configurations can run, and whether spans are a schedule.

These are the solvers' quick checks of each other. The last word has the verifier, which knows only the instance.
"""

from collections.abc import Sequence
from itertools import chain, compress, islice
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Ints, IntTable
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.model.errors import quoted
from rcsviz.model.tolerances import TIME_NOISE, WORK_TOLERANCE
from rcsviz.problem.order import Bools
from rcsviz.problem.packing import Words, fits, shift_room
from rcsviz.problem.program import Configuration, Problem
from rcsviz.schedule.spans import Span, columns_of


def can_run(problem: Problem, configurations: Sequence[Configuration]) -> Bools:
    """Per configuration, whether its items may run together."""
    owner, admitted = _admissions(problem, configurations)
    is_valid = np.ones(len(configurations), dtype=bool)
    is_valid[owner[admitted == 0]] = False
    return is_valid


def runnable_parts(problem: Problem, configurations: Sequence[Configuration]) -> list[Configuration]:
    """Each configuration without the items that cannot join those before them."""
    admitted = iter(_admissions(problem, configurations)[1].tolist())
    return [tuple(compress(items, list(islice(admitted, len(items))))) for items in configurations]


def fault_in(problem: Problem, spans: Sequence[Span]) -> str | None:
    """A rule that the spans break by more than rounding, which finishing them would mend."""
    item, start, end = columns_of(spans)
    if not np.isfinite(end - start).all():
        return "Some of its times are no numbers."
    row = problem.row[item]
    noise = TIME_NOISE * (end + problem.delivery[row]).max(initial=0.0)

    done = np.bincount(row, (end - start) * problem.speed[item], problem.rows)
    is_off = np.abs(done - problem.work) > WORK_TOLERANCE * problem.work + noise
    if is_off.any():
        return f"{_name(problem, is_off.argmax())} does not get exactly its work."

    is_early = start < problem.release[row] - noise
    if is_early.any():
        return f"{_name(problem, row[is_early.argmax()])} runs before its release."

    lasting = np.flatnonzero(end - start > 2 * noise)
    times = np.append(start[lasting] + noise / 2, end[lasting] - noise / 2)
    events = np.argsort(times, kind="stable")
    span = np.tile(lasting, 2)[events]
    change = np.where(events < len(lasting), 1, -1)
    clash = first_clash(_limits_of(problem), item[span], change)
    if clash >= 0:
        return f"{_name(problem, row[span[clash]])} cannot start at {start[span[clash]]:g}."
    return None


def _name(problem: Problem, row: int | np.integer) -> str:
    return quoted(problem.instance.names[problem.task[row]])


def _admissions(problem: Problem, configurations: Sequence[Configuration]) -> tuple[Ints, Ints]:
    """For all their items in one line: the configuration that each belongs to, and 1 if it may run there."""
    sizes = np.fromiter(map(len, configurations), np.int64, len(configurations))
    items = np.fromiter(chain.from_iterable(configurations), np.int64)
    return np.repeat(np.arange(len(sizes)), sizes), admit_in_turn(_limits_of(problem), items, sizes)


class Limits(NamedTuple):
    """All that keeps items from running together."""

    words: Words
    starts: Ints  # of each item's entries in `neighbours`
    neighbours: Ints
    group: Ints  # per item: its row, or in a graph the item itself
    most: Ints  # per group, how many of it may run at once
    before: IntTable  # per item, as a set of bits; without columns if there is no order
    after: IntTable


def _limits_of(problem: Problem) -> Limits:
    packing = problem.knapsack
    graph = problem.conflicts
    items = len(problem.row)
    if problem.graph is None:
        group, most = problem.row, packing.copies
    else:
        group, most = np.arange(items), np.ones(items, np.int64)
    unordered = np.zeros((items, 0), np.int64)
    before, after = problem.order or (unordered, unordered)
    return Limits(packing.words, graph.starts, graph.neighbours, group, most, before, after)


class _Moment(NamedTuple):
    room: Ints
    taken: Ints  # per group, how many of it run
    running: Ints  # as a set of bits, if there is an order


@kernel
def admit_in_turn(limits: Limits, items: Ints, sizes: Ints) -> Ints:
    moment = _idle(limits)
    admitted = np.zeros(len(items), np.int64)
    first = 0
    for size in sizes:
        for entry in range(first, first + size):
            if _may_start(limits, moment, items[entry], moment.running):
                admitted[entry] = 1
                _change(limits, moment, items[entry], 1)
        for entry in range(first, first + size):
            if admitted[entry]:
                _change(limits, moment, items[entry], -1)
        first += size
    return admitted


@kernel
def first_clash(limits: Limits, items: Ints, changes: Ints) -> int:
    """The first event at which an item starts that may not, or -1. A change is 1 for a start and -1 for an end."""
    moment = _idle(limits)
    started = np.zeros(len(moment.running), np.int64)
    for event in range(len(items)):
        if changes[event] > 0 and not _may_start(limits, moment, items[event], started):
            return event
        _change(limits, moment, items[event], changes[event])
        for w in range(len(started)):
            started[w] |= moment.running[w]
    return -1


@helper
def _idle(limits: Limits) -> _Moment:
    taken = np.zeros(len(limits.most), np.int64)
    return _Moment(limits.words.room.copy(), taken, np.zeros(limits.before.shape[1], np.int64))


@step
def _may_start(limits: Limits, moment: _Moment, item: int, started: Ints) -> bool:
    if moment.taken[limits.group[item]] >= limits.most[limits.group[item]]:
        return False
    for entry in range(limits.starts[item], limits.starts[item + 1]):
        if moment.taken[limits.neighbours[entry]]:
            return False
    for w in range(len(started)):
        if limits.before[item, w] & moment.running[w] or limits.after[item, w] & started[w]:
            return False
    return fits(moment.room, limits.words, item)


@step
def _change(limits: Limits, moment: _Moment, item: int, change: int) -> None:
    moment.taken[limits.group[item]] += change
    shift_room(moment.room, limits.words, item, -change)
    if len(moment.running):
        moment.running[item >> 6] ^= 1 << (item & 63)
