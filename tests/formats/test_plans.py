"""Plans as people keep them: the shared cases in many spellings, and each kind of column, date and row."""

import csv
import datetime as dt
import io
import json
import re
import shlex

import pytest

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz import InputError
from rcsviz.cli import main
from tests.support import assert_sound

LISTING = FOLDER / "plans" / "expected.tsv"
ROWS = list(csv.DictReader(LISTING.read_text().splitlines(), delimiter="\t")) if LISTING.is_file() else []
SECONDS = {"s": 1, "h": 3_600}


def is_among(value, unit, answers):
    for answer in answers.split("|"):
        number, _, wanted = answer.partition(" ")
        if wanted in ("", unit) and value == pytest.approx(float(number)):
            return True
        if unit in SECONDS and wanted in SECONDS and value * SECONDS[unit] == float(number) * SECONDS[wanted]:
            return True
    return False


@pytest.mark.parametrize("case", ROWS, ids=lambda case: case["file"] + case["options"])
def test_shared_plans(case, capsys):
    status = main(["solve", str(FOLDER / "plans" / case["file"]), "--json", *shlex.split(case["options"])])
    out, err = capsys.readouterr()
    if not case["optimum"]:
        assert (status, bool(re.search(case["or_says"], err))) == (2, True)
        return
    document = json.loads(out)
    result = rcsviz.read_result(document)
    assert_sound(result)
    assert result.status == "optimal"
    assert is_among(document.get("lateness", result.objective), result.instance.unit, case["optimum"])
    assert not case["planned"] or is_among(document["planned"], result.instance.unit, case["planned"])


@pytest.mark.parametrize("name", sorted({case["file"] for case in ROWS if case["optimum"] and not case["options"]}))
def test_other_encodings_and_separators_change_nothing(name, tmp_path):
    text = (FOLDER / "plans" / name).read_text()
    spellings = [text.replace("\n", "\r\n").encode("utf-8-sig"), text.encode("utf-16")]
    if name.endswith(".csv"):
        rows = list(csv.reader(io.StringIO(text), delimiter=";" if ";" in text.partition("\n")[0] else ","))
        for mark in "\t;|":
            written = io.StringIO()
            csv.writer(written, delimiter=mark).writerows(rows)
            spellings.append(written.getvalue().encode("cp1252"))
    for data in spellings:
        (tmp_path / name).write_bytes(data)
        assert rcsviz.read(tmp_path / name) == rcsviz.read(FOLDER / "plans" / name)


def read(text, **options):
    return rcsviz.read(text.replace(" / ", "\n").encode(), **options)


def durations(instance):
    return [task.duration for task in instance.tasks]


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2027-03-12", "2027-03-16"),
        ("Fri 3/12/27 8:00 AM", "Tue 3/16/27 5:00 PM"),
        ("12.03.2027", "16.03.2027"),
        ("12 de março de 2027", "16 de março de 2027"),
        ('"March 12th, 2027"', '"March 16th, 2027"'),
        ("2027年3月12日", "2027年3月16日"),
        ("2027-03-12T00:00:00Z", "2027-03-16T23:59:59Z"),
        ("20270312", "20270316"),
        ("46458", "46462"),
    ],
)
def test_from_friday_to_tuesday_are_three_working_days(start, end):
    plan = read(f"Task,Start,End / a,{start},{end}")
    assert (durations(plan), plan.unit, plan.calendar.day_at(0, "d")) == ([3], "d", dt.date(2027, 3, 12))


