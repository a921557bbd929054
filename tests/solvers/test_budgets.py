"""Budgets of preemptions and whole tasks, against a program in continuous time and closed forms."""

from dataclasses import replace
from itertools import pairwise

import pytest

import rcsviz
from benchmarks.project_generator import random_project
from rcsviz import InputError, ParallelInstance, ParallelTask, ResourceInstance, Stop, Task, examples
from rcsviz.analysis.curve import bargain, curve
from rcsviz.cli import main
from rcsviz.formats.saved.result_json import result_document
from rcsviz.formats.saved.spreadsheets import task_rows, to_csv
from tests.project_support import budget_optimum, tiny_instance
from tests.support import assert_sound


@pytest.mark.parametrize("budget", [0, 1, 2])
@pytest.mark.parametrize("seed", [1, 3, 4, 5, 7, 9, 14, 17, 24, 28, 30, 31, 32, 37, 38])
def test_against_brute_force(seed, budget):
    instance = tiny_instance(seed)
    result = rcsviz.solve(instance, max_preemptions=budget)
    assert_sound(result)
    best = pytest.approx(budget_optimum(instance, budget), rel=1e-5)
    assert (result.status, result.objective, result.lower_bound) == ("optimal", best, best)


def one_too_many(machines):
    return ResourceInstance([Task(f"T{k}", 1) for k in range(machines + 1)], machines=machines)


@pytest.mark.parametrize(("machines", "budget"), [(3, 0), (3, 1), (3, 2), (4, 1), (4, 2), (5, 3), (6, 4)])
def test_one_task_too_many_is_cut_into_equal_pieces(machines, budget):
    result = rcsviz.solve(one_too_many(machines), max_preemptions=budget)
    assert_sound(result)
    assert result.objective == pytest.approx(1 + 1 / (budget + 1)) and result.preemptions == budget
    assert result.status == ("optimal" if budget <= 2 else "approximate")


def test_a_bound_that_only_the_search_proves_is_marked(tmp_path, capsys):
    path = str(tmp_path / "result.json")
    assert main(["solve", "sample:cluster", "--max-preemptions", "0", "-o", path]) == main(["verify", path]) == 0
    assert "prove a bound of 21. From there to 22 it rests on the search" in capsys.readouterr().out
    result = rcsviz.read_result(path)
    assert (result.objective, result.max_preemptions, result_document(result)["format"]) == (22, 0, "rcsviz-result/2")
    assert "does not follow" in rcsviz.verify(replace(result, checked_bound=21.5))[0]
    assert "does not follow" in rcsviz.verify(replace(result, max_preemptions=1))[0]


def test_the_verifier_counts_preemptions_and_knows_whole_tasks():
    free = rcsviz.solve(one_too_many(3))
    assert "budget is 1" in rcsviz.verify(replace(free, max_preemptions=1))[0]
    whole = [replace(task, preemptible=task.name != free.interrupted[0]) for task in free.instance.tasks]
    assert "not preemptible" in rcsviz.verify(replace(free, instance=replace(free.instance, tasks=whole)))[0]


@pytest.mark.parametrize(("whole", "length"), [(0, 4 / 3), (2, 4 / 3), (4, 2)])
def test_whole_tasks_without_a_budget(whole, length):
    tasks = [Task(f"T{k}", 1, preemptible=k >= whole) for k in range(4)]
    result = rcsviz.solve(ResourceInstance(tasks, machines=3))
    assert_sound(result)
    assert (result.status, result.objective) == ("optimal", pytest.approx(length))


@pytest.mark.parametrize("budget", [0, 3, None])
@pytest.mark.parametrize("name", ["lab", "deliveries", "rigid", "studio", "job_shop", "c5_schedule"])
def test_every_kind_of_constraint(name, budget):
    instance = examples.sample(name)
    marked = replace(instance, tasks=[replace(task, preemptible=k % 3 > 0) for k, task in enumerate(instance.tasks)])
    result = rcsviz.solve(marked, max_preemptions=budget, time_limit=1)
    assert_sound(result)
    assert result.objective >= rcsviz.solve(instance).objective * (1 - 1e-9)
    if budget == 0:
        assert len(result.pieces) == len(instance.tasks)


def test_a_stopped_run_keeps_the_budget():
    stop = Stop()
    result = rcsviz.solve(random_project(300), max_preemptions=5, on_progress=lambda _: stop.set(), stop=stop)
    assert_sound(result)
    assert result.status == "stopped"


def test_where_it_does_not_apply():
    for instance, settings, words in (
        (examples.petersen(), {}, "graph"),
        (examples.sample("malleable_line"), {}, "rigid tasks only"),
        (examples.sample("cluster"), {"method": "paper"}, "exact method"),
        (examples.sample("cluster"), {"max_preemptions": -1}, "whole number"),
    ):
        with pytest.raises(InputError, match=words):
            rcsviz.solve(instance, **{"max_preemptions": 1} | settings)
    line = ParallelInstance([ParallelTask("a", {2: 1})], 3, "line")
    assert "move to other processors" in rcsviz.solve(line, max_preemptions=0).instance.notices[0]


def test_the_curve_never_rises_while_it_fills_in():
    free = rcsviz.solve(examples.sample("gpu_jobs"))
    for points in curve(free, (0.1,)):
        for fewer, more in pairwise(points):
            assert fewer.objective >= more.objective and fewer.max_preemptions < more.max_preemptions
    for point in points:
        assert_sound(point)
    assert (points[0].max_preemptions, points[-1].objective) == (0, pytest.approx(free.objective))
    assert bargain(free, 20).preemptions <= free.preemptions // 2


def test_sweeps_and_goal_seek():
    instance = one_too_many(3)
    assert rcsviz.sweep(instance, {"preemptions": range(4)}).objective.tolist() == pytest.approx([2, 1.5, 4 / 3, 4 / 3])
    both = rcsviz.sweep(instance, {"machines": [3, 4], "preemptions": [0, 1]})
    assert both.objective.tolist() == pytest.approx([2, 1.5, 1, 1])
    goal = rcsviz.goal_seek(instance, "preemptions", 1.6)
    assert (goal.preemptions[0], goal.proved[0]) == (1, True)
    assert rcsviz.goal_seek(instance, "preemptions", 1.2).status[0] == "unreachable"
    with pytest.raises(InputError, match="whole numbers"):
        rcsviz.sweep(instance, {"preemptions": [0.5]})


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("preemptible", ("no", "yes")),
        ("Can be interrupted?", ("FALSE", "")),
        ("Splittable", ("", "x")),
        ("Non-preemptive", ("1", "")),
    ],
)
def test_a_column_marks_whole_tasks(title, cells):
    instance = rcsviz.read(f"task,duration,{title}\na,1,{cells[0]}\nb,2,{cells[1]}\n".encode())
    assert instance.unbroken == rcsviz.read(to_csv(task_rows(instance))).unbroken == {"a"}
    with pytest.raises(InputError, match=r"Row 2.*neither yes nor no"):
        rcsviz.read(f"task,duration,{title}\na,1,maybe\n".encode())
