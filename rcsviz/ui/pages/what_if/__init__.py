"""The What-if page. It leaves the instance untouched until the visitor adopts a change."""

import streamlit as st

from rcsviz.model import Result
from rcsviz.model.numbers import plural
from rcsviz.ui import parts, words
from rcsviz.ui.pages.budget import applied as budgeted
from rcsviz.ui.pages.what_if import goal, keep, preemptions, solvers, sweep, tweak, variant, why
from rcsviz.ui.session import Session, session

QUESTIONS = {
    "What if…?": {"tweak": "Tweak"},
    "Why this long?": {"why": "Why"},
    "What would help?": {"goal": "Goal seek", "sweep": "Sweep", "preemptions": "Preemptions"},
    "Compare": {"keep": "Scenarios", "solvers": "Solvers"},
}
"""Each with the tools that answer it."""
_ABOUT_THE_VARIANT = {
    "why": why.show,
    "preemptions": preemptions.show,
    "sweep": sweep.show,
    "goal": goal.show,
    "solvers": solvers.show,
    "keep": keep.show,
}
_WITH_THE_BUDGET = ("tweak", "keep")


def show() -> None:
    state = session()
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.title(state.instance)
        state.question = tool = _chosen_tool(state)
    budget = None if state.instance.refusal_of_budgets else state.budget
    with st.container(key="what-if-status", gap="xsmall"):
        subject = _subject(state, tool, budget if tool in _WITH_THE_BUDGET else None)
        if budget is not None and tool != "preemptions":
            scope = "It holds here too." if tool in _WITH_THE_BUDGET else "These answers allow any number."
            st.caption(f":material/info: The Schedule page allows {plural(budget, 'preemption')}. {scope}")
    if subject is None:
        parts.instance_picture(state)
    elif tool == "tweak":
        tweak.show(state, subject)
    else:
        _ABOUT_THE_VARIANT[tool](state, subject)
    words.notices(state.instance, subject.instance if subject else state.instance)


def _chosen_tool(state: Session) -> str:
    """A link may name any."""
    last = next((question for question, tools in QUESTIONS.items() if state.question in tools), next(iter(QUESTIONS)))
    labels = {question: question for question in QUESTIONS}
    question = parts.choice("Question", labels, last, "what-if-question", label_visibility="collapsed")
    tools = QUESTIONS[question]
    tool = state.question if state.question in tools else next(iter(tools))
    if len(tools) == 1:
        return tool
    return parts.choice("Tool", tools, tool, f"what-if-{question}", label_visibility="collapsed")


def _subject(state: Session, tool: str, budget: int | None) -> Result | None:
    """Tweak starts from the baseline, and every other question from the variant that Tweak has made."""
    base = variant.baseline(state)
    if base is not None and budget is not None:
        base = budgeted(state, base)
    if base is None or tool == "tweak":
        return base
    variant.banner(state)
    return variant.solved(state, base)
