"""A file that a visitor gave, with the answers so far and what reading it led to."""

from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.reading import Reading
from rcsviz.model import InputError, Instance

_NUMBERS = count()


@dataclass
class Pending:
    data: bytes
    name: str
    options: ReadOptions
    reading: Reading | None = None  # None until it is read with these options
    fault: InputError | None = None
    instance: Instance | None = None  # the last that it gave
    sheets: list[str] = field(default_factory=list)
    number: int = field(default_factory=lambda: next(_NUMBERS))

    def answer(self, **changes: Any) -> None:
        self.options = replace(self.options, **changes)
        self.reading = None
        self.fault = None

    def key(self, *parts: object) -> str:
        """For a widget. With what it shows among the parts, it starts afresh when a new reading changes that."""
        return "-".join(map(str, ("reading", self.number, *parts)))
