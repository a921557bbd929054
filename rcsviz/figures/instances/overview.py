"""A picture of an instance, before it is solved."""

from typing import assert_never

import numpy as np
import plotly.graph_objects as go

from rcsviz.figures.base.canvas import Box, Canvas
from rcsviz.figures.base.style import INK, MUTED, RED, shade, shades, text
from rcsviz.figures.graphs.drawing import GraphDrawing
from rcsviz.figures.instances.network import draw_network
from rcsviz.model import ColoringInstance, Instance, ParallelInstance, ResourceInstance
from rcsviz.model.numbers import show
from rcsviz.model.precedences import Waiting

_MOST_RESOURCES = 5
_MOST_CURVES = 40


def instance(instance: Instance, *, height: int = 330) -> go.Figure:
    """Draw each task's duration and demands, a project's network, run times by processors, or the graph.

    Args:
        instance: Of any kind.
        height: In pixels.

    Returns:
        A Plotly figure.
    """
    canvas = Canvas(height)
    match instance:
        case ColoringInstance():
            canvas.layout["margin"].update(t=12)
            drawing = GraphDrawing(canvas.panel(), instance, aspect=3.6)
            drawing.edges()
            drawing.vertices()
        case ParallelInstance():
            _draw_parallel(canvas, instance)
        case ResourceInstance(waiting=Waiting() as waiting):
            draw_network(canvas, instance, waiting, height)
        case ResourceInstance():
            _draw_tasks(canvas, instance, (height - 70) // 13)
        case _:
            assert_never(instance)
    if not instance.names and instance.is_timed:
        canvas.layout["annotations"].append(
            {"text": "No tasks yet", "showarrow": False, "xref": "paper", "yref": "paper"}
        )
    return canvas.figure()


def _draw_tasks(canvas: Canvas, instance: ResourceInstance, room: int) -> None:
    tasks, resources = instance.tasks, instance.resources[:_MOST_RESOURCES]
    colours = shades(instance)
    edges = np.linspace(0, 1.03, len(resources) + 3)[[0, *range(2, len(resources) + 3)]]

    def bars(starts: list[float], sizes: list[float], what: str) -> list[Box]:
        return [
            Box(
                start,
                start + size,
                k - 0.4,
                k + 0.4,
                colours[task.name],
                show(size, 4),
                f"<b>{text(task.name)}</b><br>{what} {show(size)}",
                task.name,
            )
            for k, (task, start, size) in enumerate(zip(tasks, starts, sizes, strict=True))
            if size
        ]

    title = (
        f"{instance.titled('Duration')}</b>"
        + "  after the release ▶" * instance.has_dates
        + ", before the delivery ┄" * instance.has_deliveries
        + "<b>"
    )
    first = canvas.panel(x=(0, min(1, edges[1] - 0.03)), title=title)
    first.boxes(bars([task.release for task in tasks], [task.duration for task in tasks], "duration"), "durations")
    first.rows(instance.names, room)
    first.x["rangemode"] = "tozero"
    if instance.has_dates:
        rows = range(len(tasks))
        tails = [x for t in tasks for x in (t.release + t.duration, t.release + t.duration + t.delivery, None)]
        first.line(tails, [k for k in rows for _ in range(3)], MUTED, dash="dot", hoverinfo="skip")
        first.dots(
            [t.release for t in tasks],
            list(rows),
            INK,
            symbol="triangle-right",
            size=10 if len(tasks) < 100 else 3,
            hoverinfo="x",
            cliponaxis=False,
        )
    for k, resource in enumerate(resources):
        panel = canvas.panel(
            x=(edges[k + 1], min(1, edges[k + 2] - 0.03)), title=text(resource.name, 40 // len(resources) + 4)
        )
        panel.boxes(
            bars([0] * len(tasks), [task.demand.get(resource.name, 0) for task in tasks], text(resource.name)),
            "demands",
        )
        panel.rule(x=resource.capacity, colour=RED)
        panel.x.update(
            range=[0, 1.04 * resource.capacity or 1],
            tickvals=[resource.capacity],
            ticktext=[f"of {show(resource.capacity)} {text(resource.unit, 12)}".strip()],
        )
        panel.y.update(matches="y", range=first.y["range"], visible=False)
    if len(instance.resources) > len(resources):
        first.x["title"] = {
            "text": f"the first {len(resources)} of {len(instance.resources)} resources are shown",
            "font": {"size": 12},
        }


def _draw_parallel(canvas: Canvas, instance: ParallelInstance) -> None:
    panel = canvas.panel(title="Run time on each number of processors")
    tasks = [
        (k, name, modes) for k, (name, modes) in enumerate(zip(instance.names, instance.modes, strict=True)) if modes
    ]
    hover = "%{customdata[1]}: %{y} on %{x} processors<extra></extra>"
    if len(tasks) > _MOST_CURVES:
        x, y = ([v for *_, modes in tasks for v in (*part(modes), None)] for part in (dict.keys, dict.values))
        keys = [(name, text(name)) for _, name, modes in tasks for _ in range(len(modes) + 1)]
        panel.line(
            x, y, shade(0), width=0.6, mode="lines+markers", marker={"size": 4}, customdata=keys, hovertemplate=hover
        )
    else:
        colours = shades(instance)
        for _, name, modes in tasks:
            panel.line(
                list(modes),
                list(modes.values()),
                shade(colours[name]),
                mode="lines+markers+text",
                marker={"size": 9 if len(modes) > 1 else 15},
                text=[text(name, 16)],
                textposition="middle left",
                cliponaxis=False,
                customdata=[(name, text(name))] * len(modes),
                hovertemplate=hover,
            )
    panel.rule(x=instance.processors, colour=RED)
    panel.titles(f"processors (of {instance.processors})", instance.titled("time"))
    panel.x.update(range=[0, 1.03 * instance.processors], dtick=1 if instance.processors <= 16 else None)
    panel.y["rangemode"] = "tozero"
