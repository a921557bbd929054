"""Who waits for whom in a Gantt chart: an arrow for each link, the wait of each lag, and milestones."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rcsviz.figures.base.panel import Panel, Point, strokes
from rcsviz.figures.base.style import INK, MUTED, ORANGE, PAPER, text
from rcsviz.figures.schedules.gantt_rows import MOST_ARROWS, Rows
from rcsviz.model import Instance, Result
from rcsviz.model.numbers import show
from rcsviz.model.relations import Pair
from rcsviz.model.result import end_times

_MOST_BOLD_ARROWS = 20
_EDGE = 0.3  # of a row: how far from a bar's middle an arrow ends


class Wait(NamedTuple):
    """The stretch of an arrow in which its lag passes."""

    link: Pair
    start: float
    length: float
    level: float


def shown_links(instance: Instance, by: str, followed: str | None = None) -> Sequence[Pair]:
    """All of a small project's, unless a task is followed."""
    if followed is not None:
        return [link for link in instance.links if followed in link]
    return instance.links if len(instance.links) <= MOST_ARROWS[by] else ()


def lag_label(instance: Instance, lag: float) -> str:
    return f"+{instance.with_unit(show(lag, 4))}"


def lag_hover(instance: Instance, link: Pair) -> str:
    first, second = link
    return f"{text(second)} waits {instance.with_unit(instance.waits[link])} after {text(first)}"


def draw_links(panel: Panel, result: Result, rows: Rows, links: Sequence[Pair]) -> None:
    """From the end of a task's last piece to the start of the other's first."""
    instance = result.instance
    if not instance.links:
        return
    starts, ends = _outer_points(result, rows)
    if rows.by == "task":
        times = end_times(instance, result.pieces)
        milestones = {
            name: (times[name], row) for row, name in enumerate(rows.labels) if name in times and name not in ends
        }
        _draw_milestones(panel, milestones, size=11 if len(rows.labels) < 60 else 4)
        starts.update(milestones)
        ends.update(milestones)
    paths, waits = [], []
    for link in links:
        first, second = link
        if first not in ends or second not in starts:
            continue
        tail, head = ends[first], starts[second]
        lag = instance.waits.get(link, 0)
        if rows.by == "task":
            path = _along_the_row(tail, head)
        elif tail != head:
            path = _between_the_rows(tail, head, is_lag=lag > 0)
        else:
            continue
        paths.append(path)
        if lag:
            _, level = path[1]
            waits.append(Wait(link, tail[0], lag, level))
    colour, width = (INK, 1.5) if len(paths) <= _MOST_BOLD_ARROWS else (MUTED, 1)
    panel.arrows(paths, colour, "precedences", width)
    if waits:
        _draw_waits(panel, instance, waits)


def _outer_points(result: Result, rows: Rows) -> tuple[dict[str, Point], dict[str, Point]]:
    """Where each task that is shown starts, and where it ends."""
    starts: dict[str, Point] = {}
    ends: dict[str, Point] = {}
    for piece, held in zip(result.pieces, rows.of_piece, strict=True):
        if held:
            start, end = (piece.start, held[0]), (piece.end, held[0])
            starts[piece.task] = min(starts.get(piece.task, start), start)
            ends[piece.task] = max(ends.get(piece.task, end), end)
    return starts, ends


def _along_the_row(tail: Point, head: Point) -> list[Point]:
    """Where each task has a row, that is free after its end."""
    (_, from_row), (end, to_row) = tail, head
    edge = _EDGE if from_row > to_row else -_EDGE
    return [tail, (end, from_row), (end, to_row + edge)]


def _between_the_rows(tail: Point, head: Point, is_lag: bool) -> list[Point]:
    """A machine's row is full. Only an arrow that stays in it, and needs no label, runs across its bars."""
    (start, from_row), (end, to_row) = tail, head
    if from_row < to_row:
        edge = -_EDGE
    elif from_row > to_row or is_lag:
        edge = _EDGE
    else:
        edge = 0
    level = to_row + 1.7 * edge
    return [tail, (start, level), (end, level), (end, to_row + edge / 2)]


def _draw_milestones(panel: Panel, milestones: Mapping[str, Point], size: int) -> None:
    panel.dots(
        [time for time, _ in milestones.values()],
        [row for _, row in milestones.values()],
        INK,
        symbol="diamond",
        size=size,
        name="milestones",
        cliponaxis=False,
        customdata=[(name, text(name)) for name in milestones],
        hovertemplate="%{customdata[1]}: reached at %{x}<extra></extra>",
    )


def _draw_waits(panel: Panel, instance: Instance, waits: Sequence[Wait]) -> None:
    """A thick stretch from tick to tick, with its length. What is left of the arrow is slack."""
    stretches = [[(wait.start, wait.level), (wait.start + wait.length, wait.level)] for wait in waits]
    ticks = {"symbol": "line-ns-open", "size": 8, "line": {"width": 2}}
    panel.line(*strokes(stretches), ORANGE, width=3, mode="lines+markers", marker=ticks, name="lags", hoverinfo="skip")
    alike: dict[tuple[float, float, float], list[Pair]] = {}
    for link, start, length, level in waits[: MOST_ARROWS["task"]]:
        alike.setdefault((start, length, level), []).append(link)
    for (start, length, level), links in alike.items():
        panel.note(
            lag_label(instance, length),
            start + length / 2,
            level,
            name="lag",
            font={"size": 12},
            bgcolor=PAPER,
            borderpad=0,
            hovertext="<br>".join(lag_hover(instance, link) for link in links[:8]),
        )
