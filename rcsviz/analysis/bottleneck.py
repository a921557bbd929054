"""Why a schedule cannot be shorter, read from its prices."""

from dataclasses import dataclass

import numpy as np

from rcsviz.analysis.summary import limits_text
from rcsviz.analysis.usage import busiest
from rcsviz.compiled.arrays import Ints
from rcsviz.model import Result
from rcsviz.model.numbers import show
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Problem
from rcsviz.proofs.certificate import unit_prices
from rcsviz.proofs.project_bounds import chain_length, critical_chain


@dataclass(frozen=True)
class Bottleneck:
    kind: str
    """ "resource", "task", "conflict", "window", "packing", "chain" or "none"."""
    sentence: str
    prices: dict[str, float]
    """The tasks that matter, highest first, with what a unit less of duration saves at most (for small changes).
    If the result is not optimal, they are what it takes off the lower bound. In a project, others may matter too."""
    chain: tuple[str, ...] = ()
    """In a project, the tasks of a longest chain of precedences, in order."""


def bottleneck(result: Result) -> Bottleneck:
    """Say why a schedule cannot be shorter.

    Args:
        result: From `solve` or `read_result`.

    Returns:
        The `kind` of cause, a `sentence` on it, the `prices` of the tasks that matter, and a project's longest `chain`.

    Example:
        >>> from rcsviz import examples, solve
        >>> bottleneck(solve(examples.sample("gpu_jobs"))).kind
        'resource'
    """
    problem = formulate(result.instance)
    prices = unit_prices(problem, result)
    rows = np.argsort(-prices, kind="stable")[: np.count_nonzero(prices > 1e-9 * prices.max(initial=0))]
    ranked = {result.instance.names[problem.task[row]]: float(prices[row]) for row in rows}
    chain = critical_chain(problem) if result.instance.links else []
    kind, sentence = _project_cause(result, chain) if chain else _cause(result, problem, rows, list(ranked))
    if result.status != "optimal":
        sentence += (
            f" That explains {show(result.lower_bound)} of {show(result.objective)}; the rest is not proved necessary."
        )
    return Bottleneck(kind, sentence, ranked, tuple(result.instance.names[task] for task in chain))


def _project_cause(result: Result, chain: list[int]) -> tuple[str, str]:
    instance, proved = result.instance, result.status == "optimal"
    names, length = [instance.names[task] for task in chain], chain_length(instance, chain)
    path = " → ".join(names if len(names) <= 6 else [*names[:2], f"({len(names) - 4:,} more)", *names[-2:]])
    takes = (
        instance.with_unit(length)
        + " with its release" * instance.has_dates
        + " and delivery" * instance.has_deliveries
    )
    if length >= result.lower_bound * (1 - 1e-7):
        subject = f"The chain {path}" if len(chain) > 1 else f"{path} alone"
        if proved:
            return "chain", f"{subject} sets the length: it takes {takes}, and no further resources would help."
        return "chain", f"{subject} sets the lower bound: it takes {takes}."
    used = busiest(result)
    fullest = f" Busiest is {used[0].name}, at {used[1]:.1%}." if used else ""
    return "resource" if used and used[1] >= 1 - 1e-7 else "packing", (
        f"Resources are the cause. The longest chain, {path}, takes only {takes}; since tasks compete for "
        f"resources, they need at least {instance.with_unit(result.lower_bound)}.{fullest}"
    )


def _cause(result: Result, problem: Problem, rows: Ints, names: list[str]) -> tuple[str, str]:
    graph, proved = problem.packing is None, result.status == "optimal"
    span = result.instance.with_unit
    bound, sets = span(result.lower_bound), "sets the length" if proved else "sets the lower bound"
    if not names:
        if problem.idle_bound:
            return "task", f"A task without work is released and delivered so late that nothing ends before {bound}."
        return "none", "There is no work to do." if not problem.rows else "The result carries no prices."
    if result.is_limited and (problem.has_dates or sum(result.prices.values()) < result.lower_bound * (1 - 1e-6)):
        return "packing", f"No schedule {limits_text(result)} gets below {bound}. The prices alone may explain less."
    work = problem.work[rows].sum()
    if len(names) == 1:
        row = rows[0]
        if problem.has_dates:
            late = f", and then takes {span(problem.delivery[row])} to deliver" if problem.delivery[row] else ""
            return "task", (
                f"{names[0]} alone {sets}: it is released at {span(problem.release[row])} and runs for "
                f"{span(work)}{late}."
            )
        if graph:
            return "task", f"Vertex {names[0]} alone needs a weight of {span(work)}."
        return "task", f"{names[0]} alone {sets}: it needs {span(work)} even when nothing holds it up."
    used = busiest(result)
    if problem.has_dates:
        least = problem.delivery[rows].min()
        late = f"need at least {span(least)} for delivery, " if least else ""
        return "window", (
            f"{_listed(names)} are released at {span(problem.release[rows].min())} or later, {late}and get in each "
            f"other's way too much to end before {bound}."
        )
    if used and used[1] * result.objective >= result.lower_bound * (1 - 1e-7) and (proved or _area_is_fixed(problem)):
        if not proved:
            return "resource", f"All tasks together use enough to keep {used[0].name} in full use for {bound}."
        subject = (
            f"All {show(used[0].capacity)} {used[0].name} are" if used[0].demands is None else f"{used[0].name} is"
        )
        return "resource", f"{subject} in full use from start to finish, so there is no room left to pack more tightly."
    if _exclude_each_other(problem, rows):
        if graph:
            return (
                "conflict",
                f"Vertices {_listed(names)} form a clique: no two may share a colour, and they weigh {span(work)}.",
            )
        return (
            "conflict",
            f"No two of {_listed(names)} fit at the same time, and one after the other they take {span(work)}.",
        )
    if graph:
        return "packing", (
            f"No clique that was found is heavy enough. But an independent set can hold only so many of the "
            f"vertices {_listed(names)}, and covering them all takes at least {bound}."
        )
    fullest = f" Busiest is {used[0].name}, at {used[1]:.1%}." if used else ""
    blameless = "No single task or resource is to blame. " if proved else ""
    return "packing", (f"{blameless}However {_listed(names)} are combined, they need at least {bound}.{fullest}")


def _area_is_fixed(problem: Problem) -> bool:
    """A malleable task's use of the processors depends on the schedule, so that use proves nothing."""
    return not problem.knapsack.has_choices


def _listed(names: list[str]) -> str:
    if len(names) > 6:
        return f"{', '.join(names[:4])} and {len(names) - 4:,} others"
    return f"{', '.join(names[:-1])} and {names[-1]}"


def _exclude_each_other(problem: Problem, rows: Ints) -> bool:
    if problem.graph is not None:
        return len(problem.graph.induced(rows).neighbours) == len(rows) * (len(rows) - 1)
    packing = problem.knapsack
    weights = packing.weights[np.searchsorted(problem.row, rows)]
    return all((weights[k + 1 :] + weights[k] > packing.capacity).any(axis=1).all() for k in range(len(rows)))
