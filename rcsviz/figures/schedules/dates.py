"""Releases and deliveries in a Gantt chart, and the tasks that set the objective."""

from collections.abc import Sequence
from typing import NamedTuple

from rcsviz.analysis.clock import Clock
from rcsviz.figures.base.panel import HOVER, Panel, strokes
from rcsviz.figures.base.style import INK, MUTED, RED, text
from rcsviz.figures.schedules.gantt_rows import Rows
from rcsviz.model import Result
from rcsviz.model.result import finish_times
from rcsviz.model.tolerances import SHORTEST_SHARE

_MOST_MARKED_ROWS = 1_000
_MOST_NAMED = 3


class _Mark(NamedTuple):
    task: str
    time: float
    row: int


def draw_dates(panel: Panel, result: Result, rows: Rows) -> list[str]:
    """Returns the key. Delivery times that stand for deadlines are not drawn."""
    instance = result.instance
    is_about_deadlines = result.lateness is not None
    has_marks = rows.by == "task" and len(rows.labels) <= _MOST_MARKED_ROWS
    row_of = {name: row for row, name in enumerate(rows.labels)} if has_marks else {}
    dates = {name: pair for name, pair in zip(instance.names, instance.dates, strict=True) if name in row_of}
    key = []
    if any(release for release, _ in dates.values()) or (has_marks and not is_about_deadlines):
        key.append("▶ earliest start" if instance.planned else "▶ release")
        released = [_Mark(name, release, row_of[name]) for name, (release, _) in dates.items()]
        _draw_marks(panel, result, released, "release", INK, "triangle-right", 10)
    if is_about_deadlines:
        return key

    finish = finish_times(instance, result.pieces)
    last = [name for name in instance.names if finish[name] >= result.objective * (1 - SHORTEST_SHARE)]
    done = "delivered" if instance.has_deliveries else "done"
    if has_marks and instance.has_deliveries:
        key.append("┄ delivery")
        spans = {name: panel.scale.span(finish[name] - delivery, finish[name]) for name, (_, delivery) in dates.items()}
        deliveries = [[(place, row_of[name]) for place in span] for name, span in spans.items()]
        panel.line(*strokes(deliveries), MUTED, dash="dot", width=2, hoverinfo="skip", name="delivery")
        _draw_marks(
            panel, result, [_Mark(name, finish[name], row_of[name]) for name in dates], done, MUTED, "circle", 7
        )
    if has_marks:
        latest = [_Mark(name, finish[name], row_of[name]) for name in last if name in row_of]
        _draw_marks(panel, result, latest, f"{done} last", RED, "star", 15)
    names = ", ".join(text(name, 16) for name in last[:_MOST_NAMED])
    if len(last) > _MOST_NAMED:
        names += f" and {len(last) - _MOST_NAMED} more"
    return [*key, f'<span style="color:{RED}">★</span> {done} last: {names}']


def _draw_marks(
    panel: Panel, result: Result, marks: Sequence[_Mark], what: str, colour: str, symbol: str, size: int
) -> None:
    clock, is_end = Clock.of(result), what != "release"
    place = panel.scale.end if is_end else panel.scale.start
    panel.dots(
        [place(mark.time) for mark in marks],
        [mark.row for mark in marks],
        colour,
        symbol=symbol,
        size=size if len(marks) < 100 else 3,
        name=what,
        customdata=[(task, f"{text(task)}: {what} at {clock.moment(time, is_end=is_end)}") for task, time, _ in marks],
        cliponaxis=False,
        hovertemplate=HOVER,
    )
