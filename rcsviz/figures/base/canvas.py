"""A figure under construction: its layout, and the panels that share it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import plotly.graph_objects as go
from plotly.io.json import to_json_plotly

from rcsviz.figures.base.panel import Panel, Spec
from rcsviz.figures.base.scale import Scale
from rcsviz.figures.base.style import GRID, INK, MUTED, PAPER

STACK_MARGINS = 80  # pixels above and below a stack of panels
_AXIS = {
    "gridcolor": GRID,
    "linecolor": MUTED,
    "zeroline": False,
    "automargin": True,
    "title": {"standoff": 6, "font": {"size": 14}},
}
_HOVER_LABEL = {"bgcolor": PAPER, "bordercolor": MUTED, "font": {"color": INK}}


@dataclass
class Script:
    """Makes a figure a timeline in the browser (timeline.js), with parts that draw.js knows by name."""

    panels: list[str]
    """The numbers of those on the time axis, from top to bottom."""
    subject: Spec
    """What all parts need to know."""
    parts: list[tuple[str, Spec]] = field(default_factory=list)

    def add(self, part: str, **options: Any) -> None:
        self.parts.append((part, options))


class Canvas:
    def __init__(self, height: int, **layout: Any) -> None:
        self.data: list[Spec] = []
        self.layout: Spec = {
            "height": height,
            "template": {"layout": {"xaxis": _AXIS, "yaxis": _AXIS, "hoverlabel": _HOVER_LABEL}},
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
        self.panels: list[Panel] = []
        self.script: Script | None = None
        self.scale = Scale()

    def panel(self, x: Sequence[float] = (0, 1), y: Sequence[float] = (0, 1), title: str = "") -> Panel:
        """`x` and `y` are its place, in shares of the figure."""
        number = str(len(self.panels) + 1) if self.panels else ""
        self.layout[f"xaxis{number}"] = {"domain": list(x), "anchor": f"y{number}"}
        self.layout[f"yaxis{number}"] = {"domain": list(y), "anchor": f"x{number}"}
        panel = Panel(self.data, self.layout, number, bool(title), self.scale)
        if title:
            panel.note(f"<b>{title}</b>", 0, 1, inside="xy", xanchor="left", yanchor="bottom")
        self.panels.append(panel)
        return panel

    def stack(self, heights: Sequence[int], gap: int, titles: Sequence[str]) -> list[Panel]:
        """Panels from top to bottom on one x axis, which the last one shows. Sets the figure's height."""
        total = sum(heights) + gap * (len(heights) - 1)
        self.layout["height"] = total + STACK_MARGINS
        panels = []
        top = total
        for height, title in zip(heights, titles, strict=True):
            panels.append(self.panel(y=(max(0, top - height) / total, top / total), title=title))
            top -= height + gap
        for panel in panels[:-1]:
            panel.x.update(matches=f"x{panels[-1].number}", showticklabels=False)
        return panels

    def to_json(self) -> str:
        """Without building a Figure, whose validation takes ten times as long: for plots that are live."""
        document = {"data": self.data, "layout": self.layout}
        if self.script:
            document["script"] = vars(self.script)
        return str(to_json_plotly(document))

    def figure(self) -> go.Figure:
        return go.Figure({"data": self.data, "layout": self.layout})
