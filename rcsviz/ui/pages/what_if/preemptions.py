"""Preemptions: what each further one buys. A click on the curve opens that schedule."""

import streamlit as st

from rcsviz import figures
from rcsviz.analysis import summary
from rcsviz.analysis.curve import curve
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.comparisons.curve import draw_curve
from rcsviz.model import Result
from rcsviz.ui import navigation, words
from rcsviz.ui.chart import Click, chart
from rcsviz.ui.jobs import POLL_SECONDS, Job
from rcsviz.ui.pages import budget
from rcsviz.ui.session import Session, capped

_PASSES = (0.3, 3.0)  # seconds for each point
_HEIGHT = 440


def show(state: Session, subject: Result) -> None:
    if refusal := subject.instance.refusal_of_budgets:
        chart(figures.instance(subject.instance, height=310), "instance", "The instance", revision=state.loads)
        st.info(words.literal(refusal))
        return

    def work(job: Job[None]) -> None:
        for points in curve(subject, tuple(map(capped, _PASSES)), job.stop):
            job.progress = points

    job = state.ask("curve", subject, work)
    is_live = not job.wait(0.5)
    st.fragment(_pictures, run_every=2 * POLL_SECONDS if is_live else None)(state, subject, job, is_live)


def _pictures(state: Session, subject: Result, job: Job[None], was_live: bool) -> None:
    if was_live and job.done:
        st.rerun()
    points: list[Result] = job.progress or [subject]
    clicked = state.memory.get("curve-point")
    chosen = next((point for point in points if point.max_preemptions == clicked), points[0])
    left, right = st.columns([1, 1.25], gap="medium")
    with left.container(gap="xsmall"):
        _curve(state, job, chosen, was_live)
    with right.container(gap="xsmall"):
        _schedule(state, subject, chosen)
    if job.error:
        words.error(job.error)


def _curve(state: Session, job: Job[None], chosen: Result, is_live: bool) -> None:
    def choose(click: Click) -> None:
        if click.key.isdecimal():
            state.memory["curve-point"] = int(click.key)

    canvas = Canvas(_HEIGHT)
    if job.progress:
        draw_curve(canvas.panel(title="What preemptions buy"), job.progress, chosen.max_preemptions)
    chart(canvas, "curve", "The length against the preemptions allowed", revision=id(job), on_click=choose)
    with st.container(horizontal=True, vertical_alignment="center"):
        if is_live:
            st.caption(job.held_up() or "Still searching…")
            st.button("Stop", on_click=job.cancel, icon=":material/stop:")
        else:
            st.caption("Click a point to open its schedule.")


def _schedule(state: Session, subject: Result, chosen: Result) -> None:
    title = summary.limits_text(chosen).capitalize()
    figure = state.remembered("curve-chart", chosen, lambda: figures.side_by_side({title: chosen}, height=_HEIGHT - 40))
    chart(figure, "curve-point", "The schedule at the chosen point", revision=chosen.max_preemptions)
    st.markdown(summary.sentence(chosen))
    verb = "Adopt, and open" if state.changes else "Open"
    if st.button(f"{verb} on the Schedule page", icon=":material/view_timeline:"):
        state.adopt(subject)
        budget.keep(state, chosen)
        navigation.go_to("schedule")
