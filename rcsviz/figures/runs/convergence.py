"""How a run converges: the potential, the error v, and the two bounds."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from rcsviz.compiled.arrays import Floats
from rcsviz.figures.base.canvas import Canvas, Panel
from rcsviz.figures.base.style import BLUE, FAINT, GREEN, MUTED, ORANGE, RED, shade, text
from rcsviz.model import Instance, Result
from rcsviz.model.trace import TraceRow

Trace = Sequence[TraceRow]
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_SMALLEST_GAP = 1e-7
_MOST_MARKED_PHASES = 24


def column(trace: Trace, field: str) -> Floats:
    return np.array([getattr(row, field) for row in trace], dtype=float)


def draw_potential(panel: Panel, trace: Trace, goal: str = "") -> None:
    x, phase = column(trace, "iteration"), column(trace, "phase")
    starts = np.flatnonzero(np.diff(phase, prepend=-1))
    # The potential depends on t, so the line breaks between phases.
    broken = [np.insert(values, starts[1:], np.nan) for values in (x, column(trace, "potential"), phase + 1)]
    panel.line(
        broken[0],
        broken[1],
        BLUE,
        name="potential",
        customdata=broken[2],
        mode="lines" if len(x) > 12 else "lines+markers",
        hovertemplate="iteration %{x}, phase %{customdata}<br>φ = %{y:.6f}<extra></extra>",
    )
    for number, (start, end) in enumerate(zip(starts, [*starts[1:], len(x) - 1], strict=False)):
        if number and len(starts) <= _MOST_MARKED_PHASES:
            panel.rule(x=x[start], colour=MUTED, dash="dot", name="phase")
        if x[end] - x[start] > 0.14 * x[-1] and panel.x.get("type") != "log":
            panel.note(
                f"phase {int(phase[start]) + 1}",
                (x[start] + x[end]) / 2,
                0,
                inside="y",
                yanchor="bottom",
                font={"size": 12, "color": MUTED},
            )


def draw_error(panel: Panel, trace: Trace, goal: str = "") -> None:
    x, v, t = (column(trace, field) for field in ("iteration", "v", "t"))
    floor = t.min(initial=1) / 4  # v may be 0 or below, which a logarithmic axis cannot show
    panel.line(
        x,
        np.maximum(v, floor),
        ORANGE,
        width=1.5,
        name="error v",
        showlegend=True,
        customdata=v,
        mode="lines" if len(x) > 12 else "lines+markers",
        hovertemplate="iteration %{x}<br>v = %{customdata:.4g}<extra></extra>",
    )
    panel.line(
        x,
        t,
        RED,
        dash="dash",
        shape="hv",
        width=2,
        name="threshold t",
        showlegend=True,
        hovertemplate="t = %{y:.4g}<extra></extra>",
    )
    panel.y.update(type="log", dtick="D2", tickformat="~g", minorloglabels="complete")


def draw_bounds(panel: Panel, trace: Trace, goal: str = "makespan") -> None:
    x, upper, lower = (column(trace, field) for field in ("iteration", "upper_bound", "lower_bound"))
    hover, mode = "iteration %{x}<br>%{y:.8~g}<extra></extra>", "lines" if len(x) > 40 else "lines+markers"
    panel.line(
        x, lower, GREEN, dash="dash", shape="hv", name="lower bound", showlegend=True, hovertemplate=hover, mode=mode
    )
    panel.line(
        x,
        upper,
        BLUE,
        shape="hv",
        name=goal,
        showlegend=True,
        hovertemplate=hover,
        mode=mode,
        fill="tonexty",
        fillcolor=FAINT,
    )
    if len(x) > 30:  # the first iterates are far off, and would flatten all the rest
        early = len(x) // 8
        spread = upper[early] - lower[early] + 0.01 * upper[-1]
        panel.y["autorangeoptions"] = {"clipmax": upper[early] + 0.6 * spread, "clipmin": lower[early] - 0.3 * spread}


def _gaps(trace: Trace) -> Floats:
    return np.maximum(
        column(trace, "upper_bound") / np.maximum(column(trace, "lower_bound"), 1e-300) - 1, _SMALLEST_GAP
    )


def _gap_axis(panel: Panel) -> None:
    panel.y.update(type="log", tickformat=".2~p", dtick=1, autorangeoptions={"clipmax": 30})


def draw_gap(panel: Panel, trace: Trace, goal: str = "") -> None:
    panel.line(
        column(trace, "iteration"),
        _gaps(trace),
        ORANGE,
        shape="hv",
        mode="lines+markers",
        name="gap",
        hovertemplate="iteration %{x}<br>gap %{y:.3~p}<extra></extra>",
    )
    _gap_axis(panel)


PROGRAM = "linear program"
PLOTS: dict[str, tuple[str, Callable[[Panel, Trace, str], None]]] = {
    "potential": ("Potential φ<sub>t</sub>", draw_potential),
    "error": ("Error v", draw_error),
    "bounds": ("Bounds on the optimum", draw_bounds),
    "gap": ("Gap between the bounds", draw_gap),
}


def plots_for(method: str) -> tuple[str, ...]:
    return ("potential", "error", "bounds") if method == "paper" else ("bounds", "gap")


def goal_of(instance: Instance, method: str) -> str:
    """What the trace's value is. On a project, Improve's is no schedule's."""
    return PROGRAM if method == "paper" and instance.links else instance.titled(instance.objective_name)


