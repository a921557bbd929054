"""How runs converge: the potential, the error v, and the two bounds.

A trace's `meta` tells the player (player/curves.js) what it is: the run's "curve", its "value", or the "answer".
"""

from bisect import bisect_left
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import plotly.graph_objects as go

from rcsviz.compiled.arrays import Floats
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel, Spec
from rcsviz.figures.base.style import BLUE, FAINT, GREEN, INK, MUTED, ORANGE, RED, aside, text
from rcsviz.model import Instance, Result
from rcsviz.model.numbers import show
from rcsviz.model.tolerances import NOT_ZERO, OPTIMALITY_TOLERANCE, SAME
from rcsviz.model.trace import TraceRow

Trace = Sequence[TraceRow]
_SMALLEST_GAP = OPTIMALITY_TOLERANCE / 10  # where a logarithmic axis shows a gap that is closed
_MOST_MARKED_PHASES = 24
_MOST_MARKED_ROWS = 20
_LOWEST_WITH_AXIS_TITLE = 250  # pixels
_LEGEND_HEIGHT = 22
_ABOVE_ONE = 0.05  # as a logarithm; v is at most 1
_HALF_DECADES = [digit / 10**power for power in range(6) for digit in (1, 0.3)]
# For runs that are laid over each other. Each differs from the others in more than its colour.
_PENS = (
    (ORANGE, "dot"),
    ("#a066dd", "dash"),
    ("#1fa7b8", "dashdot"),
    ("#c2619a", "longdash"),
    ("#a58a2d", "longdashdot"),
    (MUTED, "solid"),
    (BLUE, "solid"),
    (RED, "dot"),
)


def column(trace: Trace, field: str) -> Floats:
    return np.array([getattr(row, field) for row in trace], dtype=float)


def _phase_starts(trace: Trace) -> np.ndarray:
    return np.flatnonzero(np.diff(column(trace, "phase"))) + 1


def _potentials(trace: Trace, by: str) -> Spec:
    """The potential depends on t, so the line breaks between phases."""
    starts = _phase_starts(trace)
    x, y = (np.insert(column(trace, field), starts, np.nan) for field in (by, "potential"))
    return {"x": x, "y": y, "hovertemplate": "φ = %{y:.6f} at %{x}"}


def _errors(trace: Trace, by: str) -> Spec:
    v = column(trace, "v")
    floor = column(trace, "t") / 4  # v may be 0 or below, which a logarithmic axis cannot show
    hover = "v = %{customdata:.4g} at %{x}"
    return {"x": column(trace, by), "y": np.maximum(v, floor), "customdata": v, "hovertemplate": hover, "width": 1.5}


def _values(trace: Trace, by: str) -> Spec:
    hover = "%{y:.8~g} at %{x}"
    return {"x": column(trace, by), "y": column(trace, "upper_bound"), "shape": "hv", "hovertemplate": hover}


def _gaps(trace: Trace, by: str) -> Spec:
    ratios = column(trace, "upper_bound") / (column(trace, "lower_bound") + NOT_ZERO)
    gaps = np.maximum(ratios - 1, _SMALLEST_GAP)
    return {"x": column(trace, by), "y": gaps, "shape": "hv", "hovertemplate": "gap %{y:.3~p} at %{x}"}


def _mark_phases(panel: Panel, trace: Trace) -> None:
    starts = _phase_starts(trace)
    if len(starts) < _MOST_MARKED_PHASES:
        for start in starts:
            panel.rule(x=trace[start].iteration, colour=MUTED, dash="dot", name="phase")


def _mark_threshold(panel: Panel, trace: Trace) -> None:
    style: Spec = {"dash": "dash", "shape": "hv", "width": 2, "hovertemplate": "t = %{y:.4g}<extra></extra>"}
    panel.line(column(trace, "iteration"), column(trace, "t"), RED, name="threshold t", meta="curve", **style)


def _mark_lower_bound(panel: Panel, trace: Trace) -> None:
    """It comes right after the value's line, up to which it fills."""
    style: Spec = {"dash": "dash", "shape": "hv", "fill": "tonexty", "fillcolor": FAINT, "meta": "curve"}
    hover = "lower bound %{y:.8~g} at %{x}<extra></extra>"
    lower = column(trace, "lower_bound")
    panel.line(column(trace, "iteration"), lower, GREEN, name="lower bound", hovertemplate=hover, **style)


