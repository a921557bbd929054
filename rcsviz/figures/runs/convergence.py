"""How a run converges: the potential, the error v, and the two bounds."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import pairwise

import numpy as np
import plotly.graph_objects as go

from rcsviz.compiled.arrays import Floats
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel, Spec
from rcsviz.figures.base.style import BLUE, FAINT, GREEN, MUTED, ORANGE, RED, aside, shade, text
from rcsviz.model import Instance, Result
from rcsviz.model.tolerances import NOT_ZERO, OPTIMALITY_TOLERANCE
from rcsviz.model.trace import TraceRow

Trace = Sequence[TraceRow]
PROGRAM = "linear program"
_DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
_SMALLEST_GAP = OPTIMALITY_TOLERANCE / 10  # where a logarithmic axis shows a gap that is closed
_MOST_MARKED_PHASES = 24


def column(trace: Trace, field: str) -> Floats:
    return np.array([getattr(row, field) for row in trace], dtype=float)


def _mode(trace: Trace, most_marked: int) -> str:
    return "lines+markers" if len(trace) <= most_marked else "lines"


def draw_potential(panel: Panel, trace: Trace) -> None:
    iterations = column(trace, "iteration")
    phases = column(trace, "phase") + 1
    starts = np.flatnonzero(np.diff(phases, prepend=0))

    def broken(values: Floats) -> Floats:
        """The potential depends on t, so the line breaks between phases."""
        return np.insert(values, starts[1:], np.nan)

    panel.line(
        broken(iterations),
        broken(column(trace, "potential")),
        BLUE,
        name="potential",
        customdata=broken(phases),
        mode=_mode(trace, 12),
        hovertemplate="iteration %{x}, phase %{customdata}<br>φ = %{y:.6f}<extra></extra>",
    )
    if len(starts) <= _MOST_MARKED_PHASES:
        for start in starts[1:]:
            panel.rule(x=iterations[start], colour=MUTED, dash="dot", name="phase")
    if panel.x.get("type") == "log":
        return
    for start, end in pairwise([*starts, len(trace) - 1]):
        first, last = iterations[start], iterations[end]
        if last - first > 0.14 * iterations[-1]:  # wide enough for its name
            font = {"size": 12, "color": MUTED}
            panel.note(f"phase {int(phases[start])}", (first + last) / 2, 0, inside="y", yanchor="bottom", font=font)


def error_floor(trace: Trace) -> float:
    """v may be 0 or below, which a logarithmic axis cannot show. It is then drawn here."""
    return float(column(trace, "t").min(initial=1)) / 4


def draw_error(panel: Panel, trace: Trace) -> None:
    iterations, v, t = (column(trace, field) for field in ("iteration", "v", "t"))
    panel.line(
        iterations,
        np.maximum(v, error_floor(trace)),
        ORANGE,
        width=1.5,
        name="error v",
        showlegend=True,
        customdata=v,
        mode=_mode(trace, 12),
        hovertemplate="iteration %{x}<br>v = %{customdata:.4g}<extra></extra>",
    )
    panel.line(
        iterations,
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


def draw_bounds(panel: Panel, trace: Trace, goal: str) -> None:
    iterations, upper, lower = (column(trace, field) for field in ("iteration", "upper_bound", "lower_bound"))
    style: Spec = {
        "shape": "hv",
        "showlegend": True,
        "hovertemplate": "iteration %{x}<br>%{y:.8~g}<extra></extra>",
        "mode": _mode(trace, 40),
    }
    panel.line(iterations, lower, GREEN, dash="dash", name="lower bound", **style)
    panel.line(iterations, upper, BLUE, name=goal, fill="tonexty", fillcolor=FAINT, **style)
    if len(trace) > 30:  # the first iterates are far off, and would flatten all the rest
        early = len(trace) // 8
        spread = upper[early] - lower[early] + 0.01 * upper[-1]
        panel.y["autorangeoptions"] = {"clipmax": upper[early] + 0.6 * spread, "clipmin": lower[early] - 0.3 * spread}


def _gaps(trace: Trace) -> Floats:
    ratios = column(trace, "upper_bound") / (column(trace, "lower_bound") + NOT_ZERO)
    return np.maximum(ratios - 1, _SMALLEST_GAP)


def _gap_axis(panel: Panel) -> None:
    panel.y.update(type="log", tickformat=".2~p", dtick=1, autorangeoptions={"clipmax": 30})


def draw_gap(panel: Panel, trace: Trace) -> None:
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


def plots_for(method: str) -> tuple[str, ...]:
    return ("potential", "error", "bounds") if method == "paper" else ("bounds", "gap")


def goal_of(instance: Instance, method: str) -> str:
    """What the trace's value is. On a project, Improve's is no schedule's."""
    if method == "paper" and not instance.mix_is_schedule:
        return PROGRAM
    return instance.titled(instance.objective_name)


