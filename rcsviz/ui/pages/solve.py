"""The Solve page: the live plots, the controls, and what the run promised and reached."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from rcsviz.analysis import summary
from rcsviz.figures.runs.convergence import PROGRAM, goal_of, plots_for, trace_canvas
from rcsviz.figures.runs.sketch import sketch_canvas
from rcsviz.model import Result
from rcsviz.model.numbers import plural
from rcsviz.model.numbers import show as number
from rcsviz.model.trace import TraceRow
from rcsviz.solvers.monitor import Sketch
from rcsviz.ui import parts, words
from rcsviz.ui.chart import chart
from rcsviz.ui.jobs import POLL_SECONDS
from rcsviz.ui.navigation import page
from rcsviz.ui.pages import solve_settings
from rcsviz.ui.session import Run, Session, session

_HEIGHT = 290
_RUNS = {"paper": "a run of the paper's method", "exact": "a run of the exact method"}
_EXPLAINED = {
    "potential": "A smooth stand-in for the least covered task. It rises with every step of a phase.",
    "error": "How much better the oracle's choice is than the current mix. A phase ends once v ≤ t.",
    "bounds": "The best value so far, and what the prices prove. The optimum lies between them.",
    "gap": "How far the value can at most be above the optimum.",
}
_OF_THE_PROGRAM = "The program ignores the order of its configurations, so the best schedule may lie above both."


def show() -> None:
    state = session()
    header, plots, outcome = st.container(), st.container(gap="xsmall"), st.container(gap="xsmall")
    solve_settings.controls(state)
    live = state.run is not None and state.run.is_live  # asked once, since the run may end at any moment
    state.collect()
    with header:
        _header(state, live)
    with plots:
        st.fragment(_plots, run_every=POLL_SECONDS if live else None)(state, live)
    with outcome:
        _outcome(state, live)
    words.notices(state.instance)
    if state.settings.method == "paper":
        solve_settings.oracle_table(state)


def _header(state: Session, live: bool) -> None:
    obstacle = solve_settings.obstacle(state)
    with st.container(horizontal=True, vertical_alignment="center"):
        parts.title(state.instance)
        result = state.result if state.is_current and not live else None
        if result and result.status != "optimal":
            exact = replace(state.settings, method="exact")
            st.button(
                "Prove optimal",
                on_click=state.start,
                args=(exact,),
                kwargs={"start": result},
                icon=":material/verified:",
                help="Continue from these configurations with the exact method.",
            )
        if result and st.button(
            f"See the {state.instance.terms.answer}",
            icon=":material/view_timeline:",
        ):
            st.switch_page(page("schedule"))
        if live and state.run:
            st.button(
                "Stop",
                on_click=state.run.job.cancel,
                type="primary",
                icon=":material/stop:",
                help="End the run now and keep the best schedule so far.",
            )
        else:
            st.button(
                "Run",
                on_click=lambda: state.start(state.settings),
                type="primary",
                icon=":material/play_arrow:",
                disabled=obstacle is not None,
            )
    if obstacle:
        st.warning(obstacle)


def _shown_trace(run: Run) -> Sequence[TraceRow]:
    source = run.job.value or run.job.progress
    trace: Sequence[TraceRow] = source.trace if source else ()
    reach = run.share_shown**2 * trace[-1].iteration if trace else 0  # slow at first, where most changes
    return trace[: max(1, bisect_right(trace, reach, key=lambda row: row.iteration))]


def _plots(state: Session, was_live: bool) -> None:
    run = state.run
    if was_live and not (run and run.is_live):
        st.rerun()
    if run and was_live:
        trace, method, instance = _shown_trace(run), run.settings.method, run.instance
    elif state.result and state.result.trace:
        trace, method, instance = state.result.trace, state.result.method, state.result.instance
    else:
        parts.instance_picture(state)
        st.caption(
            "Press Run to watch the solver close in on the best schedule."
            if state.result is None
            else "This result has no trace. Press Run for one."
        )
        return
    log_x, names = bool(st.session_state.get("log-iterations")), plots_for(method)
    goal = goal_of(instance, method)
    sketch = _sketch(run, trace) if run and (was_live or run.job.value is state.result) else None
    if method != state.settings.method:
        st.caption(f":material/info: These plots show {_RUNS[method]}. Press Run for {_RUNS[state.settings.method]}.")
    columns = st.columns(len(names) + bool(sketch))
    if run and sketch:
        with columns[-1].container(gap=None):
            about = "The configurations found so far, stretched until all work is done."
            chart(
                sketch_canvas(run.problem, sketch.slots, _HEIGHT), "sketch", about, revision=(id(run), sketch.iteration)
            )
            st.caption(about)
    for column, name in zip(columns, names, strict=False):
        about = _OF_THE_PROGRAM if name == "bounds" and goal == PROGRAM else _EXPLAINED[name]
        with column.container(gap=None):
            chart(
                trace_canvas(trace, [name], goal, log_x=log_x, height=_HEIGHT), name, about, revision=(id(run), log_x)
            )
            st.caption(about)
    if run and was_live:
        done = 1.0 if run.job.done else run.job.progress.done if run.job.progress else 0.0
        st.progress(min(done, run.share_shown), run.job.held_up() or _status(run, trace))


def _sketch(run: Run, trace: Sequence[TraceRow]) -> Sketch | None:
    """The last one that the plots have reached."""
    reached = bisect_right(run.sketches, trace[-1].iteration if trace else 0, key=lambda sketch: sketch.iteration)
    return run.sketches[max(reached - 1, 0)] if run.sketches else None


def _status(run: Run, trace: Sequence[TraceRow]) -> str:
    if run.job.stop.is_set():
        return "Stopping, and building the schedule…"
    if not trace:
        return "Starting…"
    row = trace[-1]
    doing = "Replaying" if run.job.done else "Running"
    detail = (
        f", phase {row.phase + 1}, v = {number(row.v, 2)} against t = {number(row.t, 2)}"
        if run.settings.method == "paper"
        else ""
    )
    if sketch := _sketch(run, trace):
        detail = f", over {plural(sketch.oracle_calls - 1, 'oracle call')}{detail}"
    subject = "program's optimum" if goal_of(run.instance, run.settings.method) == PROGRAM else "optimum"
    return (
        f"{doing}: iteration {row.iteration:,}{detail}. The {subject} is between "
        f"{number(row.lower_bound, 5)} and {number(row.upper_bound, 5)}."
    )


def _outcome(state: Session, live: bool) -> None:
    if state.run and state.run.job.error:
        words.error(state.run.job.error)
    result = state.result
    if result is None or live:
        return
    if not state.is_current:
        st.warning("Out of date: the instance has changed since this run.", icon=":material/history:")
    st.markdown(f"**{summary.sentence(result)}** {_effort(result)} {summary.ratio_sentence(result) or ''}")


def _effort(result: Result) -> str:
    calls = f", {plural(result.oracle_calls, 'oracle call')}" * bool(result.oracle_calls)
    return f"It took {plural(result.iterations, 'iteration')}{calls} and {number(result.seconds, 2)} s."
