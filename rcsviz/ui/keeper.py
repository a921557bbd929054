"""The result and the pinned scenarios survive a reload. The visitor's tab keeps them, and they are checked again."""

import base64
import gzip
import json
import uuid
from collections.abc import Callable
from importlib.resources import files
from typing import Any

import streamlit as st

from rcsviz.formats.saved.json_schema import parse_json
from rcsviz.formats.saved.result_json import result_document, result_from
from rcsviz.formats.saved.scenarios import scenarios_document, scenarios_from
from rcsviz.formats.text import decode, unpack
from rcsviz.model import InputError, Result
from rcsviz.ui import words
from rcsviz.ui.reopen import rechecked
from rcsviz.ui.session import Session

_MOST_SIZE = 15_000  # pieces, tasks and edges in all: more would slow every page
_LONGEST = 2_000_000  # characters: half of what browsers allow


@st.cache_resource(scope="session", show_spinner=False)
def _component() -> tuple[Callable[..., Any], str]:
    script = (files("rcsviz.ui") / "web" / "keeper.js").read_text("utf-8")
    return st.components.v2.component("rcsviz_keeper", js=script), uuid.uuid4().hex


def keep(state: Session, *, has_link: bool) -> None:
    """`has_link`: the visit began at an address that names an instance, which then stays."""

    def restore() -> None:
        try:
            _restore(state, str(st.session_state["keeper"].get("kept") or ""), has_link)
        except (InputError, ValueError, KeyError, TypeError) as error:
            st.toast(words.literal(f"The results from before the reload could not be opened. {error}"))

    mount, visit = _component()
    with st.container(key="keeper-room"):
        mount(key="keeper", data={"visit": visit, "text": _text(state)}, on_kept_change=restore)


def _size(result: Result) -> int:
    return len(result.pieces) + result.instance.size


def _text(state: Session) -> str | None:
    """None until there has been something to keep, so that a new visit does not wipe the last one's."""
    result = state.result if state.is_current else None
    contents = [result, *state.scenarios, *state.scenarios.values(), state.budget]
    before, text = st.session_state.get("keeper-text", ([None, None], None))
    if list(map(id, before)) != list(map(id, contents)):
        result = result if result and _size(result) <= _MOST_SIZE else None
        room, scenarios = _MOST_SIZE - (_size(result) if result else 0), {}
        for name, own in state.scenarios.items():
            if _size(own) <= room:
                scenarios[name], room = own, room - _size(own)
        document = {
            "result": result and result_document(result),
            "scenarios": scenarios_document(scenarios),
            "budget": state.budget,
        }
        text = base64.b64encode(gzip.compress(json.dumps(document).encode(), 1, mtime=0)).decode()
        text = text if len(text) <= _LONGEST else ""
        st.session_state["keeper-text"] = (contents, text)
    return str(text) if text is not None else None


def _restore(state: Session, text: str, has_link: bool) -> None:
    document = parse_json(decode(unpack(base64.b64decode(text[:_LONGEST])))[0])
    for name, scenario in scenarios_from(dict(document["scenarios"])).items():
        state.scenarios.setdefault(name, rechecked(scenario))
    if document["result"] and (result := result_from(dict(document["result"]))):
        is_same = result.instance == state.instance
        if is_same or not has_link:
            settings, history = state.settings, list(state.history)
            result = rechecked(result)
            state.load(result.instance, result=result, sample_name=state.sample if is_same else None)
            state.settings, state.history = settings, history
            state.budget = None if document["budget"] is None else max(0, int(document["budget"]))
