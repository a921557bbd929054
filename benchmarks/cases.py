"""The files with known optima, which are kept beside the project and not in it."""

import csv
import os
from pathlib import Path
from typing import NamedTuple

import rcsviz
from rcsviz.model import Instance

FOLDER = Path(os.environ.get("RCSVIZ_CASES") or Path(__file__).resolve().parents[2] / "shared" / "cases")
PREEMPTION_SET = (
    "one_resource_30", "machines_25", "three_resources_40", "decimals_20", "rigid_20",
    "j3013_1", "j6013_1", "j30_10_1", "Falkenauer_u120_00", "N1C1W1_A",
)  # fmt: skip


class Case(NamedTuple):
    path: Path
    at_least: float
    at_most: float
    processors: int | None

    def read(self) -> Instance:
        return rcsviz.read(self.path, processors=self.processors)

    def admits(self, value: float) -> bool:
        return self.at_least * (1 - 1e-6) <= value <= self.at_most * (1 + 1e-6)


def _listing(folder: Path) -> list[dict[str, str]]:
    """Empty where the folder is absent."""
    path = folder / "expected.tsv"
    if not path.is_file():
        return []
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines(), delimiter="\t"))


def cases() -> dict[str, Case]:
    """By the file's name without its extension, like the next two."""
    found = {}
    for row in _listing(FOLDER):
        path = FOLDER / row["file"]
        processors = int(row["options"].split()[-1]) if row["options"] else None
        found[path.stem] = Case(path, float(row["at_least"]), float(row["at_most"]), processors)
    return found


def packed_cases(folder: str) -> dict[str, Path]:
    """The large ones, in "workloads" or "graphs"."""
    return {path.name.rsplit(".", 2)[0]: path for path in sorted((FOLDER / folder).glob("*.gz"))}


class ProjectCase(NamedTuple):
    path: Path
    format: str | None
    at_least: float
    at_most: float
    uninterrupted: float  # the best length known without preemption

    def read(self) -> Instance:
        return rcsviz.read(self.path, format=self.format, precedences=True)


def project_cases() -> dict[str, ProjectCase]:
    found = {}
    for row in _listing(FOLDER / "projects"):
        if row["at_least"] != "error":
            path = FOLDER / "projects" / row["file"]
            named_format = row["options"].split()[-1] if "--format" in row["options"] else None
            values = (float(row[column] or "inf") for column in ("at_least", "at_most", "uninterrupted"))
            found[path.stem] = ProjectCase(path, named_format, *values)
    return found
