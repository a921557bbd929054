"""Things worth seeing on instances small enough to list: all configurations, a student's prices, list schedules."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.stop import Stop
from rcsviz.model import InputError, Instance, Result
from rcsviz.oracles.catalog import pricer
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Configuration, Problem
from rcsviz.schedule.place import placed
from rcsviz.schedule.spans import Span, value_of

_MOST_CONFIGURATIONS = 5_000


def item_names(problem: Problem, items: Sequence[int]) -> list[str]:
    return [problem.instance.names[problem.task[problem.row[item]]] for item in items]


def all_configurations(problem: Problem) -> list[Configuration]:
    """Every set of items that can run together, smallest first, without the empty one."""
    found: list[Configuration] = [()]
    for item in range(len(problem.row)):
        barred = _never_beside(problem, item)
        found += [
            (*items, item)
            for items in found
            if barred.isdisjoint(items) and problem.knapsack.holds(np.array([*items, item]))
        ]
        if len(found) > _MOST_CONFIGURATIONS:
            raise InputError(f"There are more than {_MOST_CONFIGURATIONS:,} configurations, too many to list.")
    return sorted(found[1:], key=lambda items: (len(items), items))


def _never_beside(problem: Problem, item: int) -> set[int]:
    is_barred = problem.row == problem.row[item]
    is_barred[problem.conflicts.around(item)] = True
    if problem.order is not None:
        precedes = problem.order.table()
        is_barred |= precedes[item] | precedes[:, item]
    return set(np.flatnonzero(is_barred).tolist())


class Proof(NamedTuple):
    price_of_work: float
    best_rate: float
    best: list[str]

    @property
    def bound(self) -> float:
        return self.price_of_work / self.best_rate if self.best_rate else 0.0


def proof_from(instance: Instance, unit_prices: Mapping[str, float]) -> Proof:
    """The lower bound that these prices per unit of duration prove, for an instance without dates."""
    problem = formulate(instance)
    prices = np.array([unit_prices.get(problem.instance.names[task], 0.0) for task in problem.task], dtype=float)
    best = pricer(problem, Stop())(problem.profits(prices))
    return Proof(float(prices @ problem.work), best.value, item_names(problem, best.items))


def unpreempted(problem: Problem, spans: Sequence[Span]) -> Result:
    """A list schedule as a result that can be drawn. It claims no bound."""
    return Result(
        instance=problem.instance,
        method="list",
        status="approximate",
        objective=value_of(problem, spans),
        lower_bound=0.0,
        pieces=placed(problem, spans),
    )
