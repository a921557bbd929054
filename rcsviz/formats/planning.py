"""What a plan means, whatever its format: whether its starts hold, what its deadlines ask for, and how time counts."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product

from rcsviz.formats.text import first_few
from rcsviz.model import Calendar, InputError, Instance, ResourceInstance, limits
from rcsviz.model.calendar import WEEKDAY_NAMES
from rcsviz.model.deadlines import aiming_at_deadlines
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, plural, show
from rcsviz.model.relations import Link

NO_DURATION = "No duration is given for"
"""A notice that begins like this is repeated beside the answer."""
SUMMARY_ENDS = "a summary is taken to start with its first task and to finish with its last."


def settled(instance: Instance, *, keep_starts: bool | None, lateness: bool) -> Instance:
    """With `keep_starts` None, the starts are kept only if nothing else holds the tasks back."""
    if not isinstance(instance, ResourceInstance):
        if keep_starts or lateness:
            raise InputError(f"Starts and deadlines do not apply to an instance of kind '{instance.kind}'.")
        return instance
    if keep_starts:
        instance = _with_starts_kept(instance, "No task starts before its start in the file, as asked.")
    elif keep_starts is None and _only_starts_hold(instance):
        instance = _with_starts_kept(
            instance,
            "The plan has neither links nor resources, so nothing but its start dates holds its tasks back. "
            "They are kept; --no-keep-starts drops them.",
        )
    if not lateness:
        return instance
    instance = aiming_at_deadlines(instance)
    shift = instance.with_unit(instance.deadline_shift or 0)
    notice = f"The deadlines are delivery times now, so a 'last delivery' is the worst delay plus {shift}."
    return replace(instance, notices=(*instance.notices, notice))


def _only_starts_hold(instance: ResourceInstance) -> bool:
    if instance.links or instance.machines or instance.has_dates or any(task.demand for task in instance.tasks):
        return False
    return any(start for start, _ in instance.planned.values())


def _with_starts_kept(instance: ResourceInstance, notice: str) -> ResourceInstance:
    if not instance.planned:
        raise InputError("The file gives no starts to keep. Assign a column (--column 'NAME=start').")
    tasks = [
        replace(task, release=max(task.release, task.planned[0])) if task.planned else task for task in instance.tasks
    ]
    return replace(instance, tasks=tasks, notices=(*instance.notices, notice))


def week_text(calendar: Calendar) -> str:
    """Such as 'Monday to Friday, 8 hours a day, with 2 holidays'."""
    names = [WEEKDAY_NAMES[weekday - 1] for weekday in calendar.weekdays]
    if len(names) == len(WEEKDAY_NAMES):
        days = "every day"
    elif len(names) > 2 and calendar.weekdays[-1] - calendar.weekdays[0] == len(names) - 1:
        days = f"{names[0]} to {names[-1]}"
    else:
        days = ", ".join(names)
    text = days if calendar.hours_per_day == 24 else f"{days}, {show(calendar.hours_per_day)} hours a day"
    return f"{text}, with {plural(len(calendar.holidays), 'holiday')}" if calendar.holidays else text


def without_duration(names: Sequence[str]) -> str:
    """The notice on tasks whose duration is 'n/a' or the like."""
    listed = first_few(map(quoted, names), 8)
    return f"{NO_DURATION} {listed}. That counts as no time, so the real plan may take longer."


def links_between(before: Sequence[str], after: Sequence[str], kind: str, lag: Number) -> list[Link]:
    """For one link between two summaries with these tasks. See `SUMMARY_ENDS`."""
    firsts = before[:1] if kind[0] == "S" else before
    seconds = after[-1:] if kind[1] == "F" else after
    limits.require_at_most(len(firsts) * len(seconds), limits.PRECEDENCES, "precedences")
    return [Link(first, second, kind, lag) for first, second in product(firsts, seconds)]
