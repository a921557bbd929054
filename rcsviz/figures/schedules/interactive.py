"""Schedules for the browser: timelines that fit one screen, with the scripts in parts/."""

from rcsviz.analysis.audit import Check
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import ROW_PIXELS, Spec
from rcsviz.figures.base.scale import Scale
from rcsviz.figures.schedules.bands import backlog_band, gantt_band, profile_bands, timeline
from rcsviz.figures.schedules.gantt_rows import view_of
from rcsviz.figures.schedules.heights import PROFILES_ON_A_SCREEN, Heights, on_a_screen, on_a_screen_with_a_rival
from rcsviz.figures.schedules.links import lag_label, link_ends
from rcsviz.figures.schedules.paint import Layers
from rcsviz.figures.schedules.scene import Scene, View, scene_of
from rcsviz.figures.schedules.script import add_detail, script_for
from rcsviz.figures.schedules.violations import checked_timeline
from rcsviz.model import Result
from rcsviz.model.result import placed_spans

UNFOLD = "\0unfold:"
"""Before a bundle's label, what a click on it reports."""
_MOST_OVERLOADED = 4
_MOST_POINTED = 5_000  # links


def interactive_schedule(result: Result, view: View) -> Canvas:
    layers = Layers(result.instance.names)
    scene = scene_of(result, view, PROFILES_ON_A_SCREEN, layers)
    heights = on_a_screen(scene)
    bands = [gantt_band(scene, heights.gantt), *profile_bands(scene, heights.profile)]
    if scene.bundles:
        bands.append(backlog_band(result, heights.profile))
    canvas = timeline(bands, [result], reach=scene.reach)
    _add_script(canvas, scene, heights, layers)
    return canvas


def interactive_check(check: Check, best: Result | None) -> Canvas:
    """The overloaded resources take the place of the tightest."""
    overloaded = list(dict.fromkeys(violation.supply for violation in check.violations if violation.supply))
    layers = Layers(check.drawable.instance.names)
    view = View(view_of(check.drawable.instance), resources=overloaded[:_MOST_OVERLOADED] or None)
    scene = scene_of(check.drawable, view, PROFILES_ON_A_SCREEN, layers)
    heights = on_a_screen_with_a_rival(scene) if best else on_a_screen(scene)
    canvas = checked_timeline(check, scene, heights, best)
    _add_script(canvas, scene, heights, layers)
    return canvas


def _add_script(canvas: Canvas, scene: Scene, heights: Heights, layers: Layers) -> None:
    rows, followed = scene.rows, scene.paint.followed
    room = heights.gantt // ROW_PIXELS
    script = script_for(canvas, scene)
    script.add("follow", task=followed)
    if rows.by == "task" and len(rows.labels) > room:
        script.add("rows", names=rows.labels, room=room, followed=followed)
    add_detail(script, layers)
    script.add("overview")
    script.add("momentCursor", **_rules(scene.result, canvas.scale))
    if scene.key:
        script.add("key", entries=scene.key)
    if scene.bundles and rows.by == "bundle":
        first_row = len(scene.bundles.named)
        script.add("unfolding", bundles=[(label, row) for row, label in enumerate(scene.bundles.members, first_row)])
    elif 0 < len(scene.result.instance.links) <= _MOST_POINTED:
        script.add("pointedLinks", links=link_ends(scene.result, rows, canvas.scale))
    canvas.layout["margin"].update(l=56, r=24)  # for the play button and the scrollbar
    canvas.panels[0].y["fixedrange"] = rows.by == "task"


def _rules(result: Result, scale: Scale) -> Spec:
    """`Rules` in parts/moment.js. Keys are text, as JSON wants them."""
    instance = result.instance
    numbers = {name: number for number, name in enumerate(instance.names)}
    spans = instance.spans_around(placed_spans(result.pieces))
    supplies = []
    for supply in instance.supplies:
        demands = None
        if supply.demands is not None:
            demands = {str(numbers[task]): demand for task, demand in supply.demands.items() if demand}
        supplies.append({"name": supply.name, "unit": supply.unit, "capacity": supply.capacity, "demands": demands})
    lags: dict[str, list[tuple[int, str, float]]] = {}
    for link in instance.all_links:
        if not link.is_plain:
            until = spans[link.first][link.from_finish] + link.lag
            if link.to_finish:  # it need not start until it can run through to that finish
                until -= min(instance.run_times[numbers[link.second]].values(), default=0)
            entry = numbers[link.first], lag_label(instance, link), scale.start(until)
            lags.setdefault(str(numbers[link.second]), []).append(entry)
    return {
        "supplies": supplies,
        "ends": [scale.end(spans[name][1]) for name in instance.names],
        "narrowest": [min(times, default=0) for times in instance.run_times],
        "releases": [scale.start(release) for release, _ in instance.dates] if instance.has_dates else None,
        "predecessors": instance.waiting.predecessors if instance.waiting else None,
        "lags": lags,
    }
