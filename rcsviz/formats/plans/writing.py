"""A schedule as Microsoft Project's XML or as a Mermaid diagram, to go back where the plan came from."""

import datetime as dt
import math
import re
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from rcsviz.formats.plans.bars import Bar, Bars
from rcsviz.formats.plans.mermaid import KEYWORDS
from rcsviz.formats.plans.project_xml import KINDS, LAG_SECONDS, NOT_EARLIER
from rcsviz.model import Calendar, Result
from rcsviz.model.calendar import WEEKDAY_NAMES, as_moment

_TYPES = {kind: number for number, kind in KINDS.items()}
_FORMATS = {"d": 7, "h": 5, "min": 3, "s": 3}
_WHOLE = 1e-9


def project_xml(result: Result) -> bytes:
    """Each task may start no earlier than it does here, so that Project leaves it in its place."""
    bars = Bars(result)
    calendar, name = bars.calendar, result.instance.name
    root = Element("Project", xmlns="http://schemas.microsoft.com/project")
    minutes = round(60 * calendar.hours_per_day)
    _fill(root, Name=name, Title=name, ScheduleFromStart=1, StartDate=calendar.moment_at(0, bars.unit), CalendarUID=1)
    _fill(root, MinutesPerDay=minutes, MinutesPerWeek=minutes * len(calendar.weekdays))
    _add_calendar(SubElement(root, "Calendars"), calendar)
    _add_tasks(SubElement(root, "Tasks"), result, bars)
    resources, assignments = SubElement(root, "Resources"), SubElement(root, "Assignments")
    for number, supply in enumerate((supply for supply in result.instance.supplies if supply.demands), 1):
        _add(resources, "Resource", UID=number, ID=number, Name=supply.name, Type=1, MaxUnits=supply.capacity)
        for task, demand in (supply.demands or {}).items():
            for bar in bars.of[task]:
                keys = {"UID": len(assignments) + 1, "TaskUID": bar.number, "ResourceUID": number}
                _add(assignments, "Assignment", **keys, Units=demand, Work=_duration(bars, bar, demand))
    indent(root)
    document: bytes = tostring(root, "UTF-8", xml_declaration=True)
    return document + b"\n"


def _fill(element: Element, **fields: object) -> Element:
    """In this order, which the schema prescribes."""
    for tag, value in fields.items():
        SubElement(element, tag).text = value.isoformat() if isinstance(value, dt.datetime) else str(value)
    return element


def _add(parent: Element, tag: str, **fields: object) -> Element:
    return _fill(SubElement(parent, tag), **fields)


def _add_calendar(parent: Element, calendar: Calendar) -> None:
    days = SubElement(_add(parent, "Calendar", UID=1, Name="Standard", IsBaseCalendar=1), "WeekDays")

    def add_day(kind: int, is_working: bool, date: dt.date | None = None) -> None:
        day = _add(days, "WeekDay", DayType=kind, DayWorking=int(is_working))
        if date:
            _add(day, "TimePeriod", FromDate=f"{date}T00:00:00", ToDate=f"{date}T23:59:00")
        if is_working:
            times = SubElement(day, "WorkingTimes")
            for hours in calendar.hours:
                opens, closes = ((dt.datetime.min + dt.timedelta(hours=hour)).time() for hour in hours)
                _add(times, "WorkingTime", FromTime=opens, ToTime=closes)

    for kind in range(1, 8):  # from Sunday on
        add_day(kind, (kind - 1 or 7) in calendar.weekdays)
    for date in (*calendar.holidays, *calendar.extra_days):
        add_day(0, date in calendar.extra_days, date)


