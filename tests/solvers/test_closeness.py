"""A solve with `start=` keeps its value, and leaves most of the work where it was."""

import random
from dataclasses import replace
from itertools import product

import pytest

import rcsviz
from benchmarks import job_mixes
from rcsviz import Resource, ResourceInstance, Task, examples
from rcsviz.model import Piece
from rcsviz.schedule.overlap import by_task, kept_share
from rcsviz.solvers.closeness.new_tail import with_new_tail
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from tests.project_support import project_optimum, small_project
from tests.support import assert_sound, graph_instance, optimum, parallel_instance, resource_instance


def scaled(instance, name, factor):
    duration = instance.parameters_of(name)[0]
    return duration.set(instance, round(factor * duration.get(instance), 6))


def stays(result, earlier):
    """By sampling time, and so apart from the solver's own measure."""
    moments = [(k + 0.37) * earlier.objective / 400 for k in range(400)]

    def running(pieces):
        return {(piece.task, time) for piece in pieces for time in moments if piece.start < time < piece.end}

    return len(running(result.pieces) & running(earlier.pieces)) / len(running(earlier.pieces))


KINDS = {
    "resources": (lambda seed: resource_instance(seed, resources=2, most=9), optimum),
    "dates": (lambda seed: resource_instance(seed, resources=2, dates=True, most=6), optimum),
    "parallel": (parallel_instance, optimum),
    "graphs": (lambda seed: graph_instance(seed, 10), optimum),
    "projects": (small_project, project_optimum),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(6))
def test_the_optimum_stays_the_optimum(kind, seed):
    make, best = KINDS[kind]
    base = rcsviz.solve(make(seed))
    draw = random.Random(seed)
    changed = scaled(base.instance, draw.choice(base.instance.names), draw.choice([0.5, 1.1, 2]))
    result = rcsviz.solve(changed, start=base)
    assert_sound(result)
    assert (result.status, result.objective) == ("optimal", pytest.approx(best(changed), rel=1e-6))


@pytest.mark.parametrize("name", ["cluster", "gpu_jobs", "deliveries", "studio", "petersen"])
def test_most_work_stays_when_a_task_grows(name):
    base = rcsviz.solve(examples.sample(name))
    for task in base.instance.names[:3]:
        result = rcsviz.solve(scaled(base.instance, task, 1.1), start=base)
        assert stays(result, base) > 0.6
        assert kept_share(result.pieces, by_task(base.pieces)) == pytest.approx(stays(result, base), abs=0.05)
        assert result.preemptions <= 1.3 * base.preemptions + 3 or not base.instance.is_timed


def test_an_unchanged_instance_keeps_its_schedule():
    base = rcsviz.solve(examples.sample("cluster"), seed=3)
    assert stays(rcsviz.solve(base.instance, start=base), base) == 1


def test_tasks_keep_their_machines():
    instance = ResourceInstance(
        [Task(name, length) for name, length in zip("abcde", (5, 4, 4, 3, 2), strict=True)], machines=3
    )
    base = rcsviz.solve(instance)
    result = rcsviz.solve(scaled(instance, "e", 1.1), start=base)
    shared = [
        max(0, min(old.end, new.end) - max(old.start, new.start))
        for old, new in product(base.pieces, result.pieces)
        if (old.task, old.machines) == (new.task, new.machines)
    ]
    assert sum(shared) > 0.7 * 18


@pytest.mark.parametrize("seed", range(5))
def test_without_preemption_the_order_is_about_the_nearest_of_that_length(seed):
    draw = random.Random(seed)
    tasks = [Task(name, draw.randint(2, 5), {"R": draw.randint(1, 2)}) for name in "abcd"]
    base = rcsviz.solve(ResourceInstance(tasks, [Resource("R", 3)]), max_preemptions=0)
    changed = scaled(base.instance, "a", 2)
    result = rcsviz.solve(changed, start=base, max_preemptions=0)
    assert_sound(result)
    old = {piece.task: piece.start for piece in base.pieces}

    def lost(starts):
        return sum(min(task.duration, abs(starts[task.name] - old[task.name])) for task in changed.tasks)

    def fits(starts):
        return all(
            sum(task.demand["R"] for task in changed.tasks if 0 <= time - starts[task.name] < task.duration) <= 3
            for time in starts.values()
        )

    ranges = [range(round(result.objective - task.duration) + 1) for task in changed.tasks]
    least = min(lost(starts) for times in product(*ranges) if fits(starts := dict(zip("abcd", times, strict=True))))
    assert result.preemptions == 0
    assert lost({piece.task: piece.start for piece in result.pieces}) <= least + changed.tasks[0].duration / 2


def test_a_new_tail_fills_the_room_of_a_shorter_task():
    tasks = [Task("a", 1, {"R": 1}), Task("b", 2, {"R": 1}), Task("c", 2, {"R": 1})]
    earlier = by_task([Piece("a", 0, 2), Piece("b", 2, 4), Piece("c", 4, 6)])
    pieces = with_new_tail(ResourceInstance(tasks, [Resource("R", 1)]), earlier, 4, rcsviz.solve)
    assert sorted(piece[:3] for piece in pieces) == [("a", 0, 1), ("b", 2, 4), ("c", 1, 2), ("c", 4, 5)]


@pytest.mark.slow
@pytest.mark.parametrize("factor", [0.9, 1.1])
def test_many_tasks_stay_too(factor):
    base = rcsviz.solve(job_mixes.cluster(300, seed=1))
    longest = sorted(base.instance.tasks, key=lambda task: task.duration)[-20]
    changed = scaled(base.instance, longest.name, factor)
    result = rcsviz.solve(changed, start=base)
    assert_sound(result)
    assert result.objective == pytest.approx(rcsviz.solve(changed, polish=False).objective, rel=1e-6)
    assert stays(result, base) > 0.6


def test_what_needs_only_the_value_does_not_pay(monkeypatch):
    monkeypatch.setattr("rcsviz.solvers.closeness.method.retimed", lambda *_: pytest.fail("it was pulled closer"))
    base = rcsviz.solve(examples.sample("cluster"))
    assert len(rcsviz.sweep(base.instance, {"CPU": [14, 15, 16]})) == 3
    run(scaled(base.instance, base.instance.names[0], 2), replace(Settings(), stays_close=False), start=base)
