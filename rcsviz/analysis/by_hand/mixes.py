"""A schedule's configurations, with each task's width. For a graph they are its colour classes."""

from collections.abc import Sequence

from rcsviz.model import Instance, Piece
from rcsviz.model.result import stretches
from rcsviz.model.tolerances import TIME_NOISE

Members = tuple[tuple[int, int], ...]
"""Each task's place and its width, in order."""


def mix_of(instance: Instance, pieces: Sequence[Piece]) -> dict[Members, float]:
    """Each with its total length, in order of first use. Slivers between two floats for one moment are left out."""
    places = {name: place for place, name in enumerate(instance.names)}
    lengths: dict[Members, float] = {}
    for start, end, running in stretches(pieces):
        members = tuple(sorted({(places[piece.task], instance.width_of(piece.machines)) for piece in running}))
        lengths[members] = lengths.get(members, 0.0) + end - start
    shortest = TIME_NOISE * sum(lengths.values())
    return {members: length for members, length in lengths.items() if length > shortest}


def members_of(instance: Instance, members: Members) -> list[str]:
    """Their names, each with its width if it has a choice."""
    names = []
    for task, width in members:
        is_malleable = len(instance.run_times[task]) > 1
        names.append(f"{instance.names[task]} on {width}" if is_malleable else instance.names[task])
    return names
