"""Coloured rectangles with labels and hover texts, in few traces however many there are."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import FloatTable
from rcsviz.figures.base.panel import HOVER, Panel
from rcsviz.figures.base.style import DIMMED, LABEL, PALETTE, PAPER

MOST_BARS = 4_000  # beyond, outlines in a few traces paint several times faster
MOST_LABELS = 600
_SCALE = [[(place + end) / len(PALETTE), colour] for place, colour in enumerate(PALETTE) for end in (0, 1)]


class Box(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float
    shade: int
    label: str  # already passed through `text`, like `hover`
    hover: str
    key: str = ""  # what a click on it reports
    dimmed: bool = False


def draw_boxes(
    panel: Panel, boxes: Sequence[Box], name: str = "", *, outlined: bool = True, dimming: float = DIMMED
) -> None:
    if len(boxes) > MOST_BARS:
        _draw_polygons(panel, boxes, name)
        return
    has_room = len(boxes) <= MOST_LABELS
    for dimmed in (True, False):
        alike = [box for box in boxes if box.dimmed == dimmed]
        if not alike:
            continue
        left, right, bottom, top, shade = _columns(alike)
        panel.add(
            "bar",
            name=name,
            orientation="h",
            base=left,
            x=right - left,
            y=(bottom + top) / 2,
            width=np.abs(top - bottom),
            marker={
                "color": shade % len(PALETTE) + 0.5,
                "colorscale": _SCALE,
                "cmin": 0,
                "cmax": len(PALETTE),
                "line": {"color": PAPER, "width": 0.8 if has_room and outlined else 0},
            },
            opacity=dimming if dimmed else 1,
            text=[box.label for box in alike] if has_room else None,
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": LABEL, "size": 13},
            customdata=[(box.key, box.hover) for box in alike],
            hovertemplate=HOVER,
        )


def _columns(boxes: Sequence[Box]) -> FloatTable:
    """The four sides and the shade."""
    return np.array([box[:5] for box in boxes], dtype=float).T


def _draw_polygons(panel: Panel, boxes: Sequence[Box], name: str) -> None:
    left, right, bottom, top, shade = _columns(boxes)
    gap = np.full(len(boxes), np.nan)
    x = np.column_stack([left, right, right, left, gap])
    y = np.column_stack([bottom, bottom, top, top, gap])
    dimmed = np.array([box.dimmed for box in boxes])
    bright_outline = 4 if dimmed.any() else 1  # the task that is followed must not vanish
    for members, opacity, outline in ((dimmed, DIMMED, 1), (~dimmed, 1, bright_outline)):
        for number, colour in enumerate(PALETTE):
            alike = members & (shade % len(PALETTE) == number)
            if alike.any():
                panel.line(
                    x[alike].ravel(),
                    y[alike].ravel(),
                    colour,
                    width=outline,
                    fill="toself",
                    fillcolor=colour,
                    hoverinfo="skip",
                    opacity=opacity,
                )
    # A line of no width has hover points but, unlike markers, no element for each.
    panel.line(
        (left + right) / 2,
        (bottom + top) / 2,
        PAPER,
        width=0,
        name=name,
        customdata=np.array([(box.key, box.hover) for box in boxes], dtype=object),
        hovertemplate=HOVER,
    )
