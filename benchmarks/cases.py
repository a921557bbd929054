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


def cases() -> dict[str, Case]:
    """By the file's name without its extension. Empty where the folder is absent."""
    if not (FOLDER / "expected.tsv").is_file():
        return {}
    rows = csv.DictReader((FOLDER / "expected.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t")
    return {
        Path(row["file"]).stem: Case(
            FOLDER / row["file"],
            float(row["at_least"]),
            float(row["at_most"]),
            int(row["options"].split()[-1]) if row["options"] else None,
        )
        for row in rows
    }


class ProjectCase(NamedTuple):
    path: Path
    format: str | None
    at_least: float
    at_most: float
    uninterrupted: float  # the best length known without preemption

    def read(self) -> Instance:
        return rcsviz.read(self.path, format=self.format, precedences=True)


def project_cases() -> dict[str, ProjectCase]:
    listing = FOLDER / "projects" / "expected.tsv"
    rows = csv.DictReader(listing.read_text(encoding="utf-8").splitlines() if listing.is_file() else [], delimiter="\t")
    return {
        Path(row["file"]).stem: ProjectCase(
            listing.with_name(row["file"]),
            row["options"].split()[-1] if "--format" in row["options"] else None,
            *(float(row[column] or "inf") for column in ("at_least", "at_most", "uninterrupted")),
        )
        for row in rows
        if row["at_least"] != "error"
    }
