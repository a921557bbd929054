"""The address bar: opening what a link names, and keeping it current so that a reload loses nothing."""

from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any
from urllib.parse import urlencode, urljoin

import streamlit as st

from rcsviz.examples.catalog import sample
from rcsviz.formats.saved.link import from_link_text, to_link_text
from rcsviz.formats.text import plain_count, plain_number
from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted
from rcsviz.solvers.settings import Settings
from rcsviz.ui.session import USUAL_SETTINGS, Session, capped

_SHARED = (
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
)
_MOST_ITEMS = 3_000  # more tasks and edges than this never fit into a link


def open_link(state: Session) -> None:
    """Everything is checked before anything changes, so a bad link leaves the default sample."""
    query = st.query_params.to_dict()
    given = {key: _setting(key, query[key]) for key in _SHARED if key in query}
    Settings(**given)
    if "instance" in query:
        state.load(from_link_text(query["instance"]))
    elif "sample" in query:
        state.load(sample(query["sample"]), sample_name=query["sample"])
    state.history.clear()
    state.settings = replace(state.settings, **given)
    state.settings = replace(state.settings, time_limit=capped(state.settings.time_limit))


def _setting(key: str, text: str) -> Any:
    if key in ("method", "oracle", "step"):
        return text
    if isinstance(getattr(Settings(), key), bool):
        if text not in ("True", "False"):
            raise InputError(f"The link's {key} must be True or False, not {quoted(text)}.")
        return text == "True"
    return plain_count(text, "The link's seed") if key == "seed" else plain_number(text, f"The link's {key}")


def _naming(instance: Instance, sample_name: str | None) -> dict[str, str]:
    if sample_name:
        return {"sample": sample_name}
    if instance.size > _MOST_ITEMS:
        raise InputError("This instance is too large for a link. Share it as a file.")
    return {"instance": to_link_text(instance)}


def keep_address_current(state: Session) -> None:
    if "address" not in state.memory:
        state.memory["address"] = {}
        with suppress(InputError):
            state.memory["address"] = _naming(state.instance, state.sample)
    query = st.query_params.to_dict()
    wanted = {key: value for key, value in query.items() if key not in ("sample", "instance", *_SHARED)} | state.memory[
        "address"
    ]
    if wanted != query:
        st.query_params.from_dict(wanted)


def link_to(state: Session, instance: Instance) -> str:
    usual = asdict(USUAL_SETTINGS)
    settings = {key: value for key, value in asdict(state.settings).items() if key in _SHARED and value != usual[key]}
    naming = _naming(instance, state.sample if instance == state.instance else None)
    if "sample" in naming:  # a sample brings its own settings, which the sender may have changed back
        settings |= {key: getattr(state.settings, key) for key in ("epsilon", "oracle", "oracle_accuracy")}
    return f"{urljoin(st.context.url or '/', 'solve')}?{urlencode(naming | settings)}"
