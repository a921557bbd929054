"""Mermaid's gantt diagrams, also inside Markdown. Their days have 24 hours, and an end date does not count."""

import datetime as dt
import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.planning import without_duration
from rcsviz.formats.plans.assembly import Entry, Plan
from rcsviz.formats.plans.mermaid_dates import moment_in
from rcsviz.formats.recognition.plans import GANTT
from rcsviz.formats.text import first_few
from rcsviz.model import Calendar, InputError, ResourceInstance, limits
from rcsviz.model.calendar import WEEKDAY_NAMES
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural

KEYWORDS = re.compile(
    r"(?i)(dateFormat|axisFormat|tickInterval|title|excludes|includes|section|todayMarker|weekday|weekend|click|topAxis|"
    r"inclusiveEndDates|accTitle|accDescr|displayMode)\b\s*(.*)"
)
_BLOCK_ENDS = re.compile(r"\s*(>\s*)*(```|~~~|:::|</|\{%)")
_TAGS = ("active", "done", "crit", "milestone", "vert")
_DAY = 86_400
_SECONDS: dict[str, int | Fraction] = {
    "ms": Fraction(1, 1000), "s": 1, "m": 60, "min": 60, "h": 3_600, "d": _DAY, "w": 7 * _DAY, "M": 30 * _DAY,
    "y": 365 * _DAY,
}  # fmt: skip
_LENGTH = re.compile(rf"([0-9]{{1,9}}(?:\.[0-9]{{1,9}})?) ?({'|'.join(_SECONDS)})")
_NO_DATE = dt.datetime(2001, 1, 1)  # a Monday


@dataclass
class _Bar:
    line: int
    name: str
    section: str
    is_milestone: bool
    start: str  # '' for after the bar above
    end: str
    after: list[str] = field(default_factory=list)  # keys
    until: list[str] = field(default_factory=list)


def read_mermaid(text: str, options: ReadOptions) -> ResourceInstance:
    if options.hours_per_day:
        raise InputError("In Mermaid a day has 24 hours. Leave out the hours of a day.")
    diagram = _Diagram(text)
    dates = {key: diagram.moment(bar.start) for key, bar in diagram.bars.items() if bar.start and not bar.after}
    origin = min(filter(None, dates.values()), default=None)
    plan = Plan(diagram.settings.get("title", ""), options.calendar_for(diagram.calendar(origin or _NO_DATE)))
    plan.notices += diagram.notices
    entries = _placed(diagram, dates, plan)
    for key, bar in diagram.bars.items():
        entry = entries[key]
        plan.add(key, replace(entry, duration=Fraction(), end=entry.start) if bar.is_milestone else entry)
        plan.links += [(first, key, "FS", Fraction()) for first in bar.after]
    instance = plan.instance()
    return instance if origin and origin.year != _NO_DATE.year else replace(instance, calendar=None)


