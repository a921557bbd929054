"""Tables from daily work."""

import datetime as dt

import pandas as pd
import pytest

import rcsviz
from rcsviz import InputError, Resource, ResourceInstance, Task, figures
from rcsviz.analysis.summary import sentence
from rcsviz.formats.saved import spreadsheets
from rcsviz.formats.saved.instance_json import instance_document
from rcsviz.formats.saved.result_json import result_document
from tests.formats import styles
from tests.support import assert_sound

MINUTES = {"s": 1 / 60, "min": 1, "h": 60, "d": 1440}
MEGABYTES = {"MB": 1, "GB": 1024}


def read(text, **options):
    return rcsviz.read(text.replace(" / ", "\n").encode(), **options)


@pytest.mark.parametrize("writer", styles.WRITERS)
@pytest.mark.parametrize("first_seed", range(0, 100, 25))
def test_a_plan_comes_back_however_it_is_written(writer, first_seed):
    for seed in range(first_seed, first_seed + 25):
        jobs, rows = styles.table_for(seed)
        instance = rcsviz.read(styles.WRITERS[writer](rows), hours_per_day=24)
        crew, memory, *_ = instance.resources
        time, size = MINUTES[instance.time_unit], MEGABYTES[memory.unit]
        assert (crew.capacity, memory.capacity * size) == (3, 8192)
        assert instance.names == tuple(job.name for job in jobs), seed
        for task, job in zip(instance.tasks, jobs, strict=True):
            found = (
                task.duration * time,
                task.release * time,
                task.demand.get("Crew", 0),
                task.demand[memory.name] * size,
            )
            assert found == pytest.approx(job[1:]), seed


@pytest.mark.parametrize(
    ("text", "durations", "unit"),
    [
        ("task,Days / a,2 / b,1.5", [2, 1.5], "d"),
        ("task,duration (weeks) / a,2 / b,5 days", [2, 1], None),
        ("task,duration / a,1 wk / b,3 days?", [5, 3], "d"),
        ("task,duration (min) / a,1:30 / b,2h", [1.5, 120], "min"),
        ("task,duration / a,0:20 / b,1:00", [20, 60], "min"),
        ("task;duration / a;1,5 h / b;2h30", [1.5, 2.5], "h"),
        ("task,duration / a,1/2 / b,=2*4 / c,-", [0.5, 8, 0], None),
        ("task,start,end / a,22:00,01:30 / b,9:00 AM,1:00 PM", [3.5, 4], "h"),
        ("task,from,to / a,09:00,09:45", [0.75], "h"),
        ("task,start,end / a,2026-03-02 08:00,2026-03-03T09:30:00", [25.5], "h"),
        ("task,start,finish / a,2026-03-02,2026-03-02 / b,2026-03-03,2026-03-05", [1, 3], "d"),
        ("task,start,finish / a,Mon 3/2/26,Fri 3/13/26", [10], "d"),
        ("task;Beginn;Ende / a;02.03.2026;05.03.2026", [4], "d"),
        ("Task Name,Estimated duration,Cost / a,2,900", [2], None),
        ("task,duration / a,2 / b,3 / c,5", [2, 3, 5], None),
        ("activity;p / t1;5 / 2;2 / 3;1", [5, 2, 1], None),
        ("task, days, crew, notes / 1, 5, 0, x / b, 1, , x / c, 4, , x / capacity, , 4", [5, 1, 4], "d"),
        ("activity  time  level  notes / a  2  1  x / b  5  2  x / capacity  -  4", [2, 5], None),
        ("task,duration / a,2 / Total recall,7 / b,1", [2, 7, 1], None),
        ("Name,Duration,Outline Level / All,9,1 / Top,5,2 / a,2,3 / b,3,3 / c,4,2", [2, 3, 4], None),
        ("ID,Name,Duration / 1,Top,5 / 1.1,a,2 / 1.2,b,3 / 2,c,4", [2, 3, 4], None),
        ("ID,Name,Duration / 1,a,2 / 2,b,3 / 3,c,4 / ,Alles,9", [2, 3, 4], None),
        ("task,duration / a,2 / b,3 /  / Prices as of March", [2, 3], None),
        (" task | duration / ------+---- /  a | 2 /  b | 3 / (2 rows)", [2, 3], None),
    ],
)
def test_durations(text, durations, unit):
    instance = read(text)
    assert ([task.duration for task in instance.tasks], instance.time_unit) == (durations, unit)


