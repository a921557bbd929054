"""Puts pieces back on the machines that their tasks had."""

from collections.abc import Sequence

from rcsviz.model import Piece
from rcsviz.schedule.overlap import ByTask, twin_of


def on_earlier_machines(pieces: Sequence[Piece], earlier: ByTask, machines: int) -> list[Piece]:
    """For a complete network, on which any free machines will do."""
    free_from = [0.0] * machines
    wishes = {piece: _wish(piece, earlier, machines) for piece in pieces}
    by_start = sorted(pieces, key=lambda piece: (piece.start, not wishes[piece]))
    placed = []
    for place, piece in enumerate(by_start):
        later = (other for other in by_start[place + 1 : place + 1 + machines] if other.start < piece.end)
        wanted = {machine for other in later for machine in wishes[other]}
        free = [machine for machine in range(machines) if free_from[machine] <= piece.start]
        free.sort(key=lambda machine: (machine not in wishes[piece], machine in wanted))
        chosen = tuple(sorted(free[: len(piece.machines or ())]))
        for machine in chosen:
            free_from[machine] = piece.end
        placed.append(piece._replace(machines=chosen))
    return placed


def _wish(piece: Piece, earlier: ByTask, machines: int) -> set[int]:
    twin = twin_of(piece, earlier) or next(iter(earlier[piece.task]), None)
    return {machine for machine in (twin.machines if twin else None) or () if machine < machines}
