"""The project's own format for instances."""

import json
from dataclasses import replace
from typing import Any, assert_never

from rcsviz.formats.graphs.building import without_loops
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.questions import MissingProcessorsError
from rcsviz.formats.saved.json_schema import ColoringShape, ParallelShape, ResourceShape, shaped
from rcsviz.model import (
    ColoringInstance,
    InputError,
    Instance,
    Lag,
    ParallelInstance,
    ParallelTask,
    Resource,
    ResourceInstance,
    Task,
    Vertex,
    limits,
)
from rcsviz.model.errors import quoted
from rcsviz.model.names import require_distinct
from rcsviz.model.numbers import count

FAMILY = "rcsviz-instance"
_OF_VERSION_2 = {"time_unit", "unit", "group", "precedences", "preemptible"}


def require_format(document: dict[str, Any], family: str, newest: int) -> None:
    known = [f"{family}/{version}" for version in range(1, newest + 1)]
    if document.get("format", known[0]) not in known:
        expected = " or ".join(map(quoted, known))
        raise InputError(f"The format is {quoted(document['format'])}; this version of rcsviz expects {expected} here.")


def instance_from(document: dict[str, Any], options: ReadOptions | None = None) -> Instance:
    options = options or ReadOptions()
    require_format(document, FAMILY, 3)
    for key, limit in (("tasks", limits.TASKS), ("vertices", limits.TASKS), ("resources", limits.RESOURCES)):
        if isinstance(document.get(key), list):
            limits.require_at_most(len(document[key]), limit, key)
    implied = "coloring" if "vertices" in document else "parallel" if "processors" in document else "resource"
    kind = document.get("kind", implied)
    if kind == "resource":
        data = shaped(ResourceShape, document)
        require_distinct((resource.name for resource in data.resources), "resources")
        return ResourceInstance(
            [Task(**dict(task)) for task in data.tasks],
            options.resources([Resource(**dict(resource)) for resource in data.resources]),
            None if data.machines is None else count(data.machines, "The number of machines"),
            name=data.name or "",
            time_unit=data.time_unit,
            precedences=[(first, second) for first, second in data.precedences],
            lags=[Lag(**dict(lag)) for lag in data.lags],
        )
    if kind == "parallel":
        machine = shaped(ParallelShape, document)
        tasks = [
            ParallelTask(
                t.name, {int(width): time for width, time in t.times.items()}, group=t.group, preemptible=t.preemptible
            )
            for t in machine.tasks
        ]
        processors = machine.processors if options.processors is None else options.processors
        if processors is None:
            raise MissingProcessorsError("'processors' is missing.", max((max(t.times) for t in tasks), default=1))
        topology = options.topology or machine.topology
        return ParallelInstance(
            tasks,
            count(processors, "The number of processors"),
            topology,
            name=machine.name or "",
            time_unit=machine.time_unit,
        )
    if kind == "coloring":
        graph = shaped(ColoringShape, document)
        vertices = [Vertex(**dict(vertex)) for vertex in graph.vertices]
        if graph.edges is None:
            return ColoringInstance(vertices, name=graph.name or "")
        return replace(without_loops(vertices, [(a, b) for a, b in graph.edges]), name=graph.name or "")
    raise InputError(f"'kind' is {quoted(kind)}; it must be 'resource', 'parallel' or 'coloring'.")


def _given(**fields: Any) -> dict[str, Any]:
    return {key: value for key, value in fields.items() if value}


def _marks(task: Task | ParallelTask) -> dict[str, Any]:
    return _given(group=task.group) | ({} if task.preemptible else {"preemptible": False})


def instance_document(instance: Instance) -> dict[str, Any]:
    """As version 1, unless it uses a field that came later."""
    document: dict[str, Any] = {"kind": instance.kind, "name": instance.name, **_given(time_unit=instance.unit)}
    match instance:
        case ResourceInstance():
            if instance.machines is not None:
                document["machines"] = instance.machines
            document["resources"] = [
                {"name": r.name, "capacity": r.capacity, **_given(unit=r.unit)} for r in instance.resources
            ]
            document["tasks"] = [
                {"name": task.name, "duration": task.duration, "demand": dict(task.demand)}
                | ({"release": task.release, "delivery": task.delivery} if instance.has_dates else {})
                | _marks(task)
                for task in instance.tasks
            ]
            document |= _given(precedences=[list(pair) for pair in instance.precedences])
            document |= _given(lags=[dict(vars(lag)) for lag in instance.lags])
        case ParallelInstance():
            document |= {"processors": instance.processors, "topology": instance.topology}
            document["tasks"] = [
                {"name": task.name, "times": {str(width): time for width, time in task.times.items()}} | _marks(task)
                for task in instance.tasks
            ]
        case ColoringInstance():
            document["vertices"] = [
                {key: value for key, value in vars(vertex).items() if value is not None} for vertex in instance.vertices
            ]
            if instance.edges is not None:
                document["edges"] = [list(edge) for edge in instance.edges]
        case _:
            assert_never(instance)
    entries = [document, *document.get("resources", ()), *document.get("tasks", ())]
    version = 1 if all(_OF_VERSION_2.isdisjoint(entry) for entry in entries) else 2
    if instance.lags:
        version = 3
    return {"format": f"{FAMILY}/{version}", **document}


def to_text(value: Any, indent: str = "") -> str:
    """JSON with one task, piece or edge to a line, so that files can be read and compared."""
    inner = indent + " "
    if isinstance(value, dict) and (not indent or "format" in value or "result" in value):
        entries = (f"{inner}{json.dumps(key)}: {to_text(entry, inner)}" for key, entry in value.items())
        return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        return "[\n" + ",\n".join(inner + to_text(entry, inner) for entry in value) + f"\n{indent}]"
    return json.dumps(value, allow_nan=False)