@pytest.mark.parametrize(
    ("text", "options", "expected", "planned"),
    [
        ("Task,Start,End / a,2027-03-05,2027-03-08", {"days_per_week": 7}, [4], 4),
        ("Task,Start,End / a,2027-03-05,2027-03-07 / b,2027-03-08,2027-03-09", {}, [3, 2], 5),
        ("Task,Start,End / a,2027-03-05,2027-03-07 / b,2027-03-07,2027-03-09", {}, [2, 2], 4),
        ("Task,Start,End,Duration / a,2027-03-01,2027-03-08,7 / b,2027-03-08,2027-03-10,2", {}, [7, 2], 9),
        ("Task,Start,End,Duration / a,2027-03-01,2027-03-02,16 / b,2027-03-03,2027-03-03,8", {}, [16, 8], 24),
        ("Task,Start,End,Days / a,1/3/27,2/3/27,2 / b,3/3/27,5/3/27,3", {}, [2, 3], 5),
        ("Task,Start,End / a,1/3/27,2/3/27", {"day_first": True}, [2], 2),
        ("Task,Start,End / a,Jan 2027,Feb 2027 / b,May 2027,May 2027", {}, [59, 31], 151),
        ("Task,Start,End / a,1 Mar,5 Mar / b,8 Mar,12 Mar", {}, [5, 5], 10),
        ("Task,Start,End / a,Week 2,Week 3 / b,Week 4,Week 4", {}, [10, 5], 15),
        ("Task,W1,W2,W3,W4 / a,x,x,, / b,,x,,x", {}, [2, 2], 4),
        ("Task,Start,End,Type / a,2027-03-01,2027-03-02,Task / b,2027-03-02,2027-03-02,Milestone", {}, [2, 0], 2),
        ("Task,Start,Duration / a,2027-03-01,12 h", {"hours_per_day": 6}, [12], 12),
        ("Task,Duration / a,1 d / b,3 h", {"hours_per_day": 6}, [1, 0.5], None),
        ("Task,Duration,CPUs / a,1 d / b,6 h,2 / capacity,,2", {}, [1, 0.25], None),
        (",,Task,Days / 1,,All,9 / ,1.1,a,2 / ,1.2,b,3", {}, [2, 3], None),
        ("Task,Start,End / a,6/1/27,6/2/27 / b,6/3/27,6/4/27 / c,6/5/27,6/7/27", {}, [2, 2, 3], 7),
        ("Task,Start,End / a,6/1/27,6/14/27 / ,6/15/27,6/15/27", {}, [10, 1], 11),
        ("Task,Optimistic,Most likely,Pessimistic / a,2,3,10", {}, [4], None),
    ],
)
def test_how_time_counts(text, options, expected, planned):
    plan = read(text, **options)
    assert (durations(plan), max((end for _, end in plan.planned.values()), default=None)) == (expected, planned)


def test_tasks_without_a_duration_are_named():
    plan = read("ID,Task,Days,After / 1,Dig,2, / 2,Permit,n/a,1 / 3,Survey,TBD, / 4,Pour,,2")
    assert "No duration is given for 'Permit', 'Survey', 'Pour'." in " ".join(plan.notices)


def test_columns_are_known_by_what_they_hold():
    plan = read(
        "Kod,Uppgift,Längd,Efter,Vem,Färg / A1,Gräv grunden,3,,Siv,#fff / A2,Gjut plattan,2,A1,Bo,#000 / "
        "A3,Res väggar,4,A2,Siv,#abc / A4,Lägg tak,2,A3,Bo,#123 / A5,Måla,1,A3,Siv,#456"
    )
    assert (durations(plan), len(plan.precedences)) == ([3, 2, 4, 2, 1], 4)
    assert [resource.name for resource in plan.resources] == ["Siv", "Bo"]


def test_people_may_be_given_more_capacity():
    text = "Task,Days,Owner / a,2,Mason / b,2,mason / c,1,Mason[50%]; Joiner"
    assert [rcsviz.solve(read(text, capacities={"mason": count})).objective for count in (1, 2)] == [5, 2.5]


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("ID,Task,After,Days / 1,a,,1 / 2,b,,1 / 3,c,1,2,4", [("a", "c"), ("b", "c")]),
        ("ID,Task,Days,After,Notes / 1,a,1,,plain / 2,b,1,1,first this, then that", [("a", "b")]),
        ("ID,Task,Days / A,a,1 / B,b,2 /  / Activity,Predecessor / A,- / B,A", [("a", "b")]),
        (
            "ID,Type,Task,Days,After / 1,Summary,all,3,2SS;4FF / 2,Task,a,1, / 3,Summary,end,2, / 4,Task,b,2,2",
            [("a", "b")],
        ),
        ("Step,Task,Days,After / 1,a,1,None / 2,b,1,Step 1 / 3,c,1,Step 2", [("a", "b"), ("b", "c")]),
        (
            "Task,Days,After / Survey (east),1, / Report,1,Survey / File,1,Reports",
            [("Survey (east)", "Report"), ("Report", "File")],
        ),
        ("id,name,start,end / x,a,2027-03-01,2w / y,b,after x,1w", [("a", "b")]),
        (
            "# Plan / In 3 words. /  / | Task | Days | After | / |--|--|--| / | **a** | 1 | | / | b | 2 | a |",
            [("a", "b")],
        ),
        ("A;2;- / B;4;A / C;1;A,B / D;3;C", [("A", "B"), ("A", "C"), ("B", "C"), ("C", "D")]),
        ("Task,Days,After / x,1, / y,1,x / x,1,y", [("x (row 2)", "y"), ("y", "x (row 4)")]),
        ("ID,Task,Days,After / 1,a,1, / 2,b,1,1 / 3,c,1,1;2 / 4,d,1,3;9", [*zip("aabc", "bccd", strict=True)]),
    ],
)
def test_links_as_people_type_them(text, links):
    assert list(read(text).precedences) == links


