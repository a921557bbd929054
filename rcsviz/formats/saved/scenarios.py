"""Named results, saved together in one file."""

from collections.abc import Mapping
from typing import Any

from rcsviz.formats.saved.instance_json import require_format
from rcsviz.formats.saved.json_schema import Shape, shaped
from rcsviz.formats.saved.result_json import result_document, result_from
from rcsviz.model import InputError, Result, limits
from rcsviz.model.errors import quoted
from rcsviz.model.names import check_name, require_distinct

FAMILY = "rcsviz-scenarios"
MOST_SCENARIOS = 50


class _Entry(Shape):
    name: str
    result: dict[str, Any]


class _Scenarios(Shape):
    format: str
    scenarios: list[_Entry]


def scenarios_document(scenarios: Mapping[str, Result]) -> dict[str, Any]:
    entries = [{"name": name, "result": result_document(result)} for name, result in scenarios.items()]
    return {"format": f"{FAMILY}/1", "scenarios": entries}


def scenarios_from(document: dict[str, Any]) -> dict[str, Result]:
    require_format(document, FAMILY, 1)
    entries = shaped(_Scenarios, document).scenarios
    limits.require_at_most(len(entries), MOST_SCENARIOS, "scenarios")
    require_distinct((entry.name for entry in entries), "scenarios")
    scenarios = {}
    for entry in entries:
        check_name(entry.name, "a scenario")
        try:
            scenarios[entry.name] = result_from(entry.result)
        except InputError as error:
            raise InputError(f"Scenario {quoted(entry.name)}: {error}") from None
    return scenarios
