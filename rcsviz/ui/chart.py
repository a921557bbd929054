"""Shows a figure. Unlike st.plotly_chart, this updates in place, keeps zoom, and reports any click."""

from collections.abc import Callable, Mapping
from importlib.resources import files
from typing import Any, NamedTuple

import plotly
import plotly.graph_objects as go
import streamlit as st
from streamlit.components.v1 import declare_component

from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.reports.scripts import bundle, chart_stylesheet


class Click(NamedTuple):
    key: str  # of the mark that was hit, or ""
    x: float | None
    y: float | None


@st.cache_resource(scope="session", show_spinner=False)
def _component() -> tuple[Callable[..., Any], str]:
    # Declaring Plotly's folder as a component is only a way to have this server hand out plotly.min.js.
    served = declare_component("plotly", path=str(files("plotly") / "package_data"))
    component = st.components.v2.component(
        "rcsviz_chart",
        html='<div class="rcs-root" role="figure"></div>',
        css=chart_stylesheet(),
        js=f"export default {bundle('ui/web/component.js')}.mount;",
        isolate_styles=False,
    )
    return component, f"component/{served.name}/plotly.min.js?v={plotly.__version__}"


def mount(key: str, order: Mapping[str, object], **callbacks: Callable[[], None]) -> None:
    """The order is an `Order` of web/component.js. What that reports under a callback's name is in the session state,
    under `key`, when the callback is called."""
    component, library = _component()
    listeners = {f"on_{name}_change": callback for name, callback in callbacks.items()}
    component(key=key, data={**order, "plotly": library}, **listeners)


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
            on_click(Click(str(event.get("key") or ""), _coordinate(event.get("x")), _coordinate(event.get("y"))))

    order = {
        "json": figure.to_json(),
        "about": about,
        "revision": str(revision),
        "name": name,
        "height": figure.layout["height"],
        "clickable": on_click is not None,
        "anywhere": anywhere,
    }
    mount(key, order, clicked=clicked)


def _coordinate(reported: object) -> float | None:
    return reported if isinstance(reported, int | float) else None
