"""The pages. Each is imported when it is first opened, which keeps the start short."""

from collections.abc import Callable
from importlib import import_module

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from rcsviz.examples.puzzles import puzzles
from rcsviz.ui import address
from rcsviz.ui.session import Session, session

_PAGES = {
    "instance": ("Instance", "edit_note"),
    "your-turn": ("Your turn", "back_hand"),
    "solve": ("Solve", "play_circle"),
    "schedule": ("Schedule", "view_timeline"),
    "what-if": ("What-if", "tune"),
    "learn": ("Learn", "school"),
}
PATHS = ("", *_PAGES)


def all_pages(state: Session) -> list[StreamlitPage]:
    """During an exercise none is listed, and each shows Your turn: the others would give the answers away."""
    # The first page's address is /, but people will guess /instance. A redirect would trap the Back button.
    alias = st.Page(_content("instance"), title="Instance", url_path="instance", visibility="hidden")
    return [*(_page(path, is_listed=not state.hides_answers) for path in _PAGES), alias]


def path_shown(state: Session, page: StreamlitPage) -> str:
    return _in_place_of(state, page.url_path or "instance")


def _in_place_of(state: Session, path: str) -> str:
    return "your-turn" if state.hides_answers else path


def go_to(path: str) -> None:
    # Streamlit would first clear the query, and make that a step in the browser's history.
    st.switch_page(_page(path), query_params=address.present_query())


def puzzle_button(name: str) -> None:
    """Makes the puzzle the visitor's instance, and opens it on Your turn."""
    puzzle = puzzles()[name]
    if st.button(f"Your turn: {puzzle.title}", icon=":material/back_hand:", key=f"open-puzzle-{name}"):
        session().load(puzzle.instance)
        go_to("your-turn")


def _page(path: str, *, is_listed: bool = True) -> StreamlitPage:
    title, icon = _PAGES[path]
    is_home = path == "instance"
    url_path = "home" if is_home else path
    return st.Page(
        _content(path),
        title=title,
        icon=f":material/{icon}:",
        url_path=url_path,
        default=is_home,
        visibility="visible" if is_listed else "hidden",
    )


def _content(path: str) -> Callable[[], None]:
    def show() -> None:
        module = _in_place_of(session(), path).replace("-", "_")
        import_module(f"rcsviz.ui.pages.{module}").show()

    return show
