"""A figure under construction: panels, each with its own axes, and the marks that several figures share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go
from plotly.io.json import to_json_plotly

from rcsviz.figures.base.style import DIMMED, GRID, INK, LABEL, MUTED, PALETTE, PAPER, RED, text

Spec = dict[str, Any]
MOST_BARS = 4_000  # beyond, outlines in a few traces paint several times faster
MOST_LABELS = 600
_AXIS = {
    "gridcolor": GRID,
    "linecolor": MUTED,
    "zeroline": False,
    "automargin": True,
    "title": {"standoff": 6, "font": {"size": 14}},
}
_AXIS_DEFAULTS = {"xaxis": _AXIS, "yaxis": _AXIS}
_SCALE = [[(k + end) / len(PALETTE), colour] for k, colour in enumerate(PALETTE) for end in (0, 1)]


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


class Canvas:
    def __init__(self, height: int, **layout: Any) -> None:
        self.data: list[Spec] = []
        self.layout: Spec = {
            "height": height,
            "template": {
                "layout": {
                    **_AXIS_DEFAULTS,
                    "hoverlabel": {"bgcolor": PAPER, "bordercolor": MUTED, "font": {"color": INK}},
                }
            },
            "font": {"color": INK, "size": 14, "family": '"Source Sans", "Source Sans 3", system-ui, sans-serif'},
            "paper_bgcolor": PAPER,
            "plot_bgcolor": PAPER,
            "margin": {"l": 12, "r": 12, "t": 32, "b": 12},
            "showlegend": False,
            "legend": {"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "bgcolor": "rgba(0,0,0,0)"},
            "barmode": "overlay",
            "hovermode": "closest",
            "uniformtext": {"minsize": 10, "mode": "hide"},
            "shapes": [],
            "annotations": [],
            **layout,
        }
        self._panels = 0
        self.script: Spec | None = None
        """For web/timeline.js. Where it is set, many boxes go into it, and the browser draws what can be seen."""

    def is_left_to_script(self, boxes: int) -> bool:
        return self.script is not None and boxes > MOST_LABELS

    def panel(self, x: Sequence[float] = (0, 1), y: Sequence[float] = (0, 1), title: str = "") -> "Panel":
        self._panels += 1
        number = str(self._panels) if self._panels > 1 else ""
        self.layout[f"xaxis{number}"] = {"domain": list(x), "anchor": f"y{number}"}
        self.layout[f"yaxis{number}"] = {"domain": list(y), "anchor": f"x{number}"}
        panel = Panel(self, number, bool(title))
        if title:
            panel.note(f"<b>{title}</b>", 0, 1, inside="xy", xanchor="left", yanchor="bottom")
        return panel

    def stack(self, heights: Sequence[int], gap: int, titles: Sequence[str] = ()) -> list["Panel"]:
        """Panels from top to bottom on one x axis, which the last one shows. Sets the figure's height."""
        total = sum(heights) + gap * (len(heights) - 1)
        self.layout["height"] = total + 80
        panels, top = [], total
        for height, title in zip(heights, titles or [""] * len(heights), strict=True):
            panels.append(self.panel(y=(max(0, top - height) / total, top / total), title=title))
            top -= height + gap
        for panel in panels[:-1]:
            panel.x.update(matches=f"x{panels[-1].number}", showticklabels=False)
        return panels

    def to_json(self) -> str:
        """Without building a Figure, whose validation takes ten times as long: for plots that are live."""
        return str(
            to_json_plotly(
                {"data": self.data, "layout": self.layout} | ({"script": self.script} if self.script else {})
            )
        )

    def figure(self) -> go.Figure:
        return go.Figure({"data": self.data, "layout": self.layout})


