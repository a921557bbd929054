"""Many tasks of few sizes: the program with one row for each class of tasks with the same demands.

With as many of a class running at once as fit, it gives a bound. With so few that its work can always be shared
out, it gives a schedule. Mostly the two meet. Where they do not, a class's long tasks become a class of their own.
"""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.model.tolerances import WORK_NOISE
from rcsviz.problem.program import Configuration, Problem
from rcsviz.proofs.bounds import Bound, simple_bound
from rcsviz.schedule.spans import length_of
from rcsviz.solvers.best import NO_GAP
from rcsviz.solvers.exact.column_generation import Report
from rcsviz.solvers.exact.merging import Groups, MergedSolver, Solved, alike, lossless, merged, merged_rows
from rcsviz.solvers.exact.tuning import ClassTuning
from rcsviz.solvers.monitor import Scene
from rcsviz.solvers.search import Search


def are_few(problem: Problem, tuning: ClassTuning) -> bool:
    """Whether the classes of these rigid tasks are far fewer than the rows that lose nothing."""
    if problem.rows < tuning.fewest_rows:
        return False
    groups = alike(problem)
    rows = len(lossless(problem, groups))
    return rows >= tuning.fewest_rows and len(groups) <= min(tuning.most_share * rows, tuning.most_classes)


def by_classes(search: Search) -> None:
    solver = ClassSolver(search.tuning, search.seed, search.stop)
    solved = solver.solve(search.problem, search.best.bound, 0.0, search.report_round)
    search.best.offer(solved.spans(search.problem))
    search.best.offer_bound(solved.bound)


def _tell_no_one(value: float, bound: float, scene: Scene | None) -> None:
    pass


class ClassSolver(MergedSolver):
    def prices(self, problem: Problem) -> Floats:
        """The best prices that are the same for all tasks with the same demands. Dates are ignored."""
        undated = problem.part(np.arange(problem.rows))
        groups = merged(undated, alike(undated))
        return self.generate(groups, simple_bound(undated, self.stop), [], _tell_no_one).bound.prices

    def solve(self, problem: Problem, bound: Bound, gap: float, report: Report = _tell_no_one) -> Solved:
        """Until the schedule is within `gap` of the bound, or splitting has left too many rows to be quick."""

        def report_bound(value: float, lower: float, scene: Scene | None) -> None:
            report(math.inf, lower, scene)

        def report_value(value: float, lower: float, scene: Scene | None) -> None:
            report(value, 0.0, scene)

        groups = alike(problem)
        most_groups = max(self.tuning.classes.fewest_rows, self.tuning.classes.most_share * merged_rows(problem))
        known: list[Configuration] = []
        best: Solved | None = None
        while True:
            relaxed = self.generate(merged(problem, groups), bound, known, report_bound)
            bound = relaxed.bound
            cuts = _cuts(problem, relaxed)
            if relaxed.slots and not cuts and not self.stop.is_set():
                return relaxed

            known += _configurations(relaxed)
            cautious = merged(problem, groups, cautious=True)
            safe = self.generate(cautious, bound, known, report_value, effort=0)
            if best is None or 0 < length_of(safe.slots) < length_of(best.slots):
                best = safe
            if self.stop.is_set() or length_of(best.slots) <= bound.value * max(1 + gap, NO_GAP):
                break

            held_back = _at_their_limit(safe)
            useful_cuts = {group: cut for group, cut in cuts.items() if group in held_back}
            groups = _split(cautious.members, useful_cuts or cuts)
            known = [*_configurations(relaxed), *_configurations(safe)]
            if not cuts or len(groups) > most_groups:
                break
        return best._replace(bound=bound, prices=relaxed.prices)


def _configurations(solved: Solved) -> list[Configuration]:
    """Each slot with the longest tasks of its classes, and with the shortest."""
    members = solved.groups.members
    configurations = []
    for slot in solved.slots:
        counts = Counter(slot.items).items()
        configurations.append(tuple(item for group, count in counts for item in members[group][:count]))
        configurations.append(tuple(item for group, count in counts for item in members[group][-count:]))
    return configurations


def _cuts(problem: Problem, solved: Solved) -> dict[int, int]:
    """Per class whose work cannot be shared out, the k for which its k longest tasks lack the most time."""
    members = solved.groups.members
    exactly = [np.zeros(len(group)) for group in members]  # for how long exactly k + 1 of a class run
    for slot in solved.slots:
        for group, count in Counter(slot.items).items():
            exactly[group][count - 1] += slot.length
    cuts = {}
    for group, items in enumerate(members):
        at_least = np.cumsum(exactly[group][::-1])[::-1]
        needed = np.cumsum(problem.work[items]) * (1 - WORK_NOISE / 10)
        lacking = (needed - np.cumsum(at_least))[:-1]
        if lacking.max(initial=0.0) > 0:
            cuts[group] = int(lacking.argmax()) + 1
    return cuts


def _at_their_limit(solved: Solved) -> set[int]:
    """The priced classes of which as many run at once as caution allows."""
    copies = solved.groups.problem.knapsack.copies
    members = solved.groups.members
    return {
        group
        for slot in solved.slots
        for group, count in Counter(slot.items).items()
        if count == copies[group] and solved.prices[members[group][0]] > 0
    }


def _split(groups: Sequence[list[int]], cuts: dict[int, int]) -> Groups:
    parts: Groups = []
    for number, items in enumerate(groups):
        if number in cuts:
            parts += [items[: cuts[number]], items[cuts[number] :]]
        else:
            parts.append(items)
    return parts
