"""Instances as the editors' tables, and back. A row that was not touched keeps its exact numbers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, TypeVar

import pandas as pd

from rcsviz.formats.tables.references import UnknownReferenceError, listed, references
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
from rcsviz.model.errors import quoted
from rcsviz.model.precedences import Precedence, bridged

T = TypeVar("T")
Cells = dict[str, Any]
MOST_WIDTHS = 128
_TEXTS = ("unit", "group", "after")


def _frame(rows: Sequence[Sequence[object]], columns: Sequence[str], text: int = 1) -> pd.DataFrame:
    kinds = {column: "string" if k < text or column in _TEXTS else "float64" for k, column in enumerate(columns)}
    kinds |= {"preemptible": "boolean"} if "preemptible" in columns else {}
    return pd.DataFrame(rows, columns=list(columns)).astype(kinds)


def _rows(frame: pd.DataFrame) -> Iterator[tuple[Any, Cells]]:
    """Each row's label, with the cells that are filled."""
    for label, row in zip(frame.index, frame.to_dict("records"), strict=True):
        yield label, {str(key): value for key, value in row.items() if not pd.isna(value) and value != ""}


def _rebuilt(
    before: pd.DataFrame, after: pd.DataFrame, old: Sequence[T], prefix: str, make: Callable[[Cells], T]
) -> list[tuple[Any, T]]:
    """A new row without a name gets one, so that it is valid from its first cell on."""
    taken, original = set(after["name"].dropna()), dict(_rows(before))
    unused = (name for k in count(len(before) + 1) if (name := f"{prefix}{k}") not in taken)
    made = []
    for place, (label, cells) in enumerate(_rows(after), 1):
        try:
            if cells == original.get(label):
                made.append((label, old[label]))
            elif label in original and "name" not in cells:
                raise InputError("The name is empty.")
            else:
                made.append((label, make({**cells, "name": str(cells.get("name") or next(unused)).strip()})))
        except InputError as error:
            raise InputError(f"Row {place}: {error}") from None
    return made


def resource_frame(instance: ResourceInstance) -> pd.DataFrame:
    return _frame([(own.name, own.capacity, own.unit) for own in instance.resources], ["name", "capacity", "unit"])


def with_resources(instance: ResourceInstance, frame: pd.DataFrame) -> ResourceInstance:
    """Demands follow a renamed resource, and go with a deleted one."""
    made = _rebuilt(
        resource_frame(instance),
        frame,
        instance.resources,
        "R",
        lambda c: Resource(c["name"], c.get("capacity", "nothing"), unit=c.get("unit", "")),
    )
    renamed = {
        instance.resources[label].name: resource.name for label, resource in made if label < len(instance.resources)
    }
    tasks = [
        replace(task, demand={renamed[r]: d for r, d in task.demand.items() if r in renamed}) for task in instance.tasks
    ]
    return replace(instance, tasks=tasks, resources=[resource for _, resource in made])


def task_frame(instance: ResourceInstance) -> pd.DataFrame:
    names = [resource.name for resource in instance.resources]
    before = _predecessors(instance)
    rows = [
        (
            t.name,
            t.duration,
            *(t.demand.get(name, 0) for name in names),
            listed(before[t.name]),
            t.release,
            t.delivery,
            t.preemptible,
            t.group,
        )
        for t in instance.tasks
    ]
    return _frame(
        rows,
        [
            "name",
            "duration",
            *(f"demand {k}" for k in range(len(names))),
            "after",
            "release",
            "delivery",
            "preemptible",
            "group",
        ],
    )


def _predecessors(instance: ResourceInstance) -> dict[str, list[str]]:
    before: dict[str, list[str]] = {name: [] for name in instance.names}
    for first, second in instance.precedences:
        before[second].append(first)
    return before