class _Diagram:
    """The first in the text."""

    def __init__(self, text: str) -> None:
        self.settings: dict[str, str] = {}
        self.bars: dict[str, _Bar] = {}
        self.notices: list[str] = []
        openings = list(GANTT.finditer(text))
        if not openings:
            raise InputError("The text has no Mermaid diagram that begins with the line 'gantt'.")
        if len(openings) > 1:
            self.notices.append(f"Read the first diagram, and ignored {plural(len(openings) - 1, 'other')}.")
        first_line = text.count("\n", 0, openings[0].end()) + 1
        for number, line in enumerate(text[openings[0].end() :].split("\n"), first_line):
            if _BLOCK_ENDS.match(line) or GANTT.match(line):
                break
            self._take(number, line.lstrip("> \t").partition("%%")[0].strip())
        self._resolve_references()

    def _take(self, number: int, line: str) -> None:
        if keyword := KEYWORDS.fullmatch(line):
            word = keyword[1].casefold()
            earlier = self.settings.get(word, "") if word in ("excludes", "includes") else ""
            self.settings[word] = f"{earlier} {keyword[2]}".strip()
            return
        name, colon, data = line.rpartition(":" if line.count(":") == 1 else " :")
        if not colon:
            name, colon, data = line.partition(":")
        parts = [part.strip() for part in data.split(",")]
        fields = [part for part in parts if part and part not in _TAGS]
        if not colon or "vert" in parts:  # which draws only a line
            return
        if not 1 <= len(fields) <= 3:
            raise InputError(
                f"Line {number}: after its name a task has an ID, a start and an end, unlike {quoted(data)}."
            )
        limits.require_at_most(len(self.bars), limits.TASKS, "tasks")
        key, start, end = ["", "", *fields][-3:]
        if not key and re.fullmatch(r"[^\W\d]\w*", start):  # Mermaid takes no ID without a start, but people write it
            key, start = start, ""
        if not key or key in self.bars:
            key = f"line {number}"
        self.bars[key] = _Bar(number, name, self.settings.get("section", ""), "milestone" in parts, start, end)

    def _resolve_references(self) -> None:
        above: list[str] = []
        unknown = []
        for key, bar in self.bars.items():
            bar.after = above if not bar.start else _named(bar.start, "after")
            bar.until = _named(bar.end, "until")
            unknown += [other for other in (*bar.after, *bar.until) if other not in self.bars]
            bar.after = [other for other in bar.after if other in self.bars]
            bar.until = [other for other in bar.until if other in self.bars]
            above = [key]
        if unknown:
            self.notices.append(
                f"No task has the ID {first_few(map(quoted, unknown), 5)}, so those links are left out."
            )

    def moment(self, text: str) -> dt.datetime | None:
        return moment_in(text, self.settings.get("dateformat", "YYYY-MM-DD"), _NO_DATE)

    def calendar(self, start: dt.datetime) -> Calendar:
        excluded, included = (re.findall(r"[^\s,]+", self.settings.get(word, "")) for word in ("excludes", "includes"))
        days_off = {word.capitalize() for word in excluded}
        if "Weekends" in days_off:
            days_off |= {"Saturday", "Friday" if self.settings.get("weekend") == "friday" else "Sunday"}
        weekdays = [weekday for weekday, name in enumerate(WEEKDAY_NAMES, 1) if name not in days_off]
        holidays, extra_days = (list(filter(None, map(self.moment, words))) for words in (excluded, included))
        return Calendar(start, weekdays, [(0, 24)], holidays, extra_days)


def _named(text: str, keyword: str) -> list[str]:
    first, *keys = text.split() or [""]
    return keys if first == keyword else []


def _placed(diagram: _Diagram, dates: dict[str, dt.datetime | None], plan: Plan) -> dict[str, Entry]:
    """Each bar where Mermaid draws it."""
    calendar, bars = plan.calendar, diagram.bars
    entries = {key: Entry(bar.name, Fraction(), group=bar.section) for key, bar in bars.items()}
    awaited = {(key, "start"): [(first, "end") for first in bar.after] for key, bar in bars.items()}
    awaited |= {(key, "end"): [(other, "start") for other in (key, *bar.until)] for key, bar in bars.items()}
    try:
        events = list(TopologicalSorter(awaited).static_order())
    except CycleError as error:
        raise InputError(
            f"Line {bars[error.args[1][0][0]].line}: the task waits for itself by way of others."
        ) from None
    unknown = []
    for key, event in events:
        bar, entry = bars[key], entries[key]
        if event == "start":
            date = dates.get(key)
            if key in dates and date is None and not _named(bar.start, "after"):
                raise InputError(f"Line {bar.line}: {quoted(bar.start)} is neither a date nor 'after' and an ID.")
            ends = [entries[first].end or Fraction() for first in bar.after]
            entry.start = calendar.time_at(date, "s") if date else max(ends, default=Fraction())
            continue
        start = entry.start or Fraction()
        end = _end(diagram, calendar, bar, start, [entries[other].start or Fraction() for other in bar.until])
        if (end is None or end < start) and not bar.is_milestone:
            unknown.append(bar.name.strip())
        entry.end = max(start, end or start)
        entry.duration = entry.end - start
    if unknown:
        plan.notices.append(without_duration(unknown))
    return entries


def _end(
    diagram: _Diagram, calendar: Calendar, bar: _Bar, start: Fraction, next_starts: list[Fraction]
) -> Fraction | None:
    if next_starts:
        return min(next_starts)
    if length := _LENGTH.fullmatch(bar.end):
        return start + Fraction(length[1]) * _SECONDS[length[2]]
    if date := diagram.moment(bar.end):
        with suppress(OverflowError):
            return calendar.time_at(date + dt.timedelta("inclusiveenddates" in diagram.settings), "s")
    return None
