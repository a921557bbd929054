"""What a release documented keeps working, and what it saved still opens.

released.json and formats/saved/ were written by the release afa2ff7. Add to them; never change what is there.
In a signature, * marks a keyword-only argument.
"""

import inspect
import json
import re
from importlib import import_module
from pathlib import Path

import pytest

import rcsviz
from rcsviz.cli import main
from rcsviz.formats.reading import FORMATS, load
from rcsviz.formats.saved.instance_json import instance_document
from rcsviz.formats.saved.link import from_link_text
from rcsviz.formats.saved.result_json import result_document
from rcsviz.ui.lessons.lesson import sections

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text())
SAVED = Path(__file__).parent / "formats" / "saved"


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_every_call_that_worked_still_binds(name):
    module, _, own = name.rpartition(".")
    now = dict(inspect.signature(getattr(import_module(module), own)).parameters)
    order = list(now)
    for place, entry in enumerate(RELEASED["signatures"][name]):
        argument, _, default = entry.lstrip("*").partition("=")
        parameter = now.pop(argument)
        if not entry.startswith("*"):
            assert (order[place], parameter.kind) == (argument, parameter.POSITIONAL_OR_KEYWORD)
        if default:
            assert parameter.default is not parameter.empty
            assert default in (repr(parameter.default), "<factory>")
    assert all(new.default is not new.empty for new in now.values())


def test_what_is_returned_keeps_its_fields():
    seen = []
    result = rcsviz.solve(rcsviz.examples.sample("lab"), on_progress=seen.append)
    assert (result.gap, result.preemptions >= 0, seen[0].trace[0].iteration, seen[0].done >= 0) == (0, True, 1, True)
    assert result.pieces[0]._fields == ("task", "start", "end", "machines")
    assert vars(rcsviz.bottleneck(result)).keys() >= {"kind", "sentence", "prices"}
    common = ["machines", "objective", "lower_bound", "status", "seconds"]
    assert list(rcsviz.sweep(result.instance, {"machines": [2]})) == [*common, "note"]
    assert list(rcsviz.goal_seek(result.instance, "machines", 99)) == [*common, "proved"]
    assert issubclass(rcsviz.InputError, ValueError)


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_flags(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", capsys.readouterr().out)) >= set(RELEASED["flags"][command])


def test_names_of_formats_roles_lessons_and_samples():
    assert set(FORMATS) >= set(RELEASED["formats"])
    for role in RELEASED["roles"]:
        columns = {"a": "task", "b": "duration"}
        title = next((title for title in columns if columns[title] == role), "c")
        options = {"processors": 4} if role == "processors" else {"capacities": {"c": 4}} if role == "resource" else {}
        assert rcsviz.read(b"a,b,c\nx,1,2", columns={"c": "ignore", **columns, title: role}, **options).names == ("x",)
    assert all(sections(slug)["title"] for slug in RELEASED["lessons"])
    for name, value in RELEASED["samples"].items():
        assert rcsviz.solve(rcsviz.examples.sample(name), polish=False).objective == pytest.approx(value)


@pytest.mark.parametrize("path", sorted(SAVED.glob("*.json")), ids=lambda path: path.name)
def test_saved_files_open_whole(path):
    stated, content = json.loads(path.read_text()), load(path.read_bytes())
    if path.name.startswith("instance"):
        assert instance_document(content) == stated
        return
    results = content if isinstance(content, dict) else {"": content}
    documents = [entry["result"] for entry in stated.get("scenarios", [{"result": stated}])]
    for result, document in zip(results.values(), documents, strict=True):
        assert rcsviz.verify(result) == []
        assert result_document(result) == document


@pytest.mark.parametrize("name", RELEASED["links"])
def test_links_open_whole(name):
    assert from_link_text(RELEASED["links"][name]) == rcsviz.read(SAVED / name)
