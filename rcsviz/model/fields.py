"""What a field of an instance, task or vertex says about itself. Saving and the table editor follow from it."""

import dataclasses
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple


class Field(NamedTuple):
    name: str
    annotation: Any
    default: Any  # dataclasses.MISSING where a value must be given
    title: str
    help: str
    since: int  # the version of the saved formats that brought it

    @property
    def is_required(self) -> bool:
        return self.default is dataclasses.MISSING


def about(title: str = "", help: str = "", *, since: int = 1) -> Mapping[str, Any]:
    """The `metadata` of a dataclass's field. With a title, it gets a column in the table editor."""
    return {"title": title, "help": help, "since": since}


@cache
def fields_of(kind: type) -> tuple[Field, ...]:
    """Those that tell two values of this dataclass apart. These, and only these, are saved."""
    found = []
    for field in dataclasses.fields(kind):
        if not field.compare:
            continue
        default = field.default
        if field.default_factory is not dataclasses.MISSING:
            default = field.default_factory()
        found.append(Field(field.name, field.type, default, **(field.metadata or about())))
    return tuple(found)
