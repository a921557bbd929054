"""What a release documented keeps working, and what it saved still opens.

Each file in released/ holds what that release added or extended, and formats/saved/ holds files as releases wrote
them. Add to both; never change what is there.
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
from rcsviz.ui.lessons.texts import sections

RELEASES = {path.stem: json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("released/*.json"))}
SAVED = Path(__file__).parent / "formats" / "saved"


def released(topic):
    return [(release, name) for release, topics in RELEASES.items() for name in topics.get(topic, ())]


@pytest.mark.parametrize(("release", "name"), released("signatures"))
def test_every_call_that_worked_still_binds(release, name):
    module, _, attribute = name.rpartition(".")
    now = dict(inspect.signature(getattr(import_module(module), attribute)).parameters)
    order = list(now)
    for place, entry in enumerate(RELEASES[release]["signatures"][name]):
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


@pytest.mark.parametrize(("release", "command"), released("flags"))
def test_flags(release, command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    assert set(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", capsys.readouterr().out)) >= set(
        RELEASES[release]["flags"][command]
    )


def test_names_of_formats_roles_lessons_and_samples():
    assert set(FORMATS) >= {name for _, name in released("formats")}
    for _, role in released("roles"):
        columns = {"a": "task", "b": "duration"}
        title = next((title for title in columns if columns[title] == role), "c")
        options = {"processors": {"processors": 4}, "resource": {"capacities": {"c": 4}}}.get(role, {})
        assert rcsviz.read(b"a,b,c\nx,1,2", columns={"c": "ignore", **columns, title: role}, **options).names == ("x",)
    assert all(sections(slug)["title"] for _, slug in released("lessons"))
    for release, name in released("samples"):
        value = RELEASES[release]["samples"][name]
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


@pytest.mark.parametrize(("release", "name"), released("links"))
def test_links_open_whole(release, name):
    assert from_link_text(RELEASES[release]["links"][name]) == load((SAVED / name).read_bytes())
