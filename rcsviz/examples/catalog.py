"""The samples in sample_instances/, each with the one lesson it shows."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from rcsviz.formats.reading import read
from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted

_PACKAGE = Path(__file__).resolve().parent.parent
HOME = _PACKAGE / "home" if (_PACKAGE / "home").is_dir() else _PACKAGE.parent
"""The folder with app.py and the samples: inside an installed package, or the checkout."""

DEFAULT_SAMPLE = "cluster"


@dataclass(frozen=True)
class Sample:
    file: str
    group: str
    title: str
    lesson: str
    settings: Mapping[str, Any] = field(default_factory=dict)  # those under which it shows its lesson
    rule: str | None = None  # the one that it is a worst case for


@cache
def samples() -> dict[str, Sample]:
    entries = tomllib.loads((HOME / "sample_instances" / "catalog.toml").read_text(encoding="utf-8"))
    return {name: Sample(**entry) for name, entry in entries.items()}


def sample_names() -> list[str]:
    """List the samples.

    Returns:
        The names that `sample` takes.
    """
    return list(samples())


@cache
def sample(name: str) -> Instance:
    """Load one of the samples that the dashboard offers.

    Args:
        name: One of `sample_names()`.

    Returns:
        The instance.

    Example:
        >>> sample("cluster").description
        '10 tasks, 2 resources'
    """
    if name not in samples():
        raise InputError(f"There is no sample {quoted(name)}. The samples are {', '.join(samples())}.")
    return replace(read(HOME / "sample_instances" / samples()[name].file), name=samples()[name].title)