class Plot(NamedTuple):
    title: str
    hint: str
    series: Callable[[Trace, str], Spec]
    y_axis: Spec
    mark: Callable[[Panel, Trace], None] | None = None
    """What only the main run gets."""


PLOTS = {
    "potential": Plot("Potential φ", "rises within each phase", _potentials, {}, _mark_phases),
    "error": Plot(
        "Error v",
        "a phase ends at t (red dashes)",
        _errors,
        {"type": "log", "tickformat": "~g", "tickvals": _HALF_DECADES, "autorangeoptions": {"maxallowed": _ABOVE_ONE}},
        _mark_threshold,
    ),
    "bounds": Plot("Best so far", "and below it the lower bound (green dashes)", _values, {}, _mark_lower_bound),
    "gap": Plot(
        "Gap",
        "between value and bound",
        _gaps,
        {"type": "log", "tickformat": ".2~p", "autorangeoptions": {"clipmax": 30}},
    ),
}


def plots_for(method: str) -> tuple[str, ...]:
    return ("potential", "error", "bounds") if method == "paper" else ("bounds", "gap")


def curves(
    trace: Trace,
    plots: Sequence[str],
    instance: Instance,
    method: str,
    *,
    label: str = "",
    earlier: Mapping[str, Trace] | None = None,
    log_x: bool = False,
    height: int = 340,
) -> Canvas:
    """One run's plots side by side, over those of any `earlier` runs."""
    canvas = Canvas(height + _LEGEND_HEIGHT if earlier else height, showlegend=bool(earlier))
    canvas.layout["margin"].update(t=26, b=4)
    canvas.layout["legend"].update(x=0, xanchor="left", y=0, yanchor="bottom", yref="container")
    for place, name in enumerate(plots):
        plot = PLOTS[name]
        if name == "bounds" and method == "paper" and not instance.mix_is_schedule:
            plot = plot._replace(title="Value of the mix", hint="a schedule may need longer")
        panel = _panel(canvas, plot, place, len(plots))
        if log_x:
            panel.x.update(type="log", dtick=1)
        else:
            panel.x.update(rangemode="tozero", autorangeoptions={"include": 10})
        if height >= _LOWEST_WITH_AXIS_TITLE:
            panel.x["title"] = {"text": "iteration", "standoff": 4}
        _overlay(panel, plot, earlier or {}, "iteration", in_legend=not place)
        series = plot.series(trace, "iteration")
        series["hovertemplate"] += "<extra></extra>"
        panel.line(
            colour=BLUE,
            name=text(f"this run: {label}") if earlier else name,
            showlegend=bool(earlier) and not place,
            mode=_mode(trace),
            meta="value" if name == "bounds" else "curve",
            **series,
        )
        if plot.mark:
            plot.mark(panel, trace)
    return canvas


def _panel(canvas: Canvas, plot: Plot, place: int, across: int, y: tuple[float, float] = (0, 1)) -> Panel:
    gap = 0.18 / across  # for the labels of the next one's axis
    width = (1 + gap) / across
    panel = canvas.panel((place * width, min((place + 1) * width - gap, 1)), y, plot.title + aside(plot.hint))
    panel.y.update(plot.y_axis)
    return panel


def _mode(trace: Trace) -> str:
    return "lines+markers" if len(trace) <= _MOST_MARKED_ROWS else "lines"


def _overlay(panel: Panel, plot: Plot, runs: Mapping[str, Trace], by: str, *, in_legend: bool) -> None:
    for number, (label, trace) in enumerate(runs.items()):
        colour, dash = _PENS[number % len(_PENS)]
        series: Spec = {**plot.series(trace, by), "width": 1.8}
        names: Spec = {"name": text(label), "legendgroup": str(number), "showlegend": in_legend}
        panel.line(colour=colour, dash=dash, mode=_mode(trace), **names, **series)
    # Runs often share their beginning, and one hides the other. Their ends tell them apart.
    for number, (label, trace) in enumerate(runs.items()):
        end = plot.series(trace[-1:], by)
        marker = {"size": 9, "symbol": "square", "color": _PENS[number % len(_PENS)][0]}
        names = {"name": text(label), "legendgroup": str(number), "showlegend": False}
        panel.line(colour=MUTED, mode="markers", marker=marker, cliponaxis=False, **names, **end)


