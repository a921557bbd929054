"""A result as a file, in the format that the file's extension names."""

import os
from collections.abc import Callable
from pathlib import Path

from rcsviz.figures.reports.pages import report
from rcsviz.formats.plans import writing
from rcsviz.formats.saved import spreadsheets
from rcsviz.formats.saved.instance_json import to_text
from rcsviz.formats.saved.result_json import result_document
from rcsviz.model import InputError, Result
from rcsviz.model.errors import quoted

WRITERS: dict[str, Callable[[Result], bytes]] = {
    ".json": lambda result: to_text(result_document(result)).encode() + b"\n",
    ".csv": lambda result: spreadsheets.to_csv(spreadsheets.schedule_rows(result)),
    ".xlsx": spreadsheets.schedule_workbook,
    ".html": lambda result: report(result).encode(),
    ".xml": writing.project_xml,
    ".mmd": writing.mermaid,
}


def writer_for(path: str | os.PathLike[str]) -> Callable[[Result], bytes]:
    suffix = Path(path).suffix.lower()
    if suffix not in WRITERS:
        raise InputError(f"Cannot tell the format of {quoted(path)}. End it in one of {', '.join(WRITERS)}.")
    return WRITERS[suffix]


def write(path: str | os.PathLike[str], data: bytes) -> None:
    try:
        Path(path).write_bytes(data)
    except OSError as error:
        raise InputError(f"Cannot write {quoted(path)}: {error.strerror}.") from None


def save(result: Result, path: str | os.PathLike[str]) -> None:
    """Write a result to a file.

    Args:
        result: From `solve` or `read_result`.
        path: Its extension chooses what is written: the whole result (.json), the schedule (.csv, .xlsx), a
            report that works offline (.html), or a plan for Microsoft Project (.xml) or Mermaid (.mmd).

    Raises:
        InputError: It is no result, the extension is another, or the file cannot be written.
    """
    if not isinstance(result, Result):
        raise InputError(f"save() takes a result, not a {type(result).__name__}. Pass an instance to solve() first.")
    write(path, writer_for(path)(result))
