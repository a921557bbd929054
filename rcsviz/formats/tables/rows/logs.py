"""The rows of a job log that are no work of their own: steps, and jobs that never ran."""

import re
from collections.abc import Sequence

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, is_blank
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.moments import is_date
from rcsviz.formats.tables.rows.candidates import Rows
from rcsviz.formats.tables.table import Table, place
from rcsviz.model import InputError
from rcsviz.model.errors import quoted

_NO_TIME = re.compile(r"[0:.]+|-1(\.0*)?|Unknown")


def skip_steps(rows: Rows) -> None:
    rows.skip(steps_in(rows.table, rows.tasks), "a step of a job")


def skip_outside_range(rows: Rows) -> None:
    if rows.options.jobs:
        first, last = rows.options.job_range(len(rows.tasks))
        rows.skip(rows.tasks[: first - 1] + rows.tasks[last:], "outside the chosen range")


def skip_never_run(rows: Rows) -> None:
    timed = rows.table.having("duration") or rows.table.having("start", "end")
    idle = [row for row in rows.tasks if any(_is_no_time(row.at(column.index)) for column in timed)]
    rows.skip(idle, "a job without a run time")


def _is_no_time(cell: Cell) -> bool:
    return is_blank(cell) or (bool(_NO_TIME.fullmatch(str(cell))) and not is_date(cell))


def is_cut(cell: Cell) -> bool:
    """Without -P, sacct ends in a plus whatever is too long for its column."""
    return str(cell).endswith("+")


def steps_in(table: Table, rows: Sequence[Row]) -> list[Row]:
    """A step follows its job, and has the job's ID with a dot and its name. A long ID may be cut before the dot."""
    if not table.titled(*titles.LOG_IDS):
        return []
    log = _Log(table, rows)
    steps = []
    job: Row | None = None
    for row, following in zip(rows, [*rows[1:], None], strict=False):
        if log.is_step(row, job, following):
            steps.append(row)
        else:
            job = row
    return steps


class _Log:
    def __init__(self, table: Table, rows: Sequence[Row]) -> None:
        self._ids = table.titled(*titles.LOG_IDS)
        self._name = next(iter(table.titled("jobname")), None)
        self._of_steps = table.titled(*titles.LOG_STEPS_ONLY)
        self._of_jobs = [
            column for column in table.titled(*titles.LOG_JOBS_ONLY) if any(row.at(column.index) != "" for row in rows)
        ]

    def is_step(self, row: Row, job: Row | None, following: Row | None) -> bool:
        """`job` is the last one above the row."""
        for column in self._ids:
            cell = str(row.at(column.index))
            if "." in cell:
                return True
            if not is_cut(cell):
                return False
        if self._of_jobs:
            return all(row.at(column.index) == "" for column in self._of_jobs)
        if self._name_of(row) in titles.LOG_STEP_NAMES or any(row.at(column.index) != "" for column in self._of_steps):
            return True
        if job is None or (following and self._name_of(following) == "batch"):  # which is a job's first step
            return False
        return self._continues(row, job)

    def _continues(self, row: Row, job: Row) -> bool:
        column = self._ids[0]
        row_id, job_id = str(row.at(column.index)), str(job.at(column.index))
        if not job_id.startswith(row_id.removesuffix("+")):
            return False
        if not is_cut(job_id):
            return True
        if self._name is None:
            raise InputError(
                f"{place(row, column)}: {quoted(row_id)} is cut, so it could be a job or a step of the one above. "
                "Run sacct with -P, which cuts nothing."
            )
        return self._name_of(row) != self._name_of(job)  # the jobs of an array share one

    def _name_of(self, row: Row) -> Cell:
        return row.at(self._name.index) if self._name else ""
