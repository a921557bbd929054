"""A timeline is a stack of bands on one time axis. Here are the stack, and the bands that pictures choose from."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rcsviz.analysis.summary import bound_label
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import ROW_PIXELS, Panel
from rcsviz.figures.base.style import GREEN, aside, text
from rcsviz.figures.schedules.gantt_chart import draw_gantt
from rcsviz.figures.schedules.gantt_rows import machine_rows
from rcsviz.figures.schedules.links import draw_links, shown_links
from rcsviz.figures.schedules.paint import Paint
from rcsviz.figures.schedules.scene import Scene, Use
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


def timeline(bands: Sequence[Band], results: Sequence[Result], gap: int = GAP) -> Canvas:
    """A panel for each band, from the top down. The axis is long enough for all the results."""
    canvas = Canvas(0)
    heights = [band.height for band in bands] or [_EMPTY_HEIGHT]
    panels = canvas.stack(heights, gap, [band.title for band in bands] or [""])
    for band, panel in zip(bands, panels, strict=False):
        band.draw(panel)
    time_axis(panels[-1], results)
    return canvas


def time_axis(panel: Panel, results: Sequence[Result]) -> None:
    """From 0, or from earlier if somebody's schedule starts too soon."""
    longest = max(results, key=lambda result: result.objective)
    begin = min([0, *(piece.start for result in results for piece in result.pieces)])
    length = longest.objective - begin
    panel.x["range"] = [begin - 0.004 * length, begin + (1.015 * length or 1)]
    panel.x["title"] = {"text": longest.instance.titled(longest.instance.terms.axis), "standoff": 4}


def gantt_band(scene: Scene, height: int, heading: str = "") -> Band:
    """With its links, and lines for the objective and the bound. The heading stands before their values."""
    result, rows, paint = scene.result, scene.rows, scene.paint

    def draw(panel: Panel) -> None:
        draw_gantt(panel, result, rows, paint, height // ROW_PIXELS)
        draw_links(panel, result, rows, shown_links(result.instance, rows.by, paint.followed))
        _draw_bounds(panel, result, heading)

    return Band("", height, draw)


def profile_bands(scene: Scene, height: int) -> list[Band]:
    def band(use: Use) -> Band:
        supply = use.supply
        title = text(supply.name, 60) + aside(f"capacity {text(supply.capacity_text)}, {use.share:.1%} used")
        return Band(title, height, lambda panel: draw_profile(panel, scene.result, supply, scene.paint))

    return [band(use) for use in scene.uses]


def rival_band(rival: Result, paint: Paint) -> Band:
    """The solver's schedule, packed low, to hold another against."""

    def draw(panel: Panel) -> None:
        draw_gantt(panel, rival, machine_rows(rival), paint, _RIVAL_HEIGHT // ROW_PIXELS)
        panel.rule(x=rival.objective, dash="solid")

    instance = rival.instance
    return Band(f"rcsviz's {instance.terms.answer}: {instance.with_unit(rival.objective)}", _RIVAL_HEIGHT, draw)


def _draw_bounds(panel: Panel, result: Result, heading: str) -> None:
    instance = result.instance
    words = f"{heading}{instance.objective_name} {instance.with_unit(result.objective)}"
    panel.rule(x=result.objective, dash="solid")
    if result.status != "optimal" and result.lower_bound:
        panel.rule(x=result.lower_bound, colour=GREEN)
        bound = f"{bound_label(result).lower()} {instance.with_unit(result.lower_bound)} (dashed)"
        words = f'<span style="color:{GREEN}">{bound}</span>,  {words}'
    panel.note(words, 1, 1, inside="xy", xanchor="right", yanchor="bottom", xshift=-_TOOLBAR_WIDTH)
