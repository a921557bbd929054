"""What a Gantt chart shows: the pieces, releases and deliveries, and the arrows of precedences."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from rcsviz.figures.base.canvas import Box, Panel
from rcsviz.figures.base.style import INK, MUTED, RED, text
from rcsviz.figures.schedules.gantt_rows import MOST_ARROWS, Rows
from rcsviz.formats.saved.spreadsheets import machine_blocks, machine_text
from rcsviz.model import Instance, Piece, Result
from rcsviz.model.numbers import show
from rcsviz.model.precedences import Precedence
from rcsviz.model.result import end_times, finish_times

_MOST_DATED_ROWS = 1_000


def piece_hover(piece: Piece, extra: str = "") -> str:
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


def shown_links(instance: Instance, by: str, highlight: str | None) -> Sequence[Precedence]:
    """All of a small project's, unless a task is chosen."""
    if highlight is not None:
        return [link for link in instance.links if highlight in link]
    return instance.links if len(instance.links) <= MOST_ARROWS[by] else ()


def draw_gantt(
    panel: Panel,
    result: Result,
    rows: Rows,
    highlight: str | None,
    colours: Mapping[str, int],
    room: int,
    lit: Collection[str | None] | None = None,
) -> None:
    """All but the `highlight` and its neighbours, or else all but those that are `lit`, are faded."""
    instance, by = result.instance, rows.by
    is_bare = panel.canvas.is_left_to_script(len(result.pieces))  # which words the boxes itself
    needs = _needs(instance) if len(result.pieces) <= 2_000 and not is_bare else {}
    lit = {highlight, *(name for link in instance.links if highlight in link for name in link)} if highlight else lit
    boxes, half = [], 0.44 if by == "task" else 0.32 if shown_links(instance, by, None) else 0.5
    for piece, own in zip(result.pieces, rows.of_piece, strict=True):
        label = hover = ""
        if not is_bare:
            label = text(piece.task, 20) if by == "machine" else f"×{len(piece.machines or ())}" * instance.has_widths
            hover = piece_hover(piece, needs.get(piece.task, ""))
        dimmed = lit is not None and piece.task not in lit
        for low, high in [(own[0], own[0])] if len(own) == 1 else ((b[0], b[-1]) for b in machine_blocks(own)):
            place = (piece.start, piece.end, low - half, high + half)
            boxes.append(Box(*place, colours[piece.task], label, hover, piece.task, dimmed))
    panel.boxes(boxes, "gantt")
    if by == "task":
        panel.boxes(_joins(boxes), "joins")
    panel.rows(rows.labels, room)
    if by == "task":
        panel.y["showgrid"] = len(rows.labels) <= room
    elif rows.labels[0] == "0":  # without machines, a lane is only a place to draw
        panel.y.update(
            title={"text": instance.terms.lane if instance.lanes else "tasks"}, showticklabels=bool(instance.lanes)
        )
    if instance.has_dates:
        _draw_dates(panel, result, {name: k for k, name in enumerate(rows.labels)} if by == "task" else None)


def _joins(boxes: Sequence[Box]) -> list[Box]:
    """A thin line across each pause."""
    joins = []
    for a, b in pairwise(sorted(boxes, key=lambda box: (box.bottom, box.left))):
        if a.key == b.key and a.right < b.left:
            middle, hover = (a.bottom + a.top) / 2, f"{text(a.key)} pauses"
            joins.append(Box(a.right, b.left, middle - 0.07, middle + 0.07, a.shade, "", hover, a.key, a.dimmed))
    return joins


def draw_links(panel: Panel, result: Result, rows: Rows, links: Sequence[Precedence]) -> None:
    """From the end of a task's last piece to the start of the other's first. A task of no length is a diamond."""
    starts: dict[str, tuple[float, float]] = {}
    ends: dict[str, tuple[float, float]] = {}
    for piece, own in zip(result.pieces, rows.of_piece, strict=True):
        if own:
            starts[piece.task] = min(starts.get(piece.task, (piece.start, own[0])), (piece.start, own[0]))
            ends[piece.task] = max(ends.get(piece.task, (piece.end, own[0])), (piece.end, own[0]))
    if rows.by == "task" and result.instance.links:
        times = end_times(result.instance, result.pieces)
        points = {name: (times[name], k) for k, name in enumerate(rows.labels) if name in times and name not in ends}
        starts, ends = starts | points, ends | points
        panel.dots(
            [x for x, _ in points.values()],
            [y for _, y in points.values()],
            INK,
            symbol="diamond",
            size=11 if len(rows.labels) < 60 else 4,
            name="milestones",
            cliponaxis=False,
            customdata=[(name, text(name)) for name in points],
            hovertemplate="%{customdata[1]}: reached at %{x}<extra></extra>",
        )
    paths = []
    for (x0, y0), (x1, y1) in ((ends[a], starts[b]) for a, b in links if a in ends and b in starts):
        edge = 0.3 * ((y0 > y1) - (y0 < y1))
        if rows.by == "task":  # along the row, then across to the other's bar
            paths.append([(x0, y0), (x1, y0), (x1, y1 + edge)])
        elif (x0, y0) != (x1, y1):  # between the rows, since those are full
            paths.append([(x0, y0), (x0, y1 + 1.7 * edge), (x1, y1 + 1.7 * edge), (x1, y1 + edge / 2)])
    panel.arrows(paths, INK if len(paths) <= 20 else MUTED, "precedences", 1.5 if len(paths) <= 20 else 1)


class _Dated(NamedTuple):
    name: str
    release: float
    delivery: float


def _draw_dates(panel: Panel, result: Result, row: Mapping[str, int] | None) -> None:
    instance = result.instance
    finish = finish_times(instance, result.pieces)
    tasks = [_Dated(name, *dates) for name, dates in zip(instance.names, instance.dates, strict=True)]
    last = [task for task in tasks if finish[task.name] >= result.objective * (1 - 1e-7)]
    done = "delivered" if instance.has_deliveries else "done"
    key = "▶ release   " + "┄ delivery   " * instance.has_deliveries if row and len(row) <= _MOST_DATED_ROWS else ""
    names = ", ".join(text(task.name, 16) for task in last[:3]) + (
        f" and {len(last) - 3} more" if len(last) > 3 else ""
    )
    panel.note(
        f'{key}<span style="color:{RED}">★</span> {done} last: {names}',
        int(panel.has_title),
        1,
        inside="xy",
        xanchor="right" if panel.has_title else "left",
        yanchor="bottom",
        font={"size": 12},
    )
    if row is None or len(row) > _MOST_DATED_ROWS:
        return
    tasks, last = ([task for task in own if task.name in row] for own in (tasks, last))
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
        (done, tasks, [finish[task.name] for task in tasks], MUTED, "circle", 7),
        (f"{done} last", last, [finish[task.name] for task in last], RED, "star", 15),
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
