"""Lower bounds for projects, and their checks.

Priced tasks cannot start before the least of their heads, and the least of their tails follows them. In between
they earn no faster than the best antichain. A branching splits the schedules into cases, each with its own prices.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.model import Instance
from rcsviz.model.result import Leaf, Split
from rcsviz.oracles.antichain.exact import ExactAntichain
from rcsviz.problem.order import Order
from rcsviz.problem.program import Problem, passed_on_dates
from rcsviz.problem.project import Project, rows_with_steps, with_steps, without_dates
from rcsviz.proofs import dated_bounds
from rcsviz.proofs.bounds import Bound, priced
from rcsviz.schedule.spans import Span

_MOST_BRANCHED_ROWS = 2_000


def critical_chain(problem: Problem) -> list[int]:
    """The tasks of a longest path, in order, with those of no length."""
    instance, waiting = problem.instance, problem.instance.waiting
    heads, tails = passed_on_dates(instance, with_durations=True).T
    durations = np.bincount(problem.task, problem.work, len(heads))
    ends, deliveries = heads + durations, np.array(instance.dates, dtype=float)[:, 1]
    chain = [int(np.lexsort((tails, -(ends + deliveries)))[0])]
    while waiting and (before := [task for task in waiting.predecessors[chain[-1]] if ends[task] >= heads[chain[-1]]]):
        chain.append(before[0])
    return chain[::-1]


def chain_length(instance: Instance, chain: Sequence[int]) -> float:
    work = sum(sum(instance.run_times[task].values()) for task in chain)
    return instance.dates[chain[0]][0] + work + instance.dates[chain[-1]][1]


def longest_chain(problem: Problem) -> Bound:
    """The work on that path. No two of its tasks run together."""
    return priced(problem, np.isin(problem.task, critical_chain(problem)).astype(float))


def _with_paths(problem: Problem) -> Problem:
    heads, tails = problem.heads_and_tails
    return replace(problem, release=heads, delivery=tails)


def _margins(problem: Problem, prices: Floats) -> float:
    return sum(float(own[prices > 0].min()) for own in problem.heads_and_tails) if prices.any() else 0.0


def opening_bound(problem: Problem, stop: Stop) -> Bound:
    """The longest path, or one resource's use by the tasks that have long paths before and after them."""
    chain = longest_chain(problem)
    chain = Bound(chain.value + _margins(problem, chain.prices), chain.prices)
    return chain.better(dated_bounds.opening_bound(_with_paths(problem), np.inf, stop))


def prices_prove(problem: Problem, prices: Floats, claimed: float, stop: Stop) -> bool:
    return _earns_too_slowly(without_dates(problem), None, prices, claimed - _margins(problem, prices), stop)


def _earns_too_slowly(project: Project, order: Order | None, prices: Floats, length: float, stop: Stop) -> bool:
    if length <= 0:
        return True
    allowed = float(prices @ project.work) / length
    return (
        allowed > 0
        and ExactAntichain(project, stop, order=order).best_above(prices, allowed * (1 - 1e-9)).bound <= allowed
    )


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
        elif (
            len(case.rows) != len(case.prices)
            or not all(0 <= price <= 1e100 for price in case.prices)
            or not _earns_too_slowly(
                project, order, np.bincount(case.rows, case.prices, project.rows).astype(float), claimed, stop
            )
        ):
            return False
    return not pending


def keeps_order(problem: Problem, spans: Sequence[Span]) -> bool:
    waiting, size = problem.instance.waiting, len(problem.instance.names)
    item, start, end = np.array(spans, dtype=float).T
    task, starts, ends = problem.task[item.astype(np.int64)], np.full(size, np.inf), np.zeros(size)
    np.minimum.at(starts, task, start)
    np.maximum.at(ends, task, end)
    ended = waiting.earliest(ends.tolist(), [0.0] * size) if waiting else []
    return not waiting or all(ended[other] <= starts[own] for own in range(size) for other in waiting.predecessors[own])
