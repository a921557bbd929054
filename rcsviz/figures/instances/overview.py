"""A picture of an instance, before it is solved."""

from typing import assert_never

import plotly.graph_objects as go

from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import ROW_PIXELS
from rcsviz.figures.graphs.drawing import GraphDrawing
from rcsviz.figures.instances.distributions import draw_distributions
from rcsviz.figures.instances.network import draw_network
from rcsviz.figures.instances.run_times import draw_run_times
from rcsviz.figures.instances.task_bars import draw_task_bars
from rcsviz.model import ColoringInstance, Instance, ParallelInstance, ResourceInstance

_FEWEST_AS_DISTRIBUTIONS = 150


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
        case _ if len(instance.names) >= _FEWEST_AS_DISTRIBUTIONS and any(instance.run_times):
            draw_distributions(canvas, instance)
        case ParallelInstance():
            draw_run_times(canvas, instance)
        case ResourceInstance() if instance.links and not instance.link_graph.has_cycles:
            draw_network(canvas, instance, height)
        case ResourceInstance():
            draw_task_bars(canvas, instance, room=(height - 70) // ROW_PIXELS)
        case _:
            assert_never(instance)
    if not instance.names and instance.is_timed:
        canvas.layout["annotations"].append(
            {"text": "No tasks yet", "showarrow": False, "xref": "paper", "yref": "paper"}
        )
    return canvas.figure()
