"""The editable tables and fields of each kind of instance."""

from dataclasses import replace
from typing import Any, assert_never

import streamlit as st

from rcsviz.examples import speed_up
from rcsviz.model import (
    ColoringInstance,
    Instance,
    ParallelInstance,
    ParallelTask,
    Resource,
    ResourceInstance,
    Task,
    Vertex,
    limits,
)
from rcsviz.model.common import TIME_UNITS
from rcsviz.model.parallel import TOPOLOGIES
from rcsviz.ui.pages.instance import frames
from rcsviz.ui.pages.instance.editors import Editors
from rcsviz.ui.pages.instance.generator import LAW_NAMES
from rcsviz.ui.session import Session

_MOST_CELLS = 400_000
_NEW_DURATION = 1  # in a row that was just added
_NEW_CAPACITY = 10


def show(state: Session) -> None:
    messages = st.container()
    editor = Editors(state, messages)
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


def _columns(kind: type, new_amount: float | None = None) -> dict[str, Any]:
    """For the fields of a task, resource or vertex. A new row gets `new_amount` where a number must be given."""
    columns: dict[str, Any] = {}
    for field in frames.editable_fields(kind):
        about = field.help or None
        if field.annotation is str:
            columns[field.name] = st.column_config.TextColumn(field.title, help=about)
        elif field.annotation is bool:
            columns[field.name] = st.column_config.CheckboxColumn(field.title, help=about, default=field.default)
        else:
            columns[field.name] = _number(field.title, about, new_amount if field.is_required else field.default)
    return columns


def _task_columns(kind: type, instance: Instance) -> dict[str, Any]:
    columns = _columns(kind, _NEW_DURATION)
    if not any(instance.groups):
        columns["group"] = None  # hidden
    for relation in instance.relations:
        columns[relation.column] = st.column_config.TextColumn(relation.verb, help=relation.help)
    return columns


def _time_unit(editor: Editors, instance: ResourceInstance | ParallelInstance) -> None:
    choices = [None, *TIME_UNITS]
    unit = st.selectbox(
        "Unit of time",
        choices,
        choices.index(instance.time_unit),
        lambda choice: choice or "none",
        key=editor.key("unit"),
        help="It names what the numbers mean. It does not convert them.",
        placeholder="none",
    )
    editor.apply("unit", lambda: replace(instance, time_unit=unit), unit != instance.time_unit)


def _too_large(cells: int) -> bool:
    if cells > _MOST_CELLS:
        st.caption(
            f"This table would have {cells:,} cells, too many to edit here. Download the instance and edit the file."
        )
    return cells > _MOST_CELLS


def _resource_tables(editor: Editors, instance: ResourceInstance, wide: Any, narrow: Any) -> None:
    columns = _task_columns(Task, instance)
    for number, resource in enumerate(instance.resources):
        about = "How much of this resource it holds while it runs."
        columns[frames.demand_column(number)] = _number(resource.name, about, 0)
    with wide:
        if not _too_large(len(instance.tasks) * len(columns)):
            editor.table("tasks", frames.task_frame_to_fill, frames.with_tasks, columns)
    with narrow:
        labels = _columns(Resource, _NEW_CAPACITY) | {"name": st.column_config.TextColumn("resource")}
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


def _parallel_tables(editor: Editors, instance: ParallelInstance, wide: Any, narrow: Any) -> None:
    with wide:
        st.caption(
            "The whole task's run time on each number of processors. Fill one cell "
            "for a rigid task, several for a malleable one."
        )
        if not _too_large(len(instance.tasks) * len(frames.widths(instance))):
            editor.table("times", frames.time_frame, frames.with_times, _task_columns(ParallelTask, instance))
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
    with wide:
        _law_form(editor, instance)


def _law_form(editor: Editors, instance: ParallelInstance) -> None:
    with st.form("law"), st.container(horizontal=True, vertical_alignment="bottom"):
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
            widths = range(1, min(instance.processors, frames.MOST_WIDTHS) + 1)
            tasks = {task.name: task for task in instance.tasks}
            tasks[name] = ParallelTask(name, speed_up(time, widths, law, share))
            return replace(instance, tasks=list(tasks.values()))

        editor.key("law")
        editor.apply("law", with_task, st.form_submit_button("Add from the law"))


def _graph_tables(editor: Editors, graph: ColoringInstance, wide: Any, narrow: Any) -> None:
    with wide:
        columns = _columns(Vertex)
        if not graph.is_disk_graph:
            columns["radius"] = None  # hidden
        editor.table("vertices", frames.vertex_frame, frames.with_vertices, columns)
    with narrow:
        if graph.is_disk_graph:
            st.caption("Disks that overlap or touch are adjacent, so there is no table of edges.")
        elif not _too_large(2 * len(graph.pairs)):
            editor.table("edges", frames.edge_frame, frames.with_edges, {})
