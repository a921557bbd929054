"""Preemptions: what each further one buys. A click on the curve opens that schedule."""

import streamlit as st

from rcsviz import figures
from rcsviz.analysis import summary
from rcsviz.analysis.curve import curve
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.comparisons.curve import draw_curve
from rcsviz.model import Result
from rcsviz.ui import parts, words
from rcsviz.ui.chart import Click, chart
from rcsviz.ui.jobs import POLL_SECONDS, Job
from rcsviz.ui.navigation import page
from rcsviz.ui.pages import budget
from rcsviz.ui.session import Session, capped

_PASSES = (0.3, 3.0)  # seconds for each point
_HEIGHT = 440


def show(state: Session, base: Result) -> None:
    if refusal := state.instance.refusal_of_budgets:
        parts.instance_picture(state)
        st.info(words.literal(refusal))
        return

    def work(job: Job[None]) -> None:
        for points in curve(base, tuple(map(capped, _PASSES)), job.stop):
            job.progress = points

    job = state.ask("curve", id(base), work)
    live = not job.wait(0.5)
    st.fragment(_picture, run_every=2 * POLL_SECONDS if live else None)(state, base, job, live)


def _picture(state: Session, base: Result, job: Job[None], was_live: bool) -> None:
    if was_live and job.done:
        st.rerun()
    points: list[Result] = job.progress or [base]

    def choose(click: Click) -> None:
        if click.key.isdecimal():
            state.memory["curve-point"] = int(click.key)

    chosen = next((own for own in points if own.max_preemptions == state.memory.get("curve-point")), points[0])
    left, right = st.columns([1, 1.25], gap="medium")
    with left.container(gap="xsmall"):
        canvas = Canvas(_HEIGHT)
        if job.progress:
            draw_curve(canvas.panel(title="What preemptions buy"), points, chosen.max_preemptions)
        chart(canvas, "curve", "The length against the preemptions allowed", revision=id(job), on_click=choose)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption((job.held_up() or "Still searching…") if was_live else "Click a point to open its schedule.")
            if was_live:
                st.button("Stop", on_click=job.cancel, icon=":material/stop:")
    with right.container(gap="xsmall"):
        if state.memory.get("curve-chart", (None,))[0] is not chosen:
            state.memory["curve-chart"] = (
                chosen,
                figures.side_by_side({summary.limits_text(chosen).capitalize(): chosen}, height=_HEIGHT - 40),
            )
        chart(
            state.memory["curve-chart"][1],
            "curve-point",
            "The schedule at the chosen point",
            revision=chosen.max_preemptions,
        )
        st.markdown(summary.sentence(chosen))
        if st.button("Open on the Schedule page", icon=":material/view_timeline:"):
            state.result = base
            budget.keep(state, chosen)
            st.switch_page(page("schedule"))
    if job.error:
        words.error(job.error)