def trace_canvas(trace: Trace, plots: Sequence[str], goal: str, *, log_x: bool = False, height: int = 340) -> Canvas:
    canvas = Canvas(height, showlegend=True)
    if len(plots) > 1:
        canvas.layout["legend"].update(y=-0.22)
    bounded = PROGRAM if goal == PROGRAM else "optimum"
    known: dict[str, tuple[str, Callable[[Panel, Trace], None]]] = {
        "potential": ("Potential φ<sub>t</sub>", draw_potential),
        "error": ("Error v", draw_error),
        "bounds": (f"Bounds on the {bounded}", partial(draw_bounds, goal=goal)),
        "gap": ("Gap between the bounds", draw_gap),
    }
    scale = {"type": "log", "dtick": 1} if log_x else {"type": "linear"}
    for place, name in enumerate(plots):
        title, draw = known[name]
        left, right = place / len(plots), (place + 1) / len(plots)
        if place:
            left += 0.05  # for the labels of its axis
        panel = canvas.panel(x=(left, right), title=title)
        panel.x.update(scale, title={"text": "iteration", "standoff": 4})
        draw(panel, trace)
    return canvas


def convergence(result: Result, *, log_x: bool = False) -> go.Figure:
    """Draw the bounds closing in, and for the paper's method the potential and the error v.

    Args:
        result: From `solve` or `read_result`.
        log_x: Use a logarithmic axis of iterations.

    Returns:
        A Plotly figure.
    """
    goal = goal_of(result.instance, result.method)
    return trace_canvas(result.trace, plots_for(result.method), goal, log_x=log_x).figure()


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
    values = canvas.panel(x=(0, 0.46), title="Best value so far" + aside("◆ marks a run's end"))
    gaps = canvas.panel(x=(0.56, 1), title="Gap to the run's own lower bound")
    for number, (label, result) in enumerate(results.items()):
        x = column(result.trace, by)
        for panel, y in ((values, column(result.trace, "upper_bound")), (gaps, _gaps(result.trace))):
            panel.line(
                x,
                y,
                shade(number),
                dash=_DASHES[number % len(_DASHES)],
                shape="hv",
                name=text(label),
                legendgroup=str(number),
                showlegend=panel is values,
                mode=_mode(result.trace, 20),
            )
            panel.dots(
                x[-1:], y[-1:], shade(number), symbol="diamond", size=12, legendgroup=str(number), hoverinfo="x+y"
            )
            panel.x.update(type="log", dtick=1, title={"text": by})
    best = max((result.lower_bound for result in results.values()), default=0)
    worst = max((result.trace[-1].upper_bound for result in results.values() if result.trace), default=0)
    values.rule(y=best, colour=GREEN, dash="dot")
    values.y["range"] = [0.95 * best, max(1.7 * best, 1.1 * worst) or 1]
    _gap_axis(gaps)
    return canvas.figure()
