"""The What-if page. It leaves the instance untouched until the visitor adopts a change."""

import streamlit as st

from rcsviz.model import Result
from rcsviz.model.numbers import plural
from rcsviz.ui import parts, words
from rcsviz.ui.pages.what_if import goal, keep, preemptions, solvers, sweep, tweak, variant, why
from rcsviz.ui.session import Session, session

_LABELS = {
    "tweak": "Tweak",
    "why": "Why this long?",
    "preemptions": "Preemptions",
    "sweep": "Sweep",
    "goal": "Goal seek",
    "solvers": "Compare solvers",
    "keep": "Scenarios",
}
_ABOUT_THE_VARIANT = {
    "why": why.show,
    "preemptions": preemptions.show,
    "sweep": sweep.show,
    "goal": goal.show,
    "solvers": solvers.show,
    "keep": keep.show,
}


def show() -> None:
    state = session()
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.title(state.instance)
        last = state.question if state.question in _LABELS else "tweak"  # a link may name any
        question = parts.choice("Question", _LABELS, last, "what-if-question", label_visibility="collapsed")
        state.question = question
    with st.container(key="what-if-status", gap="xsmall"):
        subject = _subject(state, question)
        if state.budget is not None and question != "preemptions":
            st.caption(
                f":material/info: The Schedule page allows {plural(state.budget, 'preemption')}, but these answers "
                "allow any number, which can be proved. To count them in, vary the preemptions too under Sweep."
            )
    if subject is None:
        parts.instance_picture(state)
    elif question == "tweak":
        tweak.show(state, subject)
    else:
        _ABOUT_THE_VARIANT[question](state, subject)
    words.notices(state.instance, subject.instance if subject else state.instance)


def _subject(state: Session, question: str) -> Result | None:
    """Tweak starts from the baseline, and every other question from the variant that Tweak has made."""
    base = variant.baseline(state)
    if base is None or question == "tweak":
        return base
    variant.banner(state)
    return variant.solved(state, base)
