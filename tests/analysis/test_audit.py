"""Other people's schedules."""

import csv
import datetime as dt
import random
from dataclasses import replace

import pandas as pd
import pytest

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz import InputError, Resource, ResourceInstance, Task, check_schedule, examples, figures
from rcsviz.analysis.audit import comparison
from rcsviz.cli import main
from rcsviz.model import Lag
from tests.support import KINDS, needs_cases

PLAN = ResourceInstance(
    [Task("a", 2, {"R": 2}), Task("b", 2, {"R": 1}, release=1), Task("c", 1, preemptible=False)],
    [Resource("R", 2)],
    precedences=[("a", "c")],
    time_unit="h",
)
UNIX = 1_800_000_000


def checked(instance, rows):
    """The rows are set apart by spaces, and _ stands for a space in a cell."""
    lines = [row.replace("_", " ") for row in rows.split()]
    return check_schedule(instance, "\n".join(["task,start,end", *lines]).encode())


def faults(instance, rows):
    return " ".join(violation.sentence for violation in checked(instance, rows).violations)


def one_at_a_time(*durations, **more):
    tasks = [Task(name, duration, {"R": 1}) for name, duration in zip("abc", durations, strict=False)]
    return ResourceInstance(tasks, [Resource("R", 1)], **more)


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("name", ["cluster", "lab", "deliveries", "rigid", "malleable_line", "studio"])
def test_an_exported_schedule_opens_again(name, suffix, tmp_path):
    result = rcsviz.solve(examples.sample(name))
    rcsviz.save(result, tmp_path / f"schedule{suffix}")
    check = check_schedule(result.instance, tmp_path / f"schedule{suffix}")
    assert (check.violations, check.objective) == ((), pytest.approx(result.objective))
    assert figures.checked(check, result).data


@pytest.mark.parametrize(
    ("rows", "start", "end", "words"),
    [
        ("a,0,2 b,1.5,3.5 c,2,3", 1.5, 2, "up to 3 of 2 R"),
        ("b,0,2 a,2,4 c,4,5", 0, 1, "before its release"),
        ("a,0,2 b,2,4 c,1.5,2.5", 1.5, 2, "before a ends"),
        ("a,0,2 b,2,3 c,2,3", 3, 3, "50.0% of its work"),
        ("a,0,2 b,2,3 b,2.5,3.5 c,2,3", 2.5, 3, "runs twice"),
        ("a,0,2 b,2,4 c,2,2.5 c,3,3.5", 2.5, 3, "not preemptible"),
        ("a,0,2 c,2,3", 0, 0, "b never runs"),
    ],
)
def test_each_violation_has_its_time(rows, start, end, words):
    (violation,) = checked(PLAN, rows).violations
    assert (violation.start, violation.end) == (start, end) and words in violation.sentence


@pytest.mark.parametrize("seed", range(20))
def test_overloads_against_every_moment(seed):
    instance, draw = examples.random_tasks(8, 2, machines=3, seed=seed), random.Random(seed)
    starts = {task.name: draw.randint(0, 20) for task in instance.tasks}
    check = check_schedule(instance, pd.DataFrame({"task": list(starts), "start": list(starts.values())}))
    for time in range(35):
        running = [task for task in instance.tasks if 0 <= time - starts[task.name] < task.duration]
        over = {r.name for r in instance.resources if sum(task.demand[r.name] for task in running) > r.capacity}
        marked = {found.supply for found in check.violations if found.start <= time < found.end}
        if len(running) > 3:
            over.add("machines")
        assert marked == over


@pytest.mark.parametrize(
    "text",
    [
        "Task;Start (min);Duration (min)\nA;0;120\nb;120;120\nc;120;60\nTotal;240;300",
        "name,begin,finish\na,2026-03-02 08:00,2026-03-02 10:00\nb,2026-03-02 10:00,2026-03-02 12:00\n"
        "c,2026-03-02 10:00,2026-03-02 11:00",
        "task,start,end\na,8:00,10:00\nb,10:00,12:00\nc,10:00,11:00\ntotal,,",
    ],
)
def test_ways_to_write_times(text):
    undated = replace(PLAN, tasks=[replace(task, release=0) for task in PLAN.tasks])
    check = check_schedule(undated, text.encode())
    assert (check.violations, check.objective) == ((), pytest.approx(4))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("task,start,end\nz,0,1", "Row 2: the instance has no task 'z'"),
        ("task,start,end\na,2,1", "Row 2: the end is before"),
        ("task,start,end\na,soon,1", "Row 2, column 'start'"),
        ("task,duration\na,2", "needs the columns"),
    ],
)
def test_errors_name_the_place(text, words):
    with pytest.raises(InputError, match=words):
        check_schedule(PLAN, text.encode())


