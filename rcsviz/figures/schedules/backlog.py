"""How much work is there but not done yet, over time."""

import numpy as np

from rcsviz.analysis.clock import Clock
from rcsviz.compiled.arrays import Floats
from rcsviz.figures.base.panel import HOVER, Panel
from rcsviz.figures.base.style import MUTED
from rcsviz.model import Result

_POINTS = 500


def backlog(result: Result, times: Floats) -> Floats:
    """At each of these times, for how long the tasks that are released have still to run, in all."""
    release_of = {
        name: release for name, (release, _) in zip(result.instance.names, result.instance.dates, strict=True)
    }
    spans = np.array([(release_of[piece.task], piece.start, piece.end) for piece in result.pieces]).reshape(-1, 3)
    releases, starts, ends = spans.T

    def total_before(marks: Floats, amounts: Floats) -> Floats:
        order = np.argsort(marks)
        return np.append(0.0, np.cumsum(amounts[order]))[np.searchsorted(marks[order], times, side="right")]

    def time_since(marks: Floats) -> Floats:
        return times * total_before(marks, np.ones(len(marks))) - total_before(marks, marks)

    return np.maximum(total_before(releases, ends - starts) - time_since(starts) + time_since(ends), 0.0)


def draw_backlog(panel: Panel, result: Result) -> None:
    clock = Clock.of(result)
    times = np.linspace(0, clock.horizon, _POINTS)
    waiting = backlog(result, times)
    panel.line(
        list(map(panel.scale.start, times)),
        waiting,
        MUTED,
        width=1.5,
        fill="tozeroy",
        name="backlog",
        customdata=[("", f"{clock.length(float(f'{work:.3g}'))} of work to do") for work in waiting],
        hovertemplate=HOVER,
    )
    peak = float(f"{waiting.max():.2g}")
    panel.y.update(range=[0, 1.1 * peak or 1], tickvals=[0, peak], ticktext=["0", clock.length(peak)], showgrid=False)
    panel.y["tickfont"] = {"size": 12}
