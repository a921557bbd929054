"""No number that is accepted makes a run hang, fail or claim too much."""

from dataclasses import replace

import pytest

import rcsviz
from rcsviz import InputError, ParallelInstance, ParallelTask, Resource, ResourceInstance, Stop, Task, examples
from rcsviz.problem.formulation import formulate
from rcsviz.schedule import lists, place
from rcsviz.schedule.tuning import FINISHING
from rcsviz.solvers.solve import run
from rcsviz.solvers.warm_up import warm_up
from tests.solvers.extremes import extreme_instance, extreme_project
from tests.solvers.forcing import ALWAYS_ROUGH
from tests.support import assert_sound

pytestmark = pytest.mark.usefixtures("watchdog")
ONCE_FAILED = (307, 351, 388, 421, 576, 751, 878, 916, 1046, 1273, 2773, 3058, 8038)
MODES = ({}, {"oracle": "greedy"}, {"binary_search": True})


@pytest.fixture(scope="module", autouse=True)
def _compiled():
    warm_up()


@pytest.mark.parametrize("seed", [*range(300), *ONCE_FAILED])
def test_the_whole_range_of_numbers(seed):
    try:
        instance = extreme_instance(seed)
    except InputError as refusal:
        assert "too short to place" in str(refusal)
        return
    best = rcsviz.solve(instance) if seed % 7 else run(instance, ALWAYS_ROUGH)
    epsilon = 0.4 if seed in ONCE_FAILED else 0.7
    for result in (best, rcsviz.solve(instance, "paper", epsilon=epsilon, **MODES[seed % 3]), stopped(instance)):
        assert result.instance.notices == ()
        assert_sound(result)
        assert result.lower_bound <= best.objective * (1 + 1e-6)
    assert best.status == "optimal" or formulate(instance).rounded


@pytest.mark.parametrize("seed", range(120))
def test_projects_over_the_whole_range(seed):
    try:
        instance = extreme_project(seed)
    except InputError as refusal:
        assert "too short to place" in str(refusal)
        return
    best = rcsviz.solve(instance)
    for result in (best, rcsviz.solve(instance, "paper", epsilon=0.7), stopped(instance)):
        assert result.instance.notices == ()
        assert_sound(result)
        assert result.lower_bound <= best.objective * (1 + 1e-6)
    assert best.status == "optimal" or formulate(instance).rounded


@pytest.mark.parametrize("seed", [seed for seed in range(70) if seed % 5 < 3])
def test_budgets_over_the_whole_range(seed):
    try:
        instance = extreme_project(seed) if seed % 2 else extreme_instance(seed)
    except InputError as refusal:
        assert "too short to place" in str(refusal)
        return
    assert_sound(rcsviz.solve(instance, max_preemptions=seed % 4, time_limit=0.3))


def stopped(instance):
    stop = Stop()
    stop.set()
    return rcsviz.solve(instance, stop=stop)


def test_durations_nine_powers_of_ten_apart():
    sizes = zip("ABCDE", (0.001, 10**6, 0.001, 500_000, 0.001), (3, 6, 3, 5, 4), strict=True)
    tasks = [Task(name, duration, {"R": demand}) for name, duration, demand in sizes]
    result = rcsviz.solve(ResourceInstance(tasks, [Resource("R", 10)]))
    assert_sound(result)
    assert (result.status, result.objective) == ("optimal", pytest.approx(1_500_000))


def test_the_greedy_bound_with_room_for_every_width():
    tasks = [ParallelTask("a", {1: 66, 2: 53, 4: 43}), ParallelTask("b", {1: 12, 2: 6, 4: 3})]
    result = rcsviz.solve(ParallelInstance(tasks, 16), "paper", oracle="greedy", epsilon=0.4)
    assert_sound(result)
    assert result.lower_bound <= 43


def test_past_the_deadline_a_line_gets_a_schedule_without_moves(monkeypatch):
    instance = examples.random_parallel(300, 200, law=None, topology="line")
    assert len(stopped(instance).pieces) > 300
    monkeypatch.setattr(place, "FINISHING", replace(FINISHING, most_late_moves=0))
    result = stopped(instance)
    assert_sound(result)
    assert (len(result.pieces), result.status) == (300, "stopped")
    assert rcsviz.solve(instance).status == "optimal"  # a run that is not late may move tasks


def test_a_hasty_list_schedule_is_valid():
    # The first resource fills a word and is rarely short, so each look has to go on to the others.
    base = examples.random_tasks(4_000, 60, demands=(0.02, 0.4))
    tasks = [replace(task, demand={"wide": 10**15 + k, **task.demand}) for k, task in enumerate(base.tasks)]
    instance = ResourceInstance(tasks, [Resource("wide", 10**18), *base.resources])
    problem = formulate(instance)
    stop = Stop()
    stop.set()
    assert lists.list_schedule(problem, problem.fastest, stop) != lists.list_schedule(problem, problem.fastest)
    assert stopped(instance).objective > 0  # solve() has verified it


def test_tasks_that_need_nothing_do_not_multiply_the_search():
    base = examples.random_tasks(12, 3, capacity=10**6)
    idle = [Task(f"wait {k}", 1 + k % 7) for k in range(60)]
    result = rcsviz.solve(replace(base, tasks=[*base.tasks, *idle]), "paper", epsilon=0.3)
    assert result.raw_objective <= 1.3 * rcsviz.solve(base).objective
