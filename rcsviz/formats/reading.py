"""The one way in, for the dashboard, the command line and Python."""

import importlib
import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePath
from typing import Any, NamedTuple

from rcsviz.formats.graphs import dimacs, edge_list, enrolments, matrix
from rcsviz.formats.graphs.building import from_networkx
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.recognise import recognise, recognise_grid
from rcsviz.formats.recognition.foreign import refuse_by_name
from rcsviz.formats.recognition.plans import plan_format
from rcsviz.formats.saved import result_json, scenarios
from rcsviz.formats.saved.instance_json import instance_from
from rcsviz.formats.saved.json_schema import parse_json
from rcsviz.formats.tables import delimited, products, workbooks
from rcsviz.formats.tables.bar_grids import with_starts_and_ends
from rcsviz.formats.tables.columns import find_table
from rcsviz.formats.tables.date_forms import spell_out_dates
from rcsviz.formats.tables.grid import Grid, from_frame
from rcsviz.formats.tables.instances import read_table
from rcsviz.formats.tables.mending import join_units
from rcsviz.formats.tables.roles import is_complete
from rcsviz.formats.tables.stray_links import take_links_from_below, take_links_from_starts
from rcsviz.formats.tables.table import Table
from rcsviz.formats.text import decode, first_few, unpack
from rcsviz.model import InputError, Instance, Result, limits
from rcsviz.model.errors import quoted
from rcsviz.model.frozen import settle
from rcsviz.model.names import as_name
from rcsviz.model.numbers import Number, plural


class Format(NamedTuple):
    words: str
    reader: str = ""  # module and function. It is imported on use, since some bring large libraries with them.


FORMATS = {
    "json": Format("JSON"),
    "table": Format("a table"),
    "gan": Format("a GanttProject file", "plans.gan.read_gan"),
    "msproject": Format("Microsoft Project XML", "plans.project_xml.read_project_xml"),
    "mermaid": Format("a Mermaid diagram", "plans.mermaid.read_mermaid"),
    "bpplib": Format("a BPPLIB file", "benchmarks.bin_packing.read_bpplib"),
    "orlib": Format("an OR-Library bin packing file", "benchmarks.bin_packing.read_orlib"),
    "vbp": Format("a VPSolver file", "benchmarks.bin_packing.read_vbp"),
    "psplib": Format("a PSPLIB project", "benchmarks.projects.read_psplib"),
    "patterson": Format("a Patterson project", "benchmarks.projects.read_patterson"),
    "jobshop": Format("a job shop", "benchmarks.shops.read_job_shop"),
    "flowshop": Format("a flow shop", "benchmarks.shops.read_flow_shop"),
    "openshop": Format("an open shop", "benchmarks.shops.read_open_shop"),
    "swf": Format("an SWF log", "benchmarks.swf.read_swf"),
    "dimacs": Format("a DIMACS graph", "graphs.dimacs.read_dimacs"),
    "graph6": Format("graph6 or sparse6", "graphs.networkx_files.read_graph6"),
    "graphml": Format("GraphML", "graphs.networkx_files.read_graphml"),
    "gml": Format("GML", "graphs.networkx_files.read_gml"),
    "gexf": Format("GEXF", "graphs.networkx_files.read_gexf"),
    "leda": Format("a LEDA graph", "graphs.networkx_files.read_leda"),
    "pajek": Format("a Pajek network", "graphs.pajek.read_pajek"),
    "dot": Format("a DOT graph", "graphs.dot.read_dot"),
    "edges": Format("an edge list", "graphs.edge_list.read_edge_list"),
    "counted-edges": Format("an edge list after its counts", "graphs.edge_list.read_counted_edges"),
    "adjacency": Format("adjacency lists", "graphs.adjacency.read_adjacency_list"),
    "metis": Format("a METIS graph", "graphs.metis.read_metis"),
    "matrix": Format("an adjacency matrix", "graphs.matrix.read_matrix"),
    "enrolments": Format("students and their courses", "graphs.enrolments.read_enrolments"),
    "carter": Format("a line of exams for each student", "graphs.enrolments.read_carter"),
}

