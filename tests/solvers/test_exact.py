import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction

import highspy
import pytest

import rcsviz
from rcsviz import ColoringInstance, ParallelInstance, Resource, ResourceInstance, Stop, Task, Vertex, examples
from rcsviz.solvers.solve import run
from tests.solvers.forcing import ALWAYS_ROUGH
from tests.support import CASES, KINDS, assert_sound, needs_cases, optimum


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seeds", range(0, 120, 20))
def test_optimum_against_an_lp_over_all_configurations(kind, seeds):
    for seed in range(seeds, seeds + 20):
        instance = KINDS[kind](seed)
        result = rcsviz.solve(instance)
        assert_sound(result)
        assert result.status == "optimal"
        assert result.objective == pytest.approx(optimum(instance), rel=1e-7)
        assert result.fraction is None or float(result.fraction) == pytest.approx(result.objective, rel=1e-9)


@needs_cases
@pytest.mark.parametrize("name", CASES)
def test_cases_with_known_optima(name):
    result = rcsviz.solve(CASES[name].read())
    assert_sound(result)
    assert result.status == "optimal"
    assert CASES[name].admits(result.objective)


@pytest.mark.parametrize(
    ("graph", "value"),
    [
        (examples.cycle(5), Fraction(5, 2)),
        (examples.cycle(41), 2 + Fraction(1, 20)),
        (examples.kneser(7, 3), Fraction(7, 3)),
        (examples.mycielski(1), Fraction(29, 10)),
        (examples.mycielski(2), Fraction(941, 290)),
        (examples.mycielski(3), Fraction(969581, 272890)),
        (examples.queens(5), 5),
        (examples.graph_as_schedule(examples.mycielski(1)), Fraction(29, 10)),
    ],
)
def test_closed_forms_are_confirmed_as_fractions(graph, value):
    assert rcsviz.solve(graph).fraction == value


def test_components_share_their_colours():
    parts = [examples.cycle(7), examples.mycielski(1), examples.petersen(), examples.cycle(4)]
    vertices = [Vertex(f"{k}.{name}") for k, part in enumerate(parts) for name in part.names]
    result = rcsviz.solve(
        ColoringInstance(vertices, [(f"{k}.{a}", f"{k}.{b}") for k, part in enumerate(parts) for a, b in part.edges])
    )
    assert_sound(result)
    assert result.fraction == Fraction(29, 10)


@pytest.mark.parametrize("seed", range(8))
def test_the_rough_master_leads_to_the_same_optimum(seed):
    instance = [
        examples.random_tasks(40, 2, seed=seed),
        examples.random_graph(30, 0.4, heaviest=3, seed=seed),
        examples.random_parallel(12, 8, seed=seed),
    ][seed % 3]
    plain = rcsviz.solve(instance)
    rough = run(instance, ALWAYS_ROUGH)
    assert_sound(rough)
    assert rough.objective == pytest.approx(plain.objective)


@pytest.mark.parametrize("seed", range(12))
def test_many_like_tasks(seed):
    """Merged rows must be shared out again without any task running twice at once."""
    result = rcsviz.solve(
        examples.random_tasks(
            40 + 10 * seed, 1, capacity=9, demands=(0.1, 0.7), longest=(1, 3, 60)[seed % 3], seed=seed
        )
    )
    assert_sound(result)
    assert result.status == "optimal"


