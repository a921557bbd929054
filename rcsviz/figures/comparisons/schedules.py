"""Several schedules on one time axis."""

from collections.abc import Mapping, Sequence
from functools import partial

import plotly.graph_objects as go

from rcsviz.analysis.clock import Clock, last_end
from rcsviz.figures.base.canvas import STACK_MARGINS
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import MUTED, aside, shades, text
from rcsviz.figures.schedules.bands import Band, timeline
from rcsviz.figures.schedules.gantt_chart import draw_gantt
from rcsviz.figures.schedules.gantt_rows import Rows, by_start, rows_of, view_of
from rcsviz.figures.schedules.links import draw_links, shown_links
from rcsviz.figures.schedules.paint import Paint
from rcsviz.model import Result

# In pixels.
_GAP = 34
_LEAST_ROW = 12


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
    compared = list(results.values())
    first = compared[0]
    colours = shades(*(result.instance for result in compared))
    names = list(dict.fromkeys([*by_start(first), *colours]))
    band_height = 0
    if height:
        band_height = (height - STACK_MARGINS - _GAP * (len(compared) - 1)) // len(compared)
        if by is None and first.instance.is_timed and _LEAST_ROW * len(names) > band_height:
            by = "machine"
    view = view_of(first.instance, by)
    all_rows = [rows_of(result, view, names) for result in compared]
    if not height:
        most_rows = max(len(rows.labels) for rows in all_rows)
        band_height = min(max(20 * most_rows, 100), 240)

    titles = [f"{text(label)}: {Clock.of(result).length(last_end(result))}" for label, result in results.items()]
    moved = _moved(compared) if mark_moved else set()
    if moved:
        titles[-1] += aside(_moved_text(len(moved), len(colours)))
    paint = Paint(colours, lit=moved or None)

    def draw(result: Result, rows: Rows, panel: Panel) -> None:
        draw_gantt(panel, result, rows, paint, band_height // _LEAST_ROW)
        draw_links(panel, result, rows, shown_links(result))
        for other in compared:
            if other is result:
                panel.rule(x=last_end(other), dash="solid")
            else:
                panel.rule(x=last_end(other), colour=MUTED, dash="dot")

    bands = [
        Band(title, band_height, partial(draw, result, rows))
        for title, result, rows in zip(titles, compared, all_rows, strict=True)
    ]
    return timeline(bands, compared, _GAP).figure()


def _moved(results: Sequence[Result]) -> set[str]:
    def rounded_pieces(result: Result) -> set[tuple[str, str, str]]:
        return {(piece.task, f"{piece.start:.7g}", f"{piece.end:.7g}") for piece in result.pieces}

    first = rounded_pieces(results[0])
    return {task for other in results[1:] for task, _, _ in rounded_pieces(other) ^ first}


def _moved_text(moved: int, tasks: int) -> str:
    words = f"{moved:,} of {tasks:,} moved"
    if moved < tasks:
        words += "; the others are faded"
    return words
