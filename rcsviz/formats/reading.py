"""The one way in, for the dashboard, the command line and Python."""

import importlib
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path, PurePath
from typing import Any

from rcsviz.formats.graphs import edge_list
from rcsviz.formats.graphs.building import from_networkx
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.questions import UnknownColumnsError
from rcsviz.formats.recognise import detect
from rcsviz.formats.saved import result_json, scenarios
from rcsviz.formats.saved.instance_json import instance_from
from rcsviz.formats.saved.json_schema import parse_json
from rcsviz.formats.tables import sources
from rcsviz.formats.tables.instances import read_table
from rcsviz.formats.text import decode, unpack
from rcsviz.model import InputError, Instance, Result, limits
from rcsviz.model.errors import quoted
from rcsviz.model.frozen import settle
from rcsviz.model.names import as_name
from rcsviz.model.numbers import Number, plural

# Imported on use, since some bring large libraries with them.
_READERS = {
    "bpplib": ("benchmarks.bin_packing", "read_bpplib"),
    "vbp": ("benchmarks.bin_packing", "read_vbp"),
    "psplib": ("benchmarks.projects", "read_psplib"),
    "patterson": ("benchmarks.projects", "read_patterson"),
    "swf": ("benchmarks.swf", "read_swf"),
    "dimacs": ("graphs.dimacs", "read_dimacs"),
    "graph6": ("graphs.networkx_files", "read_graph6"),
    "graphml": ("graphs.networkx_files", "read_graphml"),
    "gml": ("graphs.networkx_files", "read_gml"),
    "edges": ("graphs.edge_list", "read_edge_list"),
}
FORMATS = ("json", "table", *_READERS)
Content = Instance | Result | dict[str, Result]


def read(
    source: Any,
    *,
    capacities: Mapping[str, Number] | None = None,
    machines: int | None = None,
    processors: int | None = None,
    topology: str | None = None,
    jobs: tuple[int, int] | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    format: str | None = None,
) -> Instance:
    """Read an instance in any format that docs/formats.md lists.

    Args:
        source: A path, bytes, an open file, a dict, a networkx graph, a DataFrame, or an instance to change.
        capacities: By the resource's name. They replace those in the file.
        machines: At most this many tasks run at once.
        processors: For rigid and malleable tasks.
        topology: Their network: "complete", "line" or "hypercube".
        jobs: The first and last record of a job log to read, counted from 1.
        columns: The role of a table's column, by its title, such as `{"Hours": "duration"}`.
        decimal: A table's decimal mark, "." or ",".
        encoding: The text's encoding, if it is not recognised.
        sheet: The name of a workbook's sheet.
        format: The format's name, if it is not recognised.

    Returns:
        The instance. Its `notices` tell what was ignored.

    Raises:
        InputError: The source cannot be read. The message names the place and the cause.

    Example:
        >>> read(b"task,duration,RAM\\nA,2,4\\nB,3,12", capacities={"RAM": 16}).names
        ('A', 'B')
    """
    chosen = ReadOptions(
        capacities=capacities or {},
        machines=machines,
        processors=processors,
        topology=topology,
        jobs=jobs,
        columns=columns or {},
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
        format=format,
    )
    content = _load_any(source, chosen)
    if isinstance(content, dict):
        raise InputError("The file holds several scenarios. Open it in the dashboard.")
    return chosen.apply(content.instance) if isinstance(content, Result) else content


def read_result(source: Any) -> Result:
    """Read a saved result as the file states it. `verify` checks whether that is true.

    Args:
        source: A path, bytes, an open file or a dict.

    Returns:
        The result, with its instance.

    Raises:
        InputError: The source holds no result.
    """
    content = _load_any(source, ReadOptions())
    if not isinstance(content, Result):
        raise InputError(f"This is not a result: its 'format' must be '{result_json.FORMAT}'.")
    return content


