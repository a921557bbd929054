"""Rules for the names of tasks, vertices and resources."""

import re
from collections.abc import Container, Iterable

from rcsviz.model import limits
from rcsviz.model.errors import InputError, ItemError, quoted

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def check_name(name: object, what: str, *, optional: bool = False) -> None:
    if not isinstance(name, str):
        raise InputError(f"The name of {what} must be text, not {quoted(name)}.")
    if not optional and not name.strip():
        raise InputError(f"The name of {what} is empty.")
    if len(name) > limits.NAME_LENGTH:
        raise InputError(f"The name {quoted(name)} is longer than {limits.NAME_LENGTH} characters.")
    if _UNPRINTABLE.search(name):
        raise InputError(f"The name {quoted(name)} holds a control character.")


def as_name(text: str) -> str:
    """Any text, such as a file's name, made fit to name an instance."""
    return _UNPRINTABLE.sub(" ", text)[: limits.NAME_LENGTH]


def require_distinct(names: Iterable[str], what: str) -> None:
    first: dict[str, int] = {}
    for index, name in enumerate(names):
        if first.setdefault(name, index) != index:
            raise ItemError(f"Two {what} are named {quoted(name)}: numbers {first[name] + 1} and {index + 1}.", index)


def unused_name(wanted: str, taken: Container[str]) -> str:
    """The name, with a number after it if it is taken."""
    name, number = wanted, 1
    while name in taken:
        number += 1
        name = f"{wanted} ({number})"
    return name
