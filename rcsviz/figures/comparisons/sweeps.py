"""The objective over one parameter, or over two."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import plotly.graph_objects as go

from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import HOVER, Panel, Point
from rcsviz.figures.base.style import BLUE, GREEN, INK, MUTED, RED, text
from rcsviz.model.tolerances import SAME

if TYPE_CHECKING:
    import pandas as pd

_UNSOLVED = "rgba(59,125,221,0.16)"
_ONE_STEP = 1 + 1e-9  # decimals that are a step apart may differ by a little more as floats
_PEN_UP = (np.nan, np.nan)


def sweep(
    table: "pd.DataFrame",
    *,
    labels: Sequence[str] = (),
    goal: str = "objective",
    now: float | None = None,
    height: int = 360,
) -> go.Figure:
    """Draw a sweep: its points with what is known between them, or for two parameters a heat map.

    Args:
        table: From `rcsviz.sweep`.
        labels: Of the parameters' axes. By default the columns' names.
        goal: The name of the objective.
        now: A value of the parameter to mark.
        height: In pixels.

    Returns:
        A Plotly figure.
    """
    names = [str(name) for name in table.columns[: list(table.columns).index("objective")]]
    labels = [text(label, 60) for label in labels or names]
    resolution = table.attrs.get("resolution", 0)
    unit = table.attrs.get("time_unit")
    title = f"{goal} ({unit})" if unit else goal
    table = table.assign(click=[",".join(repr(float(value)) for value in row) for row in table[names].to_numpy()])
    canvas = Canvas(height, showlegend=True)
    canvas.layout["legend"].update(yanchor="bottom", x=0.5, xanchor="center")
    panel = canvas.panel()
    if len(names) == 1:
        _draw_between(panel, table[table.status != "infeasible"], names[0], goal, resolution)
        _draw_points(panel, table, names[0])
        panel.titles(labels[0], title)
        if now is not None:
            panel.rule(x=now, colour=MUTED, dash="dot")
            panel.note("now", now, 1, inside="y", xanchor="left", yanchor="top", font={"color": MUTED})
    else:
        _draw_heat_map(panel, table, names, title)
        panel.titles(*labels)
    return canvas.figure()


def _draw_between(panel: Panel, solved: "pd.DataFrame", name: str, goal: str, resolution: float) -> None:
    """The optimum is monotone in every parameter, so between two points it lies between their values. It is
    known there only if they agree, or if they are no further apart than the `resolution` of the supply."""
    known: list[Point] = []
    unknown: list[Point] = []
    points = solved.sort_values(name)[[name, "lower_bound", "objective"]].to_numpy(dtype=float).tolist()
    for (left, low, high), (right, next_low, next_high) in pairwise(points):
        is_one_step = right - left <= resolution * _ONE_STEP
        if not is_one_step:
            low, high = min(low, next_low), max(high, next_high)
        if high > low * SAME:
            unknown += [(left, low), (right, low), (right, high), (left, high), (left, low), _PEN_UP]
        elif is_one_step:
            known += [(left, high), (right, high), (right, next_high), _PEN_UP]
        else:
            known += [(left, high), (right, high), _PEN_UP]
    x, y = np.reshape(known, (-1, 2)).T
    panel.line(x, y, BLUE, width=3, name=f"least {goal}", showlegend=bool(known), hoverinfo="skip")
    x, y = np.reshape(unknown, (-1, 2)).T
    panel.line(
        x,
        y,
        BLUE,
        width=0.5,
        fill="toself",
        fillcolor=_UNSOLVED,
        name="the optimum lies in here",
        showlegend=bool(unknown),
        hoverinfo="skip",
    )


def _draw_points(panel: Panel, table: "pd.DataFrame", name: str) -> None:
    impossible = table[table.status == "infeasible"]
    solved = table[table.status != "infeasible"]
    proved = solved[solved.status == "optimal"]
    unproved = solved[solved.status != "optimal"]
    panel.dots(
        unproved[name],
        unproved.lower_bound,
        GREEN,
        symbol="triangle-up",
        name="lower bound",
        showlegend=not unproved.empty,
        hovertemplate="at %{x}: at least %{y:.6~g}<extra></extra>",
    )
    for points, label, colour, symbol in (
        (proved, "proved optimal", BLUE, "circle"),
        (unproved, "not proved", RED, "diamond-open"),
    ):
        panel.dots(
            points[name],
            points.objective,
            colour,
            symbol=symbol,
            size=10,
            name=label,
            showlegend=not points.empty,
            customdata=points[["click", "lower_bound"]].to_numpy(),
            hovertemplate="at %{x}: %{y:.6~g}<br>lower bound %{customdata[1]:.6~g}<extra></extra>",
        )
    above_all = 1 if solved.empty else 1.05 * solved.objective.max()
    panel.dots(
        impossible[name],
        [above_all] * len(impossible),
        MUTED,
        symbol="x",
        name="a task can never run",
        showlegend=not impossible.empty,
        customdata=[("", text(note)) for note in impossible.note],
        hovertemplate=HOVER,
    )


def _draw_heat_map(panel: Panel, table: "pd.DataFrame", names: list[str], goal: str) -> None:
    def grid(column: str) -> Any:
        return table.pivot(index=names[1], columns=names[0], values=column)

    values = grid("objective")
    panel.add(
        "heatmap",
        x=values.columns,
        y=values.index,
        z=values.to_numpy(dtype=float),
        colorscale="Viridis",
        reversescale=True,
        xgap=1,
        ygap=1,
        colorbar={"title": {"text": goal, "side": "right"}, "thickness": 14},
        hoverongaps=False,
        texttemplate="%{z:.4~g}" if values.size <= 150 else "",
        customdata=np.asarray(grid("click").fillna(""))[..., None].tolist(),
        hovertemplate="at %{x} and %{y}: %{z:.6~g}<extra></extra>",
    )
    for statuses, label, colour, symbol in (
        (("approximate", "stopped"), "not proved", RED, "diamond-open"),
        (("infeasible",), "a task can never run", INK, "x-thin-open"),
    ):
        marked = table[table.status.isin(statuses)]
        panel.dots(
            marked[names[0]],
            marked[names[1]],
            colour,
            symbol=symbol,
            size=16,
            name=label,
            showlegend=not marked.empty,
            hoverinfo="skip",
        )
    for axis, solved in ((panel.x, values.columns), (panel.y, values.index)):  # a cell stands for its own point only
        axis.update(showgrid=False, tickvals=list(solved[:: 1 + len(solved) // 20]))
