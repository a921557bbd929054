"""What stands in place of the puzzle menu during an exercise."""

import streamlit as st

from rcsviz.formats.saved.draft import fits_a_board
from rcsviz.ui.session import Session

_HANDING_IN = "To hand in your attempt, send the link from **Share** at the top right, or the file from **Files**."


def notice(state: Session) -> None:
    def leave() -> None:
        state.exercise = None

    handing_in = _HANDING_IN if fits_a_board(state.instance) else None
    st.caption("An exercise: the answers are only hidden from view. This is no lock.", help=handing_in, width="content")
    about = "Shows the hints, the scores and the other pages. Your attempt stays."
    st.button("Leave the exercise", on_click=leave, icon=":material/logout:", help=about)
