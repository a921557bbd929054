"""Tasks with the same demands as one row of the program, where that loses nothing."""

from collections import defaultdict
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.compiled.stop import Stop
from rcsviz.oracles.catalog import pricer
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Problem
from rcsviz.proofs.bounds import Bound
from rcsviz.solvers.exact.column_generation import Generation

_FEWEST_FOR_CLASSES = 200


class Merged(NamedTuple):
    problem: Problem
    members: list[list[int]]  # per merged item, the items it stands for
    item: Ints  # per original item, the merged one
    row: Ints  # likewise for rows


def merged(problem: Problem, *, lossless: bool = True) -> Merged:
    """A group's total work can be shared out among its tasks if they are equally long, or if even with as
    many running as fit, the total lasts at least as long as the longest. Merging the others too gives only a bound."""
    packing = problem.knapsack
    rigid = np.bincount(problem.row)[problem.row] == 1
    alike: defaultdict[bytes, list[int]] = defaultdict(list)
    work = problem.work[problem.row].tolist()
    for item in np.flatnonzero(rigid).tolist():
        alike[packing.weights[item].tobytes()].append(item)
    members = [[item] for item in np.flatnonzero(~rigid).tolist()]
    for items in alike.values():
        items.sort(key=work.__getitem__, reverse=True)
        total, long = sum(work[item] for item in items), 0
        while lossless and long < len(items) and total < packing.fitting[items[0]] * work[items[long]]:
            total -= work[items[long]]
            long += 1
        members += [list(equal) for _, equal in groupby(items[:long], key=work.__getitem__)]
        members += [items[long:]] if long < len(items) else []
    members.sort()
    leaders = np.array([group[0] for group in members])
    rows, row = np.unique(problem.row[leaders], return_inverse=True)
    item_of = np.empty(len(work), np.int64)
    item_of[np.concatenate(members)] = np.repeat(np.arange(len(members)), [len(group) for group in members])
    row_of = row[item_of[problem.fastest]]
    smaller = replace(
        problem,
        task=problem.task[rows],
        work=np.bincount(row_of, problem.work).astype(float),
        release=problem.release[rows],
        delivery=problem.delivery[rows],
        row=row,
        speed=problem.speed[leaders],
        width=problem.width[leaders],
        packing=Packing(packing.weights[leaders], packing.capacity, row, np.bincount(row_of)),
    )
    return Merged(smaller, members, item_of, row_of)


def bound_by_demands(problem: Problem, seed: int, stop: Stop) -> Bound | None:
    """One price for all tasks with the same demands. For many tasks of few sizes, that is quick and nearly tight."""
    if problem.rows < _FEWEST_FOR_CLASSES or problem.has_dates or problem.order or problem.graph is not None:
        return None
    groups = merged(problem, lossless=False)
    if groups.problem.rows > problem.rows / 2:
        return None
    nothing = Bound(0.0, np.zeros(groups.problem.rows))
    generation = Generation(groups.problem, pricer(groups.problem, stop, seed), nothing, stop)
    generation.run([], lambda upper, lower: None)
    return Bound(generation.bound.value, generation.bound.prices[groups.row])