def test_a_log_is_its_own_schedule(tmp_path, capsys):
    log = "; MaxProcs: 4\n" + "".join(f"{k} 0 {10 * k - 10} 10 2 -1 -1 2 9 -1 1{' -1' * 7}\n" for k in (1, 2))
    (tmp_path / "jobs.swf").write_text(log)
    assert main(["check", str(tmp_path / "jobs.swf"), "-o", str(tmp_path / "report.html")]) == 0
    assert "Yours takes 20 s, the best 10 s. Yours is valid" in capsys.readouterr().out
    (tmp_path / "mine.csv").write_text("task,start\nJ1,0\nJ2,5\n")
    assert main(["check", str(tmp_path / "jobs.swf"), str(tmp_path / "mine.csv"), "--processors", "3"]) == 1


@needs_cases
@pytest.mark.parametrize("submit_times", [False, True])
def test_a_real_log(submit_times):
    path = FOLDER / "workloads" / "oar_out_jobs.csv"
    check = check_schedule(rcsviz.read(path, processors=32, submit_times=submit_times), path)
    assert (len(check.pieces), check.violations, check.objective) == (800, (), 12_036)


@needs_cases
def test_the_schedules_with_known_verdicts():
    folder = FOLDER / "faults" / "check"
    cases = list(csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"))
    assert cases
    for case in cases:
        check = check_schedule(rcsviz.read(folder / case["instance"]), folder / case["schedule"])
        assert bool(check.violations) == (case["valid"] == "no"), case
        if case["takes"]:
            assert check.objective == float(case["takes"])


@pytest.mark.parametrize("length", [100, 3_000_000])
def test_a_second_counts_at_unix_times(length):
    instance = one_at_a_time(length, length)
    first = f"a,{UNIX},{UNIX + length}"
    assert faults(instance, f"{first} b,{UNIX + length},{UNIX + 2 * length}") == ""
    (overlap,) = checked(instance, f"{first} b,{UNIX + length - 1},{UNIX + 2 * length - 1}").violations
    assert (overlap.start, overlap.end) == (UNIX + length - 1, UNIX + length)


def test_a_seconds_pause_is_a_preemption_at_unix_times():
    rows = f"a,{UNIX},{UNIX + 50} a,{UNIX + 51},{UNIX + 101}"
    assert "with 1 preemption" in comparison(checked(one_at_a_time(100), rows), None)
    assert "not preemptible" in faults(ResourceInstance([Task("a", 100, preemptible=False)]), rows)


def test_one_byte_too_many():
    def together(second):
        tasks = [Task("a", 1, {"RAM": 2**40}), Task("b", 1, {"RAM": second})]
        return faults(ResourceInstance(tasks, [Resource("RAM", 2**41)]), "a,0,1 b,0,1")

    assert together(2**40) == ""
    assert "up to 2,199,023,255,553 of 2,199,023,255,552 RAM" in together(2**40 + 1)


@pytest.mark.parametrize(
    ("duration", "rows", "is_valid"),
    [
        (8 / 3, "a,0,2.67 b,2.67,5.33 c,5.33,8", True),
        (8 / 3, "a,0,2.67 b,2.67,5.333 c,5.333,8", True),
        (1 / 3, "a,0,0.33 b,0.33,0.67 c,0.67,1", True),
        (400 / 3, "a,0,133.3 b,133.3,266.7 c,266.7,400", True),
        (8 / 3, "a,0,8/3 b,8/3,16/3 c,16/3,8", True),
        (8 / 3, "a,0,2.66 b,2.66,5.33 c,5.33,8", False),
        (8 / 3, "a,0,2.6 b,2.6,5.3 c,5.3,8", False),
        (8 / 3, "a,0,2.67 b,2.66,5.33 c,5.33,8", False),
        (2, "a,0,2 b,1.999,3.999 c,4,6", False),
        (2, "a,0.25,2.24 b,3,5 c,5,7", False),
        (1000, "a,0,999 b,1000,2000 c,2000,3000", False),
        (0.014, "a,0,0.01 b,0.01,0.03 c,0.03,0.04", False),
    ],
)
def test_only_what_rounding_explains_is_forgiven(duration, rows, is_valid):
    assert (faults(one_at_a_time(duration, duration, duration), rows) == "") == is_valid


@pytest.mark.parametrize("kind", ["resource", "dates"])
@pytest.mark.parametrize("seed", range(15))
def test_a_valid_schedule_stays_valid_when_it_is_rounded(kind, seed):
    result = rcsviz.solve(KINDS[kind](seed), polish=False)
    rows = " ".join(f"{task},{start * 1.0001:.2f},{end * 1.0001:.2f}" for task, start, end, _ in result.pieces)
    assert faults(result.instance, rows) == ""


PERMIT = ResourceInstance([Task("permit", 0, release=5), Task("dig", 2)], precedences=[("permit", "dig")])


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("permit,0,1 dig,1,3", "permit starts at 0, before its release at 5."),
        ("permit,4,4 dig,5,7", "permit starts at 4, before its release at 5."),
        ("dig,1,3", "dig starts at 1, before permit ends at 5."),
        ("permit,6,6 dig,5,7", "dig starts at 5, before permit ends at 6."),
        ("permit,5,5 dig,5,7", ""),
        ("dig,5,7", ""),
    ],
)
def test_milestones_placed_or_left_out(rows, words):
    assert faults(PERMIT, rows) == words
    assert faults(replace(PERMIT, machines=1), rows) == words


