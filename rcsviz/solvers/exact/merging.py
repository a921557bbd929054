"""Tasks with the same demands as one row of the program."""

from collections import defaultdict
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Configuration, Problem

Groups = list[list[int]]
"""Items with the same demands, the longest first."""


class Merged(NamedTuple):
    problem: Problem
    members: Groups  # per merged item, the items it stands for
    item: Ints  # per original item, the merged one
    row: Ints  # likewise for rows

    def merge(self, items: Configuration) -> Configuration:
        """Without any copies beyond those that a row may have."""
        own, most = sorted(self.item[list(items)].tolist()), self.problem.knapsack.repeats
        return tuple(item for k, item in enumerate(own) if k < most[item] or own[k - most[item]] != item)


def alike(problem: Problem) -> Groups:
    """The rigid tasks by their demands, and each way to run a malleable one by itself."""
    rigid = np.bincount(problem.row)[problem.row] == 1
    kinds: defaultdict[int, list[int]] = defaultdict(list)
    kind = np.where(rigid, problem.knapsack.kind, -1 - np.arange(len(rigid))).tolist()
    for item in np.argsort(-problem.work[problem.row], kind="stable").tolist():
        kinds[kind[item]].append(item)
    return list(kinds.values())


def lossless(problem: Problem, groups: Groups) -> Groups:
    """A group's total work can be shared out among its tasks if they are equally long, or if even with as
    many running as fit, the total lasts at least as long as the longest. This splits the others."""
    work, fitting = problem.work[problem.row].tolist(), problem.knapsack.fitting
    parts: Groups = []
    for items in groups:
        total, long = sum(work[item] for item in items), 0
        while long < len(items) and total < fitting[items[0]] * work[items[long]]:
            total -= work[items[long]]
            long += 1
        parts += [list(equal) for _, equal in groupby(items[:long], key=work.__getitem__)]
        parts += [items[long:]] if long < len(items) else []
    return parts


def merged(problem: Problem, groups: Groups, *, cautious: bool = False) -> Merged:
    """Any schedule of `problem` is one of the merged problem. For the converse, be `cautious`: no more of a group
    then run at once than its longest task goes into its total."""
    packing, members = problem.knapsack, sorted(groups)
    leaders = np.array([group[0] for group in members])
    rows, row = np.unique(problem.row[leaders], return_inverse=True)
    item_of = np.empty(len(problem.row), np.int64)
    item_of[np.concatenate(members)] = np.repeat(np.arange(len(members)), [len(group) for group in members])
    row_of = row[item_of[problem.fastest]]
    work = np.bincount(row_of, problem.work).astype(float)
    copies = (work / problem.work[rows] * (1 + 1e-12)).astype(np.int64) if cautious else np.bincount(row_of)
    smaller = replace(
        problem,
        task=problem.task[rows],
        work=work,
        release=problem.release[rows],
        delivery=problem.delivery[rows],
        row=row,
        speed=problem.speed[leaders],
        width=problem.width[leaders],
        packing=Packing(packing.weights[leaders], packing.capacity, row, copies),
    )
    return Merged(smaller, members, item_of, row_of)