def bounds_window(trace: Trace, result: Result | None = None) -> tuple[float, float] | None:
    """The first iterates are far off, and would flatten all the rest. With a `result`, its marks are inside too."""
    if len(trace) <= 30:
        return None
    last = trace[-1]
    early = trace[bisect_left(trace, last.iteration / 8, key=lambda row: row.iteration)]
    spread = early.upper_bound - early.lower_bound + 0.01 * last.upper_bound
    low, high = early.lower_bound - 0.3 * spread, early.upper_bound + 0.6 * spread
    if result:
        high = max(high, result.objective + 0.3 * spread)
    return (low, high) if np.isfinite(high) else None


def draw_answer(canvas: Canvas, result: Result) -> None:
    """On the plot of the bounds: the step from the run's last value to the result's."""
    values = [trace for trace in canvas.data if trace.get("meta") == "value" and len(trace["x"])]
    if not values or not result.trace:
        return
    panel = next(panel for panel in canvas.panels if f"x{panel.number}" == values[0]["xaxis"])
    end, last = float(values[0]["x"][-1]), float(values[0]["y"][-1])
    start = result.raw_objective or last
    marker = {"symbol": ["circle-open", "diamond"], "size": [8, 12], "color": INK}
    hover = ["the run's own value", "the answer"]
    panel.line(
        [end, end],
        [start, result.objective],
        INK,
        width=1.5,
        mode="lines+markers",
        marker=marker,
        name="answer",
        meta="answer",
        text=hover,
        hovertemplate="%{text}: %{y:.8~g}<extra></extra>",
        cliponaxis=False,
    )
    if result.lower_bound > result.trace[-1].lower_bound * SAME:  # it was found apart from the run
        rise = [result.trace[-1].lower_bound, result.lower_bound]
        hint = "the answer's lower bound %{y:.8~g}<extra></extra>"
        panel.line([end, end], rise, GREEN, dash="dash", name="final bound", meta="answer", hovertemplate=hint)
    words = f"◆ answer {show(result.objective, 5)}"
    if max(start, result.objective) > min(start, result.objective) * SAME:
        words = f"{show(start, 5)} → {words}"
    panel.note(words, 1, 1, inside="xy", xanchor="right", yanchor="top", name="answer")


def convergence(result: Result, *, log_x: bool = False) -> go.Figure:
    """Draw the bounds closing in, and for the paper's method the potential and the error v.

    Args:
        result: From `solve` or `read_result`.
        log_x: Use a logarithmic axis of iterations.

    Returns:
        A Plotly figure.
    """
    plots = plots_for(result.method)
    canvas = curves(result.trace, plots, result.instance, result.method, log_x=log_x)
    draw_answer(canvas, result)
    if window := bounds_window(result.trace, result):
        canvas.panels[plots.index("bounds")].y["autorangeoptions"] = {"clipmin": window[0], "clipmax": window[1]}
    return canvas.figure()


def compare(results: Mapping[str, Result], *, by: str = "iteration", height: int = 380) -> go.Figure:
    """Lay runs over each other: their values and gaps, and above those the potential and v of the paper's method.

    Args:
        results: By the label of each in the legend.
        by: The x axis, "iteration" or "seconds".
        height: In pixels.

    Returns:
        A Plotly figure.
    """
    canvas = Canvas(height, showlegend=True)
    canvas.layout["legend"].update(x=0, xanchor="left", y=0, yanchor="bottom", yref="container")
    traces = {label: result.trace for label, result in results.items()}
    has_improve = any(result.method == "paper" for result in results.values())
    lower_row = (0, 0.41) if has_improve else (0, 1)
    values = _panel(canvas, PLOTS["bounds"]._replace(hint="dotted: the best bound"), 0, 2, lower_row)
    drawn = [(values, "bounds"), (_panel(canvas, PLOTS["gap"], 1, 2, lower_row), "gap")]
    if has_improve:
        for place, name in enumerate(("potential", "error")):
            plot = PLOTS[name] if name == "potential" else PLOTS[name]._replace(hint="falls to each run's t")
            drawn.append((_panel(canvas, plot, place, 2, (0.59, 1)), name))
    for panel, name in drawn:
        _overlay(panel, PLOTS[name], traces, by, in_legend=panel is values)
        panel.x.update(type="log", dtick=1)
        if name in ("bounds", "gap"):
            panel.x["title"] = {"text": by}
    best = max((result.lower_bound for result in results.values()), default=0)
    worst = max((trace[-1].upper_bound for trace in traces.values() if trace), default=0)
    values.rule(y=best, colour=GREEN, dash="dot")
    values.y["range"] = [0.95 * best, max(1.7 * best, 1.1 * worst) or 1]
    return canvas.figure()
