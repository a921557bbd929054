"""A row for each task: its duration, and its demand of each resource."""

from collections.abc import Mapping, Sequence

import numpy as np

from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel, strokes
from rcsviz.figures.base.style import INK, MUTED, RED, aside, shades, text
from rcsviz.model import Resource, ResourceInstance, Task
from rcsviz.model.numbers import show

_MOST_RESOURCES = 5
_GAP = 0.03  # of the width, between two panels


def draw_task_bars(canvas: Canvas, instance: ResourceInstance, room: int) -> None:
    """`room` is the number of rows whose names fit."""
    resources = instance.resources[:_MOST_RESOURCES]
    colours = shades(instance)
    # The durations take two columns, and each resource takes one.
    edges = np.linspace(0, 1 + _GAP, len(resources) + 3)
    durations = canvas.panel(x=(0, min(1, edges[2] - _GAP)), title=_title(instance))
    _draw_durations(durations, instance.tasks, colours)
    durations.rows(instance.names, room)
    if instance.has_dates:
        _draw_dates(durations, instance.tasks)
    for column, resource in enumerate(resources, start=2):
        title = text(resource.name, 40 // len(resources) + 4)
        panel = canvas.panel(x=(edges[column], min(1, edges[column + 1] - _GAP)), title=title)
        _draw_demands(panel, instance.tasks, resource, colours)
        panel.y.update(matches="y", range=durations.y["range"], visible=False)
    if len(instance.resources) > len(resources):
        remark = f"the first {len(resources)} of {len(instance.resources)} resources are shown"
        durations.x["title"] = {"text": remark, "font": {"size": 12}}


def _title(instance: ResourceInstance) -> str:
    title = instance.titled("Duration")
    if instance.has_deliveries:
        return title + aside("after the release ▶, before the delivery ┄")
    if instance.has_dates:
        return title + aside("after the release ▶")
    return title


def _bar(task: Task, row: int, start: float, size: float, what: str, shade: int) -> Box:
    hover = f"<b>{text(task.name)}</b><br>{what} {show(size)}"
    return Box(start, start + size, row - 0.4, row + 0.4, shade, show(size, 4), hover, task.name)


def _draw_durations(panel: Panel, tasks: Sequence[Task], colours: Mapping[str, int]) -> None:
    boxes = [
        _bar(task, row, task.release, task.duration, "duration", colours[task.name])
        for row, task in enumerate(tasks)
        if task.duration
    ]
    draw_boxes(panel, boxes, "durations")
    panel.x["rangemode"] = "tozero"


def _draw_dates(panel: Panel, tasks: Sequence[Task]) -> None:
    deliveries = []
    for row, task in enumerate(tasks):
        end = task.release + task.duration
        deliveries.append([(end, row), (end + task.delivery, row)])
    panel.line(*strokes(deliveries), MUTED, dash="dot", hoverinfo="skip")
    panel.dots(
        [task.release for task in tasks],
        list(range(len(tasks))),
        INK,
        symbol="triangle-right",
        size=10 if len(tasks) < 100 else 3,
        hoverinfo="x",
        cliponaxis=False,
    )


def _draw_demands(panel: Panel, tasks: Sequence[Task], resource: Resource, colours: Mapping[str, int]) -> None:
    what = text(resource.name)
    boxes = [
        _bar(task, row, 0, task.demand[resource.name], what, colours[task.name])
        for row, task in enumerate(tasks)
        if task.demand.get(resource.name)
    ]
    draw_boxes(panel, boxes, "demands")
    panel.rule(x=resource.capacity, colour=RED)
    panel.x.update(
        range=[0, 1.04 * resource.capacity or 1],
        tickvals=[resource.capacity],
        ticktext=[f"of {show(resource.capacity)} {text(resource.unit, 12)}".strip()],
    )
