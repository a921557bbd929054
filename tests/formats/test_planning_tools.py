"""The files of GanttProject, Microsoft Project and Mermaid, read and written."""

import datetime as dt

import pytest

import rcsviz
from rcsviz import InputError, Lag
from rcsviz.examples import sample

GAN = b"""<?xml version="1.0" encoding="UTF-8"?>
<project name="Dock" view-date="2027-03-01"><calendars><day-types>
<default-week sun="1" mon="0" tue="0" wed="0" thu="0" fri="0" sat="0"/></day-types>
<date year="" month="3" date="3" type="HOLIDAY"/></calendars><tasks>
<task id="0" name="Piles" start="2027-03-01" duration="4"><depend id="1" type="1" difference="2"/>
<depend id="2" type="3" difference="-1"/></task>
<task id="1" name="Deck" start="2027-03-04" duration="3" thirdDate="2027-03-04" thirdDate-constraint="1"/>
<task id="2" name="Deck" start="2027-03-08" duration="1" meeting="true"/></tasks>
<resources><resource id="7" name="Diver"/></resources>
<allocations><allocation task-id="0" resource-id="7" load="50.0"/></allocations></project>"""
PROJECT = """<Project xmlns="http://schemas.microsoft.com/project"><Tasks>
<Task><UID>5</UID><Name>a</Name><Start>2027-03-01T08:00:00</Start><Duration>PT32H0M0S</Duration></Task>
<Task><UID>6</UID><Name>off</Name><Active>0</Active><Duration>PT80H0M0S</Duration></Task>
<Task><UID>9</UID><Name>b</Name><Duration>PT8H0M0S</Duration><Deadline>2027-03-08T17:00:00</Deadline>
<PredecessorLink><PredecessorUID>5</PredecessorUID>{}</PredecessorLink></Task></Tasks></Project>"""
MARKDOWN = b"""# Notes
```mermaid
gantt
  dateFormat DD.MM.YYYY
  excludes weekends, 09.03.2027
  %% Gone :x, 01.01.2027, 9d
  section One
  Sketch :crit, s, 04.03.2027, 08.03.2027
  Ink    :36h
  Watch  :after s, until out
  Out    :milestone, out, 15.03.2027, 1d
```
Later : not a task
"""


def test_ganttproject():
    plan = rcsviz.read(GAN)
    assert plan.lags == (Lag("Piles", "Deck (1)", "SS", 2), Lag("Piles", "Deck (2)", "FF", -1))
    assert [(task.duration, task.release, task.planned) for task in plan.tasks] == [
        (4, 0, (0, 4)),
        (3, 2, (2, 5)),
        (0, 0, (5, 5)),
    ]
    assert (plan.tasks[0].demand, plan.calendar.holidays[0]) == ({"Diver": 0.5}, dt.date(2027, 3, 3))


@pytest.mark.parametrize(
    ("link", "kind", "lag"),
    [
        ("<Type>0</Type><LinkLag>4800</LinkLag>", "FF", 1),
        ("<Type>1</Type><LinkLag>-2400</LinkLag>", "FS", -0.5),
        ("<Type>2</Type><LinkLag>0</LinkLag>", "SF", 0),
        ("<Type>3</Type><LinkLag>50</LinkLag><LagFormat>19</LagFormat>", "SS", 2),
        ("<LinkLag>100800</LinkLag><LagFormat>10</LagFormat>", "FS", 5),
    ],
)
def test_project_xml(link, kind, lag):
    plan = rcsviz.read(PROJECT.format(link).encode())
    assert (plan.names, plan.lags, plan.deadlines) == (("a", "b"), (Lag("a", "b", kind, lag),), {"b": 6})


def test_mermaid_inside_markdown():
    plan = rcsviz.read(MARKDOWN)
    assert plan.planned == {"Sketch": (0, 2), "Ink": (2, 3.5), "Watch": (2, 6), "Out": (6, 6)}
    assert (plan.precedences, set(plan.groups)) == ((("Sketch", "Ink"), ("Sketch", "Watch")), {"One"})


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (GAN[:-9], "XML cannot be read"),
        (GAN.replace(b'duration="4"', b'duration="x"'), "Task 'Piles'"),
        (b"gantt\n a :a, after b, 1d\n b :b, after a, 1d", "waits for itself"),
        (b"gantt\n a :a, soon, 1d", "Line 2: 'soon'"),
    ],
)
def test_faults_are_named(data, message):
    with pytest.raises(InputError, match=message):
        rcsviz.read(data)


def test_project_xml_holds_the_answer(tmp_path):
    result = rcsviz.solve(sample("opening"), max_preemptions=0)
    rcsviz.save(result, tmp_path / "plan.xml")
    again, plan = rcsviz.read(tmp_path / "plan.xml"), result.instance
    assert {piece.task: (piece.start, piece.end) for piece in result.pieces}.items() <= again.planned.items()
    assert (set(again.all_links), again.resources, again.deadlines) == (
        set(plan.all_links),
        plan.resources,
        plan.deadlines,
    )
    assert [task.demand for task in again.tasks] == [task.demand for task in plan.tasks]


@pytest.mark.parametrize("suffix", [".xml", ".mmd"])
@pytest.mark.parametrize("name", ["opening", "cluster"])
def test_every_piece_comes_back_at_its_time(tmp_path, name, suffix):
    result = rcsviz.solve(rcsviz.read(sample(name)))
    rcsviz.save(result, tmp_path / f"plan{suffix}")
    again = rcsviz.read(tmp_path / f"plan{suffix}")
    scale = result.objective / max(end for _, end in again.planned.values())
    spans = sorted(
        (round(start * scale, 3), round(end * scale, 3)) for start, end in again.planned.values() if start < end
    )
    assert spans == sorted((round(piece.start, 3), round(piece.end, 3)) for piece in result.pieces)


def test_names_stay_names_in_mermaid(tmp_path):
    names = ["section 4", "a: b; c #1", "%% x", "2027-03-01", "click me"]
    result = rcsviz.solve(rcsviz.ResourceInstance([rcsviz.Task(name, 1) for name in names], machines=1))
    rcsviz.save(result, tmp_path / "plan.mmd")
    assert [task.duration for task in rcsviz.read(tmp_path / "plan.mmd").tasks] == [1] * 5
