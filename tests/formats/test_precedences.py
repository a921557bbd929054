"""Precedences from tables, logs, benchmark files and the editor."""

import pandas as pd
import pytest

import rcsviz
from benchmarks.cases import FOLDER
from rcsviz import InputError, Lag, ResourceInstance, Task, examples
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.reading import load
from rcsviz.formats.saved.spreadsheets import schedule_workbook, task_rows, to_csv
from rcsviz.ui.pages.instance import frames
from tests.formats.files import FILES, PSPLIB
from tests.support import needs_cases


def links(text, **options):
    return {first + second for first, second in rcsviz.read(text.encode(), **options).precedences}


@pytest.mark.parametrize(
    "cell",
    [
        "1,2",
        "1; 2",
        "1 2",
        "2|1",
        "1FS,2 FS",
        "1FS+0 days;2EA",
        "a, B",
        "a and b",
        "[1, 2]",
        "#1, #2",
        "1.0,2.0",
        "1-FS;b",
    ],
)
@pytest.mark.parametrize("title", ["Predecessors", "depends on", "Vorgänger", "Immediate predecessor(s)"])
def test_ways_to_list_two_tasks(cell, title):
    text = f'ID,Task,Duration,{title}\n1,a,1,-\n2,b,1,\n3,c,1,"{cell}"\n'
    assert links(text) == {"ac", "bc"}
    assert rcsviz.read(text.encode()).notices == ()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("task,duration,successors\na,1,b c\nb,1,\nc,1,\n", {"ab", "ac"}),
        ("task,duration,Predecessor 1,Predecessor 2\na,1,,\nb,1,,\nc,1,a,b\n", {"ac", "bc"}),
        ("task,duration,predecessors\na,1,\nb,1,1\nc,1,2\n", {"ab", "bc"}),
        ("id,task,duration,predecessors\n1.0,a,1,\n2.0,b,1,1\n", {"ab"}),
        ("id,task,duration,predecessors\n1,2,1,\n2,1,1,1\n", {"21"}),
        ("ID,Unique ID,Name,Duration,Unique ID Predecessors\n1,2,a,1,\n2,1,b,1,2\n", {"ab"}),
        ("task;duration;after\nx, y;1;\nx;1;\nz;1;x, y\nw;1;x, x, y\n", {"x, yz", "xw", "x, yw"}),
        ("ID,WBS,Name,Days,Predecessors\n1,1,S,2,\n2,1.1,a,1,\n3,1.2,b,2,\n4,2,T,1,1\n5,2.1,c,1,\n", {"ac", "bc"}),
        ("task,project,duration,after\na,P,1,\nb,P,1,a\na,Q,1,\nc,Q,1,a\n", {"a (P)b", "a (Q)c"}),
        ("task,duration,after\na,1,2\nb,1,3\ncapacity,,4\n", set()),
    ],
)
def test_layouts(text, expected):
    assert links(text) == expected


def test_a_frame_with_lists_or_floats():
    table = {"id": [1, 2, 3], "name": list("abc"), "duration": [1, 1, 1]}
    assert rcsviz.read(pd.DataFrame(table | {"after": [[], ["a"], ["a", "b"]]})).description.endswith("3 precedences")
    assert rcsviz.read(pd.DataFrame(table | {"after": [None, 1.0, 2.0]})).precedences == (("a", "b"), ("b", "c"))


@pytest.mark.parametrize(
    ("cell", "kind", "lag", "length"),
    [
        ("1FS+2d", "FS", 2, 7),
        ("1+12h", "FS", 1.5, 6.5),
        ("1EA+1,5 Tage", "FS", 1.5, 6.5),
        ("1FS+1 wk", "FS", 5, 10),
        ("1FS+50%", "FS", 1.5, 6.5),
        ("1SS", "SS", 0, 3),
        ("1CC+2 días", "SS", 2, 4),
        ("1: SS 2", "SS", 2, 4),
        ("1FF+1d", "FF", 1, 4),
        ("1-FF=P1D", "FF", 1, 4),
        ("1SF+6d", "SF", 6, 6),
        ("1FS-1 day", "FS", -1, 4),
        ("1-FS>P-1D", "FS", -1, 4),
        ("1-1d", "FS", -1, 4),
    ],
)
def test_every_kind_of_link_is_kept(cell, kind, lag, length):
    instance = rcsviz.read(f'ID,Task,Days,Predecessors\n1,a,3,\n2,b,2,"{cell}"\n'.encode())
    assert (instance.lags, rcsviz.solve(instance).objective) == ((Lag("a", "b", kind, lag),), length)


def test_a_lag_takes_no_machine():
    text = b"ID,Task,Days,Predecessors\n1,Prime,2,\n2,Top coat,2,1FS+4d\n3,Tidy,4,\n"
    assert rcsviz.solve(rcsviz.read(text, machines=1)).objective == 8
    assert rcsviz.solve(rcsviz.read(text + b",machines,1,\n")).objective == 8
    assert rcsviz.read(rcsviz.read(text), precedences=False).links == ()


def test_a_lag_between_summaries_holds_between_all_their_tasks():
    text = b"WBS,Task,Days,After\n1,S,,\n1.1,a,1,\n1.2,b,2,\n2,T,,S+3\n2.1,c,1,\n2.2,d,1,a+5\n"
    assert rcsviz.read(text).waits == {("a", "c"): 3, ("b", "c"): 3, ("a", "d"): 5, ("b", "d"): 3}


