"""Lower bounds for projects, from their longest paths.

A task's *head* is the longest path up to its start, and its *tail* the longest from its end.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.compiled.stop import Stop
from rcsviz.model import Instance
from rcsviz.problem.program import Problem, passed_on_dates
from rcsviz.proofs import dated_bounds
from rcsviz.proofs.bounds import Bound, priced
from rcsviz.schedule.spans import Span


def critical_chain(problem: Problem) -> list[int]:
    """The tasks of a longest path in `problem.instance`, in order, with those of no length."""
    instance, waiting = problem.instance, problem.instance.waiting
    heads, tails = passed_on_dates(instance, with_durations=True).T
    ends = heads + np.bincount(problem.task, problem.work, len(heads))
    deliveries = np.array(instance.dates, dtype=float)[:, 1]
    chain = [int(np.lexsort((tails, -(ends + deliveries)))[0])]
    while waiting:
        task = chain[-1]
        holding_it_up = [before for before in waiting.predecessors[task] if ends[before] >= heads[task]]
        if not holding_it_up:
            break
        chain.append(holding_it_up[0])
    return chain[::-1]


def chain_length(instance: Instance, chain: Sequence[int]) -> float:
    release, _ = instance.dates[chain[0]]
    _, delivery = instance.dates[chain[-1]]
    return release + sum(sum(instance.run_times[task].values()) for task in chain) + delivery


def longest_chain(problem: Problem) -> Bound:
    """The work on that path. No two of its tasks run together."""
    return priced(problem, np.isin(problem.task, critical_chain(problem)).astype(float))


def margins(problem: Problem, prices: Floats) -> float:
    """No priced task runs before the least of their heads, or within the least of their tails from the end."""
    if not prices.any():
        return 0.0
    heads, tails = problem.heads_and_tails
    return float(heads[prices > 0].min()) + float(tails[prices > 0].min())


def opening_bound(problem: Problem, stop: Stop) -> Bound:
    """The longest path, or one resource's use by the tasks that have long paths before and after them."""
    chain = longest_chain(problem)
    by_chain = Bound(chain.value + margins(problem, chain.prices), chain.prices)
    heads, tails = problem.heads_and_tails
    return by_chain.better(dated_bounds.opening_bound(replace(problem, release=heads, delivery=tails), np.inf, stop))


def keeps_order(problem: Problem, spans: Sequence[Span]) -> bool:
    waiting, size = problem.instance.waiting, len(problem.instance.names)
    if not waiting:
        return True
    item, start, end = np.array(spans, dtype=float).T
    task = problem.task[item.astype(np.int64)]
    starts, ends = np.full(size, np.inf), np.zeros(size)
    np.minimum.at(starts, task, start)
    np.maximum.at(ends, task, end)
    ended = waiting.earliest(ends.tolist(), [0.0] * size)
    return all(ended[before] <= starts[after] for after in range(size) for before in waiting.predecessors[after])
