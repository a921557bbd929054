"""Links of all kinds, against a search over all schedules in whole steps."""

import random
from itertools import combinations, product

import pytest

import rcsviz
from rcsviz import InputError, Lag, Resource, ResourceInstance, Task
from tests.support import assert_sound

HORIZON = 9


def small_plan(seed):
    draw = random.Random(seed)
    tasks = [Task(name, draw.randint(1, 2), {"crew": draw.randint(0, 2)}, draw.choice([0, 0, 1])) for name in "abc"]
    pairs = draw.sample(list(combinations("abc", 2)), draw.randint(1, 3))
    lags = [Lag(*pair, draw.choice(["FS", "SS", "FF", "SF"]), draw.randint(-2, 1)) for pair in pairs]
    return ResourceInstance(tasks, [Resource("crew", 2)], lags=lags)


def best_in_whole_steps(plan, *, may_pause):
    ways = [
        [
            steps
            for steps in combinations(range(task.release, HORIZON), task.duration)
            if may_pause or steps[-1] - steps[0] < task.duration
        ]
        for task in plan.tasks
    ]
    for choice in sorted(product(*ways), key=lambda choice: max(map(max, choice))):
        ends = {task.name: {"S": steps[0], "F": steps[-1] + 1} for task, steps in zip(plan.tasks, choice, strict=True)}
        if any(ends[lag.second][lag.kind[1]] < ends[lag.first][lag.kind[0]] + lag.lag for lag in plan.lags):
            continue
        used = [0] * HORIZON
        for task, steps in zip(plan.tasks, choice, strict=True):
            for step in steps:
                used[step] += task.demand["crew"]
        if max(used) <= 2:
            return max(map(max, choice)) + 1
    return None


@pytest.mark.parametrize("seed", range(30))
def test_the_schedule_keeps_the_links_and_the_bound_holds(seed):
    plan = small_plan(seed)
    free, whole = rcsviz.solve(plan), rcsviz.solve(plan, max_preemptions=0)
    assert_sound(free)
    assert_sound(whole)
    assert free.objective <= best_in_whole_steps(plan, may_pause=True) + 1e-9
    assert (whole.objective, whole.status) == (best_in_whole_steps(plan, may_pause=False), "optimal")


def test_a_cycle_is_refused_only_if_no_schedule_meets_it():
    tasks = [Task("a", 2), Task("b", 3)]
    together = ResourceInstance(tasks, lags=[Lag("a", "b", "SS", 0), Lag("b", "a", "SS", 0)])
    assert rcsviz.solve(together).objective == 3
    with pytest.raises(InputError, match="cycle that no schedule can meet"):
        ResourceInstance(tasks, lags=[Lag("a", "b", "SS", 1), Lag("b", "a", "SS", 0)])


@pytest.mark.parametrize("seed", range(4))
def test_the_papers_method_keeps_the_links_too(seed):
    assert_sound(rcsviz.solve(small_plan(seed), "paper"))
