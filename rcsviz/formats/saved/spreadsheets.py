"""Schedules, traces and task tables as CSV and xlsx. No cell becomes a formula."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence

from rcsviz.formats.tables.grid import FORMULA_STARTS
from rcsviz.formats.tables.references import listed, written
from rcsviz.formats.tables.sheets.xlsx import escaped
from rcsviz.model import Instance, ResourceInstance, Result
from rcsviz.model.trace import TraceRow

Rows = list[Sequence[object]]
_Columns = dict[str, Sequence[object]]  # by title
_PLAIN_NAME = re.compile(r"[^\W_]+( [^\W_]+)*")


def machine_blocks(machines: Iterable[int]) -> list[range]:
    """The machines as runs of adjacent ones."""
    blocks: list[range] = []
    for machine in sorted(machines):
        start = blocks.pop().start if blocks and blocks[-1].stop == machine else machine
        blocks.append(range(start, machine + 1))
    return blocks


def machine_text(machines: Iterable[int] | None) -> str:
    """Such as '0 to 3, 6'. Spreadsheets would read 1-3 as a date."""
    blocks = machine_blocks(machines or ())
    return ", ".join(f"{block[0]} to {block[-1]}" if len(block) > 1 else str(block[0]) for block in blocks)


def schedule_rows(result: Result) -> Rows:
    """Dates, people, machines, the unit and groups have a column only if the instance has them."""
    instance, pieces = result.instance, result.pieces
    columns: _Columns = {
        instance.terms.item: [piece.task for piece in pieces],
        "start": [piece.start for piece in pieces],
        "end": [piece.end for piece in pieces],
        "length": [float(f"{piece.end - piece.start:.12g}") for piece in pieces],
    }
    if calendar := instance.calendar:
        columns["begins"] = [str(calendar.moment_at(piece.start, instance.unit)) for piece in pieces]
        columns["ends"] = [str(calendar.moment_at(piece.end, instance.unit, is_end=True)) for piece in pieces]
    if people := [supply for supply in instance.supplies if supply.is_person]:
        busy = ([person.name for person in people if person.held_by(piece.task, None)] for piece in pieces)
        columns["people"] = list(map(", ".join, busy))
    if instance.lanes:
        columns["machines"] = [machine_text(piece.machines) for piece in pieces]
    if instance.unit:
        columns["unit"] = [instance.unit] * len(pieces)
    if any(instance.groups):
        group_of = dict(zip(instance.names, instance.groups, strict=True))
        columns["group"] = [group_of[piece.task] for piece in pieces]
    return [tuple(columns), *zip(*columns.values(), strict=True)]


def planned_csv(instance: Instance) -> bytes:
    """The file's own schedule, as `check_schedule` takes it."""
    return to_csv([("task", "start", "end"), *((name, *span) for name, span in instance.planned.items())])


def trace_rows(result: Result) -> Rows:
    rows: Rows = [["lambda" if field == "lam" else field for field in TraceRow._fields]]
    for step in result.trace:
        rows.append([value if math.isfinite(value) else "" for value in step])
    return rows


def task_rows(instance: ResourceInstance) -> Rows:
    """The task table that `read` takes."""
    resources = instance.resources
    columns = _task_columns(instance) | _relation_columns(instance)
    blank = [""] * (len(columns) - 1)
    rows: Rows = [[*columns, *(resource.name for resource in resources)]]
    if any(resource.unit for resource in resources):
        rows.append(["unit", *blank, *(resource.unit for resource in resources)])
    for task, *cells in zip(instance.tasks, *columns.values(), strict=True):
        rows.append([*cells, *(task.demand.get(resource.name, 0) for resource in resources)])
    rows.append(["capacity", *blank, *(resource.capacity for resource in resources)])
    if instance.machines:
        rows.append(["machines", instance.machines])
    return rows


def _task_columns(instance: ResourceInstance) -> _Columns:
    tasks = instance.tasks
    columns: _Columns = {"task": instance.names, instance.titled("duration"): [task.duration for task in tasks]}
    if instance.has_dates:
        columns[instance.titled("release")] = [task.release for task in tasks]
        columns[instance.titled("delivery")] = [task.delivery for task in tasks]
    if instance.deadlines:
        columns[instance.titled("deadline")] = [instance.deadlines.get(name, "") for name in instance.names]
    if any(instance.groups):
        columns["group"] = instance.groups
    if instance.unbroken:
        columns["preemptible"] = ["yes" if task.preemptible else "no" for task in tasks]
    return columns


def _relation_columns(instance: ResourceInstance) -> _Columns:
    """Pairs go by names, unless a lag after one or a list of them could be misread."""
    used = [relation for relation in instance.relations if relation.pairs(instance)]
    if not used:
        return {}
    columns: _Columns = {}
    if instance.lags or not all(map(_PLAIN_NAME.fullmatch, instance.names)):
        columns["id"] = range(1, len(instance.names) + 1)
    label_of = dict(zip(instance.names, map(str, columns.get("id", instance.names)), strict=True))
    for relation in used:
        firsts: dict[str, list[str]] = {name: [] for name in instance.names}
        for link in relation.pairs(instance):
            firsts[link.second].append(written(label_of[link.first], link, instance.unit))
        columns[relation.roles[0]] = [listed(labels) for labels in firsts.values()]
    return columns


def to_csv(rows: Iterable[Iterable[object]], *, marked: bool = True) -> bytes:
    """`marked` adds the byte-order mark by which Excel knows UTF-8."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_inert, row) for row in rows)
    return text.getvalue().encode("utf-8-sig" if marked else "utf-8")


def _inert(cell: object) -> object:
    is_like_formula = isinstance(cell, str) and cell.lstrip("' ").startswith(FORMULA_STARTS)
    return f"'{cell}" if is_like_formula else cell


def schedule_workbook(result: Result) -> bytes:
    prices: Rows = [(result.instance.terms.item, "price"), *result.prices.items()]
    sheets = {"Schedule": schedule_rows(result), "Summary": _summary_rows(result), "Prices": prices}
    if isinstance(result.instance, ResourceInstance):
        sheets["Tasks"] = task_rows(result.instance)
    return _to_xlsx(sheets)


def _summary_rows(result: Result) -> Rows:
    instance = result.instance
    rows: Rows = [
        ("instance", instance.name),
        (instance.objective_name, result.objective),
        ("lower bound", result.lower_bound),
    ]
    if instance.unit:
        rows.append(("time unit", instance.unit))
    if result.lateness is not None:
        rows.append(("lateness", result.lateness))
    rows += [("status", result.status), ("preemptions", result.preemptions), ("method", result.method)]
    if result.rule:
        rows.append(("rule", result.rule))
    rows += [("notice", notice) for notice in instance.notices]
    return rows


def _to_xlsx(sheets: dict[str, Rows]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    workbook = openpyxl.Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        sheet.column_dimensions["A"].width = 28
        sheet.freeze_panes = "A2"
        for number, row in enumerate(rows):
            cells = []
            for value in row:
                cell = WriteOnlyCell(sheet, escaped(value) if isinstance(value, str) else value)  # type: ignore[arg-type]
                if isinstance(value, str):
                    cell.data_type = "s"  # also if it starts like a formula
                if number == 0:
                    cell.font = Font(bold=True)
                cells.append(cell)
            sheet.append(cells)
    file = io.BytesIO()
    workbook.save(file)
    return file.getvalue()
