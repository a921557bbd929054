"""Notes on a figure's marks when they are seen. growing.js reads that."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Spec
from rcsviz.figures.base.style import shade
from rcsviz.rules import Play

HEIGHT = 385
"""In pixels. With the list, the controls and the sentence, that fills a screen of 1280×720."""
_MOST_BARS = 250  # in one trace; Plotly makes an element of each, at every step


def last_step(played: Play) -> int:
    return len(played.decisions) + 1


def point_by_point(trace: Spec, steps: Iterable[int], *, passing: bool = False) -> None:
    """A step for each point. It stays from then on, unless it is `passing`."""
    trace.update(steps=list(steps), isPassing=passing)


@contextmanager
def from_step(canvas: Canvas, step: int) -> Iterator[None]:
    """What is drawn within this comes all at once, unless it gets steps of its own."""
    collections = canvas.data, canvas.layout["shapes"], canvas.layout["annotations"]
    sizes = [len(marks) for marks in collections]
    yield
    for marks, size in zip(collections, sizes, strict=True):
        for mark in marks[size:]:
            if "steps" not in mark:
                mark.setdefault("firstStep", step)


def lightened(traces: Iterable[Spec]) -> Iterator[Spec]:
    """With many bars as one outline for each colour, which has no labels or hover texts."""
    for trace in traces:
        if trace["type"] != "bar" or len(trace["x"]) <= _MOST_BARS:
            yield trace
            continue
        left, right = trace["base"], trace["base"] + trace["x"]
        bottom, top = trace["y"] - trace["width"] / 2, trace["y"] + trace["width"] / 2
        gap = np.full(len(left), np.nan)
        x, y = np.column_stack([left, right, right, left, gap]), np.column_stack([bottom, bottom, top, top, gap])
        shades = trace["marker"]["color"].astype(int)
        for number in np.unique(shades).tolist():
            alike = shades == number
            outlines = {key: trace[key] for key in ("xaxis", "yaxis", "name")}
            outlines.update(type="scatter", mode="lines", x=x[alike].ravel(), y=y[alike].ravel(), hoverinfo="skip")
            outlines.update(fill="toself", fillcolor=shade(number), line={"width": 0, "simplify": False})
            point_by_point(outlines, np.repeat(np.array(trace["steps"])[alike], x.shape[1]).tolist())
            yield outlines
