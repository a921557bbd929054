"""A graph's edges, disks and vertices in one panel."""

import math
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from rcsviz.compiled.arrays import Floats, FloatTable, IntTable
from rcsviz.figures.base.panel import HOVER, Panel, Spec
from rcsviz.figures.base.style import FAINT, INK, LABEL, MUTED, NEUTRAL, shade, text
from rcsviz.figures.graphs.layout import apart, mark_radius, positions
from rcsviz.model import ColoringInstance
from rcsviz.model.numbers import show

MOST_DETAILED = 200  # vertices; beyond, they are plain dots
_MOST_EDGES = 15_000
_MOST_DISKS = 3_000
_FEWEST_TO_STRETCH = 16
_MOST_STRETCH = 2.6
_EMPTY_CORNERS = ((0, 0), (6, 4))
LEAST_PIXELS_FOR_A_NAME = 11


def arcs(
    centres: FloatTable, radii: Floats | float, angles: FloatTable | Floats, *, wedge: bool = False
) -> tuple[Floats, Floats]:
    """Closed outlines for one filled trace. Angles run clockwise from the top."""
    reach = np.reshape(radii, (-1, 1))
    outlines = []
    for axis, along in enumerate((np.sin(angles), np.cos(angles))):
        centre = centres[:, axis : axis + 1]
        rim = centre + reach * along
        outline = [centre, rim, centre] if wedge else [rim]
        pen_up = np.full_like(centre, np.nan)
        outlines.append(np.hstack([*outline, pen_up]).ravel())
    return outlines[0], outlines[1]


def marks(graph: ColoringInstance, aspect: float | None) -> tuple[FloatTable, float]:
    """The vertices' centres and their radius. With an `aspect`, a large drawing is stretched, and marks move apart."""
    points = positions(graph)
    if aspect and not graph.is_disk_graph and len(points) >= _FEWEST_TO_STRETCH:
        width, height = np.ptp(points, axis=0)
        stretch = np.clip(aspect * height / (width or 1), 1, _MOST_STRETCH)
        points = points * (stretch, 1)
    radius = mark_radius(points)
    if graph.is_disk_graph:
        radius = max(radius, 0.5 * float(np.median([vertex.radius or 0 for vertex in graph.vertices])))
    if aspect and len(points) <= MOST_DETAILED:
        points = apart(points, 2.1 * radius)
    return points, radius


