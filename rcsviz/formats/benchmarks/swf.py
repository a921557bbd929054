"""Logs in the Standard Workload Format, as rigid tasks."""

import re
from collections import Counter
from typing import NamedTuple

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.questions import MissingProcessorsError
from rcsviz.formats.text import plain_number, token_lines
from rcsviz.model import InputError, ParallelInstance, ParallelTask, Resource, ResourceInstance, Task, limits
from rcsviz.model.numbers import Number, plural
from rcsviz.model.precedences import Precedence

FIELDS = 18
_SUBMIT, _RUN_TIME, _ALLOCATED, _REQUESTED, _STATUS, _USER = 1, 3, 4, 7, 10, 11
_PRECEDING, _THINK_TIME = 16, 17
_CANCELLED = 5
_PARTIAL = (2, 3, 4)  # lines for the parts of a job that has a summary line too


class _Job(NamedTuple):
    name: str
    submit: Number
    time: Number
    width: int
    user: str
    after: str  # the name of the job that it waits for, if any
    thinks: bool  # some time passes after that job


def read_swf(text: str, options: ReadOptions) -> ParallelInstance | ResourceInstance:
    """Rigid tasks have no releases and no precedences, so with either the processors become a resource."""
    jobs, notices = _jobs(text, options)
    precedences = _precedences(jobs, options, notices)
    users = len({job.user for job in jobs}) > 1
    groups = [f"user {job.user}" if users and job.user != "-1" else "" for job in jobs]
    if not options.submit_times and (submitted := sum(job.submit > 0 for job in jobs)):
        ignored = f"Ignored the submit times of {plural(submitted, 'job')}: all are ready at time 0."
        notices.insert(0, f"{ignored} --submit-times keeps them.")
    if not options.submit_times and not precedences:
        rigid = [
            ParallelTask(job.name, {job.width: job.time}, group=own) for job, own in zip(jobs, groups, strict=True)
        ]
        return ParallelInstance(rigid, _processors(text, options, jobs), time_unit="s", notices=tuple(notices))
    first = min((max(job.submit, 0) for job in jobs), default=0) if options.jobs else 0
    tasks = [
        Task(
            job.name,
            job.time,
            {"processors": job.width},
            max(job.submit - first, 0) if options.submit_times else 0,
            group=own,
        )
        for job, own in zip(jobs, groups, strict=True)
    ]
    processors = Resource("processors", 0 if options.capacities else _processors(text, options, jobs))
    return ResourceInstance(
        tasks, options.resources([processors]), precedences=precedences, time_unit="s", notices=tuple(notices)
    )


def _precedences(jobs: list[_Job], options: ReadOptions, notices: list[str]) -> list[Precedence]:
    waiting = [job for job in jobs if job.after]
    if waiting and not options.precedences:
        notices.append(f"Ignored {plural(len(waiting), 'precedence')}. --precedences keeps them.")
        return []
    names = {job.name for job in jobs}
    kept = [job for job in waiting if job.after in names]
    if len(kept) < len(waiting):
        notices.append(f"Ignored {plural(len(waiting) - len(kept), 'precedence')} on jobs that were not read.")
    if thinking := sum(job.thinks for job in kept):
        notices.append(
            f"Ignored the think time of {plural(thinking, 'job')}: each may start once its preceding job ends."
        )
    return [(job.after, job.name) for job in kept]


def _jobs(text: str, options: ReadOptions) -> tuple[list[_Job], list[str]]:
    first, last = options.job_range(sum(1 for _ in token_lines(text, (";", "#"))))
    jobs: list[_Job] = []
    skipped: Counter[str] = Counter()
    repeats: Counter[str] = Counter()
    cut_short = 0
    for place, (line, tokens) in enumerate(token_lines(text, (";", "#")), 1):
        if not first <= place <= last:
            skipped["outside the chosen range"] += 1
            continue
        if len(tokens) != FIELDS:
            raise InputError(f"Line {line} has {len(tokens)} fields; an SWF record has {FIELDS}.")
        submit, time, allocated, requested, status = (
            plain_number(tokens[k], f"Line {line}, field {k + 1}")
            for k in (_SUBMIT, _RUN_TIME, _ALLOCATED, _REQUESTED, _STATUS)
        )
        width = allocated if allocated > 0 else requested
        if status == _CANCELLED and time <= 0:
            skipped["as cancelled before the start"] += 1
        elif status in _PARTIAL:
            skipped["as part of another record"] += 1
        elif time <= 0 or width <= 0:
            skipped["with no run time or no processors"] += 1
        elif not isinstance(width, int):
            raise InputError(f"Line {line}: {width} is not a whole number of processors.")
        else:
            repeats[tokens[0]] += 1
            suffix = f" ({repeats[tokens[0]]})" if repeats[tokens[0]] > 1 else ""
            after = f"J{tokens[_PRECEDING]}" if _is_given(tokens[_PRECEDING]) else ""
            thinks = _is_given(tokens[_THINK_TIME])
            jobs.append(_Job(f"J{tokens[0]}{suffix}", submit, time, width, tokens[_USER], after, thinks))
            cut_short += status == _CANCELLED
        if len(jobs) > limits.TASKS:
            raise InputError(f"The log has over {limits.TASKS:,} jobs, the limit. Choose a range (--jobs 1-5000).")
    notices = [f"Skipped {plural(count, 'job')} {why}." for why, count in skipped.items()]
    if cut_short:
        notices.append(f"Kept {plural(cut_short, 'cancelled job')} for the time that ran before the cancellation.")
    return jobs, notices


def _is_given(token: str) -> bool:
    return not token.startswith("-") and bool(token.strip("0."))


def _processors(text: str, options: ReadOptions, jobs: list[_Job]) -> int:
    if options.processors is not None:
        return options.processors
    for label in ("MaxProcs", "MaxNodes"):
        if stated := re.search(rf"(?im)^[ \t]*;[ \t]*{label}[ \t]*:[ \t]*([1-9][0-9]{{0,17}})\b", text):
            return int(stated[1])
    widest = max((job.width for job in jobs), default=1)
    raise MissingProcessorsError(
        f"The log has no MaxProcs header. Pass --processors; its widest job needs {widest}.", widest
    )
