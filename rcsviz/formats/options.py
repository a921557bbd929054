"""What a user can tell the readers beyond the file."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from rcsviz.model import InputError, Instance, ParallelInstance, Resource, ResourceInstance
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """docs/formats.md explains each option."""

    capacities: Mapping[str, Number] = field(default_factory=dict)
    machines: int | None = None
    processors: int | None = None
    topology: str | None = None
    jobs: tuple[int, int] | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    format: str | None = None

    def capacities_for(self, names: list[str]) -> dict[str, Number]:
        """The given capacities under the instance's own spelling of each resource."""
        loose = {_loosely(name): name for name in names}
        found = {}
        for given, capacity in self.capacities.items():
            name = given if given in names else loose.get(_loosely(given))
            if name is None:
                known = ", ".join(map(quoted, names[:20])) or "none"
                raise InputError(f"A capacity is given for the unknown resource {quoted(given)}. Resources: {known}.")
            found[name] = capacity
        return found

    def resources(self, capacities: Mapping[str, Number]) -> list[Resource]:
        """A file's resources, with the user's capacities in place of the file's."""
        merged = {**capacities, **self.capacities_for(list(capacities))}
        return [Resource(name, capacity) for name, capacity in merged.items()]

    def apply(self, instance: Instance) -> Instance:
        """Override what the instance says, and refuse an option that its kind does not have."""
        if not isinstance(instance, ResourceInstance) and (self.capacities or self.machines is not None):
            raise InputError(f"Capacities and machines do not apply to an instance of kind '{instance.kind}'.")
        if not isinstance(instance, ParallelInstance) and (self.processors is not None or self.topology):
            raise InputError(f"Processors and topology do not apply to an instance of kind '{instance.kind}'.")
        if isinstance(instance, ResourceInstance) and (self.capacities or self.machines is not None):
            resources = self.resources({resource.name: resource.capacity for resource in instance.resources})
            machines = instance.machines if self.machines is None else self.machines
            return replace(instance, resources=resources, machines=machines)
        if isinstance(instance, ParallelInstance) and (self.processors is not None or self.topology):
            processors = instance.processors if self.processors is None else self.processors
            return replace(instance, processors=processors, topology=self.topology or instance.topology)
        return instance


def _loosely(name: str) -> str:
    return "".join(name.casefold().split())
