"""The Schedule page for a graph: the coloured graph, and how it compares with a clique and whole colours."""

from dataclasses import replace

import pandas as pd
import streamlit as st

from rcsviz.analysis import summary
from rcsviz.analysis.chromatic import Ordinary, improving, least_possible, ordinary_colouring
from rcsviz.analysis.colours import Clique, comparison, folded_colouring, heaviest_clique_found
from rcsviz.compiled.stop import stopping_after
from rcsviz.figures.graphs.colour_classes import colour_classes, coloured
from rcsviz.model import ColoringInstance, Piece, Result
from rcsviz.model.numbers import plural
from rcsviz.model.numbers import show as number
from rcsviz.ui import parts
from rcsviz.ui.chart import Click, chart
from rcsviz.ui.jobs import Job, meanwhile
from rcsviz.ui.session import QUICK_SECONDS, Session

_VIEWS = {"fractional": "Fractional", "ordinary": "Ordinary", "clique": "Clique, as found"}


def relatives(state: Session, result: Result, graph: ColoringInstance) -> tuple[Clique, Ordinary]:
    """A quick ordinary colouring at first. The page runs again once the search for a better one has ended."""
    if state.memory.get("relatives", (None,))[0] is not result:
        clique = heaviest_clique_found(graph)
        quick = ordinary_colouring(graph)._replace(least=least_possible(result, clique.weight))
        state.memory["relatives"] = (result, clique, quick)
    _, clique, quick = state.memory["relatives"]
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
        parts.metric(
            "Lower bound", number(result.lower_bound), "No fractional colouring is lighter. The prices prove it."
        )


def _as_result(result: Result, graph: ColoringInstance, ordinary: Ordinary) -> Result:
    weight = {vertex.name: vertex.weight for vertex in graph.vertices}
    pieces, start = [], 0.0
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

    def only(kind: str) -> None:
        st.session_state[keys["vertex" if kind == "class" else "class"]] = None

    def pick(click: Click) -> None:
        kind, _, name = click.key.partition(":")
        if kind in keys:
            st.session_state[keys[kind]] = None if st.session_state.get(keys[kind]) == name else name
            only(kind)

    with side:
        letter = st.selectbox(
            "Light up a class",
            [own.letter for own in classes],
            None,
            key=keys["class"],
            on_change=only,
            args=("class",),
            placeholder="or click a slice",
            help="A colour class is an independent set: no two of its vertices are adjacent.",
        )
        vertex = st.selectbox(
            "Show a vertex's classes",
            graph.names,
            None,
            key=keys["vertex"],
            on_change=only,
            args=("vertex",),
            placeholder="or click its name",
        )
        st.caption(comparison(result, clique, ordinary))
    with picture:
        figure = coloured(
            shown,
            colour_class=letter,
            vertex=vertex,
            clique=clique.names if view == "clique" else (),
            height=480,
            in_browser=True,
        )
        chart(
            figure,
            "colouring",
            "The graph with each vertex as a pie of its colours",
            revision=id(result),
            on_click=pick,
        )
    left, right = st.columns([3, 2])
    with left:
        st.markdown("**Colour classes**")
        rows = [
            (own.letter, own.weight, ", ".join(name for name in graph.names if name in own.members))
            for own in classes[:300]
            if vertex is None or vertex in own.members
        ]
        st.dataframe(pd.DataFrame(rows, columns=["class", "weight", "vertices"]), hide_index=True)
    if folded := folded_colouring(result):
        with right:
            st.markdown(
                f"**As a {folded.colours}:{folded.fold} colouring**",
                help="Cut every colour into equal parts, and the fractions disappear.",
            )
            st.caption(
                f"Each vertex gets {folded.fold} of {plural(folded.colours, 'colour')} "
                "per unit of weight, and neighbours share none."
            )
            st.dataframe(
                pd.DataFrame(
                    [(name, ", ".join(map(str, own))) for name, own in folded.sets.items()],
                    columns=["vertex", "colours"],
                ),
                hide_index=True,
            )
