"""Tells a table's tasks from its other rows, in steps that each take away one kind.

What holds after every step:

- Each row under the header is either in `rows.tasks` or in `table.skipped`, with the reason. Tasks keep their order.
- A row that is skipped on a guess is in `table.optional`. A notice lists it, and `keep_rows` makes a task of it.
- A cell that cannot be read is no reason to skip its row. It gets its error once the tasks are read.
- No row is compared with all the others, as there may be far more of them than the limit on tasks allows.

The order matters: a step sees only what the earlier ones left, so a total need not count hidden rows or summaries.
"""

import re
from collections import defaultdict

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.tables.cell_numbers import NumberReader
from rcsviz.formats.tables.contents import starts_another_table
from rcsviz.formats.tables.grid import Grid, Row, cell_names
from rcsviz.formats.tables.rows import logs, marks, outline, sums
from rcsviz.formats.tables.rows.candidates import COMMENT, HEADER_AGAIN, MACHINES, OUTSIDE, Rows
from rcsviz.formats.tables.rows.supplies import Supplies
from rcsviz.formats.tables.table import Table
from rcsviz.formats.text import first_few
from rcsviz.model import InputError, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import plural

_MOST_PLAN_ROWS = 5 * limits.TASKS // 2  # leaves room for more headings and sums than tasks
_COMMENT = re.compile(r"#|\([0-9]+ rows?\)$")  # or the last line of a database's output


def sort_rows(table: Table, grid: Grid, numbers: NumberReader, options: ReadOptions) -> Rows:
    """Also fills in the table's `skipped`, `optional` and `capacities`."""
    rows = Rows(table, numbers, options)
    elsewhere = _skip_headers_and_comments(rows)
    _refuse_overlong_plan(rows, elsewhere | grid.hidden)
    Supplies(rows).take(elsewhere)
    rows.skip([row for row in rows.tasks if row.number in elsewhere], "part of another table")
    rows.skip([row for row in rows.tasks if row.number in grid.hidden], "hidden in the sheet")
    _keep_within_header(rows, grid.is_sheet)
    if table.is_log:
        sums.skip_last_total(rows)
        logs.skip_steps(rows)
        logs.skip_outside_range(rows)
        logs.skip_never_run(rows)
    elif not table.lists_vertices:
        marks.note_milestones(rows)
        outline.skip_summaries(rows)
        outline.skip_notes_and_headings(rows)
        sums.skip_named_sums(rows)
        sums.skip_unnamed_sums(rows)
        marks.skip_inactive(rows)
    rows.skip([row for row in rows.tasks if row.number in options.skip_rows], "left out as asked")
    _mention_skipped(table)
    return rows


def _skip_headers_and_comments(rows: Rows) -> set[int]:
    """Returns the numbers of the rows in other tables. One starts after a gap, and ends if the header comes again."""
    header = [column.title for column in rows.table.columns]
    elsewhere = set()
    is_elsewhere = False
    reasons = {}
    previous: Row | None = None
    for row in rows.tasks:
        follows_gap = previous is not None and row.number > previous.number + 1
        previous = row
        if _repeats(header, row):
            reasons[row.number] = HEADER_AGAIN
            is_elsewhere = False
            continue
        if follows_gap and starts_another_table(rows.table, row):
            is_elsewhere = True
        if len(row.cells) == 1 and _COMMENT.match(str(row.cells[0])):
            reasons[row.number] = COMMENT
        elif is_elsewhere:
            elsewhere.add(row.number)
    rows.remove(reasons)
    return elsewhere


def _repeats(header: list[str], row: Row) -> bool:
    agrees = all(cell == "" or str(cell) == title for cell, title in zip(row.cells, header, strict=False))
    return agrees and len(row.filled) >= min(2, len(header))


def _refuse_overlong_plan(rows: Rows, set_aside: set[int]) -> None:
    """Before the steps that take time. A log may be longer, since it has steps, and a range of it can be chosen."""
    count = sum(row.number not in set_aside for row in rows.tasks)
    if count > _MOST_PLAN_ROWS and not rows.table.is_log:
        raise InputError(f"The table has {count:,} rows, and the limit is {limits.TASKS:,} tasks. Save a part of it.")


def _keep_within_header(rows: Rows, is_sheet: bool) -> None:
    """Cells beside the table are notes. But in text, a task with too many has one that was split by mistake."""
    width = len(rows.table.columns)
    outside: list[tuple[int, int]] = []
    only_outside: dict[int, str] = {}
    for place, row in enumerate(rows.tasks):
        if len(row.cells) <= width:
            continue
        within = row.up_to(width)
        if not within.cells:
            only_outside[row.number] = OUTSIDE
        elif is_sheet:
            rows.tasks[place] = within
        else:
            raise InputError(
                f"Row {row.number} has {len(row.cells)} cells, but the header has {width}: "
                f"{quoted(row.cells[-1])} is in no column. Is a decimal comma or a name with a comma not in quotes?"
            )
        outside += [(row.number, column) for column in range(width, len(row.cells)) if row.cells[column] != ""]
    rows.remove(only_outside)
    if outside:
        rows.table.notices.append(f"Ignored {plural(len(outside), 'cell')} beside the table: {cell_names(outside)}.")


def _mention_skipped(table: Table) -> None:
    by_reason: defaultdict[str, list[int]] = defaultdict(list)
    for number in sorted(table.optional & table.skipped.keys()):
        by_reason[table.skipped[number]].append(number)
    by_reason.pop(MACHINES, None)  # it has a notice already
    for reason, numbers in by_reason.items():
        table.notices.append(f"Skipped {plural(len(numbers), 'row')} ({first_few(map(str, numbers), 5)}): {reason}.")
