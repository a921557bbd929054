"""The graph editor: a click adds a vertex or a disk, toggles an edge, or deletes."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from rcsviz.analysis import edits
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.graphs.drawing import GraphDrawing
from rcsviz.figures.graphs.layout import positions
from rcsviz.model import ColoringInstance, InputError
from rcsviz.ui import parts, words
from rcsviz.ui.chart import Click, chart
from rcsviz.ui.session import Session


def show(state: Session) -> None:
    graph = state.instance
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if isinstance(graph, ColoringInstance):
            parts.choice("A click", {"add": "Adds", "delete": "Deletes"}, "add", "draw-mode")
            if _is_disks(graph):
                st.number_input("Radius of new disks", 0.01, value=0.5, step=0.1, key="draw-radius", width=170)
        st.button("New empty graph", on_click=_start, args=(state, False))
        st.button("New map of disks", on_click=_start, args=(state, True))
    if not isinstance(graph, ColoringInstance):
        st.caption("Start a new graph, or open one of the sample graphs. Undo brings your present instance back.")
    elif _is_disks(graph):
        st.caption("Click in the picture to put a disk there. Disks that overlap are adjacent.")
    else:
        st.caption(
            "Click an empty place to add a vertex. Click one vertex and then "
            "another to add or remove the edge between them."
        )
    if fault := state.memory.pop("drawing-fault", None):
        words.error(fault)


def _is_disks(graph: ColoringInstance) -> bool:
    return graph.is_disk_graph or (not graph.vertices and bool(st.session_state.get("draw-disks")))


def _start(state: Session, disks: bool) -> None:
    st.session_state["draw-disks"] = disks
    state.load(ColoringInstance([], name="My disks" if disks else "My graph"))


def canvas(state: Session, graph: ColoringInstance) -> None:
    sheet = Canvas(400, margin={"l": 4, "r": 4, "t": 4, "b": 4}, plot_bgcolor="rgba(133,144,162,0.07)", hoverdistance=1)
    drawing = GraphDrawing(sheet.panel(), graph)
    # The view stays where it was when drawing began; else each new vertex would move all the others.
    views = st.session_state.setdefault("draw-view", {})
    if state.loads not in views:
        views.clear()
        views[state.loads] = (drawing.panel.x["range"], drawing.panel.y["range"], drawing.radius)
    drawing.panel.x["range"], drawing.panel.y["range"], radius = views[state.loads]
    drawing.radius = radius
    drawing.span = float(np.ptp(drawing.panel.y["range"]))
    first = state.memory.get("edge-from")
    drawing.edges()
    drawing.vertices(None if first is None else [graph.names.index(first)])
    chart(
        sheet.figure(),
        "editor",
        "The graph editor",
        revision=state.loads,
        on_click=partial(_clicked, state, radius),
        anywhere=True,
    )


def _clicked(state: Session, radius: float, click: Click) -> None:
    graph = state.instance
    if not isinstance(graph, ColoringInstance) or click.x is None or click.y is None:
        return
    points = positions(graph)
    distances = np.hypot(*(points - (click.x, click.y)).T)
    hit = graph.names[int(distances.argmin())] if len(points) and distances.min() <= radius else None
    if any(vertex.x is None for vertex in graph.vertices):  # pin the computed layout before it is changed
        placed = [
            replace(v, x=round(x, 4), y=round(y, 4)) for v, (x, y) in zip(graph.vertices, points.tolist(), strict=True)
        ]
        graph = replace(graph, vertices=placed)
    first = state.memory.pop("edge-from", None)
    try:
        if st.session_state.get("draw-mode") == "delete":
            if hit:
                state.edit(graph.without({hit}))
        elif _is_disks(graph):
            state.edit(edits.with_vertex(graph, click.x, click.y, st.session_state.get("draw-radius", 0.5)))
        elif hit is None and first is None:
            state.edit(edits.with_vertex(graph, click.x, click.y))
        elif hit and first is None:
            state.memory["edge-from"] = hit
        elif hit and hit != first:
            state.edit(edits.with_edge_toggled(graph, first, hit))
    except InputError as error:
        state.memory["drawing-fault"] = str(error)
