"""A graph's edges, disks and vertices in one panel."""

import math
from collections.abc import Collection, Sequence

import numpy as np

from rcsviz.compiled.arrays import Floats, FloatTable
from rcsviz.figures.base.canvas import Panel
from rcsviz.figures.base.style import FAINT, INK, LABEL, MUTED, NEUTRAL, shade, text
from rcsviz.figures.graphs.layout import apart, mark_radius, positions
from rcsviz.model import ColoringInstance
from rcsviz.model.numbers import show

MOST_DETAILED = 200  # vertices; beyond, they are plain dots
_MOST_EDGES = 15_000
_MOST_DISKS = 3_000
_FEWEST_TO_STRETCH, _MOST_STRETCH = 16, 2.6


def arcs(
    centres: FloatTable, radii: Floats | float, angles: FloatTable | Floats, *, wedge: bool = False
) -> tuple[Floats, Floats]:
    """Closed outlines for one filled trace. Angles run clockwise from the top."""
    reach = np.reshape(radii, (-1, 1))
    outlines = []
    for axis, along in enumerate((np.sin(angles), np.cos(angles))):
        centre = centres[:, axis : axis + 1]
        rim = centre + reach * along
        outlines.append(np.hstack([*([centre, rim, centre] if wedge else [rim]), np.full_like(centre, np.nan)]).ravel())
    return outlines[0], outlines[1]


class GraphDrawing:
    def __init__(self, panel: Panel, graph: ColoringInstance, aspect: float | None = None) -> None:
        """With the panel's `aspect`, a large drawing is stretched to fill it, and marks move apart."""
        self.panel, self.graph = panel, graph
        self.points = self._centres = positions(graph)
        if aspect and not graph.is_disk_graph and len(self.points) >= _FEWEST_TO_STRETCH:
            width, height = np.ptp(self.points, axis=0)
            self.points = self.points * (min(max(aspect * height / (width or 1), 1), _MOST_STRETCH), 1)
        self.radius = mark_radius(self.points)
        self.detailed = len(self.points) <= MOST_DETAILED
        self.disks = np.array([vertex.radius or 0 for vertex in graph.vertices], dtype=float)
        if graph.is_disk_graph and self.disks.any():
            self.radius = max(self.radius, 0.5 * float(np.median(self.disks)))
        if aspect and self.detailed:
            self.points = apart(self.points, 2.1 * self.radius)
        panel.plain()
        reach = np.maximum(self.disks, self.radius)[:, None] + 0.2 * self.radius
        corners = (
            np.vstack([self.points - reach, self.points + reach]) if len(self.points) else np.array([[0, 0], [6, 4]])
        )
        panel.x["range"], panel.y["range"] = np.column_stack([corners.min(axis=0), corners.max(axis=0)]).tolist()
        self.span = float((np.ptp(corners, axis=0) / (aspect or 1.3, 1)).max())

    def edges(self, strong: Collection[int] = ()) -> None:
        """The disks, if any, and the edges. Those among the vertices `strong` stand out."""
        pairs = self.graph.pairs
        if self.graph.is_disk_graph and len(self.disks) <= _MOST_DISKS:
            self.circles(np.arange(len(self.disks)), self.disks, FAINT, MUTED, points=self._centres, name="disks")
        if len(pairs) > _MOST_EDGES:
            self.panel.note(
                f"{_MOST_EDGES:,} of {len(pairs):,} edges are drawn",
                0,
                0,
                inside="xy",
                xanchor="left",
                font={"size": 12},
            )
            pairs = pairs[np.random.default_rng(0).choice(len(pairs), _MOST_EDGES, replace=False)]
        crowding = math.sqrt(max(len(pairs), 1) / 60)
        among = np.isin(pairs, list(strong)).all(axis=1)
        for own, colour, width, opacity in (
            (~among, MUTED, min(2, max(0.7, 2 / crowding)), min(1, 0.3 + 1 / crowding)),
            (among, INK, 3, 1),
        ):
            if own.any():
                ends = np.concatenate([self.points[pairs[own]], np.full((own.sum(), 1, 2), np.nan)], axis=1)
                self.panel.line(
                    ends[..., 0].ravel(),
                    ends[..., 1].ravel(),
                    colour,
                    width=width,
                    opacity=opacity,
                    hoverinfo="skip",
                    name="edges",
                )

    def circles(
        self,
        vertices: Sequence[int] | np.ndarray,
        radii: Floats | float,
        fill: str,
        outline: str,
        width: float = 1,
        points: FloatTable | None = None,
        **trace: object,
    ) -> None:
        if len(vertices):
            x, y = arcs(
                (self.points if points is None else points)[np.array(vertices)],
                radii,
                np.linspace(0, math.tau, 41 if len(vertices) < 200 else 17),
            )
            self.panel.line(x, y, outline, width=width, fill="toself", fillcolor=fill, hoverinfo="skip", **trace)  # type: ignore[arg-type]

    def vertices(self, lit: Collection[int] | None = None) -> None:
        """Neutral discs, since colours would pass for a colouring."""
        everyone = range(len(self.points))
        if self.detailed:
            self.circles([v for v in everyone if v not in (lit or ())], 0.8 * self.radius, shade(NEUTRAL), MUTED)
            self.circles(list(lit or ()), 0.8 * self.radius, shade(0), INK, 2)
        else:
            self.dots(everyone, MUTED)
        self.labels(LABEL, 0.8)

    def dots(self, vertices: Sequence[int] | np.ndarray, colour: str, opacity: float = 1) -> None:
        x, y = self.points[np.array(vertices, dtype=int)].T
        self.panel.dots(
            x, y, colour, size=max(3, min(9, 260 / math.sqrt(len(self.points)))), opacity=opacity, hoverinfo="skip"
        )

    def pixels(self, share: float) -> float:
        """About how wide this share of a vertex is on the screen."""
        return float(2 * share * self.radius / self.span * (self.panel.canvas.layout["height"] - 50))

    def labels(self, colour: str, share: float, details: Sequence[str] | None = None, prefix: str = "") -> None:
        """Names, where there is room, and each vertex's hover text and click."""
        graph, room = self.graph, self.pixels(share)
        hovers = [f"<b>{text(v.name)}</b>, weight {show(v.weight)}" for v in graph.vertices]
        readable = self.detailed and room >= 11
        inside = all(len(name) <= 3 for name in graph.names)
        self.panel.add(
            "scatter",
            name="vertices",
            x=self.points[:, 0],
            y=self.points[:, 1],
            mode="markers+text" if readable else "markers" if self.detailed else "lines",
            line={"width": 0},
            marker={"size": max(room, 6) if inside else max(room / share, 6), "opacity": 0},
            text=[text(name, 14) for name in graph.names] if readable else None,
            textposition="middle center" if inside else "bottom center",
            textfont={"color": colour if inside else INK, "size": min(17, max(9, room * 0.6)) if inside else 12},
            cliponaxis=False,
            customdata=[
                (prefix + name, hover + more)
                for name, hover, more in zip(graph.names, hovers, details or [""] * len(hovers), strict=True)
            ],
            hovertemplate="%{customdata[1]}<extra></extra>",
        )
