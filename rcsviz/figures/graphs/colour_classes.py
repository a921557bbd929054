"""The classes of a fractional colouring, with a letter and a hue for each."""

from collections.abc import Iterator, Sequence
from string import ascii_uppercase
from typing import NamedTuple

from rcsviz.figures.base.style import NEUTRAL
from rcsviz.model import Piece, Result
from rcsviz.model.numbers import show
from rcsviz.model.result import configurations, stretches


class ColourClass(NamedTuple):
    letter: str
    members: frozenset[str]
    weight: float
    shade: int

    @property
    def hover(self) -> str:
        return f"<b>Class {self.letter}</b>: weight {show(self.weight)}, {len(self.members):,} vertices"


class Stretch(NamedTuple):
    start: float
    end: float
    pieces: Sequence[Piece]
    class_number: int


def colour_classes(result: Result) -> list[ColourClass]:
    """The independent sets in order of first use, lettered A to Z, then AA. Past the hues, the lightest are grey."""
    weights = configurations(result.pieces)
    # A hue that came twice would suggest that neighbours share a colour.
    heaviest = set(sorted(weights, key=lambda members: -weights[members])[:NEUTRAL])
    hues = iter(range(NEUTRAL))
    classes = []
    for number, (members, weight) in enumerate(weights.items()):
        hue = next(hues) if members in heaviest else NEUTRAL
        classes.append(ColourClass(letters(number), members, weight, hue))
    return classes


def class_stretches(result: Result, classes: Sequence[ColourClass]) -> Iterator[Stretch]:
    """Along the axis of colour, where each class lies."""
    numbers = {colour_class.members: number for number, colour_class in enumerate(classes)}
    for start, end, pieces in stretches(result.pieces):
        yield Stretch(start, end, pieces, numbers[frozenset(piece.task for piece in pieces)])


def letters(number: int) -> str:
    rounds, place = divmod(number, len(ascii_uppercase))
    if rounds == 0:
        return ascii_uppercase[place]
    return letters(rounds - 1) + ascii_uppercase[place]
