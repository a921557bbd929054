"""Gantt charts, and usage profiles on the same time axis."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import plotly.graph_objects as go

from rcsviz.analysis.usage import utilisation
from rcsviz.figures.canvas import Canvas, Panel
from rcsviz.figures.gantt_chart import draw_gantt, draw_links, shown_links
from rcsviz.figures.gantt_rows import Rows, machine_rows, named_machines, task_rows, view_of
from rcsviz.figures.style import GREEN, INK, MUTED, shades, text
from rcsviz.figures.usage_profile import draw_profile
from rcsviz.model import InputError, Result
from rcsviz.model.common import Supply
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import show

MOST_PROFILES = 6


def schedule(
    result: Result, *, by: str | None = None, highlight: str | None = None, resources: Sequence[str] | None = None
) -> go.Figure:
    """Draw the Gantt chart above each resource's use, on one time axis.

    Args:
        result: From `solve` or `read_result`.
        by: A row for each "task" or "machine". By default machines for parallel tasks and shops, else tasks.
        highlight: The name of a task that stands out.
        resources: Whose use is drawn. By default the six busiest.

    Returns:
        A Plotly figure.

    Example:
        >>> from rcsviz import examples, solve
        >>> figure = schedule(solve(examples.sample("cluster")), highlight="Train")
    """
    view = view_of(result.instance, by)
    shows_use = view == "machine" and resources is None and named_machines(result.instance)  # the rows say it all
    return _timeline(result, view, highlight, [] if shows_use else shown_supplies(result, resources))


def gantt(result: Result, *, by: str | None = None, highlight: str | None = None) -> go.Figure:
    """Draw the Gantt chart alone.

    Args:
        result: From `solve` or `read_result`.
        by: A row for each "task" or "machine". By default machines for parallel tasks and shops, else tasks.
        highlight: The name of a task that stands out.

    Returns:
        A Plotly figure.
    """
    return _timeline(result, view_of(result.instance, by), highlight, [])


def profiles(result: Result, *, highlight: str | None = None, resources: Sequence[str] | None = None) -> go.Figure:
    """Draw each resource's use over time, without the Gantt chart.

    Args:
        result: From `solve` or `read_result`.
        highlight: The name of a task that stands out.
        resources: Whose use is drawn. By default the six busiest.

    Returns:
        A Plotly figure.
    """
    return _timeline(result, None, highlight, shown_supplies(result, resources))


def side_by_side(results: Mapping[str, Result], *, by: str | None = None, height: int | None = None) -> go.Figure:
    """Draw Gantt charts on one time axis, with every task in the same colour and row.

    Args:
        results: By the label to show above each.
        by: A row for each "task" or "machine". By default machines for parallel tasks and shops, else tasks.
        height: In pixels. By default it follows the number of rows.

    Returns:
        A Plotly figure.
    """
    colours = shades(*(result.instance for result in results.values()))
    view = view_of(next(iter(results.values())).instance, by)
    all_rows = [_rows(result, view, list(colours)) for result in results.values()]
    most = max(1, *(len(rows.labels) for rows in all_rows))
    each = (height - 80 - 34 * (len(results) - 1)) // len(results) if height else min(max(20 * most, 100), 240)
    canvas = Canvas(0)
    titles = [f"{text(label)}: {result.instance.with_unit(result.objective)}" for label, result in results.items()]
    panels = canvas.stack([each] * len(results), 34, titles)
    for panel, result, rows in zip(panels, results.values(), all_rows, strict=True):
        draw_gantt(panel, result, rows, None, colours, each // 13)
        draw_links(panel, result, rows, shown_links(result.instance, "machine", None))
        for other in results.values():
            panel.rule(
                x=other.objective, colour=INK if other is result else MUTED, dash="solid" if other is result else "dot"
            )
    _time_axis(panels[-1], max(results.values(), key=lambda result: result.objective))
    return canvas.figure()


def chain_chart(result: Result, chain: Sequence[str], height: int) -> go.Figure:
    """Only these tasks. Where their bars leave a gap, something else held them up."""
    canvas, rows = Canvas(height), task_rows(result, chain)
    panel = canvas.panel(title="" if result.instance.has_dates else "The longest chain")
    draw_gantt(panel, result, rows, None, shades(result.instance), (height - 80) // 13)
    draw_links(panel, result, rows, list(pairwise(chain)))
    panel.rule(x=result.objective, dash="solid")
    _time_axis(panel, result)
    return canvas.figure()


def _rows(result: Result, by: str, names: Sequence[str]) -> Rows:
    return task_rows(result, names) if by == "task" else machine_rows(result)


def shown_supplies(result: Result, names: Sequence[str] | None = None) -> list[tuple[Supply, float]]:
    used = utilisation(result)
    if names is None:
        busiest = sorted(range(len(used)), key=lambda k: -used[k][1])[:MOST_PROFILES]
        return [used[k] for k in sorted(busiest)]
    if unknown := set(names) - {supply.name for supply, _ in used}:
        raise InputError(f"There is no resource {quoted(min(unknown))}.")
    return [(supply, share) for supply, share in used if supply.name in names]


def _timeline(result: Result, by: str | None, highlight: str | None, supplies: list[tuple[Supply, float]]) -> go.Figure:
    colours = shades(result.instance)
    rows = _rows(result, by, result.instance.names) if by else None
    each, most = (21, 380) if by == "task" else (34, 300) if supplies else (56, 380)
    heights = [min(max(each * len(rows.labels), 120), most)] if rows else []
    titles = [""] if by else []
    for supply, share in supplies:
        heights.append(120 if len(supplies) == 1 else 84)
        titles.append(f"{text(supply.name, 60)}</b>  capacity {text(supply.capacity_text)}, {share:.1%} used<b>")
    canvas = Canvas(0)
    panels = canvas.stack(heights or [100], 28, titles)
    if rows:
        draw_gantt(panels[0], result, rows, highlight, colours, heights[0] // 12)
        draw_links(panels[0], result, rows, shown_links(result.instance, rows.by, highlight))
        _mark_bounds(panels[0], result)
        if heights[0] > 300 and supplies:  # the axis at the bottom is far away
            panels[0].x.update(showticklabels=True, tickfont={"size": 11})
    for panel, (supply, _) in zip(panels[len(panels) - len(supplies) :], supplies, strict=True):
        draw_profile(panel, result, supply, highlight, colours)
    _time_axis(panels[-1], result)
    return canvas.figure()


def _time_axis(panel: Panel, result: Result) -> None:
    panel.x.update(range=[-0.004 * result.objective, 1.015 * result.objective or 1])
    panel.x["title"] = {"text": result.instance.titled(result.instance.terms.axis), "standoff": 4}


def _mark_bounds(panel: Panel, result: Result) -> None:
    words = f"{result.instance.objective_name} {result.instance.with_unit(result.objective)}"
    panel.rule(x=result.objective, dash="solid")
    if result.status != "optimal" and result.lower_bound:
        panel.rule(x=result.lower_bound, colour=GREEN)
        words = f'<span style="color:{GREEN}">lower bound {show(result.lower_bound)} (dashed)</span>,  {words}'
    panel.note(words, result.objective, 1, inside="y", xanchor="right", yanchor="bottom")
