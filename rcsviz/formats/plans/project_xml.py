"""Microsoft Project's XML (MSPDI), which ProjectLibre and others write too."""

import datetime as dt
import re
from fractions import Fraction
from xml.etree.ElementTree import Element

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.plans.assembly import Entry, Plan
from rcsviz.formats.plans.xml_values import is_true, moment, number, root_of
from rcsviz.formats.text import first_few
from rcsviz.model import Calendar, InputError, ResourceInstance
from rcsviz.model.calendar import Shift, usual_hours
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import finite

KINDS = {"0": "FF", "1": "FS", "2": "SF", "3": "SS"}
LAG_SECONDS = 6  # a lag counts tenths of a minute
NOT_EARLIER = "4"
_HOLD_THE_START = ("2", NOT_EARLIER)  # constraints: must start on, and start no earlier than
_DUE = ("3", "7")  # must finish on, and finish no later than
_ELAPSED = ("4", "6", "8", "10", "12", "36", "38", "40", "42", "44")  # formats of durations and lags
_PERCENT = ("19", "20", "51", "52")
_DURATION = re.compile(r"P(?:([0-9]{1,9})D)?T?(?:([0-9.]{1,20})H)?(?:([0-9.]{1,20})M)?(?:([0-9.]{1,20})S)?")
_LONGEST_EXCEPTION = 400  # days


def read_project_xml(text: str, options: ReadOptions) -> ResourceInstance:
    root = root_of(text)
    tasks = [task for task in root.iterfind("Tasks/Task") if not is_true(task.findtext("IsNull"))]
    inactive = [task for task in tasks if _text(task, "Active") in ("0", "false")]
    tasks = [task for task in tasks if _text(task, "Active") not in ("0", "false") and not _is_whole_project(task)]
    starts = [moment(task.findtext("Start"), _place(task)) for task in tasks]
    start = min(filter(None, starts), default=moment(root.findtext("StartDate"), "StartDate"))
    if start is None:
        raise InputError("The Project file has no start date. Give the project one, and save it again.")
    notices: list[str] = []
    calendar = options.calendar_for(_calendar(root, start, notices))
    plan = Plan(root.findtext("Title") or "", calendar, notices=notices)
    if inactive:
        notices.append(f"Skipped as inactive: {first_few((quoted(_text(task, 'Name')) for task in inactive), 5)}.")
    wholes: list[tuple[Fraction, str]] = []  # the level and key of each open summary
    for task in tasks:
        key, level = _text(task, "UID"), number(task.findtext("OutlineLevel"), _place(task))
        while wholes and wholes[-1][0] >= level:
            wholes.pop()
        plan.add(key, _entry(task, calendar, wholes[-1][1] if wholes else None))
        wholes.append((level, key))
    by_key = {_text(task, "UID"): task for task in tasks}
    for key, task in by_key.items():
        for link in task.iterfind("PredecessorLink"):
            first, kind = _text(link, "PredecessorUID"), KINDS.get(_text(link, "Type") or "1")
            if kind is None:
                raise InputError(f"{_place(task)}: a link has the unknown type {quoted(_text(link, 'Type'))}.")
            plan.links.append((first, key, kind, _lag(plan, link, by_key.get(first))))
    _add_people(plan, root)
    return plan.instance()


def _text(element: Element, tag: str) -> str:
    return (element.findtext(tag) or "").strip()


def _place(task: Element) -> str:
    return f"Task {quoted(_text(task, 'Name'))}"


def _is_whole_project(task: Element) -> bool:
    return _text(task, "UID") == "0" and (_text(task, "OutlineLevel") == "0" or is_true(task.findtext("Summary")))


def _entry(task: Element, calendar: Calendar, parent: str | None) -> Entry:
    def time_of(tag: str) -> Fraction | None:
        when = moment(task.findtext(tag), f"{_place(task)}, {tag}")
        return None if when is None else calendar.time_at(when, "s")

    start, end = time_of("Start"), time_of("Finish")
    duration = _seconds(task, calendar)
    is_by_dates = not _text(task, "Duration") or _text(task, "DurationFormat") in _ELAPSED
    if is_by_dates and start is not None and end is not None:
        duration = max(Fraction(), end - start)
    entry = Entry(_text(task, "Name"), duration, parent, start=start, end=end, deadline=time_of("Deadline"))
    if _text(task, "ConstraintType") in _HOLD_THE_START:
        entry.release = time_of("ConstraintDate") or Fraction()
    elif _text(task, "ConstraintType") in _DUE and entry.deadline is None:
        entry.deadline = time_of("ConstraintDate")
    return entry


