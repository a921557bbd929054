"""Logs in the Standard Workload Format, as rigid tasks."""

import re
from collections import Counter

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.questions import MissingProcessorsError
from rcsviz.formats.text import plain_number, token_lines
from rcsviz.model import InputError, ParallelInstance, ParallelTask, limits
from rcsviz.model.numbers import plural

FIELDS = 18
_SUBMIT, _RUN_TIME, _ALLOCATED, _REQUESTED, _STATUS = 1, 3, 4, 7, 10
_CANCELLED = 5
_PARTIAL = (2, 3, 4)  # lines for the parts of a job that has a summary line too


def read_swf(text: str, options: ReadOptions) -> ParallelInstance:
    first, last = options.jobs or (1, limits.LARGEST_NUMBER)
    if not 1 <= first <= last:
        raise InputError(f"The range of jobs {first}-{last} is not valid: they count from 1.")
    tasks: list[ParallelTask] = []
    skipped: Counter[str] = Counter()
    repeats: Counter[str] = Counter()
    submitted = cut_short = place = 0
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
            tasks.append(ParallelTask(f"J{tokens[0]}{suffix}", {width: time}))
            submitted += submit > 0
            cut_short += status == _CANCELLED
        if len(tasks) > limits.TASKS:
            raise InputError(f"The log has over {limits.TASKS:,} jobs, the limit. Choose a range (--jobs 1-5000).")
    if first > place and options.jobs:
        raise InputError(f"The range starts at job {first}, but the log has {place}.")
    notices = [f"Skipped {plural(count, 'job')} {why}." for why, count in skipped.items()]
    if cut_short:
        notices.append(f"Kept {plural(cut_short, 'cancelled job')} for the time that ran before the cancellation.")
    if submitted:
        notices.insert(0, f"Ignored the submit times of {plural(submitted, 'job')}: all are ready at time 0.")
    return ParallelInstance(tasks, _processors(text, options, tasks), notices=tuple(notices))


def _processors(text: str, options: ReadOptions, tasks: list[ParallelTask]) -> int:
    if options.processors is not None:
        return options.processors
    for label in ("MaxProcs", "MaxNodes"):
        if stated := re.search(rf"(?im)^[ \t]*;[ \t]*{label}[ \t]*:[ \t]*([1-9][0-9]{{0,17}})\b", text):
            return int(stated[1])
    widest = max((max(task.times) for task in tasks), default=1)
    raise MissingProcessorsError(
        f"The log has no MaxProcs header. Pass --processors; its widest job needs {widest}.", widest
    )
