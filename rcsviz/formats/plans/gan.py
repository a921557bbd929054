"""GanttProject's .gan files. Durations and lags are working days."""

import datetime as dt
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from xml.etree.ElementTree import Element

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.plans.assembly import Entry, Plan
from rcsviz.formats.plans.xml_values import is_true, moment, number, root_of
from rcsviz.model import Calendar, InputError, ResourceInstance
from rcsviz.model.errors import quoted

_KINDS = {"1": "SS", "2": "FS", "3": "FF", "4": "SF"}
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
_YEARS_OF_HOLIDAYS = 10  # for those that recur


def read_gan(text: str, options: ReadOptions) -> ResourceInstance:
    root = root_of(text)
    tasks = list(_with_parents(root))
    starts = [moment(task.get("start"), _place(task)) for task, _ in tasks]
    if not any(starts):
        raise InputError("The GanttProject file has no tasks with a start.")
    calendar = options.calendar_for(_calendar(root, min(filter(None, starts))))
    day = calendar.seconds_in("d")
    plan = Plan(root.get("name", ""), calendar)
    for (task, parent), start in zip(tasks, starts, strict=True):
        key, place = task.get("id", ""), _place(task)
        days = Fraction() if is_true(task.get("meeting")) else number(task.get("duration"), place)
        entry = Entry(task.get("name", ""), days * day, parent, start=calendar.time_at(start, "s") if start else None)
        if task.get("thirdDate-constraint") == "1" and (earliest := moment(task.get("thirdDate"), place)):
            entry.release = calendar.time_at(earliest, "s")
        plan.add(key, entry)
        for link in task.iterfind("depend"):  # it stands in the task that comes first
            kind = _KINDS.get(link.get("type", "2"))
            if kind is None:
                raise InputError(f"{place}: a link has the unknown type {quoted(link.get('type'))}.")
            plan.links.append((key, link.get("id", ""), kind, number(link.get("difference"), place) * day))
    _add_people(plan, root)
    return plan.instance()


def _place(task: Element) -> str:
    return f"Task {quoted(task.get('name', ''))}"


def _with_parents(root: Element) -> Iterator[tuple[Element, str | None]]:
    parents = {child: task.get("id", "") for task in root.iterfind("tasks//task") for child in task}
    for task in root.iterfind("tasks//task"):
        yield task, parents.get(task)


def _calendar(root: Element, start: dt.datetime) -> Calendar:
    week = root.find(".//default-week")
    days_off = {"sat": "1", "sun": "1"} if week is None else week.attrib
    if any(is_true(shown.get("value")) for shown in root.iter("only-show-weekends")):
        days_off = {}
    weekdays = [weekday for weekday, name in enumerate(_WEEKDAYS, 1) if days_off.get(name) != "1"]
    marked: dict[str, list[dt.date]] = {"HOLIDAY": [], "WORKING_DAY": []}
    for day in root.iterfind("calendars//date"):
        years = [day.get("year")] if day.get("year") else range(start.year, start.year + _YEARS_OF_HOLIDAYS)
        for year in years:
            with suppress(ValueError, KeyError, OverflowError):  # 29 February, or a day that is only coloured
                date = dt.date(int(year or ""), int(day.get("month", "")), int(day.get("date", "")))
                marked[day.get("type", "HOLIDAY")].append(date)
    holidays = [day for day in marked["HOLIDAY"] if day >= start.date()]
    return Calendar(start, weekdays, holidays=holidays, extra_days=marked["WORKING_DAY"])


def _add_people(plan: Plan, root: Element) -> None:
    for person in root.iterfind("resources/resource"):
        plan.people[person.get("id", "")] = person.get("name", ""), Fraction(1)
    for allocation in root.iterfind("allocations/allocation"):
        entry, person_key = plan.entries.get(allocation.get("task-id", "")), allocation.get("resource-id", "")
        if entry and person_key in plan.people:
            entry.shares[person_key] = number(allocation.get("load"), f"The load on {quoted(entry.name)}", 100) / 100
    if root.find("vacations/vacation") is not None:
        plan.notices.append("People's own days off are left out, so the real plan may take longer.")
