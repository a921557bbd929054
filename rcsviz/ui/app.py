"""What happens on every run of the script, around the page itself."""

# Plotly uses pandas if it finds it loaded, even while another visitor's thread is half way through the import.
import pandas  # noqa: F401
import streamlit as st

from rcsviz.model import InputError
from rcsviz.solvers.warm_up import is_compiling
from rcsviz.ui import address, keeper, links, navigation, share, words
from rcsviz.ui.pool import warm_up_once
from rcsviz.ui.scripts import run_script, web_file
from rcsviz.ui.session import Session, session

_LOGO = web_file("logo.svg")
_STYLE = web_file("app.css")


def main() -> None:
    warm_up_once()
    st.set_page_config(page_title="rcsviz", page_icon=_LOGO, layout="wide")
    st.logo(_LOGO, size="large")
    st.html(f"<style>{_STYLE}</style>")
    state = session()
    with st.container(key="banner"):  # always there, so that what follows keeps its place and is not remounted
        if state.came_by_link is None:
            _begin_visit(state)
        if is_compiling():
            _compiling()
    page = st.navigation(navigation.all_pages(state), position="top")
    path = navigation.path_shown(state, page)
    state.collect()
    top_bar = st.container(key="share")
    scripts = st.container(key="scripts")
    page.run()
    with top_bar:
        share.button(state, path)
    with scripts:
        address.keep_current(state, state.lesson if path == "learn" else None)
        run_script("theme", {"pages": navigation.PATHS})
        keeper.keep(state)


def _begin_visit(state: Session) -> None:
    has_link = links.names_an_instance()
    try:
        links.open_link(state)
    except InputError as error:
        words.error(f"The link could not be opened, so here is the first sample. {error}")
    state.came_by_link = has_link


@st.fragment(run_every=1)
def _compiling() -> None:
    if not is_compiling():
        st.rerun()
    st.caption(":material/hourglass_top: Compiling the solver in the background. Later starts use the cache.")
