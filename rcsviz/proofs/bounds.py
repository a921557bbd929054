"""Lower bounds. Each comes with the prices that prove it."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Floats, Ints
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import ROUNDING
from rcsviz.oracles.graph.search import branch
from rcsviz.problem.graph import Graph
from rcsviz.problem.program import Problem
from rcsviz.schedule.wraparound import fluid

_SCARCITY_POWER = 30  # a resource that is a tenth less busy than the busiest counts a twentieth as much
_CLIQUE_LOOKS = 2_000  # and one for each vertex


class Bound(NamedTuple):
    value: float
    prices: Floats
    """Per row and unit of work. Without dates, no configuration earns more than 1 in a unit of time."""

    def better(self, other: "Bound") -> "Bound":
        return other if other.value > self.value * (1 + ROUNDING) else self


def priced(problem: Problem, prices: Floats, best_configuration: float = 1.0) -> Bound:
    """The whole work at these prices, divided by the most that a unit of time can earn."""
    return Bound(float(prices @ problem.work / best_configuration), prices / best_configuration)


def longest_task(problem: Problem) -> Bound:
    spans = problem.release + problem.work + problem.delivery
    prices = np.zeros(problem.rows)
    prices[spans.argmax()] = 1.0
    return Bound(float(spans.max()), prices)


def area_prices(problem: Problem) -> Floats:
    """Per row and dimension, the share of the capacity that a unit of work takes at the least."""
    return _least_per_row(problem, problem.knapsack.shares / problem.speed[:, None])


def _least_per_row(problem: Problem, per_item: Floats) -> Floats:
    return np.minimum.reduceat(per_item, np.searchsorted(problem.row, np.arange(problem.rows)))


def fair_prices(problem: Problem) -> Floats:
    """A first guess at the optimal prices, up to a factor: each task's use of the scarcest resources, or its degree."""
    if problem.graph is not None:
        return (problem.graph.degrees[problem.fastest] + 1).astype(np.float64)
    if problem.knapsack.has_choices:
        return _fluid_bound(problem).prices
    areas = area_prices(problem)
    use = problem.work @ areas
    mix = (use / use.max()) ** _SCARCITY_POWER
    return np.asarray(areas @ (mix / mix.sum()))


def simple_bound(problem: Problem, stop: Stop) -> Bound:
    """The best of: the longest task, one resource's total use, and tasks of which no two can overlap.
    It takes no account of dates beyond the longest task's."""
    best = longest_task(problem)
    if problem.knapsack.dimensions:
        takes_over_half = 2 * problem.knapsack.weights > problem.knapsack.capacity
        best = best.better(_best_dimension(problem, area_prices(problem)))
        best = best.better(_best_dimension(problem, _least_per_row(problem, takes_over_half.astype(float))))
        if problem.knapsack.has_choices:
            best = best.better(_fluid_bound(problem))
    if problem.graph is not None:
        prices = np.zeros(problem.rows)
        prices[heavy_clique(problem.graph, problem.work, stop)] = 1.0
        best = best.better(priced(problem, prices))
    return best


def _best_dimension(problem: Problem, prices: Floats) -> Bound:
    """`prices` has a column for each dimension."""
    return priced(problem, prices[:, (problem.work @ prices).argmax()])


def _fluid_bound(problem: Problem) -> Bound:
    """Charge 1 for a processor. A configuration earns at most that for each, plus each task's best surplus."""
    prices = fluid(problem).prices
    surplus = np.zeros(problem.rows)
    np.maximum.at(surplus, problem.row, problem.profits(prices) - problem.knapsack.weights[:, 0])
    return priced(problem, prices, float(problem.knapsack.capacity[0] + surplus.sum()))


def heavy_clique(graph: Graph, weights: Floats, stop: Stop) -> Ints:
    """The heaviest clique that a short search finds."""
    order = np.argsort(-graph.degrees, kind="stable")
    apart = ~graph.masks_in(order)
    vertices = np.arange(graph.size)
    apart[vertices, vertices >> 6] &= ~np.left_shift(1, vertices & 63)  # none is apart from itself
    members = branch(apart, weights[order], 0.0, _CLIQUE_LOOKS + graph.size, stop.flag)[0]
    return order[members]
