"""The baseline, and the one variant of it that all the What-if questions are about."""

from dataclasses import replace

import streamlit as st

from rcsviz.compiled.stop import Stop
from rcsviz.model import InputError, Result
from rcsviz.solvers.solve import run
from rcsviz.ui import words
from rcsviz.ui.jobs import awaited
from rcsviz.ui.session import Session, quick_settings


def baseline(state: Session) -> Result | None:
    """The visitor's instance as it is. By the exact method, so that only a time limit can leave a gap."""
    known = state.current_result
    if known and known.max_preemptions is None:
        ran_out_of_time = known.method == "exact" and known.status != "optimal"
        if state.is_known_optimal or ran_out_of_time:
            return known
    instance = state.instance
    start = state.result
    job = state.ask("baseline", state.edits, lambda job: run(instance, quick_settings(), start=start, stop=job.stop))
    return awaited(job, "Solving the baseline", again=lambda: state.drop("baseline"))


def solved(state: Session, base: Result) -> Result | None:
    """The baseline with the visitor's changes, and with its budget. Without a result, the page says why."""
    if not state.changes:
        return base
    try:
        instance = state.changes.applied(state.instance)
    except InputError as error:
        state.drop("variant")
        words.error(f"That change leaves no schedule. {error}")
        return None
    settings = replace(quick_settings(), max_preemptions=base.max_preemptions)
    job = state.ask("variant", (instance, settings), lambda job: run(instance, settings, start=base, stop=job.stop))
    return awaited(job, "Solving the variant", again=lambda: state.drop("variant"))


def widget_key(state: Session, name: str) -> str:
    """For a control whose choices or default depend on the variant. It starts afresh with each."""
    return f"{name}-{state.edits}-{hash(state.changes.description(state.instance))}"


def banner(state: Session) -> None:
    """For the questions that do not show the changes themselves."""
    if state.changes:
        changed = state.changes.description(state.instance)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(f"**For the tweaked variant:** {words.literal(changed)}", icon=":material/tune:")
            st.button("Reset", on_click=state.reset_changes, help="Back to your instance as it is.")


def tidied(rough: Result, stop: Stop) -> Result:
    """A sweep skips the search for few preemptions. This makes up for it, within the same budget."""
    settings = replace(quick_settings(), max_preemptions=rough.max_preemptions, stays_close=False)
    return run(rough.instance, settings, start=rough, stop=stop)
