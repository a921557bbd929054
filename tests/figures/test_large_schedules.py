"""What the first view of many tasks sums up."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

import rcsviz
from rcsviz import Resource, ResourceInstance, Task, examples
from rcsviz.analysis.deciders import critical_links, deciders
from rcsviz.figures.schedules.backlog import backlog
from rcsviz.figures.schedules.bundles import Bundles


@pytest.fixture(scope="module")
def result():
    instance = examples.random_tasks(160, 2, seed=2)
    tasks = [replace(task, release=k % 7, group=f"g{k % 9}") for k, task in enumerate(instance.tasks)]
    return rcsviz.solve(replace(instance, tasks=tasks), rule="list")


def test_the_backlog_is_what_was_released_less_what_was_done(result):
    times = np.linspace(0, result.objective, 23)
    released = [sum(task.duration for task in result.instance.tasks if task.release <= time) for time in times]
    done = [sum(max(0, min(time, piece.end) - piece.start) for piece in result.pieces) for time in times]
    assert backlog(result, times) == pytest.approx(np.subtract(released, done), abs=1e-6)


def test_every_task_is_in_one_of_a_few_bundles_and_no_pieces_overlap(result):
    bundles = Bundles(result)
    assert sorted(name for names in bundles.members.values() for name in names) == sorted(result.instance.names)
    assert list(bundles.members)[-1] == "5 other groups"
    for (one, upper), (other, lower) in combinations(zip(result.pieces, bundles.places(), strict=True), 2):
        at_once = min(one.end, other.end) - max(one.start, other.start) > 1e-9
        assert not (at_once and min(upper[1], lower[1]) - max(upper[0], lower[0]) > 1e-9)


def test_the_tasks_that_exclude_each_other_are_named():
    tasks = [Task(f"small {k}", 1, {"R": 1}) for k in range(20)] + [Task("a", 30, {"R": 60}), Task("b", 20, {"R": 60})]
    assert deciders(rcsviz.solve(ResourceInstance(tasks, [Resource("R", 100)])), 3) == ["a", "b"]


def test_only_links_without_slack_are_critical():
    tasks = [Task("long", 5), Task("short", 1), Task("last", 2)]
    plan = ResourceInstance(tasks, precedences=[("long", "last"), ("short", "last")])
    assert [link.pair for link in critical_links(rcsviz.solve(plan))] == [("long", "last")]
