"""Pieces that several pages show."""

import html
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from rcsviz import figures
from rcsviz.analysis import summary
from rcsviz.model import Instance, Result
from rcsviz.ui.chart import chart
from rcsviz.ui.session import Session

T = TypeVar("T")


def title(instance: Instance) -> None:
    st.html(f'<div class="rcs-title"><h2>{html.escape(instance.name or "Untitled")}</h2>{instance.description}</div>')


def choice(label: str, options: dict[T, str], current: T, key: str, **style: Any) -> T:
    """A row of buttons of which exactly one is pressed."""
    chosen = st.segmented_control(
        label, list(options), default=current, format_func=options.__getitem__, required=True, key=key, **style
    )
    return current if chosen is None else chosen


def metric(label: str, value: str, about: str, **style: Any) -> None:
    st.metric(label, value, help=about, width="content", **style)


def figures_of(result: Result) -> None:
    """Call inside a horizontal container."""
    for headline in summary.headlines(result):
        metric(*headline)
    if result.instance.is_timed:
        metric(
            "Preemptions",
            f"{result.preemptions:,}",
            "How often this schedule interrupts a task and takes it up again later. Fewer may be possible.",
        )


def instance_picture(state: Session, height: int = 310) -> None:
    """Drawn once for each edit: with thousands of tasks that takes longer than all the rest of a page."""
    figure = state.remembered("picture", height, lambda: figures.instance(state.instance, height=height))
    chart(figure, "instance", "The instance", revision=state.loads)


class File(NamedTuple):
    label: str
    name: str
    make: Callable[[], bytes | str]


def downloads(label: str, files: Sequence[File], note: str | None = None, *, disabled: bool = False) -> None:
    """A menu of files, which are made while it is open.

    Streamlit could make each on its click, but deletes such a file as soon as any other visitor's page has
    run twice, which in a class is before the browser has fetched it.
    """
    menu = st.popover(
        label, icon=":material/download:", key=f"files-{files[0].label}", on_change="rerun", disabled=disabled
    )
    if menu.open:
        with menu:
            download_buttons(files)
            if note:
                st.caption(note)


def download_buttons(files: Sequence[File]) -> None:
    for file in files:
        with st.spinner("Making the file…"):
            data = file.make()
        st.download_button(file.label, data, file.name, on_click="ignore", width="stretch")
