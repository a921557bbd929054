"""Replays the proof of a project's bound.

Between their margins, priced tasks earn no faster than the best antichain. A branching splits the schedules into
cases, each with prices of its own.
"""

from collections.abc import Sequence

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.model.result import Leaf, Split
from rcsviz.model.tolerances import LP_NOISE
from rcsviz.oracles.antichain.exact import ExactAntichain
from rcsviz.problem.order import Order
from rcsviz.problem.program import Problem
from rcsviz.problem.project import Project, rows_with_steps, with_steps, without_dates
from rcsviz.proofs.prices import is_price, scaled
from rcsviz.proofs.project_bounds import margins

_MOST_BRANCHED_ROWS = 2_000  # each open case holds a square table of them


def prices_prove(problem: Problem, prices: Floats, claimed: float, stop: Stop) -> bool:
    project = without_dates(problem)
    return _earns_too_slowly(project, project.order, prices, claimed - margins(problem, prices), stop)


def branching_proves(problem: Problem, branching: Sequence[Split | Leaf], claimed: float, stop: Stop) -> bool:
    """The two cases of a split cover every schedule, so the bound holds if it does in every leaf."""
    if problem.order is None or rows_with_steps(problem) > _MOST_BRANCHED_ROWS:
        return False
    project = with_steps(problem)
    pending = [project.order]
    for case in branching:
        rows = case if isinstance(case, Split) else case.rows
        if not pending or not all(0 <= row < project.rows for row in rows):
            return False
        order = pending.pop()
        if isinstance(case, Split):
            if case.first == case.second or order.table(np.array(case)).any():
                return False
            pending += [order.split(*case, False), order.split(*case, True)]
        elif not _leaf_proves(project, order, case, claimed, stop):
            return False
    return not pending


def _leaf_proves(project: Project, order: Order, leaf: Leaf, claimed: float, stop: Stop) -> bool:
    if len(leaf.rows) != len(leaf.prices) or not all(map(is_price, leaf.prices)):
        return False
    prices = np.zeros(project.rows)
    np.add.at(prices, np.array(leaf.rows, dtype=np.int64), leaf.prices)
    return _earns_too_slowly(project, order, prices, claimed, stop)


def _earns_too_slowly(project: Project, order: Order, prices: Floats, length: float, stop: Stop) -> bool:
    """Whether no schedule in this order earns the price of all work in less than `length`."""
    if length <= 0:
        return True
    prices = scaled(prices)
    allowed = float(prices @ project.work) / length
    if not allowed > 0:
        return False
    best = ExactAntichain(project, stop, order=order).best_above(prices, allowed * (1 - LP_NOISE))
    return best.bound <= allowed
