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
from rcsviz.model.coloring import EDGES
from rcsviz.ui import parts, words
from rcsviz.ui.chart import Click, chart
from rcsviz.ui.pages.instance import blank
from rcsviz.ui.session import Session


def show(state: Session) -> None:
    graph = state.instance
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if isinstance(graph, ColoringInstance):
            parts.choice("A click", {"add": "Adds", "delete": "Deletes"}, "add", "draw-mode")
            if _is_disks(graph):
                st.number_input("Radius of new disks", 0.01, value=0.5, step=0.1, key="draw-radius", width=170)
        st.button("Blank map of disks", on_click=blank.start_graph, args=(state,), kwargs={"disks": True})
    if not isinstance(graph, ColoringInstance):
        st.caption("Press Blank graph, or open one of the sample graphs. Undo brings your present instance back.")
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
    if not graph.vertices:
        invitation = "Click anywhere to add the first " + ("disk" if _is_disks(graph) else "vertex")
        sheet.layout["annotations"].append({"text": invitation, "showarrow": False, "xref": "paper", "yref": "paper"})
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
    graph = _with_fixed_layout(graph)
    hit = _vertex_at(graph, click.x, click.y, radius)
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
            state.edit(graph.with_toggled(EDGES, [(first, hit)]))
    except InputError as error:
        state.memory["drawing-fault"] = str(error)


def _with_fixed_layout(graph: ColoringInstance) -> ColoringInstance:
    """A computed layout would change with every edit."""
    if all(vertex.x is not None for vertex in graph.vertices):
        return graph
    places = positions(graph).round(4).tolist()
    placed = [replace(vertex, x=x, y=y) for vertex, (x, y) in zip(graph.vertices, places, strict=True)]
    return replace(graph, vertices=placed)


def _vertex_at(graph: ColoringInstance, x: float, y: float, radius: float) -> str | None:
    if not graph.vertices:
        return None
    distances = np.linalg.norm(positions(graph) - (x, y), axis=1)
    nearest = int(distances.argmin())
    return graph.names[nearest] if distances[nearest] <= radius else None
