"""The pieces of a schedule, in the rows of a Gantt chart."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from rcsviz.analysis.clock import Clock
from rcsviz.figures.base.boxes import Box
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import text
from rcsviz.figures.schedules.dates import draw_dates
from rcsviz.figures.schedules.gantt_rows import Rows
from rcsviz.figures.schedules.paint import Paint
from rcsviz.formats.saved.spreadsheets import machine_blocks, machine_text
from rcsviz.model import Instance, Piece, Result

_MOST_PIECES_WITH_NEEDS = 2_000
_MOST_NEEDS = 8


def draw_gantt(panel: Panel, result: Result, rows: Rows, paint: Paint, room: int, key: Sequence[str] = ()) -> None:
    """`room` is the number of rows whose names fit. `key` explains marks that the caller has drawn."""
    instance = result.instance
    boxes = _boxes(result, rows, paint)
    paint.boxes(panel, boxes, "gantt", labelled=rows.by != "task")
    panel.rows(rows.labels, room)
    if rows.by == "task":
        paint.boxes(panel, _joins(boxes), "joins", labelled=False, outlined=False)
        panel.y["showgrid"] = len(rows.labels) <= room
    elif rows.labels[0] == "0":  # without machines, a lane is only a place to draw
        title = instance.terms.lane if instance.lanes else "tasks"
        panel.y.update(title={"text": title}, showticklabels=bool(instance.lanes))
    if rows.by == "bundle":
        what = "count most for the length" if any(result.prices.values()) else "are done last"
        key = [*key, f"★ {what}", "⊞ how many run; click to unfold"]
    elif instance.has_dates:
        key = [*key, *draw_dates(panel, result, rows)]
    if key:
        x, side = (1, "right") if panel.has_title else (0, "left")
        panel.note("   ".join(key), x, 1, inside="xy", xanchor=side, yanchor="bottom", font={"size": 12})


def piece_hover(piece: Piece, clock: Clock) -> str:
    hover = f"<b>{text(piece.task)}</b><br>{clock.span(piece.start, piece.end)}"
    if piece.machines:
        noun = "machines" if len(piece.machines) > 1 else "machine"
        hover += f"<br>on {noun} {machine_text(piece.machines)[:80]}"
    return hover


def _boxes(result: Result, rows: Rows, paint: Paint) -> list[Box]:
    instance = result.instance
    has_words = not paint.leaves_to_browser(len(result.pieces))
    needs = _needs(instance) if has_words and len(result.pieces) <= _MOST_PIECES_WITH_NEEDS else {}
    half, clock = half_height(instance, rows), Clock.of(result)
    boxes = []
    for number, (piece, held) in enumerate(zip(result.pieces, rows.of_piece, strict=True)):
        label = hover = ""
        if has_words:
            label = _label(instance, piece, rows)
            hover = piece_hover(piece, clock) + needs.get(piece.task, "")
        dimmed = paint.lit is not None and piece.task not in paint.lit
        blocks = [held] if len(held) == 1 else machine_blocks(held)
        for block in blocks:
            levels = rows.edges[number] if rows.edges else (block[0] - half, block[-1] + half)
            boxes.append(
                Box(piece.start, piece.end, *levels, paint.shades[piece.task], label, hover, piece.task, dimmed)
            )
    return boxes


def half_height(instance: Instance, rows: Rows) -> float:
    if rows.by == "task":
        return 0.3 if instance.planned else 0.44  # the planned bar runs beneath
    if instance.links:  # their arrows run between the rows
        return 0.32
    return 0.5


def _label(instance: Instance, piece: Piece, rows: Rows) -> str:
    """What the row does not tell."""
    if rows.by == "machine":
        return text(piece.task, 20)
    if instance.has_widths:
        return f"×{instance.width_of(piece.machines)}"
    return ""


def _needs(instance: Instance) -> dict[str, str]:
    """Each task's demands, for its hover text."""
    needs: defaultdict[str, list[str]] = defaultdict(list)
    for supply in instance.supplies:
        for task, demand in (supply.demands or {}).items():
            if len(needs[task]) < _MOST_NEEDS:
                needs[task].append(f"<br>{text(supply.name, 30)}: {text(supply.with_unit(demand))}")
    return {task: "".join(lines) for task, lines in needs.items()}


def _joins(boxes: Sequence[Box]) -> list[Box]:
    """A thin line across each pause."""
    joins = []
    for before, after in pairwise(sorted(boxes, key=lambda box: (box.bottom, box.left))):
        if before.key == after.key and before.right < after.left:
            middle = (before.bottom + before.top) / 2
            sides = (before.right, after.left, middle - 0.07, middle + 0.07)
            joins.append(Box(*sides, before.shade, "", f"{text(before.key)} pauses", before.key, before.dimmed))
    return joins
