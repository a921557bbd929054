"""A plan as a tool's file has it, with summaries and keys, and the instance that it comes to."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from fractions import Fraction

from rcsviz.formats.planning import SUMMARY_ENDS, links_between, week_text
from rcsviz.formats.text import first_few, tidy
from rcsviz.model import Calendar, InputError, Resource, ResourceInstance, Task, limits
from rcsviz.model.common import PERSON, TIME_UNITS
from rcsviz.model.errors import quoted
from rcsviz.model.names import as_name, unused_name
from rcsviz.model.numbers import Number, finite, plural
from rcsviz.model.precedences import LINKS
from rcsviz.model.relations import Link

_SHORT_NUMBER = 10_000  # four decimals


@dataclass
class Entry:
    """A task or a summary. Its times are seconds of work since the calendar's start."""

    name: str
    duration: Fraction
    parent: str | None = None  # a key
    group: str = ""  # unless the parent tells
    start: Fraction | None = None
    end: Fraction | None = None
    release: Fraction = Fraction()
    deadline: Fraction | None = None
    shares: dict[str, Fraction] = field(default_factory=dict)  # by a person's key


@dataclass
class Plan:
    title: str
    calendar: Calendar
    entries: dict[str, Entry] = field(default_factory=dict)  # by key, each after its parent
    links: list[tuple[str, str, str, Fraction]] = field(default_factory=list)  # two keys, the kind and the lag
    people: dict[str, tuple[str, Fraction]] = field(default_factory=dict)  # by key, the name and how many there are
    notices: list[str] = field(default_factory=list)

    def add(self, key: str, entry: Entry) -> None:
        limits.require_at_most(len(self.entries), 2 * limits.TASKS, "tasks and summaries")
        if key in self.entries:
            raise InputError(
                f"Both {quoted(self.entries[key].name)} and {quoted(entry.name)} have the ID {quoted(key)}."
            )
        self.entries[key] = entry

    def instance(self) -> ResourceInstance:
        return _Assembly(self).instance()


class _Assembly:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._notices = list(plan.notices)
        summaries = {entry.parent for entry in plan.entries.values()}
        self._tasks = {key: entry for key, entry in plan.entries.items() if key not in summaries}
        self._names = _distinct({key: entry.name for key, entry in self._tasks.items()}, "Task")
        self._people = _distinct({key: name for key, (name, _) in plan.people.items()}, "Person")
        self._unit = self._largest_tidy_unit()

    def instance(self) -> ResourceInstance:
        plan = self._plan
        tasks = [self._task(key, entry) for key, entry in self._tasks.items()]
        links, resources = LINKS.as_fields(self._links()), self._resources()
        if summaries := len(plan.entries) - len(tasks):
            self._notices.append(f"Skipped {plural(summaries, 'summary', 'summaries')} of other tasks.")
        if held := [quoted(task.name) for task in tasks if task.release]:
            self._notices.append(f"The file sets an earliest start, which is kept, for {first_few(held, 5)}.")
        if not plan.calendar.is_nonstop:
            self._notices.append(f"Work goes on {week_text(plan.calendar)}.")
        return ResourceInstance(
            tasks,
            resources,
            name=as_name(tidy(plan.title)),
            time_unit=self._unit,
            calendar=plan.calendar,
            notices=tuple(dict.fromkeys(self._notices)),
            **links,
        )

    def _largest_tidy_unit(self) -> str:
        durations = {entry.duration for entry in self._tasks.values()}
        for unit in reversed(TIME_UNITS):
            seconds = self._plan.calendar.seconds_in(unit)
            is_tidy = all(_SHORT_NUMBER % (duration / seconds).denominator == 0 for duration in durations)
            if is_tidy and max(durations, default=0) >= seconds:
                return unit
        return "s" if any(durations) else "d"

    def _counted(self, seconds: Fraction) -> Number:
        return finite(seconds / self._plan.calendar.seconds_in(self._unit), "A time")

    def _lineage(self, key: str | None) -> list[str]:
        """The entry and the summaries that it is part of."""
        keys = []
        while key is not None:
            keys.append(key)
            limits.require_at_most(len(keys), limits.NESTING, "levels of summaries")
            key = self._plan.entries[key].parent
        return keys

    def _task(self, key: str, entry: Entry) -> Task:
        lineage = [self._plan.entries[whole] for whole in self._lineage(key)]
        deadlines = [whole.deadline for whole in lineage if whole.deadline is not None]
        planned = None
        if entry.start is not None:
            end = entry.start + entry.duration if entry.end is None else max(entry.start, entry.end)
            planned = self._counted(entry.start), self._counted(end)
        return Task(
            self._names[key],
            self._counted(entry.duration),
            {self._people[person]: finite(share, "A share") for person, share in entry.shares.items() if share},
            self._counted(max(Fraction(), *(whole.release for whole in lineage))),
            group=as_name(tidy(lineage[1].name if len(lineage) > 1 else entry.group)),
            planned=planned,
            deadline=self._counted(min(deadlines)) if deadlines else None,
        )

    def _links(self) -> list[Link]:
        members: defaultdict[str, list[str]] = defaultdict(list)
        for key, name in self._names.items():
            for whole in self._lineage(key):
                members[whole].append(name)
        links: list[Link] = []
        for first, second, kind, lag in self._plan.links:
            before, after = members[first], members[second]
            if not before or not after:
                self._notices.append("Links to tasks that are not in the plan are left out.")
            elif not set(before).isdisjoint(after):
                self._notices.append("Links between a summary and its own tasks are left out.")
            else:
                between = links_between(before, after, kind, self._counted(lag))
                if len(between) < len(before) * len(after):
                    self._notices.append(f"For links of the kind {kind}, {SUMMARY_ENDS}")
                links += between
                limits.require_at_most(len(links), limits.PRECEDENCES, "precedences")
        return links

    def _resources(self) -> list[Resource]:
        needed: defaultdict[str, Fraction] = defaultdict(Fraction)
        for entry in self._tasks.values():
            for person, share in entry.shares.items():
                needed[person] = max(needed[person], share)
        if any(entry.shares for key, entry in self._plan.entries.items() if key not in self._tasks):
            self._notices.append("People who are assigned to a summary are not counted for its tasks.")
        if self._plan.people and not any(needed.values()):
            self._notices.append("The file lists people, but assigns none of them to a task.")
        resources = []
        for person, (name, count) in self._plan.people.items():
            if needed[person] > count:
                self._notices.append(f"One task needs more of {quoted(name)} than there is, so that much is assumed.")
            if needed[person]:
                capacity = finite(max(count, needed[person]), f"The capacity of {quoted(name)}")
                resources.append(Resource(self._people[person], capacity, unit=PERSON))
        return resources


def _distinct(names: dict[str, str], usual: str) -> dict[str, str]:
    """By key. A name that comes twice gets its key."""
    tidied = {key: as_name(tidy(name))[: limits.NAME_LENGTH - 20] or usual for key, name in names.items()}
    counts = Counter(tidied.values())
    distinct: dict[str, str] = {}
    taken: set[str] = set()
    for key, name in tidied.items():
        distinct[key] = unused_name(f"{name} ({as_name(key)[:12]})" if counts[name] > 1 else name, taken)
        taken.add(distinct[key])
    return distinct
