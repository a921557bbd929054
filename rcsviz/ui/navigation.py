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
    is_home = path == "instance"
    return st.Page(show, title=title, icon=f":material/{icon}:", url_path="home" if is_home else path, default=is_home)


def all_pages() -> list[StreamlitPage]:
    # The first page's address is /, but people will guess /instance.
    alias = st.Page(
        lambda: st.switch_page(page("instance")), title="Instance", url_path="instance", visibility="hidden"
    )
    return [*map(page, _PAGES), alias]