def _seconds(task: Element, calendar: Calendar) -> Fraction:
    written = _text(task, "Duration") or "PT0H"
    match = _DURATION.fullmatch(written)
    if match is None:
        raise InputError(f"{_place(task)}: {quoted(written)} is no duration such as PT8H0M0S.")
    parts = zip(match.groups(), ("d", "h", "min", "s"), strict=True)
    return sum((number(part, _place(task)) * calendar.seconds_in(unit) for part, unit in parts), Fraction())


def _lag(plan: Plan, link: Element, first: Element | None) -> Fraction:
    lag, form = number(link.findtext("LinkLag"), "A lag"), _text(link, "LagFormat")
    if first is None or not lag:
        return Fraction()
    if form in _PERCENT:
        return lag * plan.entries[_text(first, "UID")].duration / 100
    if form not in _ELAPSED:
        return lag * LAG_SECONDS
    calendar = plan.calendar
    plan.notices.append("A lag in elapsed time counts as the working time that it holds on average.")
    return lag * LAG_SECONDS * len(calendar.weekdays) * calendar.seconds_in("d") / (7 * 24 * 3_600)


def _calendar(root: Element, start: dt.datetime, notices: list[str]) -> Calendar:
    calendars = root.findall("Calendars/Calendar")
    chosen = [each for each in calendars if _text(each, "UID") == _text(root, "CalendarUID")] or calendars[:1]
    is_working = {weekday: weekday <= 5 for weekday in range(1, 8)}
    hours: list[Shift] = []
    exceptions = []
    for calendar in chosen[:1]:
        exceptions = calendar.findall("Exceptions/Exception")
        for day in calendar.iterfind("WeekDays/WeekDay"):
            kind = _text(day, "DayType")
            if kind in ("1", "2", "3", "4", "5", "6", "7"):  # from Sunday on
                is_working[int(kind) - 1 or 7] = is_true(day.findtext("DayWorking"))
                hours = hours or [_shift(times) for times in day.iterfind("WorkingTimes/WorkingTime") if len(times) > 1]
            elif calendar.find("Exceptions/Exception") is None:  # the older way to write the same
                exceptions.append(day)
    marked: dict[bool, list[dt.date]] = {True: [], False: []}
    for exception in exceptions:
        marked[is_true(exception.findtext("DayWorking"))] += _days_of(exception, notices)
    if any(each.find(".//TimePeriod") is not None for each in calendars if each not in chosen):
        notices.append("Only the project's calendar counts: people's and tasks' own days off are left out.")
    per_day = finite(number(root.findtext("MinutesPerDay"), "MinutesPerDay") / 60 or 8, "The hours of a day")
    weekdays = [weekday for weekday, works in is_working.items() if works]
    return Calendar(start, weekdays, hours or usual_hours(per_day), marked[False], marked[True])


def _shift(times: Element) -> Shift:
    def hour(tag: str) -> float:
        clock = moment(f"2000-01-01T{_text(times, tag)}", f"The calendar's {tag}") or dt.datetime.min
        return clock.hour + clock.minute / 60

    return hour("FromTime"), hour("ToTime") or 24


def _days_of(exception: Element, notices: list[str]) -> list[dt.date]:
    first, last = (moment(exception.findtext(f"TimePeriod/{tag}"), "A holiday") for tag in ("FromDate", "ToDate"))
    if first is None or last is None:
        return []
    count = (last.date() - first.date()).days + 1
    if count > _LONGEST_EXCEPTION or (count > 1 and _text(exception, "Type") not in ("", "1")):
        notices.append("Holidays that recur are left out.")
        return []
    return [first.date() + dt.timedelta(days) for days in range(count)]


def _add_people(plan: Plan, root: Element) -> None:
    for resource in root.iterfind("Resources/Resource"):
        does_work = _text(resource, "Type") in ("", "1") and not is_true(resource.findtext("IsCostResource"))
        if does_work and _text(resource, "Name") not in ("", "Unassigned"):
            count = number(resource.findtext("MaxUnits"), "MaxUnits", 1)
            plan.people[_text(resource, "UID")] = _text(resource, "Name"), count
    # Files that Project has not written itself may name the resource within the task.
    for holders, key in ((root.iterfind("Tasks/Task"), "UID"), (root.iter("Assignment"), "TaskUID")):
        for holder in holders:
            entry = plan.entries.get(_text(holder, key))
            for person in (str(element.text).strip() for element in holder.iter("ResourceUID")):
                if entry and person in plan.people:
                    entry.shares[person] = number(holder.findtext("Units"), f"The units on {quoted(entry.name)}", 1)
