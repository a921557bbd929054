"""Other people's schedules."""

import random
from dataclasses import replace

import pandas as pd
import pytest

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz import InputError, Resource, ResourceInstance, Task, check_schedule, examples, figures
from rcsviz.cli import main
from tests.support import needs_cases

PLAN = ResourceInstance(
    [Task("a", 2, {"R": 2}), Task("b", 2, {"R": 1}, release=1), Task("c", 1, preemptible=False)],
    [Resource("R", 2)],
    precedences=[("a", "c")],
    time_unit="h",
)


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
    (violation,) = check_schedule(PLAN, "\n".join(["task,start,end", *rows.split()]).encode()).violations
    assert (violation.start, violation.end) == (start, end) and words in violation.sentence


@pytest.mark.parametrize("seed", range(20))
def test_overloads_against_every_moment(seed):
    instance, draw = examples.random_tasks(8, 2, machines=3, seed=seed), random.Random(seed)
    starts = {task.name: draw.randint(0, 20) for task in instance.tasks}
    check = check_schedule(instance, pd.DataFrame({"task": list(starts), "start": list(starts.values())}))
    for time in range(35):
        running = [task for task in instance.tasks if 0 <= time - starts[task.name] < task.duration]
        over = {r.name for r in instance.resources if sum(task.demand[r.name] for task in running) > r.capacity}
        marked = {own.supply for own in check.violations if own.start <= time < own.end}
        assert marked == over | ({"machines"} if len(running) > 3 else set())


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
    (tmp_path / "own.csv").write_text("task,start\nJ1,0\nJ2,5\n")
    assert main(["check", str(tmp_path / "jobs.swf"), str(tmp_path / "own.csv"), "--processors", "3"]) == 1


@needs_cases
@pytest.mark.parametrize("submit_times", [False, True])
def test_a_real_log(submit_times):
    path = FOLDER / "workloads" / "oar_out_jobs.csv"
    check = check_schedule(rcsviz.read(path, processors=32, submit_times=submit_times), path)
    assert (len(check.pieces), check.violations, check.objective) == (800, (), 12_036)
