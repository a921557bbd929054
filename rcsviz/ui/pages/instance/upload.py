"""Uploads and pasted text. Where a reader has a question, the page asks it."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
import streamlit as st

from rcsviz.formats import questions
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.reading import load
from rcsviz.formats.tables.columns import ROLES
from rcsviz.model import InputError, Result, limits
from rcsviz.ui import words
from rcsviz.ui.reopen import rechecked
from rcsviz.ui.session import Session

_FORMATS = (
    "Task tables (CSV, TSV, xlsx), rcsviz JSON (instances, results, scenarios), BPPLIB, .vbp, PSPLIB, Patterson, "
    "SWF, DIMACS, graph6, GraphML, GML and edge lists, gzipped or not."
)
_EXAMPLE = "task, duration, RAM\nA, 2.5, 4\nB, 3, 12\ncapacity, , 16"


@dataclass
class Pending:
    data: bytes
    name: str
    options: ReadOptions
    fault: InputError | None = None
    attempts: int = 0


def show(state: Session) -> None:
    feedback = st.container()
    left, right = st.columns(2)
    with left:
        file = st.file_uploader("A file", key="upload", help=_FORMATS, on_change=_mark_fresh)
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
            _read(state, pending)


def _mark_fresh() -> None:
    st.session_state["upload-is-fresh"] = True


def _options() -> ReadOptions:
    sheet = st.text_input("Sheet of a workbook", placeholder="the first with a task table", on_change=_mark_fresh)
    encoding = st.text_input("Text encoding", placeholder="recognised by itself", on_change=_mark_fresh)
    first = st.number_input("First job of an SWF log", 1, value=None, placeholder="1", on_change=_mark_fresh)
    last = st.number_input("Last job of an SWF log", 1, value=None, placeholder="the last", on_change=_mark_fresh)
    jobs = (first or 1, last or limits.LARGEST_NUMBER) if first or last else None
    return ReadOptions(sheet=sheet or None, encoding=encoding or None, jobs=jobs)


def _read(state: Session, pending: Pending) -> None:
    if pending.fault is None:
        try:
            with st.spinner("Reading…"):
                _open(state, pending)
            st.session_state["pending"] = None
            return
        except InputError as error:
            pending.fault = error.with_traceback(None)
    fault = pending.fault
    if isinstance(fault, questions.MissingCapacitiesError):
        _ask_capacities(pending, fault)
    elif isinstance(fault, questions.UnknownColumnsError):
        _ask_columns(pending, fault)
    elif isinstance(fault, questions.MissingProcessorsError):
        with st.form(f"answer-{pending.attempts}"):
            most = limits.PROCESSORS
            processors = st.number_input(
                f"How many processors are there? The widest job needs {fault.widest:,}.",
                1,
                most,
                min(fault.widest, most),
            )
            _submit(pending, processors=processors)
    elif isinstance(fault, questions.AmbiguousDecimalError):
        with st.form(f"answer-{pending.attempts}"):
            st.markdown(words.literal(str(fault).partition(" Say which")[0]))
            _submit(
                pending,
                decimal=st.radio(
                    "The table's decimal mark is",
                    ".,",
                    format_func={".": "a point", ",": "a comma"}.get,
                    horizontal=True,
                ),
            )
    else:
        words.error(f"{pending.name} was not read, and your instance is unchanged. {fault}")
        if pending.attempts and st.button("Answer the questions again"):
            st.session_state["pending"] = Pending(
                pending.data,
                pending.name,
                replace(pending.options, capacities={}, columns={}, processors=None, decimal=None),
            )
            st.rerun()


def _open(state: Session, pending: Pending) -> None:
    content = load(pending.data, pending.name, pending.options)
    if isinstance(content, dict):
        state.scenarios |= {name: rechecked(result) for name, result in content.items()}
        st.success("The scenarios are on the What-if page, under Keep and share.")
    elif isinstance(content, Result):
        result = rechecked(content)
        state.load(result.instance, result=result)
        st.success("The result is checked and open on the Schedule page.")
    else:
        state.load(content)


def _submit(pending: Pending, **answers: Any) -> None:
    if st.form_submit_button("Read the file", type="primary"):
        st.session_state["pending"] = Pending(
            pending.data, pending.name, replace(pending.options, **answers), attempts=pending.attempts + 1
        )
        st.rerun()


def _ask_capacities(pending: Pending, fault: questions.MissingCapacitiesError) -> None:
    with st.form(f"answer-{pending.attempts}"):
        st.markdown("**How much of each resource is there?** Leave a field empty if its column is no resource.")
        with st.container(horizontal=True):
            given = {
                name: st.number_input(
                    words.literal(name),
                    0.0,
                    value=None,
                    step=1.0,
                    format="%.15g",
                    placeholder=f"at least {largest:.15g}",
                    key=f"capacity-of-{name}",
                    width=190,
                )
                for name, largest in fault.largest_demands.items()
            }
        capacities = {name: value for name, value in given.items() if value is not None}
        ignored = {name: "ignore" for name in given if name not in capacities}
        _submit(
            pending,
            capacities={**pending.options.capacities, **capacities},
            columns={**pending.options.columns, **ignored},
        )


def _ask_columns(pending: Pending, fault: questions.UnknownColumnsError) -> None:
    with st.form(f"answer-{pending.attempts}"):
        st.markdown(f"**What does each column hold?** {words.literal(str(fault).partition(' Rename the')[0])}")
        titles = list(fault.roles)
        st.dataframe(pd.DataFrame([row[: len(titles)] for row in fault.preview[:4]], columns=titles), hide_index=True)
        with st.container(horizontal=True):
            roles = {
                title: st.selectbox(
                    words.literal(title),
                    ROLES,
                    ROLES.index(role if role in ROLES else "ignore"),
                    key=f"role-of-{title}-{pending.attempts}",
                    width=150,
                )
                for title, role in list(fault.roles.items())[:60]
            }
        _submit(pending, columns=roles)