@dataclass(frozen=True)
class Panel:
    canvas: Canvas
    number: str
    has_title: bool = False

    @property
    def x(self) -> Spec:
        axis: Spec = self.canvas.layout[f"xaxis{self.number}"]
        return axis

    @property
    def y(self) -> Spec:
        axis: Spec = self.canvas.layout[f"yaxis{self.number}"]
        return axis

    def titles(self, x: str = "", y: str = "") -> None:
        self.x["title"], self.y["title"] = ({"text": title, "standoff": 6} for title in (x, y))

    def add(self, kind: str, **trace: Any) -> None:
        self.canvas.data.append(
            {"type": kind, "xaxis": f"x{self.number}", "yaxis": f"y{self.number}", "showlegend": False, **trace}
        )

    def line(
        self,
        x: Any,
        y: Any,
        colour: str,
        *,
        dash: str = "solid",
        shape: str = "linear",
        width: float = 2.5,
        **trace: Any,
    ) -> None:
        style = {"color": colour, "dash": dash, "shape": shape, "width": width}
        self.add("scatter", **{"x": x, "y": y, "mode": "lines", "line": style, **trace})

    def dots(self, x: Any, y: Any, colour: Any, *, symbol: Any = "circle", size: Any = 11, **trace: Any) -> None:
        self.add(
            "scatter",
            **{"x": x, "y": y, "mode": "markers", "marker": {"color": colour, "symbol": symbol, "size": size}, **trace},
        )

    def arrows(
        self, paths: Sequence[Sequence[tuple[float, float]]], colour: str, name: str, width: float = 1.3
    ) -> None:
        """Each path gets a head at its last point."""
        if not paths:
            return
        x, y = ([value for path in paths for value in (*(point[k] for point in path), None)] for k in (0, 1))
        style: Spec = {"width": width, "hoverinfo": "skip", "name": name}
        if len(paths) <= MOST_LABELS:
            sizes = [size for path in paths for size in (*[0] * (len(path) - 1), 5 + 3 * width, 0)]
            head = {"symbol": "arrow", "angleref": "previous", "size": sizes, "opacity": 1, "line": {"width": 0}}
            style |= {"mode": "lines+markers", "marker": head}
        self.line(x, y, colour, **style)

    def bars(self, x: Any, y: Any, colour: Any, **trace: Any) -> None:
        self.add("bar", x=x, y=y, marker={"color": colour}, **trace)

    def _refs(self, inside: str) -> Spec:
        """Along the axes named in `inside`, positions run from 0 to 1 across the panel."""
        return {f"{axis}ref": f"{axis}{self.number}" + (" domain" if axis in inside else "") for axis in "xy"}

    def note(self, words: str, x: float, y: float, *, inside: str = "", **style: Any) -> None:
        self.canvas.layout["annotations"].append(
            {"text": words, "x": x, "y": y, "showarrow": False, **self._refs(inside), **style}
        )

    def rule(
        self, *, x: float | None = None, y: float | None = None, colour: str = INK, dash: str = "dash", name: str = ""
    ) -> None:
        """A vertical line at x, or a horizontal one at y."""
        ends = {"x0": x, "x1": x, "y0": 0, "y1": 1} if y is None else {"x0": 0, "x1": 1, "y0": y, "y1": y}
        style = {"color": colour, "dash": dash, "width": 1.5}
        self.canvas.layout["shapes"].append(
            {"type": "line", "name": name, "line": style, **ends, **self._refs("y" if y is None else "x")}
        )

    def frame(self, left: float, right: float, bottom: float, top: float, *, inside: str, name: str) -> None:
        corners = {"x0": left, "x1": right, "y0": bottom, "y1": top}
        style = {"line": {"color": RED, "width": 2}, "fillcolor": "rgba(224,72,77,0.22)"}
        self.canvas.layout["shapes"].append({"type": "rect", "name": name, **style, **corners, **self._refs(inside)})

    def rows(self, labels: Sequence[str], room: int = 40) -> None:
        """Label the y axis with rows from the top down, leaving some out if there are more than `room`."""
        step = -(-len(labels) // max(room, 1)) or 1
        self.y.update(
            range=[max(len(labels), 1) - 0.4, -0.6],
            tickvals=list(range(0, len(labels), step)),
            ticktext=[text(label, 24) for label in labels[::step]],
            showgrid=False,
            ticklabelstandoff=4,
            tickfont={"size": 13 if len(labels) <= 0.8 * room else 11},
        )

    def columns(self, labels: Sequence[str], room: int = 30) -> None:
        step = -(-len(labels) // room) or 1
        self.x.update(
            tickvals=list(range(0, len(labels), step)),
            ticktext=[text(label, 12) for label in labels[::step]],
            showgrid=False,
        )

    def boxes(self, boxes: Sequence[Box], name: str = "") -> None:
        if self.canvas.is_left_to_script(len(boxes)):
            self._layer(boxes, name)
            return
        if len(boxes) > MOST_BARS:
            self._outlines(boxes, name)
            return
        for dimmed in (True, False):
            if own := [box for box in boxes if box.dimmed == dimmed]:
                left, right, bottom, top, shade = np.array([box[:5] for box in own], dtype=float).T
                self.add(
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
                        "line": {"color": PAPER, "width": 0.8 if len(boxes) <= MOST_LABELS and name != "joins" else 0},
                    },
                    opacity=DIMMED if dimmed else 1,
                    text=[box.label for box in own] if len(boxes) <= MOST_LABELS else None,
                    textposition="inside",
                    insidetextanchor="middle",
                    textangle=0,
                    textfont={"color": LABEL, "size": 13},
                    customdata=[(box.key, box.hover) for box in own],
                    hovertemplate="%{customdata[1]}<extra></extra>",
                )

    def _layer(self, boxes: Sequence[Box], name: str) -> None:
        assert self.canvas.script is not None
        number = {key: k for k, key in enumerate(self.canvas.script["names"])}
        columns: Spec = dict(zip(Box._fields[:5], zip(*boxes, strict=True), strict=False))
        columns |= {"task": [number.get(box.key, -1) for box in boxes], "dimmed": [int(box.dimmed) for box in boxes]}
        self.canvas.script["layers"].append({"name": name, "panel": self.number, **columns})

    def _outlines(self, boxes: Sequence[Box], name: str) -> None:
        left, right, bottom, top, shade = np.array([box[:5] for box in boxes], dtype=float).T
        gap, dimmed = np.full(len(boxes), np.nan), np.array([box.dimmed for box in boxes])
        xs, ys = np.column_stack([left, right, right, left, gap]), np.column_stack([bottom, bottom, top, top, gap])
        for faint in (True, False):
            for number, colour in enumerate(PALETTE):
                if (own := (shade % len(PALETTE) == number) & (dimmed == faint)).any():
                    self.line(
                        xs[own].ravel(),
                        ys[own].ravel(),
                        colour,
                        width=1 if faint or not dimmed.any() else 4,
                        fill="toself",
                        fillcolor=colour,
                        hoverinfo="skip",
                        opacity=DIMMED if faint else 1,
                    )
        # A line of no width has hover points but, unlike markers, no element for each.
        self.line(
            (left + right) / 2,
            (bottom + top) / 2,
            PAPER,
            width=0,
            name=name,
            customdata=np.array([(box.key, box.hover) for box in boxes], dtype=object),
            hovertemplate="%{customdata[1]}<extra></extra>",
        )

    def plain(self) -> None:
        """No axes, and equal scales: for drawings."""
        self.x.update(visible=False)
        self.y.update(visible=False, scaleanchor=f"x{self.number}")
