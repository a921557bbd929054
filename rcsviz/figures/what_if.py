"""Sweeps, and tasks ranked by price."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
import plotly.graph_objects as go

from rcsviz.analysis.bottleneck import bottleneck
from rcsviz.figures.canvas import Box, Canvas, Panel
from rcsviz.figures.style import BLUE, GREEN, INK, MUTED, RED, shades, text
from rcsviz.model import Result
from rcsviz.model.instance import objective_name
from rcsviz.model.numbers import show

if TYPE_CHECKING:
    import pandas as pd

_LINEAR = ("duration:", "weight:", "release:", "delivery:")


def sweep(
    table: "pd.DataFrame",
    *,
    labels: Sequence[str] = (),
    goal: str = "objective",
    now: float | None = None,
    height: int = 360,
) -> go.Figure:
    """What `rcsviz.sweep` returned: a curve with its bound, or for two parameters a heat map."""
    names = [str(name) for name in table.columns[: list(table.columns).index("objective")]]
    labels = [text(label, 60) for label in labels or names]
    canvas = Canvas(height, showlegend=True)
    canvas.layout["legend"].update(yanchor="bottom", x=0.5, xanchor="center")
    panel = canvas.panel()
    keys = [",".join(repr(float(value)) for value in row) for row in table[names].to_numpy()]
    table = table.assign(click=keys)
    if len(names) == 1:
        _draw_curve(panel, table, names[0], goal)
        panel.titles(labels[0], goal)
        if now is not None:
            panel.rule(x=now, colour=MUTED, dash="dot")
            panel.note("now", now, 1, inside="y", xanchor="left", yanchor="top", font={"color": MUTED})
    else:
        _draw_heat_map(panel, table, names, goal)
        panel.titles(*labels)
    return canvas.figure()


def _draw_curve(panel: Panel, table: "pd.DataFrame", name: str, goal: str) -> None:
    solved = table[table.status != "infeasible"]
    # Between two capacities the smaller one's schedule still holds; between two demands, the larger one's.
    shape = "linear" if name.startswith(_LINEAR) else "vh" if name.startswith("demand:") else "hv"
    panel.line(solved[name], solved.objective, BLUE, shape=shape, width=3, name=goal, showlegend=True, hoverinfo="skip")
    panel.line(
        solved[name],
        solved.lower_bound,
        GREEN,
        shape=shape,
        dash="dot",
        width=2,
        name="lower bound",
        showlegend=True,
        hoverinfo="skip",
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
    panel.x["showgrid"] = panel.y["showgrid"] = False


def prices(result: Result, *, most: int = 20, height: int = 340) -> go.Figure:
    """The tasks whose duration matters most to the objective."""
    ranked = bottleneck(result).prices
    colours, shown = shades(result.instance.names), list(ranked.items())[:most]
    unit = "weight" if result.instance.kind == "coloring" else "duration"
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
    panel.titles(f"{objective_name(result.instance)} gained per unit of {unit} saved")
    return canvas.figure()
