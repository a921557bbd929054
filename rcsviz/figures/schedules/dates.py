"""Releases and deliveries in a Gantt chart, and the tasks that set the objective."""

from collections.abc import Sequence
from typing import NamedTuple

from rcsviz.figures.base.panel import Panel, strokes
from rcsviz.figures.base.style import INK, MUTED, RED, text
from rcsviz.figures.schedules.gantt_rows import Rows
from rcsviz.model import Instance, Result
from rcsviz.model.result import finish_times
from rcsviz.model.tolerances import SHORTEST_SHARE

_MOST_MARKED_ROWS = 1_000
_MOST_NAMED = 3


class _Mark(NamedTuple):
    task: str
    time: float
    row: int


def draw_dates(panel: Panel, result: Result, rows: Rows) -> None:
    instance = result.instance
    finish = finish_times(instance, result.pieces)
    last = [name for name in instance.names if finish[name] >= result.objective * (1 - SHORTEST_SHARE)]
    has_marks = rows.by == "task" and len(rows.labels) <= _MOST_MARKED_ROWS
    _draw_key(panel, instance, last, has_marks)
    if not has_marks:
        return
    row_of = {name: row for row, name in enumerate(rows.labels)}
    released, finished, deliveries = [], [], []
    for name, (release, delivery) in zip(instance.names, instance.dates, strict=True):
        if name in row_of:
            row = row_of[name]
            released.append(_Mark(name, release, row))
            finished.append(_Mark(name, finish[name], row))
            deliveries.append([(finish[name] - delivery, row), (finish[name], row)])
    latest = [_Mark(name, finish[name], row_of[name]) for name in last if name in row_of]
    panel.line(*strokes(deliveries), MUTED, dash="dot", width=2, hoverinfo="skip", name="delivery")
    _draw_marks(panel, released, "release", INK, "triangle-right", 10)
    _draw_marks(panel, finished, _done(instance), MUTED, "circle", 7)
    _draw_marks(panel, latest, f"{_done(instance)} last", RED, "star", 15)


def _done(instance: Instance) -> str:
    return "delivered" if instance.has_deliveries else "done"


def _draw_key(panel: Panel, instance: Instance, last: Sequence[str], has_marks: bool) -> None:
    entries = []
    if has_marks:
        entries.append("▶ release")
        if instance.has_deliveries:
            entries.append("┄ delivery")
    names = ", ".join(text(name, 16) for name in last[:_MOST_NAMED])
    if len(last) > _MOST_NAMED:
        names += f" and {len(last) - _MOST_NAMED} more"
    entries.append(f'<span style="color:{RED}">★</span> {_done(instance)} last: {names}')
    x, side = (1, "right") if panel.has_title else (0, "left")
    panel.note("   ".join(entries), x, 1, inside="xy", xanchor=side, yanchor="bottom", font={"size": 12})


def _draw_marks(panel: Panel, marks: Sequence[_Mark], what: str, colour: str, symbol: str, size: int) -> None:
    panel.dots(
        [mark.time for mark in marks],
        [mark.row for mark in marks],
        colour,
        symbol=symbol,
        size=size if len(marks) < 100 else 3,
        name=what,
        customdata=[(mark.task, text(mark.task)) for mark in marks],
        cliponaxis=False,
        hovertemplate=f"%{{customdata[1]}}: {what} at %{{x}}<extra></extra>",
    )
