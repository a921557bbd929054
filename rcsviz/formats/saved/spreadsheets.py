"""Schedules, traces and task tables as CSV and xlsx. No cell becomes a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from itertools import compress, groupby

from rcsviz.formats.tables.grid import FORMULA_STARTS
from rcsviz.formats.tables.references import listed
from rcsviz.model import ResourceInstance, Result
from rcsviz.model.trace import TraceRow

Rows = list[Sequence[object]]


def machine_blocks(machines: Iterable[int]) -> list[range]:
    """The machines as runs of adjacent ones."""
    runs = groupby(enumerate(sorted(machines)), key=lambda pair: pair[1] - pair[0])
    return [range(run[0][1], run[-1][1] + 1) for run in (list(run) for _, run in runs)]


def machine_text(machines: Iterable[int] | None) -> str:
    """Such as '0 to 3, 6'. Spreadsheets would read 1-3 as a date."""
    return ", ".join(f"{b[0]} to {b[-1]}" if len(b) > 1 else str(b[0]) for b in machine_blocks(machines or ()))


def schedule_rows(result: Result) -> Rows:
    """Machines, the unit and groups have a column only if the instance has them."""
    instance = result.instance
    group = dict(zip(instance.names, instance.groups, strict=True))
    header = (instance.terms.item, "start", "end", "length", "machines", "unit", "group")
    used = (True, True, True, True, instance.lanes, instance.unit, any(group.values()))
    pieces = (
        (task, start, end, float(f"{end - start:.12g}"), machine_text(machines), instance.unit, group[task])
        for task, start, end, machines in result.pieces
    )
    return [tuple(compress(row, used)) for row in (header, *pieces)]


def trace_rows(result: Result) -> Rows:
    header = ["lambda" if field == "lam" else field for field in TraceRow._fields]
    return [header, *([value if math.isfinite(value) else "" for value in row] for row in result.trace)]


def task_rows(instance: ResourceInstance) -> Rows:
    """The task table that `read` takes."""
    tasks, resources = instance.tasks, instance.resources
    columns: dict[str, Sequence[object]] = {"task": instance.names}
    columns[instance.titled("duration")] = [task.duration for task in tasks]
    if instance.has_dates:
        columns[instance.titled("release")] = [task.release for task in tasks]
        columns[instance.titled("delivery")] = [task.delivery for task in tasks]
    if any(instance.groups):
        columns["group"] = instance.groups
    if instance.unbroken:
        columns["preemptible"] = ["yes" if task.preemptible else "no" for task in tasks]
    if instance.waiting:
        are_plain = all(re.fullmatch(r"[^\W_]+( [^\W_]+)*", name) for name in instance.names)
        if not are_plain:  # a list of such names could be misread
            columns["id"] = range(1, len(tasks) + 1)
        labels = columns.get("id", instance.names)
        columns["predecessors"] = [listed([str(labels[k]) for k in own]) for own in instance.waiting.predecessors]
    blank = [""] * (len(columns) - 1)
    rows: Rows = [[*columns, *(resource.name for resource in resources)]]
    if any(resource.unit for resource in resources):
        rows.append(["unit", *blank, *(resource.unit for resource in resources)])
    for task, *cells in zip(tasks, *columns.values(), strict=True):
        rows.append([*cells, *(task.demand.get(resource.name, 0) for resource in resources)])
    rows.append(["capacity", *blank, *(resource.capacity for resource in resources)])
    return [*rows, ["machines", instance.machines]] if instance.machines else rows


def to_csv(rows: Iterable[Iterable[object]], *, marked: bool = True) -> bytes:
    """`marked` adds the byte-order mark by which Excel knows UTF-8."""

    def inert(cell: object) -> object:
        return f"'{cell}" if isinstance(cell, str) and cell.lstrip("' ").startswith(FORMULA_STARTS) else cell

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([inert(cell) for cell in row] for row in rows)
    return text.getvalue().encode("utf-8-sig" if marked else "utf-8")


def schedule_workbook(result: Result) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    summary: Rows = [
        ("instance", result.instance.name),
        (result.instance.objective_name, result.objective),
        ("lower bound", result.lower_bound),
        *([("time unit", result.instance.unit)] if result.instance.unit else []),
        ("status", result.status),
        ("preemptions", result.preemptions),
        ("method", result.method),
        *(("notice", notice) for notice in result.instance.notices),
    ]
    prices: Rows = [(result.instance.terms.item, "price"), *result.prices.items()]
    sheets = {"Schedule": schedule_rows(result), "Summary": summary, "Prices": prices}
    if isinstance(result.instance, ResourceInstance):
        sheets["Tasks"] = task_rows(result.instance)
    workbook = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        sheet.column_dimensions["A"].width = 28
        sheet.freeze_panes = "A2"
        for number, row in enumerate(rows):
            cells = [WriteOnlyCell(sheet, value) for value in row]  # type: ignore[arg-type]
            for cell, value in zip(cells, row, strict=True):
                if isinstance(value, str):
                    cell.data_type = "s"
                if number == 0:
                    cell.font = Font(bold=True)
            sheet.append(cells)
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()
