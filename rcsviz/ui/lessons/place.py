"""Where a student stands in a lesson, and how an address says that."""

from collections.abc import Mapping
from typing import NamedTuple

from rcsviz.ui.lessons.lesson import Lesson, Settings

NO_GUESS = 0
_GUESSES = {str(number): number for number in range(10)}


class Place(NamedTuple):
    guess: int | None
    """The option's number from 1, `NO_GUESS` for one who only asked to see, or None while the question is open."""
    settings: Settings


def place_in(lesson: Lesson, query: Mapping[str, str]) -> Place:
    """What cannot be read counts as not given."""
    settings = dict(lesson.usual)
    for control in lesson.controls:
        if (text := query.get(f"set.{control.key}")) is not None:
            settings[control.key] = control.read(text)
    guess = _GUESSES.get(query.get("guess", ""))
    if guess is None and settings != lesson.usual:  # the link is to that picture
        guess = NO_GUESS
    return Place(guess, settings)


def query_for(lesson: Lesson, place: Place) -> dict[str, str]:
    if place.guess is None:
        return {}
    changed = {f"set.{key}": str(value) for key, value in place.settings.items() if value != lesson.usual[key]}
    return {"guess": str(place.guess), **changed}
