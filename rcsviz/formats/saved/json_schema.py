"""Parses JSON safely and checks its shape. The model checks the values."""

import json
import re
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, PlainValidator, ValidationError

from rcsviz.model import InputError, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import finite


def _name(value: object) -> str:
    if type(value) not in (str, int):
        raise ValueError("must be text")
    return str(value)


def _number(value: object) -> int | float:
    return finite(value, "it")


Name = Annotated[str, PlainValidator(_name)]
Numeric = Annotated[int | float, PlainValidator(_number)]
Measured = Annotated[float, Field(allow_inf_nan=False)]


class Shape(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, defer_build=True)


S = TypeVar("S", bound=Shape)


def shaped(shape: type[S], document: object) -> S:
    try:
        return shape.model_validate(document)
    except ValidationError as error:
        raise InputError(_first_fault(error)) from None


def _first_fault(error: ValidationError) -> str:
    faults = error.errors()
    unknown_keys = [fault for fault in faults if fault["type"] == "extra_forbidden"]
    fault = (unknown_keys or faults)[0]  # a typo explains a missing key
    path = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in fault["loc"]).lstrip(".")
    if unknown_keys:
        return f"{quoted(path)} is an unknown key."
    if fault["type"] == "missing":
        return f"{quoted(path)} is missing."
    reason = fault["msg"].removeprefix("Value error, ").rstrip(".")
    if fault["type"] == "model_type":
        reason = "it must be an object {…}"
    return f"{quoted(path or 'The document')} is {quoted(fault['input'])}: {reason}."


def parse_json(text: str) -> dict[str, Any]:
    _require_shallow(text)
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(f"Line {error.lineno}, column {error.colno}: not valid JSON ({error.msg}).") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON holds a number with thousands of digits.") from None
    if not isinstance(document, dict):
        raise InputError("The JSON must be an object {…} with the keys 'kind' and 'tasks' or 'vertices'.")
    return document


def _require_shallow(text: str) -> None:
    brackets = re.sub(r'"[^"\\]*(?:\\.[^"\\]*)*"?|[^\[\]{}"]+', "", text)
    depth = 0
    for bracket in brackets:
        depth += 1 if bracket in "[{" else -1
        if depth > limits.NESTING:
            raise InputError(f"The JSON is nested more than {limits.NESTING} levels deep.")


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        seen = set()
        for key, _ in pairs:
            if key in seen:
                raise InputError(f"The key {quoted(key)} stands twice in one JSON object.")
            seen.add(key)
    return entries
