"""What a change did to a schedule, in one chart: what stayed is quiet, and what moved stands out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from rcsviz.analysis.clock import Clock, last_end
from rcsviz.figures.base.boxes import Box
from rcsviz.figures.base.canvas import Canvas, Script
from rcsviz.figures.base.panel import Panel, Spec, strokes
from rcsviz.figures.base.style import MUTED, aside, shade, shades, text
from rcsviz.figures.schedules.bands import Band, profile_bands, timeline
from rcsviz.figures.schedules.gantt_chart import piece_hover
from rcsviz.figures.schedules.gantt_rows import Rows, by_start, machine_rows, named_machines, task_rows
from rcsviz.figures.schedules.paint import Layers, Paint
from rcsviz.figures.schedules.scene import Scene, View, shown_uses
from rcsviz.figures.schedules.script import add_detail, script_for
from rcsviz.formats.saved.spreadsheets import machine_blocks
from rcsviz.model import Piece, Result
from rcsviz.model.tolerances import SHORTEST_SHARE
from rcsviz.schedule.overlap import ByTask, by_task, twin_of

END, CAPACITY = "\0end:", "\0capacity:"
"""Before a task's or a resource's name, what a drag reports."""
_MOST_ROWS = 16
_MOST_MACHINES = 64
_GANTT, _PROFILE = 212, 46  # pixels
_HALF = 0.4  # of a row
_QUIET = 0.4


def difference(base: Result, variant: Result, previous: Result, focus: str | None = None) -> Canvas:
    """Its pieces glide from where `previous` had them. The task in `focus` has a row even among many."""
    before, after = by_task(base.pieces), by_task(variant.pieces)
    noise = SHORTEST_SHARE * base.objective
    arrived = [part for piece in variant.pieces for part in _outside(piece, before, noise)]
    left = [part for piece in base.pieces for part in _outside(piece, after, noise)]
    names = _shown_tasks(base, variant, [*arrived, *left], focus)
    layers = Layers(variant.instance.names)
    paint = Paint(
        shades(base.instance, variant.instance), layers=layers, sums_up=len(variant.instance.names) > _MOST_ROWS
    )
    rows = _rows(variant, variant.pieces, names)
    uses = shown_uses(variant, View("task" if names else "machine"), 2)
    scene = Scene(variant, rows, paint, [], sorted(uses, key=lambda use: use.supply.name), 0.0)

    def draw(panel: Panel) -> None:
        quiet = _boxes(variant, variant.pieces, names, paint, dimmed=bool(arrived or left))
        replace(paint, sums_up=False, layers=None, dimming=_QUIET).boxes(panel, quiet, "stayed")
        moved = [box._replace(label="") for box in _boxes(variant, arrived, names, paint)]
        replace(paint, sums_up=False, layers=None).boxes(panel, moved, "moved")
        _outline(panel, _boxes(base, left, names, paint))
        panel.rows(rows.labels, _MOST_ROWS)
        panel.rule(x=last_end(base), colour=MUTED, dash="dot", name="before")
        panel.rule(x=last_end(variant), dash="solid", name="now")

    height = _GANTT + (2 - len(scene.uses)) * _PROFILE
    bands = [
        Band(_title(variant, names, is_changed=bool(arrived or left)), height, draw),
        *profile_bands(scene, _PROFILE),
    ]
    canvas = timeline(bands, [base, variant])
    script = script_for(canvas, scene)
    add_detail(script, layers)
    _add_motion(script, canvas, scene, previous, names)
    return canvas


def _outside(piece: Piece, others: ByTask, noise: float) -> Iterator[Piece]:
    """The parts of it in which its task does not run in the other schedule, on the same machines."""
    alike = [other for other in others[piece.task] if other.machines == piece.machines]
    edges = [piece.start, *(time for other in alike for time in (other.start, other.end)), piece.end]
    for start, end in list(pairwise(edges))[::2]:
        if min(end, piece.end) - max(start, piece.start) > noise:
            yield piece._replace(start=max(start, piece.start), end=min(end, piece.end))


def _shown_tasks(base: Result, variant: Result, moved: Sequence[Piece], focus: str | None) -> list[str] | None:
    """Those with a row, in their earlier order. None where the rows are machines."""
    instance = variant.instance
    is_shop = bool(named_machines(instance)) and not any(supply.is_person for supply in instance.supplies)
    if (instance.has_widths and (instance.lanes or 0) <= _MOST_MACHINES) or is_shop:
        return None
    distance = dict.fromkeys(base.instance.names, 0.0)
    for piece in moved:
        distance[piece.task] = distance.get(piece.task, 0.0) + piece.end - piece.start
    chosen = set(sorted(distance, key=lambda name: (name != focus, -distance[name]))[:_MOST_ROWS])
    return [name for name in dict.fromkeys([*by_start(base), *instance.names]) if name in chosen]


def _rows(result: Result, pieces: Sequence[Piece], names: Sequence[str] | None) -> Rows:
    some = replace(result, pieces=tuple(pieces))
    return machine_rows(some) if names is None else task_rows(some, names)


def _boxes(
    result: Result, pieces: Sequence[Piece], names: Sequence[str] | None, paint: Paint, *, dimmed: bool = False
) -> list[Box]:
    clock = Clock.of(result)
    boxes = []
    for piece, held in zip(pieces, _rows(result, pieces, names).of_piece, strict=True):
        words = "" if names else text(piece.task, 20), piece_hover(piece, clock) if held else ""
        for block in machine_blocks(held):
            sides = piece.start, piece.end, block[0] - _HALF, block[-1] + _HALF
            boxes.append(Box(*sides, paint.shades[piece.task], *words, piece.task, dimmed))
    return boxes


def _outline(panel: Panel, boxes: Sequence[Box]) -> None:
    frames = []
    for box in boxes:
        left, right = panel.scale.span(box.left, box.right)
        frames.append([(left, box.bottom), (right, box.bottom), (right, box.top), (left, box.top), (left, box.bottom)])
    panel.line(*strokes(frames), MUTED, width=1.2, dash="dot", hoverinfo="skip", name="left")


def _title(variant: Result, names: Sequence[str] | None, *, is_changed: bool) -> str:
    title = "Your schedule" if not is_changed else "What changed"
    words = (
        "full colour: here now.  Dotted: was here.  Pale: stayed." if is_changed else "drag a task's end or a capacity"
    )
    if names and len(names) < len(variant.instance.names):
        words += (
            f"  Of {len(variant.instance.names):,} tasks, {'those that moved most' if is_changed else 'the first'}."
        )
    return title + aside(words)


def _add_motion(script: Script, canvas: Canvas, scene: Scene, previous: Result, names: Sequence[str] | None) -> None:
    """What glides, and what can be dragged. See glide.js and handles.js."""
    variant, scale = scene.result, canvas.scale
    earlier = by_task(previous.pieces)
    glides, ends = [], {}
    for piece, held in zip(variant.pieces, scene.rows.of_piece, strict=True):
        if not held:
            continue
        levels = min(held) - _HALF, max(held) + _HALF
        ends[piece.task] = {"key": END + piece.task, "time": scale.end(piece.end), "levels": levels, "name": piece.task}
        origin = twin_of(piece, earlier) or min(
            earlier[piece.task], key=lambda old: abs(old.start - piece.start), default=piece
        )
        if origin[1:3] != piece[1:3]:
            spans = {"from": scale.span(origin.start, origin.end), "to": scale.span(piece.start, piece.end)}
            glides.append({**spans, "levels": levels, "colour": shade(scene.paint.shades[piece.task])})
    lines: list[Spec] = []
    for (supply, _), panel in zip(scene.uses, canvas.panels[1:], strict=True):
        panel.y["range"] = [0, 1.3 * supply.capacity or 1]
        lines.append(
            {"key": CAPACITY + supply.name, "panel": panel.number, "level": supply.capacity, "name": supply.name}
        )
    script.add("glide", boxes=glides[:200])
    script.add("handles", ends=list(ends.values())[:200], capacities=lines)
