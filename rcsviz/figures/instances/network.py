"""A project as a network in layers: every task stands to the right of those it waits for."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from rcsviz.analysis.chains import longest_chain_in
from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import HOVER, Panel, Point, strokes
from rcsviz.figures.base.style import INK, LABEL, MUTED, ORANGE, PAPER, aside, first_few, shade, shades, text
from rcsviz.figures.instances.network_layout import MOST_LINKS, Network, Route, lay_out
from rcsviz.figures.schedules.links import lag_hover, lag_label
from rcsviz.model import ResourceInstance
from rcsviz.model.numbers import plural, show
from rcsviz.model.precedences import waiting_for
from rcsviz.model.relations import Link

_MOST_LAYERS_WITH_BOXES = 18
_MOST_LAG_LABELS = 30
_MOST_NAMED = 5  # resources in the title, and predecessors in a hover text
_FAINT = "rgba(133,144,162,0.35)"

# Pixels from one task to the next in a layer.
_LEAST_PITCH_FOR_BOXES = 15
_LEAST_PITCH_FOR_TWO_LINES = 42


def draw_network(canvas: Canvas, instance: ResourceInstance, height: int) -> None:
    """Boxes and arrows where there is room, and otherwise dots and lines."""
    network = lay_out(waiting_for(instance.names, instance.links))
    chain = longest_chain_in(instance)
    panel = canvas.panel(title=_title(instance, chain.length))
    pitch = (height - 50) / network.tallest
    has_boxes = network.layers <= _MOST_LAYERS_WITH_BOXES and pitch >= _LEAST_PITCH_FOR_BOXES
    half_width = 0.0
    if has_boxes:
        half_width = 0.36 if network.layers > 3 else 0.2
    paths = {(route[0], route[-1]): _path(network, route, half_width) for route in network.routes}
    on_chain = set(pairwise(chain.tasks))
    bold = [path for link, path in paths.items() if link in on_chain]
    others = [path for link, path in paths.items() if link not in on_chain]
    hovers = [_hover(instance, task) for task in range(len(instance.names))]
    numbers = {name: number for number, name in enumerate(instance.names)}
    lagged = {link: (numbers[link.first], numbers[link.second]) for link in instance.all_links if not link.is_plain}
    lags = {link: paths[pair] for link, pair in lagged.items() if pair in paths}
    if has_boxes and len(lags) <= _MOST_LAG_LABELS:
        _label_lags(panel, instance, lags)
    elif lags:
        _underlay_lags(panel, list(lags.values())[:MOST_LINKS])
    if has_boxes:
        panel.arrows(others, MUTED, "precedences")
        panel.arrows(bold, INK, "chain", 2.2)
        _draw_boxes(panel, instance, network, hovers, half_width, pitch)
    else:
        x, y = np.array(strokes(others[:MOST_LINKS]), dtype=float)
        panel.line(x, y, _FAINT, width=0.8, hoverinfo="skip", name="precedences")
        panel.arrows(bold, INK, "chain", 1.5)
        _draw_dots(panel, instance, network, hovers, pitch)
    panel.x.update(range=[-0.5, network.layers - 0.5], visible=False)
    panel.y.update(range=[network.tallest / 2, -network.tallest / 2], visible=False)


def _title(instance: ResourceInstance, chain_length: float) -> str:
    remark = f"bold: the longest chain, {instance.with_unit(chain_length)}"
    capacities = [f"{text(supply.name, 14)} = {text(supply.capacity_text)}" for supply in instance.supplies]
    if len(capacities) > _MOST_NAMED:
        remark += f".  Capacities: {plural(len(capacities), 'resource')}"
    elif capacities:
        remark += f".  Capacities: {', '.join(capacities)}"
    return "Who waits for whom" + aside(remark)


def _path(network: Network, route: Route, half_width: float) -> list[Point]:
    """From side to side of the boxes, or through the dots."""
    centres = [(network.layer[node], network.level[node]) for node in route]
    if not half_width:
        return list(centres)
    sides = [(x + offset, y) for x, y in centres for offset in (-half_width, half_width)]
    return sides[1:-1]


def _draw_boxes(
    panel: Panel, instance: ResourceInstance, network: Network, hovers: Sequence[str], half_width: float, pitch: float
) -> None:
    colours = shades(instance)
    half_height = min(0.45, 24 / pitch)
    x, y = network.layer[: len(hovers)], network.level[: len(hovers)]
    boxes = []
    for name, hover, across, down in zip(instance.names, hovers, x, y, strict=True):
        sides = (across - half_width, across + half_width, down - half_height, down + half_height)
        boxes.append(Box(*sides, colours[name], "", hover, name))
    draw_boxes(panel, boxes, "network")
    # The labels go on top, since a bar would hide one that fills it.
    labels = _labels(instance, letters=max(5, int(260 * half_width / network.layers)), pitch=pitch)
    font = {"color": LABEL, "size": 13 if pitch >= 24 else 11}
    panel.add("scatter", x=x, y=y, mode="text", text=labels, textfont=font, hoverinfo="skip")


def _labels(instance: ResourceInstance, letters: int, pitch: float) -> list[str]:
    """A long name keeps its beginning if that tells it apart, or else both ends. The duration follows if it fits."""
    beginnings = Counter(name[: letters - 1] for name in instance.names)
    labels = []
    for task in instance.tasks:
        beginning = task.name[: letters - 1]
        if len(task.name) > letters and beginnings[beginning] == 1:
            label = text(f"{beginning}…", letters)
        else:
            label = text(task.name, letters)
        duration = instance.with_unit(show(task.duration, 4))
        if pitch >= _LEAST_PITCH_FOR_TWO_LINES:
            label += f"<br>{duration}"
        elif len(f"{task.name}: {duration}") <= letters:
            label += f": {duration}"
        labels.append(label)
    return labels


def _draw_dots(panel: Panel, instance: ResourceInstance, network: Network, hovers: Sequence[str], pitch: float) -> None:
    colours = shades(instance)
    room = min(0.9 * pitch, 800 / network.layers)
    panel.dots(
        network.layer[: len(hovers)],
        network.level[: len(hovers)],
        [shade(colours[name]) for name in instance.names],
        size=min(13, max(3, room)),
        name="network",
        customdata=list(zip(instance.names, hovers, strict=True)),
        hovertemplate=HOVER,
    )


def _label_lags(panel: Panel, instance: ResourceInstance, lags: Mapping[Link, list[Point]]) -> None:
    for link, path in lags.items():
        middle = len(path) // 2
        x, y = np.mean(path[middle - 1 : middle + 1], axis=0).tolist()
        panel.note(
            lag_label(instance, link),
            x,
            y,
            name="lag",
            font={"size": 12},
            bgcolor=PAPER,
            bordercolor=ORANGE,
            hovertext=lag_hover(instance, link),
        )


def _underlay_lags(panel: Panel, paths: Sequence[list[Point]]) -> None:
    """Where labels would not fit, a colour marks the lags, and the tasks' hover texts give their lengths."""
    panel.line(*strokes(paths), ORANGE, width=3, opacity=0.6, hoverinfo="skip", name="lags")
    words = f'<span style="color:{ORANGE}">▬</span> with a lag'
    panel.note(words, 1, 0, inside="xy", xanchor="right", yanchor="bottom", font={"size": 12})


def _hover(instance: ResourceInstance, number: int) -> str:
    task = instance.tasks[number]
    lines = [f"<b>{text(task.name)}</b>", f"duration {instance.with_unit(task.duration)}"]
    lines += [f"{text(name, 30)}: {show(demand)}" for name, demand in list(task.demand.items())[:8]]
    if task.release:
        lines.append(f"release {show(task.release)}")
    if task.delivery:
        lines.append(f"delivery {show(task.delivery)}")
    awaited = []
    for _, link in instance.link_graph.into[number][: _MOST_NAMED + 1]:
        awaited.append(f"{text(link.first, 30)} {lag_label(instance, link)}".strip())
    if awaited:
        lines.append(f"waits for {first_few(awaited, _MOST_NAMED)}")
    return "<br>".join(lines)
