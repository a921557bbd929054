"""The Learn page: the lessons, the step-through and the glossary, each at its own address."""

import threading
from typing import Any

import streamlit as st

from rcsviz.model import InputError
from rcsviz.ui import parts, words
from rcsviz.ui.chart import chart
from rcsviz.ui.lessons import COURSE, LESSONS
from rcsviz.ui.lessons.lesson import Control, Exhibit, Lesson, question, sections
from rcsviz.ui.pages import instance, stepping
from rcsviz.ui.session import Session, session

_ORDER = [*COURSE, "glossary"]
_NUMBERED = {str(number): slug for number, slug in enumerate(LESSONS, 1)}  # as older links name them
_one_at_a_time = threading.Lock()  # lessons take a second at most, so they need not queue behind long runs


def show() -> None:
    state = session()
    slug = _addressed_lesson() or state.lesson or _ORDER[0]
    state.lesson = slug
    _contents(slug)
    if slug == "steps":
        stepping.show(state)
        _predict(slug)
    elif slug == "glossary":
        st.markdown(sections("glossary")["intro"])
    else:
        _lesson(state, slug, LESSONS[slug])


def _addressed_lesson() -> str | None:
    """The address decides, so that the browser's Back and Forward turn the lessons too."""
    asked = st.query_params.get("lesson", "")
    return asked if asked in _ORDER else _NUMBERED.get(asked)


def _turn_to(slug: str) -> None:
    st.query_params["lesson"] = slug


def _leaf_to(slug: str) -> None:
    _turn_to(slug)
    if slug == "steps":  # go on with the tasks of the lessons before
        st.session_state.setdefault("steps-of", "four")


def _step_through(exhibit: Exhibit) -> None:
    st.session_state.update({"lesson-instance": exhibit.instance, "steps-of": "lesson"})
    _turn_to("steps")


def _label(slug: str) -> str:
    title = sections(slug)["title"]
    return f"{COURSE.index(slug) + 1}. {title}" if slug in COURSE else title


def _contents(slug: str) -> None:
    place = _ORDER.index(slug)
    previous = _ORDER[max(place - 1, 0)]
    following = _ORDER[min(place + 1, len(_ORDER) - 1)]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.header(sections(slug)["title"], anchor=False)
        st.button(
            "Previous", on_click=_leaf_to, args=(previous,), disabled=previous == slug, icon=":material/chevron_left:"
        )
        if st.session_state.get("lesson") != slug:
            st.session_state["lesson"] = slug
        st.selectbox(
            "Lesson",
            _ORDER,
            format_func=_label,
            key="lesson",
            on_change=lambda: _turn_to(st.session_state["lesson"]),
            label_visibility="collapsed",
            width=300,
        )
        st.button(
            "Next",
            on_click=_leaf_to,
            args=(following,),
            disabled=following == slug,
            icon=":material/chevron_right:",
            icon_position="right",
        )


@st.cache_resource(max_entries=200, show_spinner="Solving…")
def _exhibit(slug: str, values: tuple[Any, ...]) -> Exhibit:
    """Shared by all visitors: it depends only on the lesson's controls."""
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
            if st.button("Edit this instance", help="Open it on the Instance page. Undo there brings yours back."):
                instance.open_in_editor(state, exhibit.instance)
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
