"""Small instances to solve by hand, each with one idea to discover. They are written down in puzzles.toml."""

import tomllib
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path

from rcsviz.formats.saved.instance_json import instance_from
from rcsviz.model import Instance


@dataclass(frozen=True, kw_only=True)
class Puzzle:
    name: str
    title: str
    task: str
    """What to do, without giving the answer away."""
    idea: str
    """What there is to discover."""
    instance: Instance
    optimum: Fraction
    grid: Fraction
    """Some optimum has all its starts and ends on multiples of this. For a graph, it is the weight of one colour."""


@cache
def puzzles() -> dict[str, Puzzle]:
    """By rising difficulty."""
    entries = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return {
        name: Puzzle(
            name=name,
            title=entry["title"],
            task=entry["task"],
            idea=entry["idea"],
            instance=instance_from(entry["instance"] | {"name": entry["title"]}),
            optimum=Fraction(entry["optimum"]),
            grid=Fraction(entry["grid"]),
        )
        for name, entry in entries.items()
    }
