"""Results, attempts, the tweak and pinned scenarios survive a reload. The tab keeps them; they are checked again."""

import base64
import gzip
import json
import uuid
from typing import Any, NamedTuple

import streamlit as st

from rcsviz.formats.saved.draft import Draft, draft_from, is_empty
from rcsviz.formats.saved.instance_json import instance_document, instance_from
from rcsviz.formats.saved.json_schema import parse_json
from rcsviz.formats.saved.result_json import result_document, result_from
from rcsviz.formats.saved.scenarios import scenarios_document, scenarios_from
from rcsviz.formats.text import decode, unpack
from rcsviz.model import InputError, Instance, Result
from rcsviz.ui import words
from rcsviz.ui.changes import Changes
from rcsviz.ui.reopen import rechecked
from rcsviz.ui.scripts import run_script
from rcsviz.ui.session import Session

_MOST_SIZE = 15_000  # pieces, tasks and edges in all: more would slow every page
_LONGEST = 2_000_000  # characters: half of what browsers allow


class _Work(NamedTuple):
    """What is kept. Comparing two is quick, as long as they hold the same objects."""

    result: Result | None = None
    budget: int | None = None
    scenarios: tuple[tuple[str, Result], ...] = ()
    tweak: dict[str, Any] | None = None
    tweaked: Instance | None = None
    attempts: tuple[tuple[Instance, Draft], ...] = ()


def keep(state: Session) -> None:
    def receive() -> None:
        try:
            restore(state, str(st.session_state["keeper"].get("kept") or ""))
        except (InputError, ValueError, LookupError, TypeError) as error:
            st.toast(words.literal(f"The results from before the reload could not be opened. {error}"))

    # There is no text until there has been something to keep, so that a new visit does not wipe the last one's.
    last_work, text = st.session_state.get("keeper-text", (_Work(), None))
    if _work(state) != last_work:
        text = packed(state)
        st.session_state["keeper-text"] = (_work(state), text)
    run_script("keeper", {"visit": _connection(), "text": text}, on_kept_change=receive)


@st.cache_resource(scope="session", show_spinner=False)
def _connection() -> str:
    """The script hands back what it has kept whenever this changes."""
    return uuid.uuid4().hex


def _work(state: Session) -> _Work:
    work = _Work(state.current_result, state.budget, tuple(state.scenarios.items()))
    work = work._replace(
        attempts=tuple((turn.instance, turn.draft) for turn in state.turns if not is_empty(turn.draft))
    )
    if state.changes:
        return work._replace(tweak=state.changes.document(), tweaked=state.instance)
    return work


def packed(state: Session) -> str:
    document = json.dumps(_document(_work(state)))
    text = base64.b64encode(gzip.compress(document.encode(), 1, mtime=0)).decode()
    return text if len(text) <= _LONGEST else ""


def _document(work: _Work) -> dict[str, Any]:
    """As much as there is room for."""
    document: dict[str, Any] = {"result": None, "budget": work.budget}
    room = _MOST_SIZE
    if work.result and _size(work.result) <= room:
        document["result"] = result_document(work.result)
        room -= _size(work.result)
    if work.tweaked and work.tweaked.size <= _MOST_SIZE:
        document["tweak"] = work.tweak
        document["tweaked"] = instance_document(work.tweaked)
    document["attempts"] = [(instance_document(instance), draft.model_dump()) for instance, draft in work.attempts]
    scenarios = {}
    for name, scenario in work.scenarios:
        if _size(scenario) <= room:
            scenarios[name] = scenario
            room -= _size(scenario)
    document["scenarios"] = scenarios_document(scenarios)
    return document


def _size(result: Result) -> int:
    return len(result.pieces) + result.instance.size


def restore(state: Session, text: str) -> None:
    document = parse_json(decode(unpack(base64.b64decode(text[:_LONGEST])))[0])
    for name, scenario in scenarios_from(dict(document["scenarios"])).items():
        state.scenarios.setdefault(name, rechecked(scenario))
    if not state.changes and state.budget is None:  # a tweak or a budget that came with the link is not replaced
        _resume(state, document)
    for instance_kept, draft_kept in reversed(document.get("attempts", [])):
        instance = instance_from(dict(instance_kept))
        turn = state.turn_at(instance)
        if is_empty(turn.draft):  # an attempt that came with the link is not replaced
            turn.replace(draft_from(draft_kept, instance))


def _resume(state: Session, document: dict[str, Any]) -> None:
    if document["result"]:
        result = result_from(dict(document["result"]))
        if _belongs_here(state, result.instance):
            result = rechecked(result)
            state.resume(result.instance, result)
            if document["budget"] is not None:
                state.budget = max(0, int(document["budget"]))
    if "tweak" in document:
        tweaked = instance_from(dict(document["tweaked"]))
        if _belongs_here(state, tweaked):
            if tweaked != state.instance:
                state.resume(tweaked, None)
            state.reset_changes(Changes.from_document(dict(document["tweak"]), tweaked))


def _belongs_here(state: Session, instance: Instance) -> bool:
    """An instance that the address names is not replaced by another."""
    return instance == state.instance or not state.came_by_link
