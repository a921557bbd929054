"""Every page and tool on edge cases, without a browser."""

import time
from dataclasses import replace

import pandas as pd
import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

import rcsviz
from rcsviz import (
    ColoringInstance,
    InputError,
    ParallelInstance,
    ParallelTask,
    Resource,
    ResourceInstance,
    Task,
    Vertex,
    examples,
)
from rcsviz.analysis.parameters import scarcest, supplies_of
from rcsviz.figures.base.style import shades
from rcsviz.formats.saved.link import to_link_text
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui import session
from rcsviz.ui.pages.instance import frames
from rcsviz.ui.session import Session
from rcsviz.ui.words import literal
from tests.test_features_together import PLAN
from tests.test_promises import SAVED

EDGES = {
    "no tasks": ResourceInstance([], [Resource("r", 0)]),
    "one task": ResourceInstance([Task("only", 2)]),
    "no work": ResourceInstance([Task("idle", 0, release=1)]),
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
QUESTIONS = ("tweak", "why", "preemptions", "sweep", "goal", "solvers", "keep")


def script():
    import streamlit as st

    from rcsviz.ui import links
    from rcsviz.ui.pages import instance, learn, schedule, solve, what_if
    from rcsviz.ui.session import session

    if "rcsviz" not in st.session_state:
        links.open_link(session())
    session().playback = 0.0
    pages = {"instance": instance, "solve": solve, "schedule": schedule, "what-if": what_if, "learn": learn}
    pages[st.session_state["page"]].show()


def test_a_run_that_ends_while_the_solve_page_is_drawn_leads_to_its_schedule(monkeypatch):
    answers = iter([True])
    monkeypatch.setattr(session.Run, "is_live", property(lambda run: next(answers, not run.job.wait(60))))
    app = opened()
    show(app, "solve")
    next(button for button in app.button if button.label == "Run").click().run()
    assert "See the schedule" in [button.label for button in app.button]


def opened(instance=None):
    st.cache_resource.clear()
    app = AppTest.from_function(script, default_timeout=120)
    if instance is not None:
        app.query_params["instance"] = to_link_text(instance)
    return app


def show(app, page, **widgets):
    app.session_state["page"] = page
    for key, value in widgets.items():
        app.session_state[key.replace("_", "-")] = value
    app.run()
    state = app.session_state["rcsviz"]
    jobs = [*state.jobs.values(), *([state.run.job] if state.run else [])]
    if jobs:  # one that is done by now may still have been running while the page was drawn
        while not all(job.done for job in jobs):
            time.sleep(0.05)
        app.run()
    assert [error.stack_trace for error in app.exception] == []
    return state


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def click(app, label):
    labelled(app.button, label).click().run()


@pytest.mark.parametrize("edge", EDGES)
def test_every_page_copes(edge):
    app = opened(EDGES[edge])
    for tool in ("gallery", "upload", "tables", "drawing", "generator"):
        show(app, "instance", instance_tool=tool)
    show(app, "solve")
    click(app, "Run")
    assert show(app, "solve").result.method == "paper"
    show(app, "schedule")
    for question in QUESTIONS:
        show(app, "what-if", what_if_question=question)
        assert [error.value for error in app.error] == []
    assert show(app, "learn", lesson="steps").instance == EDGES[edge]
    assert all("nothing to step through" in error.value for error in app.error)


@pytest.mark.parametrize("path", sorted(SAVED.glob("result-1*.json")), ids=lambda path: path.stem)
def test_a_released_result_on_every_page(path):
    app = opened()
    paste(app, path.read_text())
    for page in ("instance", "solve", "schedule"):
        assert show(app, page).result == rcsviz.read_result(path)
    for question in QUESTIONS:
        show(app, "what-if", what_if_question=question)
        assert [error.value for error in app.error] == []


def test_what_if_says_that_it_leaves_the_budget_aside():
    app = opened(EDGES["everything at once"])
    show(app, "schedule")
    labelled(app.number_input, "Preemptions allowed").set_value(0).run()
    show(app, "schedule")
    assert labelled(app.metric, "Makespan").value == "5 h"
    show(app, "what-if")
    assert "allows 0 preemptions, but these answers allow any number" in app.caption[0].value


def test_every_generator():
    app = opened()
    show(app, "instance", instance_tool="generator")
    for loads, kind in enumerate(app.selectbox(key="generator-kind").options, 1):
        app.selectbox(key="generator-kind").select(kind).run()
        click(app, "Generate")
        assert show(app, "instance").loads == loads


def paste(app, text):
    show(app, "instance", instance_tool="upload", pasted=text)
    click(app, "Read the pasted text")


def test_bad_text_leaves_the_instance():
    app = opened()
    paste(app, "task,duration\na,2o")
    assert "2o" in app.error[0].value
    assert show(app, "instance").instance == examples.sample("cluster")


def test_unknown_columns_and_missing_capacities_are_asked_for():
    app = opened()
    paste(app, "Was;Wielange;Platz;Preis\nx;2,5;3;9\ny;1;1;8")
    assert "What does each column hold?" in app.warning[0].value
    labelled(app.selectbox, "Role of Wielange").select("duration").run()
    assert "How much Platz and Preis is there?" in app.warning[0].value
    labelled(app.text_input, "Capacity of Platz").set_value("3").run()
    labelled(app.selectbox, "Role of Preis").select("ignore").run()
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


def test_a_failing_run_is_a_message(monkeypatch):
    def fail(*arguments, **keywords):
        raise MemoryError("no room")

    monkeypatch.setattr(session, "run", fail)
    app = opened()
    show(app, "solve")
    click(app, "Run")
    show(app, "solve")
    assert "no room" in app.error[0].value


@pytest.mark.parametrize(
    "query", [{"instance": "H4sIAAAA"}, {"sample": "../secret"}, {"epsilon": "7"}, {"scaling": "maybe"}]
)
def test_a_bad_link_is_refused_like_a_bad_file(query):
    st.cache_resource.clear()
    app = AppTest.from_file("../../app.py", default_timeout=120)
    app.query_params.update(query)
    app.run()
    assert "link could not be opened" in app.error[0].value
    assert app.session_state["rcsviz"].sample == "cluster"


def test_a_link_cannot_raise_the_operators_limit():
    app = opened()
    app.query_params["time_limit"] = "1e9"
    assert show(app, "solve").settings.time_limit == 3600


def test_table_edits_follow_renames_and_keep_exact_numbers():
    instance = ResourceInstance([Task("a", 1, {"r": 2**60 // 2 + 1}), Task("b", 2)], [Resource("r", 2**59 + 1)])
    tasks = frames.task_frame(instance)
    tasks.loc[1, "duration"] = 5
    tasks.loc[2] = [pd.NA, 3, 0, pd.NA, 0, 0, True, pd.NA]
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
    "word", ["**z**", "$a$", ":red[q]", "<b>", "_a_", "[a](b)", "www.a.org", ":smile:", "a@b.org", "#", "`a`", "->"]
)
def test_markup_goes_into_a_code_span(word):
    assert f"` {word} `" in literal(f"Task {word} fails.")
    assert literal("Row 3: 'a' needs 2.5 of it.") == "Row 3: 'a' needs 2.5 of it."


def test_a_task_keeps_its_colour_when_another_is_deleted():
    state = Session()
    before = shades(state.instance)
    state.edit(state.instance.without({"Train"}))
    state.edit(replace(state.instance, tasks=[*state.instance.tasks[1:], Task("New", 1)]))
    after = shades(state.instance)
    assert after.pop("New") not in before.values()
    assert after.items() <= before.items() and len(after) == 8


def test_a_sweep_opens_on_the_bottleneck():
    result = rcsviz.solve(examples.sample("gpu_jobs"))
    choices = supplies_of(result.instance)
    assert choices[scarcest(result, choices)].resource == "GPU"


def test_exactly_as_printed_asks_the_oracle_in_every_iteration():
    instance, settings = examples.sample("three_on_two"), Settings(method="paper", epsilon=0.9, as_printed=True)
    printed, tuned = run(instance, settings), run(examples.sample("cluster"), Settings(method="paper"))
    assert printed.oracle_calls == printed.iterations and printed.probes
    assert 0 < tuned.oracle_calls < tuned.iterations / 5
