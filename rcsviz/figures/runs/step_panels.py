"""The panels of the step-through. Each draws what stays the same once, and the marks of each step apart."""

import math
from collections.abc import Callable
from itertools import product
from typing import NamedTuple

import numpy as np

from rcsviz.analysis.replay import Replay, Step
from rcsviz.analysis.small import all_configurations, item_names
from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import BLUE, FAINT, GREEN, INK, LABEL, MUTED, ORANGE, RED, shade, shades, text
from rcsviz.figures.graphs.drawing import GraphDrawing
from rcsviz.figures.runs import convergence as runs
from rcsviz.model import ColoringInstance
from rcsviz.model.numbers import show
from rcsviz.problem.program import Problem
from rcsviz.solvers.paper.potential import evaluate

Marks = Callable[[Step], None]
_MOST_SLOTS = 40


class PanelKind(NamedTuple):
    name: str
    title: str
    prepare: Callable[[Panel, Problem, Replay], Marks]


def _task_bars(panel: Panel, problem: Problem) -> Callable[[np.ndarray], None]:
    names = item_names(problem, problem.fastest.tolist())
    panel.columns(names, 12)
    panel.x.update(range=[-0.6, len(names) - 0.4], tickfont={"size": 11})
    panel.y["rangemode"] = "tozero"
    places = shades(problem.instance)
    colours = [shade(places[name]) for name in names]
    labels = [text(name) for name in names]
    return lambda values: panel.bars(
        list(range(len(names))), values, colours, hovertext=labels, textposition="middle center", hoverinfo="text+y"
    )


def _marker(panel: Panel, x: float, y: float, colour: str, words: str, where: str, symbol: str = "circle") -> None:
    panel.dots(
        [x],
        [y],
        colour,
        symbol=symbol,
        size=10,
        mode="markers+text",
        text=[words],
        textposition=where,
        hoverinfo="x+y",
        cliponaxis=False,
    )


def _coverage(panel: Panel, problem: Problem, replay: Replay) -> Marks:
    bars = _task_bars(panel, problem)

    def marks(step: Step) -> None:
        bars(step.f)
        for value, colour, dash, label, side in (
            (step.row.lam, INK, "solid", "λ", "top"),
            (step.row.theta, RED, "dot", "θ", "bottom"),
        ):
            panel.line(
                [-0.6, problem.rows - 0.4],
                [value] * 2,
                colour,
                dash=dash,
                width=1.5,
                mode="lines+text",
                text=["", label],
                textposition=f"{side} right",
                cliponaxis=False,
                hoverinfo="y",
            )

    return marks


def _prices(panel: Panel, problem: Problem, replay: Replay) -> Marks:
    bars = _task_bars(panel, problem)
    return lambda step: bars(step.prices)


def _choice(panel: Panel, problem: Problem, replay: Replay) -> Marks:
    if isinstance(problem.instance, ColoringInstance):
        return _independent_set(panel, problem, problem.instance)
    return _knapsack(panel, problem)


def _independent_set(panel: Panel, problem: Problem, graph: ColoringInstance) -> Marks:
    drawing = GraphDrawing(panel, graph)
    drawing.edges()
    vertices = range(len(graph.names))

    def marks(step: Step) -> None:
        chosen = {int(problem.task[item]) for items in step.chosen for item in items}
        marker = {
            "color": [shade(vertex) if vertex in chosen else FAINT for vertex in vertices],
            "size": max(9, min(24, drawing.pixels(1))),
            "line": {"color": [INK if vertex in chosen else MUTED for vertex in vertices], "width": 1.5},
        }
        panel.add(
            "scatter",
            x=drawing.points[:, 0],
            y=drawing.points[:, 1],
            mode="markers+text",
            marker=marker,
            text=[text(graph.names[vertex], 3) if vertex in chosen else "" for vertex in vertices],
            textposition="middle center",
            textfont={"color": LABEL, "size": 10},
            hoverinfo="skip",
            cliponaxis=False,
        )

    return marks