def _add_tasks(parent: Element, result: Result, bars: Bars) -> None:
    calendar, unit, deadlines = bars.calendar, bars.unit, result.instance.deadlines
    links_into = bars.links_into()
    group_of = dict(zip(result.instance.names, result.instance.groups, strict=True))
    listed = list(bars)
    group = ""
    for bar in listed:
        if group_of[bar.task] not in ("", group):
            key = len(listed) + bar.number
            _add(parent, "Task", UID=key, ID=len(parent) + 1, Name=group_of[bar.task], OutlineLevel=1, Summary=1)
        group = group_of[bar.task]
        is_milestone = bar.start == bar.end
        start = calendar.moment_at(bar.start, unit, is_end=is_milestone)
        task = _add(parent, "Task", UID=bar.number, ID=len(parent) + 1, Name=bar.label, OutlineLevel=2 if group else 1)
        _fill(task, Start=start, Finish=calendar.moment_at(bar.end, unit, is_end=True), Duration=_duration(bars, bar))
        _fill(task, DurationFormat=_FORMATS[unit], Milestone=int(is_milestone), Summary=0)
        _fill(task, ConstraintType=NOT_EARLIER, ConstraintDate=start)
        if bar.task in deadlines and bar is bars.of[bar.task][-1]:
            _fill(task, Deadline=calendar.moment_at(deadlines[bar.task], unit, is_end=True))
        for first, link in links_into[bar]:
            lag = round(link.lag * calendar.seconds_in(unit) / LAG_SECONDS)
            fields = {"PredecessorUID": first.number, "Type": _TYPES[link.kind], "LinkLag": lag}
            _add(task, "PredecessorLink", **fields, LagFormat=_FORMATS[unit])


def _duration(bars: Bars, bar: Bar, times: float = 1) -> str:
    minutes, seconds = divmod(round((bar.end - bar.start) * times * bars.calendar.seconds_in(bars.unit)), 60)
    return f"PT{minutes // 60}H{minutes % 60}M{seconds}S"


def mermaid(result: Result) -> bytes:
    """Mermaid knows no working hours, so a working day fills its whole date. A bar that follows others says so."""
    bars = Bars(result)
    calendar, instance = bars.calendar, result.instance
    per_day = float(calendar.seconds_in("d") / calendar.seconds_in(bars.unit))
    first_day = calendar.day_at(0, bars.unit)
    begun = -float(calendar.time_at(first_day, bars.unit))
    days = replace(calendar, start=as_moment(first_day), hours=[(0, 24)])
    marks = [(begun + time) / per_day for bar in bars for time in (bar.start, bar.end)]
    is_in_days = all(abs(mark - round(mark)) < _WHOLE for mark in marks)

    def date(time: float) -> str:
        return f"{days.moment_at((begun + time) / per_day, 'd'):%Y-%m-%d{'' if is_in_days else ' %H:%M:%S'}}"

    lines = [f"title {_as_label(instance.name or 'Schedule')}"]
    lines.append("dateFormat YYYY-MM-DD" if is_in_days else "dateFormat YYYY-MM-DD HH:mm:ss")
    days_off = [name.lower() for weekday, name in enumerate(WEEKDAY_NAMES, 1) if weekday not in calendar.weekdays]
    for keyword, entries in (("excludes", [*days_off, *calendar.holidays]), ("includes", calendar.extra_days)):
        if entries:
            lines.append(f"{keyword} {', '.join(map(str, entries))}")
    links_into = bars.links_into()
    group_of, section = dict(zip(instance.names, instance.groups, strict=True)), ""
    for bar in bars:
        if group_of[bar.task] != section:
            section = group_of[bar.task]
            lines.append(f"section {_as_label(section or 'Other')}")
        awaited = [first for first, link in links_into[bar] if not link.allows_overlap]
        start = date(bar.start)
        if awaited and math.isclose(max(first.end for first in awaited), bar.start):
            start = f"after {' '.join(f't{first.number}' for first in awaited)}"
        end = f"{round((bar.end - bar.start) / per_day)}d" if is_in_days else date(bar.end)
        tag = "milestone, " if bar.start == bar.end else ""
        lines.append(f"{_as_label(bar.label)} :{tag}t{bar.number}, {start}, {end}")
    return "\n    ".join(["gantt", *lines]).encode() + b"\n"


def _as_label(name: str) -> str:
    """Signs that Mermaid reads become their wide twins. A space of no width keeps a keyword or a date a name."""
    label = name.translate(str.maketrans(":;#%<`", "：；＃％＜｀"))
    return f"\u200b{label}" if KEYWORDS.match(label) or re.match(r"(?i)gantt|call|href|\W|[0-9]{4}-", label) else label