def trace_canvas(trace: Trace, plots: Sequence[str], goal: str, *, log_x: bool = False, height: int = 340) -> Canvas:
    canvas = Canvas(height, showlegend=True)
    if len(plots) > 1:
        canvas.layout["legend"].update(y=-0.22)
    for k, name in enumerate(plots):
        title, draw = PLOTS[name]
        title = title.replace("optimum", PROGRAM) if goal == PROGRAM else title
        panel = canvas.panel(x=(k / len(plots) + 0.05 * (k > 0), (k + 1) / len(plots)), title=title)
        panel.x.update(
            title={"text": "iteration", "standoff": 4}, type="log" if log_x else "linear", dtick=1 if log_x else None
        )
        draw(panel, trace, goal)
    return canvas


def convergence(result: Result, *, log_x: bool = False) -> go.Figure:
    """Draw the bounds closing in, and for the paper's method the potential and the error v.

    Args:
        result: From `solve` or `read_result`.
        log_x: Use a logarithmic axis of iterations.

    Returns:
        A Plotly figure.
    """
    return trace_canvas(
        result.trace, plots_for(result.method), goal_of(result.instance, result.method), log_x=log_x
    ).figure()


def compare(results: Mapping[str, Result], *, by: str = "iteration", height: int = 380) -> go.Figure:
    """Draw several runs' values and gaps.

    Args:
        results: By the label of each in the legend.
        by: The x axis, "iteration" or "seconds".
        height: In pixels.

    Returns:
        A Plotly figure.
    """
    canvas = Canvas(height, showlegend=True)
    canvas.layout["legend"].update(y=-0.22, x=0, xanchor="left")
    values, gaps = (
        canvas.panel(x=(0, 0.46), title="Best value so far</b>  ◆ marks a run's end<b>"),
        canvas.panel(x=(0.56, 1), title="Gap to the run's own lower bound"),
    )
    for k, (label, result) in enumerate(results.items()):
        x = column(result.trace, by)
        for panel, y in ((values, column(result.trace, "upper_bound")), (gaps, _gaps(result.trace))):
            panel.line(
                x,
                y,
                shade(k),
                dash=DASHES[k % len(DASHES)],
                shape="hv",
                name=text(label),
                legendgroup=str(k),
                showlegend=panel is values,
                mode="lines" if len(x) > 20 else "lines+markers",
            )
            panel.dots(x[-1:], y[-1:], shade(k), symbol="diamond", size=12, legendgroup=str(k), hoverinfo="x+y")
            panel.x.update(type="log", dtick=1, title={"text": by})
    best = max((result.lower_bound for result in results.values()), default=0)
    worst = max((result.trace[-1].upper_bound for result in results.values() if result.trace), default=0)
    values.rule(y=best, colour=GREEN, dash="dot")
    values.y["range"] = [0.95 * best, max(1.7 * best, 1.1 * worst) or 1]
    _gap_axis(gaps)
    return canvas.figure()
