"""Long runs give way to short ones, and equal solves are done once."""

import threading

import pytest

import rcsviz
from benchmarks.project_generator import random_project
from rcsviz import Stop, examples
from rcsviz.solvers.interim import Interim
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui.jobs import Job
from rcsviz.ui.pool import Pool
from rcsviz.ui.shared_solves import solve_for

PATIENCE = 60


def test_a_short_run_ends_while_more_long_ones_go_on_than_there_are_workers():
    over = threading.Event()
    with Pool(1) as pool:
        long_runs = [pool.submit(over.wait, PATIENCE) for _ in range(3)]
        assert pool.submit(sum, [1, 2]).result(PATIENCE / 2) == 3
        assert all(future.running() for future in long_runs)
        over.set()


def test_an_error_reaches_whoever_asks():
    with Pool(1) as pool, pytest.raises(ZeroDivisionError):
        pool.submit(divmod, 1, 0).result(PATIENCE)


def test_equal_solves_are_one_and_others_are_not():
    def solve(seed=0, capacity=20):
        instance = examples.random_tasks(7, 2, capacity=capacity, seed=912)
        return solve_for(instance, Settings(seed=seed), None, may_be_old=False)

    first = solve()
    assert solve() is first
    assert first not in (solve(seed=1), solve(capacity=21))
    assert rcsviz.verify(first.future.result(PATIENCE)) == []


def test_a_stopped_solve_is_not_handed_on():
    instance = random_project(120, seed=77)
    first = solve_for(instance, Settings(), None, may_be_old=True)
    first.stop.set()
    second = solve_for(instance, Settings(), None, may_be_old=True)
    second.stop.set()
    assert second is not first


def test_the_best_so_far_is_a_checked_result_that_the_run_can_only_improve():
    interim, stop, seen = Interim(), Stop(), []

    def look(_progress):
        if so_far := interim.result():
            seen.append(so_far)
            stop.set()

    final = run(random_project(120, seed=1), Settings(), stop=stop, on_progress=look, interim=interim)
    assert rcsviz.verify(seen[0]) == []
    assert seen[0].lower_bound <= final.lower_bound <= final.objective <= seen[0].objective


def test_a_solve_ends_when_the_last_visitor_leaves(monkeypatch):
    monkeypatch.setattr("rcsviz.ui.jobs._presence", Stop)
    solve = solve_for(random_project(120, seed=78), Settings(time_limit=10 * PATIENCE), None, may_be_old=False)
    first, second = (Job(solve.awaited_by, pooled=False) for _ in range(2))
    while not (first.progress and second.progress):
        assert not first.wait(0.05)
    first.cancel()
    assert first.wait(PATIENCE) and not solve.stop.is_set()
    second.cancel()
    assert second.wait(PATIENCE) and second.value.status == "stopped"
