"""Schedules for the browser: timelines that fit one screen, with the scripts in parts/."""

from rcsviz.analysis.audit import Check
from rcsviz.figures.base.canvas import Canvas, Script
from rcsviz.figures.base.panel import ROW_PIXELS, Spec
from rcsviz.figures.base.style import DIMMED, LABEL, PALETTE
from rcsviz.figures.schedules.bands import gantt_band, profile_bands, timeline
from rcsviz.figures.schedules.heights import PROFILES_ON_A_SCREEN, Heights, on_a_screen, on_a_screen_with_a_rival
from rcsviz.figures.schedules.paint import Layers
from rcsviz.figures.schedules.scene import Scene, View, scene_of
from rcsviz.figures.schedules.violations import checked_timeline
from rcsviz.model import Result
from rcsviz.model.result import end_times

_MOST_OVERLOADED = 4


def interactive_schedule(result: Result, view: View) -> Canvas:
    layers = Layers(result.instance.names)
    scene = scene_of(result, view, PROFILES_ON_A_SCREEN, layers)
    heights = on_a_screen(scene)
    canvas = timeline([gantt_band(scene, heights.gantt), *profile_bands(scene, heights.profile)], [result])
    _add_script(canvas, scene, heights, layers)
    return canvas


def interactive_check(check: Check, best: Result | None) -> Canvas:
    """The overloaded resources take the place of the tightest."""
    overloaded = list(dict.fromkeys(violation.supply for violation in check.violations if violation.supply))
    layers = Layers(check.drawable.instance.names)
    view = View(resources=overloaded[:_MOST_OVERLOADED] or None)
    scene = scene_of(check.drawable, view, PROFILES_ON_A_SCREEN, layers)
    heights = on_a_screen_with_a_rival(scene) if best else on_a_screen(scene)
    canvas = checked_timeline(check, scene, heights, best)
    _add_script(canvas, scene, heights, layers)
    return canvas


def _add_script(canvas: Canvas, scene: Scene, heights: Heights, layers: Layers) -> None:
    """The parts that move the view come before the one that draws what is in it."""
    rows, followed = scene.rows, scene.paint.followed
    room = heights.gantt // ROW_PIXELS
    script = Script([panel.number for panel in canvas.panels], _schedule(scene.result))
    script.add("follow", task=followed)
    if rows.by == "task" and len(rows.labels) > room:
        script.add("rows", names=rows.labels, room=room, followed=followed)
    script.add("detail", layers=layers.specs, palette=PALETTE, labelColour=LABEL, dimmedOpacity=DIMMED)
    script.add("overview")
    script.add("momentCursor", **_rules(scene.result))
    if scene.key:
        script.add("key", entries=scene.key)
    canvas.script = script
    canvas.layout["margin"].update(l=56, r=24)  # for the play button and the scrollbar
    gantt, *beneath = canvas.panels
    gantt.y["fixedrange"] = rows.by == "task"
    for panel in beneath:
        panel.y["fixedrange"] = True


def _schedule(result: Result) -> Spec:
    """`Schedule` in parts/schedule.js."""
    instance, pieces = result.instance, result.pieces
    numbers = {name: number for number, name in enumerate(instance.names)}
    return {
        "names": instance.names,
        "pieces": {
            "task": [numbers[piece.task] for piece in pieces],
            "start": [piece.start for piece in pieces],
            "end": [piece.end for piece in pieces],
            "width": [instance.width_of(piece.machines) for piece in pieces] if instance.has_widths else None,
        },
    }


def _rules(result: Result) -> Spec:
    """`Rules` in parts/moment.js. Keys are text, as JSON wants them."""
    instance = result.instance
    numbers = {name: number for number, name in enumerate(instance.names)}
    ends = end_times(instance, result.pieces)
    supplies = []
    for supply in instance.supplies:
        demands = None
        if supply.demands is not None:
            demands = {str(numbers[task]): demand for task, demand in supply.demands.items() if demand}
        supplies.append({"name": supply.name, "unit": supply.unit, "capacity": supply.capacity, "demands": demands})
    lags: dict[str, list[tuple[int, float]]] = {}
    for (first, second), lag in instance.waits.items():
        lags.setdefault(str(numbers[second]), []).append((numbers[first], lag))
    return {
        "unit": instance.unit,
        "supplies": supplies,
        "ends": [ends[name] for name in instance.names],
        "narrowest": [min(times, default=0) for times in instance.run_times],
        "releases": [release for release, _ in instance.dates] if instance.has_dates else None,
        "predecessors": instance.waiting.predecessors if instance.waiting else None,
        "lags": lags,
    }
