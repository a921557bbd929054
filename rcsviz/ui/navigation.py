"""The five pages. Each is imported when it is first opened, which keeps the start short."""

from collections.abc import Callable
from importlib import import_module

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from rcsviz.ui import address

_PAGES = {
    "instance": ("Instance", "edit_note"),
    "solve": ("Solve", "play_circle"),
    "schedule": ("Schedule", "view_timeline"),
    "what-if": ("What-if", "tune"),
    "learn": ("Learn", "school"),
}
PATHS = ("", *_PAGES)


def all_pages() -> list[StreamlitPage]:
    # The first page's address is /, but people will guess /instance. A redirect would trap the Back button.
    alias = st.Page(_content("instance"), title="Instance", url_path="instance", visibility="hidden")
    return [*map(_page, _PAGES), alias]


def go_to(path: str) -> None:
    # Streamlit would first clear the query, and make that a step in the browser's history.
    st.switch_page(_page(path), query_params=address.present_query())


def _page(path: str) -> StreamlitPage:
    title, icon = _PAGES[path]
    is_home = path == "instance"
    url_path = "home" if is_home else path
    return st.Page(_content(path), title=title, icon=f":material/{icon}:", url_path=url_path, default=is_home)


def _content(path: str) -> Callable[[], None]:
    def show() -> None:
        import_module(f"rcsviz.ui.pages.{path.replace('-', '_')}").show()

    return show