@pytest.mark.parametrize(
    ("cells", "demands", "capacity", "unit"),
    [
        ("50% 25% 100%", [50, 25], 100, "%"),
        ("50% 25% 100", [50, 25], 100, "%"),
        ("50% 200% 2", [0.5, 2], 2, ""),
        ("50% 4G 16G", [8, 4], 16, "GB"),
        ("500m 2 4", [0.5, 2], 4, ""),
        ("500W 1.5kW 2kW", [0.5, 1.5], 2, "kW"),
        ("1_worker 3_workers 4", [1, 3], 4, "workers"),
        ("1234567K 1T 2T", [1234567, 2**30], 2**31, "KB"),
    ],
)
def test_demands(cells, demands, capacity, unit):
    first, second, most = (cell.replace("_", " ") for cell in cells.split())
    instance = read(f"task,duration,r / a,1,{first} / b,1,{second} / capacity,,{most}")
    assert ([task.demand["r"] for task in instance.tasks], instance.resources[0]) == (
        demands,
        Resource("r", capacity, unit=unit),
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("task,duration / a,2h / b,30min / c,4", "Row 4.*no unit"),
        ("task,duration,r / a,1,4G / b,1,2kW / capacity,,8G", "mixes the units"),
        ("task,start,end / a,3/2/26,4/2/26", "day first or the month first"),
        ("task,start,end / a,5,3", "end is before the start"),
        ("task,duration,release / a,2,2026-03-02", "durations have no unit"),
        ("task,duration,r / a,1,#DIV/0! / b,1,2 / capacity,,2", "'#DIV/0!' is not a number"),
        ("task,duration,r / a,1,1 / b / c,1,1 / capacity,,2", "Row 3.*empty"),
        ("a,2,1 / b,3,1", "no header"),
        ("JobID|JobName|AllocCPUS|State / 1|a|4|COMPLETED", "add Elapsed"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    ("title", "cells"),
    [("Issue id", "7 3"), ("parentID", "1 1"), ("Cost code", "40 40"), ("Ticket", "20231 20232")],
)
def test_a_column_of_ids_needs_no_capacity_but_may_have_one(title, cells):
    first, second = cells.split()
    text = f"task,duration,{title} / a,1,{first} / b,2,{second}"
    instance = read(text)
    assert (instance.resources, "demands" in " ".join(instance.notices)) == ((), False)
    assert read(text, capacities={title: 50_000}).resources == (Resource(title, 50_000),)


@pytest.mark.parametrize(("title", "cells"), [("Acid", "1 2"), ("Crew number", "2 3"), ("RAM", "1024 2048")])
def test_what_may_be_demands_gets_a_notice_that_names_the_option(title, cells):
    first, second = cells.split()
    assert f"--capacity '{title}=VALUE'" in read(f"task,duration,{title} / a,1,{first} / b,2,{second}").notices[-1]


def test_original_estimates_are_durations_if_nothing_else_is():
    assert read("Summary,Issue key,Issue id,Original Estimate / Log in,A-1,1001,7200").tasks == (Task("Log in", 7200),)
    assert read("Summary,Duration,Original Estimate / Log in,3,7200").tasks == (Task("Log in", 3),)


@pytest.mark.parametrize(
    ("first", "second", "origin"),
    [
        ("2027-03-01 10:00", "2027-03-01 08:00", dt.datetime(2027, 3, 1, 8)),
        ("2027-03-01T10:00+02:00", "2027-03-01T09:00Z", dt.datetime(2027, 3, 1, 8)),
        ("13/1/27 8:00", "13/1/27 9:00", dt.datetime(2027, 1, 13, 8)),
        ("0", "2", None),
    ],
)
def test_the_first_release_date_is_the_origin(first, second, origin):
    assert read(f"task,duration (h),release / a,2,{first} / b,2,{second}").calendar == (
        origin and rcsviz.Calendar.nonstop(origin)
    )


def test_dates_that_lost_their_format_get_a_notice():
    assert "looks like a spreadsheet's date" in read("task,Days,release / a,2,46461 / b,2,46462").notices[0]
    assert read("task,Days,release / a,2,46461 / b,2,0").notices == ()
    assert read("task,Days,release (s) / a,2,46461 / b,2,46462").notices == (
        "It is assumed that a day has 8 hours (--hours-per-day).",
    )


def test_headers_of_two_rows_and_a_second_table():
    expected = [Resource("CPU", 4), Resource("RAM", 8)]
    for text in (
        "Task,Duration,Demand, / ,,CPU,RAM / a,2,1,3 / capacity,,4,8",
        "Task,Time,Demand, / ,Duration,CPU,RAM / a,2,1,3 / capacity,,4,8",
        "Task,Duration,CPU,RAM / a,2,1,3 /  / Resource,Capacity / CPU,4 / RAM,8",
    ):
        assert read(text) == ResourceInstance([Task("a", 2, {"CPU": 1, "RAM": 3})], expected)


def test_groups():
    assert read("task,project,duration / cut,A,1 / cut,B,2").tasks[1] == Task("cut (B)", 2, group="B")
    assert read("job,operation,duration / J1,cut,1 / J1,sew,2").tasks[1] == Task("sew", 2, group="J1")
    assert read("Name,Duration,WBS / Top,5,1 / a,2,1.1 / b,3,1.2 / c,1,2").groups == ["Top", "Top", ""]
    frame = pd.DataFrame({"task": ["a"], "duration": pd.to_timedelta(["90min"]), "user": ["kim"]})
    assert rcsviz.read(frame) == ResourceInstance([Task("a", 1.5, group="kim")], time_unit="h")


def test_units_reach_files_axes_and_sentences():
    instance = read("task,project,duration (s),RAM / a,x,5400,4G / b,y,97200,8G / capacity,,,8G / machines,2")
    result = rcsviz.solve(instance)
    assert_sound(result)
    assert "done after 1 d 4 h 30 min" in sentence(result)
    assert "1 d" in figures.schedule(result).to_json()
    assert "capacity 8 GB" in figures.schedule(result).to_json()
    assert spreadsheets.schedule_rows(result)[0] == ("task", "start", "end", "length", "machines", "unit", "group")
    assert (result_document(result)["format"], instance_document(instance)["format"]) == (
        "rcsviz-result/2",
        "rcsviz-instance/2",
    )
    assert (
        rcsviz.read(instance_document(instance))
        == instance
        == rcsviz.read(spreadsheets.to_csv(spreadsheets.task_rows(instance)))
    )
    assert rcsviz.read(instance, capacities={"RAM": "1T"}).resources[0].capacity == 1024
    assert instance_document(read("task,duration / a,1"))["format"] == "rcsviz-instance/1"
