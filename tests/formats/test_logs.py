"""Job logs: Slurm's sacct, Batsim and SWF."""

import datetime as dt
import random

import pytest

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz import InputError, Resource, Task
from tests.formats.files import swf_line
from tests.support import needs_cases


def elapsed(seconds):
    days, rest = divmod(seconds, 86_400)
    clock = f"{rest // 3600:02}:{rest // 60 % 60:02}:{rest % 60:02}"
    return f"{days}-{clock}" if days else clock


def aligned(rows, width):
    """As sacct prints without -P: under a ruler, and with a plus for what does not fit."""

    def fitted(cell):
        return cell.rjust(width) if len(cell) <= width else cell[: width - 1] + "+"

    header, *body = rows
    lines = [header, ["-" * width] * len(header), *body]
    return "\n".join(" ".join(fitted(str(cell)) for cell in line) for line in lines).encode()


SACCT_FORMS = {
    "plain": lambda rows: aligned(rows, 19),
    "-P": lambda rows: "\n".join("|".join(map(str, row)) for row in rows).encode(),
    "-p": lambda rows: "\n".join("|".join(map(str, row)) + "|" for row in rows).encode(),
}


@pytest.mark.parametrize("form", SACCT_FORMS)
@pytest.mark.parametrize("seed", range(4))
def test_sacct_in_each_form(form, seed):
    draw = random.Random(seed)
    header = "JobID JobName User Submit AllocCPUS NNodes ReqMem Elapsed MaxRSS State ExitCode"
    rows = [header.split()]
    tasks = []
    for minute in range(6):
        job = f"{100 + minute}{draw.choice(['', '_7'])}"
        seconds = draw.randint(1, 200_000)
        cores = draw.randint(1, 8)
        submit = f"2026-03-02T08:{minute:02}:00"
        state = draw.choice(["COMPLETED", "CANCELLED by 5"])
        rows.append([job, "run", "kim", submit, cores, 1, "2Gc", elapsed(seconds), "", state, "0:0"])
        rows.append([f"{job}.batch", "batch", "", submit, cores, 1, "", elapsed(seconds), "1200K", "COMPLETED", "0:0"])
        demand = {"AllocCPUS": cores, "ReqMem": 2 * cores}
        tasks.append(Task(f"run ({job})", seconds, demand, 60 * minute, group="kim"))
    rows.append(["200", "late", "kim", submit, 4, 1, "2Gc", "00:00:00", "", "PENDING", "0:0"])
    data = SACCT_FORMS[form](rows)

    instance = rcsviz.read(data, capacities={"AllocCPUS": 8, "ReqMem": "1T"}, submit_times=True)
    assert instance.tasks == tuple(tasks)
    assert (instance.time_unit, instance.resources[1]) == ("s", Resource("ReqMem", 1024, unit="GB"))
    assert instance.calendar.start == dt.datetime(2026, 3, 2, 8)
    rigid = rcsviz.read(data, processors=8, jobs=(2, 3))
    assert rigid.modes == tuple({task.demand["AllocCPUS"]: task.duration} for task in tasks[1:3])


@pytest.mark.parametrize("steps", [(), ("batch", "extern"), ("batch", "python", "python"), ("extern", "sweep")])
@pytest.mark.parametrize("telling", ["Partition", "MaxRSS", "JobIDRaw"])
def test_steps_are_told_from_jobs_however_their_ids_are_cut(steps, telling):
    """In 12 characters, the steps of _10 to _109 and the jobs from _1000 all read 31415926_10+."""
    rows = [["JobID", "JobName", telling, "AllocCPUS", "Elapsed"]]
    indices = (9, 10, 100, 999, 1000, 1001)
    for index in indices:
        job = f"31415926_{index}"
        of_job = {"Partition": "main", "MaxRSS": "", "JobIDRaw": index}
        of_step = {"Partition": "", "MaxRSS": "12K", "JobIDRaw": f"{index}.0"}
        rows.append([job, "sweep", of_job[telling], 4, elapsed(index)])
        rows += [[f"{job}.{step}", step, of_step[telling], 4, elapsed(index)] for step in steps]
    instance = rcsviz.read(aligned(rows, 12), capacities={"AllocCPUS": 4})
    assert tuple(task.duration for task in instance.tasks) == indices


def test_names_alone_tell_cut_steps_from_cut_jobs():
    rows = [
        ["JobID", "JobName", "ElapsedRaw"],
        ["31415926_10", "fit", 1],
        ["31415926_10.0", "python", 99],
        ["31415926_999", "fit", 2],
        ["31415926_1000", "fit", 3],
        ["31415926_1000.0", "python", 99],
        ["31415926_1001", "fit", 4],
        ["31415926_1001.batch", "batch", 99],
    ]
    instance = rcsviz.read(aligned(rows, 12))
    assert [task.duration for task in instance.tasks] == [1, 2, 3, 4]


def test_cut_ids_that_nothing_explains_are_refused():
    rows = [["JobID", "Elapsed"], ["31415926_1000", "01:00:00"], ["31415926_1000.batch", "01:00:00"]]
    with pytest.raises(InputError, match=r"Row 4.*is cut.*-P"):
        rcsviz.read(aligned(rows, 12))


@needs_cases
def test_the_shared_job_array():
    instance = rcsviz.read(FOLDER / "plans" / "sacct_array.txt", capacities={"AllocCPUS": 4})
    assert rcsviz.solve(instance).objective == 3 * 3600


def test_batsim_and_swf_with_submit_times():
    batsim = (
        "job_id,workload_name,submission_time,requested_number_of_resources,requested_time,success,starting_time,"
        "execution_time,finish_time,stretch,allocated_resources\n"
        "0,w0,0,4,99,1,0,3,3,1,0-3\n"
        "1,w0,10,2,99,1,10,2.5,12.5,1,0 1"
    )
    swf = "; MaxProcs: 4\n" + swf_line(1, 0, 3, 4) + swf_line(2, 10, 2.5, 2)
    for text, options in (
        (batsim, {"capacities": {"requested_number_of_resources": 4}}),
        (batsim, {"processors": 4}),
        (swf, {}),
    ):
        assert rcsviz.solve(rcsviz.read(text.encode(), **options)).objective == 5.5
        assert rcsviz.solve(rcsviz.read(text.encode(), submit_times=True, **options)).objective == 12.5


def test_unix_times_count_from_the_first_which_is_the_origin():
    first = dt.datetime(2023, 11, 14, 22, 13, 20)
    table = b"JobID,Submit,ElapsedRaw\n1,1700000060,5\n2,1700000000,5"
    instance = rcsviz.read(table, submit_times=True)
    assert ([task.release for task in instance.tasks], instance.calendar.start) == ([60, 0], first)
    assert rcsviz.read(table).calendar is None

    swf = ("; MaxProcs: 4\n; UnixStartTime: 1700000000\n" + swf_line(1, 5, 3, 4) + swf_line(2, 10, 3, 2)).encode()
    assert rcsviz.read(swf, submit_times=True).calendar.start == first
    assert rcsviz.read(swf, submit_times=True, jobs=(2, 2)).calendar.start == first + dt.timedelta(seconds=10)


@pytest.mark.parametrize(
    ("start", "end", "is_doubted"), [(46094.25, 46094.5, True), (1773388800, 1773396000, False), (20, 50, False)]
)
def test_dates_that_have_lost_their_format_get_a_notice(start, end, is_doubted):
    log = rcsviz.read(f"JobID,Start,End,NCPUS\n1,{start},{end},4".encode(), processors=8)
    assert any("spreadsheet's date" in notice for notice in log.notices) == is_doubted
