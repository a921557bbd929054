"""A project as a network in layers: every task stands to the right of those it waits for."""

from collections import Counter
from itertools import pairwise

import numpy as np

from rcsviz.figures.base.canvas import Box, Canvas
from rcsviz.figures.base.style import INK, LABEL, MUTED, shade, shades, text
from rcsviz.model import ResourceInstance
from rcsviz.model.numbers import plural, show
from rcsviz.model.precedences import Waiting
from rcsviz.problem.formulation import formulate
from rcsviz.proofs.project_bounds import chain_length, critical_chain

_MOST_BENDS, _MOST_ARROWS, _MOST_LAYERS_WITH_BOXES = 400, 4_000, 18
_FAINT = "rgba(133,144,162,0.35)"


def draw_network(canvas: Canvas, instance: ResourceInstance, waiting: Waiting, height: int) -> None:
    size, chain = len(instance.names), critical_chain(formulate(instance))
    links = [(other, task) for task in range(size) for other in waiting.predecessors[task]]
    layer = [int(depth) for depth in waiting.earliest([0] * size, [1] * size)]
    routes = _routes(links, layer)
    level, tallest = _levels(layer, routes)
    layers, pitch = max(layer) + 1, (height - 50) / tallest
    has_boxes = layers <= _MOST_LAYERS_WITH_BOXES and pitch >= 15
    half = (0.36 if layers > 3 else 0.2) if has_boxes else 0.0
    supplies = [f"{text(own.name, 14)} = {text(own.capacity_text)}" for own in instance.supplies]
    stock = ", ".join(supplies) if len(supplies) <= 5 else plural(len(supplies), "resource")
    title = f"Who waits for whom</b>  bold: the longest chain, {instance.with_unit(chain_length(instance, chain))}"
    panel = canvas.panel(title=f"{title}{f'.  Capacities: {stock}' * bool(stock)}<b>")

    def path(route: list[int]) -> list[tuple[float, float]]:
        points = [(layer[node] + side * half, level[node]) for node in route for side in (-1, 1)]
        return points[1:-1] if has_boxes else points[::2]

    on_chain = set(pairwise(chain))
    others = [path(own) for own in routes if (own[0], own[-1]) not in on_chain]
    if has_boxes:
        panel.arrows(others, MUTED, "precedences")
    else:
        x, y = np.array([point for own in others[:_MOST_ARROWS] for point in (*own, (np.nan, np.nan))]).reshape(-1, 2).T
        panel.line(x, y, _FAINT, width=0.8, hoverinfo="skip", name="precedences")
    panel.arrows(
        [path(own) for own in routes if (own[0], own[-1]) in on_chain], INK, "chain", 2.2 if has_boxes else 1.5
    )
    colours, hovers = shades(instance), [_hover(instance, waiting, task) for task in range(size)]
    if has_boxes:
        tall = min(0.45, 24 / pitch)
        gap = "<br>" if pitch >= 42 else ": "
        letters = max(5, int(130 * 2 * half / layers))
        boxes, labels, heads = [], [], Counter(name[: letters - 1] for name in instance.names)
        for k, task in enumerate(instance.tasks):
            time = instance.with_unit(show(task.duration, 4))
            head = task.name[: letters - 1]
            label = text(f"{head}…" if len(task.name) > letters and heads[head] == 1 else task.name, letters)
            label += f"{gap}{time}" if pitch >= 42 or len(task.name) + len(time) + 2 <= letters else ""
            place = (layer[k] - half, layer[k] + half, level[k] - tall, level[k] + tall)
            boxes.append(Box(*place, colours[task.name], "", hovers[k], task.name))
            labels.append(label)
        panel.boxes(boxes, "network")
        font = {"color": LABEL, "size": 13 if pitch >= 24 else 11}  # a bar would hide a label that fills it
        panel.add("scatter", x=layer[:size], y=level[:size], mode="text", text=labels, textfont=font, hoverinfo="skip")
    else:
        panel.dots(
            layer[:size],
            level[:size],
            [shade(colours[name]) for name in instance.names],
            size=min(13, max(3, min(0.9 * pitch, 800 / layers))),
            name="network",
            customdata=list(zip(instance.names, hovers, strict=True)),
            hovertemplate="%{customdata[1]}<extra></extra>",
        )
    panel.x.update(range=[-0.5, layers - 0.5], visible=False)
    panel.y.update(range=[tallest / 2, -tallest / 2], visible=False)


def _routes(links: list[tuple[int, int]], layer: list[int]) -> list[list[int]]:
    """In a small network, an arrow gets a place of its own in each layer that it crosses. Those join `layer`."""
    if sum(layer[b] - layer[a] - 1 for a, b in links) > min(_MOST_BENDS, 1.2 * len(layer) + 4) or len(layer) > 64:
        return [list(link) for link in links]
    routes = []
    for a, b in links:
        crossed = range(layer[a] + 1, layer[b])
        routes.append([a, *range(len(layer), len(layer) + len(crossed)), b])
        layer.extend(crossed)
    return routes


def _levels(layer: list[int], routes: list[list[int]]) -> tuple[list[float], int]:
    """Each layer is sorted by where its nodes' neighbours stand, forwards and backwards in turn."""
    members: list[list[int]] = [[] for _ in range(max(layer) + 1)]
    for node, own in enumerate(layer):
        members[own].append(node)
    sides: list[list[list[int]]] = [[[] for _ in layer], [[] for _ in layer]]
    for a, b in (step for route in routes for step in pairwise(route)):
        sides[0][b].append(a)
        sides[1][a].append(b)
    level, tallest = [0.0] * len(layer), max(map(len, members))
    for sweep in range(9 if len(routes) <= _MOST_ARROWS else 1):
        near = sides[sweep % 2]
        for nodes in members[:: -1 if sweep % 2 else 1]:
            nodes.sort(
                key=lambda node: sum(level[k] for k in near[node]) / len(near[node]) if near[node] else level[node]
            )
            spread = min(tallest / len(nodes), 1.5)
            for place, node in enumerate(nodes):
                level[node] = (place - (len(nodes) - 1) / 2) * spread
    return level, tallest


def _hover(instance: ResourceInstance, waiting: Waiting, number: int) -> str:
    task, before = instance.tasks[number], waiting.predecessors[number]
    lines = [f"<b>{text(task.name)}</b>", f"duration {instance.with_unit(task.duration)}"]
    lines += [f"{text(name, 30)}: {show(demand)}" for name, demand in list(task.demand.items())[:8]]
    lines += [f"{what} {show(time)}" for what, time in (("release", task.release), ("delivery", task.delivery)) if time]
    if before:
        lines.append(
            f"waits for {', '.join(text(instance.names[k], 30) for k in before[:5])}{', …' * (len(before) > 5)}"
        )
    return "<br>".join(lines)
