"""One pair of axes in a figure, and the simple marks that go into it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from rcsviz.figures.base.scale import Scale
from rcsviz.figures.base.style import INK, text

Spec = dict[str, Any]
Point = tuple[float, float]

ROW_PIXELS = 13  # the least for a row's name
HOVER = "%{customdata[1]}<extra></extra>"
"""For marks whose `customdata` is a pair: what a click reports, and the hover text."""
_MOST_ARROWHEADS = 600


def strokes(paths: Iterable[Iterable[Point]]) -> tuple[list[float | None], list[float | None]]:
    """The x and y of one line that lifts the pen after each path."""
    points = [point for path in paths for point in (*path, (None, None))]
    return [x for x, _ in points], [y for _, y in points]


@dataclass(frozen=True)
class Panel:
    data: list[Spec]  # the whole figure's, like `layout`
    layout: Spec
    number: str  # as Plotly counts axes: "", "2", "3"
    has_title: bool = False
    scale: Scale = field(default_factory=Scale)  # of a time axis

    @property
    def x(self) -> Spec:
        axis: Spec = self.layout[f"xaxis{self.number}"]
        return axis

    @property
    def y(self) -> Spec:
        axis: Spec = self.layout[f"yaxis{self.number}"]
        return axis

    def titles(self, x: str = "", y: str = "") -> None:
        self.x["title"] = {"text": x, "standoff": 6}
        self.y["title"] = {"text": y, "standoff": 6}

    def rows(self, labels: Sequence[str], room: int = 40) -> None:
        """Label the y axis with rows from the top down, leaving some out if there are more than `room`."""
        self.y.update(
            _ticks(labels, room, letters=24),
            range=[max(len(labels), 1) - 0.4, -0.6],
            ticklabelstandoff=4,
            tickfont={"size": 13 if len(labels) <= 0.8 * room else 11},
        )

    def columns(self, labels: Sequence[str], room: int = 30) -> None:
        self.x.update(_ticks(labels, room, letters=12))

    def plain(self) -> None:
        """No axes, and equal scales: for drawings."""
        self.x.update(visible=False)
        self.y.update(visible=False, scaleanchor=f"x{self.number}")

    def add(self, kind: str, **trace: Any) -> None:
        axes = {"xaxis": f"x{self.number}", "yaxis": f"y{self.number}"}
        self.data.append({"type": kind, **axes, "showlegend": False, **trace})

    def line(
        self,
        x: Any,
        y: Any,
        colour: str,
        *,
        dash: str = "solid",
        shape: str = "linear",
        width: float = 2.5,
        mode: str = "lines",
        **trace: Any,
    ) -> None:
        style = {"color": colour, "dash": dash, "shape": shape, "width": width}
        self.add("scatter", x=x, y=y, mode=mode, line=style, **trace)

    def dots(
        self,
        x: Any,
        y: Any,
        colour: Any,
        *,
        symbol: Any = "circle",
        size: Any = 11,
        mode: str = "markers",
        **trace: Any,
    ) -> None:
        self.add("scatter", x=x, y=y, mode=mode, marker={"color": colour, "symbol": symbol, "size": size}, **trace)

    def bars(self, x: Any, y: Any, colour: Any, **trace: Any) -> None:
        self.add("bar", x=x, y=y, marker={"color": colour}, **trace)

    def arrows(self, paths: Sequence[Sequence[Point]], colour: str, name: str, width: float = 1.3) -> None:
        """Each path gets a head at its last point."""
        if not paths:
            return
        style: Spec = {"width": width, "hoverinfo": "skip", "name": name}
        if len(paths) <= _MOST_ARROWHEADS:
            sizes: list[float] = []
            for path in paths:
                sizes += [0] * (len(path) - 1)
                sizes += [5 + 3 * width, 0]  # the head, and the gap after it
            style["mode"] = "lines+markers"
            style["marker"] = {
                "symbol": "arrow",
                "angleref": "previous",
                "size": sizes,
                "opacity": 1,
                "line": {"width": 0},
            }
        self.line(*strokes(paths), colour, **style)

    def note(self, words: str, x: float, y: float, *, inside: str = "", **style: Any) -> None:
        """Along the axes named in `inside`, positions run from 0 to 1 across the panel."""
        self.layout["annotations"].append(
            {"text": words, "x": x, "y": y, "showarrow": False, **self._references(inside), **style}
        )

    def shape(self, kind: str, x: Sequence[float], y: Sequence[float], *, inside: str = "", **style: Any) -> None:
        """A "line" or "rect" between two values on each axis. `inside` is as for a note."""
        corners = {"x0": x[0], "x1": x[1], "y0": y[0], "y1": y[1]}
        self.layout["shapes"].append({"type": kind, **corners, **self._references(inside), **style})

    def area(self, path: str, colour: str, opacity: float, name: str = "") -> None:
        """`path` is SVG's, with heights from 0 to 1 across the panel."""
        style = {"fillcolor": colour, "opacity": opacity, "layer": "below", "line": {"width": 0}, "name": name}
        self.layout["shapes"].append({"type": "path", "path": path, **self._references("y"), **style})

    def rule(
        self, *, x: float | None = None, y: float | None = None, colour: str = INK, dash: str = "dash", name: str = ""
    ) -> None:
        """A vertical line at x, or a horizontal one at y."""
        pen = {"color": colour, "dash": dash, "width": 1.5}
        if x is not None:
            self.shape("line", (self.scale.end(x), self.scale.end(x)), (0, 1), inside="y", line=pen, name=name)
        if y is not None:
            self.shape("line", (0, 1), (y, y), inside="x", line=pen, name=name)

    def _references(self, inside: str) -> Spec:
        references = {"xref": f"x{self.number}", "yref": f"y{self.number}"}
        for axis in inside:
            references[f"{axis}ref"] += " domain"
        return references


def _ticks(labels: Sequence[str], room: int, letters: int) -> Spec:
    step = max(1, math.ceil(len(labels) / max(room, 1)))
    return {
        "tickvals": list(range(0, len(labels), step)),
        "ticktext": [text(label, letters) for label in labels[::step]],
        "showgrid": False,
    }
