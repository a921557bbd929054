"""Tables in any encoding and layout, their errors and questions, and their exports."""

import gzip
import io
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz import InputError, Resource, ResourceInstance, Task
from rcsviz.formats import questions
from rcsviz.formats.saved import spreadsheets as sheets
from tests.formats.styles import saved
from tests.support import assert_sound, needs_cases

CLEAN = "task,duration,RAM\nRösten,1.5,1200\nNA,2,0\n007,3,15000\ncapacity,,16000\n"
EXPECTED = ResourceInstance(
    [Task("Rösten", 1.5, {"RAM": 1200}), Task("NA", 2), Task("007", 3, {"RAM": 15000})], [Resource("RAM", 16000)]
)


def workbook(*pages):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in pages:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    return saved(book)


ROWS = [
    ["Task", "Duration", "RAM"],
    ["Rösten", 1.5, 1200],
    ["NA", "2", None],
    ["007", 3, 15000],
    ["Capacity", None, 16000],
]
ORDINARY = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "Windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode()),
    "tabs": CLEAN.replace(",", "\t").encode(),
    "decomposed accents": CLEAN.replace("ö", "o\u0308").encode(),
    "German": (
        "Plan, Zeit: März;;\n;;\n Aufgabe ;Dauer (h);RAM\nRösten;1,5;1.200\nNA;2;\n\n007;3;15.000\nKapazität;;16 000\n"
    ).encode(),
    "thousands": 'Job,Run time,RAM\nRösten,1.5,"1,200"\nNA,2,0\n007,3,"15,000"\nCAPACITY,,"16,000"'.encode(),
    "index": ",name,duration,RAM\n0,Rösten,1.5,1200\n1,NA,2,0\n2,007,3,15000\n3,capacity,,16000".encode(),
    "id and notes": (
        "id,name,RAM,duration,why\n7,Rösten,1200,1.5,me\n8,NA,0,2,\n9,007,15000,3,you\n,capacity,16000,,n/a"
    ).encode(),
    "a sum": CLEAN.replace("capacity", "Total,6.5,16200\ncapacity").encode(),
    "sep line": ("sep=|\n" + CLEAN.replace(",", "|")).encode(),
    "Markdown": (
        "```\n| task | duration | RAM |\n|---|---|---|\n"
        "| Rösten | 1.5 | 1200 |\n| NA | 2 | |\n| 007 | 3 | 15000 |\n| capacity | | 16000 |\n```"
    ).encode(),
    "workbook": workbook([["Notes"], ["none"]], [["A plan"], [], *ROWS]),
}


@pytest.mark.parametrize("form", ORDINARY)
def test_ordinary_files_read_like_clean_ones(form):
    assert rcsviz.read(ORDINARY[form]) == replace(EXPECTED, time_unit="h" if form == "German" else None)
    assert rcsviz.read(CLEAN.encode()) == EXPECTED


def test_another_script_in_its_code_page():
    instance = rcsviz.read("task,duration\nСборка корпуса,1\nПроверка качества,2\n".encode("cp1251"))
    assert instance.names == ("Сборка корпуса", "Проверка качества")
    assert "cp1251" in instance.notices[0]


def test_data_frames():
    frame = pd.DataFrame({"duration": [1.5, 2, 3], "RAM": [1200, np.nan, 15000]}, index=["Rösten", "NA", "007"])
    assert rcsviz.read(frame, capacities={"ram": 16000}) == EXPECTED
    assert rcsviz.read(pd.DataFrame({"task": ["a"], "duration": np.float32([0.1])})).tasks[0].duration == 0.1


def test_data_frames_with_several_levels():
    index = pd.MultiIndex.from_tuples([("house", "paint"), ("shed", "paint")])
    frame = pd.DataFrame({("duration", ""): [1, 2], ("crew", "day"): [1, 1]}, index=index)
    instance = rcsviz.read(frame, capacities={"crew day": 1})
    assert (len(set(instance.names)), rcsviz.solve(instance).objective) == (2, 3)


def test_a_capacity_makes_a_resource_of_any_column():
    assert rcsviz.read(b"job,duration,node\na,1,2\ncapacity,,4").resources == (Resource("node", 4),)


