"""Somebody's own schedule for the present instance: checked, and drawn above rcsviz's."""

from typing import NamedTuple

import pandas as pd
import streamlit as st

from rcsviz.analysis.audit import Check, check_schedule, comparison
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.reports.pages import checked_figure
from rcsviz.formats.reading import Reading
from rcsviz.formats.timetable import read_timetable
from rcsviz.model import InputError, Instance, Result
from rcsviz.ui import words
from rcsviz.ui.chart import chart
from rcsviz.ui.session import Session

_MOST_ROWS = 500


class _Checked(NamedTuple):
    data: bytes
    best: Result
    check: Check
    figure: Canvas


def is_in(data: bytes, instance: Instance) -> bool:
    try:
        return bool(read_timetable(data, instance).runs)
    except InputError:
        return False


def take(state: Session, data: bytes | None) -> None:
    state.memory["own-schedule"] = data


def offer(state: Session, data: bytes, reading: Reading) -> None:
    """The file that gave the instance may also say when its tasks ran."""
    if (reading.is_log or reading.table) and is_in(data, state.instance):
        state.memory["schedule-in-file"] = data


def from_file(state: Session) -> None:
    if data := state.memory.get("schedule-in-file"):
        about = "Your file says when each task starts. Check that schedule, and draw it above this one."
        st.button("The file's schedule", on_click=take, args=(state, data), help=about, width="stretch")


def upload(state: Session) -> None:
    key = f"own-schedule-{state.edits}"

    def take_file() -> None:
        file = st.session_state[key]
        take(state, file.getvalue() if file else None)

    st.file_uploader("A table of task, start and end, or a job log with start times", key=key, on_change=take_file)


def show(state: Session, best: Result) -> bool:
    """Whether there is one to show."""
    data = state.memory.get("own-schedule")
    if not data:
        return False
    checked: _Checked | None = state.memory.get("checked")
    if checked is None or checked.data != data or checked.best is not best:
        try:
            check = check_schedule(best.instance, data)
        except InputError as error:
            words.error(str(error))
            return False
        checked = state.memory["checked"] = _Checked(data, best, check, checked_figure(check, best))
    check = checked.check
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{comparison(check, best)}** {words.literal(' '.join(check.notices))}")
        st.button("Close yours", on_click=state.memory.pop, args=("own-schedule",), icon=":material/close:")
    chart(checked.figure, "checked", "Your schedule with its violations, above rcsviz's", revision=id(check))
    if check.violations:
        rows = [violation.sentence for violation in check.violations[:_MOST_ROWS]]
        st.dataframe(pd.DataFrame({"what is wrong": rows}), hide_index=True)
    return True
