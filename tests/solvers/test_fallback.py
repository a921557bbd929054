"""A bug in one step costs some quality and shows a notice. It never costs the result."""

import math
from dataclasses import replace

import numpy as np
import pytest

import rcsviz
from benchmarks.project_generator import random_project
from rcsviz import Lag, Resource, ResourceInstance, Stop, Task, examples
from rcsviz.problem.formulation import formulate
from rcsviz.problem.time_blocks import Blocks
from rcsviz.proofs.bounds import Bound
from rcsviz.schedule import finish
from rcsviz.schedule.spans import Span, value_of
from rcsviz.solvers import solve
from rcsviz.solvers.best import Best
from rcsviz.solvers.exact.first_order import RoughMaster
from rcsviz.solvers.exact.tuning import RoughMasterTuning
from rcsviz.solvers.master_lp import Master, singles
from rcsviz.solvers.search import Role, Strategy
from rcsviz.solvers.strategies import TABLE
from tests.support import assert_sound

# Any two fit together. List schedules take 4, the optimum is 3, and the resource's use proves 2.8.
TWO_OF_THREE = ResourceInstance(
    [Task("a", 2, {"R": 2}), Task("b", 2, {"R": 2}), Task("c", 2, {"R": 3})], [Resource("R", 5)]
)
TASKS = examples.random_tasks(10, 2)
RUNS = {
    "exact": (TASKS, {}),
    "dates": (examples.random_tasks(12, 2, dates=True, seed=1), {}),
    "graph": (examples.mycielski(1), {}),
    "paper": (TASKS, {"method": "paper"}),
    "project": (random_project(10, 5, capacity=14), {}),
    "paper on a project": (random_project(10, 5, capacity=14), {"method": "paper"}),
    "lags": (replace(TASKS, lags=[Lag(*TASKS.names[:2], lag=3)]), {}),
    "budget": (examples.random_tasks(7, 2, seed=1), {"max_preemptions": 0}),
}


def assert_valid_with_a_notice(result):
    assert "failed rcsviz's own check" in result.instance.notices[0]
    assert_sound(result)


def spoil_finishing(monkeypatch, is_spoilt):
    """Where `is_spoilt(value, effort)`, a piece is lost."""
    finished = finish.finished

    def spoiling(problem, spans, effort, deadline, **options):
        pieces = finished(problem, spans, effort, deadline, **options)
        return pieces[1:] if is_spoilt(value_of(problem, spans), effort) else pieces

    monkeypatch.setattr(finish, "finished", spoiling)


@pytest.mark.parametrize("name", RUNS)
def test_a_fault_in_polishing_leaves_the_unpolished_schedule(name, monkeypatch):
    instance, settings = RUNS[name]
    usual = rcsviz.solve(instance, **settings)
    spoil_finishing(monkeypatch, lambda value, effort: effort > 0)
    result = rcsviz.solve(instance, **settings)
    assert_valid_with_a_notice(result)
    assert (result.status, result.guarantee) == (usual.status, usual.guarantee)
    assert result.objective == pytest.approx(usual.objective)


@pytest.mark.parametrize("name", RUNS)
def test_a_best_schedule_that_fails_gives_way_to_a_longer_one(name, monkeypatch):
    instance, settings = RUNS[name]
    usual = rcsviz.solve(instance, **settings)
    spoil_finishing(monkeypatch, lambda value, effort: value == pytest.approx(usual.objective))
    result = rcsviz.solve(instance, **settings)
    assert_valid_with_a_notice(result)
    assert (result.status, result.guarantee, result.fraction) == ("approximate", None, None)
    assert result.lower_bound == pytest.approx(usual.lower_bound)
    assert result.objective > usual.objective


def test_if_nothing_passes_no_result_is_made_up(monkeypatch):
    spoil_finishing(monkeypatch, lambda value, effort: True)
    with pytest.raises(RuntimeError, match="no schedule that passes"):
        rcsviz.solve(TASKS)


@pytest.mark.parametrize(
    "cheat",
    [
        lambda search: search.best.offer([Span(item, 0, 2) for item in range(3)]),
        lambda search: search.best.offer([Span(0, 0, 2)]),
        lambda search: search.best.offer_bound(Bound(5, np.ones(3))),
        lambda search: search.best.offer_bound(Bound(3.5, np.full(3, math.nan))),
    ],
    ids=["over capacity", "work missing", "bound too high", "prices are no numbers"],
)
def test_a_strategy_that_cheats_is_ignored(cheat, monkeypatch):
    cheater = Strategy(name="cheat", why="", role=Role.SHORTCUT, run=cheat)
    monkeypatch.setattr(solve, "TABLE", (*TABLE[:-3], cheater, *TABLE[-3:]))
    result = rcsviz.solve(TWO_OF_THREE)
    assert_valid_with_a_notice(result)
    assert result.fraction == 3


def test_a_bound_that_a_later_schedule_refutes_is_dropped(monkeypatch):
    def cheat(search):
        search.best.offer_bound(Bound(3.5, np.ones(3)))
        search.best.offer([Span(0, 0, 2), Span(1, 0, 1), Span(1, 2, 3), Span(2, 1, 3)])

    cheater = Strategy(name="cheat", why="", role=Role.METHOD, run=cheat)
    monkeypatch.setattr(solve, "TABLE", (*TABLE[:-3], cheater))
    result = rcsviz.solve(TWO_OF_THREE)
    assert_valid_with_a_notice(result)
    assert (result.objective, result.lower_bound) == pytest.approx((3, 2.8))


def test_the_first_schedule_and_the_latest_few_are_kept():
    problem = formulate(ResourceInstance([Task("a", 1)]))
    best = Best(problem, pytest.fail)
    for start in (9, 7, 8, 6, 5, 4, 4, 3):
        best.offer([Span(0, start, start + 1)])
    assert [spans[0].start for spans in best.schedules] == [3, 4, 5, 9]


def test_no_master_takes_a_column_that_cannot_run():
    problem = formulate(TWO_OF_THREE)
    master = Master(problem, None, Stop())
    assert master.add([*singles(problem, None), ((0, 1, 2), 0), ((0, 0), 0)]) == 3
    assert master.solve().value == pytest.approx(6)
    rough = RoughMaster(problem, np.ones(3), RoughMasterTuning(), Stop())
    rough.add([(0,), (1,), (2,), (0, 1, 2)])
    assert rough.solve() >= 6 - 1e-9


def test_the_master_takes_no_column_in_a_block_before_its_release():
    problem = formulate(ResourceInstance([Task("early", 1), Task("late", 1, release=2)]))
    master = Master(problem, Blocks.within(problem, 3), Stop())
    assert master.add([((0, 1), 0)]) == 0
    assert master.add([((0, 1), 1)]) == 1
