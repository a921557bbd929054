"""Why a schedule cannot be shorter, read from its prices."""

from dataclasses import dataclass

import numpy as np

from rcsviz.analysis.usage import busiest
from rcsviz.model import ColoringInstance, Result
from rcsviz.model.numbers import show
from rcsviz.oracles.compiled import Ints
from rcsviz.oracles.problem import Problem, formulate
from rcsviz.solvers.certificate import idle_bound, unit_prices


@dataclass(frozen=True)
class Bottleneck:
    kind: str
    """ "resource", "task", "conflict", "window", "packing" or "none"."""
    sentence: str
    prices: dict[str, float]
    """The tasks that matter, highest first, with what a unit less of duration saves at most (for small changes)."""


def bottleneck(result: Result) -> Bottleneck:
    problem = formulate(result.instance)
    prices = unit_prices(problem, result)
    rows = np.argsort(-prices, kind="stable")[: np.count_nonzero(prices > 1e-9 * prices.max(initial=0))]
    ranked = {result.instance.names[problem.task[row]]: float(prices[row]) for row in rows}
    kind, sentence = _cause(result, problem, rows, list(ranked))
    if result.status != "optimal":
        sentence += (
            f" That explains {show(result.lower_bound)} of {show(result.objective)}; the rest is not proved necessary."
        )
    return Bottleneck(kind, sentence, ranked)


def _cause(result: Result, problem: Problem, rows: Ints, names: list[str]) -> tuple[str, str]:
    graph = isinstance(result.instance, ColoringInstance)
    bound = show(result.lower_bound)
    if not names:
        if idle_bound(problem):
            return "task", f"A task without work is released and delivered so late that the end is at {bound}."
        return "none", "There is no work to do." if not problem.rows else "The result carries no prices."
    work = problem.work[rows].sum()
    if len(names) == 1:
        row = rows[0]
        if problem.has_dates:
            return "task", (
                f"{names[0]} alone sets the length: it is released at {show(problem.release[row])}, runs for "
                f"{show(work)} and takes {show(problem.delivery[row])} to deliver."
            )
        if graph:
            return "task", f"Vertex {names[0]} alone needs a weight of {show(work)}."
        return "task", f"{names[0]} alone sets the length: it needs {show(work)} even when nothing holds it up."
    used = busiest(result)
    if problem.has_dates:
        return "window", (
            f"{_listed(names)} are released at {show(problem.release[rows].min())} or later, need at least "
            f"{show(problem.delivery[rows].min())} for delivery, and get in each "
            f"other's way too much to end before {bound}."
        )
    if (
        used
        and used[1] * result.objective >= result.lower_bound * (1 - 1e-7)
        and (result.status == "optimal" or used[0].demands)
    ):
        if result.status != "optimal":
            return "resource", f"All tasks together use so much {used[0].name} that it would be full for {bound}."
        subject = (
            f"All {show(used[0].capacity)} {used[0].name} are" if used[0].demands is None else f"{used[0].name} is"
        )
        return "resource", f"{subject} in full use from start to finish, so there is no room left to pack more tightly."
    if _exclude_each_other(problem, rows):
        if graph:
            return (
                "conflict",
                f"Vertices {_listed(names)} form a clique: no two may share a colour, and they weigh {show(work)}.",
            )
        return (
            "conflict",
            f"No two of {_listed(names)} fit at the same time, and one after the other they take {show(work)}.",
        )
    if graph:
        return "packing", (
            f"No clique is to blame: an independent set can hold only so many of the vertices {_listed(names)}, "
            f"and covering them all takes {bound}."
        )
    fullest = f" Busiest is {used[0].name}, at {used[1]:.1%}." if used else ""
    return "packing", (
        f"No single task or resource is to blame. {_listed(names)} cannot be combined without leaving "
        f"some room unused, so they need {bound}.{fullest}"
    )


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
