"""Notes on a figure's marks when they are seen. growing.js reads that."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Spec
from rcsviz.rules import Play

HEIGHT = 385
"""In pixels. With the list, the controls and the sentence, that fills a screen of 1280×720."""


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
