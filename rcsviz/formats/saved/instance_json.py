"""The project's own format for instances. Its keys are the model's fields; `instance_fields.py` maps the two."""

import json
from dataclasses import replace
from typing import Any

from rcsviz.formats.graphs.building import without_loops
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.questions import MissingProcessorsError
from rcsviz.formats.saved.instance_fields import Writer, arguments_for
from rcsviz.model import ColoringInstance, InputError, Instance, ParallelInstance, ResourceInstance, limits
from rcsviz.model.errors import quoted
from rcsviz.model.names import require_distinct

FAMILY = "rcsviz-instance"
NEWEST_VERSION = 3
# These stand before the long lists.
_LEADING_KEYS = ("name", "time_unit", "calendar", "machines", "processors", "topology", "resources")


def require_format(document: dict[str, Any], family: str, newest: int) -> None:
    known = [f"{family}/{version}" for version in range(1, newest + 1)]
    if document.get("format", known[0]) not in known:
        expected = " or ".join(map(quoted, known))
        raise InputError(f"The format is {quoted(document['format'])}; this version of rcsviz expects {expected} here.")


def instance_from(document: dict[str, Any], options: ReadOptions | None = None) -> Instance:
    options = options or ReadOptions()
    require_format(document, FAMILY, NEWEST_VERSION)
    for key, limit in (("tasks", limits.TASKS), ("vertices", limits.TASKS), ("resources", limits.RESOURCES)):
        if isinstance(document.get(key), list):
            limits.require_at_most(len(document[key]), limit, key)
    content = {key: value for key, value in document.items() if key not in ("format", "kind")}
    if content.get("name") is None:
        content["name"] = ""
    match document.get("kind", _implied_kind(document)):
        case "resource":
            return _resource_instance(content, options)
        case "parallel":
            return _parallel_instance(content, options)
        case "coloring":
            return _coloring_instance(content)
        case kind:
            raise InputError(f"'kind' is {quoted(kind)}; it must be 'resource', 'parallel' or 'coloring'.")


def _implied_kind(document: dict[str, Any]) -> str:
    if "vertices" in document:
        return "coloring"
    if "processors" in document:
        return "parallel"
    return "resource"


def _resource_instance(content: dict[str, Any], options: ReadOptions) -> ResourceInstance:
    arguments = arguments_for(ResourceInstance, content)
    resources = arguments.pop("resources", [])
    require_distinct((resource.name for resource in resources), "resources")
    return ResourceInstance(resources=options.resources(resources), **arguments)


def _parallel_instance(content: dict[str, Any], options: ReadOptions) -> ParallelInstance:
    stated = content.get("processors")
    processors = stated if options.processors is None else options.processors
    # The tasks are read even without a number of processors, so that the question can suggest one.
    arguments = arguments_for(ParallelInstance, content | {"processors": 1 if stated is None else stated})
    if processors is None:
        widest = max((max(task.times) for task in arguments["tasks"]), default=1)
        raise MissingProcessorsError("'processors' is missing.", widest)
    arguments["processors"] = processors
    if options.topology:
        arguments["topology"] = options.topology
    return ParallelInstance(**arguments)


def _coloring_instance(content: dict[str, Any]) -> ColoringInstance:
    arguments = arguments_for(ColoringInstance, content)
    if arguments.get("edges") is None:
        return ColoringInstance(**arguments)
    graph = without_loops(arguments.pop("vertices"), arguments.pop("edges"))
    return replace(graph, **arguments)


def instance_document(instance: Instance) -> dict[str, Any]:
    """As version 1, unless it uses a field that came later."""
    writer = Writer(left_out=() if instance.has_dates else ("release", "delivery"))
    entries = writer.entries(instance)
    leading = {key: entries[key] for key in _LEADING_KEYS if key in entries}
    return {"format": f"{FAMILY}/{writer.version}", "kind": instance.kind} | leading | entries


def to_text(value: Any, indent: str = "") -> str:
    """JSON with one task, piece or edge to a line, so that files can be read and compared."""
    inner = indent + " "
    if isinstance(value, dict) and (not indent or "format" in value or "result" in value):
        entries = (f"{inner}{json.dumps(key)}: {to_text(entry, inner)}" for key, entry in value.items())
        return "{\n" + ",\n".join(entries) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        return "[\n" + ",\n".join(inner + to_text(entry, inner) for entry in value) + f"\n{indent}]"
    return json.dumps(value, allow_nan=False)
