"""While the Schedule page's solve goes on: its best schedule so far, and a line that says so."""

import time

import streamlit as st

from rcsviz.model import Result
from rcsviz.ui.jobs import POLL_SECONDS
from rcsviz.ui.session import Run, Session

_PATIENCE = 0.3  # seconds for the whole solve, before anything unfinished is shown
_SECONDS_BETWEEN = 2.0  # two pictures, of a small schedule
_TASKS_A_SECOND = 1_000  # that a larger one adds


def best_so_far(state: Session, run: Run) -> Result | None:
    """None if the run has ended meanwhile, or has no schedule yet. The page runs again when there is a better one."""
    if run.job.wait(0 if "so-far" in state.memory else _PATIENCE):
        return None
    standing, shown_at = run.interim.standing, time.monotonic()
    result = state.remembered("so-far", (run.key, standing), run.interim.result)
    shown_run, shown = state.memory.get("shown-so-far", (None, None))
    result = result or (shown if shown_run is run else None)  # while the run finishes, it shows nothing
    state.memory["shown-so-far"] = run, result
    pause = _SECONDS_BETWEEN + len(run.instance.names) / _TASKS_A_SECOND if result else 0.0

    @st.fragment(run_every=POLL_SECONDS)
    def status() -> None:
        is_better = run.interim.standing not in (standing, None)
        if run.job.done or (is_better and time.monotonic() > shown_at + pause):
            st.rerun()
        with st.container(horizontal=True, vertical_alignment="center"):
            line = "The best so far. The search goes on…" if result else "Solving…"
            st.markdown(f":material/hourglass_top: {run.job.held_up() or line}", width="content")
            about = "Ends the search and shows the best found so far."
            st.button("Stop", on_click=run.job.cancel, key="stop-Solving", type="tertiary", help=about)

    status()
    return result
