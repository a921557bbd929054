"""Instances as the editors' tables, and back. A row that was not touched keeps its exact numbers.

The columns follow from the model: one for each field with a title, and one for each relation.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, TypeVar

import pandas as pd

from rcsviz.model import (
    ColoringInstance,
    InputError,
    ParallelInstance,
    ParallelTask,
    Resource,
    ResourceInstance,
    Task,
    Vertex,
)
from rcsviz.model.fields import Field, fields_of
from rcsviz.ui.pages.instance.relation_cells import RelationCells

Part = TypeVar("Part")
Cells = dict[str, Any]
MOST_WIDTHS = 128
_WIDTHS_ALWAYS_SHOWN = 32
_FEWEST_ROWS = 3
_DTYPES = {str: "string", bool: "boolean"}


def editable_fields(kind: type) -> list[Field]:
    """Free text comes last."""
    titled = [field for field in fields_of(kind) if field.title]
    return sorted(titled, key=lambda field: field.annotation is str)


def demand_column(resource: int) -> str:
    """Not the resource's name, which may be that of another column."""
    return f"demand {resource}"


def _numbers(values: Sequence[object]) -> pd.Series:
    return pd.Series(values, dtype="float64")


def _texts(values: Sequence[str]) -> pd.Series:
    return pd.Series(values, dtype="string")


def _frame(kind: type, parts: Sequence[Any], further: Mapping[str, pd.Series] | None = None) -> pd.DataFrame:
    """The name and what must be given come first, then the `further` columns, then what may be left out."""
    required = {"name": _texts([part.name for part in parts])}
    optional = {}
    for field in editable_fields(kind):
        values = [getattr(part, field.name) for part in parts]
        column = pd.Series(values, dtype=_DTYPES.get(field.annotation, "float64"))
        if field.is_required:
            required[field.name] = column
        else:
            optional[field.name] = column
    return pd.DataFrame({**required, **(further or {}), **optional})


def _arguments(kind: type, cells: Cells) -> dict[str, Any]:
    arguments = {"name": cells["name"]}
    for field in editable_fields(kind):
        if field.name in cells:
            arguments[field.name] = cells[field.name]
        elif field.is_required:
            arguments[field.name] = "nothing"  # which the model then refuses in its own words
    return arguments


def _rows(frame: pd.DataFrame) -> Iterator[tuple[Any, Cells]]:
    """Each row's label, with the cells that are filled."""
    for label, row in zip(frame.index, frame.to_dict("records"), strict=True):
        yield label, {str(key): value for key, value in row.items() if not pd.isna(value) and value != ""}


def _rebuilt(
    before: pd.DataFrame,
    after: pd.DataFrame,
    old: Sequence[Part],
    prefix: str,
    make: Callable[[Cells], Part],
    **until_filled: object,
) -> dict[Any, Part]:
    """By the rows' labels. A new row counts from its first cell on: it gets a name, and the cells `until_filled`."""
    original = dict(_rows(before))
    taken = set(after["name"].dropna())
    numbered = (f"{prefix}{number}" for number in count(len(before) + 1))
    unused = (name for name in numbered if name not in taken)
    parts = {}
    for place, (label, cells) in enumerate(_rows(after), 1):
        if cells == original.get(label):
            parts[label] = old[label]
            continue
        if label in original and "name" not in cells:
            raise InputError(f"Row {place}: The name is empty.")
        if not cells:
            continue
        if label not in original:
            cells = until_filled | cells
        name = str(cells.get("name") or next(unused)).strip()
        try:
            parts[label] = make(cells | {"name": name})
        except InputError as error:
            raise InputError(f"Row {place}: {error}") from None
    return parts


def _new_names(old: Sequence[Any], parts: Mapping[Any, Any]) -> dict[str, str]:
    """By the old names, for those that were not deleted."""
    return {old[label].name: part.name for label, part in parts.items() if label < len(old)}


def resource_frame(instance: ResourceInstance) -> pd.DataFrame:
    return _frame(Resource, instance.resources)


