"""What a visitor has made by hand, finished or not. The browser, the tab's store and links all hold it in this form.

Tasks and vertices go by their places in the instance. figures/boards/board.d.ts has the same shapes.
"""

from typing import Annotated, Literal

from pydantic import Field

from rcsviz.formats.saved.json_schema import Shape, shaped
from rcsviz.model import InputError, Instance, limits
from rcsviz.model.errors import quoted

MOST_TASKS = 40
MOST_VERTICES = 60
MOST_PIECES = 600
MOST_COLOURS = 200
MOST_FOLDS = 6
MOST_LANES = 200

_Place = Annotated[int, Field(ge=0)]
_Amount = Annotated[float, Field(ge=0, le=MOST_PIECES * limits.LARGEST_NUMBER)]


class Placed(Shape):
    task: _Place
    start: _Amount
    end: _Amount
    width: int = 1
    lanes: list[Annotated[int, Field(ge=0, lt=MOST_LANES)]] = Field(default=[], max_length=MOST_LANES)
    """Where it is drawn. No rule depends on that."""


class ScheduleDraft(Shape):
    pieces: list[Placed] = Field(default=[], max_length=MOST_PIECES)


class Colour(Shape):
    weight: _Amount = 0
    members: list[_Place]


class ColouringDraft(Shape):
    mode: Literal["ordinary", "folded", "weighed"] = "ordinary"
    """What a colour counts: as much as its heaviest vertex, 1 / `fold`, or its own `weight`."""
    fold: int = Field(default=1, ge=1, le=MOST_FOLDS)
    colours: list[Colour] = Field(default=[], max_length=MOST_COLOURS)


Draft = ScheduleDraft | ColouringDraft


def most_by_hand(instance: Instance) -> int:
    return MOST_TASKS if instance.is_timed else MOST_VERTICES


def fits_a_board(instance: Instance) -> bool:
    return len(instance.names) <= most_by_hand(instance) and any(instance.run_times) and not instance.overlaps


def empty_draft(instance: Instance) -> Draft:
    return ScheduleDraft() if instance.is_timed else ColouringDraft()


def is_empty(draft: Draft) -> bool:
    if isinstance(draft, ScheduleDraft):
        return not draft.pieces
    return not any(colour.members for colour in draft.colours)


def draft_from(document: object, instance: Instance) -> Draft:
    """It may break any rule of the instance, but each part of it means something there."""
    if not fits_a_board(instance):
        raise InputError(f"An instance with {instance.description} cannot be solved by hand.")
    if instance.is_timed:
        schedule = shaped(ScheduleDraft, document)
        for piece in schedule.pieces:
            name = _name_with_work(instance, piece.task)
            if piece.width not in instance.run_times[piece.task]:
                raise InputError(f"{quoted(name)} cannot run at a width of {piece.width}.")
            if piece.end <= piece.start:
                raise InputError(f"A piece of {quoted(name)} does not end after it starts.")
        return schedule
    colouring = shaped(ColouringDraft, document)
    for colour in colouring.colours:
        if len({_name_with_work(instance, vertex) for vertex in colour.members}) < len(colour.members):
            raise InputError("A colour lists a vertex twice.")
        if colouring.mode == "weighed" and colour.members and colour.weight < limits.SMALLEST_TIME:
            raise InputError("A colour that is in use has no weight.")
    return colouring


def _name_with_work(instance: Instance, place: int) -> str:
    if place >= len(instance.names) or not instance.run_times[place]:
        raise InputError(f"The instance has no {instance.terms.item} with work at place {place + 1}.")
    return instance.names[place]
