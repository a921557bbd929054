"""The Learn page: the lessons, the step-through and the glossary, each at its own address."""

import threading
from typing import Any

import streamlit as st

from rcsviz.model import InputError
from rcsviz.ui import parts, words
from rcsviz.ui.chart import chart
from rcsviz.ui.lessons import COURSE, LESSONS
from rcsviz.ui.lessons.lesson import Control, Exhibit, Lesson, question, sections
from rcsviz.ui.navigation import page
from rcsviz.ui.pages import stepping
from rcsviz.ui.session import Session, session

_ORDER = [*COURSE, "glossary"]
_one_at_a_time = threading.Lock()  # lessons take a second at most, so they need not queue behind long runs


def show() -> None:
    state = session()
    if "lesson" not in st.session_state:
        asked = st.query_params.get("lesson", "")
        numbered = {str(number): slug for number, slug in enumerate(LESSONS, 1)}  # older links count so
        st.session_state["lesson"] = asked if asked in _ORDER else numbered.get(asked, _ORDER[0])
    slug = _contents()
    if st.query_params.get("lesson") != slug:
        st.query_params["lesson"] = slug
    if slug == "steps":
        stepping.show(state)
        _predict(slug)
    elif slug == "glossary":
        st.markdown(sections("glossary")["intro"])
    else:
        _lesson(state, slug, LESSONS[slug])


def _label(slug: str) -> str:
    return (f"{COURSE.index(slug) + 1}. " if slug in COURSE else "") + sections(slug)["title"]


def _go(slug: str) -> None:
    st.session_state["lesson"] = slug
    if slug == "steps":  # go on with the tasks of the lessons before
        st.session_state.setdefault("steps-of", "four")


def _step_through(exhibit: Exhibit) -> None:
    st.session_state.update({"lesson-instance": exhibit.instance, "steps-of": "lesson", "lesson": "steps"})


def _contents() -> str:
    slug: str = st.session_state["lesson"]
    place = _ORDER.index(slug)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.header(sections(slug)["title"], anchor=False)
        st.button(
            "Previous", on_click=_go, args=(_ORDER[place - 1],), disabled=place == 0, icon=":material/chevron_left:"
        )
        st.selectbox(
            "Lesson",
            _ORDER,
            format_func=_label,
            key="lesson",
            label_visibility="collapsed",
            persist_state="session",
            width=300,
        )
        st.button(
            "Next",
            on_click=_go,
            args=(_ORDER[(place + 1) % len(_ORDER)],),
            disabled=slug == _ORDER[-1],
            icon=":material/chevron_right:",
            icon_position="right",
        )
    return slug


@st.cache_resource(max_entries=200, show_spinner="Solving…")
def _exhibit(slug: str, values: tuple[Any, ...]) -> Exhibit:
    """Shared by all visitors: it depends only on the lesson's own controls."""
    with _one_at_a_time:
        return LESSONS[slug].build(*values)


def _control(slug: str, control: Control) -> Any:
    style: dict[str, Any] = {"key": f"lesson-{slug}-{control.label}", "persist_state": "session", "help": control.about}
    if isinstance(control.usual, str):
        return parts.choice(control.label, {option: option for option in control.options}, control.usual, **style)
    return st.select_slider(
        control.label, control.options, control.usual, width=max(128, 8 * len(control.label) + 24), **style
    )


def _lesson(state: Session, slug: str, lesson: Lesson) -> None:
    text = sections(slug)
    prose, picture = st.columns([1, 2.15], gap="medium")
    with picture:
        figure = st.container()
        with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
            values = tuple(_control(slug, control) for control in lesson.controls)
    prose.container(key="lesson-text").markdown(text["intro"])
    try:
        with figure:
            exhibit = _exhibit(slug, values)
            chart(exhibit.figure, "lesson", text["title"], revision=(slug, values))
    except InputError as error:
        with figure:
            words.error(str(error))
        return
    with prose:
        st.container(border=True, key="lesson-answer").markdown(exhibit.answer(text))
        with st.container(horizontal=True, gap="xsmall"):
            st.button(
                "Step through it",
                on_click=_step_through,
                args=(exhibit,),
                help="Watch Algorithm Improve solve this very instance.",
            )
            if st.button("Edit this instance", help="Open it on the Instance page. Undo there brings your own back."):
                state.load(exhibit.instance)
                st.switch_page(page("instance"))
    with picture:
        if "more" in text:
            st.markdown(text["more"])
        _predict(slug)


@st.fragment
def _predict(slug: str) -> None:
    asked = question(slug)
    with st.container(border=True, key="lesson-question"):
        st.markdown(f"**Predict first.** {asked.words}")
        guess = st.pills(
            "Your prediction", asked.options, key=f"guess-{slug}", label_visibility="collapsed", persist_state="session"
        )
        if guess == asked.right:
            st.success(f"**Right.** {asked.reason}", icon=":material/check_circle:")
        elif guess:
            st.info(f"**No. The answer is: {asked.right}.** {asked.reason}", icon=":material/lightbulb:")
