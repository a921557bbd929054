"""Shows a figure. Unlike st.plotly_chart, this updates in place, keeps zoom, and reports any click."""

from collections.abc import Callable
from importlib.resources import files
from typing import Any, NamedTuple

import plotly
import plotly.graph_objects as go
import streamlit as st
from streamlit.components.v1 import declare_component

from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.reports.pages import chart_script, web_file

_SCRIPT = chart_script() + web_file("player.js") + (files("rcsviz.ui") / "web" / "component.js").read_text("utf-8")


class Click(NamedTuple):
    key: str  # of the mark that was hit, or ""
    x: float | None
    y: float | None


@st.cache_resource(scope="session", show_spinner=False)
def _component() -> tuple[Callable[..., Any], str]:
    # Declaring Plotly's folder as a component is only a way to have this server hand out plotly.min.js.
    served = declare_component("plotly", path=str(files("plotly") / "package_data"))
    mount = st.components.v2.component(
        "rcsviz_chart",
        html='<div class="rcs-root" role="figure"></div>',
        css=web_file("player.css") + web_file("timeline.css"),
        js=_SCRIPT,
        isolate_styles=False,
    )
    return mount, f"component/{served.name}/plotly.min.js?v={plotly.__version__}"


def chart(
    figure: go.Figure | Canvas,
    name: str,
    about: str,
    *,
    revision: object = 0,
    on_click: Callable[[Click], None] | None = None,
    anywhere: bool = False,
) -> None:
    """Zoom lasts until `revision` changes. With `anywhere`, clicks on the background count too."""
    key = f"chart-{name}"

    def clicked() -> None:
        event = st.session_state[key].get("clicked")
        if on_click and isinstance(event, dict):
            x, y = (event.get(axis) if isinstance(event.get(axis), int | float) else None for axis in "xy")
            on_click(Click(str(event.get("key") or ""), x, y))

    mount, library = _component()
    data = {"json": figure.to_json(), "name": name, "about": about, "revision": str(revision), "plotly": library}
    data |= {"height": figure.layout["height"], "clickable": on_click is not None, "anywhere": anywhere}
    mount(key=key, data=data, on_clicked_change=clicked)


def player(frames: str, revision: object) -> None:
    mount, library = _component()
    data = {
        "json": frames,
        "player": True,
        "about": "Algorithm Improve, step by step",
        "revision": str(revision),
        "plotly": library,
    }
    mount(key="player", data=data)
