"""Writes a plan as people keep theirs. Each seed chooses its own mixture of habits."""

import csv
import datetime as dt
import io
import random
from itertools import pairwise
from typing import NamedTuple
from xml.sax.saxutils import escape
from zipfile import ZipFile

import openpyxl
import xlwt

HOUR = dt.timedelta(hours=1)


class Job(NamedTuple):
    name: str
    minutes: int
    release: int
    crew: int
    megabytes: int


def jobs_for(draw):
    jobs = []
    for number in range(draw.randint(4, 9)):
        name = f"{draw.choice(['Dig', 'Pour slab', 'Fit roof'])} {number}"
        minutes = 15 * draw.randint(1, 130)
        release = 30 * draw.randint(0, 4)
        crew = draw.randint(0 if jobs else 1, 3)  # so that the column is never empty
        jobs.append(Job(name, minutes, release, crew, megabytes=256 * draw.randint(1, 24)))
    return jobs


# Each gives what is added to the column's title, and how a number of minutes is written.
TIMES = [
    (" (min)", lambda minutes: minutes),
    (" [h]", lambda minutes: minutes / 60),
    ("_s", lambda minutes: 60 * minutes),
    (" in hours", lambda minutes: minutes / 60),
    ("", lambda minutes: f"{minutes // 60}:{minutes % 60:02}"),
    ("", lambda minutes: f"{minutes // 60:02}:{minutes % 60:02}:00"),
    ("", lambda minutes: f"{minutes // 1440}-{minutes // 60 % 24:02}:{minutes % 60:02}:00"),
    ("", lambda minutes: f"{minutes // 60}h {minutes % 60}min"),
    ("", lambda minutes: f"{minutes / 60:g} hours" if minutes % 30 == 0 else f"{minutes} min"),
    ("", lambda minutes: f"PT{minutes // 60}H{minutes % 60}M"),
]
# The same for a number of megabytes.
MEMORY = [
    (" (GB)", lambda size: size / 1024),
    ("", lambda size: f"{size // 1024}G" if size % 1024 == 0 else f"{size}M"),
    ("", lambda size: f"{size} MiB"),
    ("", lambda size: f"{size}Mn"),
]


def table_for(seed):
    """The jobs, and the rows that stand for them, with 3 for the crew and 8 GB."""
    draw = random.Random(seed)
    jobs = jobs_for(draw)
    time_title, time = draw.choice(TIMES)
    release_title, release = draw.choice(TIMES)
    memory_title, memory = draw.choice(MEMORY)
    none = draw.choice([0, "-", ""])
    columns = {
        draw.choice(["Task", "Name", "Activity"]): lambda job: job.name,
        "Duration" + time_title: lambda job: time(job.minutes),
        "release" + release_title: lambda job: release(job.release),
        "Crew": lambda job: job.crew or none,
        "Memory" + memory_title: lambda job: memory(job.megabytes),
        "Planned on": lambda job: f"2026-03-{1 + job.crew:02}",
        "Owner": lambda job: "Team" + "AB"[job.crew % 2],
    }
    titles = list(columns)[: draw.randint(5, 7)]
    blank = [""] * len(titles)

    def summed(label, members):
        return [label, time(sum(job.minutes for job in members)), *blank[2:]]

    body = [[columns[title](job) for title in titles] for job in jobs]
    half = len(jobs) // 2
    habit = draw.choice(["none", "total", "unnamed", "subtotals", "phases", "headings", "indents"])
    if habit in ("total", "unnamed"):
        body.append(summed("Total hours" if habit == "total" else "", jobs))
    elif habit == "subtotals":
        body = [
            *body[:half],
            summed("Subtotal", jobs[:half]),
            *body[half:],
            summed("Roof subtotal", jobs[half:]),
            summed("Grand total", jobs),
        ]
    elif habit in ("phases", "indents"):
        if habit == "indents":
            body = [[f"  {name}", *cells] for name, *cells in body]
        body = [summed("Ground", jobs[:half]), *body[:half], summed("Upstairs", jobs[half:]), *body[half:]]
    elif habit == "headings":
        body = [["Ground", *blank[1:]], *body[:half], ["Upstairs", *blank[1:]], *body[half:]]
    body.append([draw.choice(["capacity", "Available"]), "", "", 3, memory(8192), *blank[5:]])
    if time_title == " [h]" and draw.random() < 0.5:
        titles[1] = "Duration"
        body.insert(0, ["", "h", *blank[2:]])
    return jobs, [titles, *body]


