"""Gantt charts and usage profiles, as plain figures."""

from collections.abc import Sequence

import plotly.graph_objects as go

from rcsviz.analysis.audit import Check
from rcsviz.analysis.clock import last_end
from rcsviz.figures.base.canvas import STACK_MARGINS, Canvas
from rcsviz.figures.base.panel import ROW_PIXELS
from rcsviz.figures.base.style import shades
from rcsviz.figures.schedules.bands import gantt_band, profile_bands, timeline
from rcsviz.figures.schedules.gantt_chart import draw_gantt
from rcsviz.figures.schedules.gantt_rows import task_rows
from rcsviz.figures.schedules.heights import PROFILES_IN_A_FIGURE, in_a_figure
from rcsviz.figures.schedules.links import draw_links, links_along
from rcsviz.figures.schedules.paint import Paint
from rcsviz.figures.schedules.scene import View, scene_of
from rcsviz.figures.schedules.time_axis import time_axis
from rcsviz.figures.schedules.violations import checked_timeline
from rcsviz.model import Result


def schedule(
    result: Result, *, by: str | None = None, highlight: str | None = None, resources: Sequence[str] | None = None
) -> go.Figure:
    """Draw the Gantt chart above each resource's use, on one time axis.

    Args:
        result: From `solve` or `read_result`.
        by: A row for each "task", "machine" or "person". By default, whichever reads better at this size.
        highlight: The name of a task that stands out.
        resources: Whose use is drawn. By default the six busiest.

    Returns:
        A Plotly figure.

    Example:
        >>> from rcsviz import examples, solve
        >>> figure = schedule(solve(examples.sample("cluster")), highlight="Train")
    """
    scene = scene_of(result, View(by, highlight, resources), PROFILES_IN_A_FIGURE)
    heights = in_a_figure(scene)
    bands = [gantt_band(scene, heights.gantt), *profile_bands(scene, heights.profile)]
    return timeline(bands, [result], reach=scene.reach).figure()


def gantt(result: Result, *, by: str | None = None, highlight: str | None = None) -> go.Figure:
    """Draw the Gantt chart alone.

    Args:
        result: From `solve` or `read_result`.
        by: A row for each "task", "machine" or "person". By default, whichever reads better at this size.
        highlight: The name of a task that stands out.

    Returns:
        A Plotly figure.
    """
    return schedule(result, by=by, highlight=highlight, resources=())


def profiles(result: Result, *, highlight: str | None = None, resources: Sequence[str] | None = None) -> go.Figure:
    """Draw each resource's use over time, without the Gantt chart.

    Args:
        result: From `solve` or `read_result`.
        highlight: The name of a task that stands out.
        resources: Whose use is drawn. By default the six busiest.

    Returns:
        A Plotly figure.
    """
    scene = scene_of(result, View("task", highlight, resources), PROFILES_IN_A_FIGURE)
    return timeline(profile_bands(scene, in_a_figure(scene).profile), [result]).figure()


def checked(check: Check, best: Result | None = None) -> go.Figure:
    """Draw somebody's schedule, with each violation marked where it happens.

    Args:
        check: From `check_schedule`.
        best: A result for the same instance, to draw beneath it.

    Returns:
        A Plotly figure.
    """
    scene = scene_of(check.drawable, View(), PROFILES_IN_A_FIGURE)
    return checked_timeline(check, scene, in_a_figure(scene), best).figure()


def chain_chart(result: Result, chain: Sequence[str], height: int) -> go.Figure:
    """Only these tasks. Where their bars leave a gap that is no lag, something else held them up."""
    canvas = Canvas(height)
    panel = canvas.panel(title="" if result.instance.has_dates else "The longest chain")
    rows = task_rows(result, chain)
    draw_gantt(panel, result, rows, Paint(shades(result.instance)), (height - STACK_MARGINS) // ROW_PIXELS)
    draw_links(panel, result, rows, links_along(result.instance, chain))
    panel.rule(x=last_end(result), dash="solid")
    time_axis(panel, [result])
    return canvas.figure()
