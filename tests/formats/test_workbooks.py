"""What only workbooks have: hidden rows, merged and stray cells, formats, and escapes in text."""

import datetime as dt
import io
import tracemalloc
from zipfile import ZipFile

import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz import InputError, Resource, ResourceInstance, Task
from rcsviz.formats.saved.spreadsheets import schedule_workbook
from rcsviz.formats.tables.workbooks import from_workbook
from tests.formats import styles
from tests.support import needs_cases

PLAN = [["task", "duration", "CPU"], ["A", 2, 1], ["B", 3, 1], ["capacity", "", 1]]
EXPECTED = ResourceInstance([Task("A", 2, {"CPU": 1}), Task("B", 3, {"CPU": 1})], [Resource("CPU", 1)])


@pytest.mark.parametrize("kind", styles.WORKBOOKS)
def test_hidden_rows_merged_cells_times_and_sixths(kind):
    rows = [
        ["task", "duration", "crew"],
        ["a", 1.5 * styles.HOUR, 0.166666666666667],
        ["b", 27 * styles.HOUR, ""],
        ["old", 99 * styles.HOUR, 1],
        ["c", 2 * styles.HOUR, 2 / 3],
        ["capacity", "", 1],
    ]
    data = styles.WORKBOOKS[kind](rows, hidden=[4], merged=[(2, 3, 3)])
    instance = rcsviz.read(data)
    assert [(task.name, task.duration) for task in instance.tasks] == [("a", 1.5), ("b", 27), ("c", 2)]
    assert instance.tasks[1].demand["crew"] == pytest.approx(1 / 6)
    assert rcsviz.solve(instance).objective == 27  # 1/6 + 1/6 + 2/3 fit
    assert "hidden" in " ".join(instance.notices)
    assert "old" in rcsviz.read(data, keep_rows=[4]).names


@pytest.mark.parametrize("kind", styles.WORKBOOKS)
@pytest.mark.parametrize("value", ["note", 7])
@pytest.mark.parametrize(
    ("row", "column", "name"),
    [(2, 5, "E2"), (9, 19, "S9"), (1, 256, "IV1"), (3, 256, "IV3"), (5_000, 2, "B5000"), (5_000, 256, "IV5000")],
)
def test_a_stray_cell_is_named_and_changes_nothing(kind, value, row, column, name):
    instance = rcsviz.read(styles.WORKBOOKS[kind](PLAN, stray=(row, column, value)))
    assert instance == EXPECTED
    assert [notice.rpartition(": ")[2] for notice in instance.notices] == [f"{name}."]


def test_tasks_far_below_the_others_are_still_tasks():
    assert rcsviz.read(styles.as_xlsx([*PLAN, *[[]] * 500, ["C", 1, 1]])).names == ("A", "B", "C")


@pytest.mark.parametrize("kind", ["xlsx", "ods"])
def test_memory_follows_the_cells_and_not_the_farthest_one(kind):
    data = styles.WORKBOOKS[kind](PLAN, stray=(1_048_576, 16_384, "note"), sheets=12)
    tracemalloc.start()
    instance = rcsviz.read(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert instance == EXPECTED
    assert peak < 5_000_000


@needs_cases
def test_the_shared_far_cell():
    assert rcsviz.solve(rcsviz.read(FOLDER / "faults" / "far_cell.xlsx")).objective == 5


@pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904])
@pytest.mark.parametrize(
    ("value", "shown_as", "cell"),
    [
        (dt.date(2026, 3, 2), "yyyy-mm-dd", "2026-03-02"),
        (dt.datetime(2026, 3, 2, 8, 30), "m/d/yy h:mm", "2026-03-02 08:30:00"),
        (0.0625, "h:mm", "1:30:00"),
        (3, "h:mm", "72:00:00"),
        (400, "[h]:mm", "9600:00:00"),
        (1.5, '0.0 "days"', 1.5),
        (1.5, "0.0\\h;[Red]0.0", 1.5),
        (True, "General", "True"),
        ("#N/A", "General", "#N/A"),
    ],
)
def test_the_format_tells_dates_and_times_from_numbers(epoch, value, shown_as, cell):
    book = openpyxl.Workbook()
    book.epoch = epoch
    book.active.cell(1, 1, value).number_format = shown_as
    assert from_workbook(styles.saved(book), None)["Sheet"].rows[0].cells == [cell]


def test_shared_strings_with_fonts_and_reading_aids():
    """As Excel writes them. Cells may also do without their references."""
    strings = "<si><r><t>Po</t></r><r><rPr><b/></rPr><t>ur_x000D_</t></r><rPh><t>aid</t></rPh></si><si><t>b</t></si>"
    cells = '<c t="s"><v>1</v></c><c t="s"><v>0</v></c><c t="str"><f>A1</f><v>b</v></c><c><f>1+1</f><v>2</v></c>'
    parts = {
        "xl/workbook.xml": '<workbook xmlns:r="r"><sheets><sheet name="Plan" r:id="1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="1" Target="/xl/1.xml"/></Relationships>',
        "xl/sharedStrings.xml": f"<sst>{strings}</sst>",
        "xl/1.xml": f"<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>",
    }
    file = io.BytesIO()
    with ZipFile(file, "w") as archive:
        for name, xml in parts.items():
            archive.writestr(name, xml)
    assert from_workbook(file.getvalue(), None)["Plan"].rows[0].cells == ["b", "Pour", "b", 2]


def test_names_that_look_like_escapes_come_back():
    names = ["_x0041_", "A", "_x005F_", "_x005f_x0041_", "a_x0041_x0042_b", "_xD800_", "_x41_"]
    tasks = [Task(name, 1, {"_x0052_": 1}, group="_x0047_") for name in names]
    instance = ResourceInstance(tasks, [Resource("_x0052_", 9)])
    assert rcsviz.read(schedule_workbook(rcsviz.solve(instance))) == instance


def test_an_empty_template_gives_way_to_a_sheet_with_tasks():
    book = openpyxl.Workbook()
    book.active.append(PLAN[0])
    with pytest.raises(InputError, match="no tasks"):
        rcsviz.read(styles.saved(book))
    sheet = book.create_sheet()
    for row in PLAN:
        sheet.append(row)
    assert rcsviz.read(styles.saved(book)) == EXPECTED
