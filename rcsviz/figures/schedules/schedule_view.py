"""The Gantt chart above the profiles: as a plain figure, or for the browser with a cursor and scrolling."""

from collections.abc import Sequence
from typing import NamedTuple

from rcsviz.analysis.audit import Violation
from rcsviz.analysis.usage import utilisation
from rcsviz.figures.base.canvas import Canvas, Panel
from rcsviz.figures.base.style import GREEN, NEUTRAL, RED, shade, shades, text
from rcsviz.figures.schedules.cursor import schedule_script
from rcsviz.figures.schedules.gantt_chart import draw_gantt, draw_links, shown_links
from rcsviz.figures.schedules.gantt_rows import MOST_TASK_ROWS, Rows, by_start, named_machines, rows_of, view_of
from rcsviz.figures.schedules.usage_profile import draw_profile
from rcsviz.model import InputError, Result
from rcsviz.model.common import Supply
from rcsviz.model.errors import quoted

_MOST_PROFILES, _PROFILES_ON_A_SCREEN = 6, 2
_SCREEN, _GAP, _ROW = 385, 24, 13  # pixels: for all panels, between two, and the least for a name
_BESIDE, _TOOLBAR = 80, 130
_MOST_MARKS = 60
_PRICE_SHADES = {"no price": NEUTRAL, "low": 6, "middle": 1, "high": 3}


class View(NamedTuple):
    by: str | None = None
    highlight: str | None = None
    resources: Sequence[str] | None = None
    sort: str = "start"  # or "file"
    colour: str = "task"  # or "group" or "price"


def shown_supplies(result: Result, view: View, most: int = _PROFILES_ON_A_SCREEN) -> list[tuple[Supply, float]]:
    """The tightest first. None by default where the rows are the resources."""
    used = sorted(utilisation(result), key=lambda pair: -round(pair[1], 9))
    if view.resources is None:
        return [] if view_of(result.instance, view.by) == "machine" and named_machines(result.instance) else used[:most]
    if unknown := set(view.resources) - {supply.name for supply, _ in used}:
        raise InputError(f"There is no resource {quoted(min(unknown))}.")
    return [(supply, share) for supply, share in used if supply.name in view.resources]


