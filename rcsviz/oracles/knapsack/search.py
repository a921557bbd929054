"""Branch and bound for the knapsack with several dimensions, choices and copies.

The search starts from each *seed* in turn: it packs that item, and then goes depth first through the items
after it. Each level lists its *candidates*, the items that still fit and could beat the incumbent.
"""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints
from rcsviz.compiled.helpers import copy_into, doubled
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted
from rcsviz.model.tolerances import NOT_ZERO, ROUNDING, SEARCH_SLACK
from rcsviz.oracles.knapsack.ceiling import Ceiling, most_after
from rcsviz.problem.packing import Words, fits, shift_room

BEST = 0  # one incumbent for the whole search
EACH = 1  # for each item, the best configuration in which it comes first
SPREAD = 2  # for each seed, a good configuration of items that few earlier ones used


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
    kept = np.empty(len(path.item), np.int64)
    found = np.empty(len(path.item) + 16, np.int64)
    ends = np.empty(len(seeds), np.int64)
    values = np.empty(len(seeds))
    count = filled = 0
    best = plan.floor
    complete = True
    # The first few seeds are much the hardest, so they get an advance, and a seed may use what others left over.
    looks = -budget * (len(seeds) // 4) if mode == EACH else 0
    for number in range(len(seeds)):
        seed = seeds[number]
        values[number] = plan.floor
        if mode == EACH:
            best, looks = plan.floor, min(looks - budget, 0)
        elif mode == SPREAD:
            best, looks = plan.floor, 0
            if plan.uses[seed] <= 0:
                continue
        if looks > budget or halted(halt):
            complete = False
            break
        if mode != SPREAD and path.density[seed] * path.space[0] <= best * (1 + SEARCH_SLACK):
            continue

        candidates, best, length, looks, is_whole = _explore(
            items, plan, path, candidates, kept, seed, best, looks, halt
        )
        complete = complete and is_whole
        if length == 0:
            continue
        if filled + length > len(found):
            found = doubled(found)
        copy_into(found[filled:], kept[:length])
        filled += length
        ends[count] = filled
        count += 1
        values[number] = best
        if mode == SPREAD:
            for k in range(length):
                plan.uses[kept[k]] -= 1
    return Found(found[:filled], ends[:count], values, complete)


@helper
def _empty_path(items: Items) -> _Path:
    levels = 2
    for limit in items.copies:
        levels += limit
    path = _Path(
        item=np.empty(levels, np.int64),
        value=np.empty(levels),
        space=np.empty(levels),
        spare=np.empty((levels, len(items.ceiling.steps))),
        cursor=np.empty(levels, np.int64),
        end=np.empty(levels, np.int64),
        room=items.words.room.copy(),
        left=items.copies.copy(),
        density=np.empty(len(items.profits)),
    )
    for item in range(len(items.profits)):
        path.density[item] = items.profits[item] / (items.sizes[item] + NOT_ZERO)
    copy_into(path.spare[0], items.ceiling.steps)
    path.end[0] = len(items.profits)
    path.value[0] = 0.0
    path.space[0] = 1 + ROUNDING
    return path


@helper
def _explore(
    items: Items, plan: Plan, path: _Path, candidates: Ints, kept: Ints, seed: int, best: float, looks: int, halt: Flag
) -> tuple[Ints, float, int, int, bool]:
    """Everything below one seed. A better configuration goes into `kept`.

    Returns the candidates' array, which may have grown, the best value, that configuration's length or 0, the
    looks spent so far, and whether nothing was cut short.
    """
    item = seed  # to pack next, or -1
    first = 0 if plan.mode == SPREAD else seed  # of the level's candidates that may follow it
    depth = length = 0
    complete = True
    while True:
        if item >= 0:
            if path.end[depth] + len(items.profits) > len(candidates):
                candidates = doubled(candidates)
            _pack(items, path, depth, item)
            depth += 1
            if path.value[depth] > best * (1 + SEARCH_SLACK):
                best, length = path.value[depth], depth
                for k in range(depth):
                    kept[k] = path.item[k]
            _list_candidates(items, plan.uses, path, candidates, depth, first, best * (1 + SEARCH_SLACK))
            looks += path.end[depth - 1] - first + 8
        item = -1
        if _could_beat(items, path, candidates, depth, best * (1 + SEARCH_SLACK)):
            is_first_try = path.cursor[depth] == path.end[depth - 1]  # one dive is always finished
            if (looks <= plan.budget or is_first_try) and not halted(halt):
                first = path.cursor[depth]
                item = candidates[first]
                path.cursor[depth] += 1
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
    top = path.end[depth - 1]
    path.cursor[depth] = top
    need = target - path.value[depth]
    free = path.space[depth]
    rate = -1.0  # the density of the first that fits, which is the highest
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
    promise = path.value[depth]
    free = path.space[depth]
    cursor, end = path.cursor[depth], path.end[depth]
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
