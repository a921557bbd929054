"""Starting from nothing: an empty table of tasks, or an empty canvas for a graph."""

import streamlit as st

from rcsviz.model import ColoringInstance, Instance, Resource, ResourceInstance
from rcsviz.ui.session import Session


def buttons(state: Session) -> None:
    for label, start, about in (
        ("Blank table", _start_table, "Three empty rows to type tasks into."),
        ("Blank graph", start_graph, "An empty canvas, on which clicks add vertices and edges."),
    ):
        about += " Undo brings your present instance back."
        st.button(label, on_click=start, args=(state,), type="tertiary", icon=":material/add:", help=about)


def _start_table(state: Session) -> None:
    _start(state, ResourceInstance([], [Resource("people", 10)], name="My tasks"), "tables")


def start_graph(state: Session, *, disks: bool = False) -> None:
    st.session_state["draw-disks"] = disks
    st.session_state["draw-mode"] = "add"
    _start(state, ColoringInstance([], name="My disks" if disks else "My graph"), "drawing")


def _start(state: Session, instance: Instance, tool: str) -> None:
    state.load(instance)
    state.tool = tool
    st.session_state["instance-tool"] = tool
