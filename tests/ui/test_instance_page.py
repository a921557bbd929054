"""The Instance page: generating, reading and editing."""

from dataclasses import replace

import pytest

from rcsviz import (
    InputError,
    Resource,
    ResourceInstance,
    Task,
    examples,
)
from rcsviz.figures.base.style import shades
from rcsviz.ui.pages.instance import frames
from rcsviz.ui.session import Session
from tests.ui.headless import click, labelled, opened, paste, show


def test_every_generator():
    app = opened()
    show(app, "instance", instance_tool="generator")
    for loads, kind in enumerate(app.selectbox(key="generator-kind").options, 1):
        app.selectbox(key="generator-kind").select(kind).run()
        click(app, "Generate")
        assert show(app, "instance").loads == loads


def test_bad_text_leaves_the_instance():
    app = opened()
    paste(app, "task,duration\na,2o")
    assert "2o" in app.error[0].value
    assert show(app, "instance").instance == examples.sample("cluster")


def test_an_unclear_duration_is_asked_for_and_a_demand_can_be_added():
    app = opened()
    paste(app, "Was;Wielange;Platz;Preis\nx;2,5;3;9\ny;1;1;8")
    assert "Which column holds the duration?" in app.warning[0].value
    click(app, "Wielange")
    assert show(app, "instance").instance.resources == ()
    labelled(app.text_input, "Capacity of Platz").set_value("3").run()
    instance = show(app, "instance").instance
    assert instance == ResourceInstance(
        [Task("x", 2.5, {"Platz": 3}), Task("y", 1, {"Platz": 1})], [Resource("Platz", 3)], name="Pasted table"
    )
    assert "Preis" in app.info[0].value
    click(app, "Undo")
    assert show(app, "instance").sample == "cluster"


def test_a_unit_a_skipped_row_and_a_format_can_be_corrected():
    app = opened()
    paste(app, "task,duration,crew\na,1:30,1\nb,0:30,1\nTotal,2:00,\ncapacity,,1")
    assert show(app, "instance").instance.names == ("a", "b")
    labelled(app.selectbox, "Unit of duration").select("min").run()
    labelled(app.pills, "Count these rows as tasks").select(4).run()
    state = show(app, "instance")
    assert ([task.duration for task in state.instance.tasks], state.instance.unit) == ([1.5, 0.5, 2], "min")
    assert len(state.history) == 1
    paste(app, "2,4\n3,14\n5,8")
    click(app, "An edge list")
    assert len(show(app, "instance").instance.pairs) == 3


def test_editing_keeps_groups_and_units():
    tasks = [Task("a", 1, {"r": 1}, group="g")]
    instance = ResourceInstance(tasks, [Resource("r", 2, unit="GB")], time_unit="h")
    edited = frames.with_tasks(instance, frames.task_frame(instance).assign(duration=5.0))
    edited = frames.with_resources(edited, frames.resource_frame(edited).assign(capacity=3.0))
    assert edited == ResourceInstance([Task("a", 5, {"r": 1}, group="g")], [Resource("r", 3, unit="GB")], time_unit="h")


def test_table_edits_follow_renames_and_keep_exact_numbers():
    instance = ResourceInstance([Task("a", 1, {"r": 2**60 // 2 + 1}), Task("b", 2)], [Resource("r", 2**59 + 1)])
    tasks = frames.task_frame(instance)
    tasks.loc[1, "duration"] = 5
    tasks.loc[2, "duration"] = 3
    assert frames.with_tasks(instance, tasks).tasks == (instance.tasks[0], Task("b", 5), Task("T3", 3))
    cluster = examples.sample("cluster")
    resources = frames.resource_frame(cluster).drop(index=0).assign(name="Memory")
    assert frames.with_resources(cluster, resources).tasks[0].demand == {"Memory": 20}
    vertices = frames.vertex_frame(examples.cycle(4)).drop(index=3).replace({"1": "one"})
    assert frames.with_vertices(examples.cycle(4), vertices).edges == (("one", "2"), ("2", "3"))
    tasks.loc[0, "duration"] = None
    with pytest.raises(InputError, match="Row 1"):
        frames.with_tasks(instance, tasks)


@pytest.mark.parametrize(
    ("button", "tool", "is_timed"), [("Blank table", "tables", True), ("Blank graph", "drawing", False)]
)
def test_a_blank_instance_takes_one_click_and_undo_takes_it_back(button, tool, is_timed):
    app = opened()
    show(app, "instance")
    click(app, button)
    state = show(app, "instance")
    assert (state.instance.names, state.instance.is_timed, state.tool) == ((), is_timed, tool)
    click(app, "Undo")
    assert show(app, "instance").sample == "cluster"


def test_an_empty_row_becomes_a_task_with_its_first_cell():
    blank = ResourceInstance([], [Resource("r", 2)])
    rows = frames.task_frame_to_fill(blank)
    assert len(rows) == 3 and rows.isna().all(axis=None)
    assert frames.with_tasks(blank, rows) == blank
    rows.loc[0, "name"] = "dig"
    rows.loc[2, ["duration", blank.relations[0].column]] = [4, "dig"]
    filled = frames.with_tasks(blank, rows)
    assert (filled.tasks, filled.precedences) == ((Task("dig", 0), Task("T1", 4)), (("dig", "T1"),))
    rows.loc[2, "duration"] = -1
    with pytest.raises(InputError, match="Row 3"):
        frames.with_tasks(blank, rows)


def test_a_task_keeps_its_colour_when_another_is_deleted():
    state = Session()
    before = shades(state.instance)
    state.edit(state.instance.without({"Train"}))
    state.edit(replace(state.instance, tasks=[*state.instance.tasks[1:], Task("New", 1)]))
    after = shades(state.instance)
    assert after.pop("New") not in before.values()
    assert after.items() <= before.items() and len(after) == 8
