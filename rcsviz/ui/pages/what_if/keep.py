"""Scenarios: the pinned results, and their file."""

import pandas as pd
import streamlit as st

from rcsviz import figures
from rcsviz.analysis.summary import status_text
from rcsviz.analysis.usage import busiest
from rcsviz.formats.reading import load
from rcsviz.formats.saved.instance_json import to_text
from rcsviz.formats.saved.scenarios import MOST_SCENARIOS, scenarios_document
from rcsviz.model import InputError, Result, limits
from rcsviz.model.names import as_name
from rcsviz.ui import parts, words
from rcsviz.ui.chart import chart
from rcsviz.ui.reopen import rechecked
from rcsviz.ui.session import Session

_MOST_DRAWN = 3


def show(state: Session, subject: Result) -> None:
    left, right = st.columns([2.4, 1], gap="medium")
    with right.container(gap="xsmall"):
        _pin_form(state, subject)
        _file(state)
    with left:
        drawn = dict(list(state.scenarios.items())[-_MOST_DRAWN:]) or {"Not pinned yet": subject}
        figure = figures.side_by_side(drawn, height=130 + 110 * max(2, len(drawn)))
        chart(figure, "scenarios", "The latest scenarios on one time axis")
        if state.scenarios:
            _table(state)
            _manage(state)


def _pin_form(state: Session, result: Result) -> None:
    with st.form("pin", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        if state.changes:
            name = st.text_input("Name for the tweaked variant", "Variant")
        else:
            name = st.text_input("Name for the baseline", "Baseline")
        if st.form_submit_button("Pin", icon=":material/push_pin:", disabled=len(state.scenarios) >= MOST_SCENARIOS):
            state.pin(name.strip() or "Scenario", result)


def _file(state: Session) -> None:
    file = st.file_uploader("Reopen scenarios", key="scenario-file")
    if file and st.session_state.get("scenario-file-read") != file.file_id:
        try:
            _reopen(state, file.getvalue(), file.name)
            st.session_state["scenario-file-read"] = file.file_id
        except InputError as error:
            words.error(f"{file.name} was not read. {error}")
    saved = parts.File("All scenarios (JSON)", "scenarios.json", lambda: to_text(scenarios_document(state.scenarios)))
    parts.downloads("Save", [saved], disabled=not state.scenarios)


def _reopen(state: Session, data: bytes, file_name: str) -> None:
    """All of the file's scenarios, or none."""
    content = load(data, file_name)
    if isinstance(content, Result):
        content = {file_name: content}
    if not isinstance(content, dict):
        raise InputError("It holds an instance, not scenarios. Upload it on the Instance page.")
    limits.require_at_most(len(content) + len(state.scenarios), MOST_SCENARIOS, "scenarios")
    checked = {name: rechecked(result) for name, result in content.items()}
    for name, result in checked.items():
        state.pin(name, result)


def _table(state: Session) -> None:
    first = next(iter(state.scenarios.values())).objective
    rows = []
    for name, result in state.scenarios.items():
        rows.append(
            {
                "scenario": name,
                "value": result.objective,
                "against the first": f"{result.objective / first - 1:+.1%}" if first else "",
                "status": status_text(result),
                "preemptions": result.preemptions,
                "busiest": _busiest_text(result),
                "instance": result.instance.description,
            }
        )
    st.dataframe(pd.DataFrame(rows), hide_index=True)


def _busiest_text(result: Result) -> str:
    used = busiest(result)
    if not used:
        return ""
    supply, share = used
    return f"{supply.name} {share:.1%}"


def _manage(state: Session) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Scenario", list(state.scenarios))
        result = state.scenarios[name]
        new_name = as_name(st.text_input("Rename it", name, key=f"rename-{name}")).strip()
        st.button(
            "Open",
            on_click=state.load,
            args=(result.instance,),
            kwargs={"result": result},
            help="Make it your instance, with its result.",
        )
        if st.button("Remove"):
            del state.scenarios[name]
            st.rerun()
    if not new_name or new_name == name:
        return
    if new_name in state.scenarios:
        words.error(f"Another scenario is already called {new_name}.")
        return
    names = list(state.scenarios)
    names[names.index(name)] = new_name
    state.scenarios = dict(zip(names, state.scenarios.values(), strict=True))
    st.rerun()
