"""Sweeps, and tasks ranked by price."""

from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import plotly.graph_objects as go

from rcsviz.analysis.bottleneck import bottleneck
from rcsviz.figures.base.canvas import Box, Canvas, Panel
from rcsviz.figures.base.style import BLUE, GREEN, INK, MUTED, RED, shades, text
from rcsviz.model import Result
from rcsviz.model.numbers import show
from rcsviz.model.tolerances import SAME

if TYPE_CHECKING:
    import pandas as pd

_UNSOLVED = "rgba(59,125,221,0.16)"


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
    canvas = Canvas(height, showlegend=True)
    canvas.layout["legend"].update(yanchor="bottom", x=0.5, xanchor="center")
    panel = canvas.panel()
    keys = [",".join(repr(float(value)) for value in row) for row in table[names].to_numpy()]
    resolution, unit = table.attrs.get("resolution", 0), table.attrs.get("time_unit")
    title = f"{goal} ({unit})" if unit else goal
    table = table.assign(click=keys)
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
    line: list[tuple[float, float]] = []
    boxes: list[tuple[float, float]] = []
    gap = (np.nan, np.nan)
    points = solved.sort_values(name)[[name, "lower_bound", "objective"]].to_numpy(dtype=float).tolist()
    for (left, low, high), (right, next_low, next_high) in pairwise(points):
        is_one_step = right - left <= resolution * (1 + 1e-9)
        if not is_one_step:
            low, high = min(low, next_low), max(high, next_high)
        if high > low * SAME:
            boxes += [(left, low), (right, low), (right, high), (left, high), (left, low), gap]
        else:
            line += [(left, high), (right, high), *([(right, next_high)] if is_one_step else []), gap]
    x, y = np.reshape(line, (-1, 2)).T
    panel.line(x, y, BLUE, width=3, name=f"least {goal}", showlegend=bool(line), hoverinfo="skip")
    x, y = np.reshape(boxes, (-1, 2)).T
    about: dict[str, Any] = {"name": "the optimum lies in here", "showlegend": bool(boxes), "hoverinfo": "skip"}
    panel.line(x, y, BLUE, width=0.5, fill="toself", fillcolor=_UNSOLVED, **about)


def _draw_points(panel: Panel, table: "pd.DataFrame", name: str) -> None:
    solved = table[table.status != "infeasible"]
    unproved = solved[solved.status != "optimal"]
    panel.dots(
        unproved[name],
        unproved.lower_bound,
        GREEN,
        symbol="triangle-up",
        name="lower bound",
        showlegend=bool(len(unproved)),
        hovertemplate="at %{x}: at least %{y:.6~g}<extra></extra>",
    )
    for proved, label, colour, symbol in (
        (True, "proved optimal", BLUE, "circle"),
        (False, "not proved", RED, "diamond-open"),
    ):
        own = solved[(solved.status == "optimal") == proved]
        panel.dots(
            own[name],
            own.objective,
            colour,
            symbol=symbol,
            size=10,
            name=label,
            showlegend=bool(len(own)),
            customdata=own[["click", "lower_bound"]].to_numpy(),
            hovertemplate="at %{x}: %{y:.6~g}<br>lower bound %{customdata[1]:.6~g}<extra></extra>",
        )
    never = table[table.status == "infeasible"]
    panel.dots(
        never[name],
        [solved.objective.max() * 1.05 if len(solved) else 1] * len(never),
        MUTED,
        symbol="x",
        name="a task can never run",
        showlegend=bool(len(never)),
        customdata=[("", text(note)) for note in never.note],
        hovertemplate="%{customdata[1]}<extra></extra>",
    )


def _draw_heat_map(panel: Panel, table: "pd.DataFrame", names: list[str], goal: str) -> None:
    def grid(values: str) -> Any:
        return table.pivot(index=names[1], columns=names[0], values=values)

    z = grid("objective")
    panel.add(
        "heatmap",
        x=z.columns,
        y=z.index,
        z=z.to_numpy(dtype=float),
        colorscale="Viridis",
        reversescale=True,
        xgap=1,
        ygap=1,
        colorbar={"title": {"text": goal, "side": "right"}, "thickness": 14},
        hoverongaps=False,
        texttemplate="%{z:.4~g}" if z.size <= 150 else "",
        customdata=np.asarray(grid("click").fillna(""))[..., None].tolist(),
        hovertemplate="at %{x} and %{y}: %{z:.6~g}<extra></extra>",
    )
    for statuses, label, colour, symbol in (
        (("approximate", "stopped"), "not proved", RED, "diamond-open"),
        (("infeasible",), "a task can never run", INK, "x-thin-open"),
    ):
        own = table[table.status.isin(statuses)]
        panel.dots(
            own[names[0]],
            own[names[1]],
            colour,
            symbol=symbol,
            size=16,
            name=label,
            showlegend=bool(len(own)),
            hoverinfo="skip",
        )
    for axis, solved in ((panel.x, z.columns), (panel.y, z.index)):  # a cell stands for its own point only
        axis.update(showgrid=False, tickvals=list(solved[:: 1 + len(solved) // 20]))


def prices(result: Result, *, most: int = 20, height: int = 340) -> go.Figure:
    """Draw the tasks whose duration matters most to the objective.

    Args:
        result: From `solve` or `read_result`.
        most: How many are shown.
        height: In pixels.

    Returns:
        A Plotly figure.
    """
    ranked = bottleneck(result).prices
    colours, shown = shades(result.instance), list(ranked.items())[:most]
    unit = result.instance.terms.amount
    canvas = Canvas(height)
    panel = canvas.panel(
        title="Prices" + (f"</b>  the highest {most} of {len(ranked):,}<b>" if len(ranked) > most else "")
    )
    boxes = [
        Box(0, price, k - 0.4, k + 0.4, colours[name], show(price, 3), f"<b>{text(name)}</b>: {show(price)}", name)
        for k, (name, price) in enumerate(shown)
    ]
    panel.boxes(boxes, "prices")
    panel.rows([name for name, _ in shown], most)
    panel.y["range"] = [max(len(shown), 5) - 0.4, -0.6]  # or a single bar would fill the plot
    value = result.instance.objective_name if result.status == "optimal" and not result.is_limited else "prices' bound"
    meaning = f"most that the {value} falls per unit of {unit} saved"
    panel.titles(f"price per unit of {unit}, before any branching" if result.instance.links else meaning)
    return canvas.figure()
