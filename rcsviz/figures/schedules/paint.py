"""How a schedule's boxes are painted: in which colours, which stand out, and by whom."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rcsviz.figures.base.boxes import MOST_LABELS, Box, draw_boxes
from rcsviz.figures.base.panel import Panel, Spec
from rcsviz.figures.base.style import DIMMED, NEUTRAL, PALETTE, shade, shades
from rcsviz.model import Result
from rcsviz.model.tolerances import LP_NOISE

_PRICE_SHADES = {"no price": NEUTRAL, "low": 6, "middle": 1, "high": 3}


class Layers:
    """Boxes as plain columns, for parts/detail.js to draw those in view."""

    def __init__(self, names: Sequence[str]) -> None:
        self._numbers = {name: number for number, name in enumerate(names)}
        self.specs: list[Spec] = []

    def add(self, panel: Panel, boxes: Sequence[Box], name: str, style: Spec) -> None:
        """`style` has the rest of a `Layer`."""
        left, right, bottom, top, box_shades, _, _, keys, dimmed = zip(*boxes, strict=True)
        is_total = not keys[0]
        self.specs.append(
            {
                "name": name,
                "panel": panel.number,
                **style,
                "isOutlined": style["isOutlined"] and not is_total,
                "isTotal": is_total,
                "left": left,
                "right": right,
                "bottom": bottom,
                "top": top,
                "shade": [number % len(PALETTE) for number in box_shades],
                "task": [self._numbers.get(key, -1) for key in keys],
                "dimmed": list(map(int, dimmed)),
            }
        )


@dataclass(frozen=True)
class Paint:
    shades: Mapping[str, int]
    followed: str | None = None
    """A task that stands out in every panel."""
    lit: Collection[str] | None = None
    """If given, a Gantt chart fades all other tasks."""
    layers: Layers | None = None
    """If given, it takes the boxes where they are many."""
    sums_up: bool = False
    """Whether the browser draws what boxes add up to, until the visitor has come close."""
    standing_out: Collection[str] = ()
    """Tasks that keep their colours among those sums."""
    dimming: float = DIMMED

    def leaves_to_browser(self, boxes: int) -> bool:
        """So many need no labels or hover texts: the browser words them."""
        return self.layers is not None and (boxes > MOST_LABELS or (self.sums_up and boxes > 0))

    def boxes(
        self,
        panel: Panel,
        boxes: Sequence[Box],
        name: str,
        *,
        labelled: bool = True,
        outlined: bool = True,
        capacity: float | None = None,
    ) -> None:
        """Their sides are times. With a `capacity`, they are a profile."""
        if panel.scale.pauses:
            spans = (panel.scale.span(box.left, box.right) for box in boxes)
            boxes = [box._replace(left=left, right=right) for box, (left, right) in zip(boxes, spans, strict=True)]
        if self.layers and self.leaves_to_browser(len(boxes)):
            shown = self.standing_out if capacity is None else [self.followed]
            bright = [number for number, box in enumerate(boxes) if box.key in shown]
            style = {"isLabelled": labelled, "isOutlined": outlined, "sumsUp": self.sums_up, "capacity": capacity}
            self.layers.add(panel, boxes, name, style | {"standingOut": bright})
        else:
            draw_boxes(panel, boxes, name, outlined=outlined, dimming=self.dimming)


class Colours(NamedTuple):
    shades: dict[str, int]
    key: list[tuple[str, str]]  # what each colour stands for, unless that is a task


def colours_by(meaning: str, result: Result) -> Colours:
    """By "task", "group" or "price"."""
    instance = result.instance
    if meaning == "task":
        return Colours(shades(instance), [])
    if meaning == "group":
        labels = [group or "no group" for group in instance.groups]
        places = {label: min(place, NEUTRAL) for place, label in enumerate(dict.fromkeys(labels))}
    else:
        labels = _price_labels(result)
        places = _PRICE_SHADES
    key = [(label, shade(place)) for label, place in list(places.items())[:NEUTRAL]]
    if len(places) > NEUTRAL:
        key.append(("all others", shade(NEUTRAL)))
    return Colours({name: places[label] for name, label in zip(instance.names, labels, strict=True)}, key)


def _price_labels(result: Result) -> list[str]:
    """By thirds of the highest price for a unit of time."""
    instance = result.instance
    rates = [
        result.prices.get(name, 0) / min(times.values(), default=1)
        for name, times in zip(instance.names, instance.run_times, strict=True)
    ]
    highest = max(rates, default=0)

    def label(rate: float) -> str:
        if 3 * rate > 2 * highest:
            return "high"
        if 3 * rate > highest:
            return "middle"
        if rate > LP_NOISE * highest:
            return "low"
        return "no price"

    return [label(rate) for rate in rates]
