"""How much of each resource a schedule uses."""

from rcsviz.model import Result
from rcsviz.model.common import Supply


def utilisation(result: Result) -> list[tuple[Supply, float]]:
    """Each supply with the share of it that is in use, from the first start to the last end."""
    first_start = min((piece.start for piece in result.pieces), default=0)
    last_end = max((piece.end for piece in result.pieces), default=0)
    shares = []
    for supply in result.instance.supplies:
        used = sum(supply.held_by(task, machines) * (end - start) for task, start, end, machines in result.pieces)
        offered = supply.capacity * (last_end - first_start)
        shares.append((supply, used / offered if offered else 0.0))
    return shares


def busiest(result: Result) -> tuple[Supply, float] | None:
    return max(utilisation(result), key=lambda pair: pair[1], default=None)
