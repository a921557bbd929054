"""What follows from a relation: its checks, deleting, toggling, saving and its column in the editor."""

import pytest

from rcsviz import ColoringInstance, InputError, Lag, ResourceInstance, Task, Vertex, read
from rcsviz.formats.saved.instance_json import instance_document
from rcsviz.model.coloring import EDGES
from rcsviz.model.precedences import LINKS
from rcsviz.ui.pages.instance import frames

TASKS = [Task(name, 1) for name in ("Dig", "Pour", "Frame", "Roof")]
SITE = ResourceInstance(
    TASKS, precedences=[("Dig", "Pour")], lags=[Lag("Pour", "Frame", lag=0.1), Lag("Frame", "Roof", lag=0.2)]
)


@pytest.mark.parametrize(
    ("links", "message"),
    [
        ({"precedences": [("Dig", "Paint")]}, "precedence 'Dig' → 'Paint' names the unknown task 'Paint'"),
        ({"precedences": ["Dig"]}, "pair of task names"),
        ({"lags": [Lag("Paint", "Dig", lag=1)]}, "lag 'Paint' → 'Dig' names the unknown task 'Paint'"),
        ({"lags": [("Dig", "Pour", 3)]}, "must be a Lag"),
        ({"lags": [{"first": "Dig", "second": "Pour", "kind": "XS", "lag": 1}]}, "one of FS, SS, FF, SF, not 'XS'"),
        ({"lags": [{"first": "Dig", "second": "Dig", "lag": -1}]}, "joins a task to itself"),
        ({"lags": [Lag("Dig", "Pour", lag=1e-10)]}, "lag of 'Dig' → 'Pour' is 1e-10, too short"),
        ({"lags": [Lag("Dig", "Pour", lag=1e10)]}, "Task 'Dig' lasts 1, too short"),
        ({"precedences": [("Dig", "Pour")], "lags": [Lag("Pour", "Dig", lag=1)]}, "cycle"),
    ],
)
def test_bad_links_are_named(links, message):
    with pytest.raises(InputError, match=message):
        ResourceInstance(TASKS, **links)


def test_a_lag_is_a_link_and_no_task():
    assert SITE.description == "4 tasks, 1 precedence, 2 lags"
    assert SITE.links == (("Dig", "Pour"), ("Pour", "Frame"), ("Frame", "Roof"))
    assert LINKS.partners(SITE, "Frame") == ["Pour"]


def test_of_two_lags_between_the_same_tasks_the_longer_counts():
    twice = ResourceInstance(TASKS, lags=[Lag("Dig", "Pour", lag=5), Lag("Dig", "Pour", lag=2)])
    assert twice.waits == {("Dig", "Pour"): 5}


def test_a_deleted_task_passes_its_links_on_with_both_lags():
    assert SITE.without({"Frame"}).lags == (Lag("Pour", "Roof", lag=0.3),)
    assert lags_of(SITE.without({"Pour"})) == {("Dig", "Frame"): 0.1, ("Frame", "Roof"): 0.2}


def test_toggling_drops_a_link_with_its_lag_and_adds_a_missing_one():
    toggled = SITE.with_toggled(LINKS, [("Pour", "Frame"), ("Dig", "Roof")])
    assert lags_of(toggled) == {("Dig", "Pour"): 0, ("Dig", "Roof"): 0, ("Frame", "Roof"): 0.2}


def test_an_edge_has_no_direction_and_is_not_passed_on():
    path = ColoringInstance([Vertex(name) for name in "abc"], [("a", "b"), ("b", "c")])
    assert EDGES.partners(path, "b") == ["a", "c"]
    assert path.with_toggled(EDGES, [("b", "a")]).edges == (("b", "c"),)
    assert path.without({"b"}).edges == ()


def test_the_saved_version_is_that_of_the_newest_field_in_use():
    plain = ResourceInstance(TASKS)
    linked = ResourceInstance(TASKS, precedences=SITE.precedences)
    for version, instance in enumerate([plain, linked, SITE], 1):
        document = instance_document(instance)
        assert document["format"] == f"rcsviz-instance/{version}"
        assert read(document) == instance
    assert instance_document(SITE)["lags"][0] == {"first": "Pour", "second": "Frame", "kind": "FS", "lag": 0.1}


def test_the_editor_shows_and_takes_lags():
    table = frames.task_frame(SITE)
    assert list(table["after"]) == ["", "Dig", "Pour+0.1", "Frame+0.2"]
    assert frames.with_tasks(SITE, table) == SITE
    table.loc[1, ["name", "after"]] = ["Cast", "Dig + 2.5"]
    table.loc[3, "after"] = "Frame; Dig+1"
    assert lags_of(frames.with_tasks(SITE, table)) == {
        ("Dig", "Cast"): 2.5,
        ("Cast", "Frame"): 0.1,
        ("Frame", "Roof"): 0,
        ("Dig", "Roof"): 1,
    }


@pytest.mark.parametrize(
    ("cell", "message"),
    [("Dig+2d", "plain number"), ("Dig XS+2", "no task is called")],
)
def test_the_editor_names_the_row_of_a_lag_that_it_cannot_take(cell, message):
    table = frames.task_frame(SITE)
    table.loc[1, "after"] = cell
    with pytest.raises(InputError, match=f"Row 2: .*{message}"):
        frames.with_tasks(SITE, table)


def lags_of(instance):
    return {link.pair: link.lag for link in instance.all_links}