def _knapsack(panel: Panel, problem: Problem) -> Marks:
    """A row for each resource; with dates, for each interval of time, and then only the first resource."""
    most = 1 if problem.has_dates else 4
    supplies = _supplies(problem)[:most]
    panel.rule(x=1, colour=RED)
    panel.x.update(range=[0, 1.03], tickvals=[0, 0.5, 1], ticktext=["empty", "half", "full"])
    if problem.has_dates:
        panel.y.update(autorange="reversed", title={"text": "interval of time"}, showticklabels=False, showgrid=False)
    else:
        panel.rows([name for name, _ in supplies])

    def marks(step: Step) -> None:
        boxes = []
        for row, (items, (_, shares)) in enumerate(product(step.chosen, supplies)):
            ends = np.cumsum(shares[list(items)])
            for item, name, end in zip(items, item_names(problem, items), ends, strict=True):
                task = int(problem.task[problem.row[item]])
                hover = f"{text(name)}: {shares[item]:.0%}"
                boxes.append(Box(end - shares[item], end, row - 0.4, row + 0.4, task, text(name, 10), hover))
        draw_boxes(panel, boxes)

    return marks


def _supplies(problem: Problem) -> list[tuple[str, np.ndarray]]:
    """Each resource's name, and the share of it that each item takes."""
    instance = problem.instance
    names = item_names(problem, range(len(problem.row)))
    found = []
    for supply in instance.supplies:
        held = problem.width
        if supply.demands is not None:
            held = np.array([supply.demands.get(task, 0) for task in names])
        label = "proc." if instance.has_widths else supply.name
        found.append((label, held / (supply.capacity or 1)))
    return found or [("machines", np.full(len(names), 1 / len(names)))]


def _schedule(panel: Panel, problem: Problem, replay: Replay) -> Marks:
    names = item_names(problem, problem.fastest.tolist())
    panel.rows(names, 10)
    panel.y["tickfont"] = {"size": 11}
    panel.x["rangemode"] = "tozero"

    def marks(step: Step) -> None:
        shortest = sorted((slot.length for slot in step.slots), reverse=True)[:_MOST_SLOTS][-1]
        boxes = []
        now = 0.0
        for slot in sorted(step.slots, key=lambda slot: (slot.block, slot.items)):
            if slot.length >= shortest:
                for row in problem.row[list(slot.items)].tolist():
                    sides = (now, now + slot.length, row - 0.45, row + 0.45)
                    boxes.append(Box(*sides, int(problem.task[row]), "", show(slot.length, 3)))
            now += slot.length
        draw_boxes(panel, boxes)
        panel.line([now, now], [-0.6, len(names) - 0.4], INK, width=1.5, hoverinfo="x")

    return marks


def _barrier(panel: Panel, problem: Problem, replay: Replay) -> Marks:
    panel.x["nticks"] = panel.y["nticks"] = 4

    def marks(step: Step) -> None:
        lam, theta = step.row.lam, step.row.theta
        thetas = lam - np.geomspace(min(5 * (lam - theta), 0.8 * lam), (lam - theta) / 30, 28)
        values = step.potential_at(thetas)
        panel.line(thetas, values, BLUE, hoverinfo="x+y")
        panel.line(
            [lam, lam],
            [values.min(), step.row.potential],
            MUTED,
            dash="dot",
            width=1.5,
            mode="lines+text",
            text=["", "λ"],
            textposition="top center",
            cliponaxis=False,
            hoverinfo="x",
        )
        _marker(panel, theta, step.row.potential, RED, "best θ", "bottom center")

    return marks


def _along(panel: Panel, problem: Problem, replay: Replay) -> Marks:
    panel.x["nticks"] = panel.y["nticks"] = 4
    panel.x["exponentformat"] = panel.y["exponentformat"] = "e"

    def marks(step: Step) -> None:
        best = 0.0 if step.is_last_of_phase else step.best_tau()
        taus = np.linspace(0, min(0.98, 2.2 * best or 0.02), 26)

        def gain(tau: float) -> float:
            return step.potential_along(tau) - step.row.potential

        panel.line(taus, [gain(tau) for tau in taus], BLUE, hoverinfo="x+y")
        if step.is_last_of_phase:
            _marker(panel, 0, 0, MUTED, "no step: v ≤ t", "middle right")
        else:
            _marker(panel, best, gain(best), GREEN, "line search", "bottom center")
            _marker(panel, step.paper_tau, gain(step.paper_tau), ORANGE, "paper's τ", "middle right", "diamond")

    return marks


