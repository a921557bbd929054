"""Formats that rcsviz knows but does not read."""

import re

from rcsviz.model import InputError

_EXPORT = "Export the tasks as xlsx or CSV."
_AS_XML = "In the program, choose File, Save As and the type XML, and give that file."
_IN_PYTHON = "Load it in Python, and pass the DataFrame or graph."
_NOT_READ = (
    (rb"\A%PDF", "a PDF", "Copy the table out of it, and paste that."),
    (rb"\A(\x89PNG|\xff\xd8\xff|GIF8)", "a picture", _EXPORT),
    (rb"\A(PAR1|ARROW1)", "a Parquet or Arrow file", _IN_PYTHON),
    (rb"\ASQLite format", "an SQLite database", _EXPORT),
    (rb"\A(\x80[\x02-\x05]|\x93NUMPY)", "a pickle or NumPy file", _IN_PYTHON),
    (rb"\A(BZh[0-9]1AY|\xfd7zXZ|7z\xbc\xaf|Rar!)", "an archive other than gzip", "Unpack it first."),
    (rb"\AERMHDR", "a Primavera XER file", _EXPORT),
    (rb"\AMPX[,;]", "a Microsoft Project MPX file", _AS_XML),
    (rb"(?s)\A\xac\xed\x00\x05.*(projity|projectlibre)", "a ProjectLibre file", _AS_XML),
    (rb"(?s)\A.{0,200}<project\b", "a Planner file or other XML about a project", _EXPORT),
    (rb"(?i)\A\W*<(!doctype html|html|table)\b", "an HTML page", "Copy the table out of it, and paste that."),
    (rb"\A\W*BEGIN:VCALENDAR", "an iCalendar file", _EXPORT),
    (
        rb"(?m)\A[\s0-9]+^[\s0-9]+\[-?[0-9]+\]",
        "an RCPSP/max file, with time lags between its tasks",
        "Use a PSPLIB or Patterson file.",
    ),
    (
        rb"(?m)^p\s+(w?cnf|sp|max|min|asn|tw|td)\s+[0-9]",
        "a DIMACS file of another problem than colouring",
        "A graph needs 'p edge'.",
    ),
    (rb"(?m)^(NODE_COORD|EDGE_WEIGHT)_SECTION", "a TSPLIB file", "Give the graph as an edge list."),
    (rb"\A(>>digraph6<<|&[?-~]+\s*\Z)", "a digraph6 file", "Write the graph as graph6."),
    (rb"\A%%MatrixMarket matrix array", "a dense Matrix Market file", "Write it in the coordinate form."),
    (rb"(?s)\A\W*<\?xml(?!.*<(graphml|gexf))", "XML of an unknown kind", _EXPORT),
)


def refuse_by_name(data: bytes) -> None:
    for mark, what, remedy in _NOT_READ:
        if re.search(mark, data[:20_000]):
            raise InputError(f"This is {what}, which rcsviz does not read. {remedy}")


def refuse_project_file(data: bytes, suffix: str) -> None:
    """An .mpp file comes in the same container as an old workbook."""
    is_marked = b"MSProject" in data and "Workbook".encode("utf-16-le") not in data
    if is_marked or suffix in ("mpp", "mpt"):
        raise InputError(f"This is a Microsoft Project file (.mpp), which rcsviz does not read. {_AS_XML}")
