"""The exact oracles' several engines against each other and against a MIP."""

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from rcsviz import Stop, examples
from rcsviz.compiled.kernels import load
from rcsviz.oracles.graph import exact as graph_exact
from rcsviz.oracles.graph.diagram import Diagram
from rcsviz.oracles.graph.mip import few_cliques, heaviest_by_mip
from rcsviz.oracles.graph.search import branch
from rcsviz.oracles.knapsack import exact as knapsack_exact
from rcsviz.oracles.knapsack.ceiling import grid_steps
from rcsviz.oracles.knapsack.table import solve_by_table
from rcsviz.oracles.protocol import FULL_EFFORT
from rcsviz.problem.formulation import formulate
from rcsviz.problem.packing import Packing


@pytest.fixture(autouse=True)
def _kernels():
    load(*graph_exact.KERNELS, *knapsack_exact.KERNELS)


def by_mip(profits, rows, limits, most):
    found = milp(
        -profits,
        constraints=LinearConstraint(rows, ub=limits),
        integrality=1,
        bounds=Bounds(0, most),
        options={"mip_rel_gap": 0},
    )
    return -found.fun


@pytest.mark.parametrize("seed", range(24))
def test_search_and_table_with_choices_and_copies(seed):
    draw = np.random.default_rng(seed)
    modes = draw.integers(1, 4, 9) if seed % 2 else np.ones(14, dtype=int)
    row = np.repeat(np.arange(len(modes)), modes)
    capacity = draw.integers(8, 25, 1 + seed % 3)
    packing = Packing(
        draw.integers(0, 8, (len(row), len(capacity))),
        capacity,
        row,
        np.where(modes == 1, draw.integers(1, 4, len(modes)), 1),
    )
    profits = packing.shares.sum(axis=1) + draw.uniform(0.01, 0.1, len(row))
    rows = np.vstack([packing.weights.T, row == np.arange(len(modes))[:, None]])
    best = by_mip(profits, rows, [*capacity, *packing.copies], 3)
    assert knapsack_exact.ExactKnapsack(packing, Stop())(profits).value == pytest.approx(best)
    items = solve_by_table(packing, profits, Stop().flag)
    assert packing.holds(items)
    assert profits[items].sum() == pytest.approx(best)


@pytest.mark.parametrize("capacity", [40, 1_000_003])
def test_many_items_with_a_ceiling_and_repaired_prices(capacity):
    packing = formulate(examples.random_tasks(420, 3, capacity=capacity, demands=(0.28, 0.7), seed=2)).packing
    assert grid_steps(packing) is not None
    weights = packing.weights

    def brute_force(profits):  # at most three fit
        best = 0.0
        for first in range(len(profits)):
            room = packing.capacity - weights[first]
            rest = first + 1 + np.flatnonzero((weights[first + 1 :] <= room).all(axis=1))
            both_fit = (weights[rest, None] + weights[rest] <= room).all(axis=2)
            np.fill_diagonal(both_fit, False)
            with_a_third = profits[rest, None] + np.where(both_fit, profits[rest], 0)
            best = max(best, profits[first] + with_a_third.max(initial=0))
        return best

    profits = packing.shares.mean(axis=1) * np.random.default_rng(1).uniform(1, 1.15, len(weights))
    oracle = knapsack_exact.ExactKnapsack(packing, Stop())
    assert oracle(profits).value == pytest.approx(brute_force(profits))
    harvest = oracle.harvest(profits, 1.0, FULL_EFFORT)
    assert harvest.configurations
    assert brute_force(harvest.repaired) <= 1


@pytest.mark.parametrize("seed", range(6))
def test_diagram_and_search_past_one_word(seed):
    instance = examples.random_graph(70 + seed, (0.04, 0.4, 0.8)[seed % 3], seed=seed)
    graph = formulate(instance).graph
    weights = np.random.default_rng(seed).random(70 + seed)
    diagram = Diagram.build(graph, 30_000_000, Stop())
    items, bound, complete = branch(graph.masks, weights, 0.0, 2**62, Stop().flag)
    assert complete
    assert diagram.heaviest(weights)[1] == pytest.approx(weights[items].sum()) == pytest.approx(bound)
    for found in [items, *diagram.heaviest_through_each(weights, 0.7 * bound)[0]]:
        assert not np.isin(instance.pairs, found).all(axis=1).any()
        assert weights[list(found)].sum() > 0.7 * bound


def test_the_mip_agrees_with_the_diagram():
    graph = formulate(examples.planar(120, seed=1)).graph
    weights = np.random.default_rng(0).random(120)
    found = heaviest_by_mip(few_cliques(graph), weights, Stop())
    assert found.bound == pytest.approx(graph_exact.ExactGraph(graph, Stop())(weights).value)
    assert not len(graph.induced(np.array(found.items)).neighbours)
