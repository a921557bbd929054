"""Keeps an earlier schedule up to a moment, and solves what is left afresh.

Many tasks fill their resources so tightly that no small shift reaches the new optimum, but the last tenth of them is
varied enough to do so. Without dates and links, the rest can go into any free stretches.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from rcsviz.model import Instance, Piece, ResourceInstance, Result
from rcsviz.model.tolerances import TIME_NOISE
from rcsviz.schedule.overlap import ByTask

Stretch = tuple[float, float]


def with_new_tail(
    instance: ResourceInstance, earlier: ByTask, moment: float, solve: Callable[[Instance], Result]
) -> list[Piece] | None:
    free = _merged([*_no_longer_needed(instance, earlier), (moment, math.inf)])
    kept: list[Piece] = []
    rest = []
    for task in instance.tasks:
        pieces = [part for piece in earlier.get(task.name, ()) for part in _outside(piece, free)]
        kept += pieces
        left = task.duration - sum(piece.end - piece.start for piece in pieces)
        if left > TIME_NOISE * moment:
            rest.append(replace(task, duration=left))
    if not rest:
        return None
    tail = solve(replace(instance, tasks=rest))
    return kept + [part for piece in tail.pieces for part in _laid_into(piece, free)]


def _no_longer_needed(instance: ResourceInstance, earlier: ByTask) -> Iterator[Stretch]:
    """Where a task ran that is now shorter, or gone."""
    durations = {task.name: float(task.duration) for task in instance.tasks}
    for name, pieces in earlier.items():
        left = durations.get(name, 0.0)
        for piece in pieces:
            if piece.end - piece.start - left > TIME_NOISE * piece.end:
                yield piece.start + left, piece.end
            left = max(0.0, left - (piece.end - piece.start))


def _merged(stretches: Sequence[Stretch]) -> list[Stretch]:
    merged: list[Stretch] = []
    for start, end in sorted(stretches):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged


def _outside(piece: Piece, free: Sequence[Stretch]) -> Iterator[Piece]:
    start = piece.start
    for opens, closes in free:
        if start < min(opens, piece.end):
            yield piece._replace(start=start, end=min(opens, piece.end))
        start = max(start, closes)


def _laid_into(piece: Piece, free: Sequence[Stretch]) -> Iterator[Piece]:
    """The piece's times count only the free stretches."""
    before = 0.0
    for opens, closes in free:
        start, end = opens + max(0.0, piece.start - before), min(closes, opens + (piece.end - before))
        if end - start > TIME_NOISE * end > 0:
            yield piece._replace(start=start, end=end)
        before += closes - opens