class GraphDrawing:
    def __init__(self, panel: Panel, graph: ColoringInstance, aspect: float | None = None) -> None:
        """With the panel's `aspect`, the drawing fills it."""
        self.panel = panel
        self.graph = graph
        self._disk_centres = positions(graph)
        self.points, self.radius = marks(graph, aspect)
        self.detailed = len(self.points) <= MOST_DETAILED
        self.disks = np.array([vertex.radius or 0 for vertex in graph.vertices], dtype=float)
        panel.plain()
        reach = np.maximum(self.disks, self.radius)[:, None] + 0.2 * self.radius
        corners = np.vstack([self.points - reach, self.points + reach]) if graph.names else np.array(_EMPTY_CORNERS)
        panel.x["range"], panel.y["range"] = np.column_stack([corners.min(axis=0), corners.max(axis=0)]).tolist()
        self.span = float((np.ptp(corners, axis=0) / (aspect or 1.3, 1)).max())

    @cached_property
    def _number_of(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.graph.names)}

    def numbers(self, names: Iterable[str]) -> list[int]:
        return sorted(self._number_of[name] for name in names)

    def edges(self, strong: Collection[int] = ()) -> None:
        """The disks, if any, and the edges. Those among the vertices `strong` stand out."""
        pairs = self.graph.pairs
        if self.graph.is_disk_graph and len(self.disks) <= _MOST_DISKS:
            self.circles(np.arange(len(self.disks)), self.disks, FAINT, MUTED, points=self._disk_centres, name="disks")
        if len(pairs) > _MOST_EDGES:
            remark = f"{_MOST_EDGES:,} of {len(pairs):,} edges are drawn"
            self.panel.note(remark, 0, 0, inside="xy", xanchor="left", font={"size": 12})
            pairs = pairs[np.random.default_rng(0).choice(len(pairs), _MOST_EDGES, replace=False)]
        crowding = math.sqrt(max(len(pairs), 1) / 60)
        is_strong = np.isin(pairs, list(strong)).all(axis=1)
        self._lines(pairs[~is_strong], MUTED, min(2, max(0.7, 2 / crowding)), min(1, 0.3 + 1 / crowding))
        self._lines(pairs[is_strong], INK, 3, 1)

    def _lines(self, pairs: IntTable, colour: str, width: float, opacity: float) -> None:
        if len(pairs):
            pen_up = np.full((len(pairs), 1, 2), np.nan)
            ends = np.concatenate([self.points[pairs], pen_up], axis=1)
            x, y = ends[..., 0].ravel(), ends[..., 1].ravel()
            self.panel.line(x, y, colour, width=width, opacity=opacity, hoverinfo="skip", name="edges")

    def circles(
        self,
        vertices: Sequence[int] | np.ndarray,
        radii: Floats | float,
        fill: str,
        outline: str,
        width: float = 1,
        points: FloatTable | None = None,
        **trace: Any,
    ) -> None:
        if not len(vertices):
            return
        centres = self.points if points is None else points
        corners = 41 if len(vertices) < 200 else 17
        x, y = arcs(centres[np.array(vertices)], radii, np.linspace(0, math.tau, corners))
        self.panel.line(x, y, outline, width=width, fill="toself", fillcolor=fill, hoverinfo="skip", **trace)

    def vertices(self, lit: Collection[int] | None = None) -> None:
        """Neutral discs, since colours would pass for a colouring."""
        everyone = range(len(self.points))
        bright = list(lit or ())
        if self.detailed:
            plain = [vertex for vertex in everyone if vertex not in bright]
            self.circles(plain, 0.8 * self.radius, shade(NEUTRAL), MUTED)
            self.circles(bright, 0.8 * self.radius, shade(0), INK, 2)
        else:
            self.dots(everyone, MUTED)
        self.labels(LABEL, 0.8)

    def dots(self, vertices: Sequence[int] | np.ndarray, colour: str, opacity: float = 1) -> None:
        x, y = self.points[np.array(vertices, dtype=int)].T
        size = max(3, min(9, 260 / math.sqrt(len(self.points))))
        self.panel.dots(x, y, colour, size=size, opacity=opacity, hoverinfo="skip")

    def pixels(self, share: float) -> float:
        """About how wide this share of a vertex is on the screen."""
        return float(2 * share * self.radius / self.span * (self.panel.layout["height"] - 50))

    def labels(self, colour: str, share: float, details: Sequence[str] | None = None, prefix: str = "") -> None:
        """Names, where there is room, and each vertex's hover text and click."""
        names = self.graph.names
        room = self.pixels(share)
        hovers = [f"<b>{text(vertex.name)}</b>, weight {show(vertex.weight)}" for vertex in self.graph.vertices]
        if details:
            hovers = [hover + detail for hover, detail in zip(hovers, details, strict=True)]
        style: Spec = {"mode": "markers", "text": None}
        if not self.detailed:
            style["mode"] = "lines"  # of no width: hover points without an element for each
        elif room >= LEAST_PIXELS_FOR_A_NAME:
            style.update(mode="markers+text", text=[text(name, 14) for name in names])
        if all(len(name) <= 3 for name in names):
            target = room
            style.update(textposition="middle center", textfont={"color": colour, "size": min(17, max(9, room * 0.6))})
        else:
            target = room / share
            style.update(textposition="bottom center", textfont={"color": INK, "size": 12})
        self.panel.add(
            "scatter",
            name="vertices",
            x=self.points[:, 0],
            y=self.points[:, 1],
            line={"width": 0},
            marker={"size": max(target, 6), "opacity": 0},
            cliponaxis=False,
            customdata=[(prefix + name, hover) for name, hover in zip(names, hovers, strict=True)],
            hovertemplate=HOVER,
            **style,
        )
