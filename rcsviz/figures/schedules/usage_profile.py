"""One resource's use over time."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.figures.base.canvas import Box, Panel
from rcsviz.figures.base.style import NEUTRAL, RED, shade, text
from rcsviz.figures.schedules.gantt_chart import piece_hover
from rcsviz.model import Piece, Result
from rcsviz.model.common import Supply
from rcsviz.model.numbers import show

_MOST_STACKED = 4_000  # boxes in one profile; beyond, only the total is drawn


def draw_profile(
    panel: Panel, result: Result, supply: Supply, highlight: str | None, colours: Mapping[str, int]
) -> None:
    users = [piece for piece in result.pieces if supply.held_by(piece.task, piece.machines)]
    blocks = _stacked(users, supply) if len(users) <= _MOST_STACKED else None
    highest = supply.capacity
    if blocks is not None:
        is_bare, boxes = panel.canvas.is_left_to_script(len(blocks)), []
        for piece, start, end, bottom, top in blocks:
            share = f"<br>uses {show(top - bottom)} of {text(supply.capacity_text)} {text(supply.name)}" * (not is_bare)
            words = ("", "") if is_bare else (text(piece.task, 16), piece_hover(piece, share))
            boxes.append(
                Box(
                    start,
                    end,
                    bottom,
                    top,
                    colours[piece.task],
                    *words,
                    piece.task,
                    highlight not in (None, piece.task),
                )
            )
            highest = max(highest, top)
        panel.boxes(boxes, "profile")
    else:
        highest = max(highest, _draw_total(panel, users, supply, 0 if highlight is None else NEUTRAL))
        if highlight is not None and highlight in colours:
            _draw_total(panel, [piece for piece in users if piece.task == highlight], supply, colours[highlight])
    panel.rule(y=supply.capacity, colour=RED, name="capacity")
    panel.y.update(range=[0, 1.06 * highest or 1], tickvals=[0, supply.capacity], showgrid=False, tickfont={"size": 12})


class _Block(NamedTuple):
    piece: Piece
    start: float
    end: float
    bottom: float
    top: float


def _stacked(pieces: Sequence[Piece], supply: Supply) -> list[_Block] | None:
    """A piece keeps its level until a newcomer finds no gap. Then as few as possible move down."""
    done: list[_Block] = []
    stack: list[_Block] = []  # from the bottom up
    for piece in sorted(pieces, key=lambda piece: (piece.start, -piece.end)):
        now, held = piece.start, supply.held_by(piece.task, piece.machines)
        done += [block for block in stack if block.end <= now * (1 + 1e-12)]
        stack = [block for block in stack if block.end > now * (1 + 1e-12)]
        first, last = _cheapest_gaps(stack, held, supply.capacity)
        level = stack[first - 1].top if first else 0.0
        for k in range(first, last):
            if (block := stack[k]).bottom != level:
                done += [block._replace(end=now)] * (block.start < now)
                stack[k] = _Block(block.piece, now, block.end, level, level + block.top - block.bottom)
            level = stack[k].top
        stack.insert(last, _Block(piece, now, piece.end, level, level + held))
        if len(done) + len(stack) * len(stack) // 100 > _MOST_STACKED:
            return None
    return done + stack


def _cheapest_gaps(stack: Sequence[_Block], needed: float, capacity: float) -> tuple[int, int]:
    """The shortest run of neighbouring gaps that adds up to enough; all of them if the resource is overloaded."""
    gaps = [
        b - a
        for a, b in zip([0.0, *(own.top for own in stack)], [*(own.bottom for own in stack), capacity], strict=True)
    ]
    best, first, total = (0, len(stack)), 0, 0.0
    for last, gap in enumerate(gaps):
        total += gap
        while first <= last and total >= needed - 1e-9 * capacity:
            best = (first, last) if last - first < best[1] - best[0] else best
            total, first = total - gaps[first], first + 1
    return best


def _draw_total(panel: Panel, pieces: Sequence[Piece], supply: Supply, colour: int) -> float:
    """Returns the peak."""
    held = np.array([supply.held_by(piece.task, piece.machines) for piece in pieces], dtype=float)
    times, place = np.unique([[piece.start for piece in pieces], [piece.end for piece in pieces]], return_inverse=True)
    total = np.cumsum(np.bincount(place.ravel(), np.concatenate([held, -held]), len(times)))
    if panel.canvas.is_left_to_script(len(times) - 1):
        steps = zip(times.tolist(), times[1:].tolist(), total.tolist(), strict=False)
        panel.boxes([Box(start, end, 0, used, colour, "", "") for start, end, used in steps], "profile")
        return float(total.max())
    panel.line(
        times,
        total,
        shade(colour),
        shape="hv",
        width=1,
        fill="tozeroy",
        name="profile",
        hovertemplate="%{y:.6~g} in use at %{x}<extra></extra>",
    )
    return float(total.max(initial=0))
