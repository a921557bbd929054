"""Sweep: the optimum over a range of one or two parameters, point by point."""

import math
from functools import partial
from typing import Any

import streamlit as st

from rcsviz import figures
from rcsviz.analysis.parameters import present_value, scarcest, supplies_of
from rcsviz.analysis.sweeps import Point, point_rows, point_table, points
from rcsviz.figures.reports.pages import main_figure
from rcsviz.formats.saved import spreadsheets
from rcsviz.model import InputError, Instance, Result, limits
from rcsviz.model.numbers import Number, evenly_spaced, finite
from rcsviz.model.numbers import show as number
from rcsviz.model.parameter import PREEMPTIONS, SUPPLIES, Parameter
from rcsviz.ui import parts, words
from rcsviz.ui.chart import Click, chart
from rcsviz.ui.jobs import POLL_SECONDS, Job, awaited
from rcsviz.ui.pages.what_if.baseline import quick, tidied
from rcsviz.ui.pages.what_if.tweak import adopt
from rcsviz.ui.pool import POOL
from rcsviz.ui.session import Session

Ranges = dict[Parameter, list[Number]]
_MOST_POINTS, _MOST_TASK_POINTS = 900, 1_000_000
_MOST_CHOICES = 3_000


def show(state: Session, base: Result) -> None:
    instance = state.instance
    choices = supplies_of(instance)
    for name in instance.names:
        choices += instance.parameters_of(name) if len(choices) < _MOST_CHOICES else []
    if not choices:
        st.info("There is nothing to vary yet. Add a vertex on the Instance page.")
        return
    left, right = st.columns([3, 1], gap="medium")
    with right.container(gap="xsmall"):
        try:
            ranges = _controls(state, choices, scarcest(base, choices))
            # The first sweep starts by itself, so that the page never opens empty.
            if st.button("Run the sweep", type="primary", icon=":material/play_arrow:") or "sweep" not in state.jobs:
                _start(state, base, ranges)
        except InputError as error:
            words.error(str(error))
    job = state.jobs.get("sweep")
    if job is None:
        return
    live = not job.wait(0.3)
    with left:
        st.fragment(_picture, run_every=POLL_SECONDS if live else None)(state, base, job, live)
    if point := state.memory.get("point"):
        _schedule_at(state, point)