@pytest.mark.parametrize("method", ["exact", "paper"])
@pytest.mark.parametrize(
    ("instance", "value"),
    [
        (ResourceInstance([]), 0),
        (ParallelInstance([], 4), 0),
        (ColoringInstance([]), 0),
        (ResourceInstance([Task("a", 2.5)]), 2.5),
        (ResourceInstance([Task("a", 0, release=3, delivery=4), Task("b", 1)]), 7),
        (ColoringInstance([Vertex("a", 2), Vertex("b", 0), Vertex("c", 3)]), 3),
        (ResourceInstance([Task("a", 1, {"r": 0}), Task("b", 2)], [Resource("r", 0)]), 2),
        (
            ResourceInstance([Task(f"{k}", 10.0**k, {"r": 2}) for k in range(-9, 10, 3)], [Resource("r", 3)]),
            1.001001001e9,
        ),
        (ResourceInstance([Task(f"{k}", 1, {"r": 2**33 + k // 2}) for k in range(3)], [Resource("r", 2**34)]), 2),
    ],
)
def test_edges(instance, value, method):
    result = rcsviz.solve(instance, method)
    assert_sound(result)
    assert result.objective == pytest.approx(value, rel=1e-8 if method == "exact" else 0.1)


def test_demands_with_more_digits_than_an_integer_holds():
    draw = random.Random(1)
    noisy = ResourceInstance(
        [Task(f"T{k}", 1 + k % 3, {"r": 1000 * draw.random() ** 3}) for k in range(9)], [Resource("r", 1000)]
    )
    assert rcsviz.solve(noisy).objective == pytest.approx(optimum(noisy))
    sharp = ResourceInstance(
        [Task(name, 1, {"r": d}) for name, d in zip("abc", (0.1, 0.2, 1e-30), strict=True)], [Resource("r", 0.3)]
    )
    result = rcsviz.solve(sharp)
    assert_sound(result)
    assert result.lower_bound <= result.objective == pytest.approx(1.5)


@pytest.mark.parametrize("method", ["exact", "paper"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_run_stopped_before_it_starts_is_valid(kind, method):
    stop = Stop()
    stop.set()
    for seed in range(10):
        result = rcsviz.solve(KINDS[kind](seed), method, stop=stop)
        assert_sound(result)
        assert result.guarantee is None
        assert result.status in ("stopped", "optimal")


@pytest.mark.parametrize(
    ("instance", "settings"),
    [
        (examples.random_tasks(1500, 3), {}),
        (examples.random_tasks(1500, 3, demands=(0.01, 0.3)), {}),
        (examples.random_tasks(300, 2, dates=True), {}),
        (examples.random_graph(400, 0.1), {}),
        (examples.random_graph(400, 0.1), {"method": "paper"}),
        (examples.random_tasks(60, 2), {"method": "paper", "epsilon": 0.001}),
    ],
)
def test_a_time_limit_leaves_a_valid_result(instance, settings):
    result = rcsviz.solve(instance, time_limit=0.2, **settings)
    assert result.status == "stopped"
    assert_sound(result)


@pytest.mark.parametrize("kind", KINDS)
def test_a_start_from_any_other_result_changes_nothing(kind):
    for seed in range(25):
        instance = KINDS[kind](seed)
        start = rcsviz.solve(instance, "paper", epsilon=0.5) if seed % 2 else rcsviz.solve(KINDS[kind](seed + 1))
        result = rcsviz.solve(instance, start=start)
        assert_sound(result)
        assert result.objective == pytest.approx(optimum(instance), rel=1e-7)


@pytest.mark.parametrize("name", ["cluster", "deliveries", "malleable_hypercube", "groetzsch"])
def test_verify_rejects_claims_that_the_prices_do_not_prove(name):
    best = rcsviz.solve(examples.sample(name))
    stop = Stop()
    stop.set()
    rough = rcsviz.solve(best.instance, stop=stop)
    assert rough.objective > best.objective * 1.001
    boast = replace(rough, lower_bound=rough.objective, status="optimal")
    for forged in (
        boast,
        replace(boast, prices=best.prices),
        replace(best, prices={}),
        replace(best, prices=dict.fromkeys(best.prices, 1.0)),
    ):
        assert "does not follow from the prices" in rcsviz.verify(forged)[0]
    assert "negative" in rcsviz.verify(replace(best, prices={best.instance.names[0]: -1.0}))[0]
    near = Fraction(best.objective) + Fraction(1, 10**10)
    assert "cannot be confirmed" in rcsviz.verify(replace(best, fraction=near))[0]


def test_runs_repeat():
    instance = examples.random_tasks(25, 2, seed=4)
    for settings in ({}, {"method": "paper", "oracle": "randomized-rounding", "epsilon": 0.5, "seed": 3}):
        assert rcsviz.solve(instance, **settings).pieces == rcsviz.solve(instance, **settings).pieces


@pytest.mark.parametrize(
    "settings",
    [{"method": "fast"}, {"epsilon": 0}, {"epsilon": float("nan")}, {"time_limit": -1}, {"seed": -1}, {"oracle": "x"}],
)
def test_bad_settings(settings):
    with pytest.raises(rcsviz.InputError):
        rcsviz.solve(examples.cycle(5), **settings)


def test_the_callers_own_use_of_highs_does_not_matter():
    def after_highs_with_three_threads():
        theirs = highspy.Highs()
        theirs.setOptionValue("output_flag", False)
        theirs.setOptionValue("threads", 3)
        theirs.addVar(0, 1)
        theirs.run()
        return rcsviz.solve(examples.mycielski(1))

    with ThreadPoolExecutor(1) as thread:  # HiGHS keeps its scheduler per thread
        assert thread.submit(after_highs_with_three_threads).result().fraction == Fraction(29, 10)


def test_a_thread_keeps_no_workers_of_highs():
    def other_numbers_of_threads_are_accepted():
        rcsviz.solve(examples.mycielski(1))
        theirs = highspy.Highs()
        theirs.setOptionValue("output_flag", False)
        theirs.setOptionValue("threads", 97)
        theirs.addVar(0, 1)
        status = theirs.run()
        theirs.resetGlobalScheduler(True)
        return status

    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(other_numbers_of_threads_are_accepted).result() == highspy.HighsStatus.kOk


def awkward(seed):
    """Too large for brute force, with times of many sizes. Its own proof has to vouch for the result."""
    draw = random.Random(seed)
    time = draw.choice(
        [
            lambda: draw.random() + 0.01,
            lambda: 10 ** draw.uniform(-3, 4),
            lambda: draw.randint(1, 9) / 10,
            lambda: draw.randint(1, 4) * 10**9,
            lambda: draw.randint(1, 9) * 1e-7,
        ]
    )
    size = draw.randint(8, 28)
    if seed % 4 == 0:
        graph = examples.random_graph(size, draw.uniform(0.1, 0.6), seed=seed)
        return replace(graph, vertices=[Vertex(name, time()) for name in graph.names])
    if seed % 4 == 1:
        topology = draw.choice(["complete", "line", "hypercube"])
        law = draw.choice([None, "amdahl", "power", "linear"])
        machine = examples.random_parallel(size // 2, draw.randint(2, 20), law=law, topology=topology, seed=seed)
        tasks = []
        for task in machine.tasks:
            scale = time()
            tasks.append(replace(task, times={width: scale * length for width, length in task.times.items()}))
        return replace(machine, tasks=tasks)
    base = examples.random_tasks(
        size, draw.randint(0, 3), capacity=draw.choice([5, 100]), machines=draw.choice([None, 2, 5]), seed=seed
    )
    tasks = [Task(task.name, time(), task.demand, 3 * time(), 2 * time()) for task in base.tasks]
    if seed % 4 == 3:
        tasks = [replace(task, release=0, delivery=0) for task in tasks]
    return replace(base, tasks=tasks)


@pytest.mark.parametrize("seed", range(60))
def test_awkward_numbers(seed):
    best, rough = rcsviz.solve(awkward(seed)), rcsviz.solve(awkward(seed), "paper", epsilon=0.4)
    assert_sound(best)
    assert_sound(rough)
    assert best.status == "optimal"
    assert rough.lower_bound <= best.objective * (1 + 1e-6)
    assert rough.raw_objective <= rough.guarantee * best.objective
