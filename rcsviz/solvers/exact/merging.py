"""Tasks with the same demands as one row of the program."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import ROUNDING
from rcsviz.oracles.catalog import pricer
from rcsviz.oracles.protocol import FULL_EFFORT
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Configuration, Problem
from rcsviz.proofs.bounds import Bound
from rcsviz.schedule.order import chained
from rcsviz.schedule.spans import Slot, Span
from rcsviz.schedule.trim import trimmed
from rcsviz.solvers.exact.column_generation import Generation, Report
from rcsviz.solvers.exact.tuning import ExactTuning

Groups = list[list[int]]
"""Items with the same demands, the longest first."""


class Merged(NamedTuple):
    problem: Problem
    members: Groups  # per merged item, the items it stands for
    item: Ints  # per original item, the merged one
    row: Ints  # likewise for rows

    def merge(self, items: Configuration) -> Configuration:
        """Without any copies beyond those that a row may have."""
        copies = sorted(self.item[list(items)].tolist())
        most = self.problem.knapsack.repeats
        return tuple(item for k, item in enumerate(copies) if k < most[item] or copies[k - most[item]] != item)


def alike(problem: Problem) -> Groups:
    """The rigid tasks by their demands, and each way to run a malleable one by itself."""
    is_rigid = np.bincount(problem.row)[problem.row] == 1
    kind = np.where(is_rigid, problem.knapsack.kind, -1 - np.arange(len(is_rigid))).tolist()
    kinds: defaultdict[int, list[int]] = defaultdict(list)
    for item in np.argsort(-problem.work[problem.row], kind="stable").tolist():
        kinds[kind[item]].append(item)
    return list(kinds.values())


def lossless(problem: Problem, groups: Groups) -> Groups:
    """A group's total work can be shared out among its tasks if they are equally long, or if even with as
    many running as fit, the total lasts at least as long as the longest. This splits the others."""
    work = problem.work[problem.row].tolist()
    fitting = problem.knapsack.fitting
    parts: Groups = []
    for items in groups:
        total = sum(work[item] for item in items)
        too_long = 0
        while too_long < len(items) and total < fitting[items[0]] * work[items[too_long]]:
            total -= work[items[too_long]]
            too_long += 1
        parts += [list(equal) for _, equal in groupby(items[:too_long], key=work.__getitem__)]
        if too_long < len(items):
            parts.append(items[too_long:])
    return parts


def merged_rows(problem: Problem) -> int:
    """How many rows rigid tasks need if nothing is to be lost."""
    return len(lossless(problem, alike(problem)))


def merged(problem: Problem, groups: Groups, *, cautious: bool = False) -> Merged:
    """Any schedule of `problem` is one of the merged problem. For the converse, be `cautious`: no more of a group
    then run at once than its longest task goes into its total."""
    members = sorted(groups)
    leaders = np.array([group[0] for group in members])
    rows, row = np.unique(problem.row[leaders], return_inverse=True)
    item_of = np.empty(len(problem.row), np.int64)
    item_of[np.concatenate(members)] = np.repeat(np.arange(len(members)), [len(group) for group in members])
    row_of = row[item_of[problem.fastest]]
    work = np.bincount(row_of, problem.work).astype(float)
    copies = (work / problem.work[rows] * (1 + ROUNDING)).astype(np.int64) if cautious else np.bincount(row_of)
    smaller = replace(
        problem,
        task=problem.task[rows],
        work=work,
        release=problem.release[rows],
        delivery=problem.delivery[rows],
        row=row,
        speed=problem.speed[leaders],
        width=problem.width[leaders],
        packing=Packing(problem.knapsack.weights[leaders], problem.knapsack.capacity, row, copies),
    )
    return Merged(smaller, members, item_of, row_of)


class Solved(NamedTuple):
    groups: Merged
    slots: list[Slot]
    bound: Bound
    prices: Floats
    """The last, whether or not they prove the bound. Both are per row of the whole problem."""

    def spans(self, problem: Problem) -> list[Span]:
        """The schedule of the whole problem. Empty if the run was stopped before it had one."""
        return trimmed(problem, chained(self.slots), self.groups.members) if self.slots else []


@dataclass(frozen=True)
class MergedSolver:
    tuning: ExactTuning
    seed: int
    stop: Stop

    def generate(
        self, groups: Merged, bound: Bound, known: Iterable[Configuration], report: Report, effort: int = FULL_EFFORT
    ) -> Solved:
        """Column generation on the merged problem, with all that goes in and comes out in terms of the whole."""
        oracle = pricer(groups.problem, self.stop, self.seed)
        generation = Generation(groups.problem, oracle, bound, self.stop, self.tuning.generation, effort)
        slots = generation.run([(groups.merge(items), 0) for items in known], report)
        if generation.bound is not bound:
            bound = Bound(generation.bound.value, generation.bound.prices[groups.row])
        return Solved(groups, slots, bound, generation.prices[groups.row])
