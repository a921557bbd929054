"""Every strategy in the table, forced on instances that are small enough for brute force."""

import math
import random
from dataclasses import replace
from functools import cache
from itertools import islice, product

import pytest

import rcsviz
from benchmarks import job_mixes
from rcsviz import Resource, ResourceInstance, Task, examples
from rcsviz.problem.formulation import formulate
from rcsviz.solvers import warm_up
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.search import Search
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.solvers.strategies import TABLE
from tests.project_support import budget_optimum, project_optimum, small_project, tiny_instance
from tests.solvers.forcing import AS_IF_LARGE, SHORTCUTS, SMALL
from tests.support import assert_sound, graph_instance, optimum, parallel_instance, resource_instance


def crowded(seed, *, dated=False):
    """Times in tenths, whose sums floats cannot hold, on one scarce resource."""
    draw = random.Random(seed)
    capacity = draw.randint(5, 9)
    tasks = [Task(f"T{k}", draw.randint(5, 40) / 10, {"R": draw.randint(2, 4)}) for k in range(6 if dated else 8)]
    if dated:
        tasks = [replace(task, release=draw.choice([0, 0.7, 2.3]), delivery=draw.choice([0, 1.1])) for task in tasks]
    return ResourceInstance(tasks, [Resource("R", capacity)])


def cycle(seed):
    draw = random.Random(seed)
    plain = examples.cycle(draw.choice([5, 7, 9]))
    weights = draw.choice([[1], [2, 2.5, 3]])
    return replace(plain, vertices=[replace(vertex, weight=draw.choice(weights)) for vertex in plain.vertices])


FAMILIES = {
    "crowded": crowded,
    "crowded with dates": lambda seed: crowded(seed, dated=True),
    "resources": lambda seed: resource_instance(seed, resources=2, most=11),
    "resources with dates": lambda seed: resource_instance(seed, resources=2, dates=True, most=6),
    "machines": lambda seed: resource_instance(seed, resources=0),
    "parallel": parallel_instance,
    "malleable": lambda seed: examples.random_parallel(4, 8, topology="hypercube", seed=seed),
    "graphs": lambda seed: graph_instance(seed, 13),
    "plain graphs": lambda seed: examples.random_graph(12, 0.45, seed=seed),
    "cycles": cycle,
}
SEEDS = range(20)


@cache
def with_optimum(family, seed):
    instance = FAMILIES[family](seed)
    return instance, optimum(instance)


def assert_optimal(result, value):
    assert result.instance.notices == ()  # nothing was refused on the way
    assert result.status == "optimal"
    assert result.objective == pytest.approx(value, rel=1e-6)
    assert_sound(result)


@pytest.mark.parametrize("family", FAMILIES)
def test_all_shortcuts_together_keep_the_optimum(family):
    for seed in SEEDS:
        instance, value = with_optimum(family, seed)
        settings = Settings(forced=SHORTCUTS, exact_tuning=AS_IF_LARGE if seed % 2 else SMALL)
        assert_optimal(run(instance, settings), value)


WITH_TESTS_OF_THEIR_OWN = ("overlaps", "improve", "budget", "project")
OF_THE_PLAIN_PROBLEM = [strategy for strategy in TABLE if strategy.name not in WITH_TESTS_OF_THEIR_OWN]


def runs_of(strategy):
    """Each with the optimum. The other shortcuts are off, as they might settle the instance first."""
    for seed, family in product(SEEDS, FAMILIES):
        instance, value = with_optimum(family, seed)
        settings = Settings(
            polish=False,
            forced=frozenset([strategy.name]),
            without=SHORTCUTS - {strategy.name},
            exact_tuning=AS_IF_LARGE if seed % 2 else SMALL,
        )
        start = None
        if strategy.name == "earlier result":
            start = run(with_optimum(family, seed % 2)[0], settings)
        if strategy.handles(Search(formulate(instance), settings, TABLE, Monitor(), start=start)):
            result = run(instance, settings, start=start)
            if strategy.name in result.strategies:
                yield result, value


@pytest.mark.parametrize("strategy", OF_THE_PLAIN_PROBLEM, ids=lambda strategy: strategy.name)
def test_each_strategy_by_itself_keeps_the_optimum(strategy):
    runs = list(islice(runs_of(strategy), 12))
    assert len(runs) >= 5
    for result, value in runs:
        assert_optimal(result, value)


@pytest.mark.parametrize("name", ["wrap-around", "components", "merged rows", "column generation"])
def test_the_strategies_further_down_do_without(name):
    for family in FAMILIES:
        for seed in range(3):
            instance, value = with_optimum(family, seed)
            result = run(instance, Settings(polish=False, forced=SHORTCUTS, without=frozenset([name])))
            assert name not in result.strategies
            assert_optimal(result, value)


@pytest.mark.parametrize("seed", range(4))
def test_shortcuts_serve_a_budget(seed):
    instance = tiny_instance(seed)
    result = run(instance, Settings(max_preemptions=0, forced=SHORTCUTS, exact_tuning=SMALL))
    assert result.strategies[0] == "budget"
    assert_optimal(result, budget_optimum(instance, 0))


@pytest.mark.parametrize("seed", range(3))
def test_no_shortcut_is_let_loose_on_a_project(seed):
    instance = small_project(seed, most=4)
    result = run(instance, Settings(forced=SHORTCUTS))
    assert result.strategies == ("project",)
    assert_optimal(result, project_optimum(instance))


def test_a_result_tells_which_strategies_ran():
    three_on_two = ResourceInstance([Task(name, 2) for name in "abc"], machines=2)
    assert rcsviz.solve(three_on_two).strategies == ("simple bounds", "list schedules", "wrap-around")
    assert rcsviz.solve(examples.cycle(101)).strategies[2:] == ("components", "odd cycles")
    assert rcsviz.solve(three_on_two, "paper").strategies == ("improve",)
    assert rcsviz.solve(ResourceInstance([])).strategies == ()


def test_names_are_distinct():
    assert len({strategy.name for strategy in TABLE}) == len(TABLE)


@pytest.mark.parametrize(
    ("instance", "settings"),
    [
        (job_mixes.arrivals(45, 1), Settings()),
        (examples.queens(10), Settings()),
        (job_mixes.arrivals(45, 1), Settings(max_preemptions=100, time_limit=0.2)),
        (small_project(1), Settings()),
    ],
)
def test_the_kernels_of_each_strategy_that_runs_are_loaded_beforehand(instance, settings):
    search = Search(formulate(instance), settings, TABLE, Monitor())
    ran = run(instance, settings).strategies
    used = {kernel for strategy in TABLE if strategy.name in ran for kernel in strategy.kernels(search)}
    assert used
    assert used <= set(search.kernels()) <= set(warm_up.KERNELS)


def test_without_a_clock_a_run_with_a_budget_repeats():
    instance = examples.random_tasks(9, 2, seed=3)
    first, second = (rcsviz.solve(instance, max_preemptions=1, time_limit=math.inf) for _ in range(2))
    assert (first.pieces, first.lower_bound) == (second.pieces, second.lower_bound)
