"""Lanes for pieces that have no machines, so that they can be drawn without covering each other."""

import heapq
from collections.abc import Sequence

from rcsviz.model import Piece
from rcsviz.model.tolerances import ROUNDING


def lanes_for(pieces: Sequence[Piece], widths: Sequence[int] | None = None) -> list[tuple[int, ...]]:
    """The lowest free ones, or those that the task had before. There are as many as it takes."""
    busy: list[tuple[float, tuple[int, ...]]] = []
    free: set[int] = set()
    last_used: dict[str, tuple[int, ...]] = {}
    chosen: list[tuple[int, ...]] = [()] * len(pieces)
    count = 0
    for number in sorted(range(len(pieces)), key=lambda k: (pieces[k].start, -pieces[k].end)):
        piece = pieces[number]
        width = widths[number] if widths else 1
        while busy and busy[0][0] <= piece.start * (1 + ROUNDING):
            free.update(heapq.heappop(busy)[1])
        lacking = max(0, width - len(free))
        free.update(range(count, count + lacking))
        count += lacking

        lanes = last_used.get(piece.task, ())
        if len(lanes) != width or not free.issuperset(lanes):
            lanes = tuple(heapq.nsmallest(width, free))
        free.difference_update(lanes)
        chosen[number] = last_used[piece.task] = lanes
        heapq.heappush(busy, (piece.end, lanes))
    return chosen
