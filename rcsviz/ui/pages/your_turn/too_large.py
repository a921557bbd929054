"""In place of the board, for an instance with too many tasks, with overlaps or with nothing to do."""

import streamlit as st

from rcsviz.examples.puzzles import puzzles
from rcsviz.formats.saved.draft import most_by_hand
from rcsviz.ui import navigation, parts
from rcsviz.ui.pages.your_turn import files, marking
from rcsviz.ui.session import Session


def show(state: Session) -> None:
    instance = state.instance
    most = most_by_hand(instance)
    items = "tasks" if instance.is_timed else "vertices"
    has_work = any(instance.run_times)
    if instance.overlaps:
        why = "This plan has links from a start or to a finish, or leads. The board knows none; a file can be checked."
    elif has_work:
        why = f"This instance has {len(instance.names):,} {items}, and by hand there is room for {most}."
    else:
        why = f"This instance has no {items} that need any {instance.terms.axis}, so there is nothing to do by hand."
    st.info(why, icon=":material/info:")
    with st.container(horizontal=True, vertical_alignment="center"):
        if not state.hides_answers:  # an exercise is about this instance
            _other_instances(state, most, items)
        if not has_work:
            return
        with st.popover(f"Check a {instance.terms.answer} from a file", icon=":material/upload:"):
            files.upload(state)
        with st.popover("Check many", icon=":material/folder_open:", key=f"files-{marking.uploads(state)}"):
            marking.upload(state)
    if state.turn.file is None:
        parts.instance_picture(state)


def _other_instances(state: Session, most: int, items: str) -> None:
    instance = state.instance
    first = next(iter(puzzles().values()))
    st.button("Try the first puzzle", on_click=state.load, args=(first.instance,), type="primary")
    if instance.overlaps or not any(instance.run_times):
        if st.button("Edit the instance"):
            navigation.go_to("instance")
        return
    about = "The others are left out. Undo on the Instance page brings them back."
    if st.button(f"Try its first {most} {items}", help=about):
        state.edit(instance.without(set(instance.names[most:])))
        st.rerun()
