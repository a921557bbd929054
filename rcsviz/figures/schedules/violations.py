"""Somebody's schedule, with a red mark wherever it breaks a rule."""

from rcsviz.analysis.audit import Check
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import RED, text
from rcsviz.figures.schedules.bands import gantt_band, profile_bands, rival_band, timeline
from rcsviz.figures.schedules.gantt_rows import Rows
from rcsviz.figures.schedules.heights import Heights
from rcsviz.figures.schedules.scene import Scene
from rcsviz.model import Result
from rcsviz.model.checker import Violation

_MOST_MARKS = 60


def checked_timeline(check: Check, scene: Scene, heights: Heights, best: Result | None) -> Canvas:
    """An overload is marked in its resource's profile, if that is shown; all else in the Gantt chart."""
    heading = "<b>Yours:</b> " if best else ""
    bands = [gantt_band(scene, heights.gantt, heading), *profile_bands(scene, heights.profile)]
    results = [scene.result]
    if best:
        bands.append(rival_band(best, scene.paint))
        results.append(best)
    canvas = timeline(bands, results, reach=scene.reach)
    gantt, *beneath = canvas.panels
    profiles = {use.supply.name: panel for use, panel in zip(scene.uses, beneath, strict=False)}
    for violation in check.violations[:_MOST_MARKS]:
        _mark(profiles.get(violation.supply, gantt), violation, scene.rows)
    return canvas


def _mark(panel: Panel, violation: Violation, rows: Rows) -> None:
    """A red frame around the time in question; in a row for each task, around that task only."""
    if rows.by == "task" and not violation.supply and violation.task in rows.labels:
        row = rows.labels.index(violation.task)
        inside = ""
        bottom, top = row + 0.5, row - 0.5
    else:
        inside = "y"
        bottom, top = 0, 1
    panel.shape(
        "rect",
        panel.scale.span(violation.start, violation.end),
        (bottom, top),
        inside=inside,
        name="violation",
        line={"color": RED, "width": 2},
        fillcolor="rgba(224,72,77,0.22)",
    )
    panel.note(
        "✕",
        panel.scale.start(violation.start),
        (bottom + top) / 2,
        inside=inside,
        font={"color": "white", "size": 11},
        bgcolor=RED,
        hovertext=text(violation.sentence, 300),
    )
