"""The What-if page, and the variant that its questions share."""

import json

import pytest

import rcsviz
from rcsviz import (
    ColoringInstance,
    ResourceInstance,
    Task,
    Vertex,
    examples,
)
from rcsviz.analysis.parameters import scarcest, supplies_of
from rcsviz.model.coloring import EDGES
from rcsviz.model.parameter import Parameter
from rcsviz.model.precedences import LINKS
from rcsviz.ui import keeper
from rcsviz.ui.changes import Changes
from rcsviz.ui.session import Session
from tests.test_features_together import PLAN
from tests.ui.headless import TOOLS, click, labelled, opened, show, what_if


def test_a_tweak_keeps_the_budget_and_the_other_questions_say_that_they_do_not():
    app = opened(rcsviz.read(PLAN))
    show(app, "schedule")
    labelled(app.number_input, "Preemptions allowed").set_value(0).run()
    show(app, "schedule")
    assert labelled(app.metric, "Makespan").value == "5 h"
    show(app, "what-if")
    assert (labelled(app.metric, "Makespan").value, labelled(app.metric, "Preemptions").value) == ("5 h", "0")
    what_if(app, "why")
    assert "allows 0 preemptions. These answers allow any number" in app.caption[0].value


def test_every_question_is_about_the_tweaked_variant():
    """Three tasks of length 2 take 3 on two machines. Without one of them, they take 2."""
    instance = examples.sample("three_on_two")
    smaller = instance.without({instance.names[0]})
    app = opened(instance)
    for question in TOOLS:  # so that each has an answer for the baseline, which it must give up
        what_if(app, question)
    what_if(app, "tweak")
    labelled(app.multiselect, "Leave out").select(instance.names[0]).run()
    for question in list(TOOLS)[1:]:
        state = what_if(app, question)
        assert f"variant:** without {instance.names[0]}" in app.info[0].value
    assert state.instance == instance
    assert state.jobs["curve"].progress[-1].instance == smaller
    assert state.jobs["goal"].value[0].result.objective == 2
    assert {point.result.objective for point in state.memory["sweep"].found} == {4, 2}
    what_if(app, "solvers")
    assert app.dataframe[0].value["value"].tolist() == pytest.approx([2, 2, 2])
    what_if(app, "why")
    assert "100.0% of 2" in app.dataframe[0].value["used"].tolist()


def test_an_infeasible_tweak_is_not_replaced_by_the_baseline():
    app = opened()
    show(app, "what-if")
    app.slider[0].set_value(0).run()
    state = what_if(app, "goal")
    assert "That change leaves no schedule" in app.error[0].value
    assert "goal" not in state.jobs
    click(app, "Reset")
    assert "goal" in show(app, "what-if").jobs


def test_a_sweep_opens_on_the_bottleneck():
    result = rcsviz.solve(examples.sample("gpu_jobs"))
    choices = supplies_of(result.instance)
    assert choices[scarcest(result, choices)].resource == "GPU"


def test_a_tweak_of_an_instance_too_large_for_the_address_is_kept_with_it():
    state = Session()
    state.load(examples.random_tasks(3_001, 1))
    state.changes.dropped = [state.instance.names[0]]
    reloaded = Session(came_by_link=False)
    keeper.restore(reloaded, keeper.packed(state))
    assert (reloaded.instance, reloaded.changes) == (state.instance, state.changes)
    linked = Session(came_by_link=True)
    keeper.restore(linked, keeper.packed(state))
    assert linked.sample == "cluster" and not linked.changes


CHAIN = ResourceInstance([Task(name, 1) for name in "abc"], precedences=[("a", "b")])


@pytest.mark.parametrize(
    ("base", "changes", "description", "optimum"),
    [
        (CHAIN, Changes(toggled={LINKS: [("b", "c")]}), "c waits for b", 3),
        (CHAIN, Changes(toggled={LINKS: [("a", "b")]}), "b no longer waits for a", 1),
        (CHAIN, Changes({Parameter("duration", "a"): 2.5}, ["b"]), "duration of a 1 → 2.5; without b", 2.5),
        (examples.cycle(5), Changes(toggled={EDGES: [("2", "1")]}), "edge 2–1 toggled", 2),
        (examples.cycle(5), Changes(toggled={EDGES: [("1", "3")]}), "edge 1–3 toggled", 3),
        (
            ColoringInstance([Vertex("a", 1, 0, 0, 1), Vertex("b", 1, 1, 0, 1)]),
            Changes(toggled={EDGES: [("a", "b")]}),
            "edge a–b toggled",
            1,
        ),
    ],
)
def test_changes_are_described_applied_and_kept(base, changes, description, optimum):
    assert changes.description(base) == description
    assert rcsviz.solve(changes.applied(base)).objective == pytest.approx(optimum)
    assert Changes.from_document(json.loads(json.dumps(changes.document())), base) == changes


def test_a_link_that_is_added_and_removed_again_is_no_change():
    app = opened(CHAIN)
    show(app, "what-if")
    labelled(app.multiselect, "It waits for").select("c").run()
    assert show(app, "what-if").changes.description(CHAIN) == "a waits for c"
    labelled(app.multiselect, "It waits for").unselect("c").run()
    assert not show(app, "what-if").changes
