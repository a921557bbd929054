"""Keep and share: pinned scenarios, their file, and a link."""

import pandas as pd
import streamlit as st

from rcsviz import figures
from rcsviz.analysis.usage import busiest
from rcsviz.formats.reading import load
from rcsviz.formats.saved.instance_json import to_text
from rcsviz.formats.saved.scenarios import MOST_SCENARIOS, scenarios_document
from rcsviz.model import InputError, Result, limits
from rcsviz.model.names import as_name
from rcsviz.ui import links, parts, words
from rcsviz.ui.chart import chart
from rcsviz.ui.pages.what_if.tweak import pin
from rcsviz.ui.reopen import rechecked
from rcsviz.ui.session import Session

_MOST_DRAWN = 3


def show(state: Session, base: Result) -> None:
    left, right = st.columns([2.4, 1], gap="medium")
    variant: Result = state.memory.get("variant", base)
    with right.container(gap="xsmall"):
        _pin_form(state, variant, variant is not base)
        _link(state, variant)
        _file(state)
    with left:
        drawn = dict(list(state.scenarios.items())[-_MOST_DRAWN:]) or {"Not pinned yet": variant}
        chart(
            figures.side_by_side(drawn, height=130 + 110 * max(2, len(drawn))),
            "scenarios",
            "The latest scenarios on one time axis",
        )
        if state.scenarios:
            _table(state)
            _manage(state)


def _pin_form(state: Session, result: Result, is_variant: bool) -> None:
    with st.form("pin", border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            f"Name for the {'tweaked variant' if is_variant else 'baseline'}", "Variant" if is_variant else "Baseline"
        )
        if st.form_submit_button("Pin", icon=":material/push_pin:", disabled=len(state.scenarios) >= MOST_SCENARIOS):
            pin(state, name.strip() or "Scenario", result)


def _link(state: Session, result: Result) -> None:
    st.markdown(
        "**Link**",
        help="It opens this instance with your Solve settings. The instance is "
        "inside the link; the server stores nothing.",
    )
    try:
        st.code(links.link_to(state, result.instance), language=None)
    except InputError as error:
        st.caption(str(error))


def _file(state: Session) -> None:
    file = st.file_uploader("Reopen scenarios", key="scenario-file")
    if file and st.session_state.get("scenario-file-read") != file.file_id:
        try:
            content = load(file.getvalue(), file.name)
            if not isinstance(content, dict | Result):
                raise InputError("It holds an instance, not scenarios. Upload it on the Instance page.")
            checked = {
                name: rechecked(r)
                for name, r in (content if isinstance(content, dict) else {file.name: content}).items()
            }
            limits.require_at_most(len(checked) + len(state.scenarios), MOST_SCENARIOS, "scenarios")
            for name, result in checked.items():
                pin(state, name, result)
            st.session_state["scenario-file-read"] = file.file_id
        except InputError as error:
            words.error(f"{file.name} was not read. {error}")
    saved = parts.File("All scenarios (JSON)", "scenarios.json", lambda: to_text(scenarios_document(state.scenarios)))
    parts.downloads("Save", [saved], disabled=not state.scenarios)


def _table(state: Session) -> None:
    first = next(iter(state.scenarios.values())).objective
    rows = []
    for name, result in state.scenarios.items():
        used = busiest(result)
        change = f"{result.objective / first - 1:+.1%}" if first else ""
        rows.append(
            (
                name,
                result.objective,
                change,
                result.status,
                result.preemptions,
                f"{used[0].name} {used[1]:.1%}" if used else "",
                result.instance.description,
            )
        )
    st.dataframe(
        pd.DataFrame(
            rows, columns=["scenario", "value", "against the first", "status", "preemptions", "busiest", "instance"]
        ),
        hide_index=True,
    )


def _manage(state: Session) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox("Scenario", list(state.scenarios))
        result = state.scenarios[name]
        renamed = as_name(st.text_input("Rename it", name, key=f"rename-{name}")).strip()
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
    if renamed != name and renamed in state.scenarios:
        words.error(f"Another scenario is already called {renamed}.")
    elif renamed and renamed != name:
        state.scenarios = {renamed if old == name else old: kept for old, kept in state.scenarios.items()}
        st.rerun()