def with_resources(instance: ResourceInstance, frame: pd.DataFrame) -> ResourceInstance:
    """Demands follow a renamed resource, and go with a deleted one."""
    resources = _rebuilt(
        resource_frame(instance), frame, instance.resources, "R", lambda cells: Resource(**_arguments(Resource, cells))
    )
    renamed = _new_names(instance.resources, resources)
    tasks = []
    for task in instance.tasks:
        demand = {renamed[name]: amount for name, amount in task.demand.items() if name in renamed}
        tasks.append(replace(task, demand=demand))
    return replace(instance, tasks=tasks, resources=list(resources.values()))


def task_frame(instance: ResourceInstance) -> pd.DataFrame:
    columns = {}
    for number, resource in enumerate(instance.resources):
        columns[demand_column(number)] = _numbers([task.demand.get(resource.name, 0) for task in instance.tasks])
    for relation in instance.relations:
        columns[relation.column] = _texts(RelationCells(instance, relation).texts)
    return _frame(Task, instance.tasks, columns)


def task_frame_to_fill(instance: ResourceInstance) -> pd.DataFrame:
    """A short table ends in empty rows."""
    return task_frame(instance).reindex(range(max(len(instance.tasks), _FEWEST_ROWS)))


def with_tasks(instance: ResourceInstance, frame: pd.DataFrame) -> ResourceInstance:
    def make(cells: Cells) -> Task:
        demand = {}
        for number, resource in enumerate(instance.resources):
            if amount := cells.get(demand_column(number)):
                demand[resource.name] = amount
        return Task(demand=demand, **_arguments(Task, cells))

    tasks = _rebuilt(task_frame(instance), frame, instance.tasks, "T", make, duration=0)
    names = {label: task.name for label, task in tasks.items()}
    related: dict[str, Any] = {}
    for relation in instance.relations:
        texts = {label: cells.get(relation.column, "") for label, cells in _rows(frame)}
        related |= relation.as_fields(RelationCells(instance, relation).edited(names, texts))
    return replace(instance, tasks=list(tasks.values()), **related)


def widths(instance: ParallelInstance) -> list[int]:
    used = {width for task in instance.tasks for width in task.times}
    offered = {width for width in range(1, _WIDTHS_ALWAYS_SHOWN + 1) if instance.offers(width)}
    return sorted(used | offered)


def time_frame(instance: ParallelInstance) -> pd.DataFrame:
    columns = {str(width): _numbers([task.times.get(width) for task in instance.tasks]) for width in widths(instance)}
    return _frame(ParallelTask, instance.tasks, columns)


def with_times(instance: ParallelInstance, frame: pd.DataFrame) -> ParallelInstance:
    def make(cells: Cells) -> ParallelTask:
        times = {int(column): time for column, time in cells.items() if column.isdigit()}
        return ParallelTask(times=times, **_arguments(ParallelTask, cells))

    tasks = _rebuilt(time_frame(instance), frame, instance.tasks, "T", make)
    return replace(instance, tasks=list(tasks.values()))


def vertex_frame(graph: ColoringInstance) -> pd.DataFrame:
    return _frame(Vertex, graph.vertices)


def with_vertices(graph: ColoringInstance, frame: pd.DataFrame) -> ColoringInstance:
    """Edges follow a renamed vertex, and go with a deleted one."""
    vertices = _rebuilt(vertex_frame(graph), frame, graph.vertices, "", lambda cells: Vertex(**cells))
    renamed = _new_names(graph.vertices, vertices)
    edges = None
    if graph.edges is not None:
        edges = [(renamed[a], renamed[b]) for a, b in graph.edges if a in renamed and b in renamed]
    return replace(graph, vertices=list(vertices.values()), edges=edges)


def edge_frame(graph: ColoringInstance) -> pd.DataFrame:
    return pd.DataFrame(graph.edges or (), columns=["from", "to"]).astype("string")


def with_edges(graph: ColoringInstance, frame: pd.DataFrame) -> ColoringInstance:
    """A row counts once both its ends are filled."""
    edges = [(cells["from"].strip(), cells["to"].strip()) for _, cells in _rows(frame) if len(cells) == 2]
    return replace(graph, edges=edges)
