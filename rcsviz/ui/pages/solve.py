"""The Solve page: the live plots, the controls, and what the run promised and reached."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from rcsviz.analysis import summary
from rcsviz.figures.runs.convergence import PROGRAM, goal_of, plots_for, trace_canvas
from rcsviz.figures.runs.sketch import sketch_canvas
from rcsviz.model import Instance, Result
from rcsviz.model.numbers import plural
from rcsviz.model.numbers import show as number
from rcsviz.model.trace import TraceRow
from rcsviz.solvers.monitor import Sketch
from rcsviz.ui import navigation, parts, words
from rcsviz.ui.chart import chart
from rcsviz.ui.jobs import POLL_SECONDS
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
_OF_THE_SKETCH = "The configurations found so far, stretched until all work is done."
_OF_THE_PROGRAM = "The program ignores the order of its configurations, so the best schedule may lie above both."


def show() -> None:
    state = session()
    header = st.container()
    plots = st.container(gap="xsmall")
    outcome = st.container(gap="xsmall")
    solve_settings.controls(state)
    is_live = state.run is not None and state.run.is_live  # asked once, since the run may end at any moment
    state.collect()
    with header:
        _header(state, is_live)
    with plots:
        st.fragment(_plots, run_every=POLL_SECONDS if is_live else None)(state, is_live)
    with outcome:
        if state.run and state.run.job.error:
            words.error(state.run.job.error)
        if state.result and not is_live:
            _outcome(state, state.result)
        else:
            words.notices(state.instance)
    if state.settings.method == "paper":
        solve_settings.oracle_table(state)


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


def _plots(state: Session, was_live: bool) -> None:
    run = state.run
    result = state.result
    if was_live:
        if run is None or not run.is_live:
            st.rerun()
        trace = _shown_trace(run)
        _draw(state, run.instance, run.settings.method, trace, _sketch(run, trace))
        st.progress(min(_share_done(run), run.share_shown), run.job.held_up() or _status(run, trace))
    elif result and result.trace:
        sketch = _sketch(run, result.trace) if run and run.job.value is result else None
        _draw(state, result.instance, result.method, result.trace, sketch)
    else:
        parts.instance_picture(state)
        if result is None:
            st.caption("Press Run to watch the solver close in on the best schedule.")
        else:
            st.caption("This result has no trace. Press Run for one.")


def _draw(state: Session, instance: Instance, method: str, trace: Sequence[TraceRow], sketch: Sketch | None) -> None:
    if method != state.settings.method:
        st.caption(f":material/info: These plots show {_RUNS[method]}. Press Run for {_RUNS[state.settings.method]}.")
    run = state.run
    log_x = bool(st.session_state.get("log-iterations"))
    names = plots_for(method)
    goal = goal_of(instance, method)
    columns = st.columns(len(names) + 1 if sketch else len(names))
    if run and sketch:
        with columns.pop().container(gap=None):
            canvas = sketch_canvas(run.problem, sketch.slots, _HEIGHT)
            chart(canvas, "sketch", _OF_THE_SKETCH, revision=(id(run), sketch.iteration))
            st.caption(_OF_THE_SKETCH)
    for column, name in zip(columns, names, strict=True):
        about = _OF_THE_PROGRAM if name == "bounds" and goal == PROGRAM else _EXPLAINED[name]
        with column.container(gap=None):
            canvas = trace_canvas(trace, [name], goal, log_x=log_x, height=_HEIGHT)
            chart(canvas, name, about, revision=(id(run), log_x))
            st.caption(about)


def _shown_trace(run: Run) -> Sequence[TraceRow]:
    """As far as the playback has come."""
    source = run.job.value or run.job.progress
    if not source or not source.trace:
        return ()
    trace: Sequence[TraceRow] = source.trace
    reach = run.share_shown**2 * trace[-1].iteration  # slow at first, where most changes
    return trace[: max(1, bisect_right(trace, reach, key=lambda row: row.iteration))]


def _share_done(run: Run) -> float:
    if run.job.done:
        return 1.0
    return float(run.job.progress.done) if run.job.progress else 0.0


def _sketch(run: Run, trace: Sequence[TraceRow]) -> Sketch | None:
    """The last one that the plots have reached."""
    if not run.sketches:
        return None
    iteration = trace[-1].iteration if trace else 0
    reached = bisect_right(run.sketches, iteration, key=lambda sketch: sketch.iteration)
    return run.sketches[max(reached - 1, 0)]


def _status(run: Run, trace: Sequence[TraceRow]) -> str:
    if run.job.stop.is_set():
        return "Stopping, and building the schedule…"
    if not trace:
        return "Starting…"
    row = trace[-1]
    doing = "Replaying" if run.job.done else "Running"
    where = f"iteration {row.iteration:,}"
    if sketch := _sketch(run, trace):
        where += f", over {plural(sketch.oracle_calls - 1, 'oracle call')}"
    if run.settings.method == "paper":
        where += f", phase {row.phase + 1}, v = {number(row.v, 2)} against t = {number(row.t, 2)}"
    subject = "program's optimum" if goal_of(run.instance, run.settings.method) == PROGRAM else "optimum"
    return f"{doing}: {where}. The {subject} is between {number(row.lower_bound, 5)} and {number(row.upper_bound, 5)}."


def _outcome(state: Session, result: Result) -> None:
    if not state.is_current:
        st.warning("Out of date: the instance has changed since this run.", icon=":material/history:")
    st.markdown(f"**{summary.sentence(result)}** {_effort(result)} {summary.ratio_sentence(result) or ''}")
    words.notices(state.instance, result.instance)


def _effort(result: Result) -> str:
    counts = plural(result.iterations, "iteration")
    if result.oracle_calls:
        counts += f", {plural(result.oracle_calls, 'oracle call')}"
    return f"It took {counts} and {number(result.seconds, 2)} s."
