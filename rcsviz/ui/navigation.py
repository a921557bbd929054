"""The five pages. Each is imported when it is first opened, which keeps the start short."""

from importlib import import_module

import streamlit as st
from streamlit.navigation.page import StreamlitPage

_PAGES = {
    "instance": ("Instance", "edit_note"),
    "solve": ("Solve", "play_circle"),
    "schedule": ("Schedule", "view_timeline"),
    "what-if": ("What-if", "tune"),
    "learn": ("Learn", "school"),
}


def page(path: str) -> StreamlitPage:
    def show() -> None:
        import_module(f"rcsviz.ui.pages.{path.replace('-', '_')}").show()

    title, icon = _PAGES[path]
    return st.Page(show, title=title, icon=f":material/{icon}:", url_path=path, default=path == "instance")


def all_pages() -> list[StreamlitPage]:
    return [page(path) for path in _PAGES]
