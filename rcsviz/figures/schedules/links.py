"""Who waits for whom in a Gantt chart: an arrow for each link, the wait of each lag, and milestones."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from rcsviz.analysis.clock import Clock
from rcsviz.analysis.deciders import critical_links
from rcsviz.figures.base.panel import HOVER, Panel, Point, strokes
from rcsviz.figures.base.scale import Scale
from rcsviz.figures.base.style import INK, MUTED, ORANGE, PAPER, text
from rcsviz.figures.schedules.gantt_rows import MOST_ARROWS, Rows
from rcsviz.model import Instance, Result
from rcsviz.model.numbers import show
from rcsviz.model.relations import Link
from rcsviz.model.result import end_times, placed_spans

_MOST_AT_ONCE = 8
_MOST_BOLD_ARROWS = 20
_EDGE = 0.3  # of a row: how far from a bar's middle an arrow ends


class Wait(NamedTuple):
    """The stretch of an arrow in which its lag passes, by places on the axis."""

    link: Link
    left: float
    right: float
    level: float


def shown_links(result: Result, followed: str | None = None) -> Sequence[Link]:
    """Those of a task that is followed. Otherwise those that lead up to the end, unless there are only a few."""
    links = result.instance.all_links
    if followed is not None:
        return [link for link in links if followed in link.pair]
    return links if len(links) <= _MOST_AT_ONCE else critical_links(result)[-MOST_ARROWS:]


def link_ends(result: Result, rows: Rows, scale: Scale) -> list[tuple[str, str, Point, Point]]:
    """Of the links between tasks that are shown: the two tasks, and where the arrow leaves and arrives."""
    starts, ends = _outer_points(result, rows, scale)
    return [
        (
            *link.pair,
            (ends if link.from_finish else starts)[link.first],
            (ends if link.to_finish else starts)[link.second],
        )
        for link in result.instance.all_links
        if link.first in ends and link.second in ends
    ]


def links_along(instance: Instance, chain: Sequence[str]) -> list[Link]:
    pairs = set(pairwise(chain))
    return [link for link in instance.all_links if link.pair in pairs]


def lag_label(instance: Instance, link: Link) -> str:
    """Such as '+2 d' or 'SS −1 d'."""
    lag = f"{'+' if link.lag > 0 else '−'}{instance.with_unit(show(abs(link.lag), 4))}" if link.lag else ""
    return lag if link.kind == "FS" else f"{link.kind} {lag}".strip()


def lag_hover(instance: Instance, link: Link) -> str:
    first, second, lag = text(link.first), text(link.second), instance.with_unit(abs(link.lag))
    if not link.allows_overlap:
        return f"{second} waits {lag} after {first}"
    when = f"{lag} {'after' if link.lag > 0 else 'before'}" if link.lag else "when"
    verbs = ["ends" if is_finish else "starts" for is_finish in (link.to_finish, link.from_finish)]
    return f"{second} {verbs[0]} no earlier than {when} {first} {verbs[1]}"


def draw_links(panel: Panel, result: Result, rows: Rows, links: Sequence[Link]) -> None:
    """Each from the end of one task that it names to that of the other."""
    instance, scale = result.instance, panel.scale
    if not instance.links and not instance.planned:
        return
    spans = instance.spans_around(placed_spans(result.pieces))
    starts, ends = _outer_points(result, rows, scale)
    if rows.by == "task":
        idle = [(row, name) for row, name in enumerate(rows.labels) if name in spans and name not in ends]
        milestones = {name: (scale.end(spans[name][1]), row) for row, name in idle}
        _draw_milestones(panel, result, milestones, size=11 if len(rows.labels) < 60 else 4)
        starts.update(milestones)
        ends.update(milestones)
    paths, waits = [], []
    for link in links:
        if link.first not in ends or link.second not in starts:
            continue
        tail = (ends if link.from_finish else starts)[link.first]
        head = (ends if link.to_finish else starts)[link.second]
        if rows.by == "task" and not link.allows_overlap:
            path = _along_the_row(tail, head)
        elif tail != head:
            path = _between_the_rows(tail, head, is_lag=not link.is_plain)
        else:
            continue
        paths.append(path)
        if not link.is_plain:
            reached = scale.end(spans[link.first][link.from_finish] + link.lag) if link.lag else tail[0]
            waits.append(Wait(link, tail[0], reached, path[1][1]))
    colour, width = (INK, 1.5) if len(paths) <= _MOST_BOLD_ARROWS else (MUTED, 1)
    panel.arrows(paths, colour, "precedences", width)
    if waits:
        _draw_waits(panel, instance, waits)


def _outer_points(result: Result, rows: Rows, scale: Scale) -> tuple[dict[str, Point], dict[str, Point]]:
    """Where each task that is shown starts, and where it ends."""
    starts: dict[str, Point] = {}
    ends: dict[str, Point] = {}
    for piece, held in zip(result.pieces, rows.of_piece, strict=True):
        if held:
            start, end = ((place, held[0]) for place in scale.span(piece.start, piece.end))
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


def _draw_milestones(panel: Panel, result: Result, milestones: Mapping[str, Point], size: int) -> None:
    clock, ends = Clock.of(result), end_times(result.instance, result.pieces)
    panel.dots(
        [time for time, _ in milestones.values()],
        [row for _, row in milestones.values()],
        INK,
        symbol="diamond",
        size=size,
        name="milestones",
        cliponaxis=False,
        customdata=[(name, f"{text(name)}: reached at {clock.moment(ends[name], is_end=True)}") for name in milestones],
        hovertemplate=HOVER,
    )


def _draw_waits(panel: Panel, instance: Instance, waits: Sequence[Wait]) -> None:
    """A thick stretch from tick to tick, with its length. What is left of the arrow is slack."""
    stretches = [[(wait.left, wait.level), (wait.right, wait.level)] for wait in waits]
    ticks = {"symbol": "line-ns-open", "size": 8, "line": {"width": 2}}
    panel.line(*strokes(stretches), ORANGE, width=3, mode="lines+markers", marker=ticks, name="lags", hoverinfo="skip")
    alike: dict[tuple[str, float, float], list[Link]] = {}
    for link, left, right, level in waits[:MOST_ARROWS]:
        alike.setdefault((lag_label(instance, link), (left + right) / 2, level), []).append(link)
    for (label, middle, level), links in alike.items():
        hover = "<br>".join(lag_hover(instance, link) for link in links[:8])
        panel.note(label, middle, level, name="lag", font={"size": 12}, bgcolor=PAPER, borderpad=0, hovertext=hover)
