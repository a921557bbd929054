"""A timeline is a stack of bands on one time axis. Here are the stack, and the bands that pictures choose from."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from rcsviz.analysis.clock import Clock, last_end
from rcsviz.analysis.summary import bound_label
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import ROW_PIXELS, Panel
from rcsviz.figures.base.style import BLUE, GREEN, ORANGE, aside, text
from rcsviz.figures.schedules.backlog import draw_backlog
from rcsviz.figures.schedules.gantt_chart import draw_gantt
from rcsviz.figures.schedules.gantt_rows import machine_rows
from rcsviz.figures.schedules.links import draw_links, shown_links
from rcsviz.figures.schedules.paint import Paint
from rcsviz.figures.schedules.plans import draw_plan
from rcsviz.figures.schedules.scene import Scene, Use
from rcsviz.figures.schedules.time_axis import clock_for, scale_for, shade_days_off, time_axis
from rcsviz.figures.schedules.usage_profile import draw_profile
from rcsviz.model import Result

# In pixels.
GAP = 24
_EMPTY_HEIGHT = 100
_RIVAL_HEIGHT = 80
_TOOLBAR_WIDTH = 130


class Band(NamedTuple):
    title: str
    height: int
    draw: Callable[[Panel], None]


def timeline(bands: Sequence[Band], results: Sequence[Result], gap: int = GAP, reach: float = 0) -> Canvas:
    """A panel for each band, from the top down. The axis is long enough for all the results, and for `reach`."""
    canvas = Canvas(0)
    canvas.scale = scale_for(clock_for(results, reach))
    heights = [band.height for band in bands] or [_EMPTY_HEIGHT]
    panels = canvas.stack(heights, gap, [band.title for band in bands] or [""])
    for band, panel in zip(bands, panels, strict=False):
        band.draw(panel)
        shade_days_off(panel)
    time_axis(panels[-1], results, reach)
    return canvas


def gantt_band(scene: Scene, height: int, heading: str = "") -> Band:
    """With its links, and lines for the objective and the bound. The heading stands before their values."""
    result, rows, paint = scene.result, scene.rows, scene.paint

    def draw(panel: Panel) -> None:
        key = draw_plan(panel, result, rows, scene.reach)
        links = shown_links(result, paint.followed) if rows.by != "bundle" else []
        if paint.followed is None and 0 < len(links) < len(result.instance.all_links):
            key.append("→ links that lead up to the end")
        gantt_paint = paint if rows.by == "bundle" else replace(paint, sums_up=False)
        draw_gantt(panel, result, rows, gantt_paint, height // ROW_PIXELS, key)
        draw_links(panel, result, rows, links)
        _draw_bounds(panel, result, heading)

    return Band("", height, draw)


def profile_bands(scene: Scene, height: int) -> list[Band]:
    def band(use: Use) -> Band:
        supply = use.supply
        words = f"capacity {text(supply.capacity_text)}, {use.share:.1%} used"
        if scene.paint.sums_up:
            words += (
                f'.  <span style="color:{ORANGE}">■</span> full, <span style="color:{BLUE}">■</span> in use, not full'
            )
        title = text(supply.name, 60) + aside(words)
        return Band(title, height, lambda panel: draw_profile(panel, scene.result, supply, scene.paint))

    return [band(use) for use in scene.uses]


def backlog_band(result: Result, height: int) -> Band:
    return Band("Work to do" + aside("released, but not done yet"), height, lambda panel: draw_backlog(panel, result))


def rival_band(rival: Result, paint: Paint) -> Band:
    """The solver's schedule, packed low, to hold another against."""

    def draw(panel: Panel) -> None:
        draw_gantt(panel, rival, machine_rows(rival), paint, _RIVAL_HEIGHT // ROW_PIXELS)
        panel.rule(x=last_end(rival), dash="solid")

    instance = rival.instance
    return Band(f"rcsviz's {instance.terms.answer}: {Clock.of(rival).length(last_end(rival))}", _RIVAL_HEIGHT, draw)


def _draw_bounds(panel: Panel, result: Result, heading: str) -> None:
    clock = Clock.of(result)
    name = result.instance.objective_name if result.lateness is None else "makespan"
    words = f"{heading}{name} {clock.length(clock.horizon)}"
    panel.rule(x=clock.horizon, dash="solid")
    if result.status != "optimal" and result.lower_bound and result.lateness is None:
        panel.rule(x=result.lower_bound, colour=GREEN)
        bound = f"{bound_label(result).lower()} {clock.length(result.lower_bound)} (dashed)"
        words = f'<span style="color:{GREEN}">{bound}</span>,  {words}'
    panel.note(words, 1, 1, inside="xy", xanchor="right", yanchor="bottom", xshift=-_TOOLBAR_WIDTH)
