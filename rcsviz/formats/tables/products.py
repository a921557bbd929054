"""What the exports of Slurm, Nextflow and issue trackers mean beyond their titles."""

import re
from collections import Counter
from dataclasses import replace

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank, is_number
from rcsviz.formats.tables.grid import Grid, Row
from rcsviz.formats.tables.rows.logs import is_cut
from rcsviz.formats.tables.table import Column, Table
from rcsviz.formats.text import first_few
from rcsviz.model import InputError, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural

_ROWS_SEARCHED = 30
_TRES_LISTS = ("alloctres", "reqtres")
_TRES_SHARED = re.compile(r"cpu|mem|node|(gres|license|bb)/.+")  # unlike billing and energy
_NEXTFLOW_MARKS = {"hash", "nativeid", "peakrss", "peakvmem", "rchar", "workdir", "process"}
_NEXTFLOW_ROLES = {
    "name": "task", "task_id": "id", "realtime": "duration", "process": "group", "submit": "submit",
    "cpus": "resource", "memory": "resource", "%cpu": "resource", "peak_rss": "resource", "rss": "resource",
}  # fmt: skip
# By a title that gives the tracker away, the unit of its estimates: Jira, GitLab, Azure DevOps.
_TRACKER_UNITS = {"issuekey": "s", "issueid": "s", "workitemtype": "h"}
_ESTIMATES = ("original estimate", "time estimate", "remaining estimate", "remaining work")
_BLOCKING = {"inward issue link (blocks)": "predecessors", "outward issue link (blocks)": "successors"}


def with_tres_columns(grid: Grid) -> Grid:
    """sacct lists what a job holds in one cell, as 'cpu=8,gres/gpu=1'. Each of those gets a column."""
    for title in _TRES_LISTS:
        for place, header in enumerate(grid.rows[:_ROWS_SEARCHED]):
            keys = list(map(titles.key, header.cells))
            if title in keys and titles.LOG_IDS.intersection(keys):
                return replace(grid, rows=[*grid.rows[:place], *_spread(grid.rows[place:], keys.index(title))])
    return grid


def _spread(rows: list[Row], index: int) -> list[Row]:
    header, *body = rows
    if cut := next((row for row in body if is_cut(row.at(index))), None):
        if titles.LOG_RESOURCES.intersection(map(titles.key, header.cells)):
            return rows
        raise InputError(f"Row {cut.number}: {quoted(cut.at(index))} is cut. Run sacct with -P, which cuts nothing.")
    held = [dict(re.findall("([^,=]+)=([^,=]+)", str(row.at(index)))) for row in body]
    names = [name for name in dict.fromkeys(name for job in held for name in job) if _TRES_SHARED.fullmatch(name)]
    limits.require_at_most(len(names) * len(body), limits.DEMANDS, "demands (jobs × resources)")

    def widened(row: Row, cells: list[Cell]) -> Row:
        if len(row.cells) <= index:
            return row
        if row.cells == header.cells:  # also where it comes again
            cells = list(names)
        wide = [*row.cells[: index + 1], *cells, *row.cells[index + 1 :]]
        return row._replace(cells=wide).up_to(len(wide))

    jobs = zip(rows, [{}, *held], strict=True)
    return [widened(row, [job.get(name, "") for name in names]) for row, job in jobs]


def apply_conventions(table: Table) -> None:
    """Set the roles and units that a product's export is known to have. What the user assigned stays."""
    keys = {titles.key(column.title) for column in table.columns}
    if "realtime" in keys and keys & _NEXTFLOW_MARKS:
        _as_nextflow_trace(table)
    elif table.is_log:
        _as_slurm_log(table)
    elif tracker := next((key for key in _TRACKER_UNITS if key in keys), None):
        _as_tracker_export(table, _TRACKER_UNITS[tracker])


def _give(table: Table, column: Column, role: str) -> None:
    """The column takes the role from any other that has it by a guess."""
    rivals = [] if role in ("resource", "ignore", *titles.LINKED) else table.having(role)
    if column.assigned or any(rival.assigned for rival in rivals):
        return
    for rival in rivals:
        rival.role = "ignore"
    column.role = role


