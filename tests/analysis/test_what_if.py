from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

import rcsviz
from rcsviz import InputError, Resource, ResourceInstance, Stop, Task, examples
from rcsviz.analysis.chromatic import ordinary_colouring
from rcsviz.analysis.colours import comparison, folded_colouring, heaviest_clique_found
from rcsviz.analysis.curve import curve
from rcsviz.analysis.goal import margin
from rcsviz.analysis.parameters import parameter
from rcsviz.model import Lag
from tests.support import KINDS, assert_sound, optimum, resource_instance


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
    instance = resource_instance(seed, resources=2, dates=seed % 2 == 1, most=6)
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
    table = rcsviz.sweep(examples.sample("cluster"), {"CPU": range(9, 40)}, stop=stop, on_point=lambda _: stop.set())
    assert len(table) == 1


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


def test_unknown_parameters_list_the_known_ones():
    with pytest.raises(InputError, match="capacity:CPU"):
        rcsviz.sweep(examples.sample("cluster"), {"GPU": [1]})


def test_a_heuristics_loss_is_not_credited_to_sharing():
    def words(graph):
        return comparison(rcsviz.solve(graph), heaviest_clique_found(graph), ordinary_colouring(graph))

    queens = examples.queens(7)  # seven colours do, but DSATUR misses them
    assert f"the best lies between 7 and {len(ordinary_colouring(queens).classes)}" in words(queens)
    assert "it takes 3, and no less will do" in words(examples.cycle(5))


def test_a_b_colouring():
    folded = folded_colouring(rcsviz.solve(examples.petersen()))
    assert (folded.colours, folded.fold) == (5, 2)
    assert len({tuple(colours) for colours in folded.sets.values()}) == 10  # it is the Kneser graph K(5, 2)
    assert folded_colouring(rcsviz.solve(examples.mycielski(2))) is None


# Tidying fits into the drying, so one painter is done after 3 + 5 + 2.
PAINTING = ResourceInstance([Task("prime", 3), Task("coat", 2), Task("tidy", 5)], lags=[Lag("prime", "coat", lag=5)])


def test_a_lag_takes_no_machine_in_sweeps_and_goals():
    table = rcsviz.sweep(PAINTING, {"machines": [1, 2], "duration:tidy": [5, 6]})
    assert table.objective.tolist() == [10, 11, 10, 10]
    found = rcsviz.goal_seek(PAINTING, "machines", 10).iloc[0]
    assert (found.machines, found.proved) == (1, True)


def test_a_curve_with_a_lag():
    """Tidying fills the wait only if it is cut, and otherwise it follows the priming and delays the coat."""
    tasks = [Task("prime", 1), Task("coat", 1), Task("seal", 1), Task("tidy", 4)]
    lags = [Lag("prime", "coat", lag=2), Lag("coat", "seal", lag=2)]
    *_, points = curve(rcsviz.solve(ResourceInstance(tasks, machines=1, lags=lags)), (5.0,))
    assert [(point.max_preemptions, point.objective) for point in points] == [(0, 9), (1, 7)]
    for point in points:
        assert_sound(point)
