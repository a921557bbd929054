"""Links that hold an instance, with the settings to solve it with or an attempt at it: making one, and opening one."""

from dataclasses import replace
from typing import Any
from urllib.parse import urlencode, urljoin

import streamlit as st

from rcsviz.examples.catalog import sample, samples
from rcsviz.examples.puzzles import Puzzle, puzzles
from rcsviz.formats.saved.link import LONGEST, draft_from_link_text, draft_to_link_text, from_link_text, to_link_text
from rcsviz.formats.text import names_in, names_text, plain_count, plain_number
from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted
from rcsviz.solvers.settings import Settings
from rcsviz.ui.session import USUAL_SETTINGS, Session, capped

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
KEYS = (*_NAMING, "attempt", *_SETTINGS)
_MOST_ITEMS = 3_000  # more tasks and edges than this never fit into a link


def names_an_instance() -> bool:
    return any(key in st.query_params for key in _NAMING)


def open_link(state: Session) -> None:
    """Everything is checked before anything changes, so a bad link leaves the default sample."""
    query = st.query_params.to_dict()
    given = {key: _setting(key, query[key]) for key in _SETTINGS if key in query}
    Settings(**given)
    instance, sample_name = _named(query)
    draft = draft_from_link_text(query["attempt"], instance) if instance and "attempt" in query else None
    if instance:
        state.load(instance, sample_name=sample_name)
    if draft:
        state.turn.replace(draft)
    state.history.clear()
    settings = replace(state.settings, **given)
    state.settings = replace(settings, time_limit=capped(settings.time_limit))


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


def naming(instance: Instance, sample_name: str | None) -> dict[str, str]:
    """The part of a link that says which instance it opens."""
    if sample_name:
        return {"sample": sample_name}
    if puzzle := puzzle_of(instance):
        return {"puzzle": puzzle.name}
    if instance.size > _MOST_ITEMS:
        raise InputError("This instance is too large for a link. Share it as a file.")
    return {"instance": to_link_text(instance)}


def link_to(state: Session, instance: Instance) -> str:
    sample_name = state.sample if instance == state.instance else None
    keys = [key for key in _SETTINGS if getattr(state.settings, key) != getattr(USUAL_SETTINGS, key)]
    if sample_name:  # a sample brings settings with it, which the sender may have changed back
        keys += ["epsilon", "oracle", "oracle_accuracy"]
        if samples()[sample_name].rule:
            keys += ["method", "rule"]
    query = naming(instance, sample_name) | {key: getattr(state.settings, key) for key in keys}
    if "order" in query:
        query["order"] = names_text(state.settings.order)
        if len(query["order"]) > LONGEST:
            raise InputError("The rule's list is too long for a link. Share the result as a file.")
    return f"{urljoin(st.context.url or '/', 'solve')}?{urlencode(query)}"


def link_to_attempt(state: Session) -> str:
    query = naming(state.instance, state.sample) | {"attempt": draft_to_link_text(state.turn.draft)}
    if sum(map(len, query.values())) > LONGEST:
        raise InputError("The instance and the attempt together are too large for a link. Share them as files.")
    return f"{urljoin(st.context.url or '/', 'your-turn')}?{urlencode(query)}"
