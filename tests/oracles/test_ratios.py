"""Each oracle against brute force: its answer fits, keeps its ratio, and its bound holds."""

from functools import cache

import numpy as np
import pytest

from rcsviz import ColoringInstance, InputError, Resource, ResourceInstance, Stop, Task, Vertex, examples
from rcsviz.compiled.kernels import load
from rcsviz.oracles import catalog
from rcsviz.oracles.knapsack import randomized
from rcsviz.problem.formulation import formulate
from tests.support import all_configurations, graph_instance, parallel_instance, resource_instance

FAMILIES = {
    "one resource": lambda seed: examples.random_tasks(10, 1, capacity=997, demands=(0.05, 0.7), seed=seed),
    "with machines": lambda seed: examples.random_tasks(10, 1, demands=(0.05, 0.5), machines=3, seed=seed),
    "resources": lambda seed: examples.random_tasks(10, 2 + seed % 2, demands=(0.05, 0.6), seed=seed),
    "mixed": lambda seed: resource_instance(seed, most=9),
    "rigid": lambda seed: parallel_instance(seed, rigid=True, most=8),
    "malleable": lambda seed: examples.random_parallel(4, 7, seed=seed) if seed % 2 else parallel_instance(seed),
    "graph": lambda seed: graph_instance(seed, 12),
    "unit disks": lambda seed: examples.disks(14, seed=seed),
    "disks": lambda seed: examples.disks(13, (0.02, 1.2), seed=seed),
    "planar": lambda seed: examples.planar(14, seed=seed),
}
KNAPSACKS = ["one resource", "with machines", "resources", "mixed", "rigid"]
APPLIES = {
    "exact": list(FAMILIES),
    "greedy": list(FAMILIES),
    "fptas": ["one resource", "with machines", "rigid", "malleable"],
    "ptas": [*KNAPSACKS, "unit disks", "disks", "planar"],
    "lp-rounding": KNAPSACKS,
    "randomized-rounding": KNAPSACKS,
}


def built(name, problem, accuracy, seed=0, stop=None):
    offer = catalog.offer(name, problem, accuracy)
    load(*offer.kernels)
    return offer.ratio, offer.make(seed, stop or Stop())


@cache
def enumerated(family, seed):
    """The problem, the names of its rows, and all its configurations. Listing those is the slow part of a test."""
    instance = FAMILIES[family](seed)
    problem = formulate(instance)
    return problem, [instance.names[task] for task in problem.task], all_configurations(instance)


def shares_of_the_best(name, family, stop=None):
    for seed in range(25):
        problem, names, configurations = enumerated(family, seed)
        ratio, oracle = built(name, problem, (0.2, 0.5, 0.8)[seed % 3], seed, stop)
        draw = np.random.default_rng(seed)
        for _ in range(3):
            prices = draw.uniform(0.3, 1, problem.rows) ** draw.choice([1, 6])
            prices[draw.random(problem.rows) >= 0.9] = 0
            worth = dict(zip(names, (prices * problem.work).tolist(), strict=True))
            best = max(sum(worth[task] * rate for task, rate in listed.items()) for listed in configurations)
            profits = problem.profits(prices)
            found = oracle(profits)
            rows = {item: problem.row[item] for item in found.items}
            rates = {names[row]: problem.speed[item] / problem.work[row] for item, row in rows.items()}
            assert len(rates) == len(found.items)
            assert any(listed.keys() == rates.keys() and listed == pytest.approx(rates) for listed in configurations)
            assert found.value == pytest.approx(profits[list(found.items)].sum())
            assert found.bound >= best * (1 - 1e-12)
            if stop is None:
                assert found.bound <= ratio * found.value * (1 + 1e-9)
            yield found.value / best if best else 1


@pytest.mark.parametrize(("name", "family"), [(name, family) for name in APPLIES for family in APPLIES[name]])
def test_ratio_and_bound(name, family):
    shares = list(shares_of_the_best(name, family))
    if name == "exact":
        assert min(shares) > 1 - 1e-9
    elif family != "mixed":
        assert min(shares) < 1 - 1e-6, "an approximate oracle that is never off is an exact one in disguise"


@pytest.mark.parametrize(("name", "family"), [(name, family) for name in APPLIES for family in APPLIES[name][::2]])
def test_a_halted_oracle_still_gives_a_true_bound(name, family):
    stop = Stop()
    stop.set()
    assert len(list(shares_of_the_best(name, family, stop))) == 75


def test_large_capacities():
    """Demands of 1 and 2 in one resource: the optimum is the best split between the two sorted lists."""
    shares = []
    for seed in range(10):
        draw = np.random.default_rng(seed)
        demands = draw.integers(1, 3, 120)
        profits = draw.uniform(0.1, 1, 120) ** 3
        tasks = [Task(f"T{k}", 1, {"r": int(demand)}) for k, demand in enumerate(demands)]
        problem = formulate(ResourceInstance(tasks, [Resource("r", 71)]))
        ones, twos = (np.sort(profits[demands == size])[::-1] for size in (1, 2))
        best = max(twos[:k].sum() + ones[: 71 - 2 * k].sum() for k in range(36))
        ratio, oracle = built("large-capacity", problem, 0.5, seed)
        found = oracle(profits)
        assert demands[list(found.items)].sum() <= 71
        assert ratio == 2
        assert best <= found.bound <= 2 * found.value
        shares.append(found.value / best)
    assert min(shares) < 1


def test_randomized_ratio_grows_as_a_root_of_the_resources():
    def ratio(resources, capacity):
        tasks = [Task(f"T{k}", 1, {f"R{r}": 1 for r in range(resources) if r != k}) for k in range(resources + 9)]
        problem = formulate(ResourceInstance(tasks, [Resource(f"R{r}", capacity) for r in range(resources)]))
        return randomized.damping(problem.packing)

    assert ratio(16, 1) / ratio(4, 1) == pytest.approx(4)
    assert ratio(16, 2) / ratio(4, 2) == pytest.approx(2)


def test_greedy_knapsack_falls_back_on_the_best_item():
    tasks = [Task("crumb", 1, {"r": 1}), Task("loaf", 1, {"r": 100})]
    _, oracle = built("greedy", formulate(ResourceInstance(tasks, [Resource("r", 100)])), 0.5)
    assert oracle(np.array([2.0, 100.0])).items == (1,)


@pytest.mark.parametrize(
    ("name", "instance", "reason"),
    [
        ("fptas", examples.random_tasks(9, 2), "Theorem 4.5"),
        ("ptas", examples.petersen(), "disks or a planar graph"),
        ("lp-rounding", examples.random_parallel(3, 4), "malleable"),
        ("fptas", ColoringInstance([Vertex("a")]), "independent sets"),
        ("large-capacity", examples.random_tasks(9, 2), "largest demand"),
    ],
)
def test_refusals_say_why(name, instance, reason):
    with pytest.raises(InputError, match=reason):
        catalog.offer(name, formulate(instance), 0.3)


def test_a_slow_scheme_names_an_accuracy_that_works():
    problem = formulate(examples.random_tasks(80, 2, demands=(0.02, 0.2)))
    reason = catalog.offers(problem, 0.05)["ptas"]
    named = float(reason.rpartition("δ = ")[2].split()[0])
    assert catalog.offer("ptas", problem, named).ratio == pytest.approx(1 / (1 - named))
