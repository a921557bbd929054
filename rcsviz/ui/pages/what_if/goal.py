"""Goal seek: the least supply that meets a target."""

import pandas as pd
import streamlit as st

from rcsviz import figures
from rcsviz.analysis.goal import Goal, seek
from rcsviz.analysis.parameters import present_value, scarcest, supplies_of
from rcsviz.analysis.sweeps import point_rows
from rcsviz.model import Result
from rcsviz.model.numbers import show as number
from rcsviz.model.parameter import Parameter
from rcsviz.ui import words
from rcsviz.ui.chart import chart
from rcsviz.ui.jobs import Job, awaited
from rcsviz.ui.pages.what_if import variant
from rcsviz.ui.session import Session, quick_settings


def show(state: Session, subject: Result) -> None:
    instance = subject.instance
    choices = supplies_of(instance)
    if not choices:
        chart(figures.coloring(subject), "colouring", "The colouring")
        st.info(
            "Goal seek finds the least capacity or number of machines, and a graph "
            "has neither. Sweep a vertex's weight instead."
        )
        return
    left, right = st.columns([3, 1], gap="medium")
    with right:
        supply, target = _controls(state, subject, choices)

    def work(job: Job[tuple[Goal, Result | None]]) -> tuple[Goal, Result | None]:
        goal = seek(instance, supply, target, None, quick_settings().time_limit, job.stop, subject)
        if goal.result is None:
            return goal, None
        return goal, variant.tidied(goal.result, job.stop)

    with left.container(gap="xsmall"):
        found = awaited(state.ask("goal", (instance, supply, target), work), "Searching")
        goal, result = found or (None, None)
        shown = {"Now": subject}
        if goal:
            st.markdown(f"#### {words.literal(_answer(goal, supply, target, subject))}", anchors=False)
        if goal and result:
            shown[_label(goal, supply)] = result
        figure = figures.side_by_side(shown, height=420)
        chart(figure, "goal", "The schedule now, and at the supply found", revision=(supply, target))
    if goal:
        with right:
            st.button("Adopt", on_click=state.adopt, args=(result,), type="primary", disabled=goal.value is None)
            _amounts_tried(goal, supply, instance.objective_name)


def _controls(state: Session, subject: Result, choices: list[Parameter]) -> tuple[Parameter, float]:
    target = st.number_input(
        subject.instance.titled(f"Target {subject.instance.objective_name}"),
        min_value=0.0,
        value=float(f"{0.95 * subject.objective:.3g}"),
        step=1.0,
        format="%.12g",
        key=variant.widget_key(state, "target"),
        persist_state="session",
    )
    supply = st.selectbox(
        "Find the least",
        choices,
        index=scarcest(subject, choices),
        format_func=lambda parameter: parameter.label,
        key=variant.widget_key(state, "seek"),
        persist_state="session",
    )
    return supply, target


def _label(goal: Goal, supply: Parameter) -> str:
    if goal.value is None:
        return f"With unlimited {supply.resource or supply.field}"
    return f"With {supply.label} {number(goal.value, 12)}"


def _answer(goal: Goal, supply: Parameter, target: float, subject: Result) -> str:
    if goal.result is None:
        return "The search was stopped before it found anything."
    with_unit = subject.instance.with_unit
    length = with_unit(goal.result.objective)
    is_optimal = goal.result.status == "optimal"
    if goal.value is None:
        verdict = "No amount of" if goal.proved else "In the time allowed, no amount of"
        takes = "it still takes" if is_optimal else "the best schedule found takes"
        return (
            f"{verdict} {supply.resource or supply.field} reaches {with_unit(target)}. "
            f"With as much as the tasks can use, {takes} {length}."
        )
    takes = "it takes" if is_optimal else "it takes at most"
    doubt = "Any less misses the target." if goal.proved else "Less might do too: not every solve reached a proof."
    return f"{_label(goal, supply)} (now {number(present_value(supply, subject), 12)}) {takes} {length}. {doubt}"


def _amounts_tried(goal: Goal, supply: Parameter, objective_name: str) -> None:
    _header, *rows = point_rows([supply], goal.tried)
    tried = [(amount, objective, status) for amount, objective, _bound, status, *_ in rows]
    st.caption("The amounts that were tried")
    st.dataframe(pd.DataFrame(tried, columns=["amount", objective_name, "status"]), hide_index=True)
