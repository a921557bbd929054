"""The Instance page: its picture, then ways to get another or change it."""

from functools import partial

import streamlit as st

from rcsviz.examples import graph_as_schedule
from rcsviz.examples.catalog import samples
from rcsviz.formats.saved import spreadsheets
from rcsviz.formats.saved.instance_json import instance_document, to_text
from rcsviz.model import ColoringInstance, InputError, Instance, ResourceInstance
from rcsviz.ui import navigation, parts, words
from rcsviz.ui.pages.instance import blank, drawing, gallery, generator, tables, upload
from rcsviz.ui.pages.solve_settings import usable
from rcsviz.ui.session import Session, session

_TOOLS = {
    "gallery": "Samples",
    "upload": "Upload or paste",
    "tables": "Edit tables",
    "drawing": "Draw a graph",
    "generator": "Generate",
}
_SHOW = {
    "gallery": gallery.show,
    "upload": upload.show,
    "tables": tables.show,
    "drawing": drawing.show,
    "generator": generator.show,
}


def open_in_editor(state: Session, instance: Instance) -> None:
    """From another page."""
    state.load(instance)
    state.tool = "tables"
    navigation.go_to("instance")


def show() -> None:
    state = session()
    top = st.container(gap="xsmall")
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        label = "Get or change an instance"
        tool = parts.choice(label, _TOOLS, state.tool, "instance-tool", label_visibility="collapsed")
        blank.buttons(state)
    state.tool = tool
    _SHOW[tool](state)  # first, so that the picture above shows what it changed
    if tool == "upload" and upload.is_asking():
        return  # the picture is of the instance before, and would pass for the answer
    with top:
        _header(state)
        if tool == "drawing" and isinstance(state.instance, ColoringInstance):
            drawing.canvas(state, state.instance)
        elif tool == "upload" and upload.shows_a_table():
            parts.instance_picture(state, height=170)
        else:
            parts.instance_picture(state)
        if state.sample:
            st.markdown(samples()[state.sample].lesson)
        words.notices(state.instance)


def _header(state: Session) -> None:
    instance = state.instance
    row = st.container(horizontal=True, vertical_alignment="center")
    messages = st.empty()
    with row:
        parts.title(instance)
        if state.history:
            about = "Back to the instance before the last edit or load."
            st.button("Undo", on_click=state.undo, icon=":material/undo:", help=about)
        if isinstance(instance, ColoringInstance) and st.button(
            "As a schedule", help="A task for each vertex and a resource for each edge (Section 4.1.2)."
        ):
            try:
                state.load(graph_as_schedule(instance))
                st.rerun()
            except InputError as error:
                with messages:
                    words.error(f"Each edge would become a resource. {error}")
        parts.downloads("Download", _files(instance))
        if st.button("Solve it", type="primary", icon=":material/play_arrow:"):
            state.start(usable(state))
            navigation.go_to("solve")


def _files(instance: Instance) -> list[parts.File]:
    stem = words.file_stem(instance.name)
    files = [parts.File("Instance (JSON)", f"{stem}.json", lambda: to_text(instance_document(instance)))]
    if isinstance(instance, ResourceInstance):
        files.append(parts.File("Task table (CSV)", f"{stem}.csv", partial(_task_table, instance)))
    return files


def _task_table(instance: ResourceInstance) -> bytes | str:
    return spreadsheets.to_csv(spreadsheets.task_rows(instance))
