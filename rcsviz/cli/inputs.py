"""From the reading flags to an instance."""

import argparse
import sys
from typing import Any

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.reading import Reading, instance_in
from rcsviz.formats.tables.units import amount_of
from rcsviz.formats.text import plain_count, plain_number
from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted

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
)


def name_and_value(text: str, flag: str) -> tuple[str, str]:
    name, equals, value = text.rpartition("=")
    if not (equals and name.strip()):
        raise InputError(f"{flag} takes NAME=VALUE, not {quoted(text)}.")
    return name.strip(), value.strip()


def source_of(file: str) -> Any:
    if file.startswith("sample:"):
        from rcsviz.examples.catalog import sample

        return sample(file.removeprefix("sample:"))
    return sys.stdin.buffer if file == "-" else file


def instance_from(options: argparse.Namespace) -> Instance:
    capacities = (name_and_value(text, "--capacity") for text in options.capacity)
    first, _, last = (options.jobs or "").replace(":", "-").partition("-")
    chosen = ReadOptions(
        capacities={
            name: value if amount_of(value) else plain_number(value, f"--capacity {name}") for name, value in capacities
        },
        jobs=(plain_count(first, "--jobs"), plain_count(last, "--jobs")) if options.jobs else None,
        columns=dict(name_and_value(text, "--column") for text in options.column),
        keep_rows={plain_count(row.strip(), "--keep-rows") for row in options.keep_rows.split(",") if row},
        **{key: getattr(options, key) for key in _AS_THEY_ARE},
    )
    reading = Reading()
    instance = instance_in(source_of(options.file), chosen, reading)
    if reading.format:
        print(reading.sentence(instance), file=sys.stderr)
    for notice in instance.notices:
        print(f"Note: {notice}", file=sys.stderr)
    return instance
