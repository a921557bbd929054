"""Exports of Slurm, Nextflow and issue trackers."""

import pytest

import rcsviz
from rcsviz import InputError

TRES = b"""\
JobID|JobName|AllocTRES|Elapsed
7|fold|billing=4,cpu=4,gres/gpu=2,mem=1G,node=1|01:00:00
7.batch|batch|cpu=4,gres/gpu=2,mem=1G,node=1|01:00:00
8|sum|billing=1,cpu=1,mem=512M,node=1|00:10:00
9|queued||00:00:00
"""
TRACE = """\
task_id\thash\tname\tstatus\tcpus\ttime\tsubmit\tduration\trealtime\t%cpu
1\taa/01\tMAP (x)\tFAILED\t2\t4h\t{}\t{}\t{}\t150.5%
2\taa/02\tMAP (x)\tCOMPLETED\t4\t8h\t{}\t{}\t{}\t390%
3\taa/03\tSORT\tABORTED\t1\t1h\t-\t-\t-\t-
"""
READABLE = ("2027-03-01 09:00:00.000", "5m", "1m 30s", "2027-03-01 09:05:00.000", "2h", "500ms")
RAW = (1803891600000, 300000, 90000, 1803891900000, 7200000, 500)
JIRA = b"""\
Summary,Issue key,Issue id,Original Estimate,Time Spent,Outward issue link (Blocks),Outward issue link (Relates)
Schema,DB-1,501,7200,3600,DB-2,
Import,DB-2,577,3600,,OPS-9,DB-1
Epic,DB-3,640,,,,
"""


def durations(instance):
    return [task.duration for task in instance.tasks]


def test_each_part_of_alloctres_can_have_a_capacity():
    log = rcsviz.read(TRES, capacities={"gres/gpu": 2, "mem": "2G"})
    assert {task.name: dict(task.demand) for task in log.tasks} == {
        "fold": {"gres/gpu": 2, "mem": 1},
        "sum": {"mem": 0.5},
    }
    with pytest.raises(InputError, match="'cpu' or 'gres/gpu' or 'mem' or 'node'"):
        rcsviz.read(TRES)


def test_a_cut_alloctres_is_refused():
    with pytest.raises(InputError, match=r"Row 2.*-P"):
        rcsviz.read(b"JobID|Elapsed|AllocTRES\n1|00:01:00|cpu=1,mem+\n", machines=1)


def test_each_run_of_a_requeued_job_is_a_task():
    text = b"JobID|JobName|NCPUS|Elapsed\n5|a|1|00:01:00\n5.0|a|1|00:01:00\n5|a|1|00:02:00\n5.0|a|1|00:02:00\n"
    log = rcsviz.read(text, capacities={"NCPUS": 1})
    assert log.names == ("a (5 run 1)", "a (5 run 2)")
    assert durations(log) == [60, 120]
    assert "requeue" in " ".join(log.notices)


@pytest.mark.parametrize("cells", [READABLE, RAW])
def test_the_work_in_a_nextflow_trace_is_its_realtime(cells):
    log = rcsviz.read(TRACE.format(*cells).encode(), capacities={"cpus": 4}, submit_times=True)
    assert log.unit == "s"
    assert [(task.duration, task.release, task.demand["cpus"]) for task in log.tasks] == [(90, 0, 2), (0.5, 300, 4)]


def test_the_users_column_wins_over_realtime():
    log = rcsviz.read(TRACE.format(*READABLE).encode(), machines=1, columns={"duration": "duration"})
    assert durations(log) == [300, 7200]


def test_jira_counts_seconds_and_only_blocking_links_bind():
    plan = rcsviz.read(JIRA)
    assert (plan.unit, durations(plan), plan.precedences) == ("s", [7200, 3600, 0], (("Schema", "Import"),))
    assert "'OPS-9'" in " ".join(plan.notices)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (b"Title,Issue ID,Time Estimate,Time Spent\nFix,4,6,0\n", "s"),
        (b"ID,Work Item Type,Title,Original Estimate,Completed Work\n4,Task,Fix,6,2\n", "h"),
    ],
)
def test_each_tracker_has_its_unit(text, unit):
    plan = rcsviz.read(text)
    assert (plan.unit, durations(plan)) == (unit, [6])
