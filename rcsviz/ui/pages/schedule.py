"""The Schedule page: the figures, the Gantt chart with its profiles or the coloured graph, and the files."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any

import pandas as pd
import streamlit as st

from rcsviz.analysis import summary
from rcsviz.analysis.bottleneck import bottleneck
from rcsviz.analysis.chromatic import Ordinary
from rcsviz.analysis.colours import Clique
from rcsviz.analysis.plan_words import plan_sentences
from rcsviz.figures.base.style import first_few
from rcsviz.figures.reports.export import WRITERS
from rcsviz.figures.schedules.gantt_rows import is_large, named_machines, view_of
from rcsviz.figures.schedules.heights import PROFILES_ON_A_SCREEN
from rcsviz.figures.schedules.interactive import UNFOLD, interactive_schedule
from rcsviz.figures.schedules.scene import View, shown_uses
from rcsviz.formats.planning import settled
from rcsviz.formats.saved import spreadsheets
from rcsviz.model import ColoringInstance, ResourceInstance, Result
from rcsviz.model.result import stretches
from rcsviz.rules import RULES
from rcsviz.ui import navigation, parts, words
from rcsviz.ui.chart import Click, chart
from rcsviz.ui.pages import budget, colouring
from rcsviz.ui.pages.so_far import best_so_far
from rcsviz.ui.session import Session, session

_MOST_WITHOUT_A_CAUSE = 40  # tasks
_MOST_ROWS = 500
_MOST_NAMES = 200  # in one of them
_FILES = [  # each with its label, the end of its name, and its extension
    ("Schedule (CSV)", "schedule", ".csv"),
    ("Schedule (Excel)", "schedule", ".xlsx"),
    ("Result (JSON), to reopen or verify", "result", ".json"),
    ("Report (HTML), works offline", "schedule", ".html"),
]
_PLAN_FILES = [("Microsoft Project (XML)", "plan", ".xml"), ("Mermaid diagram", "plan", ".mmd")]


def show() -> None:
    state = session()
    status = st.container(key="schedule-status")
    with status:
        result = _some_result(state)
    if result is None:
        parts.title(state.instance)
        parts.instance_picture(state)
        return
    if result is state.result:
        with status:
            _offer_to_solve(state)
            result = budget.applied(state, result)
    if isinstance(result.instance, ColoringInstance):
        with status:
            clique, ordinary = colouring.relatives(state, result, result.instance)
        _show_colouring(state, result, result.instance, clique, ordinary)
    else:
        _show_schedule(state, result)


def _show_schedule(state: Session, result: Result) -> None:
    with _heading(result):
        parts.figures_of(result)
    with st.container(gap="xsmall"):
        _summary(state, result)
        _timeline(state, result)
        words.notices(result.instance)
        _configurations(result)


def _show_colouring(
    state: Session, result: Result, graph: ColoringInstance, clique: Clique, ordinary: Ordinary
) -> None:
    with _heading(result):
        colouring.figures_of(result, clique, ordinary)
    with st.container(gap="xsmall"):
        _summary(state, result)
        colouring.show(result, graph, clique, ordinary)
        words.notices(graph)


@contextmanager
def _heading(result: Result) -> Iterator[None]:
    """A row with the title, then the figures that the caller adds, then the downloads."""
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        parts.title(result.instance)
        yield
        _downloads(result)


def _summary(state: Session, result: Result) -> None:
    """For a plan or many tasks, the picture alone does not show the cause."""
    if state.run and state.run.is_live and result is not state.result:
        st.empty()  # or the chart would move, and so be mounted anew without its zoom
        return
    about_the_plan = words.literal(" ".join(plan_sentences(result)))
    has_many_tasks = result.instance.is_timed and len(result.instance.names) > _MOST_WITHOUT_A_CAUSE
    if not about_the_plan and not has_many_tasks:
        st.markdown(summary.sentence(result))
        return
    cause = words.literal(state.remembered("cause", result, lambda: bottleneck(result).sentence))
    st.markdown(f"**{about_the_plan}** {cause}" if about_the_plan else f"**{cause}**", help=summary.sentence(result))


def _some_result(state: Session) -> Result | None:
    """The latest result. If there is none and no run is on its way, solve for one."""
    if state.result is None and not (state.run and state.run.instance is state.instance):
        state.solve_quickly()
    if state.run and (state.result is None or not state.run.collected):
        if so_far := best_so_far(state, state.run):
            return so_far
        state.collect()
        if state.run.job.error:
            words.error(state.run.job.error)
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
        for label, content, extension in [*_FILES, *(_PLAN_FILES if result.instance.is_timed else [])]
    ]

    def trace_file() -> bytes:
        return spreadsheets.to_csv(spreadsheets.trace_rows(result))

    if result.trace:
        files.append(parts.File("Convergence trace (CSV)", f"{stem}-trace.csv", trace_file))
    parts.downloads("Download", files, "Each chart's toolbar saves it as SVG or PNG.")


def _timeline(state: Session, result: Result) -> None:
    instance = result.instance
    follow_key = f"follow-{state.edits}"

    def follow(click: Click) -> None:
        if click.key.startswith(UNFOLD):
            state.memory["unfolded"] = click.key.removeprefix(UNFOLD)
        elif click.key in instance.names:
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
            view = _view(state, result)._replace(highlight=followed, unfolded=state.memory.get("unfolded", ""))
        if view.unfolded and view.by is None:
            st.button(
                "Fold",
                on_click=state.memory.pop,
                args=("unfolded", None),
                icon=":material/unfold_less:",
                width="stretch",
            )
        _offer_to_check(state)
        budget.control(state, result, is_final=not (state.run and state.run.is_live))
        _offer_to_aim(state, result)
    figure = state.remembered("timeline", (result, view), lambda: interactive_schedule(result, view))
    with picture:
        about = "The Gantt chart and the use of each resource"
        chart(
            figure, "schedule", about, revision=(state.edits, view.by, view.unfolded, view.shows_plan), on_click=follow
        )


def _offer_to_check(state: Session) -> None:
    turn = state.turn
    about = "Your file says when each task starts. Check that schedule on the page Your turn."
    if turn.file_of_instance and st.button("The file's schedule", help=about, width="stretch"):
        turn.file = turn.file_of_instance
        navigation.go_to("your-turn")


def _offer_to_aim(state: Session, result: Result) -> None:
    instance = state.instance
    is_late = any(delay > 0 for delay in result.delays.values())
    if is_late and isinstance(instance, ResourceInstance) and instance.deadlines and not instance.has_deliveries:
        about = "Make the worst delay least, in place of the length. Undo on the Instance page takes it back."
        if st.button("Aim at the deadlines", help=about, width="stretch"):
            state.edit(settled(instance, keep_starts=False, lateness=True))
            state.solve_quickly()
            st.rerun()


def _view(state: Session, result: Result) -> View:
    def choose(label: str, options: dict[str, str], usual: str, **style: Any) -> str:
        return parts.choice(label, options, usual, f"view-{label}-{state.loads}", persist_state="session", **style)

    instance = result.instance
    lanes = "Machines" if instance.lanes or named_machines(instance) else "Packed lanes"
    kinds = {"task": "Tasks", "machine": lanes}
    if any(supply.is_person for supply in instance.supplies):
        kinds = {"task": "Tasks", "person": "People"}
    if is_large(instance):
        kinds = {"": "Summed up", **kinds}
    by = choose("Rows", kinds, "" if is_large(instance) else view_of(instance)) or None
    sort = choose("Sort tasks by", {"start": "Start", "file": "Their table"}, "start", disabled=by != "task")
    meanings = {"task": "Task", "group": "Group", "price": "Price"}
    if not any(instance.groups):
        del meanings["group"]
    colour = choose(
        "Colour by", meanings, "task", help="A task with a high price per unit of time weighs most in the bound."
    )
    usual = list(dict.fromkeys(use.supply.name for use in shown_uses(result, View(by), PROFILES_ON_A_SCREEN)))
    names = list(dict.fromkeys(supply.name for supply in instance.supplies))
    chosen = st.multiselect("Profiles", names, usual, max_selections=24, key=f"profiles-{state.edits}-{by}-{usual}")
    shows_plan = bool(instance.planned) and st.toggle("Show your plan", True, key=f"view-plan-{state.loads}")
    return View(by, None, tuple(chosen), sort, colour, shows_plan)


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
