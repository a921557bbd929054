"""Branch and bound for the knapsack with several dimensions, choices and copies.

The search starts from each *seed* in turn: it packs that item, and then goes depth first through the items
after it. Each level lists its *candidates*, the items that still fit and could beat the incumbent.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints
from rcsviz.compiled.helpers import doubled
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.oracles.knapsack.ceiling import Ceiling, most_after
from rcsviz.problem.packing import Words, fits, shift_room

BEST = 0  # one incumbent for the whole search
EACH = 1  # for each item, the best configuration in which it comes first
SPREAD = 2  # for each seed, a good configuration of items that few earlier ones used
SLACK = 1e-10  # a branch must promise this much more than the incumbent


class Items(NamedTuple):
    """Sorted by profit ÷ size."""

    profits: Floats
    sizes: Floats  # in a knapsack of capacity 1 that every configuration fits
    words: Words
    row: Ints
    copies: Ints  # per row
    ceiling: Ceiling


class Plan(NamedTuple):
    mode: int
    seeds: Ints
    uses: Ints  # how many more configurations each item may join in mode SPREAD
    floor: float  # what a configuration must beat
    budget: int  # looks at an item; per seed unless the mode is BEST


class Found(NamedTuple):
    items: Ints  # of all configurations, one after the other
    ends: Ints
    values: Floats  # the best from each seed
    complete: bool  # nothing was cut short


class _Path(NamedTuple):
    """Where the search stands. The first six have an entry for each level."""

    item: Ints
    value: Floats
    space: Floats  # left of the one dimension of `sizes`
    spare: FloatTable  # left on the ceiling's grid
    cursor: Ints  # the next of the level's candidates
    end: Ints  # past its last
    room: Ints
    left: Ints  # copies, per row
    density: Floats  # per item, profit ÷ size


@kernel
def search(items: Items, plan: Plan, halt: Flag) -> Found:
    mode, seeds, budget = plan.mode, plan.seeds, plan.budget
    path = _empty_path(items)
    candidates = np.empty(4 * len(items.profits) + 4, np.int64)  # one level after the other
    for item in range(len(items.profits)):
        candidates[item] = item
    kept, found = np.empty(len(path.item), np.int64), np.empty(len(path.item) + 16, np.int64)
    ends, values = np.empty(len(seeds), np.int64), np.empty(len(seeds))
    best, looks, count, filled, complete = plan.floor, -budget * (len(seeds) // 4) * (mode == EACH), 0, 0, True
    for number in range(len(seeds)):
        seed, values[number] = seeds[number], plan.floor
        if mode != BEST:
            # A seed may use what earlier ones left over, since the first few are much the hardest.
            best, looks = plan.floor, min(looks - budget, 0) if mode == EACH else 0
        if mode == SPREAD and plan.uses[seed] <= 0:
            continue
        if looks > budget or halted(halt):
            complete = False
            break
        if mode != SPREAD and path.density[seed] * path.space[0] <= best * (1 + SLACK):
            continue
        candidates, best, length, looks, whole = _explore(items, plan, path, candidates, kept, seed, best, looks, halt)
        complete = complete and whole
        if length:
            if filled + length > len(found):
                found = doubled(found)
            for k in range(length):
                found[filled + k] = kept[k]
                plan.uses[kept[k]] -= mode == SPREAD
            filled += length
            values[number], ends[count] = best, filled
            count += 1
    return Found(found[:filled], ends[:count], values, complete)


@helper
def _empty_path(items: Items) -> _Path:
    levels, steps = 2, items.ceiling.steps
    for limit in items.copies:
        levels += limit
    path = _Path(
        np.empty(levels, np.int64),
        np.empty(levels),
        np.empty(levels),
        np.empty((levels, len(steps))),
        np.empty(levels, np.int64),
        np.empty(levels, np.int64),
        items.words.room.copy(),
        items.copies.copy(),
        np.empty(len(items.profits)),
    )
    for item in range(len(items.profits)):
        path.density[item] = items.profits[item] / (items.sizes[item] + 1e-100)
    for d in range(len(steps)):
        path.spare[0, d] = steps[d]
    path.end[0], path.value[0], path.space[0] = len(items.profits), 0.0, 1.0 + 1e-12
    return path


@helper
def _explore(
    items: Items, plan: Plan, path: _Path, candidates: Ints, kept: Ints, seed: int, best: float, looks: int, halt: Flag
) -> tuple[Ints, float, int, int, bool]:
    """Everything below one seed. A better configuration goes into `kept`.

    Returns the candidates' array, which may have grown, the best value, that configuration's length or 0, the
    looks spent so far, and whether nothing was cut short.
    """
    item, first, depth, length, complete = seed, 0 if plan.mode == SPREAD else seed, 0, 0, True
    while True:
        if item >= 0:
            if path.end[depth] + len(items.profits) > len(candidates):
                candidates = doubled(candidates)
            _pack(items, path, depth, item)
            depth += 1
            if path.value[depth] > best * (1 + SLACK):
                best, length = path.value[depth], depth
                for k in range(depth):
                    kept[k] = path.item[k]
            _list_candidates(items, plan.uses, path, candidates, depth, first, best * (1 + SLACK))
            looks += path.end[depth - 1] - first + 8
        item = -1
        if _could_beat(items, path, candidates, depth, best * (1 + SLACK)):
            is_first_try = path.cursor[depth] == path.end[depth - 1]  # one dive is always finished
            if (looks <= plan.budget or is_first_try) and not halted(halt):
                first = path.cursor[depth]
                item, path.cursor[depth] = candidates[first], first + 1
                continue
            complete = False
        depth -= 1
        path.left[items.row[path.item[depth]]] += 1
        shift_room(path.room, items.words, path.item[depth], 1)
        if depth == 0:
            return candidates, best, length, looks, complete


@step
def _pack(items: Items, path: _Path, depth: int, item: int) -> None:
    path.item[depth] = item
    path.left[items.row[item]] -= 1
    shift_room(path.room, items.words, item, -1)
    path.value[depth + 1] = path.value[depth] + items.profits[item]
    path.space[depth + 1] = path.space[depth] - items.sizes[item]
    for d in range(len(items.ceiling.steps)):
        path.spare[depth + 1, d] = path.spare[depth, d] - items.ceiling.sizes[item, d]


@step
def _list_candidates(
    items: Items, uses: Ints, path: _Path, candidates: Ints, depth: int, first: int, target: float
) -> None:
    """Of the level above's candidates from `first` on, those that fit and could take the value past `target`."""
    top = path.cursor[depth] = path.end[depth - 1]
    need, free, rate = target - path.value[depth], path.space[depth], -1.0
    for k in range(first, path.end[depth - 1]):
        other = candidates[k]
        if fits(path.room, items.words, other) and path.left[items.row[other]] > 0 and uses[other] > 0:
            if rate < 0:
                rate = path.density[other]
                if rate * free <= need:
                    break
            rest = rate * (free - items.sizes[other])
            if len(items.ceiling.values) and items.profits[other] + rest > need:
                rest = most_after(items.ceiling, path.spare, depth, other)
            if items.profits[other] + rest > need:
                candidates[top] = other
                top += 1
    path.end[depth] = top


@step
def _could_beat(items: Items, path: _Path, candidates: Ints, depth: int, target: float) -> bool:
    """Whether the level's remaining candidates, taken fractionally, get past `target`."""
    promise, free, cursor, end = path.value[depth], path.space[depth], path.cursor[depth], path.end[depth]
    while len(items.ceiling.values) and cursor < end:  # the incumbent may have risen since the listing
        other = candidates[cursor]
        if promise + items.profits[other] + most_after(items.ceiling, path.spare, depth, other) > target:
            break
        cursor += 1
    path.cursor[depth] = cursor
    for k in range(cursor, end):
        other = candidates[k]
        copies = path.left[items.row[other]]
        if copies * items.sizes[other] >= free:
            promise += path.density[other] * free
            break
        promise += copies * items.profits[other]
        free -= copies * items.sizes[other]
    return bool(cursor < end and promise > target)
