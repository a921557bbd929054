"""Every page and tool on edge cases, without a browser."""

from dataclasses import replace

import pytest

import rcsviz
from rcsviz import (
    ColoringInstance,
    ParallelInstance,
    ParallelTask,
    Resource,
    ResourceInstance,
    Task,
    Vertex,
    examples,
)
from rcsviz.ui.pages.what_if import preemptions
from tests.test_features_together import PLAN
from tests.test_promises import SAVED
from tests.ui.headless import TOOLS, click, opened, paste, show, what_if

EDGES = {
    "no tasks": ResourceInstance([], [Resource("r", 0)]),
    "one task": ResourceInstance([Task("only", 2)]),
    "no work": ResourceInstance([Task("idle", 0, release=1)]),
    "half filled": ResourceInstance([Task("named", 0, {"r": 1}), Task("timed", 2)], [Resource("r", 10)]),
    "long names": ResourceInstance(
        [Task("x" * 59 + c, 0.5, {"r" * 60: 0.25}) for c in "ab"], [Resource("r" * 60, 0.3)], 2
    ),
    "billions": ResourceInstance([Task(c, 1, {"bytes": 2**33}) for c in "abc"], [Resource("bytes", 2**34)]),
    "20 resources": examples.random_tasks(6, 20),
    "dates": examples.sample("deliveries"),
    "no parallel tasks": ParallelInstance([], 1),
    "parallel": ParallelInstance([ParallelTask("a", {1: 3, 2: 2}), ParallelTask("b", {2: 1})], 2, "hypercube"),
    "no vertices": ColoringInstance([]),
    "no edges": ColoringInstance([Vertex("a"), Vertex("b", 2)]),
    "disks": examples.disks(5),
    "everything at once": replace(rcsviz.read(PLAN), notices=()),
}


@pytest.fixture(autouse=True)
def brief_searches(monkeypatch):
    """A point of the curve that cannot be proved uses all its time, and these tests ask only for a page."""
    monkeypatch.setattr(preemptions, "_PASSES", (0.05, 0.1))


@pytest.mark.parametrize("edge", EDGES)
def test_every_page_copes(edge):
    app = opened(EDGES[edge])
    for tool in ("gallery", "upload", "tables", "drawing", "generator"):
        show(app, "instance", instance_tool=tool)
    show(app, "your-turn")
    show(app, "solve")
    click(app, "Run")
    assert show(app, "solve").result.method == "paper"
    show(app, "schedule")
    for question in TOOLS:
        what_if(app, question)
        assert [error.value for error in app.error] == []
    assert show(app, "learn").instance == EDGES[edge]


@pytest.mark.parametrize("path", sorted(SAVED.glob("result-1*.json")), ids=lambda path: path.stem)
def test_a_released_result_on_every_page(path):
    app = opened()
    paste(app, path.read_text())
    for page in ("instance", "solve", "schedule"):
        assert show(app, page).result == rcsviz.read_result(path)
    for question in TOOLS:
        what_if(app, question)
        assert [error.value for error in app.error] == []
