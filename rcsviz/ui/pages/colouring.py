"""The Schedule page for a graph: the coloured graph, and how it compares with a clique and whole colours."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd
import streamlit as st

from rcsviz.analysis import summary
from rcsviz.analysis.chromatic import Ordinary, improving, least_possible, ordinary_colouring
from rcsviz.analysis.colours import Clique, Folded, comparison, folded_colouring, heaviest_clique_found
from rcsviz.compiled.stop import stopping_after
from rcsviz.figures.graphs.colour_classes import ColourClass, colour_classes
from rcsviz.figures.graphs.colouring import interactive_colouring
from rcsviz.model import ColoringInstance, Piece, Result
from rcsviz.model.numbers import plural
from rcsviz.model.numbers import show as number
from rcsviz.ui import parts
from rcsviz.ui.chart import Click, chart
from rcsviz.ui.jobs import Job, meanwhile
from rcsviz.ui.session import QUICK_SECONDS, Session

_VIEWS = {"fractional": "Fractional", "ordinary": "Ordinary", "clique": "Clique, as found"}
_MOST_LISTED = 300  # classes


def relatives(state: Session, result: Result, graph: ColoringInstance) -> tuple[Clique, Ordinary]:
    """A quick ordinary colouring at first. The page runs again once the search for a better one has ended."""

    def at_once() -> tuple[Clique, Ordinary]:
        clique = heaviest_clique_found(graph)
        return clique, ordinary_colouring(graph)._replace(least=least_possible(result, clique.weight))

    clique, quick = state.remembered("relatives", result, at_once)
    if quick.is_proved:
        return clique, quick

    def work(job: Job[Ordinary]) -> Ordinary:
        with stopping_after(QUICK_SECONDS, job.stop):
            return [quick, *improving(graph, quick, clique.names, job.stop)][-1]

    return clique, meanwhile(state.ask("chromatic", id(result), work)) or quick


def figures_of(result: Result, clique: Clique, ordinary: Ordinary) -> None:
    parts.metric(
        "Heaviest clique found",
        number(clique.weight),
        "Vertices that are all adjacent share no colour, so no colouring weighs less.",
    )
    parts.metric(
        "Fractional colouring",
        summary.value_text(result),
        "The total weight of the colour classes. Its minimum is the fractional chromatic number χf.",
    )
    parts.metric(
        "Ordinary colouring",
        number(ordinary.weight) if ordinary.is_proved else f"{number(ordinary.least)} to {number(ordinary.weight)}",
        "One colour to a vertex; a class weighs as much as its heaviest vertex. With weights of 1, the least is the "
        "chromatic number χ. A single number is proved. A range runs from a bound to the best colouring found.",
    )
    if result.status != "optimal":
        parts.metric(summary.bound_label(result), number(result.lower_bound), summary.bound_help(result))


def _as_result(result: Result, graph: ColoringInstance, ordinary: Ordinary) -> Result:
    weight = {vertex.name: vertex.weight for vertex in graph.vertices}
    pieces = []
    start = 0.0
    for members in ordinary.classes:
        pieces += [Piece(name, start, start + weight[name]) for name in members]
        start += max(weight[name] for name in members)
    return replace(result, pieces=tuple(pieces), objective=start)


def show(result: Result, graph: ColoringInstance, clique: Clique, ordinary: Ordinary) -> None:
    picture, side = st.columns([5.6, 1], gap="small")
    with side:
        view = st.radio("Show", list(_VIEWS), format_func=_VIEWS.__getitem__, key="colouring-view")
    shown = _as_result(result, graph, ordinary) if view == "ordinary" else result
    classes = colour_classes(shown)
    keys = {"class": f"class-{id(result)}-{view}-{len(classes)}", "vertex": f"vertex-{id(result)}"}

    def clear_all_but(chosen_kind: str) -> None:
        for kind, key in keys.items():
            if kind != chosen_kind:
                st.session_state[key] = None

    def pick(click: Click) -> None:
        kind, _, name = click.key.partition(":")
        if kind in keys:
            st.session_state[keys[kind]] = None if st.session_state.get(keys[kind]) == name else name
            clear_all_but(kind)

    with side:
        letter = st.selectbox(
            "Light up a class",
            [colour_class.letter for colour_class in classes],
            None,
            key=keys["class"],
            on_change=clear_all_but,
            args=("class",),
            placeholder="or click a slice",
            help="A colour class is an independent set: no two of its vertices are adjacent.",
        )
        vertex = st.selectbox(
            "Show a vertex's classes",
            graph.names,
            None,
            key=keys["vertex"],
            on_change=clear_all_but,
            args=("vertex",),
            placeholder="or click its name",
        )
        st.caption(comparison(result, clique, ordinary))
    with picture:
        marked = clique.names if view == "clique" else ()
        figure = interactive_colouring(shown, colour_class=letter, vertex=vertex, clique=marked, height=480)
        about = "The graph with each vertex as a pie of its colours"
        chart(figure, "colouring", about, revision=id(result), on_click=pick)
    left, right = st.columns([3, 2])
    with left:
        if vertex is not None:
            classes = [colour_class for colour_class in classes if vertex in colour_class.members]
        _list_classes(graph, classes)
    if folded := folded_colouring(result):
        with right:
            _list_folded(folded)


def _list_classes(graph: ColoringInstance, classes: Sequence[ColourClass]) -> None:
    st.markdown("**Colour classes**")
    rows = [
        (letter, weight, ", ".join(name for name in graph.names if name in members))
        for letter, members, weight, _ in classes[:_MOST_LISTED]
    ]
    if len(rows) < len(classes):
        st.caption(f"The first {len(rows)} of {len(classes):,}.")
    st.dataframe(pd.DataFrame(rows, columns=["class", "weight", "vertices"]), hide_index=True)


def _list_folded(folded: Folded) -> None:
    st.markdown(
        f"**As a {folded.colours}:{folded.fold} colouring**",
        help="Cut every colour into equal parts, and the fractions disappear.",
    )
    st.caption(
        f"Each vertex gets {folded.fold} of {plural(folded.colours, 'colour')} "
        "per unit of weight, and neighbours share none."
    )
    rows = [(name, ", ".join(map(str, colours))) for name, colours in folded.sets.items()]
    st.dataframe(pd.DataFrame(rows, columns=["vertex", "colours"]), hide_index=True)
