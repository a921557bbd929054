"""The model's dataclasses as JSON objects and back, by what their fields say about themselves."""

import datetime as dt
from collections.abc import Collection, Mapping, Sequence
from dataclasses import is_dataclass
from functools import cache
from typing import Annotated, Any, get_args, get_origin

from pydantic import AfterValidator, Field, create_model

from rcsviz.formats.saved.json_schema import Name, Numeric, Shape, shaped
from rcsviz.model.calendar import Shift
from rcsviz.model.fields import fields_of
from rcsviz.model.numbers import Number
from rcsviz.model.relations import Pair

_Width = Annotated[str, Field(pattern=r"^[1-9][0-9]{0,17}$"), AfterValidator(int)]
_Pair = Annotated[list[Name], Field(min_length=2, max_length=2), AfterValidator(tuple)]
_Pairs = Annotated[list[_Pair], Field(fail_fast=True)]
_Span = Annotated[list[Numeric], Field(min_length=2, max_length=2), AfterValidator(tuple)]

# What JSON may hold for a field of each type. The model checks the values.
_SHAPES: dict[Any, Any] = {
    str: Name,
    str | None: Name | None,
    bool: bool,
    int: Numeric,
    int | None: Numeric | None,
    Number: Numeric,
    Number | None: Numeric | None,
    Mapping[str, Number]: dict[str, Numeric],
    Mapping[int, Number]: dict[_Width, Numeric],
    Sequence[Pair]: _Pairs,
    Sequence[Pair] | None: _Pairs | None,
    tuple[Number, Number] | None: _Span | None,
    Sequence[Shift]: list[_Span],
    Sequence[int]: list[Numeric],
    dt.datetime: Annotated[str, AfterValidator(dt.datetime.fromisoformat)],
    Sequence[dt.date]: list[Annotated[str, AfterValidator(dt.date.fromisoformat)]],
}


def arguments_for(kind: type, entries: dict[str, Any]) -> dict[str, Any]:
    """The arguments with which the JSON object makes a `kind`. The tasks and the like among them are made already."""
    data = shaped(_shape_of(kind), entries)
    arguments = {}
    for field in fields_of(kind):
        value = getattr(data, field.name)
        part = _part_in(field.annotation)
        if part and isinstance(value, Shape):
            value = part(**vars(value))
        elif part and value is not None:
            value = [part(**vars(entry)) for entry in value]
        arguments[field.name] = value
    return arguments


@cache
def _shape_of(kind: type) -> type[Shape]:
    keys: dict[str, Any] = {}
    for field in fields_of(kind):
        part = _part_in(field.annotation)
        if part is None:
            shape = _SHAPES[field.annotation]
        elif get_origin(field.annotation) is Sequence:
            shape = list[_shape_of(part)]  # type: ignore[misc]
        else:
            shape = _shape_of(part) | None
        keys[field.name] = (shape, ... if field.is_required else field.default)
    return create_model(kind.__name__, __base__=Shape, **keys)


def _part_in(annotation: Any) -> type | None:
    """For a list of tasks, resources, vertices or the like, or for a calendar that may be None, their class."""
    part = next(iter(get_args(annotation)), None)
    return part if isinstance(part, type) and is_dataclass(part) else None


class Writer:
    """It writes a field that came after version 1 only where that is used, and keeps the newest version among them."""

    def __init__(self, left_out: Collection[str]) -> None:
        self.version = 1
        self._left_out = left_out

    def entries(self, holder: Any) -> dict[str, Any]:
        entries = {}
        kind: type = type(holder)
        for field in fields_of(kind):
            value = getattr(holder, field.name)
            if value is None or field.name in self._left_out or (field.since > 1 and value == field.default):
                continue
            self.version = max(self.version, field.since)
            entries[field.name] = self._as_json(value)
        return entries

    def _as_json(self, value: Any) -> Any:
        if isinstance(value, (str, int, float)):
            return value
        if isinstance(value, tuple):
            return [self._as_json(part) for part in value]
        if isinstance(value, dt.date):
            return value.isoformat()
        if is_dataclass(value):
            return self.entries(value)
        return {str(key): amount for key, amount in value.items()}
