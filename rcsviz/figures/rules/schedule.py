"""A Gantt chart that grows, above the use of the busiest resources."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

from rcsviz.figures.base.canvas import STACK_MARGINS, Canvas
from rcsviz.figures.base.panel import ROW_PIXELS, Panel, Spec, strokes
from rcsviz.figures.base.style import GREEN, INK, aside, shades, text
from rcsviz.figures.rules.steps import HEIGHT, from_step, last_step, point_by_point
from rcsviz.figures.schedules.bands import GAP
from rcsviz.figures.schedules.gantt_chart import draw_gantt, half_height
from rcsviz.figures.schedules.gantt_rows import Rows, machine_rows, task_rows, view_of
from rcsviz.figures.schedules.links import draw_links, shown_links
from rcsviz.figures.schedules.paint import Paint
from rcsviz.figures.schedules.scene import View, shown_uses
from rcsviz.figures.schedules.time_axis import time_axis
from rcsviz.figures.schedules.usage_profile import draw_profile
from rcsviz.formats.saved.spreadsheets import machine_blocks
from rcsviz.model import Result
from rcsviz.rules import Play

_MOST_PROFILES = 2
_MOST_PIECES_WITH_PROFILES = 300
_PROFILE_HEIGHT = 56
_MOST_MACHINE_ROWS = 24  # that are drawn although nothing runs on them


def growing_schedule(result: Result, played: Play) -> Canvas:
    instance, paint = result.instance, Paint(shades(result.instance))
    rows = _rows(result, played)
    supplies = []
    if len(result.pieces) <= _MOST_PIECES_WITH_PROFILES:
        uses = shown_uses(result, View(rows.by), len(instance.supplies))
        supplies = [use.supply for use in uses if use.supply.demands is not None][:_MOST_PROFILES]
    height = HEIGHT - STACK_MARGINS - len(supplies) * (_PROFILE_HEIGHT + GAP)
    if rows.by == "task":
        height = max(height, min(ROW_PIXELS * len(rows.labels), HEIGHT))
    titles = [text(supply.name, 60) + aside(f"capacity {text(supply.capacity_text)}") for supply in supplies]
    canvas = Canvas(0)
    gantt, *profiles = canvas.stack([height, *[_PROFILE_HEIGHT] * len(supplies)], GAP, ["", *titles])
    time_axis(canvas.panels[-1], [result])

    for panel, supply in zip(profiles, supplies, strict=True):
        draw_profile(panel, result, supply, paint)
    with from_step(canvas, last_step(played)):
        draw_gantt(gantt, result, rows, paint, height // ROW_PIXELS)
        draw_links(gantt, result, rows, shown_links(result))
        gantt.rule(x=result.objective, dash="solid")
        _give_steps(canvas.data, played)
    _draw_bound(gantt, result)
    _draw_decisions(gantt, result, rows, played)
    return canvas


def _rows(result: Result, played: Play) -> Rows:
    """Machines if there are any, since the sentences name them. Tasks stand in the order of the list."""
    lanes = result.instance.lanes
    if not lanes and view_of(result.instance) == "task":
        return task_rows(result, played.order)
    rows = machine_rows(result)
    if lanes and lanes <= _MOST_MACHINE_ROWS:
        return rows._replace(labels=[str(lane) for lane in range(lanes)])
    return rows


def _give_steps(traces: Sequence[Spec], played: Play) -> None:
    """A box comes with its task's piece, an arrow when the clock reaches its head, and releases are always there."""
    endings: defaultdict[str, list[tuple[float, int]]] = defaultdict(list)
    for step, decision in enumerate(played.decisions, 1):
        for piece in decision.pieces:
            endings[piece.task].append((piece.end, step))
    times = [decision.time for decision in played.decisions]

    def step_of_box(task: str, left: float) -> int:
        return next((step for end, step in endings[task] if end > left), last_step(played))

    for trace in traces:
        if trace["type"] == "bar":
            tasks = (task for task, _ in trace["customdata"])
            point_by_point(trace, map(step_of_box, tasks, trace["base"]))
        elif trace.get("name") == "release":
            trace["firstStep"] = 0
        elif trace.get("name") == "precedences":
            steps: list[int] = []
            for place, x in enumerate(trace["x"]):
                if x is None:  # the pen lifts after the head
                    steps += [bisect_right(times, trace["x"][place - 1])] * (place + 1 - len(steps))
            point_by_point(trace, steps)


def _draw_bound(panel: Panel, result: Result) -> None:
    panel.rule(x=result.lower_bound, colour=GREEN)
    words = f"lower bound {result.instance.with_unit(result.lower_bound)}"
    panel.note(words, result.lower_bound, 1, inside="y", xanchor="right", yanchor="bottom", font={"color": GREEN})


def _draw_decisions(panel: Panel, result: Result, rows: Rows, played: Play) -> None:
    """For one step each: a line at its time, and a frame around what it adds."""
    steps = range(1, last_step(played))
    lines = [[(decision.time, -0.6), (decision.time, len(rows.labels) - 0.4)] for decision in played.decisions]
    panel.line(*strokes(lines), INK, dash="dot", width=1.5, hoverinfo="skip", name="now")
    point_by_point(panel.data[-1], (step for step in steps for _ in range(3)), passing=True)

    rows_of = dict(zip(result.pieces, rows.of_piece, strict=True))
    half = half_height(result.instance, rows)
    frames, frame_steps = [], []
    for step, decision in enumerate(played.decisions, 1):
        for piece in decision.pieces:
            for block in machine_blocks(rows_of[piece]):
                top, bottom = block[0] - half, block[-1] + half
                left, right = piece.start, piece.end
                frames.append([(left, top), (right, top), (right, bottom), (left, bottom), (left, top)])
                frame_steps += [step] * 6
    panel.line(*strokes(frames), INK, width=2.5, hoverinfo="skip", name="decision")
    point_by_point(panel.data[-1], frame_steps, passing=True)
