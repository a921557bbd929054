"""The Schedule page: the figures, the Gantt chart with its profiles or the coloured graph, and the files."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

import pandas as pd
import streamlit as st

from rcsviz.analysis import summary
from rcsviz.analysis.chromatic import Ordinary
from rcsviz.analysis.colours import Clique
from rcsviz.figures.base.style import first_few
from rcsviz.figures.reports.export import WRITERS
from rcsviz.figures.schedules.gantt_rows import named_machines, view_of
from rcsviz.figures.schedules.heights import PROFILES_ON_A_SCREEN
from rcsviz.figures.schedules.interactive import interactive_schedule
from rcsviz.figures.schedules.scene import View, shown_uses
from rcsviz.formats.saved import spreadsheets
from rcsviz.model import ColoringInstance, Result
from rcsviz.model.result import stretches
from rcsviz.rules import RULES
from rcsviz.ui import navigation, parts, words
from rcsviz.ui.chart import Click, chart
from rcsviz.ui.jobs import awaited
from rcsviz.ui.pages import budget, colouring
from rcsviz.ui.session import Session, session

_MOST_ROWS = 500
_MOST_NAMES = 200  # in one of them
_FILES = [  # each with its label, the end of its name, and its extension
    ("Schedule (CSV)", "schedule", ".csv"),
    ("Schedule (Excel)", "schedule", ".xlsx"),
    ("Result (JSON), to reopen or verify", "result", ".json"),
    ("Report (HTML), works offline", "schedule", ".html"),
]


def show() -> None:
    state = session()
    status = st.container(key="schedule-status")
    with status:
        result = _some_result(state)
    if result is None:
        parts.title(state.instance)
        parts.instance_picture(state)
        return
    with status:
        _offer_to_solve(state)
        result = budget.applied(state, result)
    if isinstance(result.instance, ColoringInstance):
        with status:
            clique, ordinary = colouring.relatives(state, result, result.instance)
        _show_colouring(result, result.instance, clique, ordinary)
    else:
        _show_schedule(state, result)


def _show_schedule(state: Session, result: Result) -> None:
    with _heading(result):
        parts.figures_of(result)
    with st.container(gap="xsmall"):
        _summary(result)
        _timeline(state, result)
        _configurations(result)


def _show_colouring(result: Result, graph: ColoringInstance, clique: Clique, ordinary: Ordinary) -> None:
    with _heading(result):
        colouring.figures_of(result, clique, ordinary)
    with st.container(gap="xsmall"):
        _summary(result)
        colouring.show(result, graph, clique, ordinary)


@contextmanager
def _heading(result: Result) -> Iterator[None]:
    """A row with the title, then the figures that the caller adds, then the downloads."""
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        parts.title(result.instance)
        yield
        _downloads(result)


def _summary(result: Result) -> None:
    st.markdown(summary.sentence(result))
    words.notices(result.instance)


def _some_result(state: Session) -> Result | None:
    """The latest result. If there is none and no run is on its way, solve for one."""
    if state.result is None and not (state.run and state.run.instance is state.instance):
        state.solve_quickly()
    if state.run and (state.result is None or not state.run.collected):
        awaited(state.run.job, "Solving")
        state.collect()
        if state.result is None and state.run.job.done:
            st.button("Solve now", on_click=state.solve_quickly, type="primary")
    return state.result


def _offer_to_solve(state: Session) -> None:
    if not state.is_current:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(
                "Out of date: this result is for the instance as it was before your edits.", icon=":material/history:"
            )
            st.button("Solve again", on_click=state.solve_quickly, type="primary")
    elif state.result and state.result.rule and not state.result.is_proved_optimal:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"This is the {state.instance.terms.answer} of the rule **{RULES[state.result.rule].title}**.")
            st.button("Solve exactly", on_click=state.solve_quickly, type="tertiary", icon=":material/verified:")


def _downloads(result: Result) -> None:
    stem = words.file_stem(result.instance.name)
    files = [
        parts.File(label, f"{stem}-{content}{extension}", partial(WRITERS[extension], result))
        for label, content, extension in _FILES
    ]

    def trace_file() -> bytes:
        return spreadsheets.to_csv(spreadsheets.trace_rows(result))

    if result.trace:
        files.append(parts.File("Convergence trace (CSV)", f"{stem}-trace.csv", trace_file))
    parts.downloads("Download", files, "Each chart's toolbar saves it as SVG or PNG.")


def _timeline(state: Session, result: Result) -> None:
    instance = result.instance
    follow_key = f"follow-{id(instance)}"

    def follow(click: Click) -> None:
        if click.key in instance.names:
            st.session_state[follow_key] = None if st.session_state.get(follow_key) == click.key else click.key

    picture, side = st.columns([5.6, 1], gap="xsmall")
    with side:
        followed = st.selectbox(
            "Find a task",
            instance.names,
            None,
            key=follow_key,
            placeholder="type or click",
            help="It stands out in every chart, with arrows for any links that it has.",
        )
        with st.popover("View", icon=":material/tune:", width="stretch"):
            view = _view(state, result)._replace(highlight=followed)
        _offer_to_check(state)
        budget.control(state, result)
    figure = state.remembered("timeline", (result, view), lambda: interactive_schedule(result, view))
    with picture:
        about = "The Gantt chart and the use of each resource"
        chart(figure, "schedule", about, revision=(id(result), view.by), on_click=follow)


def _offer_to_check(state: Session) -> None:
    turn = state.turn
    about = "Your file says when each task starts. Check that schedule on the page Your turn."
    if turn.file_of_instance and st.button("The file's schedule", help=about, width="stretch"):
        turn.file = turn.file_of_instance
        navigation.go_to("your-turn")


def _view(state: Session, result: Result) -> View:
    def choose(label: str, options: dict[str, str], usual: str, **style: Any) -> str:
        return parts.choice(label, options, usual, f"view-{label}-{state.loads}", persist_state="session", **style)

    instance = result.instance
    lanes = "Machines" if instance.lanes or named_machines(instance) else "Packed lanes"
    by = choose("Rows", {"task": "Tasks", "machine": lanes}, view_of(instance))
    sort = choose("Sort tasks by", {"start": "Start", "file": "Their table"}, "start", disabled=by != "task")
    meanings = {"task": "Task", "group": "Group", "price": "Price"}
    if not any(instance.groups):
        del meanings["group"]
    colour = choose(
        "Colour by", meanings, "task", help="A task with a high price per unit of time weighs most in the bound."
    )
    usual = list(dict.fromkeys(use.supply.name for use in shown_uses(result, View(by), PROFILES_ON_A_SCREEN)))
    names = list(dict.fromkeys(supply.name for supply in instance.supplies))
    chosen = st.multiselect("Profiles", names, usual, max_selections=24, key=f"profiles-{id(instance)}-{by}-{usual}")
    return View(by, None, tuple(chosen), sort, colour)


def _configurations(result: Result) -> None:
    st.markdown(
        "**Configurations**",
        help="The sets of tasks that run together, in order. The schedule changes "
        "configuration whenever a task starts or stops.",
    )
    remaining = iter(stretches(result.pieces))
    rows = [
        (start, end, end - start, len(running), first_few([piece.task for piece in running], _MOST_NAMES))
        for start, end, running in islice(remaining, _MOST_ROWS)
    ]
    if next(remaining, None):
        st.caption(f"The first {len(rows)}. The downloads hold the whole schedule.")
    number = st.column_config.NumberColumn(format="%.6g", width="small")
    columns = {
        "from": number,
        "to": number,
        result.instance.titled("length"): number,
        "tasks": number,
        "running together": st.column_config.TextColumn(width="large"),
    }
    st.dataframe(pd.DataFrame(rows, columns=list(columns)), hide_index=True, column_config=columns)
