"""One resource's use over time."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.analysis.clock import Clock
from rcsviz.figures.base.boxes import Box
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import NEUTRAL, RED, shade, text
from rcsviz.figures.schedules.gantt_chart import piece_hover
from rcsviz.figures.schedules.paint import Paint
from rcsviz.model import Piece, Result
from rcsviz.model.common import Supply
from rcsviz.model.numbers import show
from rcsviz.model.tolerances import ROUNDING

_MOST_STACKED = 4_000  # boxes in one profile; beyond, only the total is drawn
_UNSEEN = 1e-9  # of the capacity: a gap may be so much too narrow, since levels are sums of floats


class _Block(NamedTuple):
    """A piece, for as long as it keeps its level."""

    piece: Piece
    start: float
    end: float
    bottom: float
    top: float


def draw_profile(panel: Panel, result: Result, supply: Supply, paint: Paint) -> None:
    users = [piece for piece in result.pieces if supply.held_by(piece.task, piece.machines)]
    blocks = _stacked(users, supply)
    if blocks is not None:
        paint.boxes(panel, _boxes(blocks, supply, paint, Clock.of(result)), "profile", capacity=supply.capacity)
        peak = max((block.top for block in blocks), default=0)
    elif paint.followed is None:
        peak = _draw_total(panel, users, supply, paint, 0)
    else:
        peak = _draw_total(panel, users, supply, paint, NEUTRAL)
        if paint.followed in paint.shades:
            followed = [piece for piece in users if piece.task == paint.followed]
            _draw_total(panel, followed, supply, paint, paint.shades[paint.followed])
    highest = max(supply.capacity, peak)
    panel.rule(y=supply.capacity, colour=RED, name="capacity")
    panel.y.update(range=[0, 1.06 * highest or 1], tickvals=[0, supply.capacity], showgrid=False, tickfont={"size": 12})


def _boxes(blocks: Sequence[_Block], supply: Supply, paint: Paint, clock: Clock) -> list[Box]:
    has_words = not paint.leaves_to_browser(len(blocks))
    whole = f"{text(supply.capacity_text)} {text(supply.name)}"
    boxes = []
    for piece, start, end, bottom, top in blocks:
        label = hover = ""
        if has_words:
            label = text(piece.task, 16)
            hover = f"{piece_hover(piece, clock)}<br>uses {show(top - bottom)} of {whole}"
        dimmed = paint.followed not in (None, piece.task)
        boxes.append(Box(start, end, bottom, top, paint.shades[piece.task], label, hover, piece.task, dimmed))
    return boxes


def _stacked(pieces: Sequence[Piece], supply: Supply) -> list[_Block] | None:
    """A piece keeps its level until a newcomer finds no gap. Then as few as possible move down. None if too many."""
    if len(pieces) > _MOST_STACKED:
        return None
    done: list[_Block] = []
    stack: list[_Block] = []  # from the bottom up
    for piece in sorted(pieces, key=lambda piece: (piece.start, -piece.end)):
        now = piece.start
        just_after = now * (1 + ROUNDING)
        done += [block for block in stack if block.end <= just_after]
        stack = [block for block in stack if block.end > just_after]
        held = supply.held_by(piece.task, piece.machines)
        first, last = _cheapest_gaps(stack, held, supply.capacity)
        level = stack[first - 1].top if first else 0.0
        for place in range(first, last):
            block = stack[place]
            if block.bottom != level:
                if block.start < now:
                    done.append(block._replace(end=now))
                stack[place] = _Block(block.piece, now, block.end, level, level + block.top - block.bottom)
            level = stack[place].top
        stack.insert(last, _Block(piece, now, piece.end, level, level + held))
        if len(done) + len(stack) ** 2 // 100 > _MOST_STACKED:  # a tall stack takes quadratic time
            return None
    return done + stack


def _cheapest_gaps(stack: Sequence[_Block], needed: float, capacity: float) -> tuple[int, int]:
    """The shortest run of neighbouring gaps that adds up to enough; all of them if the resource is overloaded."""
    floors = [0.0, *(block.top for block in stack)]
    ceilings = [*(block.bottom for block in stack), capacity]
    gaps = [ceiling - floor for floor, ceiling in zip(floors, ceilings, strict=True)]
    best_first, best_last = 0, len(stack)
    first = 0
    room = 0.0
    for last, gap in enumerate(gaps):
        room += gap
        while first <= last and room >= needed - _UNSEEN * capacity:
            if last - first < best_last - best_first:
                best_first, best_last = first, last
            room -= gaps[first]
            first += 1
    return best_first, best_last


def _draw_total(panel: Panel, pieces: Sequence[Piece], supply: Supply, paint: Paint, total_shade: int) -> float:
    """Returns the peak."""
    held = np.array([supply.held_by(piece.task, piece.machines) for piece in pieces], dtype=float)
    events = [piece.start for piece in pieces] + [piece.end for piece in pieces]
    times, time_of_event = np.unique(events, return_inverse=True)
    total = np.cumsum(np.bincount(time_of_event, np.concatenate([held, -held]), len(times)))
    if paint.leaves_to_browser(len(times) - 1):
        steps = zip(times[:-1].tolist(), times[1:].tolist(), total[:-1].tolist(), strict=True)
        boxes = [Box(start, end, 0, used, total_shade, "", "") for start, end, used in steps]
        paint.boxes(panel, boxes, "profile", capacity=supply.capacity)
    else:
        panel.line(
            list(map(panel.scale.start, times)),
            total,
            shade(total_shade),
            shape="hv",
            width=1,
            fill="tozeroy",
            name="profile",
            hovertemplate="%{y:.6~g} in use<extra></extra>",
        )
    return float(total.max(initial=0))
