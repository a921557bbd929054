"""Writes a plan as people keep theirs. Each seed chooses its own mixture of habits."""

import csv
import datetime as dt
import io
import random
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
    return [
        Job(
            f"{draw.choice(['Dig', 'Pour slab', 'Fit roof'])} {k}",
            15 * draw.randint(1, 130),
            30 * draw.randint(0, 4),
            draw.randint(k == 0, 3),
            256 * draw.randint(1, 24),
        )
        for k in range(draw.randint(4, 9))
    ]


# Each gives what is added to the column's title, and how a number of minutes is written.
TIMES = [
    (" (min)", lambda m: m),
    (" [h]", lambda m: m / 60),
    ("_s", lambda m: 60 * m),
    (" in hours", lambda m: m / 60),
    ("", lambda m: f"{m // 60}:{m % 60:02}"),
    ("", lambda m: f"{m // 60:02}:{m % 60:02}:00"),
    ("", lambda m: f"{m // 1440}-{m // 60 % 24:02}:{m % 60:02}:00"),
    ("", lambda m: f"{m // 60}h {m % 60}min"),
    ("", lambda m: f"{m / 60:g} hours" if m % 30 == 0 else f"{m} min"),
    ("", lambda m: f"PT{m // 60}H{m % 60}M"),
]
MEMORY = [
    (" (GB)", lambda m: m / 1024),
    ("", lambda m: f"{m // 1024}G" if m % 1024 == 0 else f"{m}M"),
    ("", lambda m: f"{m} MiB"),
    ("", lambda m: f"{m}Mn"),
]


def table_for(seed):
    """The jobs, and the rows that stand for them, with 3 for the crew and 8 GB."""
    draw = random.Random(seed)
    jobs, (time_title, time), (release_title, release) = jobs_for(draw), draw.choice(TIMES), draw.choice(TIMES)
    (memory_title, memory), none = draw.choice(MEMORY), draw.choice([0, "-", ""])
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

    body, half = [[columns[title](job) for title in titles] for job in jobs], len(jobs) // 2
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
        body = [["  " * (habit == "indents") + row[0], *row[1:]] for row in body]
        body = [summed("Ground", jobs[:half]), *body[:half], summed("Upstairs", jobs[half:]), *body[half:]]
    elif habit == "headings":
        body = [["Ground", *blank[1:]], *body[:half], ["Upstairs", *blank[1:]], *body[half:]]
    body.append([draw.choice(["capacity", "Available"]), "", "", 3, memory(8192), *blank[5:]])
    if time_title == " [h]" and draw.random() < 0.5:
        titles[1], body = "Duration", [["", "h", *blank[2:]], *body]
    return jobs, [titles, *body]


def as_csv(rows, mark=","):
    text = io.StringIO()
    local = [[str(cell).replace(".", ",") if mark == ";" else cell for cell in row] for row in rows]
    csv.writer(text, delimiter=mark).writerows(local)
    return text.getvalue().encode()


def as_aligned(rows):
    widths = [max(len(str(row[k])) for row in rows) for k in range(len(rows[0]))]
    return "\n".join(
        "  ".join(str(cell).ljust(width) for cell, width in zip(row, widths, strict=True)) for row in rows
    ).encode()


def as_xlsx(rows, hidden=(), merged=()):
    """Rows count from 1. A merged range is (first row, last row, column)."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([None if cell == "" else cell for cell in row])
    for row in hidden:
        book.active.row_dimensions[row].hidden = True
    for top, bottom, column in merged:
        book.active.merge_cells(None, top, column, bottom, column)
    book.save(file)
    return file.getvalue()


def as_xls(rows, hidden=(), merged=()):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Plan", cell_overwrite_ok=True)
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            if isinstance(cell, dt.timedelta):
                sheet.write(r, c, cell / dt.timedelta(days=1), xlwt.easyxf(num_format_str="[h]:mm"))
            else:
                sheet.write(r, c, cell)
        sheet.row(r).hidden = r + 1 in hidden
    for top, bottom, column in merged:
        sheet.merge(top - 1, bottom - 1, column - 1, column - 1)
    book.save(file)
    return file.getvalue()


def as_ods(rows, hidden=(), merged=()):
    spans = {(top, column): bottom - top + 1 for top, bottom, column in merged}

    def cell_xml(cell, at):
        value = f' o:value="{cell}"' if isinstance(cell, int | float) else ""
        value = f' o:time-value="PT{cell / HOUR}H00M00S"' if isinstance(cell, dt.timedelta) else value
        text = f"<x:p>{escape(str(cell))}</x:p>"
        return f'<t:table-cell t:number-rows-spanned="{spans.get(at, 1)}"{value}>{text}</t:table-cell>'

    body = "".join(
        f'<t:table-row t:visibility="{"filter" if r in hidden else "visible"}">'
        + "".join(cell_xml(cell, (r, c)) for c, cell in enumerate(row, 1))
        + '<t:table-cell t:number-columns-repeated="16000"/></t:table-row>'
        for r, row in enumerate(rows, 1)
    )
    rest = '<t:table-row t:number-rows-repeated="1000000"><t:table-cell/></t:table-row>'
    spaces = " ".join(
        f'xmlns:{k}="urn:oasis:names:tc:opendocument:xmlns:{v}:1.0"'
        for k, v in (("o", "office"), ("t", "table"), ("x", "text"))
    )
    file = io.BytesIO()
    with ZipFile(file, "w") as archive:
        table = f'<o:spreadsheet><t:table t:name="Plan">{body}{rest}</t:table></o:spreadsheet>'
        archive.writestr(
            "content.xml",
            f"<o:document-content {spaces}><o:body>{table}</o:body></o:document-content>",
        )
    return file.getvalue()


WORKBOOKS = {"xlsx": as_xlsx, "xls": as_xls, "ods": as_ods}
WRITERS = {"csv": as_csv, "semicolons": lambda rows: as_csv(rows, ";"), "aligned": as_aligned, **WORKBOOKS}