def timeline(
    result: Result,
    view: View,
    *,
    with_gantt: bool = True,
    in_browser: bool = False,
    marks: Sequence[Violation] = (),
    beside: Result | None = None,
) -> Canvas:
    """`beside` is a second schedule, drawn beneath."""
    instance, canvas = result.instance, Canvas(0)
    colours, key = _colours(result, view.colour)
    by = view_of(instance, view.by)
    names = by_start(result) if view.sort == "start" and by == "task" else instance.names
    rows = rows_of(result, by, names)
    supplies = shown_supplies(
        result,
        view if with_gantt else view._replace(by="task"),
        _PROFILES_ON_A_SCREEN if in_browser else _MOST_PROFILES,
    )
    height, each = _heights(rows, len(supplies), in_browser)
    height, each = (min(height, 145), min(each, 50)) if beside and in_browser else (height, each)
    titles = [
        f"{text(own.name, 60)}</b>  capacity {text(own.capacity_text)}, {share:.1%} used<b>" for own, share in supplies
    ]
    heights = [height] * with_gantt + [each] * len(supplies) + [_BESIDE] * bool(beside)
    titles = (
        [""] * with_gantt + titles + ([f"rcsviz's schedule: {instance.with_unit(beside.objective)}"] if beside else [])
    )
    panels = canvas.stack(heights or [100], _GAP, titles or [""])
    room = height // _ROW
    if in_browser:
        canvas.script = schedule_script(result) | {"key": key, "followed": view.highlight}
        canvas.layout["margin"].update(l=56, r=24)
        if by == "task" and len(names) > room:
            canvas.script["rows"] = {"names": names, "shown": room}
    if with_gantt:
        draw_gantt(panels[0], result, rows, view.highlight, colours, room)
        draw_links(panels[0], result, rows, shown_links(instance, by, view.highlight))
        _mark_bounds(panels[0], result, "<b>Yours:</b> " * bool(beside))
    profiles = dict(zip((own.name for own, _ in supplies), panels[with_gantt:], strict=False))
    for panel, (supply, _) in zip(panels[with_gantt:], supplies, strict=False):
        draw_profile(panel, result, supply, view.highlight, colours)
    if beside:
        draw_gantt(panels[-1], beside, rows_of(beside, "machine", names), view.highlight, colours, _BESIDE // _ROW)
        panels[-1].rule(x=beside.objective, dash="solid")
    for violation in marks[:_MOST_MARKS]:
        _mark(profiles.get(violation.supply, panels[0]), violation, rows)
    time_axis(panels[-1], max(result, beside or result, key=lambda own: own.objective))
    for panel in panels if in_browser else ():
        panel.y["fixedrange"] = panel is not panels[0] or by == "task"
    return canvas


def _heights(rows: Rows, profiles: int, in_browser: bool) -> tuple[int, int]:
    """Of the Gantt chart and of each profile."""
    wanted = max((21 if rows.by == "task" else 30 if profiles else 56) * len(rows.labels), 110)
    if not in_browser:
        return min(wanted, max(380, min(_ROW * len(rows.labels), 2_000) * (rows.by == "task"))), 84
    shared = min(profiles, _PROFILES_ON_A_SCREEN)
    height = min(wanted, max(_SCREEN - shared * (_GAP + 62), _ROW * min(len(rows.labels), MOST_TASK_ROWS)))
    return height, min(max((_SCREEN - height) // max(shared, 1) - _GAP, 44), 120)


def _colours(result: Result, meaning: str) -> tuple[dict[str, int], list[tuple[str, str]]]:
    """With the key to them."""
    instance = result.instance
    if meaning == "task":
        return shades(instance), []
    if meaning == "group":
        labels = [group or "no group" for group in instance.groups]
        places = {label: min(k, NEUTRAL) for k, label in enumerate(dict.fromkeys(labels))}
    else:
        rates = [
            result.prices.get(name, 0) / min(own.values(), default=1)
            for name, own in zip(instance.names, instance.run_times, strict=True)
        ]
        top, places = max(rates, default=0) or 1, _PRICE_SHADES
        labels = [list(places)[(rate > 1e-9 * top) + (3 * rate > top) + (3 * rate > 2 * top)] for rate in rates]
    key = [(label, shade(own)) for label, own in list(places.items())[:NEUTRAL]]
    key += [("all others", shade(NEUTRAL))] * (len(places) > NEUTRAL)
    return {name: places[label] for name, label in zip(instance.names, labels, strict=True)}, key


def time_axis(panel: Panel, result: Result) -> None:
    panel.x.update(range=[-0.004 * result.objective, 1.015 * result.objective or 1])
    panel.x["title"] = {"text": result.instance.titled(result.instance.terms.axis), "standoff": 4}


def _mark_bounds(panel: Panel, result: Result, whose: str) -> None:
    words = f"{whose}{result.instance.objective_name} {result.instance.with_unit(result.objective)}"
    panel.rule(x=result.objective, dash="solid")
    if result.status != "optimal" and result.lower_bound:
        panel.rule(x=result.lower_bound, colour=GREEN)
        bound = result.instance.with_unit(result.lower_bound)
        words = f'<span style="color:{GREEN}">lower bound {bound} (dashed)</span>,  {words}'
    panel.note(words, 1, 1, inside="xy", xanchor="right", yanchor="bottom", xshift=-_TOOLBAR)


def _mark(panel: Panel, violation: Violation, rows: Rows) -> None:
    """A red frame around the time in question; in a row for each task, around that task only."""
    row = rows.labels.index(violation.task) if rows.by == "task" and violation.task and not violation.supply else None
    inside, (low, high) = ("y", (0.0, 1.0)) if row is None else ("", (row + 0.5, row - 0.5))
    panel.frame(violation.start, violation.end, low, high, inside=inside, name="violation")
    style = {"font": {"color": "white", "size": 11}, "bgcolor": RED, "hovertext": text(violation.sentence, 300)}
    panel.note("✕", violation.start, (low + high) / 2, inside=inside, **style)
