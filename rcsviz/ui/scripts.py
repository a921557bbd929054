"""The small scripts in web/ that do in the visitor's browser what Streamlit cannot."""

from collections.abc import Callable
from importlib.resources import files
from typing import Any

import streamlit as st


def web_file(name: str) -> str:
    return (files("rcsviz.ui") / "web" / name).read_text("utf-8")


@st.cache_resource(scope="session", show_spinner=False)
def _component(name: str) -> Callable[..., Any]:
    return st.components.v2.component(f"rcsviz_{name}", js=web_file(f"{name}.js"), isolate_styles=False)


def run_script(name: str, data: dict[str, Any], **callbacks: Callable[[], None]) -> None:
    """The browser runs it again whenever `data` changes. What it reports is in the session state under `name`."""
    _component(name)(key=name, data=data, **callbacks)
