"""Logs in the Standard Workload Format, as rigid tasks."""

import datetime as dt
import re
from collections import Counter
from typing import NamedTuple

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.questions import MissingProcessorsError
from rcsviz.formats.tables.moments import moment_at_unix_time
from rcsviz.formats.text import plain_number, token_lines
from rcsviz.model import Calendar, InputError, ParallelInstance, ParallelTask, Resource, ResourceInstance, Task, limits
from rcsviz.model.numbers import Number, plural
from rcsviz.model.precedences import split_links
from rcsviz.model.relations import Link

FIELDS = 18
_COMMENTS = (";", "#")
# The fields' places. A field that is not known holds -1.
_SUBMIT = 1
_RUN_TIME = 3
_ALLOCATED = 4
_REQUESTED = 7
_STATUS = 10
_USER = 11
_PRECEDING = 16
_THINK_TIME = 17
# Values of the status.
_PARTIAL = (2, 3, 4)  # lines for the parts of a job that has a summary line too
_CANCELLED = 5


class _Job(NamedTuple):
    name: str
    submit: Number
    time: Number
    width: int
    user: str
    after: str  # the name of the job that it waits for, if any
    think_time: str  # how long it waits after that job. It is read only if links are kept.
    line: int


def read_swf(text: str, options: ReadOptions) -> ParallelInstance | ResourceInstance:
    """Rigid tasks have no releases and no links, so with either the processors become a resource."""
    jobs, notices = _jobs(text, options)
    waits = _waits(jobs, options, notices)
    submitted_later = sum(job.submit > 0 for job in jobs)
    if submitted_later and not options.submit_times:
        ignored = f"Ignored the submit times of {plural(submitted_later, 'job')}: all are ready at time 0."
        notices.insert(0, f"{ignored} --submit-times keeps them.")
    groups = _groups(jobs)
    if not options.submit_times and not waits:
        rigid = [ParallelTask(job.name, {job.width: job.time}, group=groups[job.user]) for job in jobs]
        return ParallelInstance(rigid, _processors(text, options, jobs), time_unit="s", notices=tuple(notices))

    time_zero = min((max(job.submit, 0) for job in jobs), default=0) if options.jobs else 0
    tasks = []
    for job in jobs:
        release = max(job.submit - time_zero, 0) if options.submit_times else 0
        tasks.append(Task(job.name, job.time, {"processors": job.width}, release, group=groups[job.user]))
    processors = Resource("processors", 0 if options.capacities else _processors(text, options, jobs))
    origin = _moment(text, time_zero) if options.submit_times else None
    precedences, lags = split_links(waits)
    return ResourceInstance(
        tasks,
        options.resources([processors]),
        precedences=precedences,
        lags=lags,
        time_unit="s",
        calendar=Calendar.nonstop(origin) if origin else None,
        notices=tuple(notices),
    )


def _jobs(text: str, options: ReadOptions) -> tuple[list[_Job], list[str]]:
    first, last = options.job_range(sum(1 for _ in token_lines(text, _COMMENTS)))
    jobs: list[_Job] = []
    skipped: Counter[str] = Counter()
    uses: Counter[str] = Counter()  # of each job number
    cut_short = 0
    for position, (line, tokens) in enumerate(token_lines(text, _COMMENTS), 1):
        if not first <= position <= last:
            skipped["outside the chosen range"] += 1
            continue
        if len(tokens) != FIELDS:
            raise InputError(f"Line {line} has {len(tokens)} fields; an SWF record has {FIELDS}.")
        submit, time, allocated, requested, status = (
            plain_number(tokens[field], f"Line {line}, field {field + 1}")
            for field in (_SUBMIT, _RUN_TIME, _ALLOCATED, _REQUESTED, _STATUS)
        )
        width = allocated if allocated > 0 else requested
        if reason := _why_skipped(status, time, width):
            skipped[reason] += 1
            continue
        if not isinstance(width, int):
            raise InputError(f"Line {line}: {width} is not a whole number of processors.")
        if len(jobs) == limits.TASKS:
            raise InputError(f"The log has over {limits.TASKS:,} jobs, the limit. Choose a range (--jobs 1-5000).")
        number = tokens[0]
        uses[number] += 1
        name = f"J{number}" if uses[number] == 1 else f"J{number} ({uses[number]})"
        after = f"J{tokens[_PRECEDING]}" if _is_given(tokens[_PRECEDING]) else ""
        jobs.append(_Job(name, submit, time, width, tokens[_USER], after, tokens[_THINK_TIME], line))
        if status == _CANCELLED:
            cut_short += 1
    notices = [f"Skipped {plural(count, 'job')} {reason}." for reason, count in skipped.items()]
    if cut_short:
        notices.append(f"Kept {plural(cut_short, 'cancelled job')} for the time that ran before the cancellation.")
    return jobs, notices


def _why_skipped(status: Number, time: Number, width: Number) -> str | None:
    if status == _CANCELLED and time <= 0:
        return "as cancelled before the start"
    if status in _PARTIAL:
        return "as part of another record"
    if time <= 0 or width <= 0:
        return "with no run time or no processors"
    return None


def _is_given(token: str) -> bool:
    return not token.startswith("-") and bool(token.strip("0."))


def _waits(jobs: list[_Job], options: ReadOptions, notices: list[str]) -> list[Link]:
    """A job's think time is a lag after the job that it waits for."""
    waiting = [job for job in jobs if job.after]
    if waiting and not options.precedences:
        notices.append(f"Ignored {plural(len(waiting), 'precedence')}. --precedences keeps them.")
        return []
    names = {job.name for job in jobs}
    kept = [job for job in waiting if job.after in names]
    if len(kept) < len(waiting):
        notices.append(f"Ignored {plural(len(waiting) - len(kept), 'precedence')} on jobs that were not read.")
    lags = (plain_number(job.think_time, f"Line {job.line}, field {_THINK_TIME + 1}") for job in kept)
    return [Link(job.after, job.name, lag=max(0, lag)) for job, lag in zip(kept, lags, strict=True)]


def _groups(jobs: list[_Job]) -> dict[str, str]:
    """By user. A single one makes no group."""
    users = {job.user for job in jobs}
    return {user: f"user {user}" if len(users) > 1 and user != "-1" else "" for user in users}


def _stated(text: str, label: str) -> int | None:
    """The positive whole number in a header line such as '; MaxProcs: 64'."""
    match = re.search(rf"(?im)^[ \t]*;[ \t]*{label}[ \t]*:[ \t]*([1-9][0-9]{{0,17}})\b", text)
    return int(match[1]) if match else None


def _moment(text: str, seconds: Number) -> dt.datetime | None:
    """That a time of the log stands for."""
    start = _stated(text, "UnixStartTime")
    return None if start is None else moment_at_unix_time(start + seconds)


def _processors(text: str, options: ReadOptions, jobs: list[_Job]) -> int:
    if options.processors is not None:
        return options.processors
    if stated := _stated(text, "MaxProcs") or _stated(text, "MaxNodes"):
        return stated
    if not jobs:
        return 1  # the reader refuses such a log, which is better than asking
    widest = max(job.width for job in jobs)
    raise MissingProcessorsError(
        f"The log has no MaxProcs header. Pass --processors; its widest job needs {widest}.", widest
    )
