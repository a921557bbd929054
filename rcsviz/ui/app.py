"""What happens on every run of the script, before the page itself."""

from importlib.resources import files

# Plotly uses pandas if it finds it loaded, even while another visitor's thread is half way through the import.
import pandas  # noqa: F401
import streamlit as st

from rcsviz.model import InputError
from rcsviz.solvers.warm_up import is_compiling
from rcsviz.ui import keeper, links, words
from rcsviz.ui.navigation import all_pages
from rcsviz.ui.pool import warm_up_once
from rcsviz.ui.session import session

_LOGO = (files("rcsviz.ui") / "web" / "logo.svg").read_text("utf-8")
_STYLE = (files("rcsviz.ui") / "web" / "app.css").read_text("utf-8")


def main() -> None:
    warm_up_once()
    st.set_page_config(page_title="rcsviz", page_icon=_LOGO, layout="wide")
    st.logo(_LOGO, size="large")
    st.html(f"<style>{_STYLE}</style>")
    page = st.navigation(all_pages(), position="top")
    is_new = "rcsviz" not in st.session_state
    state = session()
    banner = st.container(key="banner")  # always there, so that what follows keeps its place and is not remounted
    if is_new:
        st.session_state["has-link"] = "sample" in st.query_params or "instance" in st.query_params
        try:
            links.open_link(state)
        except InputError as error:
            with banner:
                words.error(f"The link could not be opened, so here is the first sample. {error}")
    state.collect()
    if is_compiling():
        with banner:
            _compiling()
    page.run()
    links.keep_address_current(state)
    keeper.keep(state, has_link=st.session_state.get("has-link", True))


@st.fragment(run_every=1)
def _compiling() -> None:
    if not is_compiling():
        st.rerun()
    st.caption(":material/hourglass_top: Compiling the solver in the background. Later starts use the cache.")
