"""Links that hold an instance and what a visitor has made of it: opening one, and making one."""

from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

import streamlit as st

from rcsviz.examples.catalog import sample
from rcsviz.examples.puzzles import Puzzle, puzzles
from rcsviz.formats.saved.draft import is_empty
from rcsviz.formats.saved.link import (
    draft_from_link_text,
    draft_to_link_text,
    from_link_text,
    packed,
    to_link_text,
    too_large,
    unpacked,
)
from rcsviz.formats.text import names_in, names_text, plain_count, plain_number
from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted
from rcsviz.solvers.settings import Settings
from rcsviz.ui.changes import Changes
from rcsviz.ui.session import Session, capped

_SETTINGS = (
    "method",
    "epsilon",
    "oracle",
    "oracle_accuracy",
    "step",
    "scaling",
    "stop_on_gap",
    "binary_search",
    "as_printed",
    "seed",
    "time_limit",
    "rule",
    "order",
)
_NAMING = ("sample", "instance", "puzzle")
KEYS = (*_NAMING, "exercise", "attempt", "preemptions", "question", "tweak", *_SETTINGS)
LONGEST_QUERY = 7_800  # proxies commonly refuse a URL of more than 8 KB
LONGEST_EXERCISE = 600  # characters of its text
_MOST_ITEMS = 3_000  # more tasks and edges than this never fit into a link


def names_an_instance() -> bool:
    return any(key in st.query_params for key in _NAMING)


def open_link(state: Session) -> None:
    """Everything is checked before anything changes, so a bad link leaves the default sample."""
    query = st.query_params.to_dict()
    given = {key: _setting(key, query[key]) for key in _SETTINGS if key in query}
    Settings(**given)
    instance, sample_name = _named(query)
    if instance:
        _open_instance(state, instance, sample_name, query)
    state.question = query.get("question", state.question)
    state.history.clear()
    settings = replace(state.settings, **given)
    state.settings = replace(settings, time_limit=capped(settings.time_limit))


def _open_instance(state: Session, instance: Instance, sample_name: str | None, query: dict[str, str]) -> None:
    exercise = _exercise_text(query["exercise"]) if "exercise" in query else None
    draft = draft_from_link_text(query["attempt"], instance) if "attempt" in query else None
    changes = Changes.from_document(unpacked(query["tweak"], "tweak"), instance) if "tweak" in query else None
    budget = plain_count(query["preemptions"], "The link's preemptions") if "preemptions" in query else None
    state.load(instance, sample_name=sample_name)
    state.exercise = exercise
    state.budget = budget
    state.reset_changes(changes)
    if draft:
        state.turn.replace(draft)


def _exercise_text(text: str) -> str:
    """Without empty lines, which would push the board down."""
    if len(text) > LONGEST_EXERCISE:
        raise InputError(f"The exercise's text has {len(text):,} characters, and there is room for {LONGEST_EXERCISE}.")
    return "\n".join(line.strip() for line in text.splitlines() if line.strip())


def _named(query: dict[str, str]) -> tuple[Instance | None, str | None]:
    """The instance, and its name if it is a sample."""
    if "instance" in query:
        return from_link_text(query["instance"]), None
    if "sample" in query:
        return sample(query["sample"]), query["sample"]
    if "puzzle" not in query:
        return None, None
    if query["puzzle"] not in puzzles():
        raise InputError(f"There is no puzzle {quoted(query['puzzle'])}. The puzzles are {', '.join(puzzles())}.")
    return puzzles()[query["puzzle"]].instance, None


def puzzle_of(instance: Instance) -> Puzzle | None:
    return next((puzzle for puzzle in puzzles().values() if puzzle.instance == instance), None)


def _setting(key: str, text: str) -> Any:
    if key in ("method", "oracle", "step", "rule"):
        return text
    if key == "order":
        return tuple(names_in(text))
    if key == "seed":
        return plain_count(text, "The link's seed")
    if isinstance(getattr(Settings(), key), bool):
        if text not in ("True", "False"):
            raise InputError(f"The link's {key} must be True or False, not {quoted(text)}.")
        return text == "True"
    return plain_number(text, f"The link's {key}")


def to_page(state: Session, page: str) -> str:
    """The query of a link that opens the page with what the visitor has there."""
    if page == "learn":
        return _encoded(to_lesson(state, state.lesson))
    query = lasting(state) | _changed_settings(state)
    if page == "your-turn" and not is_empty(state.turn.draft):
        query["attempt"] = draft_to_link_text(state.turn.draft)
    if page == "schedule" and state.budget is not None:
        query["preemptions"] = str(state.budget)
    if page == "what-if":
        query["question"] = state.question
        if state.changes:
            query["tweak"] = packed(state.changes.document(), "tweak")
    return _encoded(query)


def to_exercise(state: Session) -> str:
    """The query, but for the text, which the browser adds."""
    return _encoded(_naming(state))


def to_lesson(state: Session, lesson: str | None) -> dict[str, str]:
    return {"lesson": lesson, **state.lesson_queries.get(lesson, {})} if lesson else {}


def lasting(state: Session) -> dict[str, str]:
    """The part of a link that stays in the address: the instance, and the exercise on it."""
    if state.exercise is None:
        return _naming(state)
    return _naming(state) | {"exercise": state.exercise}


def _naming(state: Session) -> dict[str, str]:
    if state.sample:
        return {"sample": state.sample}
    if puzzle := puzzle_of(state.instance):
        return {"puzzle": puzzle.name}
    if state.instance.size > _MOST_ITEMS:
        raise too_large("instance")
    return {"instance": to_link_text(state.instance)}


def _changed_settings(state: Session) -> dict[str, str]:
    """Those that differ from what the instance opens with. A sample brings some with it."""
    opened = Session()
    opened.load(state.instance, sample_name=state.sample)
    changed = {}
    for key in _SETTINGS:
        value = getattr(state.settings, key)
        if value != getattr(opened.settings, key):
            changed[key] = names_text(value) if key == "order" else str(value)
    return changed


def _encoded(query: dict[str, str]) -> str:
    text = urlencode(query)
    if len(text) > LONGEST_QUERY:
        raise InputError("The instance and what you have made of it are together too large for a link. Share files.")
    return text
