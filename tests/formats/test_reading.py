"""What holds for every format: recognition, notices, errors, limits and damaged files."""

import gzip
import io
import random
import sys
import tracemalloc
import types
import warnings

import networkx as nx
import pytest

import rcsviz
from rcsviz import InputError, examples
from rcsviz.formats.reading import load
from rcsviz.formats.saved.instance_json import instance_document, to_text
from rcsviz.formats.saved.link import from_link_text, to_link_text
from rcsviz.formats.saved.result_json import result_document
from rcsviz.formats.saved.scenarios import scenarios_document
from rcsviz.formats.saved.spreadsheets import schedule_workbook
from rcsviz.model import Instance, limits
from tests.formats import styles
from tests.formats.files import FILES, PSPLIB, SWF, swf_line
from tests.formats.test_graphs import WRITERS as GRAPH_WRITERS
from tests.formats.test_tables import ORDINARY
from tests.support import KINDS


@pytest.mark.parametrize("filename", ["", "misleading.csv", "misleading.json.gz", "misleading.sm"])
@pytest.mark.parametrize("form", FILES)
def test_formats_are_known_by_their_content(form, filename):
    text, value = FILES[form]
    data = gzip.compress(text.encode()) if filename.endswith(".gz") else text.encode()
    assert rcsviz.solve(load(data, filename)).objective == pytest.approx(value)


def test_what_is_ignored_is_counted():
    assert " ".join(rcsviz.read(PSPLIB.encode()).notices).count("Ignored") == 4
    for words in ("4 precedences", "1 non-renewable resource", "1 further mode", "2 dummy jobs"):
        assert words in " ".join(rcsviz.read(PSPLIB.encode()).notices)
    for words in ("submit times of 1 job", "1 job as cancelled", "1 job with no run time"):
        assert words in " ".join(rcsviz.read(SWF.encode()).notices)
    assert rcsviz.read(b"p edge 3 2\ne 1 2\ne 2 2").notices == ("Ignored 1 loop, at vertex 2.",)
    assert "announces 9 edges" in rcsviz.read(b"p edge 3 9\ne 1 2").notices[0]


def test_a_job_that_was_cancelled_midway_has_run():
    assert rcsviz.solve(rcsviz.read((SWF + swf_line(5, 0, 50, 4, status=5)).encode())).objective == 55.5


def test_a_project_with_modes_claims_no_bound():
    """Both jobs in their first modes take 7, but the second mode of one brings the project down to 5."""
    notices = " ".join(rcsviz.read(PSPLIB.encode()).notices)
    assert "first mode that fits" in notices
    assert "lower bound" not in notices
    too_wide = PSPLIB.replace("3       2    5", "3       9    5").encode()
    assert rcsviz.read(too_wide).tasks[0] == rcsviz.Task("J2", 1, {"R1": 3})
    with pytest.raises(InputError, match="None of the 2 modes of job J2"):
        rcsviz.read(too_wide, capacities={"R1": 2})


def test_reading_neither_warns_nor_touches_the_warning_filters(monkeypatch, recwarn):
    monkeypatch.setattr(warnings, "catch_warnings", None)
    graphml = FILES["graphml"][0].replace('<node id="0" />', '<node id="0"><port name="n"/></node>')
    assert "port" in graphml
    assert len(rcsviz.read(graphml.replace("<graph ", '<key id="k" attr.name="a"/><graph ').encode()).names) == 5
    assert len(rcsviz.read(ORDINARY["workbook"]).names) == 3
    assert not recwarn.list


def test_options_of_a_log():
    instance = rcsviz.read(SWF.encode(), jobs=(2, 3), processors=8)
    assert (instance.names, instance.processors) == (("J2",), 8)
    with pytest.raises(InputError, match="--processors"):
        rcsviz.read(SWF.partition("\n")[2].encode())


def test_reading_while_another_thread_is_importing(monkeypatch):
    for package in ("pandas", "networkx"):
        monkeypatch.setitem(sys.modules, package, types.ModuleType(package))
    assert rcsviz.read(io.BytesIO(b"task,duration\na,1")).names == ("a",)


def test_networkx_graphs():
    graph = nx.DiGraph([(1, 2), (2, 1), (3, 3)])
    graph.nodes[2]["weight"] = 4
    instance = rcsviz.read(graph)
    assert (instance.edges, instance.vertices[1].weight, len(instance.notices)) == ((("1", "2"),), 4, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"tasks": [{"name": "a", "duraton": 1}]}', r"'tasks\[0\].duraton' is an unknown key"),
        ('{"tasks": [{"name": "a", "duration": NaN}]}', r"tasks\[0\].duration.*finite"),
        ('{"tasks": [{"name": "a", "duration": 1, "duration": 2}]}', "stands twice"),
        ('{"tasks": [\n}', "Line 2"),
        ('{"format": "rcsviz-instance/9", "tasks": []}', "rcsviz-instance/9"),
        ("3\n10\n6\n6\n", "announces 3 items, but ends after 2"),
        ("2\n10\n6\n6\n6\n", "Line 5"),
        ("p edge 3 1\ne 0 1", "Line 2: there is no vertex 0"),
        (PSPLIB.replace("4       2    1", "4       2"), "Line 17 has 4 numbers"),
        (SWF + "5 0 0 3", "Line 6 has 4 fields"),
    ],
    ids=lambda value: value[:24],
)
def test_errors_name_the_place(text, message):
    with pytest.raises(InputError, match=message):
        rcsviz.read(text.encode())


