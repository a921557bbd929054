"""From the flags' text to instances and ranges."""

import argparse
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from rcsviz.cli.terminal import print_notes
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.reading import Reading, instance_in
from rcsviz.formats.tables.units import amount_of
from rcsviz.formats.text import plain_count, plain_number
from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, evenly_spaced

_AS_THEY_ARE = (
    "machines",
    "processors",
    "topology",
    "decimal",
    "encoding",
    "sheet",
    "format",
    "submit_times",
    "precedences",
    "keep_starts",
    "lateness",
    "hours_per_day",
    "days_per_week",
    "day_first",
)


def _name_and_value(text: str, flag: str) -> tuple[str, str]:
    name, equals, value = text.rpartition("=")
    if not (equals and name.strip()):
        raise InputError(f"{flag} takes NAME=VALUE, not {quoted(text)}.")
    return name.strip(), value.strip()


def range_of(flag_text: str) -> tuple[str, list[Number]]:
    """From NAME=FROM:TO, NAME=FROM:TO:STEP or NAME=V1,V2."""
    name, text = _name_and_value(flag_text, "--vary")
    separator = ":" if ":" in text else ","
    numbers = [plain_number(part.strip(), "--vary") for part in text.split(separator)]
    if separator == ",":
        return name, numbers
    if len(numbers) > 3:
        raise InputError(f"--vary takes FROM:TO or FROM:TO:STEP, not {quoted(text)}.")
    return name, evenly_spaced(*numbers)


def source_of(file: str) -> Any:
    if file.startswith("sample:"):
        from rcsviz.examples.catalog import sample

        return sample(file.removeprefix("sample:"))
    return sys.stdin.buffer if file == "-" else file


def files_in(paths: Iterable[str]) -> list[str]:
    """A folder stands for the files in it, but for hidden ones and the locks of open workbooks."""
    files = []
    for path in paths:
        if not Path(path).is_dir():
            files.append(path)
            continue
        inside = [file for file in Path(path).glob("*") if file.is_file() and not file.name.startswith((".", "~$"))]
        if not inside:
            raise InputError(f"The folder {quoted(path)} has no files to check.")
        files += map(str, sorted(inside))
    return files


def instance_from(options: argparse.Namespace) -> Instance:
    chosen = ReadOptions(
        capacities=dict(map(_capacity, options.capacity)),
        jobs=_first_and_last(options.jobs) if options.jobs else None,
        columns=dict(_name_and_value(text, "--column") for text in options.column),
        keep_rows={plain_count(row.strip(), "--keep-rows") for row in options.keep_rows.split(",") if row},
        **{key: getattr(options, key) for key in _AS_THEY_ARE},
    )
    reading = Reading()
    instance = instance_in(source_of(options.file), chosen, reading)
    if reading.format:
        print(reading.sentence(instance), file=sys.stderr)
    print_notes(instance.notices)
    return instance


def _capacity(flag_text: str) -> tuple[str, Number | str]:
    """An amount with a unit stays text, until the unit of its column is known."""
    name, value = _name_and_value(flag_text, "--capacity")
    if amount_of(value):
        return name, value
    return name, plain_number(value, f"--capacity {name}")


def _first_and_last(text: str) -> tuple[int, int]:
    first, _, last = text.replace(":", "-").partition("-")
    return plain_count(first, "--jobs"), plain_count(last, "--jobs")
