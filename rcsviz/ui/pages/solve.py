"""The Solve page: the run in the player, the controls, and what the run promised and reached."""

from dataclasses import replace

import streamlit as st

from rcsviz.analysis import summary
from rcsviz.model import Result
from rcsviz.model.numbers import plural
from rcsviz.model.numbers import show as number
from rcsviz.ui import navigation, parts, words
from rcsviz.ui.pages import solve_rules, solve_run, solve_settings
from rcsviz.ui.session import Session, session


def show() -> None:
    state = session()
    with st.container(gap=None):
        header = st.container(gap="xsmall")
        picture = st.container(gap="xsmall")
        solve_settings.controls(state)
    is_live = state.run is not None and state.run.is_live  # asked once, since the run may end at any moment
    state.collect()
    with header:
        _header(state, is_live)
    with picture:
        if state.result and state.result.rule and not is_live:
            solve_rules.picture(state, state.result)
        else:
            solve_run.picture(state, is_live)
    if state.result and not is_live:
        _outcome(state, state.result)
    else:
        words.notices(state.instance)
    if state.settings.method == "paper":
        solve_settings.oracle_table(state)
    elif state.settings.method == "rule":
        solve_rules.table(state)


def _header(state: Session, is_live: bool) -> None:
    obstacle = solve_settings.obstacle(state)
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.title(state.instance)
        if is_live and state.run:
            st.button(
                "Stop",
                on_click=state.run.job.cancel,
                type="primary",
                icon=":material/stop:",
                help="End the run now and keep the best schedule so far.",
            )
        else:
            if result := state.current_result:
                _next_steps(state, result)
            st.button(
                "Run",
                on_click=lambda: state.start(state.settings),
                type="primary",
                icon=":material/play_arrow:",
                disabled=obstacle is not None,
            )
    if obstacle:
        st.warning(obstacle)
    if state.run and state.run.job.error:
        words.error(state.run.job.error)
    if state.result and not is_live and not state.is_current:
        st.warning("Out of date: the instance has changed since this run.", icon=":material/history:")


def _next_steps(state: Session, result: Result) -> None:
    if not state.is_known_optimal:
        st.button(
            "Prove optimal",
            on_click=state.start,
            args=(replace(state.settings, method="exact"),),
            kwargs={"start": result},
            icon=":material/verified:",
            help="Continue from these configurations with the exact method.",
        )
    if st.button(f"See the {state.instance.terms.answer}", icon=":material/view_timeline:"):
        navigation.go_to("schedule")


def _outcome(state: Session, result: Result) -> None:
    st.markdown(f"**{summary.sentence(result)}** {_effort(result)} {summary.ratio_sentence(result) or ''}")
    words.notices(state.instance, result.instance)
    solve_run.extras(state, result)
    if result.rule:
        solve_rules.decisions_download(result)


def _effort(result: Result) -> str:
    counts = plural(result.iterations, "decision" if result.rule else "iteration")
    if result.oracle_calls:
        counts += f", {plural(result.oracle_calls, 'oracle call')}"
    return f"It took {counts} and {number(result.seconds, 2)} s."
