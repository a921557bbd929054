"""The editable tables. A bad edit stays in its table with a message, and the instance stays as it was."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar, assert_never

import pandas as pd
import streamlit as st

from rcsviz.examples import speed_up
from rcsviz.model import (
    ColoringInstance,
    InputError,
    Instance,
    ParallelInstance,
    ParallelTask,
    ResourceInstance,
    limits,
)
from rcsviz.model.common import TIME_UNITS
from rcsviz.model.parallel import TOPOLOGIES
from rcsviz.ui import words
from rcsviz.ui.pages.instance import frames
from rcsviz.ui.pages.instance.generator import LAW_NAMES
from rcsviz.ui.session import Session

Kind = TypeVar("Kind", bound=Instance)
_MOST_CELLS = 400_000
_PREEMPTIBLE = st.column_config.CheckboxColumn("may pause", help="If not, it runs in one piece.", default=True)
_NAME = st.column_config.TextColumn("name")


def show(state: Session) -> None:
    messages = st.container()
    editor = _Editors(state, messages)
    instance = state.instance
    wide, narrow = st.columns([2.4, 1])
    match instance:
        case ResourceInstance():
            _resource_tables(editor, instance, wide, narrow)
        case ParallelInstance():
            _parallel_tables(editor, instance, wide, narrow)
        case ColoringInstance():
            _graph_tables(editor, instance, wide, narrow)
        case _:
            assert_never(instance)
    with narrow:
        name = st.text_input("Name", instance.name, key=editor.key("name"))
        editor.apply("name", lambda: replace(state.instance, name=name), name != state.instance.name)


def _number(label: str, about: str | None = None, usual: float | None = None) -> Any:
    return st.column_config.NumberColumn(label, help=about, default=usual, format="plain")


def _group_column(instance: Instance) -> Any:
    return st.column_config.TextColumn("group", help="Its job, project or user.") if any(instance.groups) else None


def _time_unit(editor: "_Editors", instance: ResourceInstance | ParallelInstance) -> None:
    choices = [None, *TIME_UNITS]
    unit = st.selectbox(
        "Unit of time",
        choices,
        choices.index(instance.time_unit),
        lambda own: own or "none",
        key=editor.key("unit"),
        help="It names what the numbers mean. It does not convert them.",
        placeholder="none",
    )
    editor.apply("unit", lambda: replace(instance, time_unit=unit), unit != instance.time_unit)


class _Editors:
    """An editor keeps edits relative to the table it was given, so that table must not change under it.
    Each therefore holds on to the instance it began with, until something else changes the instance."""

    def __init__(self, state: Session, messages: Any) -> None:
        self._state, self._messages = state, messages
        self._bases: dict[str, tuple[str, Instance, int]] = st.session_state.setdefault("editor-bases", {})

    def key(self, name: str) -> str:
        key, _, edits = self._bases.get(name, ("", None, -1))
        if edits != self._state.edits or key not in st.session_state:
            key = f"edit-{name}-{self._state.edits}"
            self._bases[name] = (key, self._state.instance, self._state.edits)
        return key

    def table(
        self,
        name: str,
        to_frame: Callable[[Kind], pd.DataFrame],
        rebuild: Callable[[Kind, pd.DataFrame], Kind],
        columns: dict[str, Any],
    ) -> None:
        key = self.key(name)
        base: Any = self._bases[name][1]
        frame = to_frame(base)
        edited = st.data_editor(
            frame,
            key=key,
            num_rows="dynamic",
            hide_index=True,
            column_config=columns,
            height=min(390, 35 * len(frame) + 110),
            placeholder="",
        )
        self.apply(name, lambda: rebuild(base, edited), base is not self._state.instance or not edited.equals(frame))

    def apply(self, name: str, build: Callable[[], Instance], touched: bool) -> None:
        if not touched:
            return
        before = self._state.edits
        try:
            self._state.edit(build())
        except InputError as error:
            with self._messages:
                words.error(f"{error} The instance stays as it was until this is mended.")
        if self._state.edits != before:
            self._bases[name] = (*self._bases[name][:2], self._state.edits)
            st.rerun()  # the other editors start again from the changed instance


def _too_large(cells: int) -> bool:
    if cells > _MOST_CELLS:
        st.caption(
            f"This table would have {cells:,} cells, too many to edit here. Download the instance and edit the file."
        )
    return cells > _MOST_CELLS


def _resource_tables(editor: _Editors, instance: ResourceInstance, wide: Any, narrow: Any) -> None:
    columns = {
        "name": _NAME,
        "duration": _number("duration", "How long the task runs in all (pⱼ).", 1),
        **{
            f"demand {k}": _number(r.name, "How much of this resource it holds while it runs.", 0)
            for k, r in enumerate(instance.resources)
        },
        "after": st.column_config.TextColumn("waits for", help="The names of the tasks that must be done first."),
        "release": _number("release", "It cannot start earlier (rⱼ).", 0),
        "delivery": _number("delivery", "It counts as done this long after it ends (qⱼ).", 0),
        "preemptible": _PREEMPTIBLE,
        "group": _group_column(instance),
    }
    with wide:
        if not _too_large(len(instance.tasks) * len(columns)):
            editor.table("tasks", frames.task_frame, frames.with_tasks, columns)
    with narrow:
        labels = {"name": st.column_config.TextColumn("resource"), "capacity": _number("capacity", usual=10)}
        editor.table("resources", frames.resource_frame, frames.with_resources, labels)
        machines = st.number_input(
            "Machines",
            0,
            limits.PROCESSORS,
            instance.machines or 0,
            key=editor.key("machines"),
            help="At most this many tasks run at once. 0 means no limit.",
        )
        editor.apply(
            "machines", lambda: replace(instance, machines=machines or None), machines != (instance.machines or 0)
        )
        _time_unit(editor, instance)


def _parallel_tables(editor: _Editors, instance: ParallelInstance, wide: Any, narrow: Any) -> None:
    with wide:
        st.caption(
            "The whole task's run time on each number of processors. Fill one cell "
            "for a rigid task, several for a malleable one."
        )
        if not _too_large(len(instance.tasks) * len(frames.widths(instance))):
            editor.table(
                "times",
                frames.time_frame,
                frames.with_times,
                {"name": _NAME, "preemptible": _PREEMPTIBLE, "group": _group_column(instance)},
            )
    with narrow:
        processors = st.number_input(
            "Processors", 1, limits.PROCESSORS, instance.processors, key=editor.key("processors")
        )
        editor.apply("processors", lambda: replace(instance, processors=processors), processors != instance.processors)
        topology = st.selectbox(
            "Network",
            TOPOLOGIES,
            TOPOLOGIES.index(instance.topology),
            key=editor.key("topology"),
            help="On a line, a task's processors are adjacent. On a hypercube, they are an aligned power of two.",
        )
        editor.apply("topology", lambda: replace(instance, topology=topology), topology != instance.topology)
        _time_unit(editor, instance)
    with wide.form("law"), st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.text_input(
            "Task", f"T{len(instance.tasks) + 1}", help="An existing name replaces that task's times.", width=120
        ).strip()
        time = st.number_input("Time on 1", 0.001, value=20.0, width=120)
        law = st.selectbox("Speed-up law", list(LAW_NAMES), format_func=LAW_NAMES.__getitem__, width=140)
        share = st.number_input(
            "Parallel share",
            0.0,
            1.0,
            0.9,
            0.05,
            help="Amdahl: the share of the work that divides. Power law: the exponent.",
            width=130,
        )

        def with_task() -> Instance:
            task = ParallelTask(
                name, speed_up(time, range(1, min(instance.processors, frames.MOST_WIDTHS) + 1), law, share)
            )
            return replace(instance, tasks=list(({own.name: own for own in instance.tasks} | {name: task}).values()))

        editor.key("law")
        editor.apply("law", with_task, st.form_submit_button("Add from the law"))


def _graph_tables(editor: _Editors, graph: ColoringInstance, wide: Any, narrow: Any) -> None:
    with wide:
        columns = {
            "name": _NAME,
            "weight": _number("weight", "How much colour the vertex needs.", 1),
            "radius": None if not graph.is_disk_graph else _number("radius"),
        }
        editor.table("vertices", frames.vertex_frame, frames.with_vertices, columns)
    with narrow:
        if graph.is_disk_graph:
            st.caption("Disks that overlap or touch are adjacent, so there is no table of edges.")
        elif not _too_large(2 * len(graph.pairs)):
            editor.table("edges", frames.edge_frame, frames.with_edges, {})
