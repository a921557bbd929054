"""McNaughton's rule for tasks that compete only for machines."""

from rcsviz.oracles.problem import Problem
from rcsviz.schedule.spans import Span


def only_machines(problem: Problem) -> bool:
    packing = problem.packing
    if packing is None or problem.has_dates or packing.has_choices:
        return False
    return packing.dimensions == 1 and bool((packing.weights <= 1).all())


def wrap_around(problem: Problem) -> list[Span]:
    """Fill machine after machine up to max(p_max, Σp/m). Only a task that wraps is preempted: m − 1 at most."""
    needs, times = problem.knapsack.weights[:, 0], problem.work
    length = float(max(times.max(), times @ needs / problem.knapsack.capacity[0]))
    spans, now = [], 0.0
    for item, time in enumerate(times.tolist()):
        noise = min(1e-8 * time, 1e-10 * length)
        if not needs[item]:
            spans.append(Span(item, 0.0, time))
        elif now + time <= length + noise:
            spans.append(Span(item, now, min(now + time, length)))
            now = min(now + time, length)
        else:
            rest = length - now if length - now > noise else 0.0
            spans += [Span(item, now, now + rest), Span(item, 0.0, min(time - rest, now))]
            now = spans[-1].end
    return spans
