"""How much of each resource a schedule uses."""

from collections.abc import Mapping
from typing import NamedTuple

from rcsviz.model import ParallelInstance, Piece, ResourceInstance, Result


class Supply(NamedTuple):
    name: str
    capacity: float
    demands: Mapping[str, float] | None  # per task; None for machines, which each piece lists itself

    def held_by(self, piece: Piece) -> float:
        return len(piece.machines or ()) if self.demands is None else self.demands.get(piece.task, 0)


def supplies_of(result: Result) -> list[Supply]:
    """The resources, then the machines or processors if they are limited."""
    instance = result.instance
    if isinstance(instance, ParallelInstance):
        return [Supply("processors", instance.processors, None)]
    if not isinstance(instance, ResourceInstance):
        return []
    demands: dict[str, dict[str, float]] = {resource.name: {} for resource in instance.resources}
    for task in instance.tasks:
        for name, demand in task.demand.items():
            demands[name][task.name] = demand
    found = [Supply(resource.name, resource.capacity, demands[resource.name]) for resource in instance.resources]
    return [*found, Supply("machines", instance.machines, None)] if instance.machines else found


def utilisation(result: Result) -> list[tuple[Supply, float]]:
    """Each supply with the share of it that is in use, from the first start to the last end."""
    length = max((piece.end for piece in result.pieces), default=0) - min(
        (piece.start for piece in result.pieces), default=0
    )
    return [
        (supply, sum(supply.held_by(p) * (p.end - p.start) for p in result.pieces) / (supply.capacity * length or 1))
        for supply in supplies_of(result)
    ]


def busiest(result: Result) -> tuple[Supply, float] | None:
    return max(utilisation(result), key=lambda pair: pair[1], default=None)
