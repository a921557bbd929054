"""Uploads and pasted text. The page shows how they were read, and asks where a reader has a question."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from rcsviz.formats import questions
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.reading import FORMATS, Content, Reading, load
from rcsviz.formats.saved.spreadsheets import planned_csv
from rcsviz.formats.tables.titles import TASK_TITLES
from rcsviz.formats.timetable import read_timetable
from rcsviz.model import InputError, Instance, Result, limits
from rcsviz.ui import words
from rcsviz.ui.pages.instance import plan_switches, preview
from rcsviz.ui.pages.instance.pending import Pending
from rcsviz.ui.reopen import rechecked
from rcsviz.ui.session import Session

_FORMATS = (
    "Plans and task tables (CSV, xlsx, Project XML, GanttProject, Mermaid), job logs (sacct, Nextflow, SWF), "
    "benchmarks (PSPLIB, BPPLIB), graphs (DIMACS, GraphML, DOT, edge lists, enrolments), rcsviz JSON, and more."
)
_EXAMPLE = "task, duration, RAM\nA, 2.5, 4\nB, 3, 12\ncapacity, , 16"


def is_asking() -> bool:
    pending: Pending | None = st.session_state.get("pending")
    return bool(pending and pending.fault)


def shows_a_table() -> bool:
    pending: Pending | None = st.session_state.get("pending")
    return bool(pending and pending.reading and pending.reading.table)


def show(state: Session) -> None:
    feedback = st.container(gap="xsmall")
    left, right = st.columns(2)
    with left:
        file = st.file_uploader("A file", key="upload", on_change=_mark_fresh)
        st.caption(_FORMATS)
        with st.expander("Reading options"):
            options = _options()
    with right:
        pasted = st.text_area(
            "Or paste a table", placeholder=_EXAMPLE, key="pasted", persist_state="session", height=130
        )
        if st.button("Read the pasted text"):
            st.session_state["pending"] = Pending(pasted.encode(), "Pasted table", options)
    if st.session_state.pop("upload-is-fresh", False):
        st.session_state["pending"] = Pending(file.getvalue(), file.name, options) if file else None
    pending: Pending | None = st.session_state.get("pending")
    if pending:
        with feedback:
            _show_reading(state, pending)


def _mark_fresh() -> None:
    st.session_state["upload-is-fresh"] = True


def _forget() -> None:
    st.session_state["pending"] = None


def _options() -> ReadOptions:
    format_name = st.selectbox(
        "Format",
        list(FORMATS),
        None,
        lambda name: f"{name}: {FORMATS[name].words}",
        placeholder="recognised by itself",
        on_change=_mark_fresh,
    )
    encoding = st.text_input("Text encoding", placeholder="recognised by itself", on_change=_mark_fresh)
    first = st.number_input("First job of a log", 1, value=None, placeholder="1", on_change=_mark_fresh)
    last = st.number_input("Last job of a log", 1, value=None, placeholder="the last", on_change=_mark_fresh)
    jobs = None
    if first or last:
        jobs = (first or 1, last or limits.LARGEST_NUMBER)
    return ReadOptions(format=format_name, encoding=encoding or None, jobs=jobs, precedences=True)


def _show_reading(state: Session, pending: Pending) -> None:
    if pending.reading is None:
        pending.reading = Reading()
        try:
            with st.spinner("Reading…"):
                _open(state, pending, pending.reading)
        except InputError as error:
            pending.fault = error.with_traceback(None)
    reading = pending.reading
    if not pending.fault and pending.instance is not state.instance:
        _forget()  # a result was opened, or the visitor has moved on
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if pending.fault:
            st.subheader(words.literal(f"Reading {pending.name}"), anchor=False)
        else:
            what = "a job log" if reading.is_log else FORMATS[reading.format].words
            hint = " Change any guess in place." if reading.table else ""
            st.markdown(f"**Read as {what}.**{hint}")
        _switches(pending, reading)
        if pending.fault:
            st.button("Cancel", on_click=_forget, help="Back to your instance, which is unchanged.")
    if pending.fault:
        _ask(pending, pending.fault, reading)
    if reading.table:
        preview.show(pending, reading.table)


def _open(state: Session, pending: Pending, reading: Reading) -> None:
    content: Content | InputError
    try:
        content = load(pending.data, pending.name, pending.options, reading)
    except InputError as error:
        content = error
    is_schedule = reading.table and reading.table.is_exported_schedule
    # An instance without limits may have come from this very table, which is then only read anew.
    has_limits = state.instance.supplies or state.instance.links
    if is_schedule and has_limits and _holds_a_schedule(pending.data, state.instance):
        state.turn.file = pending.data
        st.success("This is a schedule for your instance. It is checked on the page Your turn.")
        return
    if isinstance(content, InputError):
        raise content
    if isinstance(content, dict):
        state.scenarios |= {name: rechecked(result) for name, result in content.items()}
        st.success("The scenarios are on the What-if page, under Compare.")
    elif isinstance(content, Result):
        result = rechecked(content)
        state.load(result.instance, result=result)
        st.success("The result is checked and open on the Schedule page.")
    else:
        state.load(content, corrects=pending.instance is state.instance)
        pending.instance = content
        if content.planned and not is_schedule:
            state.turn.file_of_instance = planned_csv(content)
        elif _has_starts(reading) or (len(reading.sheets) > 1 and _holds_a_schedule(pending.data, content)):
            state.turn.file_of_instance = pending.data


def _has_starts(reading: Reading) -> bool:
    return reading.format == "swf" or bool(reading.table and reading.table.titled(*TASK_TITLES["start"].split()))


def _holds_a_schedule(data: bytes, instance: Instance) -> bool:
    try:
        return bool(read_timetable(data, instance).runs)
    except InputError:
        return False


def _switches(pending: Pending, reading: Reading) -> None:
    def answer(option: str) -> None:
        pending.answer(**{option: st.session_state[pending.key(option)]})

    def turn_to_sheet() -> None:
        sheet = st.session_state[pending.key("sheet")]
        pending.answer(sheet=sheet, columns={}, capacities={}, keep_rows=(), skip_rows=())

    pending.sheets = pending.sheets or reading.sheets
    if len(pending.sheets) > 1:
        st.selectbox(
            "Sheet",
            pending.sheets,
            key=pending.key("sheet"),
            on_change=turn_to_sheet,
            format_func=lambda title: f"Sheet: {title}",
            label_visibility="collapsed",
            width=220,
        )
    if reading.format == "swf" or pending.options.submit_times or (reading.table and reading.table.having("submit")):
        st.toggle(
            "Keep submit times",
            pending.options.submit_times,
            key=pending.key("submit_times"),
            on_change=answer,
            args=("submit_times",),
            help="No job starts before it was submitted. Otherwise all are ready at time 0.",
        )
    if not pending.options.precedences or (pending.instance and pending.instance.links):
        st.toggle(
            "Keep precedences",
            bool(pending.options.precedences),
            key=pending.key("precedences"),
            on_change=answer,
            args=("precedences",),
            help="A task waits for its predecessors. Without them the value is only a lower bound for the project.",
        )
    plan_switches.show(pending, reading)
    if isinstance(pending.fault, questions.MissingProcessorsError) or pending.options.processors:
        st.number_input(
            "Processors",
            1,
            limits.PROCESSORS,
            pending.options.processors,
            key=pending.key("processors"),
            on_change=answer,
            args=("processors",),
            width=170,
        )


def _ask(pending: Pending, fault: InputError, reading: Reading) -> None:
    """The reader's remedies name flags. Here a control takes their place."""
    cause = re.split(r" (?:Rename the columns|Say which|Pass --)", str(fault))[0]
    ask = partial(st.warning, icon=":material/help:")
    if isinstance(fault, questions.MissingCapacitiesError):
        conjunction = " or " if reading.is_log else " and "
        names = conjunction.join(list(fault.largest_demands)[:8])
        ask(f"**How much {words.literal(names)} is there?** Type the capacity above the column, or set it to Not used.")
    elif isinstance(fault, questions.WhichColumnError):
        ask(f"**Which column holds the {fault.role}?**")
        with st.container(horizontal=True):
            for label in fault.labels[:8]:
                st.button(words.literal(label), on_click=preview.assign, args=(pending, label, fault.role))
    elif isinstance(fault, questions.UnknownColumnsError):
        ask(f"**What does each column hold?** {words.literal(cause)} Choose the roles above the columns.")
    elif isinstance(fault, questions.MissingProcessorsError):
        ask(f"**How many processors are there?** The widest job needs {fault.widest:,}.")
    elif isinstance(fault, questions.AmbiguousDecimalError):
        ask(f"**Which decimal mark does the table use?** {words.literal(cause)}")
        _buttons(pending, "decimal", {".": "a point", ",": "a comma"})
    elif isinstance(fault, questions.AmbiguousDatesError):
        ask(f"**Which comes first in the dates?** {words.literal(cause)}")
        _buttons(pending, "day_first", {True: "the day", False: "the month"})
    elif isinstance(fault, questions.AmbiguousFormatError):
        ask("**What does the file hold?** It can be read in several ways.")
        _buttons(pending, "format", fault.choices)
        first_lines = pending.data[:2_000].decode("utf-8", "replace").splitlines()[:8]
        st.code("\n".join(line[:100] for line in first_lines), language=None)
    else:
        words.error(f"{fault} Your instance is unchanged.")


def _buttons(pending: Pending, option: str, choices: Mapping[Any, str]) -> None:
    with st.container(horizontal=True):
        for value, label in choices.items():
            st.button(words.capitalised(label), on_click=pending.answer, kwargs={option: value})
