"""Somebody's own schedule for the present instance: checked, and drawn above rcsviz's."""

import pandas as pd
import streamlit as st

from rcsviz.analysis.audit import check_schedule, comparison
from rcsviz.figures.pages import checked_figure
from rcsviz.model import InputError, Result
from rcsviz.ui import words
from rcsviz.ui.chart import chart
from rcsviz.ui.session import Session

_MOST_ROWS = 500


def upload(state: Session) -> None:
    def take() -> None:
        file = st.session_state[key]
        state.memory["own-schedule"] = file and file.getvalue()

    key = f"own-schedule-{state.edits}"
    st.file_uploader("A table of task, start and end, or a job log with start times", key=key, on_change=take)


def show(state: Session, best: Result) -> bool:
    """Whether there is one to show."""
    data = state.memory.get("own-schedule")
    if not data:
        return False
    if state.memory.get("checked", ())[:2] != (data, id(best)):
        try:
            check = check_schedule(best.instance, data)
        except InputError as error:
            words.error(str(error))
            return False
        state.memory["checked"] = (data, id(best), check, checked_figure(check, best))
    _, _, check, figure = state.memory["checked"]
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{comparison(check, best)}** {words.literal(' '.join(check.notices))}")
        st.button("Close yours", on_click=state.memory.pop, args=("own-schedule",), icon=":material/close:")
    chart(figure, "checked", "Your schedule with its violations, above the best one", revision=id(check))
    if check.violations:
        rows = [violation.sentence for violation in check.violations[:_MOST_ROWS]]
        st.dataframe(pd.DataFrame({"what is wrong": rows}), hide_index=True)
    return True
