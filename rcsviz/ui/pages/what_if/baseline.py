"""The result that every what-if question is measured against."""

from dataclasses import replace

import streamlit as st

from rcsviz.compiled.stop import Stop
from rcsviz.model import Result
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui.jobs import awaited
from rcsviz.ui.session import QUICK_SECONDS, Session, capped


def quick() -> Settings:
    return Settings(time_limit=capped(QUICK_SECONDS))


def baseline(state: Session) -> Result | None:
    """By the exact method, so that only a time limit can leave a gap."""
    own = state.result if state.is_current else None
    if own and own.max_preemptions is None and (own.status == "optimal" or own.method == "exact"):
        return own
    instance, start = state.instance, state.result
    job = state.ask("baseline", state.edits, lambda job: run(instance, quick(), start=start, stop=job.stop))
    base = awaited(job, "Solving the baseline")
    if base is None and job.done:
        st.button("Solve the baseline", on_click=state.drop, args=("baseline",))
    return base


def tidied(rough: Result, stop: Stop) -> Result:
    """A sweep skips the search for few preemptions. This makes up for it, within the same budget."""
    return run(rough.instance, replace(quick(), max_preemptions=rough.max_preemptions), start=rough, stop=stop)
