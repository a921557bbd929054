"""The classes of a fractional colouring, with a letter and a hue for each."""

from collections.abc import Iterator, Sequence
from itertools import count
from string import ascii_uppercase
from typing import NamedTuple

from rcsviz.figures.base.style import NEUTRAL
from rcsviz.model import Piece, Result
from rcsviz.model.numbers import show
from rcsviz.model.result import configurations, stretches

_MOST_MATCHED = 150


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


def classes_like(result: Result, earlier: Sequence[ColourClass]) -> list[ColourClass]:
    """Each class takes the letter and hue of the earlier one that it is most like. The others get new ones."""
    classes = colour_classes(result)
    likeness = [
        (len(new.members & old.members) / len(new.members | old.members), new.weight, place, old)
        for place, new in enumerate(classes[:_MOST_MATCHED])
        for old in earlier[:_MOST_MATCHED]
    ]
    twins: dict[int, ColourClass] = {}
    for share, _, place, old in sorted(likeness, key=lambda match: match[:2], reverse=True):
        if share >= 0.5 and place not in twins and old not in twins.values():
            twins[place] = old
    # A hue that was just another class's is the last to be used again.
    free = sorted(set(range(NEUTRAL)) - {twin.shade for twin in twins.values()}, key=lambda hue: hue < len(earlier))
    new_letters = map(letters, count(len(earlier)))
    for place, new in enumerate(classes):
        if place in twins:
            classes[place] = new._replace(letter=twins[place].letter, shade=twins[place].shade)
        else:
            classes[place] = new._replace(letter=next(new_letters), shade=free.pop(0) if free else NEUTRAL)
    return classes
