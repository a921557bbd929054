"""What a rule leaves behind."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from rcsviz.model import Instance, Piece
from rcsviz.model.result import finish_times


class Decision(NamedTuple):
    sentence: str
    task: str
    """The one that starts, is interrupted, has to wait or is coloured."""
    time: float
    pieces: tuple[Piece, ...] = ()
    """What it adds to the schedule or colouring."""


@dataclass(frozen=True)
class Play:
    instance: Instance
    order: Sequence[str]
    """The list that the rule went by, after any sorting of its own."""
    decisions: Sequence[Decision]

    @cached_property
    def pieces(self) -> tuple[Piece, ...]:
        added = [piece for decision in self.decisions for piece in decision.pieces]
        return tuple(sorted(added, key=attrgetter("start")))

    @cached_property
    def objective(self) -> float:
        return float(max(finish_times(self.instance, self.pieces).values(), default=0))