def _run(draw: Callable[[Panel, runs.Trace], None], field: str) -> Callable[[Panel, Problem, Replay], Marks]:
    def prepare(panel: Panel, problem: Problem, replay: Replay) -> Marks:
        panel.x.update(type="log", dtick=1)
        draw(panel, replay.result.trace)
        floor = runs.error_floor(replay.result.trace) if field == "v" else -math.inf
        return lambda step: panel.dots(
            [step.row.iteration], [max(getattr(step.row, field), floor)], INK, size=10, hoverinfo="x+y"
        )

    return prepare


def _geometry(panel: Panel, problem: Problem, replay: Replay) -> Marks:
    from scipy.spatial import ConvexHull

    names = item_names(problem, problem.fastest.tolist())
    corners = [np.zeros(2)]
    for items in all_configurations(problem):
        rates = np.bincount(problem.row[list(items)], problem.speed[list(items)], 2)
        corners.append(rates / problem.work * replay.steps[0].trial)
    outline = np.array(corners)[ConvexHull(corners).vertices]
    reach = 1.12 * outline.max(axis=0)
    panel.line(
        [*outline[:, 0], outline[0, 0]],
        [*outline[:, 1], outline[0, 1]],
        MUTED,
        width=1.5,
        fill="toself",
        fillcolor=FAINT,
        mode="lines+markers",
        hoverinfo="x+y",
        name="attainable",
    )
    panel.line([0, reach.min()], [0, reach.min()], MUTED, dash="dot", width=1, hoverinfo="skip")
    panel.x.update(range=[0, reach[0]], title={"text": f"f of {text(names[0], 14)}", "standoff": 2})
    panel.y.update(range=[0, reach[1]], title={"text": f"f of {text(names[1], 14)}", "standoff": 2})
    angles = np.linspace(0.08, math.pi / 2 - 0.08, 41)
    rays = np.column_stack([np.cos(angles), np.sin(angles)])

    def marks(step: Step) -> None:
        # φ(αf) = φ(f) + (1 + t) ln α, so one level curve gives all the others by scaling.
        t = step.row.t
        potentials = np.array([evaluate(ray.copy(), t)[1] for ray in rays])
        level = rays * np.exp((step.row.potential - potentials) / (1 + t))[:, None]
        for scale in (0.6, 0.8, 1.0, 1.2):
            panel.line(
                scale * level[:, 0],
                scale * level[:, 1],
                BLUE,
                width=2 if scale == 1 else 0.6,
                hoverinfo="skip",
                name="level",
            )
        path = np.array([earlier.f for earlier in replay.steps if earlier.row.iteration <= step.row.iteration])
        panel.line(
            [step.f[0], step.target[0]], [step.f[1], step.target[1]], GREEN, dash="dash", width=1.5, hoverinfo="skip"
        )
        panel.line(
            path[:, 0],
            path[:, 1],
            ORANGE,
            width=2,
            mode="lines+markers",
            marker={"size": 5},
            hoverinfo="x+y",
            name="path",
        )
        _marker(panel, step.target[0], step.target[1], GREEN, "oracle", "top right", "diamond")
        _marker(panel, step.f[0], step.f[1], INK, "f", "bottom left")

    return marks


def panels_for(problem: Problem) -> list[PanelKind]:
    kinds = [
        PanelKind("coverage", "1. Share covered, f", _coverage),
        PanelKind("barrier", "2. Potential Φ over θ", _barrier),
        PanelKind("prices", "3. Prices, p", _prices),
        PanelKind("choice", "4. The oracle's choice", _choice),
        PanelKind("along", "5. Gain in φ by step length τ", _along),
        PanelKind("so-far", "6. The schedule so far", _schedule),
        PanelKind("potential", "Whole run: potential φ", _run(runs.draw_potential, "potential")),
        PanelKind("error", "Whole run: error v and t", _run(runs.draw_error, "v")),
    ]
    if problem.rows == 2 and not problem.has_dates and len(problem.row) <= 64:
        kinds.insert(0, PanelKind("geometry", "Attainable f (grey) and level curves of φ", _geometry))
    return kinds
