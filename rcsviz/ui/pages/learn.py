"""The Learn page: the way from lesson to lesson, each at its own address, and the glossary."""

import streamlit as st

from rcsviz.ui import address
from rcsviz.ui.lessons import LESSONS, NUMBERED
from rcsviz.ui.lessons.texts import sections
from rcsviz.ui.pages.lesson import LessonView
from rcsviz.ui.session import Session, session

_ORDER = [*LESSONS, "glossary"]


def show() -> None:
    state = session()
    slug = _addressed_lesson() or state.lesson or _ORDER[0]
    if slug != state.lesson:  # by a link, Back or Forward. Within a lesson, the address only follows.
        state.lesson = slug
        state.lesson_queries[slug] = st.query_params.to_dict()
    _contents(state, slug)
    if slug in LESSONS:
        LessonView(state, slug).show()
    else:
        state.lesson_queries[slug] = {}
        st.markdown(sections("glossary")["intro"])


def _addressed_lesson() -> str | None:
    """The address decides, so that the browser's Back and Forward turn the lessons too."""
    asked = st.query_params.get("lesson", "")
    return asked if asked in _ORDER else NUMBERED.get(asked)


def _turn_to(state: Session, slug: str) -> None:
    """A step in the browser's history. The lesson is found as it was left."""
    st.query_params.from_dict(address.query_of(state, slug))


def _label(slug: str) -> str:
    title = sections(slug)["title"]
    return f"{_ORDER.index(slug) + 1}. {title}" if slug in LESSONS else title


def _contents(state: Session, slug: str) -> None:
    place = _ORDER.index(slug)
    previous = _ORDER[max(place - 1, 0)]
    following = _ORDER[min(place + 1, len(_ORDER) - 1)]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.header(sections(slug)["title"], anchor=False)
        st.button(
            "Previous",
            on_click=_turn_to,
            args=(state, previous),
            disabled=previous == slug,
            icon=":material/chevron_left:",
        )
        if st.session_state.get("lesson") != slug:
            st.session_state["lesson"] = slug
        st.selectbox(
            "Lesson",
            _ORDER,
            format_func=_label,
            key="lesson",
            on_change=lambda: _turn_to(state, st.session_state["lesson"]),
            label_visibility="collapsed",
            width=380,
        )
        st.button(
            "Next",
            on_click=_turn_to,
            args=(state, following),
            disabled=following == slug,
            icon=":material/chevron_right:",
            icon_position="right",
        )
