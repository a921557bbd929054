import random
from dataclasses import replace
from itertools import pairwise

import pytest

import rcsviz
from benchmarks.cases import PREEMPTION_SET
from rcsviz import ParallelInstance, ParallelTask, ResourceInstance, Task, examples
from rcsviz.analysis.small import unpreempted
from rcsviz.model.result import stretches
from rcsviz.model.verify import schedule_faults
from rcsviz.problem.formulation import formulate
from rcsviz.schedule import lists, place
from rcsviz.schedule.tuning import FINISHING
from tests.support import CASES, assert_sound, needs_cases, optimum, resource_instance


@pytest.mark.parametrize("seed", range(25))
def test_mcnaughton(seed):
    draw = random.Random(seed)
    machines = draw.randint(1, 7)
    times = [draw.choice([1, 2, 0.1, 0.7, 3.3, 9]) for _ in range(draw.randint(1, 40))]
    result = rcsviz.solve(ResourceInstance([Task(f"T{k}", time) for k, time in enumerate(times)], machines=machines))
    assert_sound(result)
    assert result.objective == pytest.approx(max(*times, sum(times) / machines))
    assert result.preemptions <= machines - 1


@pytest.mark.parametrize("seed", range(40))
def test_list_schedules_keep_the_papers_ratios(seed):
    resources = 1 + seed % 3
    instance = resource_instance(seed, resources=resources, most=9, machines=False)
    problem = formulate(instance)
    best = optimum(instance)
    rules = [(lists.modified_list_schedule, 2 * resources + 1)]
    if resources == 1:
        rules.append((lists.longest_task_first, 3))
    for rule, ratio in rules:
        result = unpreempted(problem, rule(problem))
        assert list(schedule_faults(result)) == []
        assert result.preemptions == 0
        assert result.objective <= ratio * best


def test_the_modified_list_schedule_moves_overpacked_tasks_to_the_end():
    tasks = [Task(name, time, {"r": 6}) for name, time in zip("abc", (3, 2, 1), strict=True)]
    problem = formulate(ResourceInstance(tasks, [rcsviz.Resource("r", 10)]))
    assert sorted(lists.modified_list_schedule(problem)) == [(0, 0, 3), (1, 3, 5), (2, 5, 6)]


@pytest.mark.parametrize("seed", range(6))
def test_a_running_task_keeps_its_machine(seed):
    result = rcsviz.solve(examples.random_tasks(20, 1, demands=(0.1, 0.4), machines=4, seed=seed))
    assert len(result.pieces) == 20 + result.preemptions


@pytest.mark.parametrize("topology", ["complete", "line", "hypercube"])
@pytest.mark.parametrize("seed", range(10))
def test_placement_on_each_network(topology, seed, monkeypatch):
    if seed % 2 == 0:
        monkeypatch.setattr(place, "FINISHING", replace(FINISHING, readable_tasks=0))
    law = None if seed < 5 else "power"
    instance = examples.random_parallel(25, (16, 13, 28)[seed % 3], law=law, topology=topology, seed=seed)
    assert_sound(rcsviz.solve(instance))


def test_a_hypercube_clears_a_subcube():
    tasks = [ParallelTask(f"T{k}", {1: 5 if k % 2 else 1}) for k in range(4)] + [ParallelTask("wide", {2: 4})]
    result = rcsviz.solve(ParallelInstance(tasks, 4, "hypercube"))
    assert_sound(result)
    assert result.objective == 5


@pytest.mark.parametrize("seed", range(8))
def test_polishing_keeps_the_length_and_leaves_no_slivers(seed):
    instance = examples.random_tasks(24, 1 + seed % 3, dates=seed > 5, seed=seed)
    rough, polished = rcsviz.solve(instance, polish=False), rcsviz.solve(instance)
    assert polished.objective == pytest.approx(rough.objective, rel=1e-9)
    assert polished.preemptions <= rough.preemptions
    assert min(end - start for start, end, _ in stretches(polished.pieces)) > 1e-5
    assert all(a.start <= b.start for a, b in pairwise(polished.pieces))


@needs_cases
def test_few_preemptions():
    assert sum(rcsviz.solve(CASES[name].read()).preemptions for name in PREEMPTION_SET) <= 200