def as_csv(rows, mark=","):
    text = io.StringIO()
    local = [[str(cell).replace(".", ",") if mark == ";" else cell for cell in row] for row in rows]
    csv.writer(text, delimiter=mark).writerows(local)
    return text.getvalue().encode()


def as_aligned(rows):
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(str(cell).ljust(width) for cell, width in zip(row, widths, strict=True)) for row in rows
    ).encode()


def as_xlsx(rows, hidden=(), merged=(), stray=None, sheets=1):
    """Rows and columns count from 1. A merged range is (top, bottom, column), and a stray (row, column, value)."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for _ in range(sheets):
        sheet = book.create_sheet()
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
        for number in hidden:
            sheet.row_dimensions[number].hidden = True
        for top, bottom, column in merged:
            sheet.merge_cells(None, top, column, bottom, column)
        if stray:
            sheet.cell(*stray)
    return saved(book)


def as_xls(rows, hidden=(), merged=(), stray=None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Plan", cell_overwrite_ok=True)
    for index, row in enumerate(rows):
        for column, cell in enumerate(row):
            if isinstance(cell, dt.timedelta):
                sheet.write(index, column, cell / dt.timedelta(days=1), xlwt.easyxf(num_format_str="[h]:mm"))
            else:
                sheet.write(index, column, cell)
        sheet.row(index).hidden = index + 1 in hidden
    for top, bottom, column in merged:
        sheet.merge(top - 1, bottom - 1, column - 1, column - 1)
    if stray:
        number, column, value = stray
        sheet.write(number - 1, column - 1, value)
    return saved(book)


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def as_ods(rows, hidden=(), merged=(), stray=None, sheets=1):
    """Like LibreOffice, it writes the empty cells and rows too, once and with a count."""
    cells = {number: dict(enumerate(row, 1)) for number, row in enumerate(rows, 1)}
    if stray:
        number, column, value = stray
        cells.setdefault(number, {})[column] = value
    heights = {(top, column): bottom - top + 1 for top, bottom, column in merged}

    body = ""
    for previous_number, number in pairwise([0, *cells]):
        body += _empty_ods_rows(number - previous_number - 1)
        body += f'<t:table-row t:visibility="{"filter" if number in hidden else "visible"}">'
        for previous_column, column in pairwise([0, *cells[number]]):
            body += _empty_ods_cells(column - previous_column - 1)
            body += _ods_cell(cells[number][column], heights.get((number, column), 1))
        body += _empty_ods_cells(16_000) + "</t:table-row>"
    body += _empty_ods_rows(1_000_000)

    tables = "".join(f'<t:table t:name="Plan {number}">{body}</t:table>' for number in range(sheets))
    spaces = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for prefix, name in (("o", "office"), ("t", "table"), ("x", "text"))
    )
    content = f"<o:body><o:spreadsheet>{tables}</o:spreadsheet></o:body>"
    file = io.BytesIO()
    with ZipFile(file, "w") as archive:
        archive.writestr("content.xml", f"<o:document-content {spaces}>{content}</o:document-content>")
    return file.getvalue()


def _ods_cell(cell, height):
    value = ""
    if isinstance(cell, dt.timedelta):
        value = f'o:time-value="PT{cell / HOUR}H00M00S"'
    elif not isinstance(cell, str):
        value = f'o:value="{cell}"'
    return f'<t:table-cell t:number-rows-spanned="{height}" {value}><x:p>{escape(str(cell))}</x:p></t:table-cell>'


def _empty_ods_cells(count):
    return f'<t:table-cell t:number-columns-repeated="{count}"/>' if count else ""


def _empty_ods_rows(count):
    return f'<t:table-row t:number-rows-repeated="{count}"><t:table-cell/></t:table-row>' if count else ""


WORKBOOKS = {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}
WRITERS = {"csv": as_csv, "semicolons": lambda rows: as_csv(rows, ";"), "aligned": as_aligned, **WORKBOOKS}
