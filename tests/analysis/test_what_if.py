from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from itertools import pairwise
from multiprocessing import get_context

import pytest

import rcsviz
from rcsviz import InputError, Resource, ResourceInstance, Stop, Task, examples
from rcsviz.analysis.chromatic import ordinary_colouring
from rcsviz.analysis.colours import comparison, folded_colouring, heaviest_clique_found
from rcsviz.analysis.goal import margin
from rcsviz.analysis.parameters import parameter
from rcsviz.analysis.replay import MOST_STEPS, record
from rcsviz.solvers.settings import Settings
from tests.support import KINDS, optimum, resource_instance


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(12))
def test_prices_lie_between_the_finite_differences(kind, seed):
    instance = KINDS[kind](seed)
    result = rcsviz.solve(instance)
    for name, price in result.prices.items():
        varied = parameter(instance, f"{'weight' if kind == 'graph' else 'duration'}:{name}")
        down, up = (optimum(varied.set(instance, varied.get(instance) * factor)) for factor in (0.999, 1.001))
        assert (result.objective - down) / 0.001 - 1e-3 <= price <= (up - result.objective) / 0.001 + 1e-3


@pytest.mark.parametrize("seed", range(8))
def test_more_capacity_never_lengthens_the_optimum(seed):
    instance = resource_instance(seed, resources=2, dates=seed % 2, most=6)
    capacity = parameter(instance, "R0")
    values = [capacity.get(instance) * k / 4 for k in range(4, 11)]
    table = rcsviz.sweep(instance, {"R0": values})
    assert (table.objective.diff().dropna() <= 1e-7).all()
    assert table.objective.tolist() == pytest.approx([optimum(capacity.set(instance, value)) for value in values])


@pytest.mark.parametrize(
    "pool",
    [lambda: ThreadPoolExecutor(2), lambda: ProcessPoolExecutor(1, get_context("spawn"))],
    ids=["threads", "processes"],
)
def test_any_executor_gives_the_same_table(pool):
    instance, ranges = examples.sample("cluster"), {"CPU": [8, 12, 16], "demand:Train:RAM": [10, 36]}
    with pool() as executor:
        table = rcsviz.sweep(instance, ranges, executor=executor)
    assert table.objective.tolist() == pytest.approx(rcsviz.sweep(instance, ranges).objective.tolist(), nan_ok=True)
    assert table.status.tolist() == ["infeasible"] * 2 + ["optimal"] * 4
    assert "'Render' needs 9" in table.note[0]


def test_a_sweep_can_be_stopped():
    stop = Stop()
    assert (
        len(
            rcsviz.sweep(
                examples.sample("cluster"), {"CPU": range(9, 40)}, stop=stop, on_point=lambda point: stop.set()
            )
        )
        == 1
    )


@pytest.mark.parametrize(
    ("name", "supply", "values"),
    [
        ("cluster", "CPU", range(9, 30)),
        ("cluster", "machines", range(1, 11)),
        ("malleable_hypercube", "processors", range(1, 20)),
    ],
)
def test_goal_seek_finds_the_first_value_of_a_sweep(name, supply, values):
    instance = examples.sample(name)
    table = rcsviz.sweep(instance, {supply: values})
    for target in table.objective.quantile([0.1, 0.5, 0.9], "lower"):
        found = rcsviz.goal_seek(instance, supply, target).iloc[0]
        assert found[supply] == table[table.objective <= target * (1 + 1e-9)][supply].min()
        assert found.proved
    assert rcsviz.goal_seek(instance, supply, 0.5).status[0] == "unreachable"


def test_the_smallest_increase_that_helps():
    tasks = [Task(name, 2, {"r": 0.35, "idle": 1}) for name in "ab"]
    base = rcsviz.solve(ResourceInstance(tasks, [Resource("r", 0.6), Resource("idle", 2)]))
    assert margin(base, parameter(base.instance, "r"))[1:] == (2, 0.1, 2, True)
    assert margin(base, parameter(base.instance, "idle"))[1:] == (0, None, 4, True)


@pytest.mark.parametrize(
    ("instance", "kind", "words"),
    [
        (examples.sample("three_on_two"), "resource", "machines"),
        (ResourceInstance([Task("long", 9), Task("short", 1)], machines=2), "task", "long alone"),
        (
            ResourceInstance([Task(n, 1, {"r": 3}) for n in "abc"], [Resource("r", 5)]),
            "conflict",
            "No two of a, b and c",
        ),
        (examples.sample("deliveries"), "window", "released"),
        (examples.cycle(5), "packing", "No clique"),
        (examples.queens(2), "conflict", "clique"),
        (ResourceInstance([]), "none", "no work"),
    ],
)
def test_bottlenecks(instance, kind, words):
    found = rcsviz.bottleneck(rcsviz.solve(instance))
    assert found.kind == kind
    assert words in found.sentence


def test_unknown_parameters_list_the_known_ones():
    with pytest.raises(InputError, match="capacity:CPU"):
        rcsviz.sweep(examples.sample("cluster"), {"GPU": [1]})


def test_a_heuristics_loss_is_not_credited_to_sharing():
    def words(graph):
        return comparison(rcsviz.solve(graph), heaviest_clique_found(graph), ordinary_colouring(graph))

    assert "the best lies between 7 and 11" in words(examples.queens(7))
    assert "it takes 3, and no less will do" in words(examples.cycle(5))


@pytest.mark.parametrize("name", ["cluster", "rigid", "malleable_hypercube", "groetzsch", "deliveries"])
def test_an_unproved_bottleneck_speaks_of_the_bound(name):
    stop = Stop()
    stop.set()
    sentence = rcsviz.bottleneck(rcsviz.solve(examples.sample(name), stop=stop)).sentence
    assert "not proved necessary" in sentence
    assert not any(words in sentence for words in ("to blame", "sets the length", "no room left"))


def test_a_b_colouring():
    folded = folded_colouring(rcsviz.solve(examples.petersen()))
    assert (folded.colours, folded.fold) == (5, 2)
    assert len({tuple(own) for own in folded.sets.values()}) == 10  # it is the Kneser graph K(5, 2)
    assert folded_colouring(rcsviz.solve(examples.mycielski(2))) is None


@pytest.mark.parametrize("name", ["cluster", "deliveries", "groetzsch"])
def test_a_replay_is_the_run_that_the_plots_show(name):
    replay = record(examples.sample(name), Settings(epsilon=0.1))
    rows = {row.iteration: row for row in replay.result.trace}
    assert len(replay.steps) <= MOST_STEPS + 1
    assert replay.steps[-1].row.iteration == replay.result.iterations
    for step, following in pairwise(replay.steps):
        if step.row.iteration in rows:
            assert step.row[4:] == rows[step.row.iteration][4:]
        assert step.prices.argmax() == step.f.argmin() or step.prices.max() == step.prices[step.f.argmin()]
        assert step.row.v == pytest.approx((step.offered - step.current) / (step.offered + step.current))
        if following.row.iteration == step.row.iteration + 1 and following.trial == step.trial:
            assert following.f == pytest.approx(step.f + step.row.tau * (step.target - step.f))
