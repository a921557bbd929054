"""The What-if page. It leaves the instance untouched until the visitor adopts a change."""

import streamlit as st

from rcsviz.model.numbers import plural
from rcsviz.ui import parts, words
from rcsviz.ui.pages.what_if import goal, keep, preemptions, solvers, sweep, tweak, why
from rcsviz.ui.pages.what_if.baseline import baseline
from rcsviz.ui.session import session

_QUESTIONS = {
    "tweak": "Tweak",
    "why": "Why this long?",
    "preemptions": "Preemptions",
    "sweep": "Sweep",
    "goal": "Goal seek",
    "solvers": "Compare solvers",
    "keep": "Keep and share",
}
_SHOW = {
    "tweak": tweak.show,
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
        question = parts.choice(
            "Question", _QUESTIONS, "tweak", "what-if-question", label_visibility="collapsed", persist_state="session"
        )
    with st.container(key="baseline-status"):
        base = baseline(state)
        if state.budget is not None and question != "preemptions":
            st.caption(
                f":material/info: The Schedule page allows {plural(state.budget, 'preemption')}, but these answers "
                "allow any number, which can be proved. To count them in, vary the preemptions too under Sweep."
            )
    if base is None:
        parts.instance_picture(state)
    else:
        _SHOW[question](state, base)
    words.notices(state.instance)