def _as_slurm_log(table: Table) -> None:
    if table.titled(*_TRES_LISTS):
        for column in table.columns:
            if _TRES_SHARED.fullmatch(column.title):
                _give(table, column, "resource")
    for column in table.titled(*titles.LOG_IDS)[:1]:
        _number_runs(table, column)


def _number_runs(table: Table, ids: Column) -> None:
    """A job that was requeued has a row for each run, and each run took its share of the cluster."""
    cells = (row.at(ids.index) for row in table.rows)
    counts = Counter(cell for cell in cells if re.fullmatch("[0-9_]+", str(cell)))
    repeated = [job for job, count in counts.items() if count > 1]
    if not repeated:
        return
    seen: Counter[Cell] = Counter()

    def numbered(job: Cell) -> Cell:
        seen[job] += 1
        return f"{job} run {seen[job]}" if counts[job] > 1 else job

    table.rewrite(ids, numbered)
    table.notices.append(
        f"{plural(len(repeated), 'job')} ran more than once ({first_few(map(str, repeated), 5)}), as after a requeue. "
        "Each run is a task."
    )


def _as_nextflow_trace(table: Table) -> None:
    table.is_log = True
    for column in table.columns:
        _give(table, column, "ignore")
    for column in table.columns:
        _give(table, column, _NEXTFLOW_ROLES.get(column.title.casefold(), "ignore"))
    realtime = table.titled("realtime")[0]
    if not table.having("task"):
        for column in table.having("id"):
            _give(table, column, "task")
    times = [row.at(realtime.index) for row in table.rows]
    is_raw = all(is_blank(cell) or is_number(cell) for cell in times)
    if is_raw and not realtime.unit:
        for column in table.titled("realtime", "submit"):
            table.rewrite(column, lambda cell: f"{cell}ms" if is_number(cell) else cell)
    if realtime.role == "duration":
        table.notices.append(
            "A task's work is its 'realtime', without its wait in the queue. A trace does not say which tasks wait "
            "for which, so the real pipeline may need longer."
        )


def _as_tracker_export(table: Table, unit: str) -> None:
    by_title = {column.title.casefold(): column for column in table.columns}
    estimates = [by_title[title] for title in _ESTIMATES if title in by_title]
    filled = [column for column in estimates if any(_is_estimate(row.at(column.index)) for row in table.rows)]
    if not filled or any(column not in estimates for column in table.titled("duration")):
        return
    estimate = filled[0]
    _give(table, estimate, "duration")
    if estimate.role != "duration":
        return
    for column in [*estimates, *table.titled("timespent", "workratio", "completedwork", "parent", "parentid")]:
        if column.role == "resource":
            _give(table, column, "ignore")
    if not estimate.unit and any(is_number(row.at(estimate.index)) for row in table.rows):
        estimate.unit = unit
        table.notices.append(
            f"The tracker exports {quoted(estimate.title)} in {unit}. "
            f"For another unit, pass --column {quoted(estimate.title + '=duration:d')}."
        )
    table.rewrite(estimate, lambda cell: "n/a" if cell == "" else cell)
    _keep_blocking_links(table)


def _is_estimate(cell: Cell) -> bool:
    return not is_blank(cell) and str(cell) != "0"


def _keep_blocking_links(table: Table) -> None:
    """Jira has a column for each link of each kind. Only 'blocks' is an order, and it may lead out of the export."""
    columns = [column for column in table.columns if "issue link" in column.title.casefold()]
    issues = next(iter(table.titled("issuekey")), None)
    if not columns or issues is None:
        return
    _give(table, issues, "id")
    known = {"", *(row.at(issues.index) for row in table.rows)}
    outside: set[Cell] = set()
    for column in columns:
        _give(table, column, _BLOCKING.get(column.title.casefold(), "ignore"))
        if column.role in titles.LINKED:
            outside.update({row.at(column.index) for row in table.rows} - known)
            table.rewrite(column, lambda cell: cell if cell in known else "")
    if outside:
        listed = first_few(sorted(map(quoted, outside)), 5)
        table.notices.append(f"Left out the links to {plural(len(outside), 'issue')} not in the export: {listed}.")