@pytest.mark.parametrize(
    "text",
    [
        "p edge 2000000000 1\ne 1 2",
        "p edge 5 9000000000\ne 1 2",
        "999999999\n10\n1\n",
        "1\n10\n1 999999999\n",
        "2\n5 5\n999999999\n1 1 1",
        "99999999 1\n3\n0 0 0\n",
        PSPLIB.replace("):  4", "):  99999999"),
        ">>graph6<<~~~~~~~~",
        "[" * 100_000,
        '{"kind": "parallel", "processors": 1e12, "tasks": []}',
    ],
    ids=lambda text: text[:20],
)
def test_a_claimed_size_is_refused_before_it_is_allocated(text):
    rcsviz.read(FILES["psplib"][0].encode())  # imports do not count
    tracemalloc.start()
    with pytest.raises(InputError, match=r"limit|levels deep|from 1 to"):
        rcsviz.read(text.encode())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000_000


@pytest.mark.parametrize(
    "text",
    [
        "task,duration",
        "task,duration,RAM\ncapacity,,16",
        "task,start,end\n\n# to do",
        "task,1,2",
        "vertex,weight",
        "source,target",
        "JobID|Elapsed\n7|00:00:00",
        "; MaxProcs: 4",
        "; MaxJobs: 9",
        "p edge 0 0",
        "0\n10",
    ],
)
def test_a_header_alone_is_refused(text):
    with pytest.raises(InputError, match=r"has no (tasks|vertices)\. \w"):
        rcsviz.read(text.encode())


def test_a_saved_empty_instance_opens():
    empty = rcsviz.ResourceInstance([], [rcsviz.Resource("RAM", 16)])
    assert rcsviz.read(to_text(instance_document(empty)).encode()) == empty
    assert rcsviz.read(schedule_workbook(rcsviz.solve(empty))) == empty


def test_real_sizes_are_refused():
    with pytest.raises(InputError, match="after unpacking"):
        rcsviz.read(gzip.compress(b"0" * (limits.FILE_BYTES + 1), 1))
    with pytest.raises(InputError, match="20,000"):
        rcsviz.read(("task,duration\n" + "".join(f"t{number},1\n" for number in range(limits.TASKS + 1))).encode())


@pytest.mark.parametrize("kind", KINDS)
def test_files_and_links_come_back_whole(kind):
    for seed in range(8):
        instance = KINDS[kind](seed)
        assert (
            rcsviz.read(to_text(instance_document(instance)).encode())
            == instance
            == from_link_text(to_link_text(instance))
        )
        result = rcsviz.solve(instance, "exact" if seed % 2 else "paper", epsilon=0.5, binary_search=True)
        again = load(to_text(scenarios_document({"one": result})).encode())["one"]
        assert again == result
        assert result_document(again) == result_document(result)


_TOKENS = [
    b"-1",
    b"0",
    b"1e999",
    b"nan",
    b"9" * 30,
    b"1.5",
    b"\n",
    b",",
    b";",
    b'"',
    b"[",
    b"{",
    b"null",
    b"\x00",
    b"\xff",
    b" ",
    b"true",
    "²".encode(),
    b"capacity",
    b"e",
]


def fuzz(rounds, seed):
    files = [text.encode() for text, _ in FILES.values()] + list(ORDINARY.values())
    files += [styles.WRITERS[name](styles.table_for(habits)[1]) for habits in range(8) for name in ("csv", "aligned")]
    graphs = (write(nx.petersen_graph()) for write in GRAPH_WRITERS.values())
    files += [data if isinstance(data, bytes) else data.encode() for data in graphs]
    files += [b"task,start,end\na,2026-03-02 08:00,3/4/26\n", b"JobID|AllocCPUS|Elapsed\n1|4|1-02:00:00\n1.0|4|05:00\n"]
    files.append(to_text(result_document(rcsviz.solve(examples.sample("three_on_two")))).encode())
    draw = random.Random(seed)
    outcomes = set()
    for _ in range(rounds):
        data = draw.choice(files)
        for _ in range(draw.randint(1, 3)):
            start, other = draw.randrange(len(data) + 1), draw.randrange(len(data) + 1)
            inserted = draw.choice([b"", draw.choice(_TOKENS), draw.choice(_TOKENS), data[other : other + 20]])
            data = data[:start] + inserted + data[start + draw.choice([0, 0, 1, 1, 3, 12, 999]) :]
        try:
            content = load(data, draw.choice(["", "a.csv", "a.rcp", "a.vbp", "a.g6", "a.edges", "a.swf", "a.gml"]))
        except InputError:
            outcomes.add("refused")
        else:
            assert isinstance(content, Instance) or isinstance(rcsviz.verify(content), list)
            outcomes.add("read")
    return outcomes


@pytest.mark.slow
def test_damaged_files_give_an_instance_or_our_own_error():
    assert fuzz(6_000, 1) == {"read", "refused"}
