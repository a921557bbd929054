"""A schedule or colouring that comes from a file, or leaves as one."""

import pandas as pd
import streamlit as st

from rcsviz.analysis.audit import check_schedule, comparison
from rcsviz.analysis.by_hand.uploads import draft_from_file
from rcsviz.figures.schedules.interactive import interactive_check
from rcsviz.model import InputError
from rcsviz.ui import parts, share, words
from rcsviz.ui.chart import chart
from rcsviz.ui.pages.your_turn import marking
from rcsviz.ui.pages.your_turn.rivals import best_of
from rcsviz.ui.session import Session

_MOST_ROWS = 500


def upload(state: Session) -> None:
    turn = state.turn
    key = f"your-file-{turn.version}"

    def take(data: bytes | None) -> None:
        turn.file = data

    def take_upload() -> None:
        file = st.session_state[key]
        take(file.getvalue() if file else None)

    if turn.file_of_instance:
        about = "The file that gave the instance also says when each task starts."
        st.button("The file's schedule", on_click=take, args=(turn.file_of_instance,), help=about, width="stretch")
    if state.instance.is_timed:
        label = "A table of task, start and end, or a job log with start times"
    else:
        label = "A table of vertex and colour, perhaps with a weight"
    st.file_uploader(label, key=key, on_change=take_upload)


def take_over(state: Session) -> None:
    """Puts a file that is waiting on the board. A bad one leaves the draft as it is."""
    turn = state.turn
    data, turn.file = turn.file, None
    if data is None:
        return
    try:
        draft, notices = draft_from_file(check_schedule(state.instance, data))
    except InputError as error:
        turn.replace(turn.draft)  # which empties the uploader
        turn.refusal = str(error)
    else:
        turn.replace(draft, *notices)


def show_checked(state: Session) -> None:
    """For an instance that is too large for a board: the file as it is, with its faults marked."""
    instance, turn = state.instance, state.turn
    data = turn.file
    if data is None:
        return
    try:
        check = state.remembered("checked", data, lambda: check_schedule(instance, data))
    except InputError as error:
        words.error(str(error))
        return
    best = None
    if not state.hides_answers and st.toggle("Compare with the solver"):
        best, failure = best_of(state)
        if best is None:
            st.caption(words.literal(failure or "The solver is at work."))
    st.markdown(f"**{comparison(check, best)}** {words.literal(' '.join(check.notices))}")
    if instance.is_timed:
        figure = state.remembered("checked figure", (data, best), lambda: interactive_check(check, best))
        chart(figure, "checked", "Your schedule with its violations", revision=id(check))
    if check.violations:
        rows = [violation.sentence for violation in check.violations[:_MOST_ROWS]]
        st.dataframe(pd.DataFrame({"what is wrong": rows}), hide_index=True)


def keep_menu(state: Session) -> None:
    menu = st.popover("Files", icon=":material/folder_open:", key=f"files-{marking.uploads(state)}", on_change="rerun")
    if menu.open:
        with menu:
            parts.download_buttons([share.attempt_file(state)])
            marking.upload(state)
