"""One resource's use over time."""

from collections.abc import Mapping, Sequence

import numpy as np

from rcsviz.figures.canvas import Box, Panel
from rcsviz.figures.gantt_chart import piece_hover
from rcsviz.figures.style import BLUE, MUTED, RED, shade, text
from rcsviz.model import Piece, Result
from rcsviz.model.common import Supply
from rcsviz.model.numbers import show
from rcsviz.model.result import stretches

_MOST_STACKED = 1_500  # boxes in one profile; beyond, only the total is drawn


def draw_profile(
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
                hover = piece_hover(piece, f"<br>uses {show(held)} of {text(supply.capacity_text)} {text(supply.name)}")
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
