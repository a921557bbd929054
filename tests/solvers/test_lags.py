"""Lags, against brute forces in which a lag is a distance between two times and no task."""

import random
from dataclasses import replace

import pytest

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz import Lag, Resource, ResourceInstance, Task
from tests.project_support import budget_optimum, project_optimum, small_project, tiny_instance
from tests.support import assert_sound, needs_cases

PAINTING = ResourceInstance(
    [Task("prime", 2), Task("coat", 2), Task("tidy", 4)], machines=1, lags=[Lag("prime", "coat", lag=4)]
)


def plan_with_lags(seed):
    """Up to two of its links wait. Some tasks are milestones, and a third of the plans have dates."""
    draw = random.Random(seed)
    plan = small_project(seed, dates=seed % 3 == 0, most=4 if seed % 3 == 0 else 5)
    lags = [Lag(*link, lag=draw.choice([0.3, 1, 2.5, 6])) for link in plan.precedences[:2]]
    return replace(plan, machines=draw.choice([None, 1, 2]), precedences=plan.precedences[2:], lags=lags)


@pytest.mark.parametrize("seed", range(40))
def test_against_brute_force(seed):
    plan = plan_with_lags(seed)
    result = rcsviz.solve(plan)
    assert_sound(result)
    assert result.objective == pytest.approx(project_optimum(plan), rel=1e-6)
    assert result.is_proved_optimal and result.instance.notices == ()
    assert {piece.task for piece in result.pieces} <= set(plan.names)


@pytest.mark.parametrize("seed", range(6))
def test_the_papers_method_brackets_the_optimum(seed):
    plan = plan_with_lags(seed)
    result = rcsviz.solve(plan, "paper", epsilon=0.3)
    assert_sound(result)
    assert result.lower_bound - 1e-6 <= project_optimum(plan) <= result.objective + 1e-6


@pytest.mark.parametrize("budget", [0, 1])
@pytest.mark.parametrize("seed", range(5))
def test_budgets_against_brute_force(seed, budget):
    plan = replace(tiny_instance(seed), machines=1 + seed % 2, lags=[Lag("T1", "T2", lag=1.5 + seed)])
    result = rcsviz.solve(plan, max_preemptions=budget)
    assert_sound(result)
    assert (result.status, result.objective) == ("optimal", pytest.approx(budget_optimum(plan, budget), rel=1e-5))


@pytest.mark.parametrize("settings", [{}, {"max_preemptions": 0}, {"method": "paper"}])
def test_a_wait_takes_no_machine(settings):
    result = rcsviz.solve(PAINTING, **settings)
    assert_sound(result)
    assert result.objective == pytest.approx(8)
    assert {piece.machines for piece in result.pieces} == {(0,)}


@needs_cases
def test_sweeps_and_goal_seek_on_a_table_with_a_lag():
    plan = rcsviz.read(FOLDER / "faults" / "lag_in_a_sweep.csv")
    assert rcsviz.sweep(plan, {"machines": [1, 2]}).objective.tolist() == [8, 8]
    assert rcsviz.goal_seek(plan, "machines", 8).machines[0] == 1


def test_a_resource_called_machines_is_not_the_machines():
    tasks = [*(Task(name, 2, {"machines": 1}) for name in "abc"), Task("d", 1)]
    plan = ResourceInstance(tasks, [Resource("machines", 3)], machines=1, lags=[Lag("a", "d", lag=1)])
    assert rcsviz.solve(plan).objective == pytest.approx(7)


@pytest.mark.parametrize("work", [0, 2])
def test_lags_add_up_across_milestones(work):
    tasks = [Task("pour", work), Task("set", 0), Task("dry", 0, delivery=1)]
    result = rcsviz.solve(ResourceInstance(tasks, lags=[Lag("pour", "set", lag=3), Lag("set", "dry", lag=0.5)]))
    assert_sound(result)
    assert (result.objective, result.is_proved_optimal) == (work + 4.5, True)


def test_a_proof_holds_only_for_its_lag():
    plan = replace(PAINTING, lags=[Lag("prime", "coat", lag=7)])
    result = rcsviz.solve(plan)
    assert (result.objective, rcsviz.verify(result)) == (11, [])
    shorter = replace(plan, lags=[Lag("prime", "coat", lag=5)])
    assert "does not follow" in rcsviz.verify(replace(result, instance=shorter))[0]
    longer = replace(plan, lags=[Lag("prime", "coat", lag=8)])
    assert "must wait until 10" in rcsviz.verify(replace(result, instance=longer))[0]


@pytest.mark.parametrize("lag", [1, 7])
def test_a_start_with_another_lag_leads_to_the_new_optimum(lag):
    changed = replace(PAINTING, lags=[Lag("prime", "coat", lag=lag)])
    result = rcsviz.solve(changed, start=rcsviz.solve(PAINTING))
    assert_sound(result)
    assert result.objective == pytest.approx(max(8, 4 + lag))