def test_tables_of_other_kinds():
    assert rcsviz.read(b"task,1,2\na,4,2.5\nb,,1", processors=2).modes == ({1: 4, 2: 2.5}, {2: 1})
    assert rcsviz.read(b"job,time,n\na,4,3", processors=4, columns={"n": "processors"}).modes == ({3: 4},)
    assert rcsviz.read(b"vertex,x,y,radius\na,0,-1,1\nb,0,1,1\nc,9,9,1").pairs.tolist() == [[0, 1]]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("task,duration\na,1\nb,2o", "Row 3, column 'duration': '2o'"),
        ("task,duration\na,NaN", "Row 2.*'NaN'"),
        ("task,duration\na,inf", "'inf' is not a number"),
        ("task,duration,r\na,1,-2\ncapacity,,3", "column 'r': '-2' is negative"),
        ("task,duration\na,", "Row 2.*empty"),
        ("task,duration\na,1\n\na,2", "Rows 2 and 4 both name 'a'"),
        ("task,duration\na,1,5", "Row 2 has 3 cells"),
        ("task,duration,r\nbig,1,40\ncapacity,,16", "Row 2.*'big' needs 40 of 'r'.*16"),
        ("task,duration,r,r\na,1,1,1\ncapacity,,1,1", "both 'r'"),
        ("task,duration,Duration\na,1,2", "could be the duration"),
        ('task,duration\na,"1,200"', "could mean 1.2 or 1200"),
        ("task;duration\na;1.200", "could mean 1.2 or 1200"),
        ("task,duration,r\na,1,1\ncapacity,4", "Leave that cell empty"),
        ("task,1,two\na,4,2", "'two' holds numbers"),
        ("task,duration\nÄä Öö,1\n".encode() + b"\xff,1", "Line 3.*stray byte"),
        (workbook([["task", "duration", "r"], ["a", 1, "=B2+1"], ["capacity", None, 3]]), "formula .* no stored value"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors_name_the_place(data, message):
    with pytest.raises(InputError, match=message):
        rcsviz.read(data.encode() if isinstance(data, str) else data)


def test_questions_can_be_answered():
    data = b"Was,Wielange,Platz\nx,2,3\ny,1,1"
    with pytest.raises(questions.UnknownColumnsError, match="'Wielange' and 'Platz' could be"):
        rcsviz.read(data)
    with pytest.raises(questions.MissingCapacitiesError) as asked:
        rcsviz.read(data, columns={"Wielange": "duration", "Platz": "resource"})
    assert asked.value.largest_demands == {"Platz": 3}
    assert rcsviz.read(data, columns={"Wielange": "duration"}, capacities={"Platz": 3}).tasks[0] == Task(
        "x", 2, {"Platz": 3}
    )
    assert rcsviz.read(b"task;duration\na;1.200", decimal=",").tasks[0].duration == 1200
    with pytest.raises(InputError, match="unknown resource 'GPU'"):
        rcsviz.read(CLEAN.encode(), capacities={"GPU": 1})


def test_no_exported_cell_is_a_formula():
    names = ["=1+1", "+a", "-2", "@x", "'=quoted", "plain"]
    instance = ResourceInstance([Task(name, 1, {"=r": 1}) for name in names], [Resource("=r", 6)], name="=name")
    result = rcsviz.solve(instance)
    assert not any(
        line.startswith(("=", "+", "-", "@"))
        for line in sheets.to_csv(sheets.schedule_rows(result)).decode().splitlines()
    )
    book = openpyxl.load_workbook(io.BytesIO(sheets.schedule_workbook(result)))
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    assert {row[0] for row in book["Schedule"].iter_rows(min_row=2, values_only=True)} == set(names)
    again = rcsviz.read(sheets.to_csv(sheets.task_rows(instance)))
    assert (again.tasks, again.resources) == (instance.tasks, instance.resources)


@needs_cases
def test_awkward_files():
    lines = (FOLDER / "awkward" / "expected.tsv").read_text().splitlines()[1:]
    assert lines
    for name, expected, _ in (line.split("\t") for line in lines):
        if expected == "error":
            with pytest.raises(InputError, match="Row"):
                rcsviz.read(FOLDER / "awkward" / name)
        else:
            result = rcsviz.solve(rcsviz.read(FOLDER / "awkward" / name))
            assert_sound(result)
            assert result.objective == pytest.approx(float(expected), rel=1e-9)
