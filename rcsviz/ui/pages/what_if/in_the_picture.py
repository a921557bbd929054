"""What a drag or a click in Tweak's picture changes."""

import math

import streamlit as st

from rcsviz.analysis.parameters import parameter_of
from rcsviz.figures.base.scale import Scale
from rcsviz.figures.comparisons.difference import CAPACITY, END
from rcsviz.figures.comparisons.recolouring import EDGE, VERTEX
from rcsviz.model import Result
from rcsviz.model.coloring import EDGES
from rcsviz.model.numbers import Number, finite
from rcsviz.model.parameter import Parameter
from rcsviz.model.result import end_times
from rcsviz.ui.chart import Click
from rcsviz.ui.pages.what_if.tweak_controls import task_key
from rcsviz.ui.session import Session

_FEWEST_WHOLE_STEPS = 4  # a whole number that is this large stays whole


def apply(state: Session, shown: Result, scale: Scale, click: Click) -> None:
    instance = shown.instance
    kind, _, name = click.key.partition(":")
    focus = st.session_state.get(task_key(state))
    if f"{kind}:" == END and name in instance.names and click.x is not None:
        duration = instance.parameters_of(name)[0]
        runs_for = sum(piece.end - piece.start for piece in shown.pieces if piece.task == name)
        longer = scale.time_at(click.x) - end_times(instance, shown.pieces)[name]
        _set(state, duration, duration.get(instance) * max(0, 1 + longer / runs_for), is_whole=False)
        focus = name
    elif f"{kind}:" == CAPACITY and click.y is not None:
        for supply in (supply for supply in instance.supplies if supply.name == name):
            _set(state, parameter_of(supply), click.y, is_whole=supply.demands is None or supply.is_person)
    elif f"{kind}:" == EDGE:
        first, _, second = name.partition("\n")
        if {first, second} <= set(instance.names):
            state.changes.toggle(EDGES, (first, second))
    elif f"{kind}:" == VERTEX and name in instance.names:
        chosen = state.memory.pop("chosen-vertex", None)
        if chosen is None:
            state.memory["chosen-vertex"] = focus = name
        elif chosen != name:
            state.changes.toggle(EDGES, (chosen, name))
    elif click.key in instance.names:
        focus = click.key
    state.reset_changes(state.changes)  # so that the controls start from them
    if focus in state.instance.names:
        st.session_state[task_key(state)] = focus


def _set(state: Session, parameter: Parameter, value: float, *, is_whole: bool) -> None:
    usual = parameter.get(state.instance)
    state.changes.record(parameter, _as_meant(value, usual, is_whole=is_whole), state.instance)


def _as_meant(value: float, usual: Number, *, is_whole: bool) -> Number:
    """A hand is good for two digits."""
    if is_whole:
        return max(1, round(value))
    decimals = 1 - math.floor(math.log10(usual or value or 1))
    if isinstance(usual, int) and usual >= _FEWEST_WHOLE_STEPS:
        decimals = min(decimals, 0)
    return finite(max(round(value, decimals), 10.0**-decimals), "A dragged value")
