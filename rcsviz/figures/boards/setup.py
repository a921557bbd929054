"""An instance as a board needs it: `ScheduleSetup` or `ColouringSetup` in board.d.ts."""

import json

from rcsviz.analysis.by_hand.drafts import most_folds
from rcsviz.figures.base.panel import Spec
from rcsviz.figures.base.style import PALETTE, shade, shades
from rcsviz.figures.graphs.colour_classes import letters
from rcsviz.figures.graphs.drawing import marks
from rcsviz.figures.graphs.layout import apart
from rcsviz.formats.saved.draft import MOST_COLOURS, MOST_PIECES
from rcsviz.model import ColoringInstance, Instance
from rcsviz.model.coloring import EDGES
from rcsviz.model.tolerances import TIME_NOISE, WORK_TOLERANCE

_MOST_MACHINE_LANES = 16  # more machines get a profile, as a resource does
_ASPECT = 2.4  # of the room for a graph
_GROWTH = 1.3  # of a vertex, which is to be hit with a finger and read from afar
_LEAST_DISTANCE = 2.9  # between two vertices, in radii: a clash is marked there
_SPARE = 1.3  # of the length that a first try may take


def axis_for(instance: Instance, likely_value: float) -> tuple[float, float]:
    """From 0, unless most of it would then lie before the first release."""
    first = min(release for (release, _), times in zip(instance.dates, instance.run_times, strict=True) if times)
    origin = first if 2 * first > likely_value else 0
    return origin, origin + _SPARE * (likely_value - origin)


def setup_of(instance: Instance, likely_value: float) -> str:
    if isinstance(instance, ColoringInstance):
        return json.dumps(_colouring(instance))
    return json.dumps(_schedule(instance) | {"axis": axis_for(instance, likely_value)})


def _schedule(instance: Instance) -> Spec:
    colours = shades(instance)
    tasks = [
        {
            "name": name,
            "colour": shade(colours[name]),
            "times": times,
            "release": release,
            "delivery": delivery,
            "isWhole": name in instance.unbroken,
        }
        for name, times, (release, delivery) in zip(instance.names, instance.run_times, instance.dates, strict=True)
    ]
    lanes = instance.lanes or 0
    return {
        "kind": "schedule",
        "tasks": tasks,
        "supplies": _supplies(instance),
        "links": _links(instance),
        "machines": lanes if lanes <= _MOST_MACHINE_LANES else 0,
        "laneName": instance.terms.lane,
        "unit": instance.unit,
        "mostPieces": MOST_PIECES,
        "tolerances": {"work": WORK_TOLERANCE, "time": TIME_NOISE},
    }


def _supplies(instance: Instance) -> list[Spec]:
    supplies = []
    for number, supply in enumerate(instance.supplies):
        spec: Spec = {"name": supply.name, "unit": supply.unit, "capacity": supply.capacity}
        if supply.demands is None:
            spec |= {"demands": None, "exact": None}
        else:
            capacity, demands = instance.whole_demands[number]
            spec["demands"] = [supply.demands.get(name, 0) for name in instance.names]
            spec["exact"] = {"capacity": str(capacity), "demands": list(map(str, demands))}
        supplies.append(spec)
    return supplies


def _links(instance: Instance) -> list[Spec]:
    waiting, names = instance.waiting, instance.names
    if waiting is None:
        return []
    return [
        {"first": int(first), "second": int(second), "lag": instance.waits.get((names[first], names[second]), 0)}
        for second in waiting.order
        for first in waiting.predecessors[second]
    ]


def _colouring(graph: ColoringInstance) -> Spec:
    points, radius = marks(graph.with_toggled(EDGES, []), _ASPECT)  # no disks are drawn, so they may be stretched
    radius *= _GROWTH
    points = apart(points, _LEAST_DISTANCE * radius)
    vertices = [
        {"name": vertex.name, "weight": vertex.weight, "x": x, "y": y}
        for vertex, (x, y) in zip(graph.vertices, points.tolist(), strict=True)
    ]
    # A colour must not be mistaken for a vertex.
    has_numbers = any(name.isdecimal() for name in graph.names)
    return {
        "kind": "colouring",
        "vertices": vertices,
        "edges": graph.pairs.tolist(),
        "radius": radius,
        "palette": PALETTE,
        "colourNames": [letters(number) if has_numbers else str(number + 1) for number in range(MOST_COLOURS)],
        "mostFolds": most_folds(graph),
        "tolerances": {"work": WORK_TOLERANCE},
    }
