"""The manual's examples run, and what it points to exists."""

import doctest
import inspect
import re
import shlex
from pathlib import Path

import nbclient
import nbformat
import pytest

import rcsviz
from rcsviz.cli import main
from rcsviz.ui.lessons import LESSONS

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]}


def text(page):
    return PAGES[page].read_text(encoding="utf-8")


def blocks(page, language):
    found = re.findall(rf"(?ms)^```{language}\n(.*?)^```", text(page))
    assert found
    return found


@pytest.mark.parametrize("page", ["README.md", "usage.md"])
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(blocks(page, "python")), {})
    for line in "".join(blocks(page, "console")).splitlines():
        assert main(shlex.split(line.removeprefix("$ rcsviz"), comments=True)) == 0


@pytest.mark.slow
def test_the_notebook_runs():
    notebook = nbclient.execute(nbformat.read(ROOT / "docs" / "notebook.ipynb", 4))
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert all("application/vnd.plotly.v1+json" in cell.outputs[-1].data for cell in cells)
    printed = "".join(output.get("text", "") for cell in cells for output in cell.outputs).splitlines()
    assert [*printed[:2], printed[-1]] == ["optimal 6.0 days; faults: []", "7.0 days", "5/2"]


def test_example_files_are_read():
    values = [
        rcsviz.solve(rcsviz.read(block.encode())).objective
        for kind in ("csv", "json")
        for block in blocks("formats.md", kind)
    ]
    assert values == pytest.approx([5.5, 4 + 3 * (1 - 4 / 5.5), 8, 8, 3.5, 6, 3])


def test_the_table_of_theorems_points_to_real_things():
    rows = re.findall(r"\| `(\S+)` \| `(\w+)` \| `(\S+)::(\w+)` \|", text("theorems.md"))
    assert len(rows) == text("theorems.md").count("\n|") - 2
    for module, sample, file, test in rows:
        assert (ROOT / "rcsviz" / module).is_file()
        assert sample in rcsviz.examples.sample_names()
        assert f"def {test}(" in (ROOT / "tests" / file).read_text(encoding="utf-8")


def test_every_public_name_and_lesson_is_documented():
    for module in (rcsviz, rcsviz.figures, rcsviz.examples):
        for name in module.__all__:
            assert getattr(module, name)
            assert f"`{name}`" in text("usage.md")
    assert all(f"`{slug}`" in text("tour.md") for slug in LESSONS)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text(page)):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.is_file()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", path.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


PUBLIC = [
    getattr(module, name)
    for module in (rcsviz, rcsviz.figures, rcsviz.examples)
    for name in module.__all__
    if callable(getattr(module, name)) and name != "InputError"
]


@pytest.mark.parametrize("thing", PUBLIC, ids=lambda thing: thing.__name__)
def test_docstrings_explain_each_argument_and_their_examples_run(thing):
    for parameter in inspect.signature(thing).parameters.values():
        assert parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL)
        assert re.search(rf"(?m)^ +{parameter.name}: ", thing.__doc__)
    names = vars(inspect.getmodule(thing)).copy()
    example = doctest.DocTestParser().get_doctest(inspect.getdoc(thing), names, thing.__name__, None, 0)
    assert doctest.DocTestRunner().run(example).failed == 0


def test_the_architecture_names_real_files():
    files = re.findall(r"`([\w/]+\.py)`", text("architecture.md"))
    assert len(files) > 20
    assert [file for file in files if not (ROOT / file).is_file() and not (ROOT / "rcsviz" / file).is_file()] == []
