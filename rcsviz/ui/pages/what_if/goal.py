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
from rcsviz.ui.pages.what_if.baseline import quick, tidied
from rcsviz.ui.pages.what_if.tweak import adopt
from rcsviz.ui.session import Session


def show(state: Session, base: Result) -> None:
    instance, name = state.instance, state.instance.objective_name
    choices = supplies_of(instance)
    if not choices:
        chart(figures.coloring(base), "colouring", "The colouring")
        st.info(
            "Goal seek finds the least capacity or number of machines, and a graph "
            "has neither. Sweep a vertex's weight instead."
        )
        return
    left, right = st.columns([3, 1], gap="medium")
    with right:
        usual = float(f"{0.95 * base.objective:.3g}")
        target = st.number_input(
            instance.titled(f"Target {name}"),
            0.0,
            value=usual,
            step=1.0,
            format="%.12g",
            key=f"target-{state.edits}",
            persist_state="session",
        )
        supply = st.selectbox(
            "Find the least",
            choices,
            scarcest(base, choices),
            lambda p: p.label,
            key=f"seek-{state.edits}",
            persist_state="session",
        )

    def work(job: Job[tuple[Goal, Result | None]]) -> tuple[Goal, Result | None]:
        goal = seek(instance, supply, target, None, quick().time_limit, job.stop, base)
        return goal, goal.result and tidied(goal.result, job.stop)

    with left.container(gap="xsmall"):
        found = awaited(state.ask("goal", (supply, target), work), "Searching")
        goal, result = found or (None, None)
        if goal:
            st.markdown(f"#### {words.literal(_answer(goal, supply, target, base))}", anchors=False)
        shown = {"Now": base}
        if goal and result:
            shown[
                f"With {supply.label} {number(goal.value, 12)}"
                if goal.value is not None
                else f"With unlimited {supply.resource or supply.field}"
            ] = result
        chart(
            figures.side_by_side(shown, height=420),
            "goal",
            "The schedule now, and at the supply found",
            revision=(supply, target),
        )
    if goal:
        with right:
            st.button("Adopt", on_click=adopt, args=(state, result), type="primary", disabled=goal.value is None)
            rows = point_rows([supply], goal.tried)[1:]
            st.caption("The amounts that were tried")
            st.dataframe(
                pd.DataFrame([(*row[:2], row[3]) for row in rows], columns=["amount", name, "status"]), hide_index=True
            )


def _answer(goal: Goal, supply: Parameter, target: float, base: Result) -> str:
    span = base.instance.with_unit
    if goal.result is None:
        return "The search was stopped before it found anything."
    if goal.value is None:
        verdict = "No amount of" if goal.proved else "In the time allowed, no amount of"
        takes = "it still takes" if goal.result.status == "optimal" else "the best schedule found takes"
        return (
            f"{verdict} {supply.resource or supply.field} reaches {span(target)}. With as much as the "
            f"tasks can use, {takes} {span(goal.result.objective)}."
        )
    doubt = "Any less misses the target." if goal.proved else "Less might do too: not every solve reached a proof."
    at_most = "" if goal.result.status == "optimal" else "at most "
    return (
        f"With {supply.label} {number(goal.value, 12)} (now "
        f"{number(present_value(supply, base), 12)}) it takes {at_most}{span(goal.result.objective)}. {doubt}"
    )