POUR = ResourceInstance([Task("pour", 2), Task("frame", 3)], machines=1, lags=[Lag("pour", "frame", lag=2)])
SAVED_POUR = ResourceInstance(
    [*POUR.tasks, Task("Wait after pour", 2)],
    precedences=[("pour", "Wait after pour"), ("Wait after pour", "frame")],
)


@pytest.mark.parametrize("instance", [POUR, SAVED_POUR], ids=["lag", "waiting task"])
@pytest.mark.parametrize("wait", ["", "Wait_after_pour,2,4"], ids=["left out", "listed"])
def test_a_lag_in_either_form(instance, wait):
    kept = checked(instance, f"pour,0,2 {wait} frame,4,7")
    assert (kept.violations, kept.objective) == ((), 7)
    (broken,) = checked(instance, f"pour,0,2 {wait} frame,3,6").violations
    assert (broken.start, broken.end, broken.task) == (3, 4, "frame")


def test_a_lag_before_a_last_milestone_counts():
    instance = ResourceInstance([Task("pour", 2), Task("dry", 0)], lags=[Lag("pour", "dry", lag=3)])
    assert checked(instance, "pour,0,2").objective == 5


@pytest.mark.parametrize(
    ("duration", "unit", "takes"), [(2, "h", 4), (120, "min", 240), (7200, "s", 14_400), (2, None, 4), (120, None, 240)]
)
def test_cells_with_units(duration, unit, takes):
    check = checked(one_at_a_time(duration, duration, time_unit=unit), "a,0h,2h b,120min,240min")
    assert (check.violations, check.objective, bool(check.notices)) == ((), takes, unit is None)


def test_an_exported_schedule_names_its_unit():
    check = check_schedule(one_at_a_time(2, time_unit="h"), b"task,start,end,length,unit\na,60,180,120,min")
    assert (check.violations, check.objective) == ((), 3)


FROM_EIGHT = ResourceInstance(
    [Task("a", 2), Task("b", 2, release=2)],
    time_unit="h",
    calendar=rcsviz.Calendar.nonstop(dt.datetime(2027, 1, 15, 8)),
)


@pytest.mark.parametrize(
    "written",
    [
        lambda hour: f"2027-01-15_{hour:02}:00",
        lambda hour: f"2027-01-15T{hour + 1:02}:00+01:00",
        lambda hour: f"{hour}:00",
        lambda hour: UNIX + 3_600 * (hour - 8),
    ],
    ids=["dates", "zones", "times of day", "Unix"],
)
def test_moments_count_from_the_instances_first_date(written):
    def starting_at(hour):
        return checked(FROM_EIGHT, f"a,{written(hour)},{written(hour + 2)} b,{written(hour + 2)},{written(hour + 4)}")

    assert (starting_at(9).violations, starting_at(9).objective) == ((), 5)
    assert [(early.task, early.start, early.end) for early in starting_at(7).violations] == [("a", -1, 0), ("b", 1, 2)]


def test_dates_without_a_first_date_are_not_passed_in_silence():
    check = checked(
        replace(FROM_EIGHT, calendar=None), "a,2027-01-15_07:00,2027-01-15_09:00 b,2027-01-15_09:00,2027-01-15_11:00"
    )
    assert "does not say on which date" in check.notices[0]


def test_dates_against_releases_that_are_unix_times():
    instance = ResourceInstance([Task("a", 60, release=UNIX)], time_unit="s")
    assert faults(instance, "a,2027-01-15_08:00,2027-01-15_08:01") == ""
    assert "before its release" in faults(instance, "a,2027-01-15_07:59:59,2027-01-15_08:00:59")
