"""Each parallel task's run time on each number of processors."""

from collections.abc import Mapping

from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel, strokes
from rcsviz.figures.base.style import RED, shade, shades, text
from rcsviz.model import ParallelInstance

_MOST_NAMED_CURVES = 40
_HOVER = "%{customdata[1]}: %{y} on %{x} processors<extra></extra>"

Curves = Mapping[str, Mapping[int, float]]


def draw_run_times(canvas: Canvas, instance: ParallelInstance) -> None:
    panel = canvas.panel(title="Run time on each number of processors")
    curves = {name: times for name, times in zip(instance.names, instance.modes, strict=True) if times}
    if len(curves) <= _MOST_NAMED_CURVES:
        _draw_named(panel, curves, shades(instance))
    else:
        _draw_alike(panel, curves)
    panel.rule(x=instance.processors, colour=RED)
    panel.titles(f"processors (of {instance.processors})", instance.titled("time"))
    panel.x.update(range=[0, 1.03 * instance.processors], dtick=1 if instance.processors <= 16 else None)
    panel.y["rangemode"] = "tozero"


def _draw_named(panel: Panel, curves: Curves, colours: Mapping[str, int]) -> None:
    for name, times in curves.items():
        panel.line(
            list(times),
            list(times.values()),
            shade(colours[name]),
            mode="lines+markers+text",
            marker={"size": 9 if len(times) > 1 else 15},
            text=[text(name, 16)],
            textposition="middle left",
            cliponaxis=False,
            customdata=[(name, text(name))] * len(times),
            hovertemplate=_HOVER,
        )


def _draw_alike(panel: Panel, curves: Curves) -> None:
    keys = []
    for name, times in curves.items():
        keys += [(name, text(name))] * (len(times) + 1)  # also for the gap after it
    x, y = strokes(times.items() for times in curves.values())
    panel.line(
        x, y, shade(0), width=0.6, mode="lines+markers", marker={"size": 4}, customdata=keys, hovertemplate=_HOVER
    )