def test_summaries_that_only_their_dates_show():
    days = [("Design", 1, 4), ("a", 1, 2), ("b", 3, 4), ("Make", 8, 12), ("c", 8, 9), ("d", 10, 12)]
    plan = read("Task,Start,End / " + " / ".join(f"{name},2027-03-{a:02},2027-03-{b:02}" for name, a, b in days))
    assert dict(zip(plan.names, plan.groups, strict=True)) == {"a": "Design", "b": "Design", "c": "Make", "d": "Make"}


def test_a_deadline_is_the_end_of_its_day():
    plan = read(
        "Task,Start,Days,Due,Owner / a,2027-03-01,4,2027-03-08,Jo / b,2027-03-01,3,2027-03-07,Jo", lateness=True
    )
    assert (plan.deadlines, rcsviz.solve(plan).lateness) == ({"a": 6, "b": 5}, 1)


def test_check_takes_a_plans_own_dates_and_other_dated_schedules(tmp_path, capsys):
    path = tmp_path / "plan.csv"
    path.write_text("Task,Start,End,Owner\na,2027-03-04,2027-03-08,Jo\nb,2027-03-08,2027-03-09,Jo\n")
    assert main(["check", str(path)]) == 1
    assert "Jo" in capsys.readouterr().out
    mended = b"task,start,end\na,2027-03-04,2027-03-08\nb,2027-03-09,2027-03-10\n"
    assert not rcsviz.check_schedule(rcsviz.read(path), mended).violations


def test_an_mpp_file_is_named():
    with pytest.raises(InputError, match=r"Microsoft Project file.*Save As"):
        rcsviz.read(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600) + b"MSProject.MPP14")


@pytest.mark.parametrize("listed", ["A1–A3", "A1-A3", "A1..A3", "A1 ~ A2, A3"])
def test_a_range_of_links(listed):
    plan = read(f'ID,Days,After / A1,1, / A2,2, / A3,1, / A4,1,"{listed}"')
    assert sorted(plan.precedences) == [("A1", "A4"), ("A2", "A4"), ("A3", "A4")]


def test_min_beside_max_is_no_unit():
    plan = read("task,min,mode,max / a,1,2,9 / b,2,3,4")
    assert (plan.unit, [task.duration for task in plan.tasks]) == ("", [3, 3])


def test_roles_are_people_rather_than_a_list_of_tools():
    plan = read('Task,Days,Role,Resources / a,1,Dev,"Git, Mac" / b,2,Dev,"Figma, Jira" / c,1,QA,"Vim, Make"')
    assert [resource.name for resource in plan.resources] == ["Dev", "QA"]


def test_an_epic_sums_up_its_stories():
    assert list(read("Issue Type,Summary,Days / Epic,Shop,9 / Story,a,2 / Story,b,3").names) == ["a", "b"]


@pytest.mark.parametrize(
    "period",
    ["{}/3 - {}/3", "{}.–{}.03.", "{}–{} March 2027", "{} March 2027 – {} March 2027", "2027-03-{} to 2027-03-{}"],
)
def test_a_period_in_one_cell(period):
    plan = read(f"Task,When / a,{period.format(15, 17)} / b,{period.format(18, 19)}")
    assert [task.duration for task in plan.tasks] == [3, 2]


def test_links_may_name_any_column_that_tells_the_rows_apart():
    plan = read("工程,Days,ID,続き / 計画,5,plan, / 調査する,25,research,計画 / 要求分析,10,analysis,調査する")
    assert rcsviz.solve(plan).objective == 40


def test_sentences_are_no_people():
    plan = read("Task,Days,Assignment / a,1,Prepare a pitch for the class / b,2,Hand in the proposal by Friday")
    assert not plan.resources


@pytest.mark.parametrize("rows", ["1,CS101,FALL,A / 1,CS102,FALL,B / 2,MA200,FALL,C", "1,101,A / 1,102,B+ / 2,200,A"])
def test_enrolments_with_grades_and_no_header(rows):
    graph = read(rows)
    assert (len(graph.names), len(graph.edges)) == (3, 1)


def test_wide_digits_and_other_spellings_of_a_name():
    plan = read("Task,Days,Owner / a,２,Ann. / b,3,ann / c,1,Ａｎｎ")
    assert (len(plan.resources), rcsviz.solve(plan).objective) == (1, 6)
    assert read("student,course / 1,Art / 1,Law / 2,art. / 2,Math").names == ("Art", "Law", "Math")
