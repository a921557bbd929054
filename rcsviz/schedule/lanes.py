"""Lanes for pieces that have no machines, so that they can be drawn without covering each other."""

import heapq
from collections.abc import Sequence

from rcsviz.model import Piece


def lanes_for(pieces: Sequence[Piece], widths: Sequence[int] | None = None) -> list[tuple[int, ...]]:
    """The lowest free ones, or the one that the task had before. There are as many as it takes."""
    busy: list[tuple[float, tuple[int, ...]]] = []
    free: set[int] = set()
    last: dict[str, tuple[int, ...]] = {}
    chosen: list[tuple[int, ...]] = [()] * len(pieces)
    count = 0
    for k in sorted(range(len(pieces)), key=lambda k: (pieces[k].start, -pieces[k].end)):
        piece, width = pieces[k], widths[k] if widths else 1
        while busy and busy[0][0] <= piece.start * (1 + 1e-12):
            free.update(heapq.heappop(busy)[1])
        lacking = max(0, width - len(free))
        free.update(range(count, count + lacking))
        before, count = last.get(piece.task, ()), count + lacking
        own = before if len(before) == width and free.issuperset(before) else tuple(heapq.nsmallest(width, free))
        free.difference_update(own)
        chosen[k] = last[piece.task] = own
        heapq.heappush(busy, (piece.end, own))
    return chosen
