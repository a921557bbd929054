"""Sweep: the optimum over a range of one or two parameters, point by point."""

from dataclasses import dataclass, field

import streamlit as st

from rcsviz import figures
from rcsviz.analysis.parameters import present_value
from rcsviz.analysis.sweeps import Point, point_rows, point_table, points
from rcsviz.figures.reports.pages import main_figure
from rcsviz.formats.saved import spreadsheets
from rcsviz.model import InputError, Instance, Result
from rcsviz.model.numbers import show as number
from rcsviz.model.parameter import Parameter
from rcsviz.ui import parts, words
from rcsviz.ui.chart import Click, chart
from rcsviz.ui.jobs import POLL_SECONDS, Job, awaited
from rcsviz.ui.pages.what_if import sweep_ranges, variant
from rcsviz.ui.pages.what_if.sweep_ranges import Ranges
from rcsviz.ui.pool import POOL
from rcsviz.ui.session import Session, quick_settings


@dataclass
class _Sweep:
    subject: Result
    ranges: Ranges
    found: list[Point] = field(default_factory=list)
    opened: Point | None = None  # its schedule is shown below

    def work(self, job: Job[None]) -> None:
        seconds = quick_settings().time_limit
        for point in points(self.subject.instance, self.ranges, POOL, seconds, job.stop, self.subject):
            self.found = [*self.found, point]  # a new list, since the page may be reading the old one

    def open_point(self, click: Click) -> None:
        for point in self.found:
            if point.result and click.key == ",".join(repr(float(value)) for value in point.values):
                self.opened = point


def show(state: Session, subject: Result) -> None:
    choices = sweep_ranges.choices_for(subject.instance)
    if not choices:
        st.info("There is nothing to vary yet. Add a vertex on the Instance page.")
        return
    sweep: _Sweep | None = state.memory.get("sweep")
    if sweep and sweep.subject.instance != subject.instance:
        state.drop("sweep")
        sweep = None
    left, right = st.columns([3, 1], gap="medium")
    with right.container(gap="xsmall"):
        try:
            ranges = sweep_ranges.controls(state, subject, choices)
            # The first sweep starts by itself, so that the page never opens empty.
            if st.button("Run the sweep", type="primary", icon=":material/play_arrow:") or sweep is None:
                state.drop("sweep")
                sweep = _Sweep(subject, ranges)
        except InputError as error:
            words.error(str(error))
    state.memory["sweep"] = sweep
    if sweep is None:
        return
    job = state.ask("sweep", sweep.ranges, sweep.work, pooled=False)
    is_live = not job.wait(0.3)
    with left:
        st.fragment(_picture, run_every=POLL_SECONDS if is_live else None)(sweep, job, is_live, sweep.opened)
    if sweep.opened:
        _schedule_at(state, sweep.ranges, sweep.opened)


def _picture(sweep: _Sweep, job: Job[None], was_live: bool, shown_below: Point | None) -> None:
    if (was_live and job.done) or sweep.opened is not shown_below:
        st.rerun()
    instance = sweep.subject.instance
    parameters = list(sweep.ranges)
    found = sweep.found
    figure = figures.sweep(
        point_table(instance, parameters, sweep.ranges, found),
        labels=[_axis_title(instance, parameter) for parameter in parameters],
        goal=instance.objective_name,
        now=present_value(parameters[0], sweep.subject),
        height=380,
    )
    chart(figure, "sweep", "The value at each point of the range", revision=id(job), on_click=sweep.open_point)
    total = sweep_ranges.size(sweep.ranges)
    progress = f"{len(found)} of {total} points"
    with st.container(horizontal=True, vertical_alignment="center"):
        if was_live:
            if POOL.waiting():
                progress += ", sharing the solvers with others"
            st.progress(len(found) / total, progress)
            st.button("Stop", on_click=job.cancel, icon=":material/stop:")
        else:
            st.caption(f"{progress}. Click one to open its schedule below.")
            table = spreadsheets.to_csv(point_rows(sweep.ranges, found))
            name = f"{words.file_stem(instance.name)}-sweep.csv"
            st.download_button("CSV", table, name, on_click="ignore", icon=":material/download:")
    if job.error:
        words.error(job.error)


def _axis_title(instance: Instance, parameter: Parameter) -> str:
    if not parameter.is_stepwise:
        return instance.titled(parameter.label)
    unit = next((supply.unit for supply in instance.supplies if supply.name == parameter.resource), "")
    if unit and unit not in parameter.label:
        return f"{parameter.label} ({unit})"
    return parameter.label


def _schedule_at(state: Session, ranges: Ranges, point: Point) -> None:
    rough = point.result
    assert rough is not None
    job = state.ask("point", rough, lambda job: variant.tidied(rough, job.stop))
    result = awaited(job, "Tidying the schedule") or rough
    values = [f"{parameter.label} {number(value)}" for parameter, value in zip(ranges, point.values, strict=True)]
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.subheader(words.literal(f"With {', '.join(values)}"), anchor=False)
        parts.figures_of(result)
        st.button("Adopt", on_click=state.adopt, args=(result,), help="Make this your instance.")
    chart(main_figure(result), "point", "The schedule at the chosen point", revision=id(point))
