"""How much of each resource a schedule uses."""

from rcsviz.model import Result
from rcsviz.model.common import Supply


def utilisation(result: Result) -> list[tuple[Supply, float]]:
    """Each supply with the share of it that is in use, from the first start to the last end."""
    length = max((piece.end for piece in result.pieces), default=0) - min(
        (piece.start for piece in result.pieces), default=0
    )
    return [
        (
            supply,
            sum(supply.held_by(p.task, p.machines) * (p.end - p.start) for p in result.pieces)
            / (supply.capacity * length or 1),
        )
        for supply in result.instance.supplies
    ]


def busiest(result: Result) -> tuple[Supply, float] | None:
    return max(utilisation(result), key=lambda pair: pair[1], default=None)