def with_tasks(instance: ResourceInstance, frame: pd.DataFrame) -> ResourceInstance:
    def task(cells: Cells) -> Task:
        demand = {r.name: cells[f"demand {k}"] for k, r in enumerate(instance.resources) if cells.get(f"demand {k}")}
        return Task(
            cells["name"],
            cells.get("duration", "nothing"),
            demand,
            cells.get("release", 0),
            cells.get("delivery", 0),
            group=cells.get("group", ""),
            preemptible=cells.get("preemptible", True),
        )

    made = _rebuilt(task_frame(instance), frame, instance.tasks, "T", task)
    names = {label: own.name for label, own in made}
    return replace(instance, tasks=[own for _, own in made], precedences=_edited_links(instance, frame, names))


def _edited_links(instance: ResourceInstance, frame: pd.DataFrame, names: dict[Any, str]) -> list[Precedence]:
    """Precedences follow a renamed task. Whatever waited for a deleted one waits for its predecessors."""
    before = _predecessors(instance)
    now = {old: names.get(label, f"\0{old}") for label, old in enumerate(instance.names)}
    known = now | {name: name for name in names.values()}
    typed: dict[str, list[str]] = {}
    for place, (label, cells) in enumerate(_rows(frame), 1):
        text = cells.get("after", "")
        if label < len(now) and text == listed(before[instance.names[label]]):
            continue
        try:
            found = list(references(text.strip(), known.__contains__))
        except UnknownReferenceError as error:
            raise InputError(f"Row {place}: no task is called {quoted(error.args[0])}.") from None
        if any(own.lag or not own.is_plain for own in found):
            raise InputError(f"Row {place}: list names only. For a lag, add a task that needs nothing.")
        typed[names[label]] = [known[own.label] for own in found]
    pairs = [(now[a], now[b]) for a, b in instance.precedences if now[b] not in typed or now[a] in typed[now[b]]]
    pairs += [(first, second) for second, own in typed.items() for first in own]
    return bridged(pairs, [name for name in now.values() if name.startswith("\0")])


def widths(instance: ParallelInstance) -> list[int]:
    used = {width for task in instance.tasks for width in task.times}
    return sorted(used | {width for width in range(1, min(instance.processors, 32) + 1) if instance.offers(width)})


def time_frame(instance: ParallelInstance) -> pd.DataFrame:
    columns = widths(instance)
    return _frame(
        [(task.name, *(task.times.get(w) for w in columns), task.preemptible, task.group) for task in instance.tasks],
        ["name", *map(str, columns), "preemptible", "group"],
    )


def with_times(instance: ParallelInstance, frame: pd.DataFrame) -> ParallelInstance:
    def task(cells: Cells) -> ParallelTask:
        return ParallelTask(
            cells["name"],
            {int(key): time for key, time in cells.items() if key.isdigit()},
            group=cells.get("group", ""),
            preemptible=cells.get("preemptible", True),
        )

    return replace(
        instance, tasks=[task for _, task in _rebuilt(time_frame(instance), frame, instance.tasks, "T", task)]
    )


def vertex_frame(graph: ColoringInstance) -> pd.DataFrame:
    return _frame(
        [(v.name, v.weight, v.x, v.y, v.radius) for v in graph.vertices], ["name", "weight", "x", "y", "radius"]
    )


def with_vertices(graph: ColoringInstance, frame: pd.DataFrame) -> ColoringInstance:
    """Edges follow a renamed vertex, and go with a deleted one."""
    made = _rebuilt(vertex_frame(graph), frame, graph.vertices, "", lambda cells: Vertex(**cells))
    renamed = {graph.names[label]: vertex.name for label, vertex in made if label < len(graph.names)}
    edges = (
        None
        if graph.edges is None
        else [(renamed[a], renamed[b]) for a, b in graph.edges if a in renamed and b in renamed]
    )
    return replace(graph, vertices=[vertex for _, vertex in made], edges=edges)


def edge_frame(graph: ColoringInstance) -> pd.DataFrame:
    return _frame(graph.edges or (), ["from", "to"], text=2)


def with_edges(graph: ColoringInstance, frame: pd.DataFrame) -> ColoringInstance:
    """A row counts once both its ends are filled."""
    return replace(
        graph, edges=[(cells["from"].strip(), cells["to"].strip()) for _, cells in _rows(frame) if len(cells) == 2]
    )
