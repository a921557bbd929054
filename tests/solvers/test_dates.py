"""Release and delivery times, at the sizes at which the dispatcher starts."""

import random

import pytest

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz import Resource, ResourceInstance, Task
from rcsviz.problem.formulation import formulate
from rcsviz.schedule.checks import can_run
from rcsviz.schedule.spans import slots_of
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.search import Search
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.strategies import TABLE
from tests.support import assert_sound, needs_cases


def in_tenths(seed):
    draw = random.Random(seed)
    capacity = draw.randint(2, 8)
    tasks = []
    for number in range(draw.randint(40, 70)):
        duration, release, delivery = (draw.randint(1, most) / 10 for most in (35, 300, 200))
        tasks.append(Task(f"T{number}", duration, {"R": draw.randint(1, capacity)}, release, delivery))
    return ResourceInstance(tasks, [Resource("R", capacity)])


def test_the_dispatchers_stretches_do_not_overlap_even_in_the_last_place():
    up_to_dispatching = [step for step in TABLE if step.name in ("simple bounds", "list schedules", "dispatching")]
    for seed in range(25):
        problem = formulate(in_tenths(seed))
        search = Search(problem, Settings(), up_to_dispatching, Monitor())
        search.run()
        for spans in search.best.schedules:
            assert can_run(problem, [slot.items for slot in slots_of(spans)]).all()


@needs_cases
@pytest.mark.parametrize("name", ["dated_1", "dated_2"])
def test_cases_whose_seams_floats_cannot_hold(name):
    result = rcsviz.solve(rcsviz.read(FOLDER / "faults" / f"{name}.json"))
    assert (result.status, result.instance.notices) == ("optimal", ())
    assert_sound(result)
