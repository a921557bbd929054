"""Making a link on each page, and opening it."""

from dataclasses import replace
from urllib.parse import parse_qsl

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from rcsviz import InputError, examples
from rcsviz.examples.catalog import samples
from rcsviz.formats.saved.draft import Placed, ScheduleDraft
from rcsviz.formats.saved.link import packed
from rcsviz.model.parameter import Parameter
from rcsviz.ui import keeper, links
from rcsviz.ui.changes import Changes
from rcsviz.ui.session import Session
from tests.ui.headless import click, opened, show

BEGUN = ScheduleDraft(pieces=[Placed(task=0, start=1, end=3)])
TWEAK = Changes({Parameter("capacity", resource="CPU"): 20}, ["Train"])


def whole_app(**query):
    st.cache_resource.clear()
    app = AppTest.from_file("../../app.py", default_timeout=120)
    app.query_params.update(query)
    return app.run()


def followed(state, page):
    """The session of somebody who opens the visitor's link."""
    app = opened()
    app.query_params.update(parse_qsl(links.to_page(state, page), keep_blank_values=True))
    return show(app, page)


def tweak_with(**parts):
    return {"sample": "cluster", "tweak": packed(Changes().document() | parts, "tweak")}


@pytest.mark.parametrize(
    "query",
    [
        {"instance": "H4sIAAAA"},
        {"sample": "../secret"},
        {"epsilon": "7"},
        {"scaling": "maybe"},
        {"sample": "bakery", "preemptions": "-1"},
        {"sample": "bakery", "exercise": "x" * (links.LONGEST_EXERCISE + 1)},
        {"sample": "bakery", "tweak": packed(TWEAK.document(), "tweak")},
        {"sample": "cluster", "tweak": packed(TWEAK.document(), "tweak")[:-20]},
        tweak_with(values=[["name", "Train", "", 1]]),
        tweak_with(values=7),
        tweak_with(toggled={"edges": [["Train", "Test"]]}),
        tweak_with(topology="line"),
    ],
)
def test_a_bad_link_is_refused_like_a_bad_file(query):
    app = whole_app(**query)
    assert "link could not be opened" in app.error[0].value
    state = app.session_state["rcsviz"]
    assert (state.sample, state.exercise, state.changes) == ("cluster", None, Changes())


def test_a_link_cannot_raise_the_operators_limit():
    app = opened()
    app.query_params["time_limit"] = "1e9"
    assert show(app, "solve").settings.time_limit == 3600


def test_settings_travel_also_where_they_undo_a_samples_own():
    for name in (name for name, entry in samples().items() if entry.settings or entry.rule):
        state = Session()
        state.load(examples.sample(name), sample_name=name)
        assert links.to_page(state, "solve") == f"sample={name}"
        state.settings = replace(Session().settings, seed=3, order=state.instance.names[::-1])
        assert followed(state, "instance").settings == state.settings


def test_each_page_shares_what_is_done_there():
    state = Session(budget=1, question="why", changes=TWEAK)
    state.turn.replace(BEGUN)
    assert links.to_page(state, "instance") == "sample=cluster"
    assert followed(state, "your-turn").turn.draft == BEGUN
    assert followed(state, "schedule").budget == 1
    friend = followed(state, "what-if")
    assert (friend.instance, friend.question, friend.changes) == (state.instance, "why", TWEAK)


def test_a_lessons_link_leaves_the_visitors_instance_out():
    state = Session(lesson="steps", lesson_queries={"steps": {"guess": "2"}})
    state.load(examples.random_tasks(4000, 1))
    assert links.to_page(state, "learn") == "lesson=steps&guess=2"


def test_a_tweak_from_a_link_is_not_replaced_by_the_tabs():
    before = Session(changes=Changes(dropped=["Test"]))
    after = Session(changes=TWEAK, came_by_link=True)
    keeper.restore(after, keeper.packed(before))
    assert after.changes == TWEAK


def test_a_large_instance_gets_a_reason_and_a_download():
    app = whole_app()
    app.session_state["rcsviz"].load(examples.random_tasks(800, 3))
    app.session_state["share-menu"] = True
    app.run()
    assert any("This instance is too large for a link" in text.value for text in app.markdown)
    assert [button.label for button in app.download_button] == ["Download the instance (JSON)"]


def test_parts_that_fit_alone_may_be_too_long_together():
    state = Session(exercise="字" * links.LONGEST_EXERCISE)
    state.load(examples.random_tasks(250, 3))
    assert links.to_exercise(state)
    with pytest.raises(InputError, match="together too large"):
        links.to_page(state, "your-turn")


@pytest.mark.parametrize("text", ["", "Beat **22**.\n<b>By Friday</b> & no later"])
def test_an_exercise_shows_your_turn_at_any_address_until_it_is_left(text):
    app = whole_app(sample="cluster", exercise=text)  # at the Instance page's address, which names the optimum
    assert not any("20.5" in shown.value for shown in app.markdown)
    assert any("no lock" in shown.value for shown in app.caption)
    assert [shown.value for shown in app.text] == [text] * bool(text)
    state = app.session_state["rcsviz"]
    state.turn.replace(BEGUN)
    handed_in = followed(state, "your-turn")
    assert (handed_in.exercise, handed_in.turn.draft) == (text, BEGUN)
    click(app, "Leave the exercise")
    assert any("20.5" in shown.value for shown in app.markdown)
    assert state.turn.draft == BEGUN


def test_an_exercises_link_leaves_out_the_lecturers_attempt_and_settings():
    state = Session()
    state.turn.replace(BEGUN)
    state.settings = replace(state.settings, order=("Train",))
    assert links.to_exercise(state) == "sample=cluster"


def test_an_exercise_too_large_for_a_board_offers_no_other_instance():
    app = opened(examples.random_tasks(45, 1))
    app.query_params["exercise"] = "Upload yours."
    show(app, "your-turn")
    assert [button.label for button in app.button] == ["Leave the exercise"]
