"""The Sweep's controls: which numbers to vary, and from where to where."""

import math
from typing import Any

import streamlit as st

from rcsviz.analysis.parameters import scarcest, supplies_of
from rcsviz.model import Instance, Result, limits
from rcsviz.model.numbers import Number, evenly_spaced, finite
from rcsviz.model.parameter import PREEMPTIONS, SUPPLIES, Parameter
from rcsviz.ui.pages.what_if import variant
from rcsviz.ui.session import Session

Ranges = dict[Parameter, list[Number]]
_MOST_CHOICES = 3_000
_MOST_POINTS = 900
_MOST_TASK_POINTS = 1_000_000  # points times tasks
_POINTS_ALWAYS_ALLOWED = 20
_USUAL_STEPS = 16  # at most so many from 0 to the present value


def choices_for(instance: Instance) -> list[Parameter]:
    choices = supplies_of(instance)
    for name in instance.names:
        if len(choices) >= _MOST_CHOICES:
            break
        choices += instance.parameters_of(name)
    return choices


def size(ranges: Ranges) -> int:
    return math.prod(map(len, ranges.values()))


def controls(state: Session, subject: Result, choices: list[Parameter]) -> Ranges:
    instance = subject.instance
    style: dict[str, Any] = {"format_func": lambda parameter: parameter.label, "persist_state": "session"}
    usual = scarcest(subject, choices)
    first = st.selectbox("Vary", choices, usual, key=variant.widget_key(state, "sweep-first"), **style)
    ranges = {first: _range(state, instance, first)}
    second = st.selectbox(
        "And also",
        [choice for choice in choices if choice != first],
        index=None,
        key=variant.widget_key(state, "sweep-second"),
        placeholder="nothing",
        help="A second parameter gives a heat map.",
        **style,
    )
    if second:
        ranges[second] = _range(state, instance, second)
    affordable = max(_POINTS_ALWAYS_ALLOWED, _MOST_TASK_POINTS // max(1, len(instance.names)))
    limits.require_at_most(size(ranges), min(_MOST_POINTS, affordable), "points for one sweep here")
    return ranges


def _range(state: Session, instance: Instance, parameter: Parameter) -> list[Number]:
    numbers = []
    with st.container(horizontal=True, gap="xsmall"):
        for label, usual in zip(("From", "To", "Step"), _usual_range(instance, parameter), strict=True):
            typed = st.number_input(
                label,
                min_value=0.0,
                value=float(f"{usual:.12g}"),
                format="%.12g",
                step=1.0,
                key=variant.widget_key(state, f"sweep-{label}-{parameter!r}"),
                persist_state="session",
                width=88,
            )
            numbers.append(typed)
    return evenly_spaced(*(finite(typed, "The range") for typed in numbers))


def _usual_range(instance: Instance, parameter: Parameter) -> tuple[float, float, float]:
    """The first value, the last and the step, around the present value."""
    if parameter == PREEMPTIONS:
        return 0, 5, 1
    present = parameter.get(instance)
    if parameter.field == "machines" and instance.lanes is None:
        return 1, min(present, _USUAL_STEPS), 1
    step = _round_step(present)
    if parameter.is_stepwise and isinstance(present, int):
        step = max(step, 1.0)
    steps_below = math.floor(present / step)
    if parameter.is_stepwise:
        steps_below //= 4
    steps_above = max(4, math.ceil(0.75 * present / step))
    if parameter.field in SUPPLIES:  # only where every task fits, and more can still be used
        unit, least, most = instance.supply_range(parameter)
        room_below = math.floor((present - least * unit) / step)
        room_above = math.ceil((most * unit - present) / step)
        steps_below = max(0, min(max(steps_below, 2), room_below))
        steps_above = max(1, min(steps_above, room_above))
    return present - steps_below * step, present + steps_above * step, step


def _round_step(present: float) -> float:
    """1, 2 or 5 times a power of ten."""
    if not present:
        return 1.0
    power = 10.0 ** math.floor(math.log10(present / 4))
    return next(power * factor for factor in (1, 2, 5, 10) if present / power / factor <= _USUAL_STEPS)
