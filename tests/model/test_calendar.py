"""Working time against counting day by day, and a plan's fields through saving and editing."""

import datetime as dt
import json
import random
from dataclasses import replace
from itertools import permutations

import pytest

import rcsviz
from rcsviz import Calendar, InputError, Resource, ResourceInstance, Task
from rcsviz.formats.saved.instance_json import instance_document, instance_from
from rcsviz.formats.saved.link import from_link_text, to_link_text
from rcsviz.formats.saved.result_json import result_document, result_from
from rcsviz.model.deadlines import aiming_at_deadlines
from rcsviz.model.parameter import Parameter

MONDAY = dt.date(2027, 3, 1)
PLAN = ResourceInstance(
    [Task("a", 2, {"Crew": 1}, planned=(0, 2)), Task("b", 3, {"Crew": 1}, planned=(5, 8), deadline=2)],
    [Resource("Crew", 1)],
    time_unit="d",
    calendar=Calendar(MONDAY, holidays=[dt.date(2027, 3, 3)]),
)


@pytest.mark.parametrize("seed", range(20))
def test_working_days_are_those_that_counting_finds(seed):
    rng = random.Random(seed)
    days = [MONDAY + dt.timedelta(k) for k in range(rng.randrange(7), 90)]
    weekdays, holidays, extra = rng.sample(range(1, 8), rng.randint(1, 7)), rng.sample(days, 9), rng.sample(days, 4)
    calendar = Calendar(days[0], weekdays, holidays=holidays, extra_days=extra)
    working = [day for day in days if (day not in holidays if day.isoweekday() in weekdays else day in extra)]
    for number, day in enumerate(working):
        assert (calendar.time_at(day, "d"), calendar.time_at(day, "h", is_end=True)) == (number, 8 * number + 8)
        assert calendar.day_at(number, "d") == calendar.day_at(number + 1, "d", is_end=True) == day
    stretches = calendar.days_off(days[0], days[-1])
    assert [day for day in days if not any(first <= day <= last for first, last in stretches)] == working


@pytest.mark.parametrize(
    ("hours", "stops", "resumes"),
    [
        (0, "01 08:00", "01 08:00"),
        (4, "01 12:00", "01 13:00"),
        (5.5, "01 14:30", "01 14:30"),
        (40, "05 17:00", "08 08:00"),
    ],
)
def test_work_stops_for_lunch_and_for_the_weekend(hours, stops, resumes):
    calendar = Calendar(MONDAY)
    moments = [calendar.moment_at(hours, "h", is_end=is_end) for is_end in (True, False)]
    assert [f"{moment:%d %H:%M}" for moment in moments] == [stops, resumes]
    assert [calendar.time_at(moment, "h") for moment in moments] == [hours, hours]


def test_a_log_counts_round_the_clock():
    start = dt.datetime(2027, 3, 5, 22, 30)
    calendar = Calendar.nonstop(start)
    assert calendar.moment_at(2.5, "d") == start + dt.timedelta(2.5)
    assert calendar.day_at(90, "min", is_end=True) == start.date()
    assert calendar.moment_at(1e18, "d").year == 9999


def test_a_plan_survives_saving_links_and_edits():
    document = json.loads(json.dumps(instance_document(PLAN)))
    assert document["format"] == "rcsviz-instance/3"
    assert instance_from(document) == from_link_text(to_link_text(PLAN)) == PLAN
    edited = PLAN.with_value(Parameter("duration", "b"), 4).without(["a"])
    assert (edited.calendar, edited.planned, edited.deadlines) == (PLAN.calendar, {"b": (5, 8)}, {"b": 2})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"calendar": {"start": "March"}}, "calendar.start"),
        ({"calendar": {"start": "2027-03-01", "weekdays": []}}, "one working weekday"),
        ({"calendar": {"start": "2027-03-01", "weekdays": [0]}}, "from 1 to 7"),
        ({"calendar": {"start": "2027-03-01", "hours": [[8, 13], [12, 17]]}}, "do not overlap"),
        ({"time_unit": None}, "needs a unit"),
        ({"tasks": [{"name": "a", "duration": 1, "planned": [2, 1]}]}, "before the start"),
    ],
)
def test_what_is_no_calendar_or_plan_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        instance_from(instance_document(PLAN) | change)


def test_a_result_states_the_planned_length_and_the_lateness():
    assert "lateness" not in result_document(rcsviz.solve(PLAN))
    document = result_document(rcsviz.solve(aiming_at_deadlines(PLAN)))
    assert (document["planned"], document["lateness"]) == (8, pytest.approx(1))
    assert result_from(document).lateness == document["lateness"]


@pytest.mark.parametrize("seed", range(8))
def test_the_lateness_on_one_machine_is_that_of_the_best_order(seed):
    rng = random.Random(seed)
    tasks = [Task(name, rng.randint(1, 9), deadline=rng.choice([None, rng.randint(-3, 25)])) for name in "abcde"]
    tasks[0] = replace(tasks[0], deadline=12)

    def worst_delay(order):
        ends = {task: sum(done.duration for done in order[: k + 1]) for k, task in enumerate(order)}
        return max(end - task.deadline for task, end in ends.items() if task.deadline is not None)

    result = rcsviz.solve(aiming_at_deadlines(ResourceInstance(tasks, machines=1)))
    assert result.lateness == pytest.approx(min(map(worst_delay, permutations(tasks))), abs=1e-6)