def load(data: bytes, filename: str = "", options: ReadOptions | None = None) -> Content:
    """Whatever a file holds: an instance, a result or scenarios."""
    options = options or ReadOptions()
    path = PurePath(filename[:-3] if filename.lower().endswith(".gz") else filename)
    data = unpack(data)
    notices: list[str] = []
    content: Content
    if data.startswith(b"PK\x03\x04"):
        content = _from_workbook(data, options)
    elif data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old .xls or a password-protected workbook. Save it as .xlsx or CSV.")
    else:
        text, notices = decode(data, options.encoding)
        content = _from_text(text, path.suffix[1:].lower(), options)
    if isinstance(content, Result | dict):
        return content
    instance = options.apply(content)
    # Not `replace`, which would validate a large instance all over again.
    settle(instance, name=instance.name or as_name(path.stem), notices=(*instance.notices, *notices))
    return instance


def _is_a(value: object, package: str, name: str) -> bool:
    """By name, since importing the package is slow, and another thread may be half way through it."""
    return any(kind.__module__.partition(".")[0] == package and kind.__name__ == name for kind in type(value).__mro__)


def _load_any(source: Any, options: ReadOptions) -> Content:
    if isinstance(source, str | os.PathLike):
        try:
            with Path(source).open("rb") as file:
                return _load_any(file, options)
        except OSError as error:
            raise InputError(f"Cannot read {quoted(source)}: {error.strerror}.") from None
    if isinstance(source, bytes):
        return load(source, "", options)
    if isinstance(source, Instance):
        return options.apply(source)
    if isinstance(source, dict):
        content = _from_document(source, options)
        return content if isinstance(content, Result | dict) else options.apply(content)
    if _is_a(source, "networkx", "Graph"):
        return options.apply(replace(from_networkx(source), name=as_name(str(source.name))))
    if _is_a(source, "pandas", "DataFrame"):
        return options.apply(_from_grid(sources.from_frame(source), options))
    if hasattr(source, "read"):
        data = source.read(limits.FILE_BYTES + 1)
        return load(data.encode() if isinstance(data, str) else data, str(getattr(source, "name", "")), options)
    raise InputError(f"Cannot read an instance from a {type(source).__name__}.")


def _from_text(text: str, suffix: str, options: ReadOptions) -> Content:
    if not text.strip():
        raise InputError("The file is empty.")
    name = options.format or ("table" if options.columns else detect(text, suffix))
    if name not in FORMATS:
        raise InputError(f"The format must be one of {', '.join(FORMATS)}, not {quoted(name)}.")
    if options.jobs and name != "swf":
        raise InputError("A range of jobs applies only to SWF logs.")
    if name == "json":
        return _from_document(parse_json(text), options)
    if name == "table":
        return _from_grid(sources.from_text(text), options)
    module, function = _READERS[name]
    instance: Instance = getattr(importlib.import_module(f"rcsviz.formats.{module}"), function)(text, options)
    return instance


def _from_document(document: dict[str, Any], options: ReadOptions) -> Content:
    family = str(document.get("format")).partition("/")[0]
    if family == "rcsviz-result":
        return result_json.result_from(document)
    if family == "rcsviz-scenarios":
        return scenarios.scenarios_from(document)
    return instance_from(document, options)


def _from_grid(cells: sources.Grid, options: ReadOptions) -> Instance:
    if not options.columns and any(edge_list.is_header(row.cells) for row in cells.rows[:10]):
        return edge_list.edges_from(cells.rows)
    return read_table(cells, options)


def _from_workbook(data: bytes, options: ReadOptions) -> Instance:
    """The first sheet that holds a table with known columns."""
    sheets = sources.from_workbook(data, options.sheet)
    unknown = []
    for title, cells in sheets:
        try:
            instance = _from_grid(cells, options)
        except UnknownColumnsError as error:
            unknown.append(error)
            continue
        if len(sheets) > 1:
            notice = f"Read the sheet {quoted(title)} and ignored {plural(len(sheets) - 1, 'other sheet')}."
            return replace(instance, notices=(*instance.notices, notice))
        return instance
    raise max(unknown, key=lambda error: len(error.roles)) if unknown else InputError("The workbook is empty.")
