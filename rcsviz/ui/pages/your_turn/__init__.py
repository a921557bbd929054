"""The page Your turn: a board for the present instance, with puzzles, hints, and the solver to compare with."""

import streamlit as st

from rcsviz.examples.puzzles import puzzles
from rcsviz.formats.saved.draft import fits_a_board
from rcsviz.ui import links, parts
from rcsviz.ui.pages.your_turn import exercise, files, marking, play, too_large
from rcsviz.ui.session import Session, session


def show() -> None:
    state = session()
    with st.container(gap="xsmall"):
        heading = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        with heading:
            parts.title(state.instance)
            if state.hides_answers:
                exercise.notice(state)
            else:
                _puzzle_menu(state)
        with st.container(key="brief"):
            _brief(state)
        with st.container(key="marking", gap="xsmall"):
            marking.show(state)
        if fits_a_board(state.instance):
            play.show(state, heading)
        else:
            too_large.show(state)
            files.show_checked(state)


def _puzzle_menu(state: Session) -> None:
    titles = {name: f"{number}. {puzzle.title}" for number, (name, puzzle) in enumerate(puzzles().items(), 1)}
    key = f"puzzle-{state.edits}"
    present = links.puzzle_of(state.instance)

    def load() -> None:
        if name := st.session_state[key]:
            state.load(puzzles()[name].instance)

    st.selectbox(
        "Puzzle",
        list(titles),
        list(titles).index(present.name) if present else None,
        format_func=titles.__getitem__,
        key=key,
        on_change=load,
        placeholder="Try a puzzle",
        label_visibility="collapsed",
        width=215,
    )


def _brief(state: Session) -> None:
    puzzle = links.puzzle_of(state.instance)
    if text := state.exercise or (puzzle and puzzle.task):
        st.text(text, width="stretch")
