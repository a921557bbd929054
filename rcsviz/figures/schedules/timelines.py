"""Gantt charts, and usage profiles on the same time axis."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import plotly.graph_objects as go

from rcsviz.analysis.audit import Check
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.style import INK, MUTED, shades, text
from rcsviz.figures.schedules.gantt_chart import draw_gantt, draw_links, shown_links
from rcsviz.figures.schedules.gantt_rows import by_start, rows_of, task_rows, view_of
from rcsviz.figures.schedules.schedule_view import View, time_axis, timeline
from rcsviz.model import Result


def schedule(
    result: Result, *, by: str | None = None, highlight: str | None = None, resources: Sequence[str] | None = None
) -> go.Figure:
    """Draw the Gantt chart above each resource's use, on one time axis.

    Args:
        result: From `solve` or `read_result`.
        by: A row for each "task" or "machine". By default, whichever reads better at this size.
        highlight: The name of a task that stands out.
        resources: Whose use is drawn. By default the six busiest.

    Returns:
        A Plotly figure.

    Example:
        >>> from rcsviz import examples, solve
        >>> figure = schedule(solve(examples.sample("cluster")), highlight="Train")
    """
    return timeline(result, View(by, highlight, resources)).figure()


def gantt(result: Result, *, by: str | None = None, highlight: str | None = None) -> go.Figure:
    """Draw the Gantt chart alone.

    Args:
        result: From `solve` or `read_result`.
        by: A row for each "task" or "machine". By default, whichever reads better at this size.
        highlight: The name of a task that stands out.

    Returns:
        A Plotly figure.
    """
    return timeline(result, View(by, highlight, ())).figure()


def profiles(result: Result, *, highlight: str | None = None, resources: Sequence[str] | None = None) -> go.Figure:
    """Draw each resource's use over time, without the Gantt chart.

    Args:
        result: From `solve` or `read_result`.
        highlight: The name of a task that stands out.
        resources: Whose use is drawn. By default the six busiest.

    Returns:
        A Plotly figure.
    """
    return timeline(result, View(None, highlight, resources), with_gantt=False).figure()


def side_by_side(
    results: Mapping[str, Result], *, by: str | None = None, height: int | None = None, mark_moved: bool = False
) -> go.Figure:
    """Draw Gantt charts on one time axis, with every task in the same colour and row.

    Args:
        results: By the label to show above each.
        by: A row for each "task" or "machine". By default, whichever reads better at this size.
        height: In pixels. By default it follows the number of rows.
        mark_moved: Fade the tasks that start and end at the same times in all of them.

    Returns:
        A Plotly figure.
    """
    colours = shades(*(result.instance for result in results.values()))
    view = view_of(next(iter(results.values())).instance, by)
    names = list(dict.fromkeys([*by_start(next(iter(results.values()))), *colours]))
    if by is None and height and 12 * len(names) > (height - 46) // len(results) - 34:  # too low to name every row
        view = "machine" if next(iter(results.values())).instance.is_timed else view
    all_rows = [rows_of(result, view, names) for result in results.values()]
    most = max(1, *(len(rows.labels) for rows in all_rows))
    each = (height - 80 - 34 * (len(results) - 1)) // len(results) if height else min(max(20 * most, 100), 240)
    canvas = Canvas(0)
    titles = [f"{text(label)}: {result.instance.with_unit(result.objective)}" for label, result in results.items()]
    moved = _moved(list(results.values())) if mark_moved else set()
    if moved:
        titles[-1] += (
            f"</b>  {len(moved):,} of {len(colours):,} moved{'; the others are faded' * (len(moved) < len(colours))}<b>"
        )
    panels = canvas.stack([each] * len(results), 34, titles)
    for panel, result, rows in zip(panels, results.values(), all_rows, strict=True):
        draw_gantt(panel, result, rows, None, colours, each // 12, moved or None)
        draw_links(panel, result, rows, shown_links(result.instance, "machine", None))
        for other in results.values():
            panel.rule(
                x=other.objective, colour=INK if other is result else MUTED, dash="solid" if other is result else "dot"
            )
    time_axis(panels[-1], max(results.values(), key=lambda result: result.objective))
    return canvas.figure()


def checked(check: Check, best: Result | None = None) -> go.Figure:
    """Draw somebody's schedule, with each violation marked where it happens.

    Args:
        check: From `check_schedule`.
        best: A result for the same instance, to draw beneath it.

    Returns:
        A Plotly figure.
    """
    return timeline(check.drawable, View(), marks=check.violations, beside=best).figure()


def _moved(results: Sequence[Result]) -> set[str]:
    first, *others = ({(task, f"{start:.7g}", f"{end:.7g}") for task, start, end, _ in own.pieces} for own in results)
    return {task for pieces in others for task, _, _ in pieces ^ first}


def chain_chart(result: Result, chain: Sequence[str], height: int) -> go.Figure:
    """Only these tasks. Where their bars leave a gap, something else held them up."""
    canvas, rows = Canvas(height), task_rows(result, chain)
    panel = canvas.panel(title="" if result.instance.has_dates else "The longest chain")
    draw_gantt(panel, result, rows, None, shades(result.instance), (height - 80) // 13)
    draw_links(panel, result, rows, list(pairwise(chain)))
    panel.rule(x=result.objective, dash="solid")
    time_axis(panel, result)
    return canvas.figure()
