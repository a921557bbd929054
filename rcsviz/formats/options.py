"""What a user can tell the readers beyond the file."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from rcsviz.formats.planning import settled
from rcsviz.formats.tables.titles import key
from rcsviz.formats.tables.units import SCALES, amount_of
from rcsviz.formats.text import plain_number
from rcsviz.model import Calendar, InputError, Instance, ParallelInstance, Resource, ResourceInstance
from rcsviz.model.calendar import usual_hours
from rcsviz.model.errors import quoted
from rcsviz.model.frozen import settle
from rcsviz.model.numbers import Number, count, exact, finite, plural


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """docs/formats.md explains each option."""

    capacities: Mapping[str, Number | str] = field(default_factory=dict)  # text may carry a unit
    machines: int | None = None
    processors: int | None = None
    topology: str | None = None
    jobs: tuple[int, int] | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    format: str | None = None
    submit_times: bool = False
    precedences: bool | None = None  # None: a table's and JSON's are kept, and a benchmark file's or log's are not
    keep_rows: Collection[int] = ()
    skip_rows: Collection[int] = ()
    keep_starts: bool | None = None  # None: they are kept if nothing else holds a plan's tasks back
    lateness: bool = False
    hours_per_day: Number | None = None  # None, here and below: as the file says, or as it suggests
    days_per_week: int | None = None
    day_first: bool | None = None

    def __post_init__(self) -> None:
        if self.hours_per_day is not None and not 1 <= finite(self.hours_per_day, "The hours of a day") <= 24:
            raise InputError(f"The hours of a day must be from 1 to 24, not {self.hours_per_day}.")
        if self.days_per_week is not None:
            settle(self, days_per_week=count(self.days_per_week, "The days of a week", 7))

    def calendar_for(self, calendar: Calendar) -> Calendar:
        """A file's calendar, with the user's hours and days in place of the file's. A week begins on Monday."""
        if self.hours_per_day and self.hours_per_day != calendar.hours_per_day:
            calendar = replace(calendar, hours=usual_hours(self.hours_per_day))
        if self.days_per_week and self.days_per_week != len(calendar.weekdays):
            calendar = replace(calendar, weekdays=range(1, self.days_per_week + 1))
        return calendar

    def job_range(self, records: int) -> tuple[int, int]:
        first, last = self.jobs or (1, max(records, 1))
        if not 1 <= first <= last:
            raise InputError(f"The range of jobs {first}-{last} is not valid: they count from 1.")
        if self.jobs and first > records:
            raise InputError(f"The range starts at job {first}, but the log has {records}.")
        return first, last

    def capacities_for(self, names: list[str]) -> dict[str, Number | str]:
        """The given capacities under the instance's spelling of each resource."""
        loose = {key(name): name for name in names} | {_loosely(name): name for name in names}
        found = {}
        for given, capacity in self.capacities.items():
            name = given if given in names else loose.get(_loosely(given))
            if name is None:
                known = ", ".join(map(quoted, names[:20])) or "none"
                raise InputError(f"A capacity is given for the unknown resource {quoted(given)}. Resources: {known}.")
            found[name] = capacity
        return found

    def resources(self, stated: Sequence[Resource]) -> list[Resource]:
        """A file's resources, with the user's capacities in place of the file's."""
        given = self.capacities_for([resource.name for resource in stated])
        resources = []
        for resource in stated:
            capacity = given.get(resource.name, resource.capacity)
            resources.append(replace(resource, capacity=_in_unit_of(resource, capacity)))
        return resources

    def apply(self, instance: Instance, *, capacities_are_set: bool = False, is_saved: bool = True) -> Instance:
        """Override what the instance says, and refuse an option that its kind does not have.

        An instance that `is_saved` by rcsviz is taken at its word. Any other may be a plan that needs a guess.
        """
        if is_saved and (self.hours_per_day or self.days_per_week):
            raise InputError("The hours of a day and the days of a week apply only to tables and plans.")
        may_guess = not is_saved and self.precedences is not False
        keep_starts = self.keep_starts if may_guess else bool(self.keep_starts)
        return settled(self._overridden(instance, capacities_are_set), keep_starts=keep_starts, lateness=self.lateness)

    def _overridden(self, instance: Instance, capacities_are_set: bool) -> Instance:
        if self.precedences is False and isinstance(instance, ResourceInstance) and instance.links:
            notice = f"Ignored {plural(len(instance.links), 'precedence')}, as asked."
            instance = replace(instance, precedences=(), lags=(), notices=(*instance.notices, notice))
        for_resources = bool(self.capacities and not capacities_are_set) or self.machines is not None
        for_processors = (self.processors is not None and not capacities_are_set) or bool(self.topology)
        match instance:
            case ResourceInstance() if for_resources and not for_processors:
                resources = instance.resources if capacities_are_set else self.resources(instance.resources)
                machines = instance.machines if self.machines is None else self.machines
                return replace(instance, resources=resources, machines=machines)
            case ParallelInstance() if for_processors and not for_resources:
                processors = instance.processors if self.processors is None else self.processors
                return replace(instance, processors=processors, topology=self.topology or instance.topology)
        if for_resources or for_processors:
            is_resources = for_resources and not isinstance(instance, ResourceInstance)
            what = "Capacities and machines" if is_resources else "Processors and topology"
            raise InputError(f"{what} do not apply to an instance of kind '{instance.kind}'. Leave them out.")
        return instance


def _in_unit_of(resource: Resource, capacity: Number | str) -> Number:
    if not isinstance(capacity, str):
        return capacity
    where = f"The capacity of {quoted(resource.name)}"
    amount = amount_of(capacity)
    if amount is None:
        return plain_number(capacity, where)
    if amount.unit == resource.unit:
        return plain_number(str(amount.number), where)
    given, wanted = SCALES.get(amount.unit), SCALES.get(resource.unit)
    if given is None or wanted is None or given.family != wanted.family:
        raise InputError(
            f"{where} is in {quoted(resource.unit or 'no unit')}, not {quoted(amount.unit)}. Give a plain number."
        )
    return finite(exact(plain_number(str(amount.number), where)) * given.factor / wanted.factor, where)


def _loosely(name: str) -> str:
    return "".join(name.casefold().split())