def test_lags_add_up_over_a_row_that_is_left_out():
    text = b"ID,Task,Days,Successors\n1,a,1,2FS+0.1\n2,b,1,3FS+0.2\n3,c,1,\n"
    assert load(text, options=ReadOptions(skip_rows=[3])).lags == (Lag("a", "c", lag=0.3),)


@pytest.mark.parametrize("unit", [None, "s", "min", "h", "d"])
def test_exported_lags_read_back(unit):
    waits = {"a": 2, "1": 1 / 3, "aFS+2": 1e-5 / 3, "b c": 100}
    instance = ResourceInstance(
        [Task(name, 1) for name in (*waits, "plain", "end")],
        precedences=[("plain", "end")],
        lags=[Lag(name, "end", lag=wait) for name, wait in waits.items()],
        time_unit=unit,
    )
    assert rcsviz.read(to_csv(task_rows(instance))) == instance
    assert rcsviz.read(schedule_workbook(rcsviz.solve(instance))) == instance


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("task,duration,after\na,1,\nb,1,Roof top\n", "Row 3, column 'after': no task has the ID or name 'Roof top'"),
        ("id,task,duration,after\n1,a,1,\n2,b,1,12\n", "Row 3.*'12'"),
        ("id,task,duration,after\n1,a,1,\n2,a,1,\n3,b,1,a\n", "Row 4.*row 2 or 3"),
        ("task,duration,after\na,1,b\nb,1,a\n", "cycle"),
    ],
)
def test_errors(text, words):
    with pytest.raises(InputError, match=words):
        links(text)
    assert links(text, columns={"after": "ignore"}) == links(text, precedences=False) == set()


@needs_cases
def test_the_shared_circle():
    with pytest.raises(InputError, match="cycle"):
        rcsviz.read(FOLDER / "projects" / "circle.csv")


@pytest.mark.parametrize(
    "names", [("a", "b", "a b"), ("a", "b", "a; b"), ("2", "1", "=3"), ("a", "aFS", "none"), ("A", "a", "0")]
)
def test_an_exported_table_reads_back(names):
    pairs = [(names[0], "end"), (names[1], "end"), (names[2], "other")]
    instance = ResourceInstance([Task(name, 1) for name in (*names, "end", "other")], precedences=pairs)
    assert set(rcsviz.read(to_csv(task_rows(instance))).precedences) == set(pairs)


def test_benchmark_files_and_logs_keep_precedences_only_when_asked():
    record = "{} 0 0 2 1 -1 -1 1 9 -1 1 -1 -1 -1 -1 -1 {} 5\n"  # the job, and the one that it waits 5 s for
    log = "; MaxProcs: 4\n" + record.format(1, -1) + record.format(2, 1) + record.format(3, 2)
    chain = "4 1\n9\n0 0 1 2\n3 2 1 3\n4 2 1 4\n0 0 0\n"
    for text, without, kept in ((log, 2, 16), (chain, 4, 7)):
        plain = rcsviz.read(text.encode())
        assert rcsviz.solve(plain).objective == without
        assert "--precedences" in " ".join(plain.notices)
        assert rcsviz.solve(rcsviz.read(text.encode(), precedences=True)).objective == kept
    assert rcsviz.read(log.encode(), precedences=True).lags == (Lag("J1", "J2", lag=5), Lag("J2", "J3", lag=5))
    assert rcsviz.solve(rcsviz.read(PSPLIB.encode(), precedences=True)).objective == FILES["psplib"][1]


@pytest.mark.parametrize(
    ("format", "text", "length"),
    [
        ("jobshop", "# a comment\n2 2\n0 2 1 3\n0 3 1 2\n", 7),
        ("jobshop", "Nb of jobs, Nb of Machines\n2 2 840612802 1\nTimes\n2 3\n3 2\nMachines\n1 2\n1 2\n", 7),
        ("flowshop", "3 2\n2 3 1\n3 2 1\n", 8),
        ("flowshop", "3 2\n0 2 1 3\n0 3 1 2\n0 1 1 1\n", 8),
        ("openshop", "2\n2\n2 3\n3 2\n", 5),
    ],
)
def test_shop_files(format, text, length):
    instance = rcsviz.read(text.encode(), format=format)
    assert rcsviz.solve(instance).objective == length
    assert instance.groups[0] == "Job 1"
    with pytest.raises(InputError, match="should hold"):
        rcsviz.read(text.rsplit(" ", 1)[0].encode(), format=format)


def test_the_editor_follows_renames_and_bridges_deleted_tasks():
    studio = examples.sample("studio")
    table = frames.task_frame(studio)
    assert frames.with_tasks(studio, table) == studio
    table.loc[table.name == "Roof", "name"] = "Tiles"
    table.loc[table.name == "Terrace", "after"] = "Lights, Tiles"
    edited = frames.with_tasks(studio, table[table.name != "Frame"])
    assert {first for first, second in edited.precedences if second == "Terrace"} == {"Lights", "Tiles"}
    assert {("Foundation", "Tiles"), ("Tiles", "Plaster")} <= set(edited.precedences)
    table.loc[0, "after"] = "Moat"
    with pytest.raises(InputError, match="Row 1: no task is called 'Moat'"):
        frames.with_tasks(studio, table)
