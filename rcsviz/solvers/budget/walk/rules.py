"""What a walk is given, and never changes."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints, IntTable
from rcsviz.problem.order import Bools, packed
from rcsviz.problem.packing import Words
from rcsviz.problem.project import Project


class Rules(NamedTuple):
    words: Words
    before: IntTable  # per row, the set that must end before it starts
    after: IntTable
    is_ordered: bool  # there are precedences at all
    counted: Ints  # the set of rows whose edges count
    whole: Ints  # the set of rows that must not pause
    prices: Floats  # at which the best configuration earns 1
    by_price: Ints  # the rows, best-paid first
    most_edges: int
    most_whole_edges: int


def rules_for(project: Project, whole: Bools, prices: Floats, budget: int) -> Rules:
    """`whole` and `prices` are per task's row. The project's further rows, for dates, may pause freely."""
    tasks = len(whole)
    further = (0, project.rows - tasks)
    counted, whole_set = packed(np.array([np.arange(project.rows) < tasks, np.pad(whole, further)]))
    prices = np.pad(prices, further)
    return Rules(
        words=project.packing.words,
        before=project.order.before,
        after=project.order.after,
        is_ordered=bool(project.order.before.any()),
        counted=counted,
        whole=whole_set,
        prices=prices,
        by_price=np.argsort(-prices, kind="stable"),
        most_edges=2 * (tasks + budget),
        most_whole_edges=2 * int(whole.sum()),
    )