def _controls(state: Session, choices: list[Parameter], usual: int) -> Ranges:
    style: dict[str, Any] = {"format_func": lambda parameter: parameter.label, "persist_state": "session"}
    first = st.selectbox("Vary", choices, usual, key=f"sweep-first-{state.edits}", **style)
    ranges = {first: _range(state, first)}
    others = [choice for choice in choices if choice != first]
    second = st.selectbox(
        "And also",
        others,
        None,
        key=f"sweep-second-{state.edits}",
        placeholder="nothing",
        help="A second parameter gives a heat map.",
        **style,
    )
    if second:
        ranges[second] = _range(state, second)
    most = min(_MOST_POINTS, max(20, _MOST_TASK_POINTS // max(1, len(state.instance.names))))
    limits.require_at_most(math.prod(map(len, ranges.values())), most, "points for one sweep here")
    return ranges


def _usual_range(instance: Instance, parameter: Parameter) -> tuple[float, float, float]:
    if parameter == PREEMPTIONS:
        return 0, 5, 1
    now = parameter.get(instance)
    if parameter.field == "machines" and instance.lanes is None:
        return 1, min(now, 16), 1
    step = 10.0 ** math.floor(math.log10(now / 4)) if now else 1.0
    step *= next(factor for factor in (1, 2, 5, 10) if now / step / factor <= 16)
    step = max(step, 1.0) if parameter.is_stepwise and isinstance(now, int) else step
    below = math.floor(now / step / (4 if parameter.is_stepwise else 1))
    above = max(4, math.ceil(0.75 * now / step))
    if parameter.field in SUPPLIES:  # only where every task fits, and more can still be used
        unit, least, most = instance.supply_range(parameter)
        below = max(0, min(max(below, 2), math.floor((now - least * unit) / step)))
        above = max(1, min(above, math.ceil((most * unit - now) / step)))
    return now - below * step, now + above * step, step


def _range(state: Session, parameter: Parameter) -> list[Number]:
    with st.container(horizontal=True, gap="xsmall"):
        ends = [
            st.number_input(
                label,
                0.0,
                value=float(f"{usual:.12g}"),
                format="%.12g",
                step=1.0,
                key=f"sweep-{label}-{parameter!r}-{state.edits}",
                persist_state="session",
                width=88,
            )
            for label, usual in zip(("From", "To", "Step"), _usual_range(state.instance, parameter), strict=True)
        ]
    return evenly_spaced(*(finite(end, "The range") for end in ends))


def _start(state: Session, base: Result, ranges: Ranges) -> None:
    instance = state.instance

    def work(job: Job[None]) -> None:
        job.progress = []
        for point in points(instance, ranges, POOL, quick().time_limit, job.stop, base):
            job.progress = [*job.progress, point]

    state.drop("sweep")
    state.memory.pop("point", None)
    state.ask("sweep", ranges, work, pooled=False)


def _picture(state: Session, base: Result, job: Job[None], was_live: bool) -> None:
    if (was_live and job.done) or state.memory.pop("point-is-new", False):
        st.rerun()
    ranges: Ranges = job.question  # type: ignore[assignment]
    found: list[Point] = job.progress or []
    now = present_value(next(iter(ranges)), base)
    figure = figures.sweep(
        point_table(state.instance, list(ranges), ranges, found),
        labels=[_axis_title(state.instance, parameter) for parameter in ranges],
        goal=state.instance.objective_name,
        now=now,
        height=380,
    )
    chart(
        figure, "sweep", "The value at each point of the range", revision=id(job), on_click=partial(_open, state, found)
    )
    total = math.prod(map(len, ranges.values()))
    with st.container(horizontal=True, vertical_alignment="center"):
        if was_live:
            st.progress(
                len(found) / total,
                f"{len(found)} of {total} points" + (", sharing the solvers with others" if POOL.waiting() else ""),
            )
            st.button("Stop", on_click=job.cancel, icon=":material/stop:")
        else:
            st.caption(f"{len(found)} of {total} points. Click one to open its schedule below.")
            name = f"{words.file_stem(state.instance.name)}-sweep.csv"
            st.download_button(
                "CSV",
                spreadsheets.to_csv(point_rows(ranges, found)),
                name,
                on_click="ignore",
                icon=":material/download:",
            )
    if job.error:
        words.error(job.error)


def _axis_title(instance: Instance, parameter: Parameter) -> str:
    if not parameter.is_stepwise:
        return instance.titled(parameter.label)
    unit = next((supply.unit for supply in instance.supplies if supply.name == parameter.resource), "")
    return f"{parameter.label} ({unit})" if unit and unit not in parameter.label else parameter.label


def _open(state: Session, found: list[Point], click: Click) -> None:
    for point in found:
        if point.result and click.key == ",".join(repr(float(value)) for value in point.values):
            state.memory.update({"point": point, "point-is-new": True})


def _schedule_at(state: Session, point: Point) -> None:
    rough = point.result
    assert rough is not None
    ranges: Ranges = state.jobs["sweep"].question  # type: ignore[assignment]
    where = ", ".join(
        f"{parameter.label} {number(value)}" for parameter, value in zip(ranges, point.values, strict=True)
    )
    # A sweep skips the search for few preemptions, so it is made up for here.
    result = (
        awaited(
            state.ask("point", id(point), lambda job: tidied(rough, job.stop)),
            "Tidying the schedule",
        )
        or rough
    )
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.subheader(words.literal(f"With {where}"), anchor=False)
        parts.figures_of(result)
        st.button("Adopt", on_click=adopt, args=(state, result), help="Make this your instance.")
    chart(main_figure(result), "point", "The schedule at the chosen point", revision=id(point))
