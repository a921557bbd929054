"""The result that every what-if question is measured against."""

import streamlit as st

from rcsviz.model import Result
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui.jobs import awaited
from rcsviz.ui.session import QUICK_SECONDS, Session, capped


def quick() -> Settings:
    return Settings(time_limit=capped(QUICK_SECONDS))


def baseline(state: Session) -> Result | None:
    """By the exact method, so that only a time limit can leave a gap."""
    if state.is_current and state.result and (state.result.status == "optimal" or state.result.method == "exact"):
        return state.result
    instance, start = state.instance, state.result
    job = state.ask("baseline", state.edits, lambda job: run(instance, quick(), start=start, stop=job.stop))
    base = awaited(job, "Solving the baseline")
    if base is None and job.done:
        st.button("Solve the baseline", on_click=state.drop, args=("baseline",))
    return base
