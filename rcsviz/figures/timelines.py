"""Gantt charts, and usage profiles on the same time axis."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from rcsviz.analysis.usage import utilisation
from rcsviz.figures.canvas import Box, Canvas, Panel
from rcsviz.figures.style import BLUE, GREEN, INK, MUTED, RED, shade, shades, text
from rcsviz.formats.saved.spreadsheets import machine_blocks, machine_text
from rcsviz.model import InputError, Instance, Piece, Result
from rcsviz.model.common import Supply
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import show
from rcsviz.model.result import finish_times, stretches

MOST_PROFILES = 6
_MOST_STACKED = 1_500  # boxes in one profile; beyond, only the total is drawn


def schedule(
    result: Result, *, by: str | None = None, highlight: str | None = None, resources: Sequence[str] | None = None
) -> go.Figure:
    """Draw the Gantt chart above each resource's use, on one time axis.

    Args:
        result: From `solve` or `read_result`.
        by: A row for each "task" or "machine". By default machines for parallel tasks, and otherwise tasks.
        highlight: The name of a task that stands out.
        resources: Whose use is drawn. By default the six busiest.

    Returns:
        A Plotly figure.

    Example:
        >>> from rcsviz import examples, solve
        >>> figure = schedule(solve(examples.sample("cluster")), highlight="Train")
    """
    return _timeline(result, _view(result, by), highlight, shown_supplies(result, resources))


def gantt(result: Result, *, by: str | None = None, highlight: str | None = None) -> go.Figure:
    """Draw the Gantt chart alone.

    Args:
        result: From `solve` or `read_result`.
        by: A row for each "task" or "machine". By default machines for parallel tasks, and otherwise tasks.
        highlight: The name of a task that stands out.

    Returns:
        A Plotly figure.
    """
    return _timeline(result, _view(result, by), highlight, [])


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
        by: A row for each "task" or "machine". By default machines for parallel tasks, and otherwise tasks.
        height: In pixels. By default it follows the number of rows.

    Returns:
        A Plotly figure.
    """
    colours = shades(name for result in results.values() for name in result.instance.names)
    view = _view(next(iter(results.values())), by)
    most = max(max(_row_count(result, view) for result in results.values()), 1)
    each = (height - 80 - 34 * (len(results) - 1)) // len(results) if height else min(max(20 * most, 100), 240)
    canvas = Canvas(0)
    titles = [f"{text(label)}: {result.instance.with_unit(result.objective)}" for label, result in results.items()]
    panels = canvas.stack([each] * len(results), 34, titles)
    for panel, result in zip(panels, results.values(), strict=True):
        _draw_gantt(panel, result, view, None, colours, each // 13)
        for other in results.values():
            panel.rule(
                x=other.objective, colour=INK if other is result else MUTED, dash="solid" if other is result else "dot"
            )
    _time_axis(panels[-1], max(results.values(), key=lambda result: result.objective))
    return canvas.figure()


def shown_supplies(result: Result, names: Sequence[str] | None = None) -> list[tuple[Supply, float]]:
    used = utilisation(result)
    if names is None:
        busiest = sorted(range(len(used)), key=lambda k: -used[k][1])[:MOST_PROFILES]
        return [used[k] for k in sorted(busiest)]
    if unknown := set(names) - {supply.name for supply, _ in used}:
        raise InputError(f"There is no resource {quoted(min(unknown))}.")
    return [(supply, share) for supply, share in used if supply.name in names]


def _view(result: Result, by: str | None) -> str:
    if by not in (None, "task", "machine"):
        raise InputError(f"A Gantt chart is by 'task' or by 'machine', not {quoted(by)}.")
    return by or ("machine" if result.instance.has_widths else "task")


def _machines(result: Result) -> list[tuple[int, ...]]:
    """Each piece's machines. Where they are unlimited, the first one that is free."""
    if result.instance.lanes:
        return [piece.machines or () for piece in result.pieces]
    free_from: list[float] = []
    chosen = {}
    for piece in sorted(result.pieces, key=lambda piece: piece.start):
        lane = next((k for k, time in enumerate(free_from) if time <= piece.start), len(free_from))
        free_from[lane : lane + 1] = [piece.end]
        chosen[piece] = (lane,)
    return [chosen[piece] for piece in result.pieces]


def _row_count(result: Result, by: str) -> int:
    if by == "task":
        return len(result.instance.names)
    if result.instance.has_widths:
        return result.instance.lanes or 1
    return 1 + max((max(machines) for machines in _machines(result)), default=0)


def _timeline(result: Result, by: str | None, highlight: str | None, supplies: list[tuple[Supply, float]]) -> go.Figure:
    colours = shades(result.instance.names)
    rows = _row_count(result, by) if by else 0
    heights = [min(max((21 if by == "task" else 34) * rows, 120), 380 if by == "task" else 300)] if by else []
    titles = [""] if by else []
    for supply, share in supplies:
        heights.append(120 if len(supplies) == 1 else 84)
        titles.append(f"{text(supply.name, 60)}</b>  capacity {text(supply.capacity_text)}, {share:.1%} used<b>")
    canvas = Canvas(0)
    panels = canvas.stack(heights or [100], 28, titles)
    if by:
        _draw_gantt(panels[0], result, by, highlight, colours, heights[0] // 12)
        _mark_bounds(panels[0], result)
        if heights[0] > 300 and supplies:  # the axis at the bottom is far away
            panels[0].x.update(showticklabels=True, tickfont={"size": 11})
    for panel, (supply, _) in zip(panels[len(panels) - len(supplies) :], supplies, strict=True):
        _draw_profile(panel, result, supply, highlight, colours)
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


def _hover(piece: Piece, extra: str = "") -> str:
    where = (
        f"<br>on machine{'s' * (len(piece.machines) > 1)} {machine_text(piece.machines)[:80]}" if piece.machines else ""
    )
    return (
        f"<b>{text(piece.task)}</b><br>{show(piece.start)} to {show(piece.end)} "
        f"({show(piece.end - piece.start)} long){where}{extra}"
    )


def _needs(instance: Instance) -> dict[str, str]:
    """Each task's demands, for its hover text."""
    lines: defaultdict[str, list[str]] = defaultdict(list)
    for supply in instance.supplies:
        for task, demand in (supply.demands or {}).items():
            if len(lines[task]) < 8:
                lines[task].append(f"<br>{text(supply.name, 30)}: {text(supply.with_unit(demand))}")
    return {task: "".join(own) for task, own in lines.items()}


def _draw_gantt(
    panel: Panel, result: Result, by: str, highlight: str | None, colours: Mapping[str, int], room: int
) -> None:
    instance = result.instance
    row = {name: k for k, name in enumerate(colours)}
    needs = _needs(instance) if len(result.pieces) <= 2_000 else {}
    boxes, half = [], 0.5 if by == "machine" else 0.44
    for piece, machines in zip(
        result.pieces, _machines(result) if by == "machine" else [()] * len(result.pieces), strict=True
    ):
        label = text(piece.task, 20) if by == "machine" else f"×{len(piece.machines or ())}" * instance.has_widths
        hover, dimmed = _hover(piece, needs.get(piece.task, "")), highlight not in (None, piece.task)
        for block in machine_blocks(machines) if by == "machine" else [range(row[piece.task], row[piece.task] + 1)]:
            boxes.append(
                Box(
                    piece.start,
                    piece.end,
                    block[0] - half,
                    block[-1] + half,
                    colours[piece.task],
                    label,
                    hover,
                    piece.task,
                    dimmed,
                )
            )
    panel.boxes(boxes, "gantt")
    if by == "task":
        panel.rows(list(colours), room)
        panel.y["showgrid"] = len(colours) <= room
    else:
        panel.rows([str(k) for k in range(_row_count(result, by))], room)
        panel.y["title"] = {"text": instance.terms.lane}
    if instance.has_dates:
        _draw_dates(panel, result, row if by == "task" else None)


class _Dated(NamedTuple):
    name: str
    release: float
    delivery: float


def _draw_dates(panel: Panel, result: Result, row: Mapping[str, int] | None) -> None:
    instance = result.instance
    finish = finish_times(instance, result.pieces)
    tasks = [_Dated(name, *dates) for name, dates in zip(instance.names, instance.dates, strict=True)]
    last = [task for task in tasks if finish[task.name] >= result.objective * (1 - 1e-7)]
    key = "▶ release   ┄ delivery   " if row else ""
    names = ", ".join(text(task.name, 16) for task in last[:3]) + (
        f" and {len(last) - 3} more" if len(last) > 3 else ""
    )
    panel.note(
        f'{key}<span style="color:{RED}">★</span> delivered last: {names}',
        0.5,
        1,
        inside="xy",
        yanchor="bottom",
        font={"size": 12},
    )
    if row is None:
        return
    xs = [x for task in tasks for x in (finish[task.name] - task.delivery, finish[task.name], None)]
    panel.line(
        xs,
        [row[task.name] for task in tasks for _ in range(3)],
        MUTED,
        dash="dot",
        width=2,
        hoverinfo="skip",
        name="delivery",
    )
    marks = (
        ("release", tasks, [task.release for task in tasks], INK, "triangle-right", 10),
        ("delivered", tasks, [finish[task.name] for task in tasks], MUTED, "circle", 7),
        ("delivered last", last, [finish[task.name] for task in last], RED, "star", 15),
    )
    for what, own, times, colour, symbol, size in marks:
        panel.dots(
            times,
            [row[task.name] for task in own],
            colour,
            symbol=symbol,
            size=size if len(own) < 100 else 3,
            name=what,
            customdata=[(task.name, text(task.name)) for task in own],
            cliponaxis=False,
            hovertemplate=f"%{{customdata[1]}}: {what} at %{{x}}<extra></extra>",
        )


def _draw_profile(
    panel: Panel, result: Result, supply: Supply, highlight: str | None, colours: Mapping[str, int]
) -> None:
    users = [piece for piece in result.pieces if supply.held_by(piece.task, piece.machines)]
    boxes = _stacked(users, supply, highlight, colours) if len(users) <= _MOST_STACKED else None
    if boxes is not None:
        panel.boxes(boxes, "profile")
    else:
        _draw_total(panel, users, supply, BLUE if highlight is None else MUTED)
        if highlight is not None and highlight in colours:
            _draw_total(panel, [piece for piece in users if piece.task == highlight], supply, shade(colours[highlight]))
    panel.rule(y=supply.capacity, colour=RED, name="capacity")
    panel.y.update(
        range=[0, 1.06 * supply.capacity or 1], tickvals=[0, supply.capacity], showgrid=False, tickfont={"size": 12}
    )


def _stacked(
    pieces: Sequence[Piece], supply: Supply, highlight: str | None, colours: Mapping[str, int]
) -> list[Box] | None:
    """Earlier starters lie lower, so a box is cut only where something beneath it ends."""
    boxes: list[Box] = []
    latest: dict[Piece, int] = {}
    for start, end, running in stretches(pieces):
        level = 0.0
        for piece in sorted(running, key=lambda piece: (piece.task != highlight, piece.start, -piece.end)):
            held = supply.held_by(piece.task, piece.machines)
            if piece in latest and boxes[latest[piece]].bottom == level:
                boxes[latest[piece]] = boxes[latest[piece]]._replace(right=end)
            else:
                latest[piece] = len(boxes)
                hover = _hover(piece, f"<br>uses {show(held)} of {text(supply.capacity_text)} {text(supply.name)}")
                dimmed = highlight not in (None, piece.task)
                boxes.append(
                    Box(
                        start,
                        end,
                        level,
                        level + held,
                        colours[piece.task],
                        text(piece.task, 16),
                        hover,
                        piece.task,
                        dimmed,
                    )
                )
            level += held
        if len(boxes) > _MOST_STACKED:
            return None
    return boxes


def _draw_total(panel: Panel, pieces: Sequence[Piece], supply: Supply, colour: str) -> None:
    held = np.array([supply.held_by(piece.task, piece.machines) for piece in pieces], dtype=float)
    times, place = np.unique([[piece.start for piece in pieces], [piece.end for piece in pieces]], return_inverse=True)
    total = np.cumsum(np.bincount(place.ravel(), np.concatenate([held, -held]), len(times)))
    panel.line(
        times,
        total,
        colour,
        shape="hv",
        width=1,
        fill="tozeroy",
        name="profile",
        hovertemplate="%{y:.6~g} in use at %{x}<extra></extra>",
    )
