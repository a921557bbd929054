"""The Solve page's run in the player: followed live, or finished, over the curves of earlier runs."""

import time
import uuid
from dataclasses import replace
from functools import partial

import streamlit as st

from rcsviz.figures.player.message import message
from rcsviz.figures.player.showing import Live, Showing
from rcsviz.figures.reports.pages import player_page
from rcsviz.model import Result
from rcsviz.model.numbers import plural
from rcsviz.ui import parts, words
from rcsviz.ui.jobs import POLL_SECONDS
from rcsviz.ui.player import Feed, live_player, player
from rcsviz.ui.session import Run, Session

_RUNS = {"paper": "a run of the paper's method", "exact": "a run of the exact method", "rule": "the rule"}


def picture(state: Session, is_live: bool) -> None:
    # One fragment for both, so that the player stays mounted when the run ends.
    st.fragment(_picture, run_every=POLL_SECONDS if is_live else None)(state, is_live, Feed())


def _picture(state: Session, was_live: bool, feed: Feed) -> None:
    run, result = state.run, state.result
    if was_live:
        if run is None or not run.is_live:
            st.rerun()
        _live(state, run, feed)
    elif result and result.trace:
        player(_finished(state, result))
        if result.method != state.settings.method:
            st.caption(f":material/info: This is {_RUNS[result.method]}. Press Run for {_RUNS[state.settings.method]}.")
        elif not result.frames:
            st.caption(":material/info: Only this run's curves were kept. Press Run to see the picture of each step.")
    else:
        parts.instance_picture(state)
        if result is None:
            st.caption("Press Run to watch the solver close in on the best schedule.")
        else:
            st.caption("This result has no trace. Press Run for one.")


def _live(state: Session, run: Run, feed: Feed) -> None:
    job = run.job
    frames = run.frames.copy()  # the solver goes on adding
    if not frames:
        parts.instance_picture(state)
        st.caption(f":material/hourglass_top: {job.held_up() or _status(run)}")
        return
    showing = Showing(
        run=run.key,
        instance=run.instance,
        method=run.settings.method,
        frames=frames,
        trace=job.progress.trace if job.progress else (),
        live=Live(time.monotonic() - (job.began or 0), _status(run)),
    )
    live_player(_with_earlier_runs(state, run, showing), feed)


def _status(run: Run) -> str:
    progress = run.job.progress
    if run.job.stop.is_set():
        return f"Stopping, and building the {run.instance.terms.answer}…"
    if not progress or not progress.trace or not run.frames:
        return "Starting…"
    reached = max(progress.trace[-1].iteration, run.frames[-1].row.iteration)
    return f"The solver is at {reached:,}, about {progress.done:.0%} done."


def _finished(state: Session, result: Result) -> str:
    """The player's message."""
    run = state.run
    if run and run.job.value is result:
        showing = replace(Showing.of(result, run.key), opening="play" if run.is_watched else "end")
    else:
        run = None
        showing = Showing.of(result, state.remembered("run-key", result, lambda: uuid.uuid4().hex))
    showing = _with_earlier_runs(state, run, showing)
    return state.remembered("player", (showing.run, showing.log_x, list(showing.earlier)), lambda: message(showing))


def _with_earlier_runs(state: Session, run: Run | None, showing: Showing) -> Showing:
    label, earlier = state.earlier_runs.beside(run.settings) if run else ("", {})
    return replace(showing, label=label, earlier=earlier, log_x=bool(st.session_state.get("log-iterations")))


def extras(state: Session, result: Result) -> None:
    if not result.trace:
        return
    name = result.instance.name
    with st.container(horizontal=True):
        page = partial(player_page, name or "A run", _finished(state, result))
        file = parts.File("For slides (HTML)", f"{words.file_stem(name)}-run.html", page)
        parts.downloads("Export the run", [file], "The player, in one file that works offline.")
        if state.run and (earlier := state.earlier_runs.beside(state.run.settings)[1]):
            st.button(
                f"Clear {plural(len(earlier), 'earlier curve')}",
                on_click=state.earlier_runs.keep_latest,
                icon=":material/layers_clear:",
            )