Content = Instance | Result | dict[str, Result]


@dataclass
class Reading:
    """How a file was read, as far as that got."""

    format: str = ""
    table: Table | None = None
    sheets: list[str] = field(default_factory=list)  # the one that was read comes first

    @property
    def is_log(self) -> bool:
        return self.format == "swf" or bool(self.table and self.table.is_log)

    def sentence(self, instance: Instance) -> str:
        what = "a job log" if self.table and self.table.is_log else FORMATS[self.format].words
        parts = [instance.description]
        if self.table:
            used = [column for column in self.table.columns if column.role not in ("ignore", "times")]
            parts.append(first_few((f"{quoted(column.title)} as {column.role}" for column in used), 12))
        units = [("times", instance.unit), *((supply.name, supply.unit) for supply in instance.supplies[:6])]
        parts.append(", ".join(f"{name} in {unit}" for name, unit in units if unit))
        return f"Read {what}: {'; '.join(filter(None, parts))}."


def read(
    source: Any,
    *,
    capacities: Mapping[str, Number | str] | None = None,
    machines: int | None = None,
    processors: int | None = None,
    topology: str | None = None,
    jobs: tuple[int, int] | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    format: str | None = None,
    submit_times: bool = False,
    keep_rows: Collection[int] = (),
    precedences: bool | None = None,
    keep_starts: bool | None = None,
    lateness: bool = False,
    hours_per_day: Number | None = None,
    days_per_week: int | None = None,
    day_first: bool | None = None,
) -> Instance:
    """Read an instance in any format that docs/formats.md lists.

    Args:
        source: A path, bytes, an open file, a dict, a networkx graph, a DataFrame, or an instance to change.
        capacities: By the resource's name. They replace those in the file, and may have a unit, as "64G" has.
        machines: At most this many tasks run at once.
        processors: For rigid and malleable tasks.
        topology: Their network: "complete", "line" or "hypercube".
        jobs: The first and last record of a job log to read, counted from 1.
        columns: The role of a table's column, by its title, and perhaps its unit: `{"Work": "duration:h"}`.
        decimal: A table's decimal mark, "." or ",".
        encoding: The text's encoding, if it is not recognised.
        sheet: The name of a workbook's sheet.
        format: The format's name, if it is not recognised.
        submit_times: Turn a job log's submit times into release times.
        keep_rows: The numbers of a table's rows that are tasks, although they look like sums or are hidden.
        precedences: True keeps those of PSPLIB, Patterson and SWF files too. False drops all.
        keep_starts: True makes a plan's starts release times. By default, only if it has neither links nor resources.
        lateness: Turn deadlines into delivery times, so that the worst delay is made least.
        hours_per_day: Of work in a plan, if they are not those that its file states or suggests.
        days_per_week: Likewise, from Monday on.
        day_first: Whether 3/2/26 is in February, if no other date shows that.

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
        submit_times=submit_times,
        keep_rows=keep_rows,
        precedences=precedences,
        keep_starts=keep_starts,
        lateness=lateness,
        hours_per_day=hours_per_day,
        days_per_week=days_per_week,
        day_first=day_first,
    )
    return instance_in(source, chosen, Reading())


def instance_in(source: Any, options: ReadOptions, reading: Reading) -> Instance:
    content = _load_any(source, options, reading)
    if isinstance(content, dict):
        raise InputError("The file holds several scenarios. Open it in the dashboard.")
    return options.apply(content.instance) if isinstance(content, Result) else content


def read_result(source: Any) -> Result:
    """Read a saved result as the file states it. `verify` checks whether that is true.

    Args:
        source: A path, bytes, an open file or a dict.

    Returns:
        The result, with its instance.

    Raises:
        InputError: The source holds no result.
    """
    content = _load_any(source, ReadOptions(), Reading())
    if not isinstance(content, Result):
        raise InputError(f"This is not a result: its 'format' must start with '{result_json.FAMILY}'.")
    return content


def load(
    data: bytes, filename: str = "", options: ReadOptions | None = None, reading: Reading | None = None
) -> Content:
    """Whatever a file holds: an instance, a result or scenarios."""
    options = options or ReadOptions()
    reading = reading or Reading()
    if options.format is not None and options.format not in FORMATS:
        raise InputError(f"The format must be one of {', '.join(FORMATS)}, not {quoted(options.format)}.")
    path = PurePath(filename[:-3] if filename.lower().endswith(".gz") else filename)
    data, suffix = unpack(data), path.suffix[1:].lower()
    notices: list[str] = []
    content: Content
    if data.startswith((workbooks.ZIP, workbooks.OLD_OFFICE)):
        content, notices = _from_workbook(data, suffix, options, reading)
    else:
        if not options.format and not plan_format(data[:100_000].decode("utf-8-sig", "replace")):
            refuse_by_name(data)
        text = dimacs.text_of_binary(data)
        if text is None:
            text, notices = decode(data, options.encoding)
        content = _from_text(text, suffix, options, reading)
    if isinstance(content, Result | dict):
        return content
    instance = _with_options(content, options, reading)
    # Not `replace`, which would validate a large instance all over again.
    settle(instance, name=instance.name or as_name(path.stem), notices=(*instance.notices, *notices))
    return instance


def _with_options(instance: Instance, options: ReadOptions, reading: Reading) -> Instance:
    if (options.jobs or options.submit_times) and not (reading.is_log or reading.table):
        raise InputError("A range of jobs and submit times apply only to job logs. Leave them out.")
    # The readers of tables and logs need the capacities themselves, and take a log's processors for one.
    reader_took_them = reading.is_log or (bool(reading.table) and options.processors is None)
    capacities_are_set = reader_took_them and bool(instance.whole_demands)
    return options.apply(instance, capacities_are_set=capacities_are_set, is_saved=reading.format == "json")


def _is_a(value: object, package: str, name: str) -> bool:
    """By name, since importing the package is slow, and another thread may be half way through it."""
    return any(kind.__module__.partition(".")[0] == package and kind.__name__ == name for kind in type(value).__mro__)


def file_of(source: Any) -> tuple[bytes, str] | None:
    """The content and the name, if the source is a path, bytes or an open file."""
    if isinstance(source, str | os.PathLike):
        try:
            with Path(source).open("rb") as file:
                return file_of(file)
        except OSError as error:
            raise InputError(f"Cannot read {quoted(source)}: {error.strerror}.") from None
    if isinstance(source, bytes):
        return source, ""
    if _is_a(source, "pandas", "DataFrame") or not hasattr(source, "read"):
        return None
    data = source.read(limits.FILE_BYTES + 1)
    return data.encode() if isinstance(data, str) else data, str(getattr(source, "name", ""))


def _load_any(source: Any, options: ReadOptions, reading: Reading) -> Content:
    if file := file_of(source):
        return load(*file, options, reading)
    if isinstance(source, Instance):
        return options.apply(source)
    if isinstance(source, dict):
        content = _from_document(source, options)
        return content if isinstance(content, Result | dict) else options.apply(content)
    if _is_a(source, "networkx", "Graph"):
        return options.apply(replace(from_networkx(source), name=as_name(str(source.name))))
    if _is_a(source, "pandas", "DataFrame"):
        return _with_options(_from_grid(from_frame(source), options, reading), options, reading)
    raise InputError(f"Cannot read an instance from a {type(source).__name__}.")


def _from_text(text: str, suffix: str, options: ReadOptions, reading: Reading) -> Content:
    if not text.strip():
        raise InputError("The file is empty.")
    if options.format:
        reading.format = options.format
    else:
        reading.format = "table" if options.columns else recognise(text, suffix)
    if reading.format == "json":
        return _from_document(parse_json(text), options)
    if reading.format == "table":
        # A long edge table has more rows than any other, so the first lines decide.
        cut = text.find("\n", 20_000)
        head = text if cut < 0 else text[: cut + 1]
        if recognise_grid(delimited.from_text(head), options) != "edges":
            return _from_grid(delimited.from_text(text), options, reading)
        reading.format = "edges"
    module, _, function = FORMATS[reading.format].reader.rpartition(".")
    instance: Instance = getattr(importlib.import_module(f"rcsviz.formats.{module}"), function)(text, options)
    return _unless_empty(instance)


def _unless_empty(instance: Instance) -> Instance:
    """A header alone is a mistake, which an optimum of 0 would hide. Only what rcsviz saved may be empty."""
    if not instance.names:
        what = "tasks" if instance.is_timed else "vertices"
        cause = " ".join(instance.notices) or "Is it complete?"
        raise InputError(f"The file has no {what}. {cause}")
    return instance


def _from_document(document: dict[str, Any], options: ReadOptions) -> Content:
    family = str(document.get("format")).partition("/")[0]
    if family == result_json.FAMILY:
        return result_json.result_from(document)
    if family == scenarios.FAMILY:
        return scenarios.scenarios_from(document)
    if "format" not in document and ("nodes" in document or "elements" in document):
        from rcsviz.formats.graphs.networkx_files import from_graph_document

        return from_graph_document(document)
    return instance_from(document, options)


def _from_grid(grid: Grid, options: ReadOptions, reading: Reading, *, is_export: bool = False) -> Instance:
    is_given = options.format in ("edges", "enrolments", "matrix")
    reading.format = str(options.format) if is_given else recognise_grid(grid, options)
    if reading.format == "enrolments":
        return _unless_empty(enrolments.enrolments_from(grid.rows))
    if reading.format == "edges":
        return _unless_empty(edge_list.edges_from(grid.rows))
    if reading.format == "matrix":
        return matrix.graph_of(matrix.matrix_in(grid.rows))
    grid = products.with_tres_columns(grid)
    reading.table = find_table(grid, options.columns)
    if not is_complete(reading.table) and (with_times := with_starts_and_ends(grid)):
        grid, reading.table = with_times, find_table(with_times, options.columns)
        reading.table.notices.append("Each mark under a week or month is read as one of work.")
    products.apply_conventions(reading.table)
    join_units(reading.table)
    take_links_from_below(reading.table)
    take_links_from_starts(reading.table)
    spell_out_dates(reading.table)
    return read_table(grid, reading.table, options, may_be_empty=is_export)


def _from_workbook(data: bytes, suffix: str, options: ReadOptions, reading: Reading) -> tuple[Instance, list[str]]:
    sheets = workbooks.from_workbook(data, options.sheet, suffix)
    if not sheets:
        raise InputError("The workbook is empty.")
    is_export = sheets.keys() >= {"Schedule", "Prices", "Tasks"}
    chosen = "Tasks" if is_export else _likeliest_sheet(sheets, options)
    others = [title for title in sheets if title != chosen]
    reading.sheets = [chosen, *others]
    notices = list(sheets[chosen].notices)
    if others:
        notices.append(f"Read the sheet {quoted(chosen)} and ignored {plural(len(others), 'other sheet')}.")
    return _from_grid(sheets[chosen], options, reading, is_export=is_export), notices


def _likeliest_sheet(sheets: dict[str, Grid], options: ReadOptions) -> str:
    """The first that holds a graph, or rows under known columns. Else a header alone, or else the widest."""
    templates = []
    for title, grid in sheets.items():
        if recognise_grid(grid, options) != "table":
            return title
        table = find_table(grid, options.columns)
        if is_complete(table) and table.rows:
            return title
        if is_complete(table):
            templates.append(title)
    if templates:
        return templates[0]
    return max(sheets, key=lambda title: max(len(row.cells) for row in sheets[title].rows))
